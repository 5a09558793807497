"""Juliets against closed forms and statics; what weakens them; their solids; and the layouts that are refused."""

import math
import random
from dataclasses import fields, replace
from functools import cache

import numpy as np
import pytest

import railbim
from railbim import InputError
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.pane import LINE, UNIFORM, Pane
from railbim.analysis.side_supports import HAND, SideChannels
from railbim.analysis.solved_pane import solve_pane
from railbim.components import builtin_catalog
from railbim.components.catalog.soundness import entry_faults
from railbim.components.entry import dimension_of
from railbim.core.check import SEVERITY
from tests.guards import INCH, POUND, PSF, analysed, build, check, every_check, parts, segments_of
from tests.systems.soundness import assert_sound
from tests.systems.test_weakening import with_entry

SPAN, HEIGHT, THICKNESS = 60 * INCH, 42 * INCH, 12.0
RIGIDITY = YOUNGS_MODULUS * THICKNESS**3 / (12 * (1 - POISSON**2))
BARE = {"length": 60, "glass": "3/4 in", "cap_rail": "none", "use": "dwelling"}
WALL = {"substrate": "concrete", "substrate_thickness": 8, "edge_distance": 4, "inspected": "yes"}
STUDS = {"substrate": "wood", "substrate_thickness": 3.5, "edge_distance": 1.75, "anchor": "bolt with plate washer"}


@cache
def juliet(**columns):
    return build("juliet", **BARE | columns)


def levy(load_on, terms=2001):
    """A plate that is simply supported at its sides, under a load on its free top, by Levy's series: the moment and
    the deflection at the middle of the top. `load_on` gives the load's sine coefficient for each wave number."""
    moment = deflection = 0.0
    for order in range(1, terms, 2):
        wave, decay = order * math.pi / SPAN, math.exp(-order * math.pi * HEIGHT / SPAN)

        def edge(depth, far, sign, wave=wave):
            """Of exp(-s) and s exp(-s), at s from the edge that they start at: value, moment and shear."""
            s = wave * depth
            shapes = far * np.array([[1, s], [-1, 1 - s], [1, s - 2], [-1, 3 - s]])
            return shapes[0], shapes[2] - POISSON * shapes[0], sign * (shapes[3] - (2 - POISSON) * shapes[1])

        top = np.hstack([edge(0, 1, 1), edge(HEIGHT, decay, -1)])
        bottom = np.hstack([edge(HEIGHT, decay, 1), edge(0, 1, -1)])
        sizes = np.linalg.solve([*top[1:], *bottom[1:]], [0, load_on(wave) / (RIGIDITY * wave**3), 0, 0])
        moved = top[0] @ sizes * math.sin(wave * SPAN / 2)
        moment, deflection = moment + RIGIDITY * (1 - POISSON**2) * wave**2 * moved, deflection + moved
    return moment, deflection


@pytest.fixture(scope="module")
def between_rigid_channels():
    return solve_pane(Pane(SPAN, HEIGHT, 0.0, THICKNESS, SideChannels(tuple(np.linspace(0, HEIGHT, 12)), 1e12)))


def moment_and_deflection(solved, weights):
    return solved.peaks(weights).field[0] * THICKNESS**2 / 6, solved.deflection(weights)[0]


def test_a_line_load_gives_the_series_moment_and_deflection(between_rigid_channels):
    stated = 0.302 * SPAN, 0.0345 * SPAN**3 / RIGIDITY
    assert levy(lambda wave: 4 / (wave * SPAN)) == pytest.approx(stated, rel=0.002)
    found = moment_and_deflection(between_rigid_channels, between_rigid_channels.unit(LINE))
    assert found == pytest.approx(stated, rel=0.005)


