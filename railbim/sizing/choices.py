"""The designs that sizing may choose among, and their order of cost."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from railbim.components.cap_rail import RailSection
from railbim.components.catalog import Catalog
from railbim.components.glass import INCH_PLIES, LAMINATE_PLIES, METRIC_PLIES, STANDARD_INTERLAYER, Glass
from railbim.components.mount import Mount
from railbim.core.units import INCH, LENGTH, Quantity, UnitSystem
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.systems.spacing import count_of

_WIDTHS: dict[UnitSystem, list[float]] = {
    "us": [size * INCH for size in (72, 60, 48, 42, 36, 30, 24)],
    "si": [1800, 1500, 1200, 1050, 900, 750, 600],
}
_PAIR_SPACINGS: dict[UnitSystem, list[float]] = {"us": [size * INCH for size in (4, 6, 8)], "si": [100, 150, 200]}
_SUPPORTS = (2, 3, 4)
_METRIC_INTERLAYER = 1.52

Cell = str | int | Quantity


class Choice(NamedTuple):
    """The columns that sizing may change."""

    glass: Glass
    max_width: float
    supports: int
    pair_spacing: float
    mount: Mount
    cap_rail: RailSection | None

    @classmethod
    def of(cls, design: Design) -> "Choice":
        return cls(*(getattr(design, column) for column in cls._fields))

    def cells(self) -> dict[str, Cell]:
        """As they would be typed."""
        rail = self.cap_rail.name if self.cap_rail else "none"
        typed = self.glass.name, LENGTH(self.max_width), self.supports, LENGTH(self.pair_spacing), self.mount.name, rail
        return dict(zip(self._fields, typed, strict=True))


COLUMNS = Choice._fields


@dataclass(frozen=True)
class Space:
    catalog: Catalog
    units: UnitSystem = "us"
    keep: Collection[str] = ()

    def options(self, legs: Sequence[Leg]) -> dict[str, list[Any]]:
        """For legs that share a design. Each column's present value comes first."""
        design, own = legs[0].design, Choice.of(legs[0].design)
        # The layout's width is a limit, perhaps of the lift or the furnace, so lights only get narrower.
        widths = {light_count(legs, own.max_width): own.max_width}
        for width in _WIDTHS[self.units]:
            if width < own.max_width:
                widths.setdefault(light_count(legs, width), float(width))
        offered: dict[str, Sequence[Any]] = {
            "glass": self._glasses(own.glass),
            "max_width": list(widths.values()),
            "supports": _SUPPORTS if design.system in ("standoff", "spigot", "clamp") else (),
            "pair_spacing": _PAIR_SPACINGS[self.units] if design.system == "standoff" else (),
            "mount": list(self.catalog.mounts(design.system).values()),
            "cap_rail": list(self.catalog.rails.values()),
        }
        return {
            column: list(dict.fromkeys([value, *(() if column in self.keep else offered[column])]))
            for column, value in own._asdict().items()
        }

    def _glasses(self, own: Glass) -> list[Glass]:
        metric = own.plies[0].metric
        plies = list((METRIC_PLIES if metric else INCH_PLIES).values())
        between = _METRIC_INTERLAYER if metric else STANDARD_INTERLAYER
        laminates = [
            Glass((ply, ply), interlayer, between)
            for ply in plies
            for interlayer in self.catalog.interlayers.values()
            if ply.size in LAMINATE_PLIES.values()
        ]
        return [*(Glass((ply,)) for ply in plies[1:]), *laminates]

    def ranked(self, legs: Sequence[Leg]) -> list[Choice]:
        """Every choice, cheapest first."""
        options = self.options(legs)
        return sorted(map(Choice._make, product(*options.values())), key=CostOrder(legs, options))


class CostOrder:
    """Thinner glass, then fewer fittings, then fewer lights; after those, what is nearest the layout's own."""

    def __init__(self, legs: Sequence[Leg], options: dict[str, list[Any]]) -> None:
        self._lights = {width: light_count(legs, width) for width in options["max_width"]}
        self._place = {column: {value: at for at, value in enumerate(values)} for column, values in options.items()}

    def __call__(self, choice: Choice) -> tuple[float, ...]:
        lights = self._lights[choice.max_width]
        places = [
            self._place[column][getattr(choice, column)] for column in ("mount", "cap_rail", "glass", "pair_spacing")
        ]
        return round(choice.glass.thickness, 2), lights * choice.supports, lights, *places


def light_count(legs: Sequence[Leg], max_width: float) -> int:
    """Given widths, and the facets of a curve, stay as they are."""
    return sum(
        (len(leg.widths) if leg.widths else 1)
        if leg.widths or leg.facet
        else count_of(leg.length, max_width, 0.0 if leg.design.bottom_rail else leg.design.gap)
        for leg in legs
    )


def applied(run: RunLayout, group: Collection[int], choice: Choice) -> RunLayout:
    """The run with the choice made on the legs of `group`. It has one cap rail, and one kind of post, throughout."""
    everywhere: dict[str, Any] = {"cap_rail": choice.cap_rail}
    if run.legs[0].design.bottom_rail:
        everywhere["mount"] = choice.mount

    def changed(index: int, leg: Leg) -> Leg:
        columns = choice._asdict() if index in group else everywhere
        if index in group and (leg.widths or leg.facet):
            columns["max_width"] = leg.design.max_width
        return replace(leg, design=replace(leg.design, **columns))

    return replace(run, legs=tuple(changed(index, leg) for index, leg in enumerate(run.legs)))
