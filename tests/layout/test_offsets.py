import math
import random

import pytest
from shapely import LineString, Point

import railbim
from tests.layout.helpers import problem_of, run_of

ORIGIN = {"x1": 0, "y1": 0}


def corners(run):
    return [run.legs[0].start, *(leg.end for leg in run.legs)]


def assert_corners(run, expected):
    assert corners(run) == [pytest.approx(point, abs=1e-5) for point in expected]
    assert all(one.end == other.start for one, other in zip(run.legs, run.legs[1:], strict=False))


@pytest.mark.parametrize(("drop", "side"), [("right", -1), ("left", 1)])
def test_a_corner_is_mitred_and_levels_are_kept(drop, side):
    run = run_of(ORIGIN | {"offset": 100, "drop": drop, "rise": 600}, {"turn": 90})
    assert_corners(run, [(0, 100 * side, 0), (3000 - 100 * side, 100 * side, 600), (3000 - 100 * side, 3000, 600)])


def test_a_loop_stays_closed():
    run = run_of(ORIGIN | {"offset": -100}, *[{"turn": 90}] * 3)
    assert run.closed
    assert_corners(run, [(100, 100, 0), (2900, 100, 0), (2900, 2900, 0), (100, 2900, 0), (100, 100, 0)])


@pytest.mark.parametrize("turn", [0, 40])
def test_a_curve_keeps_its_centre(turn):
    run = run_of(ORIGIN | {"offset": 200, "radius": 2000}, {"turn": turn})
    on_curve = [point for leg in run.legs if leg.facet for point in (leg.start, leg.end)]
    assert [math.dist(point, (0, 2000, 0)) for point in on_curve] == pytest.approx([2200] * len(on_curve))
    assert run.legs[-1].heading == pytest.approx(1.5 + math.radians(turn))


def test_a_whole_circle():
    run = run_of(ORIGIN | {"offset": -200, "radius": 2000, "length": round(4000 * math.pi)})
    assert run.closed
    assert all(math.dist(point, (0, 2000, 0)) == pytest.approx(1800) for point in corners(run))


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ({"turn": 90, "offset": 300}, [(3300, -100, 0), (3300, 3000, 0)]),
        ({"offset": 300}, [(3000, -100, 0), (3000, -300, 0), (6000, -300, 0)]),
        ({"offset": 110}, [(3000, -100, 0), (6000, -110, 0)]),
    ],
)
def test_an_offset_that_changes(second, expected):
    assert_corners(run_of(ORIGIN | {"offset": 100}, second), [(0, -100, 0), *expected])


@pytest.mark.parametrize(
    ("system", "mount", "outside"),
    [("standoff", None, True), ("shoe", "fascia", True), ("post", "fascia", True), ("shoe", "surface", False)]
    + [(system, None, False) for system in ("spigot", "clamp", "post")],
)
def test_on_an_edge_the_mount_decides(system, mount, outside):
    """The structure lies toward +y."""
    cells = {"run": "A", "system": system, "mount": mount, "substrate": "concrete", "edge_distance": 150}
    model = railbim.load([railbim.Segment(**cells, **ORIGIN, length=2000, offset="Edge")], units="mm")
    (run,) = model.runs
    assert (run.stretches[0].start[1] < 0) == outside
    if not outside:
        anchors = [part for part in run.parts if part.kind == "anchor"]
        assert min(
            part.placement.point(*bolt.at)[1] for part in anchors for bolt in part.component.bolts
        ) == pytest.approx(150)


def test_facets_round_a_hollow_edge_are_checked_where_they_stand():
    cells = ORIGIN | {"offset": "edge", "mount": "surface", "substrate": "concrete", "edge_distance": 150}
    leg = run_of(cells | {"radius": -2000}).legs[0]
    middle = [(one + other) / 2 for one, other in zip(leg.start, leg.end, strict=True)]
    assert leg.design.substrate.edge_distance == pytest.approx(math.dist(middle, (0, -2000, 0)) - 2000)
    assert run_of(cells | {"radius": 2000}).legs[0].design.substrate.edge_distance == 150


def test_an_offset_that_leaves_no_room():
    problem = problem_of({"offset": -200}, {"turn": 90, "length": 300}, {"turn": 90})
    assert (problem.row, problem.column, "shorter than" in problem.message) == (2, "offset", True)
    assert "radius" in problem_of({"offset": -500, "radius": 600, "length": 900}).message


def test_random_lines_agree_with_shapely():
    chance = random.Random(16)
    for _ in range(40):
        rows = [{"length": chance.randint(1500, 4000), "turn": chance.randint(-40, 40)} for _ in range(4)]
        offset = chance.randint(20, 300) * chance.choice((-1, 1))
        line = LineString([point[:2] for point in corners(run_of(ORIGIN | rows[0], *rows[1:]))])
        ours = corners(run_of(ORIGIN | rows[0] | {"offset": offset}, *rows[1:]))
        theirs = line.offset_curve(-offset, join_style="mitre")
        assert max(theirs.distance(Point(point[:2])) for point in ours) < 1