def test_stress_is_read_right_under_a_hand(between_rigid_channels):
    solved = between_rigid_channels
    series = levy(lambda wave: 4 / (SPAN * wave * HAND) * math.sin(wave * SPAN / 2) * math.sin(wave * HAND / 2))
    moment, deflection = moment_and_deflection(solved, solved.station(len(solved.pane.stations) // 2))
    assert 1 <= moment / series[0] < 1.06
    assert deflection == pytest.approx(series[1], rel=0.005)


def test_a_channel_on_two_fixings_bends_as_a_simple_beam():
    """A light so short in span that it hands the pressure straight on."""
    solved = solve_pane(Pane(40.0, 1000.0, 0.0, 1.0, SideChannels((0.0, 1000.0), 1e12)))
    assert solved.forces[:, UNIFORM] == pytest.approx([1e4, 0, 1e4] * 2, rel=1e-6)
    assert abs(solved.moments[1, UNIFORM]) == pytest.approx(20 * 1000**2 / 8, rel=0.02)


def forces_on(kind, **columns):
    loaded = analysed("juliet", **BARE | columns)
    return [loaded.forces(part)[0] for part in loaded.guard.parts if part.component.kind == kind]


def test_two_standoffs_a_side_take_a_line_load_by_the_lever_rule():
    run = juliet(mount="standoff")
    lower, upper = (each.placement.z for each in parts(run, "standoff")[:2])
    side, lever = 50 / 12 * run.parts[0].component.width / INCH * POUND / 2, (run.height - lower) / (upper - lower)
    found = [each.greatest("reaction", "line") for each in forces_on("standoff", mount="standoff", use="commercial")]
    assert found == pytest.approx([side * (lever - 1), side * lever] * 2, rel=2e-3)


def test_the_stops_carry_the_weight_and_a_load_on_the_top():
    weight = sum(part.weight for part in juliet().parts if part.kind != "anchor")
    jambs = forces_on("jamb")
    assert sum(each.dead("vertical") for each in jambs) == pytest.approx(weight, rel=2e-3)
    assert jambs[0].greatest("vertical", "vertical") == pytest.approx(200 * POUND, rel=2e-3)


def test_a_channel_on_the_face_pries_on_its_anchor():
    """The lip is as far from the anchor as the toe is, and steel bears at the very toe."""
    push = forces_on("jamb")[0].greatest("push", "point")
    assert 200 < push / POUND < 1.3 * 200
    assert check(parts(juliet(), "anchor")[0], "anchor.tension", "point").demand == pytest.approx(2 * push, rel=0.02)


def test_in_a_reveal_the_load_shears_its_anchors_toward_the_walls_faces():
    def breakout(**columns):
        return check(parts(juliet(mount="reveal", **WALL | columns), "anchor")[0], "anchor.shear", "point")

    assert "edge" in breakout().formula.show("us")
    assert breakout(edge_distance=2.5).utilisation > 1.3 * breakout().utilisation
    assert breakout(edge_distance=5.5).utilisation == pytest.approx(breakout(edge_distance=2.5).utilisation, rel=1e-3)


def test_reactions_on_a_wall_are_horizontal_under_wind():
    anchors = parts(juliet(mount="standoff", wind="40 psf"), "anchor")
    winds = [next(each for each in part.assessment.reactions if each.load == "wind") for part in anchors]
    light = juliet(mount="standoff").parts[0]
    pushed = 40 * PSF * light.component.width * light.component.height
    assert pushed <= sum(each.horizontal for each in winds) < 1.15 * pushed
    assert [each.vertical for each in winds] == pytest.approx([light.weight / 2] * 4, rel=2e-3)


def test_a_cap_rail_spans_a_lost_light_to_the_walls():
    run = juliet(cap_rail="GR20", use="commercial")
    (rail,) = parts(run, "cap_rail")
    least = 1.67 * 200 * POUND * rail.component.cut.length / 4
    assert least <= check(rail, "rail.light_lost", "point").demand < 1.05 * least
    assert (check(run, "guard.top_rail").status, {hold.end for hold in run.holds}) == ("PASS", {"start", "end"})
    assert check(juliet(cap_rail="GR20", use="commercial", start="free", end="free"), "guard.top_rail").status == "FAIL"


def test_a_rails_flanges_do_not_relieve_the_channels():
    with_rail, bare = (forces_on("jamb", cap_rail=each)[0].greatest("push", "point") for each in ("GR20", "none"))
    assert with_rail > 0.97 * bare


@pytest.mark.parametrize(
    ("columns", "status"),
    [
        (STUDS | {"glass": "11/16 SGP", "wind": "25 psf", "accepted": "anchor.framing: wall drawing"}, "PASS"),
        (STUDS | {"glass": "11/16 SGP", "wind": "25 psf", "anchor": "lag screw"}, "FAIL"),
        (WALL | {"glass": "13/16 SGP", "use": "commercial"}, "REVIEW"),
        ({"glass": "13/16 SGP", "substrate": "masonry"}, "REVIEW"),
        ({"glass": "3/4 in"}, "FAIL"),
        ({"glass": "13/16 SGP", "glass_bottom": 4}, "FAIL"),
        ({"glass": "13/16 SGP", "mount": "standoff", "standoff_length": 4, "glass_bottom": 0}, "FAIL"),
    ],
    ids=["bolts", "lags", "no rail", "masonry", "one ply", "a gap under", "a gap beside"],
)
def test_verdicts(columns, status):
    assert juliet(**columns).status == status


@pytest.mark.parametrize(
    "worse",
    [{"length": 72}, {"glass": "5/8 in"}, {"wind": "30 psf"}, {"point_load": "250 lb"}, {"substrate_thickness": 0.25}],
    ids=str,
)
@pytest.mark.parametrize("mount", ["face", "reveal", "standoff"])
def test_more_load_or_less_glass_never_helps(mount, worse):
    def used(run):
        """A longer light has a little less of a corner's load at that corner, and thinner glass weighs less."""
        kinds = ("light",) if worse.keys() & {"length", "glass"} else ("light", "jamb", "standoff", "anchor")
        found = every_check(run).items()
        loaded = {key: each.utilisation for key, each in found if each.load in ("wind", "point") and each.utilisation}
        return {key: each for key, each in loaded.items() if key[0].split("/")[-1].startswith(kinds)}

    before, after = used(juliet(mount=mount, wind="20 psf")), used(juliet(**{"mount": mount, "wind": "20 psf"} | worse))
    assert all(after[key] >= 0.98 * each for key, each in before.items())
    assert any(after[key] > 1.02 * each for key, each in before.items()) or "substrate_thickness" in worse


@pytest.mark.parametrize("mount", ["face", "reveal", "standoff"])
def test_neither_the_side_nor_the_units_matter(mount):
    one = juliet(mount=mount, round_to=0, **WALL)
    metric = {"length": "1524 mm", "edge_distance": "101.6 mm", "drop": "left"}
    other = juliet(mount=mount, round_to=0, **WALL | metric)
    assert {key: each.utilisation or 0 for key, each in every_check(other).items()} == pytest.approx(
        {key: each.utilisation or 0 for key, each in every_check(one).items()}, rel=2e-3
    )


CATALOG = builtin_catalog()
_WEAKER_WHEN_LARGER = "clearance", "end_distance", "glass_bottom", "bolt_spacing"
# Only drawn; or, for the modulus, a softer channel draws less to itself.
_CARRY_NO_LOAD = "stop_height", "usual_edge", "anchor_embedment", "elastic_modulus", "flange_width"


@pytest.mark.parametrize(
    ("section", "name"), [(each, name) for each in ("jamb", "juliet") for name in CATALOG.sections[each]]
)
def test_no_value_can_be_weakened_unnoticed(section, name):
    entry = CATALOG.sections[section][name]

    def ranks(catalog):
        rows = segments_of("juliet", mount=name, wind="20 psf", **BARE)
        (run,) = railbim.load(rows, units="in", catalog=catalog).runs
        checks = every_check(run) | {each.id: each for each in run.checks}
        return {key: (SEVERITY[each.status], each.utilisation or 0) for key, each in checks.items()}

    def is_caught(key):
        weaker = replace(entry, **{key: getattr(entry, key) * (2.5 if key in _WEAKER_WHEN_LARGER else 0.4)})
        catalog = with_entry(entry, weaker)
        try:
            after = None if entry_faults(weaker) or entry_faults(catalog.mounts("juliet")[name]) else ranks(catalog)
        except InputError:
            return True
        return not after or any(after.get(key, (0, 0)) > (level, used * 1.005) for key, (level, used) in before.items())

    before = ranks(CATALOG)
    keys = (each.name for each in fields(entry) if dimension_of(each.type) and getattr(entry, each.name))
    assert [key for key in keys if key not in _CARRY_NO_LOAD and not is_caught(key)] == []


@pytest.mark.solids
@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("mount", ["face", "reveal", "standoff"])
def test_a_random_juliet_is_sound(mount, seed):
    chance = random.Random(f"{mount} {seed}")
    run = juliet(
        mount=mount,
        length=round(chance.uniform(24, 90), 2),
        turn=round(chance.uniform(0, 170)),
        height=chance.choice([36, 42, 47.5]),
        glass=chance.choice(["1/2 in", "3/4 in"]),
        cap_rail=("none", chance.choice(["GR20", "COR-AHS"]))[seed],
        drop=("left", "right")[seed],
    )
    assert_sound(run)
    for jamb in parts(run, "jamb"):
        assert jamb.solid().distance(run.parts[0].solid()) < 0.02
    (stretch,) = run.stretches
    apart = math.dist(*(each.placement[:2] for each in parts(run, "anchor")[:: len(parts(run, "anchor")) - 1]))
    assert apart == pytest.approx(math.dist(stretch.start, stretch.end) + 4 * INCH * (mount != "reveal"))


@pytest.mark.parametrize(
    ("rows", "named"),
    [
        ([{}, {"length": 30, "turn": 90}], (2, "run")),
        ([{"radius": 200}], (1, "radius")),
        ([{"rise": 10}], (1, "rise")),
        ([{"widths": "30 | *"}], (1, "widths")),
        ([{"handrail": "1-1/2 tube"}], (1, "handrail")),
        ([{"bottom_rail": "GR15"}], (1, "bottom_rail")),
        ([{"end": "post"}], (1, "end")),
        ([{"gate": "start", "length": 36}], (1, "gate")),
        ([{"mount": "standoff in the reveal"}], (1, "mount")),
        ([{"length": 200}], (1, "max_width")),
        ([{"length": 6}], (1, "length")),
        ([{"mount": "reveal", "glass_bottom": 0}], (1, "glass_bottom")),
        ([{"glass_bottom": 34}], (1, "glass_bottom")),
        ([{"mount": "standoff", "standoff_length": 0.5, "cap_rail": "GR20"}], (1, "cap_rail")),
        ([{"anchor": "through bolt", "anchor_diameter": 0.75}], (1, "anchor")),
    ],
    ids=str,
)
def test_what_is_not_built_is_refused_with_a_remedy(rows, named):
    with pytest.raises(InputError) as caught:
        build("juliet", *rows, **BARE)
    assert [(problem.row, problem.column) for problem in caught.value.problems if problem.remedy] == [named]


def test_a_cell_that_its_mount_cannot_use_gets_a_notice():
    def noticed(**columns):
        notices = railbim.load(segments_of("juliet", **BARE | columns), units="in").notices
        return [column for column in ("supports", "bolt_spacing", "finish") if any(column in str(x) for x in notices)]

    assert noticed(supports=3, bolt_spacing=9, finish=1) == ["supports", "finish"]
    assert noticed(supports=3, bolt_spacing=9, mount="standoff") == ["bolt_spacing"]


def test_sizing_bolts_a_bedrooms_through_its_studs_and_leaves_its_glass():
    row = {"run": "A", "system": "juliet", "length": 60, "glass": "11/16 SGP", "cap_rail": "none", "use": "dwelling"}
    row |= {"substrate": "wood", "species": "SPF", "substrate_thickness": 3.5, "edge_distance": 1.75, "below": "none"}
    rows = [railbim.Segment(**row, wind="25 psf", accepted="anchor.framing: wall drawing")]
    assert railbim.load(rows, units="in").status == "REVIEW"
    model = railbim.size(rows, units="in").model
    facts = model.parts[0].stretch.facts
    assert (model.status, facts["Anchor"], facts["Glass"]) == ("PASS", "bolt with plate washer", "11/16 SGP")


@pytest.mark.parametrize("wall", [STUDS | {"anchor": None}, {"substrate": "masonry"}], ids=["unnamed", "masonry"])
def test_a_blank_sds_is_not_blamed_for_an_anchor_that_has_no_capacity(wall):
    anchors = parts(juliet(sds=None, **wall), "anchor")[0]
    assert check(anchors, "anchor.tension", "earthquake").doubts == check(anchors, "anchor.tension", "point").doubts
