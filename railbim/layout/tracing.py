"""The rows of one run into its legs."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from railbim.codes.wind import DEFAULT_FORCE_COEFFICIENT, design_pressure
from railbim.components.catalog import Catalog
from railbim.layout.columns import POSITION
from railbim.layout.defaults import make_design
from railbim.layout.route import JOIN_TOLERANCE, Stretch, corner_fault, shape_faults, trace
from railbim.layout.rows import UNREADABLE, Fault, Row
from railbim.layout.runs import Design, Leg, RunLayout

_OF_THE_RUN = frozenset(("run", "start", "end", "storey"))
_PLACE = POSITION - {"riser", "widths"}
# What cannot change along a run, and why.
_FIXED = {
    "system": "two systems cannot share a rail",
    "height": "the top of the guard would step",
    "cap_rail": "a run has one continuous rail",
    "bottom_rail": "a run has one bottom rail",
    "drop": "the fall is on one side",
}
_NEW_RUN = "Start a new run here."


class Designs:
    """Makes each distinct design once."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._by_cells: dict[frozenset[tuple[str, Any]], Design] = {}
        self._distinct: dict[Design, Design] = {}

    def of(self, given: dict[str, Any]) -> Design:
        key = frozenset(given.items())
        if key not in self._by_cells:
            self._by_cells[key] = self._shared(make_design(given, self._catalog))
        return self._by_cells[key]

    def in_wind(self, design: Design, given: dict[str, Any], top: float) -> Design:
        if "exposure" not in given:
            raise Fault("exposure", "A wind speed needs an exposure", "Give B, C or D.")
        coefficient, height = given.get("cf", DEFAULT_FORCE_COEFFICIENT), given.get("wind_height", top)
        wind, working = design_pressure(given["wind_speed"], given["exposure"], coefficient, height)
        return self._shared(replace(design, wind=wind, wind_working=working))

    def _shared(self, design: Design) -> Design:
        return self._distinct.setdefault(design, design)


