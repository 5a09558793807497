"""A lost light is followed to the anchors, and a laminate that stands without its rail is judged as it is built."""

import pytest

import railbim
from railbim import Status
from tests.guards import INCH, POUND, analysed, build, check, parts

HELD = {"start": "wall", "end": "wall"}
ON_CONCRETE = {"substrate": "concrete", "inspected": "yes", "substrate_thickness": 8, "edge_distance": 6}
ON_CONCRETE |= {"curb_width": "none", "anchor": "KH-EZ", "anchor_embedment": 3}


def worst(run, id, load):
    found = (each for part in run.parts for each in part.checks if (each.id, each.load) == (id, load))
    return max(found, key=lambda each: each.rank)


@pytest.mark.parametrize(
    ("situation", "solid"), [("sliding, stiff base", 89), ("sliding, light lost, stiff base", 152)]
)
def test_the_shoes_moment_beside_a_lost_light_against_calculix(situation, solid):
    loaded = analysed("shoe", length=192, glass="3/4", use="dwelling", **HELD)
    (shoe,) = (part for part in loaded.guard.parts if part.component.kind == "shoe")
    assert 0.98 < loaded.forces(shoe)[0].greatest("moment", "point", situation) / POUND / solid < 1.15


def test_anchors_that_hold_only_with_the_glass_whole_do_not_pass():
    found = worst(
        build("shoe", length=192, glass="3/4", use="dwelling", **HELD, **ON_CONCRETE), "anchor.tension", "point"
    )
    assert found.status is not Status.PASS
    assert found.utilisation > 1.4
    assert "lost light" in found.note.show("us")


def test_between_the_usual_factors_and_the_nominal_strength_the_engineer_can_accept_it():
    columns = {"length": 192, "height": 36, "glass": "1/2", "use": "dwelling", **HELD}
    found = worst(build("spigot", **columns), "glass.light_lost", "point")
    # Tempered glass is allowed 6,000 psi, and breaks at four times that.
    assert (found.status, found.doubts) == (Status.REVIEW, ("lost_light",))
    assert 1 < found.utilisation < 4 / 1.67
    accepted = build("spigot", accepted="glass.light_lost/lost_light: letter 3", **columns)
    assert worst(accepted, "glass.light_lost", "point").status is Status.PASS


def test_past_the_nominal_strength_it_fails_whatever_is_cited():
    run = build("standoff", length=192, max_width=66, glass="1/2", accepted="glass.light_lost/lost_light: letter 3")
    assert worst(run, "glass.light_lost", "point").status is Status.FAIL


def test_an_end_light_whose_neighbour_is_lost_takes_the_whole_load_alone():
    """With the rail gone beyond it, its base holds at least P h less what the rail takes across the gap."""
    whole, lost = (
        sum(loaded.forces(part)[0].greatest("moment", "point", situation) for part in loaded.guard.parts[1:5:2])
        for loaded in [analysed("spigot", length=144, glass="1/2", use="dwelling")]
        for situation in ("sliding", "sliding, light lost")
    )
    assert lost > whole
    assert lost > 200 * POUND * 42 * INCH


def test_a_windscreen_is_not_asked_to_survive_one():
    run = build("spigot", length=144, use="windscreen", wind="10 psf", cap_rail="GR20")
    assert not [each for part in run.parts for each in part.checks if "light_lost" in each.id]


def test_a_laminate_without_its_rail_keeps_the_holes_that_it_was_built_with():
    columns = {"length": 184, "glass": "13/16 SGP", "handrail": "1-1/2 tube", "accepted": "guard.top_rail: test 24-117"}
    run = build("shoe", **columns)
    assert run.status is not Status.PASS
    assert check(run, "guard.top_rail").status is not Status.PASS or run.status is Status.FAIL


def test_a_handrail_is_not_asked_to_bridge_beside_a_cap_rail():
    run = build("shoe", length=192, glass="3/4", handrail="1-1/2 tube", **HELD)
    assert not [each for part in parts(run, "handrail") for each in part.checks if "light_lost" in each.id]


def test_a_line_load_over_a_lost_light_is_balanced_against_its_whole_length():
    legs = [railbim.Segment(run="A", system="standoff", height=48, glass="5/8", length=78, code="bs6180")]
    (run,) = railbim.load([*legs, railbim.Segment(length=38, rise=23)], units="in").runs
    assert run.status is Status.FAIL
