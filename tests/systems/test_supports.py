"""What holds a rail: walls, posts as springs, corners, and the lights beside a lost one."""

import math

import pytest

from railbim import Status
from tests.guards import INCH, POUND, SOUND, build, check, parts
from tests.judge.ours import loaded_of

HELD = {"start": "wall", "end": "wall"}


def worst(run, id, load=None):
    found = [each for holder in (run, *run.parts) for each in holder.checks if each.id == id]
    return max((each for each in found if load in (None, each.load)), key=lambda each: each.rank)


def test_a_stiffer_post_relieves_the_glass_beside_it():
    def stress(**ends):
        return check(parts(build("shoe", length=96, glass="1/2", **ends), "light")[0], "glass.stress", "point").demand

    free, post, stiff = (
        stress(),
        stress(start="post", end="post"),
        stress(start="post", end="post", post_stiffness="5000 lb/in"),
    )
    assert free > post > stiff > stress(**HELD) * 0.99


@pytest.mark.parametrize(
    "rows",
    [
        [{"length": 3, "start": "wall"}, {"length": 144, "turn": 90, "start": "post", "end": "wall"}],
        [{"length": 144, "start": "wall"}, {"length": 3, "turn": 0, "end": "wall"}],
    ],
    ids=["a post after a bare return", "a wall straight on"],
)
def test_a_rail_is_held_across_a_leg_with_no_glass(rows):
    """P l / 4, over a light and what is bare beside it."""
    lost = worst(build("shoe", *rows, glass="3/4"), "rail.light_lost", "point")
    assert lost.status is Status.PASS
    # The next light gives, which lengthens the span.
    assert 0.96 < lost.demand / POUND / INCH / (334 * 51 / 4) < 1.2


def test_a_wall_round_a_bare_corner_is_a_review():
    run = build("shoe", {"length": 144, "start": "wall"}, {"length": 3, "turn": 90, "end": "wall"}, glass="3/4")
    assert run.status is Status.REVIEW


@pytest.mark.parametrize(("end", "status"), [("wall", Status.PASS), ("free", Status.REVIEW)])
def test_a_corner_holds_the_rail_only_if_the_next_leg_is_held_along_its_length(end, status):
    run = build("shoe", {"length": 48, "start": "wall"}, {"length": 96, "turn": 90, "end": end}, glass="3/4")
    assert check(parts(run, "cap_rail")[0], "rail.light_lost", "point").status is status


def test_a_screen_that_holds_a_guards_rail_is_checked_for_it():
    screen = {"length": 96, "glass": "1/4", "use": "windscreen"}
    run = build("shoe", {"length": 48, "glass": "3/4", "start": "wall"}, screen, cap_rail="GR20")
    assert check(parts(run, "light")[1], "glass.light_lost", "point").status is not Status.PASS


def test_a_narrow_end_light_is_checked_for_its_neighbours_loss():
    """Alone, a strip of this width has at least 6 P h / (b t^2)."""
    run = build("shoe", length=60, glass="1/2", widths="11.5 | 48", end="wall")
    alone = check(parts(run, "light")[0], "glass.light_lost", "point")
    assert alone.demand > 6 * 200 * POUND * 37 * INCH / (11.5 * INCH * (0.469 * INCH) ** 2)
    assert alone.status is Status.FAIL


def test_a_gooseneck_between_posts_carries_its_own_load_and_its_share_of_a_push_along_the_rail():
    first = SOUND | HELD | {"run": "A", "system": "post", "length": 96}
    loaded = loaded_of([first, {"length": 0, "rise": 24}, {"length": 96}])
    (gooseneck,) = (part for part in loaded.guard.parts if part.component.name.startswith("Gooseneck"))

    def moment(case):
        both = (each.greatest(name, case) for each in loaded.forces(gooseneck) for name in ("sideways", "upright"))
        return max(both) / (200 * POUND * 24 * INCH)

    # P r / 4 between pins. Of a push along the rail it hands on nearly half, in double curvature: (P / 2) (r / 2).
    assert 0.98 < 4 * moment("point") < 1.2
    assert 0.75 < 4 * moment("aslant point") < 1


def test_a_gooseneck_between_held_rails_carries_only_its_own_load():
    rows = {"length": 96}, {"length": 0, "rise": 24}, {"length": 96}
    run = build("shoe", *rows, glass="13/16 SGP", **HELD)
    (gooseneck,) = (part for part in parts(run, "cap_rail") if part.component.name.startswith("Gooseneck"))
    # P r / 4 between pins. It stands plumb, so it bends under a push along the rail too, and most under one aslant.
    assert 0.98 < check(gooseneck, "rail.bending", "point").demand / (200 * POUND * 24 * INCH / 4) < math.sqrt(2)
    assert not [each for each in run.checks if each.id == "input.unread"]


def test_a_shoe_too_short_for_two_bolts_is_left_out():
    run = build("shoe", {"length": 132, "rise": 84, "riser": 7}, {"length": 6})
    assert {part.segment for part in parts(run, "shoe")} == {1}
    assert worst(run, "guard.opening").status is Status.FAIL


@pytest.mark.parametrize(
    "rows",
    [
        [{"length": 120, "below": "walkway"}],
        [{"length": 120, "mount": "fascia"}],
        [{"length": 132, "rise": 84}],
        [{"length": 132, "rise": 84, "radius": 60}],
        [{"length": 44, "rise": 28}, {"length": 45, "rise": 28.5}],
        [{"length": 96}, {"length": 0, "rise": 60}, {"length": 90}],
    ],
    ids=["walkway", "fascia", "steep", "steep curve", "steep in two rows", "step"],
)
def test_a_windscreen_that_plainly_guards_a_fall(rows):
    assert worst(build("shoe", *rows, use="windscreen", height=24), "guard.use").status is Status.REVIEW


def test_a_windscreen_on_gentle_ground_is_only_a_windscreen():
    assert build("shoe", length=480, rise=40, use="windscreen", height=48, wind="10 psf").status is Status.PASS
