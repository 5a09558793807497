"""The plate solver beside closed forms, and beside itself on a finer mesh."""

from functools import cache
from math import sinh, sqrt

import numpy as np

from railbim.analysis.hermite import Axis, graded
from railbim.analysis.laminate import Laminate
from railbim.analysis.material import POISSON
from railbim.analysis.pane import LINE, SQUARE_FEET, UNIFORM, Pane
from railbim.analysis.plate import Plate, Restraints, Slip, flexural_rigidity, principal
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.supports import SimpleEdges
from railbim.analysis.threads import one_thread
from railbim.core.units import INCH, PSI
from railbim.systems import BUILDERS
from tests.validation.guards import design

SYSTEMS = ("standoff", "spigot", "clamp", "shoe", "post")
# Level, a ramp, just short of the slope at which the mesh changes, a stair, and the steepest rake.
SLOPES = (0.0, 1 / 12, 0.149, 7 / 11, -1.0)
SIZES = ((48, 46), (20, 40), (72, 36))
# In inches: a ply, the interlayer, the distance between the supports, and the whole length.
_STRIP = 0.355, 0.06, 4, 40
# For a shear modulus in psi, that strip's stress over the stress with no slip, as it was first worked out.
STRIPS = {1639: 1.62, 3829: 1.44, 15954: 1.22}


def _even(length, elements):
    return Axis(np.linspace(0, length, elements + 1))


def _solve(plate, held, load):
    restraints = Restraints.none(plate.x, plate.y)
    restraints.held[held] = True
    return plate.solve(restraints, load[..., None])[0]


def _deflection(plate, unknowns, x, y):
    return plate.deflections(unknowns, np.array([x]), np.array([y])).item()


def _point_load(plate, x, y):
    return np.outer(plate.x.basis([x])[0], plate.y.basis([y])[0])


def square_on_corners():
    """Centre deflection under pressure, over 0.0255 q a^4 / D."""
    axis = _even(1, 8)
    plate, pressure = Plate(axis, axis, 1.0, 0.3), axis.integrals(0, 1)
    unknowns = _solve(plate, np.ix_([0, -2], [0, -2]), np.outer(pressure, pressure))
    return _deflection(plate, unknowns, 0.5, 0.5) / 0.0255


def long_cantilever():
    """Under a load on the free edge: root moment over 0.509 P, and deflection over 0.168 P a^2 / D."""
    plate = Plate(graded(12, [6], [0.05, 0.12, 0.25, 0.45, 0.75], 0.5), _even(1, 16), 1.0, 0.3)
    unknowns = _solve(plate, np.s_[:, :2], _point_load(plate, 6, 1))
    root = principal(plate.moments_at(unknowns, np.array([6.0]), np.array([0.0]))).item()
    return root / 0.509, _deflection(plate, unknowns, 6, 1) / 0.168


def twisted_strip():
    """Code_Aster SSLS27, in metres: the corner's deflection over 3.537e-6."""
    plate = Plate(_even(1, 4), graded(12, [0], [0.1, 0.3, 0.6], 1), flexural_rigidity(1e11, 0.05, 0.25), 0.25)
    unknowns = _solve(plate, np.s_[:, :2], _point_load(plate, 1, 12) - _point_load(plate, 0, 12))
    return _deflection(plate, unknowns, 1, 12) / 3.537e-6


def strip_by_closed_form(shear_modulus):
    """Two plies on line supports, loaded at the tip: the stress at the upper support, over that with no slip.

    Newmark's equation, N'' - a^2 N = -a^2 N0, gives the plies' axial force, which is nought at both ends. N0 is its
    value with no slip, and each kink in the moment takes a Green's function from that.
    """
    ply, interlayer, held, length = _STRIP
    modulus, centres, moment = 10.4e6 / (1 - POISSON**2), ply + interlayer, length - held
    loose, coupled = modulus * ply**3 / 6, modulus * ply * centres**2 / 2
    decay = sqrt(shear_modulus * centres**2 / interlayer * (1 / loose + 1 / coupled))
    lost = length / held * sinh(decay * held) * sinh(decay * moment) / (decay * sinh(decay * length))

    def stress(lost):
        couple = (moment - lost) * coupled / (loose + coupled)
        return couple / (centres * ply) + 3 * (moment - couple) / ply**2

    return stress(lost) / stress(0)


def strip_by_plate(shear_modulus):
    """With no Poisson's ratio across it, a plate bends as the strip does."""
    ply, interlayer, held, length = _STRIP
    laminate = Laminate(ply * INCH, ply * INCH, interlayer * INCH, shear_modulus * PSI)
    up = graded(length * INCH, [held * INCH], INCH * np.array([0.05, 0.15, 0.4, 0.8, 1.5, 2.5]), 2 * INCH)
    plate = Plate(_even(300, 2), up, laminate.loose_rigidity, 0.0, slip=Slip(laminate.coupled_rigidity, laminate.bond))
    restraints = Restraints.none(plate.x, up)
    restraints.held[:, [0, 2 * up.nearest(held * INCH)]] = True
    load = np.outer(plate.x.integrals(0, 300), up.basis([length * INCH])[0])
    (deflection, slip, _), _ = plate.solve_fields(restraints, load[..., None])
    ((half, arm),) = laminate.outer_faces()
    face = (half * deflection + arm * (deflection + slip)) / laminate.loose_rigidity
    strain = principal(plate.moments_at(face, np.array([0.5]), np.array([held * INCH]))).item()
    return strain / ((length - held) * INCH * (half + arm) / (laminate.loose_rigidity + laminate.coupled_rigidity))


def pane_of(system, width, height, slope, shear_modulus=None):
    """Of 1/2 in glass; or of 9/16 in laminate, given its modulus in psi."""
    one = design(system, "1/2")
    supports = SimpleEdges() if system == "post" else BUILDERS[system].supports(one, width * INCH)
    section = one.glass.plies[0].minimum
    if shear_modulus:
        section = Laminate(0.219 * INCH, 0.219 * INCH, 0.06 * INCH, shear_modulus * PSI)
    return Pane(width * INCH, height * INCH, slope, section, supports)


def _reported_stresses(pane):
    solved = solve_pane.__wrapped__(pane)
    loads = [solved.unit(*range(SQUARE_FEET.start, SQUARE_FEET.stop)), solved.unit(UNIFORM)]
    if count := len(pane.stations):
        loads += [solved.unit(LINE), solved.station(*range(count)), solved.station(count // 2)]
    return np.array([solved.peaks(weights).on_soft_gaskets.max() for weights in loads])


@cache
def halving_changes(system, slope, shear_modulus=None, sizes=SIZES):
    """Each reported stress over its value with every element halved."""
    panes = [pane_of(system, *size, slope, shear_modulus) for size in sizes]
    with one_thread():
        return np.concatenate(
            [_reported_stresses(each) / _reported_stresses(each._replace(halvings=1)) for each in panes]
        )


def laminate_halving_changes(system, raked):
    """On hot PVB and on cold ionoplast. A raked laminate is slow to solve, so each rake takes one size."""
    shapes = [(7 / 11, SIZES[:1]), (-1.0, SIZES[1:2])] if raked else [(0.0, SIZES)]
    return np.concatenate(
        [halving_changes(system, slope, modulus, sizes) for slope, sizes in shapes for modulus in (42, 30600)]
    )
