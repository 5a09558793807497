import math

import numpy as np
import pytest

from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.pane import LINE, PORTS, TILTED, UNIFORM
from railbim.analysis.solved_pane import solve_pane
from tests.validation import plates
from tests.validation.plates import SLOPES, SYSTEMS, pane_of
from tests.validation.published import Spread

_RAKES = (0.0, 7 / 11)


@pytest.mark.parametrize("plate", [plates.square_on_corners, plates.long_cantilever, plates.twisted_strip])
def test_classical_plates_within_one_per_cent(plate):
    assert np.atleast_1d(plate()) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("slope", SLOPES)
@pytest.mark.parametrize("system", SYSTEMS)
def test_halving_the_mesh_moves_no_stress_by_two_per_cent(system, slope):
    assert plates.halving_changes(system, slope) == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("raked", [False, True])
@pytest.mark.parametrize("system", SYSTEMS)
def test_halving_the_mesh_raises_no_laminates_stress_by_two_per_cent(system, raked):
    assert Spread.of(plates.laminate_halving_changes(system, raked)).within(0.98, 1.03)


def test_infill_between_posts_is_a_beam_but_for_its_free_sides():
    # The first term of Levy's series gives this factor at the free side of a wide plate.
    at_side = (1 + POISSON) * (3 - POISSON) / (3 + POISSON)
    pane = pane_of("post", 72, 36, 0.0)
    solved = solve_pane(pane)
    pressure = solved.unit(UNIFORM)
    assert solved.peaks(pressure).on_soft_gaskets * pane.section**2 / 6 == pytest.approx(
        at_side * pane.height**2 / 8, rel=0.01
    )
    beam = 5 * pane.height**4 / (384 * YOUNGS_MODULUS * pane.section**3 / 12)
    assert solved.deflection(pressure) == pytest.approx(at_side * beam, rel=0.01)


def _applied(pane):
    """Which unit loads, and for each its force and where that acts: along the light, and above its bottom edge."""
    width, height, stations = pane.width, pane.height, pane.stations
    spread = [
        (width * math.hypot(1, pane.slope), width / 2, height),
        (width * height, width / 2, 0.5 * height),
        (width * height, width / 2, 0.55 * height),
    ]
    columns = [LINE, UNIFORM, TILTED, *range(PORTS.start, PORTS.start + len(stations))]
    return columns, *np.array(spread + [(1, x, height) for x in stations]).T


@pytest.mark.parametrize("slope", _RAKES)
@pytest.mark.parametrize("system", SYSTEMS)
def test_reactions_balance_the_force(system, slope):
    pane = pane_of(system, 48, 46, slope)
    columns, force, _, _ = _applied(pane)
    forces = solve_pane(pane).forces[:, columns]
    # A shoe repeats its whole force for each length of it.
    assert (forces[0] if system == "shoe" else forces.sum(axis=0)) == pytest.approx(force, rel=1e-3)


@pytest.mark.parametrize("slope", _RAKES)
def test_standoff_reactions_balance_both_moments(slope):
    pane = pane_of("standoff", 48, 46, slope)
    columns, force, along, up = _applied(pane)
    x, y = (each.ravel() for each in np.meshgrid(pane.supports.columns, pane.supports.rows, indexing="ij"))
    forces = solve_pane(pane).forces[:, columns]
    assert y @ forces == pytest.approx(force * up, rel=1e-3)
    assert x @ forces / force == pytest.approx(along, abs=0.1)


@pytest.mark.parametrize("slope", _RAKES)
@pytest.mark.parametrize("system", ["spigot", "clamp"])
def test_patch_reactions_balance_the_overturning_moment(system, slope):
    pane = pane_of(system, 48, 46, slope)
    columns, force, along, up = _applied(pane)
    solved = solve_pane(pane)
    resisted = solved.moments.sum(axis=0) + slope * np.array(pane.supports.centres) @ solved.forces
    assert resisted[columns] == pytest.approx(force * (up + slope * along), rel=1e-3)


@pytest.mark.parametrize("slope", _RAKES)
def test_shoe_moment_balances_the_load_about_its_edge(slope):
    # Shorter than one bolt spacing, so that the mean moment covers the whole edge.
    pane, stretch = pane_of("shoe", 10, 40, slope), math.hypot(1, slope)
    columns, force, _, up = _applied(pane)
    resisted = solve_pane(pane).moments[0, columns] * pane.width * stretch
    assert resisted == pytest.approx(force * up / stretch, rel=1e-3)
