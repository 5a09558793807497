"""Sizing against exhaustive search, and remedies against a fresh check."""

import re
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

import pytest

import railbim
from railbim import Segment, Status
from railbim.checking.run import guard_of, localised
from railbim.components import builtin_catalog
from railbim.layout.segment import layout_from_segments
from railbim.sizing.bench import Bench
from railbim.sizing.choices import COLUMNS, AnchorChoice, Choice, Space, without_open_facts
from railbim.sizing.resize import resized
from railbim.sizing.search import lightest
from railbim.sizing.trial import Trial
from tests.guards import INCH, SOUND, build
from tests.sizing.runs import CONCRETE, HELD, random_run, run_of, space_of, status

# Each system, and both families of codes, where a design passes and is not the layout's own.
SEEDS = 6, 8, 9, 23, 29, 39, 45, 49, 54
GLASSES = ["1/4", "5/16", "3/8", "1/2", "5/8", "3/4", "7/8", "1"] + [
    f"{size} {interlayer}"
    for size in ("7/16", "9/16", "11/16", "13/16", "1-1/16", "1-5/16", "1-9/16")
    for interlayer in ("PVB", "stiff PVB", "SGP")
]


def sized(free, **columns):
    return Choice.of(resized(run_of(**columns), space_of(free), lightest).legs[0].design)


def cost(run):
    parts = [part.component for part in guard_of(run).parts]
    lights = [part for part in parts if part.kind == "light"]
    fittings = sum(part.kind in ("standoff", "spigot", "clamp") for part in parts)
    return round(lights[0].glass.thickness, 2), fittings, len(lights)


def assert_none_is_cheaper(columns, options):
    """The design that is found passes `check`, and every cheaper one is put through it and does not."""
    choice = sized(options, **columns)
    cells = {name: cell.value / INCH if isinstance(cell, tuple) else cell for name, cell in choice.cells().items()}
    found = columns | {name: cells[name] for name in options}
    assert build(**found).status is status(run_of(**found)) is Status.PASS
    least = cost(run_of(**found))
    for values in product(*options.values()):
        run = run_of(**columns | dict(zip(options, values, strict=True)))
        assert cost(run) >= least or status(run) is not Status.PASS, values


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        (
            {"system": "standoff", "length": 145, "glass": "1/2", "wind": "25 psf", **HELD},
            {"glass": GLASSES, "supports": [2, 3, 4]},
        ),
        (
            {"system": "standoff", "length": 150, "max_width": 60, "wind": "45 psf", "glass": "1-1/16 SGP", **HELD},
            {"max_width": [60, 48, 42, 36, 30, 24], "supports": [2, 3, 4], "pair_spacing": [4, 6, 8]},
        ),
        (
            {"system": "spigot", "length": 140, "use": "windscreen", "glass": "7/16 PVB", "wind": "22 psf"},
            {"glass": GLASSES[:14], "max_width": [48, 42, 36, 30, 24]},
        ),
        (
            {"system": "post", "length": 180, "mount": "plate2", "wind": "35 psf"},
            {"max_width": [60, 48, 42, 36, 30, 24], "mount": ["plate2", "plate4", "plate2_small"]},
        ),
    ],
    ids=["glass", "fittings", "spigots", "posts"],
)
def test_sizing_finds_what_exhaustive_search_finds(columns, options):
    assert build(**columns).status is Status.FAIL
    assert_none_is_cheaper(columns, options)


