"""The cap rail on glass: its bending from the run's mechanics, and what it does when a light is lost."""

import math
from collections.abc import Iterator

from railbim.analysis.frame import is_hinge
from railbim.components.cap_rail import LOST_LIGHT_FACTOR, LOST_LIGHT_LOAD, CapRail, Direction
from railbim.core.check import Assessment, Check, Load, Status, rule, worst_of_each
from railbim.core.text import text
from railbim.core.units import DEGREE
from railbim.layout.runs import RunLayout
from railbim.model.model import EndReaction
from railbim.systems.demands import Demand, LoadCases, assess, governing, rounded_up
from railbim.systems.glass_borne.lights import LaidLight
from railbim.systems.light_loads import LightCase

_CORNER = 5 * DEGREE
_TWISTED = (
    "The rail cantilevers from a mitre, so its load twists the next length, for which no report has a figure. "
    "Hold its end, or have the joint designed."
)


def assess_rail(rail: CapRail, cases: LoadCases[LightCase], always: list[Check]) -> Assessment:
    """A vertical load bears straight on the glass, and bends the rail no further than across a gap."""

    def moments(case: LightCase) -> list[Demand]:
        return (
            []
            if case.load == "vertical"
            else [Demand(case.load, moment=rounded_up(case.size * case.effect.rail_moment))]
        )

    def checks(demand: Demand) -> list[Check]:
        return [rail.bending_check(demand.load, demand.moment, 0.0, text("Mh from the run model"))]

    return assess(governing(cases.each(moments)), checks, always)


def lost_light_checks(
    run: RunLayout, laid: list[LaidLight], over: range, rail: CapRail, point_load: float
) -> tuple[Check, ...]:
    """Each of the lights `over` which this length of rail passes is lost in turn."""
    design = laid[over.start].leg.design
    if design.use == "windscreen":
        return ()
    free = run.free_ends
    if len(laid) == 1 and any(free):
        formula = text("the rail must stay when its only light is lost")
        return (rule("rail.light_lost", Status.FAIL, formula, "IBC 2407.1.2", "Hold both ends of the rail."),)
    spans = set()
    for index in over:
        first, last = index == 0 and not run.closed, index == len(laid) - 1 and not run.closed
        behind, ahead = laid[index - 1], laid[(index + 1) % len(laid)]
        span = laid[index].span
        span += 0.0 if first else behind.after * math.hypot(1, behind.light.slope)
        span += 0.0 if last else ahead.before * math.hypot(1, ahead.light.slope)
        cantilever = (first and free[0]) or (last and free[1])
        root, held = (ahead, ahead) if first else (laid[index], behind)
        hinged = is_hinge(held.light.slope, laid[index].light.slope)
        spans.add((span, cantilever, cantilever and abs(root.turn) > _CORNER, cantilever and hinged))
    # A broken laminate stays in place and still bears a vertical load.
    directions: list[Direction] = ["horizontal"] if design.glass.laminated else ["horizontal", "vertical"]
    force = max(LOST_LIGHT_LOAD, LOST_LIGHT_FACTOR * point_load)
    return worst_of_each(
        check.doubted(_TWISTED if (from_corner if way == "vertical" else from_kink) else None)
        for span, cantilever, from_corner, from_kink in sorted(spans)
        for way in directions
        for check in rail.lost_light_checks(span, cantilever, way, force)
    )


def end_reactions(run: RunLayout, first: LoadCases[LightCase], last: LoadCases[LightCase]) -> Iterator[EndReaction]:
    for side, (support, cases) in enumerate(((run.start, first), (run.end, last))):
        if run.closed or support == "free":
            continue
        forces: dict[Load, float] = {}
        for case in cases.design:
            if force := case.size * case.effect.end_forces[side]:
                forces[case.load] = max(forces.get(case.load, 0.0), force)
        for load, force in forces.items():
            yield EndReaction("end" if side else "start", support, load, force)
