"""What a model records of its inputs: each segment's design, each run's notes, and the assumptions."""

from collections.abc import Iterator
from functools import lru_cache

from railbim.checking.run import Checked
from railbim.components.entry import Entry
from railbim.core.text import Term, Text, text
from railbim.core.units import FORCE, LENGTH, LINE_LOAD, PRESSURE, STRESS
from railbim.layout.runs import Design
from railbim.systems import BUILDERS

_ALWAYS = (
    "Loads are at allowable-stress level, act one at a time with dead load, and act on either face.",
    "Glass is checked at its minimum thickness by a linear plate model, whose supports are calibrated to the "
    "makers' reports. Laminates take the effective thicknesses of ASTM E1300.",
    "The structure that carries the guard, and any wall or post that holds a rail, is not checked. "
    "Its engineer needs the reactions.",
    "Code rules were read from state adoptions and trade summaries, up to the 2021 editions. "
    "Some dwelling rules and the least wind pressure are unconfirmed.",
)
_WITH_RAIL_ON_GLASS = (
    "A cap rail on glass is bonded to every light, and its splices and mitres are as strong as its section. "
    "A held end is relied on only square to the rail; its reaction includes the thrust that a rigid fixing would draw."
)
_ON_SLOPES = "On a slope, fittings stand on a stringer or curb that follows the nosing line."


@lru_cache(maxsize=1024)
def facts_of(design: Design) -> dict[str, Term]:
    loads, substrate = BUILDERS[design.system].loads(design), design.substrate
    concrete = substrate.material == "concrete"
    facts: dict[str, Term | None] = {
        "System": design.system,
        "Mount": design.mount.name,
        "Glass": design.glass.name,
        "GuardHeight": LENGTH(design.height),
        "CapRail": design.cap_rail.name if design.cap_rail else "none",
        "Use": design.use,
        "Code": f"{'IRC' if design.use == 'dwelling' else 'IBC'} {design.code_year}",
        "Substrate": substrate.material or "not given",
        "ConcreteStrength": STRESS(substrate.concrete_strength) if concrete else None,
        "EdgeDistance": LENGTH(substrate.edge_distance) if concrete and substrate.edge_distance else None,
        "Upstand": LENGTH(substrate.upstand) if substrate.upstand else None,
        "SpecialInspection": ("yes" if substrate.inspected else "no") if concrete else None,
        "LineLoad": LINE_LOAD(loads.line) if loads.line else None,
        "PointLoad": FORCE(loads.point) if loads.point else None,
        "InfillLoad": FORCE(loads.infill) if loads.infill else None,
        "InfillPressure": PRESSURE(loads.infill_pressure) if loads.infill_pressure else None,
        "VerticalLoad": LINE_LOAD(loads.vertical) if loads.vertical else None,
        "WindPressure": None if design.wind is None else PRESSURE(design.wind),
        "WindBasis": design.wind_working,
    }
    return {name: value for name, value in facts.items() if value is not None}


def notes_on(checked: Checked) -> Iterator[Text]:
    designs = dict.fromkeys(leg.design for leg in checked.run.legs)
    if any(design.use == "windscreen" for design in designs):
        yield text("A windscreen gives no fall protection.")
    for design in designs:
        system = BUILDERS[design.system]
        if design.use == "windscreen" and system.loads(design).line < 0.99 * system.standard_loads(design.use).line:
            yield text("The layout sets a line load below that of the system's report.")
    assessments = {part.assessment for part in checked.assembly.parts}
    unrated = (
        check.load == "wind" and check.capacity is None and "deflection" not in check.id
        for each in assessments
        for check in each.checks
    )
    if any(unrated):
        yield text("The allowable wind leaves out anchors that have no capacity.")


def entries_of(design: Design) -> Iterator[Entry]:
    yield from design.mount.linked()
    yield from filter(None, (design.cap_rail, design.bottom_rail, design.glass.interlayer))


def assumptions_for(designs: set[Design], sloping: bool) -> tuple[Text, ...]:
    rail_on_glass = any(design.cap_rail and not design.bottom_rail for design in designs)
    return tuple(map(text, [*_ALWAYS, *[_WITH_RAIL_ON_GLASS] * rail_on_glass, *[_ON_SLOPES] * sloping]))