def found_and_exhausted(seed, most_designs):
    """On a random guard and a small random space: what the search finds, and the first design that passes in full."""
    run, random = random_run(seed), Random(seed)
    group = tuple(range(len(run.legs)))
    options = {column: each for column, each in space_of().options(run.legs).items() if len(each) > 1}
    free, size = [], 1
    for column in random.sample(list(options), len(options)):
        if size * len(options[column]) <= most_designs:
            free, size = [*free, column], size * len(options[column])
    # The layout's own design is put out of reach by a heavier wind.
    for wind in (1, 1.5, 2.2, 3.5):
        windy = replace(run, legs=tuple(_in_wind(leg, wind) for leg in run.legs))
        if status(windy) is Status.FAIL:
            break
    search, every = (Trial(Bench(windy, group, space_of(free)), "last resort") for _ in range(2))
    designs = sorted(every.grid.in_order(True), key=every.rank_of)
    return lightest(search), next(
        (each for each in designs if each.fixing in every.fixings(each) and not every.obstacles(each)), None
    )


def _in_wind(leg, times):
    return replace(leg, design=replace(leg.design, wind=leg.design.wind * times))


@pytest.mark.parametrize("seed", SEEDS)
def test_sizing_misses_nothing_on_a_random_guard(seed):
    found, first = found_and_exhausted(seed, most_designs=30)
    assert found == first is not None
    assert found != Choice.of(random_run(seed).legs[0].design)


ON_CLIPS = {"system": "post", "infill": "clips", "post": "2x2x1/8 stainless", "cap_rail": "none"}
ON_WOOD = {"system": "standoff", "substrate": "wood", "species": "Douglas fir", "accepted": "anchor.framing: drawing"}


@pytest.mark.parametrize(
    ("segments", "columns", "by_hand"),
    [
        (
            [],
            {**ON_CLIPS, "length": 101, "height": 49, "wind": "36 psf"},
            {"max_width": 30, "mount": "sleeved", "cap_rail": "GR15", "post": "2x2x1/4 stainless"},
        ),
        (
            [{}, {"length": 68, "turn": 90}],
            {"system": "shoe", "length": 127, "height": 44, "wind": "39 psf", "sds": 1.5},
            {"glass": "7/8", "max_width": 24, "mount": "surface", "cap_rail": "GR20"},
        ),
        (
            [],
            {**ON_WOOD, "length": 172, "wind": "30 psf", "substrate_thickness": 5.5, "edge_distance": 1.5}
            | {"glass": "9/16 SGP", "anchor": "through bolt"},
            {"glass": "1-1/16 SGP", "max_width": 30, "supports": 3, "mount": "bracket"}
            | {"anchor": "bolt with plate washer", "anchor_diameter": 0.375},
        ),
    ],
    ids=["a rail and stronger posts", "one thick ply", "brackets"],
)
def test_sizing_does_as_well_as_a_design_that_changes_several_columns(segments, columns, by_hand):
    run = run_of(*segments, **columns)
    found = resized(without_open_facts(run), space_of(), lightest)
    assert status(found) <= status(run_of(*segments, **columns | by_hand)) < status(run)


def test_a_failure_is_not_escaped_by_moving_to_hardware_with_no_figure():
    columns = {"system": "standoff", "length": 145, "mount": "bracket", "wind": "25 psf", **HELD, **CONCRETE}
    trial = Trial(Bench(run_of(**columns), (0,), space_of()), "last resort")
    assert any(each.kind == "anchor" for each in trial.obstacles(trial.present))
    # No anchor that has figures is this short.
    short = AnchorChoice(None, 0.375 * INCH, 2 * INCH, None)
    unrated = trial.present._replace(mount=builtin_catalog().mounts("standoff")["stud"], fixing=short)
    assert max(each.check.status for each in trial.bench.full(unrated)) is Status.REVIEW
    assert trial.obstacles(unrated)


