"""Single lights with no cap rail, under the loads of the reports' own tables."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from railbim.analysis.pane import STATIONS, solve_pane
from railbim.analysis.threads import one_thread
from railbim.codes.loads import LINE_LOAD, POINT_LOAD
from railbim.components.laminate import effective_thickness
from railbim.components.light import Light
from railbim.core.errors import InputError, Problem
from railbim.core.units import PSF
from railbim.layout.runs import Design, Leg
from railbim.systems import BUILDERS
from railbim.systems.glass_borne.load_path import Analysis, GlassBorne
from railbim.systems.spacing import refuse_narrow

TABLE_WIND = 10 * PSF


class TableRow(NamedTuple):
    width: float
    height: float
    load: str
    stress: float
    deflection: float
    allowable_wind: float | None = None
    """From the plate model alone."""
    published_wind: float | None = None


def light_table(
    design: Design, widths: Iterable[float], heights: Iterable[float], rake: float = 0.0, layered: bool = False
) -> list[TableRow]:
    """A height is that of the glass above its bottom edge, or above a shoe."""
    sizes = [(width, height) for height in heights for width in widths]
    with one_thread():
        return [row for size in sizes for row in _rows(design, *size, round(math.tan(rake), 7), layered)]


def also_layered(design: Design) -> bool:
    """Whether the system's check also takes this glass with no shear transfer."""
    system = BUILDERS[design.system]
    return isinstance(system, GlassBorne) and any(bound.layered for bound in system.bounds([design]))


def _rows(design: Design, width: float, height: float, slope: float, layered: bool) -> Iterator[TableRow]:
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
    solved = solve_pane(system.pane(design, light, height, Analysis(layered=layered)))
    rules, at_stations = system.glass_rules(design, solved.pane), solved.unit[:, STATIONS]
    per_moment = 6 / effective_thickness(design.glass, light.shorter_side, layered).stress ** 2
    for load, size, response in (
        ("line_50plf", LINE_LOAD, solved.line),
        ("point_200lb_corner", POINT_LOAD, solved.respond(at_stations[:, [0, -1]])),
        ("point_200lb_center", POINT_LOAD, solved.respond(at_stations[:, [at_stations.shape[1] // 2]])),
    ):
        yield TableRow(width, height, load, size * per_moment * response.moment, size * response.deflection)
    stress = TABLE_WIND * per_moment * solved.pressure.moment
    limit = design.glass.wind_stress if rules.allowed is None else rules.allowed[0]
    yield TableRow(
        width,
        height,
        "wind_10psf",
        stress,
        TABLE_WIND * solved.pressure.deflection,
        TABLE_WIND * limit / (rules.wind_factor * stress),
        rules.published[0] if rules.published else None,
    )
