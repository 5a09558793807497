"""What every system does: it places a run's parts, and says how they join. It does no statics."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from railbim.analysis.forces import Sizes
from railbim.analysis.structure import Structure
from railbim.codes.code import DesignCode, LiveLoads
from railbim.components.component import Component
from railbim.core.text import Text
from railbim.layout.runs import Design, RunLayout
from railbim.model.model import RailHold
from railbim.model.part import Placement


class Read(NamedTuple):
    """A part is rated for the worst of these gauges, with what it needs to know of its place."""

    gauges: tuple[int, ...]
    site: Any = None


class Placed(NamedTuple):
    leg: int
    component: Component
    placement: Placement
    reads: tuple[Read, ...]


class Opening(NamedTuple):
    leg: int
    size: float
    where: Text
    at: tuple[float, float] | None = None
    """In plan, for one that runs up the guard."""


class LatchRelease(NamedTuple):
    """Where a hand opens a gate."""

    leg: int
    at: tuple[float, float]
    height: float
    below_the_top: float


@dataclass(frozen=True)
class HandrailFit:
    CUT_SHORT: ClassVar = (
        "An extension has no room where the guard turns or the handrail changes. Carry it on along the next segment."
    )

    faults: tuple[tuple[int, str], ...] = ()
    """Each with its leg."""
    attached: bool = False
    """With no cap rail, it is on every light, and so may be the rail that the code asks for."""


@dataclass(frozen=True)
class BuiltShape:
    """What the guard rules need to know of the built geometry."""

    openings: tuple[Opening, ...]
    undersides: tuple[float, ...]
    """For each leg, the height of the guard's lowest edge above the walking surface."""
    lights_under_rail: int | None
    """None where posts carry the rail."""
    over_the_edge: tuple[bool, ...] = ()
    """For each leg, whether it hangs on the face of the structure."""
    handrail: HandrailFit = HandrailFit()
    releases: tuple[LatchRelease, ...] = ()


class Traits(NamedTuple):
    """What decides the scenarios in which a guard must be analysed."""

    on_posts: bool = False
    clipped: bool = False
    """Its glass is on clips, and so follows its posts."""
    cap_rail: bool = False
    handrail: bool = False
    attached_handrail: bool = False
    bent: bool = False
    """Its rail turns, steps or changes slope, so that its bond and joints could brace it."""
    rail_spliced: bool = False
    """On glass. Between posts it is taken as spliced over any of them."""
    handrail_spliced: bool = False
    held: bool = False
    holds_give: bool = False
    base_gives: bool = False
    """Its supports have a give that was fitted to tests, and may help."""
    creeps: bool = False
    """Some of its glass is stiffer under a gust than under a live load."""
    line_over_lost_light: bool = False
    gated: bool = False
    rated: bool = False
    """Some of its hardware is known only by its report, and so may be softer or stiffer than is usual."""


@dataclass(frozen=True, eq=False)
class Guard:
    """The first stage: a run's parts in their places, and the structure that they make."""

    parts: tuple[Placed, ...]
    outline: BuiltShape
    structure: Structure
    sizes: tuple[Sizes, ...]
    """The loads on each member."""
    traits: Traits
    free_height: float
    """The least from the top down to the level about which the guard tips."""
    holds: tuple[tuple[RailHold, int], ...] = ()
    """Each wall or post that holds the rail, with its gauge."""


def code_for(designs: Iterable[Design]) -> DesignCode:
    """A rail passes loads along, so a run has one code: that of its most demanding segment."""
    return min((design.code for design in designs), key=lambda code: code.leniency)


class System(ABC):
    """Both steps raise InputError for a layout that cannot be built."""

    infill_pressure = 0.0
    """The uniform load that its report adds on the infill of a commercial guard."""

    @abstractmethod
    def refuse_faults(self, run: RunLayout) -> None:
        """Raises InputError if its geometry cannot be built. That is quicker to find than to place it."""

    @abstractmethod
    def place(self, run: RunLayout) -> Guard: ...

    def standard_loads(self, design: Design) -> LiveLoads:
        loads = design.code.live_loads()
        if self.infill_pressure and design.use == "commercial" and design.code.of_the_reports:
            return loads._replace(infill_pressure=self.infill_pressure, reports_pressure=True)
        return loads

    def loads(self, design: Design) -> LiveLoads:
        standard = self.standard_loads(design)
        return standard._replace(
            line=_given(design.line_load, standard.line),
            point=_given(design.point_load, standard.point),
            vertical=_given(design.vertical_load, standard.vertical),
            infill=_given(design.infill_load, standard.infill),
            infill_pressure=_given(design.infill_pressure, standard.infill_pressure),
            reports_pressure=standard.reports_pressure and design.infill_pressure is None,
        )


def _given(value: float | None, standard: float) -> float:
    return standard if value is None else value
