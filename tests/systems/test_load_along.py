"""The point load acts in any direction in plan."""

import math

import pytest

from railbim import Status
from tests.guards import INCH, POUND, build, check, parts

DECK = {"mount": "fascia", "height": 36, "use": "dwelling", "upstand": 6, "substrate": "wood", "species": "Douglas fir"}
DECK |= {"substrate_thickness": 5.5, "edge_distance": 3, "anchor": "bolt with plate washer", "max_width": 48}


@pytest.mark.parametrize(("posts", "status"), [(2, Status.FAIL), (4, Status.PASS)])
def test_a_push_along_the_rail_twists_each_fascia_bracket_on_its_bolts(posts, status):
    push, lever, radius = 200 / posts, 36 + 6.4 / 2, math.hypot(1.75, 1.75)
    for anchors in parts(build("post", length=48 * (posts - 1), **DECK), "anchor"):
        shear = check(anchors, "anchor.shear", "point")
        assert shear.demand / POUND == pytest.approx((push + push * lever / radius) / 4, rel=0.02)
        assert shear.status is status


def test_a_round_post_never_takes_more_than_the_whole_load():
    post = parts(build("post", length=36), "post")[0]
    assert check(post, "post.bending", "point").demand == pytest.approx(200 * POUND * 42 * INCH, rel=0.002)


@pytest.mark.parametrize("lights", [1, 4])
def test_a_cap_rail_shares_a_push_along_it_among_the_lights(lights):
    """A bare light takes it all. So does one under a rail, and four take less than half each."""

    def racked(**columns):
        run = build("standoff", use="dwelling", height=36, glass="1-5/16 SGP", pair_spacing=8, max_width=24, **columns)
        return max(check(each, "standoff.shear", "point").demand for each in parts(run, "standoff"))

    share = racked(length=24 * lights, cap_rail="GR20") / racked(length=24, cap_rail="none")
    assert share == pytest.approx(1, abs=0.03) if lights == 1 else share < 0.5


def test_a_push_along_a_bare_light_racks_it_on_its_standoffs():
    """The pairs are 16 in apart, and their middle is 42 in below the top."""
    bare = {"use": "dwelling", "height": 36, "glass": "1-5/16 SGP", "pair_spacing": 8, "cap_rail": "none"}
    slab = {"substrate": "concrete", "substrate_thickness": 14, "concrete_strength": "4000 psi", "anchor": "HY 200"}
    model = build("standoff", length=24, **bare, **slab)
    (light,) = parts(model, "light")
    shear = check(parts(model, "standoff")[0], "standoff.shear", "point").demand / POUND
    # Pressed down on its corner, 4 in past a pair, the light puts 20 / 16 of the load on that pair.
    racked, pressed, weight = 200 * 42 / 16, 200 * 20 / 16, light.weight / POUND / 2
    dips = [math.radians(degrees) for degrees in range(91)]
    worst = max(math.hypot(racked * math.cos(x) + pressed * math.sin(x) + weight, 100 * math.cos(x)) for x in dips)
    assert shear == pytest.approx(worst, rel=0.02)
    assert any(check(each, "anchor.combined", "point").status is Status.FAIL for each in parts(model, "anchor"))
