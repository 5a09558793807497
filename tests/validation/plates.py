"""The plate solver beside closed forms, and beside itself on a finer mesh."""

from functools import cache

import numpy as np

from railbim.analysis.hermite import Axis, graded
from railbim.analysis.pane import STATIONS, Pane, solve_pane
from railbim.analysis.plate import Plate, Restraints, flexural_rigidity, principal
from railbim.analysis.supports import SimpleEdges
from railbim.analysis.threads import one_thread
from railbim.core.units import INCH
from railbim.systems import BUILDERS
from tests.validation.guards import design

SYSTEMS = ("standoff", "spigot", "clamp", "shoe", "post")
# Level, a ramp, just short of the slope at which the mesh changes, a stair, and the steepest rake.
SLOPES = (0.0, 1 / 12, 0.149, 7 / 11, -1.0)
SIZES = ((48, 46), (20, 40), (72, 36))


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


def pane_of(system, width, height, slope):
    one = design(system, "1/2")
    supports = SimpleEdges() if system == "post" else BUILDERS[system].supports(one, width * INCH)
    return Pane(width * INCH, height * INCH, slope, one.glass.plies[0].minimum, supports)


def _reported_stresses(pane):
    solved = solve_pane.__wrapped__(pane)
    responses = [solved.square_foot, solved.pressure]
    if pane.supports.cantilever:
        stations = solved.unit[:, STATIONS]
        responses += [solved.line, solved.point, solved.respond(stations[:, [stations.shape[1] // 2]])]
    return np.array([response.stress for response in responses])


@cache
def halving_changes(system, slope):
    """Each reported stress over its value with every element halved."""
    panes = [pane_of(system, *size, slope) for size in SIZES]
    with one_thread():
        return np.concatenate(
            [_reported_stresses(each) / _reported_stresses(each._replace(halvings=1)) for each in panes]
        )
