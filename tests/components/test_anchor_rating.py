"""One group of anchors under given forces: hand calculations, and what must never help."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railbim import Status
from railbim.checking.verdict import NO_TERMS, decided
from railbim.checking.wording import check_of
from railbim.codes.code import GALE
from railbim.codes.us import threads
from railbim.codes.us.code import UnitedStates
from railbim.components import Anchors, builtin_catalog
from railbim.components.anchors.choices import connections_for
from railbim.components.anchors.footing import QUANTITIES, Fixing, Footing, Side
from railbim.components.anchors.rating import worst_tension
from railbim.components.fittings.mount import Mount, Substrate
from railbim.core.check import Assessment
from railbim.core.forces import Forces, Situation, State, loading_of
from tests.guards import INCH, POUND, PSF, PSI, check

CATALOG, CODE = builtin_catalog(), UnitedStates()
PLATE = Footing(111, 111, tuple((x, y) for x in (-40, 40) for y in (-40, 40)), 6, True)
STUD = Footing(50, 50, ((0, 0),), 10, True, level=-150, arm=50)
LOST = Situation("a light lost", light_lost=True)


def substrate(material, anchor, depth=None, **values):
    depth = depth and depth * INCH
    return Substrate(material, anchor=CATALOG.anchors.get(anchor), anchor_embedment=depth, outdoors=False, **values)


def rated(mount, footing, on, weight=0.0, situation=Situation(), **cases):  # noqa: B008
    """Each case is a dict of the quantities that are not nought."""
    fixing = Fixing(CATALOG.of_type(Mount)[mount], on, footing)
    loading = loading_of(tuple(State(situation, case.replace("_", " ")) for case in cases))
    table = [[each.get(name, 0.0) for name in QUANTITIES] for each in (*cases.values(), {"across": weight})]
    forces, anchors = Forces.of(loading, QUANTITIES, np.array(table), fixing), Anchors(fixing.fastener, ())
    return Assessment(
        tuple(map(check_of, decided(anchors.rate(forces, CODE), NO_TERMS))), anchors.allowable_wind(forces, CODE)
    )


def modes_of(found):
    return {mode.name: mode for mode in found.detail.modes}


def pushed(scale=1.0):
    """On one bolt of a shoe at 12 in, under 50 plf at 42 in."""
    return {"moment": scale * 2100 * INCH * POUND, "across": scale * 50 * POUND}


def inner_bolt(width, on, **cases):
    footing = Footing(12 * INCH, width * INCH, ((0, 0),), 0.875 * INCH, sides=(Side(6 * INCH), Side(6 * INCH)))
    return rated("surface", footing, on, **cases or {"line": pushed()})


def screw(edge=8, **values):
    return substrate("concrete", "KH-EZ", 4.25, edge_distance=edge * INCH, **values)


def rod(**values):
    return substrate("concrete", "HY 200", 4.5, edge_distance=4 * INCH, **values)


def capacity(found, load, mode, id="anchor.tension"):
    return modes_of(check(found, id, load))[mode].capacity / POUND


@pytest.mark.parametrize(
    ("width", "on", "demand", "strength"),
    [
        (2, screw(), 3770, 3497),
        (2, screw(edge=3), 3770, 2512),
        (2.3125, screw(), 3238, 3497),
        (2.3125, rod(), 3238, 3004),
        (2.3125, substrate("wood", "lag screw", 5.125, species="Douglas fir"), 2062, 1206),
        (2.3125, substrate("steel", "tapped", thickness=INCH / 4), 1820, 3150),
    ],
)
def test_an_inner_bolt_of_a_shoe_by_hand(width, on, demand, strength):
    found = check(inner_bolt(width, on), "anchor.tension", "line")
    assert (found.demand / POUND, found.capacity / POUND) == pytest.approx((demand, strength), rel=2e-3)


@pytest.mark.parametrize(("cracked", "edge", "allowed"), [(True, 2.5, 3732), (False, 100, 7077)])
def test_a_spigot_matches_its_report_only_uncracked_and_far_from_an_edge(cracked, edge, allowed):
    """ARA allows 7,045 in-lb. The others are hand calculations to ACI 318."""
    holes = tuple((x * INCH, y * INCH) for x in (-1.5, 1.5) for y in (-1.5, 1.5))
    on = substrate("concrete", None, cracked=cracked, edge_distance=edge * INCH)
    found = rated("ARA-BPSQ", Footing(4 * INCH, 4 * INCH, holes, 8), on, line={"moment": allowed * INCH * POUND})
    assert check(found, "anchor.tension", "line").utilisation == pytest.approx(1, rel=0.01)


def test_each_load_takes_its_own_factor_before_the_forces_are_found():
    on = substrate("concrete", "HY 200", 4, thickness=300)
    found = rated("stud", STUD, on, 400, vertical={"across": 600}, wind={"across": 90}, point={"across": 50})
    expected = {"vertical": 1.6 * 600, "wind": 90 / 0.6, "wind+point": 90 / 0.6 + 0.5 * 50}
    for load, live in expected.items():
        assert modes_of(check(found, "anchor.shear", load))["Steel"].demand == pytest.approx(1.2 * 400 + live)
    creep = modes_of(check(found, "anchor.sustained"))["Sustained bond"]
    assert 1.4 * 400 * 50 / 25 < creep.demand < 1.4 * 400 * 50 / 18


@pytest.mark.parametrize("cracked", [True, False])
def test_an_earthquake_cracks_the_concrete_and_takes_a_quarter_of_its_strength_in_tension(cracked):
    """Its force is 2 x 1.2 times the weight at SDS."""
    found = inner_bolt(2, screw(cracked=cracked), earthquake=pushed(0.3))
    assert capacity(found, "earthquake", "Concrete breakout") == pytest.approx(0.75 * 3497, rel=1e-3)
    assert capacity(found, "earthquake", "Steel") == pytest.approx(0.65 * 18_120)
    assert modes_of(check(found, "anchor.shear", "earthquake"))["Steel"].demand / POUND == pytest.approx(2.4 * 15)


def test_the_bound_on_seismic_bond_neither_passes_nor_fails_an_anchor():
    """Bond gives 0.75 x 3,004 lb at best, and 0.8 of that at worst; 2.4 x 0.463 of the load is 1.6 x 0.695."""

    def status(scale):
        found = inner_bolt(2.3125, rod(inspected=True), earthquake=pushed(scale))
        return found.status, [each.doubts for each in found.checks if each.status is Status.REVIEW]

    assert [status(each) for each in (0.36, 0.42, 0.48)] == [
        (Status.PASS, []),
        (Status.REVIEW, [("seismic",)]),
        (Status.FAIL, []),
    ]


def test_lightweight_concrete_passes_with_the_least_lambda_and_fails_with_that_of_sand():
    def under(scale):
        return inner_bolt(2, screw(concrete_kind="lightweight", inspected=True), line=pushed(scale))

    found = under(0.5), under(0.6), under(0.66)
    assert [each.status for each in found] == [Status.PASS, Status.REVIEW, Status.FAIL]
    assert capacity(found[0], "line", "Concrete breakout") == pytest.approx(0.8 * 0.75 * 3497, rel=1e-3)
    assert capacity(found[2], "line", "Concrete breakout") == pytest.approx(0.8 * 0.85 * 3497, rel=1e-3)
    assert check(found[1], "anchor.lightweight", "line").acceptable
    bond = capacity(inner_bolt(2.3125, rod(concrete_kind="lightweight")), "line", "Bond")
    assert bond == pytest.approx(0.6 * 0.85 * capacity(inner_bolt(2.3125, rod()), "line", "Bond"))


def test_hollow_core_is_never_a_pass_by_itself():
    found = inner_bolt(2, screw(concrete_kind="hollow core", inspected=True), line=pushed(0.1))
    assert (found.status, check(found, "anchor.scope").doubts) == (Status.REVIEW, ("hollow_core",))


@pytest.mark.parametrize(
    ("on", "usual", "nominal"),
    [
        (screw(inspected=True), 3497 / 3770, 3497 / 0.65 / 3770 * 1.6 / 1.67),
        (substrate("steel", "tapped", thickness=INCH / 4), 3150 / 2100, 3 * 3150 / 2100 / 1.67),
    ],
)
def test_with_a_light_lost_an_anchor_fails_only_past_its_nominal_strength(on, usual, nominal):
    """Each limit is the part of the load that uses it up."""
    found = (
        check(inner_bolt(2, on, situation=LOST, point=pushed(scale)), "anchor.tension", "point").status
        for scale in (0.98 * usual, 1.02 * usual, 0.96 * nominal, 1.02 * nominal)
    )
    assert list(found) == [Status.PASS, Status.REVIEW, Status.REVIEW, Status.FAIL]


def test_packing_lengthens_the_lever_and_bends_the_anchor():
    """On steel, under 2 in of it: M = 2,100 + 50 x 2, and l = 2 + (0.875 + 0.5) / 2."""
    found = inner_bolt(2, substrate("steel", "through bolt", thickness=INCH, finish=2 * INCH))
    allowed = 0.75 * 65_000 * 0.1419 / 1.6
    assert check(found, "anchor.tension", "line").demand / POUND == pytest.approx(2200, rel=4e-3)
    bending = modes_of(check(found, "anchor.combined", "line"))["Bending through the shims"]
    assert bending.ratio == pytest.approx(2200 / allowed + 50 * 2.6875 / 2 / (0.06 * allowed), rel=4e-3)


def test_a_gap_weakens_a_lag_screw_in_shear_as_the_general_dowel_equation_says():
    """P^2 (1 / 2 qs + 1 / 2 qm) + P g = 2 Fyb d^3 / 6, with qs = 87,000 d and qm = 3,150 d."""
    root, gap = 0.371, 1.0
    force = max(np.roots([(1 / 87_000 + 1 / 3150) / (2 * root), gap, -45_000 * root**3 / 3]))
    on = substrate("wood", "lag screw", 5, species="Douglas fir", finish=gap * INCH)
    assert check(inner_bolt(2, on), "anchor.shear", "line").capacity / POUND == pytest.approx(force / 4, rel=0.01)


def test_a_stud_in_wood_bends_at_the_root_of_its_thread():
    """NDS table L1 has the roots. This is mode IV, in dry SPF."""
    roots = [threads.root_diameter(each * INCH) / INCH for each in (0.25, 0.375, 0.5)]
    assert roots == pytest.approx([0.189, 0.298, 0.406], abs=1e-3)
    on = substrate("wood", "through bolt", thickness=5.5 * INCH)
    found = rated("stud", STUD._replace(metal_strength=45_000 * PSI), on, wind={"across": 100})
    yielding = 0.298**2 / 4 * math.sqrt(2 * 2850 * 45_000 / (3 * (1 + 2850 / (1.25 * 45_000))))
    assert capacity(found, "wind", "Lateral yield", "anchor.shear") == pytest.approx(1.6 * yielding, rel=0.01)


def test_weight_that_governs_in_a_light_wind_does_not_make_the_allowable_wind_endless():
    def under(wind):
        on, gale = substrate("wood", "bolt with plate washer", thickness=140), {"pull": 6000}
        return rated("stud", STUD._replace(arm=5), on, 500, wind={"pull": 6000 * wind / GALE}, even_wind=gale)

    allowed = under(PSF).allowable_wind
    assert [under(by * allowed).status is Status.FAIL for by in (0.99, 1.02)] == [False, True]


def test_in_a_calm_a_fitting_keeps_the_tension_that_its_weight_gives():
    """Its allowable wind starts from that. A weight of 500 N, at 50 mm, tips a foot about a toe at 25 mm."""
    fixing = Fixing(CATALOG.of_type(Mount)["stud"], substrate("steel", "tapped", thickness=INCH), STUD)
    table = [[each.get(name, 0.0) for name in QUANTITIES] for each in ({"pull": 6000}, {"across": 500})]
    forces = Forces.of(loading_of((State(Situation(), "even wind"),)), QUANTITIES, np.array(table), fixing)
    demands = CODE.under_gale().combine(forces, "metal")
    calm = worst_tension(demands, CODE)[-1] / demands.combinations[-1].dead
    assert calm == pytest.approx(500 * 50 / 25, rel=0.05)


def test_candidates_suit_the_exposure_and_the_slab():
    def offered(**values):
        found = connections_for(CATALOG.mounts("shoe")["surface"], Substrate("concrete", **values), CATALOG)
        return {each.anchor.name for each in found}, max(each.depth for each in found) / INCH

    assert offered(outdoors=True, thickness=5 * INCH) == ({"KB-TZ2 SS", "HY 200"}, pytest.approx(3.75))
    assert offered(thickness=5 * INCH)[0] == {"KB-TZ2 SS", "HY 200"}
    assert "KH-EZ" in offered(outdoors=False)[0]


def utilisations(on, scale=1.0, sides=(Side(), Side())):  # noqa: B008
    on_plate = {"pull": scale * 500, "moment": scale * 8e5, "across": scale * 900, "racking": scale * 3e5}
    found = inner_bolt(2.5, on, line=pushed(scale)), rated("plate2", PLATE._replace(sides=sides), on, line=on_plate)
    return [check(each, id, "line").utilisation for each in found for id in ("anchor.tension", "anchor.shear")]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    anchor=st.sampled_from([("KH-EZ", 3), ("Titen HD", 4), ("KB-TZ2 SS", 3.75), ("HY 200", 3), ("HY 200", 8)]),
    cracked=st.booleans(),
    edge=st.floats(81, 400),
    thickness=st.floats(120, 400),
    strength=st.floats(2500, 9000),
    worse=st.sampled_from(["edge_distance", "thickness", "concrete_strength", "curb_width", "finish", "load"]),
    by=st.floats(1.01, 1.5),
)
def test_a_nearer_edge_a_thinner_slab_or_more_load_never_helps(anchor, cracked, edge, thickness, strength, worse, by):
    """The edge stays beyond the rows' spacing: at that distance, the standard moves all shear to the front row."""
    better = {"edge_distance": edge * 1.5, "thickness": thickness, "concrete_strength": strength * PSI}
    changes = {key: {key: value / by} for key, value in better.items()}
    changed = (changes | {"curb_width": {worse: edge * 1.5 + 80 + 300 / by}, "finish": {worse: 20 * by}}).get(worse, {})
    before = utilisations(substrate("concrete", *anchor, cracked=cracked, **better))
    after = utilisations(substrate("concrete", *anchor, cracked=cracked, **better | changed), 1 if changed else by)
    assert all(new >= old * (1 - 1e-6) for old, new in zip(before, after, strict=True))


