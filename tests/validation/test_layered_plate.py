"""The layered plate at its limits, and beside a closed form."""

from unittest import mock

import numpy as np
import pytest

from railbim.analysis import jaws
from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import PORTS, UNIFORM
from railbim.analysis.plate import principal
from railbim.analysis.solved_pane import solve_pane, stress_field
from tests.validation import plates
from tests.validation.layered import SPIGOTS, STANDOFFS, pane_for
from tests.validation.solid_deck import MakeUp
from tests.validation.solid_lights import Edges, Light, Points, Shoe

_SUPPORTS = pytest.mark.parametrize(
    "support", [SPIGOTS, Points(*STANDOFFS), Shoe(), Edges()], ids=lambda each: type(each).__name__
)
_SLOPES = pytest.mark.parametrize("slope", [0, 7 / 11])
_PLIES = 0.219, 0.355


def _pane(support, slope, shear_modulus):
    return pane_for(Light(MakeUp(_PLIES, shear_modulus), support, slope=slope))


def _under_pressure(pane):
    """The greatest deflection, and the stress everywhere."""
    solved = solve_pane.__wrapped__(pane)
    pressure = solved.unit(UNIFORM)
    return solved.deflection(pressure).item(), stress_field(pane, pressure[:, 0])[2]


def _assert_like_one_ply(pane, thickness, outer_fibre):
    """It deflects as one ply of `thickness` does, and is stressed as that is at `outer_fibre` from its middle."""
    deflection, stress = _under_pressure(pane)
    # A raked laminate has a mesh of its own, which the single ply must share.
    axes = pane.supports.axes(pane.width, pane.height, pane.slope, layered=True)
    with mock.patch.object(type(pane.supports), "axes", return_value=axes):
        expected, on_face = _under_pressure(pane._replace(section=thickness))
    assert deflection == pytest.approx(expected, rel=0.002)
    assert np.abs(stress - on_face * outer_fibre / (thickness / 2)).max() <= 0.002 * stress.max()


@_SLOPES
@_SUPPORTS
def test_an_interlayer_with_no_stiffness_leaves_loose_plies(support, slope):
    pane = _pane(support, slope, 1e-3)
    first, second, *_ = pane.section
    _assert_like_one_ply(pane, (first**3 + second**3) ** (1 / 3), second / 2)


@_SLOPES
@_SUPPORTS
def test_a_rigid_interlayer_gives_the_solid_section_without_locking(support, slope):
    pane = _pane(support, slope, 1e14)
    first, second, interlayer, _ = pane.section
    middles = np.array([first / 2, first + interlayer + second / 2])
    neutral = np.average(middles, weights=[first, second])
    inertia = (first**3 + second**3) / 12 + [first, second] @ (middles - neutral) ** 2
    # Loose plies set a laminate's give, and one ply would set its own. So here the jaws hold both alike, and hard.
    with mock.patch.object(jaws, "_GIVE_IN_THICKNESSES", 1e-8):
        _assert_like_one_ply(pane, (12 * inertia) ** (1 / 3), max(neutral, first + interlayer + second - neutral))


class _InnerFaces(Laminate):
    def outer_faces(self):
        return [(-half, arm) for half, arm in super().outer_faces()]


@pytest.mark.parametrize("shear_modulus", [10, 1639, 30600])
@_SUPPORTS
def test_a_plys_inner_face_never_governs(support, shear_modulus):
    pane = _pane(support, 0, shear_modulus)
    outer, inner = (solve_pane.__wrapped__(each) for each in (pane, pane._replace(section=_InnerFaces(*pane.section))))
    # The line load is left out, since on infill it stands on a support. The point loads cover it.
    weights = outer.unit(*range(UNIFORM, outer.unit_loads))
    on_inner, on_outer = (principal(weights.T @ each.stresses).max(axis=1) for each in (inner, outer))
    forces = PORTS.start + len(pane.ties) - UNIFORM
    assert (on_inner < on_outer)[:forces].all()
    # A rail's torque bends the plies alone where it enters, so that their two faces are alike.
    assert (on_inner < 1.005 * on_outer).all()


@pytest.mark.parametrize(("shear_modulus", "over_coupled"), plates.STRIPS.items())
def test_a_strip_on_two_supports_has_the_stress_of_its_closed_form(shear_modulus, over_coupled):
    assert plates.strip_by_closed_form(shear_modulus) == pytest.approx(over_coupled, abs=0.02)
    assert plates.strip_by_plate(shear_modulus) == pytest.approx(plates.strip_by_closed_form(shear_modulus), rel=0.005)
