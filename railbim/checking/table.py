"""Single lights with no cap rail, under the loads of the reports' own tables."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from railbim.analysis.hermite import Array
from railbim.analysis.pane import LINE, UNIFORM, Pane
from railbim.analysis.solved_pane import SolvedPane, solve_pane
from railbim.analysis.threads import one_thread
from railbim.codes.editions import DEFAULT_CODE
from railbim.components.glass.laminate import reports_method
from railbim.components.glass.light import Light
from railbim.core.errors import InputError, Problem
from railbim.core.units import PSF
from railbim.layout.runs import Design, Leg
from railbim.systems import BUILDERS
from railbim.systems.glass_borne.placing import GlassBorne
from railbim.systems.spacing import refuse_narrow

TABLE_WIND = 10 * PSF
LINE_LOAD, POINT_LOAD = DEFAULT_CODE.live_loads()[:2]

Method = Literal["layered", "effective", "loose"]
"""As a layout is checked; as the reports do it; or as they do, but with no shear transfer between the plies."""


class WindRow(NamedTuple):
    width: float
    height: float
    load: str
    stress: float
    deflection: float
    allowable_wind: float | None = None
    """From the plate model alone."""
    published_wind: float | None = None
    report_stress: float | None = None
    """By the reports' method, beside ours."""


def light_table(
    design: Design, widths: Iterable[float], heights: Iterable[float], rake: float = 0.0, method: Method = "layered"
) -> list[WindRow]:
    """A height is that of the glass above its bottom edge, or above a shoe."""
    sizes = [(width, height) for height in heights for width in widths]
    with one_thread():
        return [row for size in sizes for row in _rows(design, *size, round(math.tan(rake), 7), method)]


def _rows(design: Design, width: float, height: float, slope: float, method: Method) -> Iterator[WindRow]:
    system = BUILDERS[design.system]
    if not isinstance(system, GlassBorne):
        raise InputError(Problem(f"There is no table for the {design.system} system", "Check a layout instead."))
    leg = Leg(segment=1, start=(0, 0, 0), end=(width, 0, slope * width), design=replace(design, height=1e4))
    try:
        seat = system.seat(leg)
        refuse_narrow(leg, width, seat.narrowest)
        system.seat(replace(leg, design=replace(design, height=height + seat.pane_bottom)))
    except InputError as error:
        remedy = "Change the sizes, --supports or --pair-spacing."
        raise InputError(Problem(problem.message, remedy) for problem in error.problems) from None
    light = Light(design.glass, width, height, slope)
    live = system.pane(design, light, height)
    in_wind, glazing = (
        live._replace(section=design.section("wind")),
        system.glazing(design, light, live),
    )
    reports = reports_method(design.glass, light.shorter_side, system.hole_factor(design), method == "loose")

    def row(load: str, size: float, pane: Pane, unit_loads: Callable[[SolvedPane], Array]) -> WindRow:
        solved = solve_pane(pane if method == "layered" else pane._replace(section=reports.thickness))
        weights = size * unit_loads(solved)
        reported, deflection = float(reports.stress(pane, weights).max()), float(solved.deflection(weights).max())
        if method != "layered":
            return WindRow(width, height, load, reported, deflection)
        stress = float(solved.peaks(weights).on_soft_gaskets.max())
        return WindRow(width, height, load, stress, deflection, report_stress=reported)

    yield row("line_50plf", LINE_LOAD, live, lambda solved: solved.unit(LINE))
    yield row("point_200lb_corner", POINT_LOAD, live, lambda solved: solved.station(0, -1))
    yield row("point_200lb_center", POINT_LOAD, live, lambda solved: solved.station(len(live.stations) // 2))
    wind = row("wind_10psf", TABLE_WIND, in_wind, lambda solved: solved.unit(UNIFORM))
    limit = glazing.allowed[0] if glazing.allowed else design.code.glass(design.glass.treatment, True).design
    allowable = TABLE_WIND * limit / (glazing.wind_factor * wind.stress)
    yield wind._replace(allowable_wind=allowable, published_wind=glazing.published[0] if glazing.published else None)
