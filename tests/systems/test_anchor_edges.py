"""Anchors where the structure is less than it seems: at corners, on stairs and curbs, and on narrow steel."""

import math

import pytest
import shapely

from tests.guards import INCH, POUND, PSF, check
from tests.systems.test_anchors import (
    FAIL,
    PASS,
    REVIEW,
    SCREEN,
    SLAB,
    anchors_of,
    modes_of,
    worst,
)


def statuses(found):
    return {part.own_status for part in found}


def cone_of(sketch):
    reach = sketch.reach
    pulled = (spot for spot, tension in zip(sketch.anchors, sketch.tensions, strict=True) if tension)
    return shapely.union_all([shapely.box(x - reach, y - reach, x + reach, y + reach) for x, y in pulled])


def test_spigots_on_the_two_legs_of_a_corner_do_not_both_count_the_same_concrete():
    legs = {"length": 24}, {"length": 24, "turn": 90}
    found = check(anchors_of("spigot", *legs, **SCREEN | SLAB | {"edge_distance": 3})[1], "anchor.tension", "wind")
    sketch = found.detail.sketch
    before, mitre = sorted(sketch.own, key=lambda bound: abs(bound.ny))
    start, corner, edge = -before.offset, mitre.offset / abs(mitre.nx), sketch.edges[0].offset
    # The sketch may show the corner on either side.
    corners = (start, start - corner), (corner + edge, edge), (start, edge)
    own = shapely.Polygon([(-before.nx * x, y) for x, y in corners]) & cone_of(sketch)
    nearest = edge - max(y for (_, y), tension in zip(sketch.anchors, sketch.tensions, strict=True) if tension)
    factors = own.area / (2 * sketch.reach) ** 2 * (0.7 + 0.3 * nearest / sketch.reach)
    by_hand = 0.65 * factors * 17 * 4000**0.5 * 6.75**1.5
    assert modes_of(found)["Concrete breakout"].capacity / POUND == pytest.approx(by_hand, rel=0.01)


def test_a_bend_of_79_degrees_cuts_the_bond_area_with_both_its_edges():
    """The area is Shapely's, of two squares with cNa = 5.376 in."""
    legs = {"length": 72}, {"length": 72, "turn": 79}
    columns = SLAB | {"concrete_strength": "3000 psi", "edge_distance": 2.75, "max_width": 36}
    found = check(anchors_of("post", *legs, **columns)[2], "anchor.tension", "line")
    sketch = found.detail.sketch._replace(reach=5.376 * INCH)
    half_planes = (
        shapely.affinity.rotate(shapely.box(-1e4, -1e4, each.offset, 1e4), math.atan2(each.ny, each.nx), (0, 0), True)
        for each in sketch.edges
    )
    assert shapely.intersection_all([cone_of(sketch), *half_planes]).area / INCH**2 == pytest.approx(94.7, abs=0.1)
    assert "94.74 in2 / 115.6 in2" in modes_of(found)["Bond"].working.show("us")


def test_a_curb_s_inner_edge_turns_round_a_post_at_an_inside_corner():
    legs = {"length": 48}, {"length": 48, "turn": 90}
    corner = anchors_of("post", *legs, drop="left", **SLAB | {"edge_distance": 5, "curb_width": 12})[1]
    inner = [edge for edge in check(corner, "anchor.tension", "point").detail.sketch.edges if edge.ny < 0.5]
    assert [edge.offset / INCH for edge in inner] == pytest.approx([12 - 5 - 1.1875 * math.sqrt(2)] * 2)


def test_rods_in_the_two_faces_of_a_corner_do_not_both_count_the_same_concrete():
    """The tip is two diameters short of the mitre, and the cone meets that at 1 / (1 - 1 / 1.5) times as far."""
    columns = SLAB | {"mount": "fascia", "substrate_thickness": 14, "upstand": 4, "anchor_embedment": 5}
    corner = anchors_of("post", {"length": 48}, {"length": 48, "turn": 90}, **columns)[1]
    toward_the_corner = min(check(corner, "anchor.tension", "point").detail.sketch.own)
    assert toward_the_corner.offset / INCH == pytest.approx(3 * 0.75)


