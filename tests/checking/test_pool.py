"""Work that is shared in a pool gives what one process gives, and leaves no process behind."""

import multiprocessing
import os
import subprocess
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from railbim.checking.run import check_run, localised
from railbim.components import builtin_catalog
from railbim.layout.reading import read_layout
from railbim.pool.cores import on_every_core
from railbim.pool.sharing import WORTH_SHARING, shared_map
from railbim.pool.wire import Question, answer_to

ROOT = Path(__file__).parents[2]


def where(item):
    if item == "poison" and multiprocessing.parent_process():
        raise ValueError(item)
    return item, os.getpid() if multiprocessing.parent_process() else "here"


def once_helped(flag, item):
    """The first item lasts until the pool has come to the poison."""
    if item == "poison":
        flag.touch()
    while item == "a" and not flag.exists():
        time.sleep(0.01)
    return where(item)


def for_a_long_time(_):
    if multiprocessing.parent_process():
        print("busy", flush=True)
    time.sleep(600)


def test_only_long_work_for_the_command_line_is_shared():
    assert shared_map(where, "ab", seconds_each=WORTH_SHARING) == [("a", "here"), ("b", "here")]
    with on_every_core(2):
        assert shared_map(where, "ab") == [("a", "here"), ("b", "here")]


@pytest.fixture
def as_on_windows():
    usual = multiprocessing.get_start_method()
    multiprocessing.set_start_method("spawn", force=True)
    yield
    multiprocessing.set_start_method(usual, force=True)


def test_results_keep_their_order_and_what_the_pool_fails_at_is_done_here(tmp_path, as_on_windows):
    work = partial(once_helped, tmp_path / "flag")
    with on_every_core(2):
        items, places = zip(*shared_map(work, ["a", "poison", "b"], seconds_each=WORTH_SHARING), strict=True)
    assert items == ("a", "poison", "b")
    assert [place == "here" for place in places] == [True, True, False]
    assert not multiprocessing.active_children()


@pytest.mark.parametrize("method", sorted({"spawn", multiprocessing.get_start_method()}))
def test_the_pool_ends_when_its_parent_is_killed(method):
    script = f"from {__name__} import *\nmultiprocessing.set_start_method({method!r}, force=True)\n"
    script += "with on_every_core(2): shared_map(for_a_long_time, 'ab', seconds_each=60)"
    paths = {"PYTHONPATH": os.pathsep.join(sys.path)}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", script], env=os.environ | paths, **pipes) as parent:
        assert parent.stdout.readline().startswith(b"busy")
        parent.kill()
        # The pipe stays open for as long as any of them lives.
        parent.communicate(timeout=120)


@pytest.mark.parametrize("own_rail", [False, True])
@pytest.mark.parametrize("system", ["standoff", "shoe", "spigot", "clamp", "post"])
def test_a_checked_run_comes_back_with_the_same_products_and_checks(system, own_rail):
    run = localised(read_layout(ROOT / "samples" / f"{system}_fail.csv", builtin_catalog()).runs[0])[0]
    if own_rail:
        rail = replace(builtin_catalog().rails["GR20"], name="Ours")
        run = replace(run, legs=tuple(replace(leg, design=replace(leg.design, cap_rail=rail)) for leg in run.legs))
    question, here = Question(partial(check_run, units="us"), run), check_run(run, "us")
    there = question.read(answer_to(question.message))
    assert there is not here and there.run == run
    assert [part[:3] for part in there.parts] == [part[:3] for part in here.parts]
    assert list(there.findings()) == list(here.findings())
