"""Handrails: the code's rules, and closed forms for the rail and its brackets."""

import math

import pytest

from railbim import Status
from railbim.components.form import Reach
from railbim.systems.handrail.route import _parts_near
from tests.guards import INCH, POUND, build, check, parts

STAIR = {"length": 132, "rise": 84, "riser": 7}
TUBE, HELD = {"handrail": "1-1/2 tube"}, {"start": "wall", "end": "wall"}


def verdict(run, id="guard.handrail"):
    found = [each for holder in (run, *run.parts) for each in holder.checks if each.id == id]
    return max(found, key=lambda each: each.rank).status if found else None


def reach(run):
    """The least and greatest x of the rail's centre line, in inches."""
    xs = [part.placement.point(*point)[0] for part in parts(run, "handrail") for point in part.component.path]
    return min(xs) / INCH, max(xs) / INCH


@pytest.mark.parametrize(
    ("columns", "status"),
    [
        (STAIR, Status.REVIEW),
        ({"length": 240, "rise": 20}, Status.REVIEW),
        ({"length": 240, "rise": 5}, None),
        (STAIR | {"use": "dwelling"}, Status.PASS),
        (STAIR | {"handrail": "by others"}, Status.PASS),
        (STAIR | TUBE, Status.PASS),
        (STAIR | TUBE | {"handrail_height": 33}, Status.FAIL),
        (STAIR | {"handrail": "cap"}, Status.FAIL),
        (STAIR | {"handrail": "cap", "use": "dwelling", "height": 36}, Status.PASS),
    ],
)
@pytest.mark.parametrize("system", ["shoe", "post"])
def test_the_rule(system, columns, status):
    assert verdict(build(system, glass="3/4", **columns)) is status


def test_its_height_is_uniform_along_a_flight():
    half = {"length": 66, "rise": 42, "riser": 7}
    run = build("post", half | {"handrail_height": 34}, half | {"handrail_height": 38}, **TUBE)
    assert verdict(run) is Status.FAIL


@pytest.mark.parametrize("system", ["shoe", "post"])
@pytest.mark.parametrize("landing", [None, 10])
def test_it_runs_one_tread_past_the_foot_and_a_foot_past_the_head(system, landing):
    rows = [STAIR, {"length": landing}] if landing else [STAIR]
    foot, head = reach(build(system, *rows, glass="3/4", **TUBE))
    assert -14 < foot <= -11
    assert 132 + 12 <= head < 132 + 15


def test_a_handrail_that_is_not_built_is_a_review_on_every_segment():
    screen = {"length": 48, "height": 24, "use": "windscreen", "cap_rail": "GR20"}
    run = build("shoe", screen, STAIR | {"height": 42, "use": "commercial"}, glass="3/4", **TUBE)
    assert (parts(run, "handrail"), verdict(run)) == ([], Status.REVIEW)


def test_each_bracket_on_glass_has_its_hole_and_loads_the_glass():
    plain, railed = (build("shoe", length=144, glass="3/4", **HELD, **more) for more in ({}, TUBE))
    holes = sum(len(light.component.bracket_holes) for light in parts(railed, "light"))
    assert holes == len(parts(railed, "handrail_bracket")) >= 3
    before, after = (check(parts(run, "light")[0], "glass.stress", "point").demand for run in (plain, railed))
    assert after > before


def test_the_rail_and_an_inner_bracket_by_hand():
    run = build("post", length=192, max_width=48, **TUBE)
    span = check(parts(run, "handrail")[0], "handrail.bending", "point")
    # An end span of a continuous beam on rigid supports has 0.2 P l, and a simple span P l / 4.
    assert 0.2 * 200 * 48 < span.demand / POUND / INCH < 200 * 48 / 4
    bracket = parts(run, "handrail_bracket")[2]
    lever = math.hypot(1.5 + 0.75, bracket.component.drop / INCH)
    arm = check(bracket, "handrail_bracket.arm", "point")
    assert 0.98 < arm.demand / POUND / INCH / (200 * lever) < 1.15
    assert arm.capacity / POUND / INCH == pytest.approx(0.9 * 30_000 * 0.875**3 / 6 / 1.6)


def test_with_no_cap_rail_it_runs_into_the_walls_and_bridges_a_lost_light():
    run = build("shoe", length=144, glass="3/4", cap_rail="none", **TUBE, **HELD)
    assert reach(run) == pytest.approx((0, 144), abs=0.01)
    assert (verdict(run, "rail.light_lost"), verdict(run, "guard.top_rail")) == (Status.PASS, Status.PASS)


@pytest.mark.parametrize(
    "columns",
    [STAIR | HELD, {"length": 96, "max_width": 24, "use": "dwelling"}],
    ids=["its extensions are not fixed", "it would prise on a bracket"],
)
def test_a_lone_handrail_that_nothing_holds_does_not_pass(columns):
    assert verdict(build("shoe", glass="3/4", cap_rail="none", **TUBE, **columns), "rail.light_lost") is Status.FAIL


def test_a_long_handrail_is_sampled_only_beside_the_place_in_question():
    reach = Reach((0.0, 0.0, 0.0), (1e6, 0.0, 0.0), 1e6)
    along = 1e6 * _parts_near(reach, 5000.0, 100.0, within=300.0)
    assert along[[0, -1]] == pytest.approx([4700, 5300], abs=1)
