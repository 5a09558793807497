"""The plate model beside layered solids: the results that CalculiX gave for them. Sizes are inches."""

from functools import cache
from math import hypot

from railbim.analysis.brackets import Bracket
from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import LINE, PORTS, SQUARE_FEET, UNIFORM, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.supports import ClampedEdge, PointSprings, RigidPatches, SimpleEdges
from railbim.core.units import INCH, POUND, PSI
from tests.validation import bracket_sweep, light_sweep
from tests.validation import solid_lights as solid
from tests.validation.hole_sweep import Case
from tests.validation.load_tests import FIXED
from tests.validation.published import Spread, rows
from tests.validation.solid_deck import MakeUp
from tests.validation.solid_lights import Holes, Light, Patches, Points, Result, Shoe


def _mm(inches):
    return tuple(each * INCH for each in inches)


def _supports(held, slope):
    match held:
        case Points():
            # With no holes the stress is read bare. With them it is what the product reports, the report's 1.5 and all.
            reading = (1.5, _mm((2 * held.radius, 2 * held.disc_radius))) if isinstance(held, Holes) else (1.0,)
            return PointSprings(
                _mm(held.columns), _mm(held.rows), held.stiffness * POUND / INCH, 0.375 * INCH, *reading
            )
        case Patches():
            return RigidPatches(_mm(held.centres), *_mm((held.width, held.height, held.reading)))
        case Shoe():
            return ClampedEdge(FIXED, *_mm((held.reading, 12, held.embedded / hypot(1, slope))))
    return SimpleEdges(held.reading * INCH)


def pane_for(light):
    plies, interlayer = _mm(light.make_up.plies), light.make_up.interlayer * INCH
    section = Laminate(*plies, interlayer, light.make_up.shear_modulus * PSI) if plies[1:] else plies[0]
    return Pane(light.width * INCH, light.height * INCH, light.slope, section, _supports(light.support, light.slope))


def _station(pane, share):
    return PORTS.start + round(share * (len(pane.stations) - 1))


def by_plate(light, load):
    return read_plate(solve_pane(pane_for(light)), load)


def _weights(solved, load):
    column, size = {
        "line": (LINE, solid.LINE_LOAD * POUND / INCH),
        "wind": (UNIFORM, solid.PRESSURE * PSI),
        "square foot": (SQUARE_FEET.start, solid.SQUARE_FOOT_LOAD * POUND),
    }.get(load) or (_station(solved.pane, solid.ON_TOP[load]), solid.POINT_LOAD * POUND)
    return size * solved.unit(column)


def read_plate(solved, load):
    weights = _weights(solved, load)
    return Result(solved.deflection(weights).item() / INCH, solved.peaks(weights).on_soft_gaskets.item() / PSI)


SPIGOTS, STANDOFFS = Patches((9.6, 38.4), 2, 2), ((8, 40), (2, 6))
_REFERENCE_SUPPORTS = {"spigot": SPIGOTS, "point": Points(*STANDOFFS), "hole": Holes(*STANDOFFS), "shoe": Shoe()}


def references():
    """Twelve results from solids that were built apart from ours: each row, and its light."""
    for row in rows("solid_references"):
        make_up = MakeUp((row.ply_in,) * int(row.plies), row.shear_modulus_psi or 0)
        yield row, Light(make_up, _REFERENCE_SUPPORTS[row.supports])


def against_references(supports):
    """Stress, and deflection where it is given."""
    found = [(row, by_plate(light, row.load)) for row, light in references() if row.supports == supports]
    deflections = [ours.deflection / row.deflection_in for row, ours in found if row.deflection_in]
    return Spread.of(ours.stress / row.stress_psi for row, ours in found), deflections and Spread.of(deflections)


def swept_holes():
    """Each row of the sweep, and its case."""
    return [(row, Case(*(getattr(row, name) for name in Case._fields))) for row in rows("solid_holes")]


@cache
def against_holes(laminated):
    return Spread.of(
        by_plate(case.light, row.load).stress / row.stress_psi
        for row, case in swept_holes()
        if bool(case.other_ply) == laminated
    )


def swept_brackets():
    """Each row of the sweep, and its case."""
    case = bracket_sweep.Case
    return [(row, case(*(getattr(row, name) for name in case._fields))) for row in rows("solid_brackets")]


def at_bracket(row, case):
    """The stress that the plate gives for that bore alone, in psi."""
    bracket = Bracket(*_mm((case.x, case.y, case.hole, case.disc)))
    solved = solve_pane(pane_for(case.light)._replace(brackets=(bracket,)))
    weights = row.own_load * _weights(solved, case.own_load)
    weights[-3:, 0] = row.force_lb * POUND, *_mm((row.couple_in_lb * POUND, row.turn_in_lb * POUND))
    return solved.peaks(weights).bracket.item() / PSI


BRACKET_LOADS = {
    "A force, or the light's own load": lambda row: not (row.couple_in_lb or row.turn_in_lb),
    "With a couple about the run's line": lambda row: row.couple_in_lb and not row.turn_in_lb,
    "With a couple about the vertical": lambda row: row.turn_in_lb,
}


def against_brackets(loads):
    """On soft gaskets, with the catalogue's hole and discs; or, with no `loads`, under every load with other sizes."""
    return Spread.of(
        at_bracket(row, case) / row.stress_psi
        for row, case in swept_brackets()
        if case.gasket == bracket_sweep.SOFT
        and (case.hole == 0.75 and BRACKET_LOADS[loads](row) if loads else case.hole != 0.75)
    )


def swept_lights():
    """Each row of the sweep, and its case."""
    case = light_sweep.Case
    return [(row, case(*(getattr(row, name) for name in case._fields))) for row in rows("solid_lights")]


@cache
def against_lights(held, laminated):
    """Stress and deflection."""
    found = [
        (row, by_plate(case.light, row.load))
        for row, case in swept_lights()
        if (case.held, bool(case.other_ply)) == (held, laminated)
    ]
    stress = Spread.of(ours.stress / row.stress_psi for row, ours in found)
    return stress, Spread.of(ours.deflection / row.deflection_in for row, ours in found)