@pytest.mark.parametrize("curb", [None, 300])
def test_strength_falls_with_a_bend_s_angle_without_a_jump_and_is_the_same_mirrored(curb):
    on = substrate("concrete", "HY 200", 6, edge_distance=110, thickness=250, curb_width=curb)

    def turned(degrees, way=1):
        corner = Side(reach=0, turn=math.radians(degrees))
        return utilisations(on, sides=(Side(), corner)[::way])[2]

    found = np.array([turned(degrees) for degrees in np.arange(0.01, 121, 2)])
    assert np.abs(np.diff(found) / found[1:]).max() < 0.04
    assert found[45] > 1.05 * found[0]
    assert turned(50, -1) == pytest.approx(turned(50))


def test_an_end_that_may_not_be_there_earns_nothing():
    """Between two near edges, a third shortens hef and so raises the standard's breakout."""
    on = substrate("concrete", "HY 200", 10, thickness=8 * INCH)
    row = tuple((x * INCH, 0) for x in (-18, -6, 6, 18))

    def breakout(side):
        footing = Footing(48 * INCH, 100, row, 20, level=-50, sides=(side, Side(24 * INCH)), part_of_a_row=True)
        return capacity(rated("fascia", footing, on, line={"moment": 1e4}), "line", "Concrete breakout")

    assert breakout(Side(24 * INCH, 24 * INCH)) <= breakout(Side(24 * INCH))