ROUND_A_CORNER = SLAB | {"use": "dwelling", "glass": "3/4", "start": "wall", "accepted": "anchor.slab_end: S-1"}


@pytest.mark.parametrize(("spacing", "edge", "psi"), [(6, 4, 5000), (4, 3, 5000), (3, 6, 4000)])
def test_close_bolts_by_a_corner_share_a_point_load_as_a_group(spacing, edge, psi):
    """With a strip of concrete each, these were at 1.06 to 1.89. As whole groups they are at 0.48 to 0.64."""
    columns = ROUND_A_CORNER | {"bolt_spacing": spacing, "edge_distance": edge, "concrete_strength": f"{psi} psi"}
    legs = {"length": 96}, {"length": 96, "turn": 90, "end": "wall"}
    found = anchors_of("shoe", *legs, **columns | {"substrate_thickness": 12, "anchor_embedment": 10})
    assert statuses(found) == {PASS}
    assert 0.48 < worst(found, "anchor.tension", "point").utilisation < 0.7


def test_under_an_even_load_a_long_row_has_the_strength_of_its_strips():
    """Each bolt has its pitch x (4 + 9) of ANco = 18 x 18, with psi_ed = 0.7 + 0.3 x 4 / 9."""
    columns = SCREEN | SLAB | {"length": 200, "bolt_spacing": 6, "edge_distance": 4, "anchor_embedment": 6}
    found = worst(anchors_of("shoe", accepted="anchor.slab_end: S-1", **columns), "anchor.tension", "wind")
    pitch = (found.detail.sketch.anchors[1][0] - found.detail.sketch.anchors[0][0]) / INCH
    strip = 0.65 * pitch * 13 / 18**2 * (0.7 + 0.3 * 4 / 9) * 17 * 4000**0.5 * 6**1.5
    each = modes_of(found)["Concrete breakout"].capacity / len(found.detail.sketch.anchors)
    assert each / POUND == pytest.approx(strip, rel=1e-3)


STAIR = SCREEN | SLAB | {"length": 66, "rise": 42, "substrate_thickness": 20, "glass_bottom": -10}


@pytest.mark.parametrize("system", ["standoff", "shoe"])
def test_a_stair_has_no_concrete_between_its_treads_and_the_line_of_its_nosings(system):
    flight = STAIR | ({"mount": "fascia", "glass_bottom": -5} if system == "shoe" else {})
    found = worst(anchors_of(system, riser=7, **flight), "anchor.slab_end")
    assert (found.status, "`upstand`" in found.note.show("us")) == (REVIEW, True)
    for more in ({"riser": 7, "upstand": 1}, {"riser": 7, "glass_bottom": -17}):
        assert statuses(anchors_of(system, **flight | more)) == {PASS}, more


def test_a_plumb_bracket_on_a_slope_has_one_anchor_nearer_to_the_edge():
    """The upper anchors are 1.45 in down and 1.75 in to each side."""
    columns = SCREEN | SLAB | {"mount": "fascia", "length": 96, "rise": 72, "upstand": 4, "substrate_thickness": 16}
    found = worst(anchors_of("post", **columns)[1:2], "anchor.edge_distance")
    assert found.capacity / INCH == pytest.approx((4 + 1.45) * 0.8 - 1.75 * 0.6)


@pytest.mark.parametrize(("system", "mount"), [("shoe", "fascia"), ("standoff", "stud")])
def test_in_the_face_a_nearer_edge_than_the_thickness_gives_still_counts(system, mount):
    def found(edge):
        columns = SCREEN | SLAB | {"mount": mount, "substrate_thickness": 12, "edge_distance": edge}
        return worst(anchors_of(system, **columns), "anchor.edge_distance")

    assert (found(1).status, found(2).status) == (FAIL, PASS)


@pytest.mark.parametrize(("pair_spacing", "thickness"), [(6, 12), (4, 20)])
def test_a_stated_edge_is_never_dropped_for_a_pair_of_studs(pair_spacing, thickness):
    columns = SCREEN | SLAB | {"pair_spacing": pair_spacing, "substrate_thickness": thickness, "edge_distance": 0.5}
    assert worst(anchors_of("standoff", **columns), "anchor.edge_distance").utilisation == pytest.approx(1.75 / 0.5)


