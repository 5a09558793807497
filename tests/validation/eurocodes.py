"""Published cases of the European standards. Each function gives pairs of our result and the published one."""

import math

from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import LINE, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.supports import ClampedEdge
from railbim.codes.concrete import ConcreteMember
from railbim.codes.editions import EDITIONS, design_code
from railbim.codes.europe import en1991_1_4
from railbim.codes.europe.en1992_4 import GAMMA_CONCRETE, groups, tension
from railbim.core.plan import bounded
from railbim.core.units import METRE
from tests.validation.published import Spread

FAR, PASCAL = math.inf, 1e-6


def slab(thickness=200.0, x0=-FAR, x1=FAR, y0=-FAR, y1=FAR, strength=25.0):
    return ConcreteMember(strength, thickness, bounded(x0, x1, y0, y1))


def toughened_glass():
    """In a gust, in a dwelling, and under a crowd."""
    for code, published in (("en", (87.50, 84.75, 81.75)), ("bs6180", (90.62, 87.53, 84.16))):
        dwelling, mall = (design_code(EDITIONS[code], occupancy=each) for each in ("residential", "assembly"))
        found = dwelling.glass("tempered", True), dwelling.glass("tempered", False), mall.glass("tempered", False)
        yield from zip((each.design for each in found), published, strict=True)


def free_standing_laminate():
    """IStructE, Structural use of glass in buildings, example 7.8, which takes loose plies as a strip."""
    solved = solve_pane(Pane(1500.0, 1100.0, 0.0, Laminate(12.0, 12.0, 1.52, 0.0), ClampedEdge(1e15, 25.0, 200.0)))
    line = design_code(EDITIONS["bs6180"], occupancy="office").live_loads().line * solved.unit(LINE)
    yield 1.5 * solved.peaks(line).on_soft_gaskets[0], 25.4
    yield solved.deflection(line)[0], 16.3


def parapet():
    """It is 10 m by 2 m, with its top at 10 m in terrain III, and has no return."""
    peak = en1991_1_4.peak_pressure(22.22 * METRE, "III", 10 * METRE) / PASCAL
    zones = [peak * each for each in (*en1991_1_4.net_coefficients(10 * METRE, 2 * METRE), en1991_1_4.ZONE_D)]
    return zip((peak, *zones), (527, 1530, 949, 738, 633), strict=True)


def cones():
    """One anchor far from an edge; then two beside one, with no psi_re."""
    one = groups.cone([(0.0, 0.0)], slab(), 80.0, cracked=True)
    two = groups.cone([(0.0, 0.0), (100.0, 0.0)], slab(y1=60.0), 80.0, cracked=True)._replace(other_factors=1.0)
    yield from ((one.basic, 27_550), (one.resistance(), 24_790), (one.resistance() / GAMMA_CONCRETE, 16_530))
    yield from ((two.resistance(), 24_880), (two.resistance() * tension.eccentricity_factor(20.0, two.reach), 21_330))


def edges():
    """At one edge, in a corner, and in a thin slab."""
    members = slab(y1=100.0), slab(x1=100.0, y1=100.0), slab(100.0, y1=100.0)
    found = (groups.edge_failure([(0.0, 0.0)], 100.0, each, 12.0, 80.0, True).resistance() for each in members)
    return zip(found, (14_140, 10_610, 11_550), strict=True)


def spread(cases):
    return Spread.of([float(ours / published) for ours, published in cases()])