@pytest.mark.parametrize(
    "columns",
    [
        {"system": "standoff", "length": 192, "glass": "1/2", "max_width": 66, "below": "walkway"},
        {"system": "shoe", "length": 192, "glass": "1/2", "height": 38},
        {"system": "shoe", "length": 90, "gap": 5, **HELD},
        {"system": "clamp", "length": 177, "height": 48, "use": "windscreen", "wind": "40 psf", **CONCRETE},
        {"system": "spigot", "length": 177, "use": "windscreen", "wind": "22 psf", **CONCRETE, "edge_distance": 3},
        {"system": "post", "length": 240, "wind": "40 psf"},
        {"system": "post", "length": 240, "anchor": "KB-TZ2 SS", **CONCRETE, "edge_distance": 4},
        {"system": "post", "length": 110, "rise": 70, "riser": 7, "max_width": 48},
    ],
)
def test_a_remedy_is_true(columns):
    run = build(**columns)
    assert run.status is Status.FAIL
    remedy = run.remedies[0].show("us")
    names = "|".join([*COLUMNS, "height", "gap", "edge_distance", "substrate_thickness", "glass_bottom"])
    cure = dict(re.findall(rf"\b({names}) to (.+?)(?:[,;]|\. It)", remedy))
    cure = {name: None if value == "blank" else value for name, value in cure.items()}
    cure |= HELD if "hold both ends" in remedy else {}
    cure |= {"inspected": "yes"} if "inspected" in remedy else {}
    assert build(**columns | cure).status is (Status.PASS if "then passes" in remedy else Status.REVIEW), remedy


def test_where_nothing_helps_the_remedy_says_what_governs():
    (remedy,) = build("spigot", length=96, height=72, wind="120 psf").remedies
    assert re.match(r"What governs: Glass stress, under .* \[glass.stress\].*railbim size", remedy.show("us"))


def test_a_run_that_does_not_fail_has_no_remedy():
    assert (
        railbim.load([Segment(run="A", system="post", length="8 ft", max_width="4 ft", below="none")]).runs[0].remedies
        == ()
    )


def test_a_mount_that_does_not_fit_a_short_segment_is_passed_over():
    """The deeper floor of the other shoe leaves no room for two bolts on this slope."""
    step = {"length": 8, "rise": 4.8, "riser": 7}
    (remedy,) = build("shoe", {"length": 96}, step, mount="RG-105S", glass="1/4", wind="150 psf").remedies
    assert "RG-100S" not in remedy.show("us")


def test_a_guard_that_lacks_only_an_anchor_is_given_one():
    columns = {"system": "shoe", "length": 144, "glass": "3/4", "wind": "10 psf", **HELD, **CONCRETE}
    assert build(**columns).status is Status.REVIEW
    choice = sized(COLUMNS, **columns)
    assert (choice.glass.name, build(**columns, anchor=choice.fixing.anchor.name).status) == ("3/4", Status.PASS)


def test_most_ordinary_guards_can_be_sized_to_pass():
    rows = railbim.read(Path(__file__).parents[2] / "samples" / "ordinary.csv")
    on_stairs, level = ([row for row in rows if bool(row.riser) == each] for each in (True, False))
    # Raked lights are slow to solve, and these need only thicker glass or a wider pair.
    sized = railbim.size(on_stairs, keep=set(COLUMNS) - {"glass", "pair_spacing"}), railbim.size(level, keep="mount")
    verdicts = [run.status for each in sized for run in each.model.runs]
    assert (len(verdicts), verdicts.count(Status.FAIL)) == (12, 0)
    assert verdicts.count(Status.PASS) >= 10


def test_sides_with_nearly_one_edge_distance_get_one_anchor():
    first = SOUND | HELD | CONCRETE | {"run": "A", "system": "shoe", "glass": "3/4", "length": 60, "end": None}
    first |= {"wind": "10 psf", "concrete_strength": "4000 psi", "drop": "right"}
    rows = first, {"length": 150, "turn": 90, "edge_distance": 8.1}, {"length": 61, "turn": 90, "end": "wall"}
    layout = layout_from_segments([Segment(**row) for row in rows], builtin_catalog(), units="in")
    run = resized(without_open_facts(localised(layout.runs[0])[0]), Space(builtin_catalog()), lightest)
    (fixing,) = {Choice.of(leg.design).fixing for leg in run.legs}
    assert fixing.anchor is not None
