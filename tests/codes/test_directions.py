"""The live loads on the top act in any direction (ASCE 7 4.5.1 and 4.5.1.1)."""

import math
from itertools import product

import numpy as np
import pytest

from railbim import Status
from railbim.codes.us.combinations import with_a_light_lost, with_glass_whole
from railbim.core.forces import loading_of
from tests.guards import INCH, POUND, analysed, build, check, parts

POINT, LINE = ("point", "point along", "point down"), ("line", "line down")
LOADING = loading_of(())


def reach(combinations, cases, directions):
    """For an effect that is greatest in each direction: how much of it the combinations find."""
    factors = np.array([[dict(each.factors).get(case, 0.0) for case in cases] for each in combinations])
    return (directions @ factors.T).max(axis=1)


def random_directions(axes):
    found = np.abs(np.random.default_rng(1).normal(size=(2000, axes)))
    return found / np.linalg.norm(found, axis=1, keepdims=True)


@pytest.mark.parametrize(
    ("combinations", "load", "factor"),
    [
        (with_glass_whole("metal", LOADING, True), "point", 1.0),
        (with_glass_whole("concrete", LOADING, True), "point", 1.6),
        (with_glass_whole("metal", LOADING, True), "wind+point", 0.75),
        (with_glass_whole("concrete", LOADING, True), "wind+point", 0.5),
        (with_a_light_lost("metal", LOADING), "point", 1.67),
    ],
)
def test_no_direction_is_missed_and_none_has_more_than_the_whole_load(combinations, load, factor):
    directions = random_directions(3)
    # Straight down is the vertical load's own combination.
    found = reach([each for each in combinations if each.load == load], POINT, directions[directions[:, 2] < 0.95])
    assert 0.95 * factor < found.min()
    assert found.max() <= factor * (1 + 1e-9)


@pytest.mark.parametrize(("load", "cases"), [("point", POINT[:2]), ("point", POINT[::2]), ("line", LINE)])
def test_between_two_axes_a_load_is_found_within_two_percent(load, cases):
    directions = random_directions(2)
    combinations = [each for each in with_glass_whole("metal", LOADING, True) if each.load == load]
    assert reach(combinations, cases, directions[directions[:, 1] < 0.98]).min() > 0.98


@pytest.mark.parametrize(("load", "moment"), [("point", 200 * 48 / 4), ("line", 50 / 12 * 48**2 / 8)])
def test_a_rail_on_two_posts_is_bent_most_by_a_load_that_dips(load, moment):
    """M (cos / Mah + sin / Mav) is greatest at M x hypot(1 / Mah, 1 / Mav). The rail's own weight adds a little."""
    (rail,) = parts(build("post", length=48, max_width=48, cap_rail="GR20"), "cap_rail")
    level, upright = (check(rail, "rail.bending", each).capacity for each in (load, "vertical"))
    expected = moment * POUND * INCH * math.hypot(1 / level, 1 / upright)
    assert 0.98 < check(rail, "rail.bending", load).utilisation / expected < 1.06


def test_the_downward_share_of_a_load_does_not_pass_a_splice_over_a_post():
    """Level, the load is shared by a continuous rail, with about 0.2 P L at midspan. Downward the span is simple."""
    run = build("post", length=159, max_width=53, cap_rail="GR15", use="dwelling", height=36, glass="1/2")
    worst = max((check(rail, "rail.bending", "point") for rail in parts(run, "cap_rail")), key=lambda x: x.demand)
    upright = check(parts(run, "cap_rail")[0], "rail.bending", "vertical").capacity
    assert worst.utilisation > 0.98 * 200 * POUND * 53 * INCH * math.hypot(0.2 / worst.capacity, 0.25 / upright)
    assert worst.status is Status.FAIL


def test_the_downward_share_of_a_load_also_passes_a_post_that_has_no_splice():
    """It is the same 200 lb as a dwelling's vertical load, which a continuous rail carries round a short return."""
    loaded = analysed("post", {"length": 120}, {"length": 5, "turn": -90}, mount="fascia", max_width=48, use="dwelling")
    brackets = [loaded.forces(part)[0] for part in loaded.guard.parts if part.component.kind == "fascia_bracket"]
    assert brackets
    for forces, name in product(brackets, ("moment", "racking")):
        assert forces.greatest(name, "point down", "bonded") >= forces.greatest(name, "vertical", "bonded")


def test_with_a_light_lost_a_bound_on_a_turned_load_is_no_failure():
    turned = [each for each in with_a_light_lost("metal", LOADING) if each.turned]
    assert turned
    assert all(each.doubts for each in turned)


def test_a_hand_on_the_handrail_is_not_added_to_one_on_the_top():
    run = build("shoe", length=96, glass="13/16 SGP", handrail="1-1/2 tube", start="wall", end="wall")
    for bracket in parts(run, "handrail_bracket"):
        for load in ("point", "line"):
            assert "on the handrail" in check(bracket, "handrail_bracket.arm", load).formula.show("us")