def test_a_shoe_on_an_upstand_needs_its_width():
    raised = (
        SCREEN | SLAB | {"mount": "surface", "upstand": 6, "glass_bottom": 6.875, "edge_distance": 3, "wind": "30 psf"}
    )
    found = worst(anchors_of("shoe", **raised | {"curb_width": None}), "anchor.tension", "wind")
    assert (found.status, found.acceptable, "`curb_width`" in found.note.show("us")) == (REVIEW, False, True)
    assert statuses(anchors_of("shoe", **raised | {"curb_width": 24})) == {PASS}


@pytest.mark.parametrize(
    ("columns", "lever"),
    [
        ({"edge_distance": 2}, 1.25),
        ({"edge_distance": 0.75}, 0.75),
        ({"curb_width": 2, "edge_distance": 1}, 1),
        ({"curb_width": 2, "edge_distance": 1.5}, 0.5),
    ],
)
def test_a_shoe_that_overhangs_the_steel_tips_on_the_edge_of_the_steel(columns, lever):
    (part,) = anchors_of("shoe", **SCREEN | {"mount": "surface"} | columns)
    (reaction,) = part.assessment.reactions
    assert check(part, "anchor.tension", "wind").demand == pytest.approx(reaction.moment / (lever * INCH), rel=5e-3)


def end_post(wind, **columns):
    return anchors_of("post", **SCREEN | SLAB | {"length": 40, "edge_distance": 2.5, "wind": f"{wind} psf"} | columns)[
        0
    ]


def test_where_the_slab_ends_decides_neither_a_pass_nor_a_failure():
    allowed = end_post(5).assessment.allowable_wind / PSF
    found = [end_post(by * allowed) for by in (0.99, 1.02, 3)]
    assert [part.own_status for part in found] == [PASS, REVIEW, FAIL]
    assert check(found[1], "anchor.slab_end", "wind").acceptable


def test_the_allowable_wind_counts_on_the_slab_running_on_only_once_that_is_accepted():
    allowed = end_post(5).assessment.allowable_wind / PSF
    assert [end_post(by * allowed).status for by in (0.99, 1.02)] == [PASS, REVIEW]
    for wind in (1.02 * allowed, 3 * allowed):
        assert end_post(wind).assessment.allowable_wind / PSF == pytest.approx(allowed)
    cited = {"accepted": "anchor.slab_end: S-501"}
    greater = end_post(5, **cited).assessment.allowable_wind / PSF
    assert [end_post(by * greater, **cited).status for by in (0.99, 1.02)] == [PASS, FAIL]


def test_where_the_deepest_anchor_fails_the_note_names_a_depth_that_passes():
    columns = SCREEN | SLAB | {"mount": "fascia", "wind": "24 psf", "accepted": "anchor.slab_end: S-1"}
    found = worst(anchors_of("shoe", **columns), "anchor.tension", "wind")
    depth = found.note.show("us").split("`anchor_embedment` of ")[1].split(" would pass")[0]
    assert found.status is FAIL
    assert statuses(anchors_of("shoe", anchor_embedment=depth, **columns)) == {PASS}


def test_a_one_piece_clamp_needs_the_slab_s_thickness_where_a_thin_one_would_fail():
    """At 120 mm from the edge, a slab as thin as the 150 mm socket keeps sqrt(150 / 180) of the breakout."""

    def found(wind, **columns):
        screen = SCREEN | {"mount": "one_piece", "substrate": "concrete", "edge_distance": "120 mm", "wind": wind}
        screen |= {"curb_width": "none"}
        return worst(anchors_of("clamp", **screen | columns), "anchor.moment", "wind")

    allowed = 5 / found("5 psf", substrate_thickness="180 mm").utilisation
    assert found(f"{0.93 * allowed} psf").status is REVIEW
    assert [found(f"{by * allowed} psf", substrate_thickness="150 mm").status for by in (0.9, 0.93)] == [PASS, FAIL]
