"""The European standards' formulas: published cases within 2%, the plate within 6%, and what must always hold."""

from itertools import product

import numpy as np
import pytest

from railbim.analysis.glass_stress import patterned
from railbim.analysis.pane import UNIFORM, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.supports import CarriedEdges
from railbim.codes.editions import EDITIONS, design_code
from railbim.codes.europe import en1991_1_4, en16612
from railbim.codes.europe.en1992_4 import groups, shear
from railbim.codes.tubes import Hollow, Metal
from railbim.core.units import METRE
from tests.validation.eurocodes import cones, edges, free_standing_laminate, parapet, slab, toughened_glass


def british(occupancy):
    return design_code(EDITIONS["bs6180"], occupancy=occupancy)


@pytest.mark.parametrize(
    ("cases", "within"),
    [(toughened_glass, 1e-4), (free_standing_laminate, 0.06), (parapet, 0.02), (cones, 0.02), (edges, 0.02)],
)
def test_published_cases(cases, within):
    ours, published = zip(*cases(), strict=True)
    assert ours == pytest.approx(published, rel=within)


@pytest.mark.parametrize(
    ("treatment", "surfaces", "expected"),
    [
        ("heat-strengthened", [], 45 / 1.8 + 25 / 1.2),
        ("tempered", ["patterned"], 0.75 * 45 / 1.8 + 45 / 1.2),
        ("tempered", ["fritted"], 45 / 1.8 + 30 / 1.2),
        ("annealed", ["sandblasted"], 0.9 * 0.6 * 45 / 1.8),
    ],
)
def test_weaker_glass_in_a_gust(treatment, surfaces, expected):
    assert en16612.strength(treatment, surfaces, 1.0, 1.8, "").design == pytest.approx(expected)


@pytest.mark.parametrize(
    ("length", "returned", "expected"),
    [(2, 0, [2.3, 1.4, 1.2]), (40, 0, [3.4, 2.1, 1.7]), (40, 1, [2.1, 1.8, 1.4]), (4, 0, [2.6, 1.6, 1.3])],
)
def test_a_walls_end_zones(length, returned, expected):
    assert en1991_1_4.net_coefficients(length, 1.0, returned) == pytest.approx(expected)


def test_tension_with_shear_is_fully_used_on_the_codes_curves():
    tensions = np.linspace(0.0, 1.0, 21)
    on_the_curve = np.maximum((1 - tensions**1.5) ** (2 / 3), 1.2 - tensions)
    assert shear.concrete_interaction(tensions, on_the_curve) == pytest.approx(1.0)
    assert shear.steel_interaction(tensions, np.sqrt(1 - tensions**2)) == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("metal", "strength"),
    [
        (Metal("304 or 316", "stainless steel", 200_000.0, 207.0, 517.0), 230 / 1.1),
        (Metal("304 L", "stainless steel", 200_000.0, 170.0, 485.0), 170 / 1.1),
        (Metal("6082-T6", "aluminium", 70_000.0, 1.0, 2.0), 250 / 1.1),
        (Metal("6061-T6", "aluminium", 70_000.0, 1.0, 2.0), 260 / 1.25),
        (Metal("6063-T6", "aluminium", 70_000.0, 1.0, 2.0, weld_affected=True), 65 / 1.1),
    ],
    ids=lambda each: getattr(each, "name", ""),
)
def test_a_stocky_tube_reaches_its_plastic_moment(metal, strength):
    found = british("office").tubes().bending(Hollow(50.0, 50.0, 5.0), metal, 1100.0)
    assert found.design == pytest.approx(strength * (50**3 - 40**3) / 4)


def test_more_concrete_never_weakens_an_anchor():
    random = np.random.default_rng(6180)
    for _ in range(200):
        spots, depth = [(0.0, 0.0), (random.uniform(50, 300), 0.0)], random.uniform(50, 150)
        edge, side, thickness, strength = random.uniform([50, 50, 180, 20], [300, 300, 400, 45])
        sizes = thickness, side, edge, strength
        more = np.array(sizes) * np.where(np.arange(4) == random.integers(4), 1.1, 1.0)
        found = []
        for thick, beside, near, fck in (sizes, more):
            member = slab(thick, x0=-beside, y1=near, strength=fck)
            cone = groups.cone(spots, member, depth, True)
            found.append([cone.resistance(), groups.edge_failure(spots, near, member, 12.0, depth, True).resistance()])
        assert all(after >= before * (1 - 1e-9) for before, after in zip(*found, strict=True))


@pytest.mark.parametrize("terrain", en1991_1_4.TERRAINS)
def test_wind_grows_with_height_and_as_the_square_of_speed(terrain):
    pressures = [en1991_1_4.peak_pressure(25 * METRE, terrain, height * METRE) for height in range(1, 200, 7)]
    assert pressures == sorted(pressures)
    assert en1991_1_4.peak_pressure(50 * METRE, terrain, METRE) == pytest.approx(4 * pressures[0])


def test_glass_in_channels_is_read_under_the_spans_that_move_it_most():
    """Its own span is loaded. Of two others, one bows its top rail the same way, and one the other way."""
    solved = solve_pane(Pane(1200.0, 1000.0, 0.0, 10.0, CarriedEdges()))
    by_span = np.zeros((1, solved.unit_loads, 3))
    by_span[0, UNIFORM, 0], by_span[0, -2] = 1e-3, (8.0, 2.0, -3.0)
    every_choice = by_span[0] @ np.array(list(product((0.0, 1.0), repeat=3))).T
    chosen = patterned(solved, by_span, np.zeros((1, 3)))[0]
    assert solved.deflection(chosen).max() == pytest.approx(solved.deflection(every_choice).max())
