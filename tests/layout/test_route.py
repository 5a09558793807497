import math
from itertools import pairwise

import pytest

from tests.layout.helpers import layout_of, problem_of, run_of

AT_ORIGIN = {"x1": 0, "y1": 0, "length": None}


def ends(run):
    return [pytest.approx(leg.end, abs=1e-6) for leg in run.legs]


def test_lengths_and_turns_give_the_same_legs_as_coordinates():
    walked = run_of({"x1": 100, "y1": 200, "z1": 50, "turn": 90}, {"turn": -90, "length": 4000, "rise": 500})
    plotted = run_of(
        {"x1": 100, "y1": 200, "z1": 50, "x2": 100, "y2": 3200, "length": None},
        {"x2": 4100, "y2": 3200, "z2": 550, "length": None},
    )
    for run in (walked, plotted):
        assert ends(run) == [(100, 3200, 50), (4100, 3200, 550)]


def test_a_turn_follows_a_segment_given_by_its_ends():
    run = run_of(AT_ORIGIN | {"x2": 3000, "y2": 4000}, {"turn": 90, "length": 5000})
    assert ends(run)[1] == (-1000, 7000, 0)


def test_ends_that_nearly_meet_are_joined():
    first, second = run_of({"x1": 0, "y1": 0}, {"x1": 3002, "y1": 0}).legs
    assert second.start == first.end


def test_a_loop_is_closed_and_a_spiral_is_not():
    sides = [{}, {"turn": 90}, {"turn": 90}]
    loop = run_of(*sides, {"turn": 90, "length": 2998})
    assert loop.closed
    assert loop.legs[-1].end == loop.legs[0].start
    assert not run_of(*sides, {"turn": 90, "rise": 2000}).closed
    assert not run_of(*sides, {"turn": 90, "length": 2900}).closed


def test_runs_with_no_start_are_set_clear_of_all_others():
    shape = [{"system": "shoe", "turn": 90}, {"turn": -135, "length": 9000}]
    layout = layout_of(
        shape[0], shape[1], shape[0] | {"run": "B"}, shape[1], shape[0] | {"run": "C", "x1": 0, "y1": -500}
    )
    spans = sorted(
        (min(ys), max(ys)) for run in layout.runs if (ys := [p[1] for leg in run.legs for p in (leg.start, leg.end)])
    )
    assert all(upper[0] - lower[1] >= 2999 for lower, upper in pairwise(spans))
    assert layout.runs[2].legs[0].start == (0, -500, 0)


@pytest.mark.parametrize("side", [1, -1])
def test_a_curve_is_equal_facets_on_its_circle(side):
    run = run_of({"radius": side * 3000, "length": 1500 * math.pi, "rise": 400, "max_width": 1000}, {"length": 1000})
    *facets, straight = run.legs
    assert [(leg.segment, leg.facet) for leg in run.legs] == [(1, True)] * 5 + [(2, False)]
    assert [leg.length for leg in facets] == pytest.approx([6000 * math.sin(math.radians(9))] * 5)
    assert [math.dist(leg.end[:2], (0, side * 3000)) for leg in facets] == pytest.approx([3000] * 5)
    assert [leg.end[2] for leg in facets] == pytest.approx([80, 160, 240, 320, 400])
    assert straight.end == pytest.approx((3000, side * 4000, 400))


def test_a_radius_with_an_end_point_is_the_minor_arc():
    run = run_of(AT_ORIGIN | {"x2": 1000, "y2": 1000, "radius": 1000})
    assert ends(run) == [(500, 1000 - 500 * 3**0.5, 0), (500 * 3**0.5, 500, 0), (1000, 1000, 0)]


def test_a_whole_circle_is_closed():
    run = run_of({"radius": 1000, "length": 6283})
    assert (run.closed, len(run.legs)) == (True, 12)


@pytest.mark.parametrize(
    ("rows", "row", "column", "said"),
    [
        ([{"x1": 0, "y1": 0}, {"x1": 3000, "y1": 50}, {}], 2, "y1", "does not join"),
        ([{}, {"z1": 3000}], 2, "z1", "steps by"),
        ([{"x1": 0}], 1, "y1", "without"),
        ([{"x2": 3000, "y2": 0}], 1, "x1", "no start point"),
        ([AT_ORIGIN | {"x2": 0, "y2": 0}], 1, "x2", "not plausible"),
        ([AT_ORIGIN | {"x2": 3000, "y2": 0, "length": 3100}], 1, "length", "disagrees"),
        ([AT_ORIGIN | {"x2": 3000, "y2": 0, "turn": 90}], 1, "turn", "disagrees"),
        ([{"z2": 500, "rise": 400}], 1, "rise", "disagrees"),
        ([{"rise": -3010}], 1, "rise", "steeper than 45"),
        ([{"riser": 180}], 1, "riser", "level"),
        ([{}, {"turn": 176}], 2, "turn", "folds"),
        (
            [{"length": 9000}, {"turn": 90, "length": 500}, {"x2": 0, "y2": 0, "length": None}],
            3,
            "turn",
            "closing corner",
        ),
        ([{"radius": 2000, "widths": "*"}], 1, "widths", "facets"),
        ([{"radius": 400}], 1, "length", "whole circle"),
        ([{"radius": 0}], 1, "radius", "cannot be zero"),
        ([AT_ORIGIN | {"x2": 3000, "y2": 0, "radius": 1000}], 1, "radius", "cannot join"),
    ],
)
def test_routes_that_cannot_be_built(rows, row, column, said):
    rows = [rows[0] | {"x1": 0, "y1": 0}, *rows[1:]] if "closing" in said else rows
    problem = problem_of(*rows)
    assert (problem.row, problem.column) == (row, column)
    assert said in problem.message


def test_the_limits_themselves_are_allowed():
    assert len(run_of({"turn": 180, "rise": 3000}, {"turn": -175}).legs) == 2


def test_each_gap_in_a_run_is_reported():
    rows = [{"x1": 3100 * index, "y1": 0, "x2": 3100 * index + 3000, "y2": 0} for index in range(3)]
    assert [problem.row for problem in layout_of(*rows).problems] == [2, 3]
