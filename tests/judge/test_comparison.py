"""railbim beside the whole-run CalculiX model, on its stored runs. docs/validation.md has the figures."""

import numpy as np
import pytest

from tests.judge import stored
from tests.judge.ccx import needs_calculix
from tests.judge.comparison import (
    BAND,
    GROUPS,
    NEGLIGIBLE,
    by_group,
    compared,
    governing_of,
    refinement,
)
from tests.judge.layouts import guard_of
from tests.sampling import every

# A handrail alone bridges a lost light round a bend, so the direction of its load matters most.
ROUND_A_BEND = 122


@pytest.mark.parametrize("seed", [*every(8, stored.SEEDS), ROUND_A_BEND])
def test_each_part_is_rated_for_what_the_judge_finds(seed):
    pairs = compared(seed)
    governing = governing_of(pairs)
    assert len(governing) >= 10
    assert [pair for pair in governing if not pair.agrees] == []
    assert np.mean([pair.agrees for pair in pairs if pair.counts]) > 0.8
    grown = [pair for pair in pairs if not pair.counts and pair.ours > 1.5 * NEGLIGIBLE * pair.governing]
    assert [pair for pair in grown if pair.family != "stress"] == []


@pytest.mark.outside
@pytest.mark.parametrize("group", GROUPS)
def test_nine_values_in_ten_of_every_group_are_within_the_band(group):
    ratios = np.array([pair.ratio for pair in by_group()[group][1]])
    assert np.mean((ratios >= BAND[0]) & (ratios <= BAND[1])) > 0.9
    assert np.median(ratios) == pytest.approx(1, abs=0.015)


def test_the_runs_have_every_feature():
    runs = [stored.stored()[str(seed)] for seed in stored.SEEDS]
    for system in ("standoff", "spigot", "clamp", "shoe", "post"):
        own = [run for run in runs if run.rows[0]["system"] == system]
        rows = [row for run in own for row in run.rows]
        assert any(row.get("turn", 0) % 90 for row in rows)
        assert all(any(name in row for row in rows) for name in ("riser", "radius"))
        assert any(row["length"] == 0 for row in rows) and any(0 < row["length"] < 6 for row in rows)
        assert any(len(run.rows) == 4 and guard_of(run.rows).closed for run in own)
        keys = {key for run in own for key in run.values}
        assert any(part == "handrail" for _, part, _, _ in keys)
        if system != "post":
            assert {"bonded, light lost", "sliding, light lost", "rigid holds"} <= {key[0] for key in keys}


def test_the_judges_mesh_is_fine_enough():
    assert np.percentile([pair.ratio for pair in refinement()], [1, 99]) == pytest.approx(1, abs=0.025)


@needs_calculix
@pytest.mark.parametrize("seed", [2, 39], ids=["clamps", "posts, with a handrail"])
def test_solving_a_run_again_gives_what_is_stored(seed):
    rows, _, values = stored.stored()[str(seed)]
    assert stored.solve(rows).values == pytest.approx(values, rel=2e-3, abs=1.0)