@dataclass
class RunTracer:
    """Takes a run's rows in order. After a fault it goes on looking for others, but not for their consequences."""

    name: str
    file: str | None
    designs: Designs
    faults: list[tuple[int, Fault]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    placed: bool = False
    """It has a start point of its own."""
    sound: bool = True
    _legs: list[Leg] = field(default_factory=list)
    _given: dict[str, Any] = field(default_factory=dict)
    _whole_run: dict[str, Any] = field(default_factory=dict)
    _extras: dict[str, str] = field(default_factory=dict)
    _design: Design | None = None
    _stretch: Stretch | None = None

    def add(self, row: Row, room: int) -> int:
        """Returns the row's number of lights, and does not build more than there is `room` for."""
        if not self.row_numbers:
            self.placed = "x1" in row.values
        self.row_numbers.append(row.number)
        self.sound &= row.sound
        if row.extras:
            self._extras = self._extras | row.extras
        self._take_whole_run(row)
        design, stretch = self._next_design(row), self._next_stretch(row)
        if design is None or stretch is None:
            return 0
        if "wind_speed" in self._given:
            try:
                design = self.designs.in_wind(
                    design, self._given, max(stretch.start[2], stretch.end[2]) + design.height
                )
            except Fault as fault:
                self._refuse(fault, once=True)
        widths = row.values.get("widths")
        if stretch.sweep:
            lights = facets = stretch.facet_count(design.max_width)
        else:
            facets, lights = 1, math.ceil((stretch.length + design.gap) / (design.max_width + design.gap) - 1e-9)
        lights = len(widths) if isinstance(widths, tuple) else lights
        if self.sound and lights <= room:
            self._add_legs(row, design, stretch, facets)
        return lights

    def _refuse(self, fault: Fault | None, *, once: bool = False) -> None:
        """`once` is for a fault that blank cells would carry down the run."""
        if fault is None:
            return
        self.sound = False
        if not (once and any(fault.message == earlier.message for _, earlier in self.faults[-8:])):
            self.faults.append((self.row_numbers[-1], fault))

    def _take_whole_run(self, row: Row) -> None:
        for column in ("start", "storey", "end"):
            if (value := row.values.get(column, UNREADABLE)) is UNREADABLE:
                continue
            if column != "end" and self._whole_run.get(column, value) != value:
                self._refuse(
                    Fault(column, f"The run is given two values of `{column}`", "Give it once, in the run's first row.")
                )
            else:
                self._whole_run[column] = value

    def _next_design(self, row: Row) -> Design | None:
        cells = {
            column: value
            for column, value in row.values.items()
            if column not in POSITION and column not in _OF_THE_RUN
        }
        if not cells and self._design:
            return self._design
        given = self._given
        if "wind" in cells and "wind_speed" in cells:
            self._refuse(Fault("wind_speed", "Both `wind` and `wind_speed` are given", "Leave one of them blank."))
            cells["wind"] = cells.pop("wind_speed") and UNREADABLE
        for column, other in (("wind", "wind_speed"), ("wind_speed", "wind")):
            if column in cells:
                given.pop(other, None)
        if "system" not in given and "system" not in cells:
            self._refuse(Fault("system", "The run has no system", "Give standoff, spigot, clamp, shoe or post."))
            cells["system"] = UNREADABLE
        if given.get("system", UNREADABLE) not in (UNREADABLE, cells.get("system", given.get("system"))):
            given.pop("mount", None)
        given |= cells
        before, self._design = self._design, None
        readable = {column: value for column, value in given.items() if value is not UNREADABLE}
        if "system" not in readable:
            return None
        try:
            design = self.designs.of(readable)
        except Fault as fault:
            self._refuse(fault, once=True)
            return None
        if len(readable) < len(given):
            return None
        if before and design is not before:
            self._refuse(_change_fault(before, design))
        self._design = design
        return design

    def _next_stretch(self, row: Row) -> Stretch | None:
        values, previous = row.values, self._stretch
        lost = previous is None and len(self.row_numbers) > 1
        self._stretch = None
        if not row.sound and any(values.get(column) is UNREADABLE for column in _PLACE):
            return None
        if lost and not _stands_alone(values):
            return None
        if lost:
            values = {column: value for column, value in values.items() if column != "turn"}
        try:
            stretch = trace(values, previous)
        except Fault as fault:
            self._refuse(fault)
            return None
        for unfit in shape_faults(values, stretch):
            self._refuse(unfit)
        if previous:
            self._refuse(corner_fault(previous.end_heading, stretch.heading, "x2" if "x2" in values else "turn"))
        # Once the way is lost, only coordinates find it again.
        if not lost or "x2" in values:
            self._stretch = stretch
        return stretch

    def _add_legs(self, row: Row, design: Design, stretch: Stretch, facets: int) -> None:
        for start, end in pairwise(stretch.points(facets)):
            leg = Leg(
                segment=len(self.row_numbers),
                start=start,
                end=end,
                design=design,
                widths=row.values.get("widths"),
                riser=row.values.get("riser"),
                facet=bool(stretch.sweep),
                file=self.file,
                row=row.number,
                extras=self._extras,
            )
            self._legs.append(leg)

    def finish(self) -> RunLayout | None:
        legs = self._legs
        if not self.sound:
            return None
        closed = len(legs) > 2 and math.dist(legs[-1].end, legs[0].start) <= JOIN_TOLERANCE
        if closed:
            legs[-1] = replace(legs[-1], end=legs[0].start)
            self._refuse(corner_fault(legs[-1].heading, legs[0].heading, "turn", "The closing corner"))
        return RunLayout(name=self.name, legs=tuple(legs), closed=closed, **self._whole_run) if self.sound else None


def _stands_alone(values: dict[str, Any]) -> bool:
    """Whether a row can be judged without knowing where the one before it ends."""
    return ("x2" not in values or "x1" in values) and ("z2" not in values or "z1" in values)


def _change_fault(before: Design, after: Design) -> Fault | None:
    fixed = _FIXED | ({"mount": "neighbouring segments share a post"} if after.system == "post" else {})
    for column, reason in fixed.items():
        old, new = getattr(before, column), getattr(after, column)
        if abs(old - new) > 1e-6 if column == "height" else old != new:
            return Fault(column, f"`{column}` cannot change within a run: {reason}", _NEW_RUN)
    return None
