"""The rows of one run into its legs."""

import math
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, NamedTuple

from railbim.layout.columns import CLEARABLE, DEFAULT, MEASURED, POSITION, UNSAFE_TO_IGNORE
from railbim.layout.defaults import Designs
from railbim.layout.design_words import holds_measure
from railbim.layout.doubts import Doubt, Fault, SoftFault, unread_checks
from railbim.layout.rail_ends import rail_supports
from railbim.layout.route import JOIN_TOLERANCE, Stretch, corner_fault, shape_faults, stretch_of
from railbim.layout.rows import UNREADABLE, Row
from railbim.layout.runs import Design, Leg, RunLayout

_WHOLE_RUN = ("storey", "building", "host_id")
_NOT_DESIGN = POSITION | {"run", "start", "end", "offset", "copies", "copy_rise", *_WHOLE_RUN}
_PLACE = POSITION - {"riser", "widths"}
# What cannot change along a run, and why.
_FIXED = {
    "system": "two systems cannot share a rail",
    "height": "the top of the guard would step",
    "cap_rail": "a run has one continuous rail",
    "bottom_rail": "a run has one bottom rail",
    "drop": "the fall is on one side",
}
# 42 in and 1067 mm are one height.
_SAME_HEIGHT = 0.5


class _Segment(NamedTuple):
    row: Row
    design: Design
    stretch: Stretch
    facets: int
    extras: dict[str, str]


@dataclass
class RunBuilder:
    """Takes a run's rows in order. After a fault it goes on looking for others, but not for their consequences."""

    name: str
    file: str | None
    designs: Designs
    faults: list[tuple[int, Fault]] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    placed: bool = False
    """It has a start point of its own."""
    sound: bool = True
    _segments: list[_Segment] = field(default_factory=list)
    _given: dict[str, Any] = field(default_factory=dict)
    _whole_run: dict[str, Any] = field(default_factory=dict)
    _extras: dict[str, str] = field(default_factory=dict)
    _design: Design | None = None
    _stretch: Stretch | None = None

    def add(self, row: Row) -> int:
        """Returns the row's number of lights. Nothing is built until the whole file is known to be within limits."""
        if not self.row_numbers:
            self.placed = "x1" in row.values
        self.row_numbers.append(row.number)
        self.sound &= row.sound
        if row.extras:
            self._extras = self._extras | row.extras
        self._take_whole_run(row)
        design, stretch = self._next_design(row), self._next_stretch(row)
        self.doubts += row.doubts
        for column, (cell, error) in row.unread.items():
            measure = holds_measure(cell) or (column in MEASURED and cell.lstrip("+-.")[:1].isdigit())
            self._leave_unread(SoftFault(column, error.message, error.remedy), measure)
        for check, reference in row.values.get("accepted", ()) if row.sound else ():
            if not reference:
                message = f"`{check}` has no reference, so it closes nothing. Name the document after a colon."
                self.doubts.append(Doubt(row.number, "accepted", message))
        if design is None or stretch is None:
            return 0
        if self._given.get("wind_speed", UNREADABLE) is not UNREADABLE:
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
        self._segments.append(_Segment(row, design, stretch, facets, self._extras))
        return len(widths) if isinstance(widths, tuple) else lights

    def _refuse(self, fault: Fault | None, *, once: bool = False) -> None:
        """`once` is for a fault that blank cells would carry down the run."""
        if fault is None:
            return
        self.sound = False
        if not (once and any(fault.message == earlier.message for _, earlier in self.faults[-8:])):
            self.faults.append((self.row_numbers[-1], fault))

    def _leave_unread(self, fault: SoftFault, measure: bool = False) -> None:
        if not self.designs.lenient:
            self._refuse(fault, once=True)
            return
        column = fault.column
        message = f"{fault.message}, so `{column}` is kept as text and counts as unknown. {fault.remedy}".rstrip()
        # Some woods are weaker than the default.
        review = measure or column in UNSAFE_TO_IGNORE or (column, self._given.get("substrate")) == ("species", "wood")
        if review:
            message += " If the column is your own, add the word `note` to its heading."
        self.doubts.append(Doubt(self.row_numbers[-1], column, message, review, topic="unread"))

    def _take_whole_run(self, row: Row) -> None:
        for column in _WHOLE_RUN:
            if (value := row.values.get(column, UNREADABLE)) is UNREADABLE:
                continue
            if self._whole_run.setdefault(column, value) == value:
                continue
            message, remedy = f"The run is given two values of `{column}`", "Give it once, in the run's first row."
            if column == "storey" or not self.designs.lenient:
                self._refuse(Fault(column, message, remedy))
            else:
                self.doubts.append(Doubt(row.number, column, f"{message}, and the first is used. {remedy}"))

    def _next_design(self, row: Row) -> Design | None:
        cells = {column: value for column, value in row.values.items() if column not in _NOT_DESIGN}
        if not cells and not row.unread and self._design:
            return self._design
        for column in row.unread:
            self._given.pop(column, None)
        self._inherit(cells)
        readable = {column: value for column, value in self._given.items() if value is not UNREADABLE}
        before, self._design = self._design, None
        if "system" not in readable:
            return None
        try:
            design, left_out = self.designs.of(readable)
        except Fault as fault:
            self._refuse(fault, once=True)
            return None
        for soft in left_out:
            self._leave_unread(soft)
        if (self._given.keys() - readable.keys()).isdisjoint((*_FIXED, "mount", "use")):
            if before and before is not design:
                self._refuse(_change_fault(before, design))
            self._design = design
        return design

    def _inherit(self, cells: dict[str, Any]) -> None:
        given = self._given
        if "wind" in cells and "wind_speed" in cells:
            self._refuse(Fault("wind_speed", "Both `wind` and `wind_speed` are given", "Leave one of them blank."))
            del cells["wind_speed"]
        if "wind" in cells or "wind_speed" in cells:
            given.pop("wind", None)
            given.pop("wind_speed", None)
        if "system" not in given and "system" not in cells:
            self._refuse(Fault("system", "The run has no system", "Give standoff, spigot, clamp, shoe or post."))
            cells["system"] = UNREADABLE
        if "system" in cells and cells["system"] != given.get("system"):
            # The change itself is refused; that the old mount does not suit it is no further mistake.
            given.pop("mount", None)
        if (
            self._design
            and isinstance(height := cells.get("height"), float)
            and abs(height - self._design.height) < _SAME_HEIGHT
        ):
            del cells["height"]
        given |= cells
        for column in CLEARABLE.intersection(cells):
            if cells[column] == DEFAULT:
                del given[column]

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
            stretch = stretch_of(values, previous)
        except Fault as fault:
            self._refuse(fault)
            if previous and "x1" in values and "x2" in values:
                with suppress(Fault):
                    self._stretch = stretch_of(values, None)
            return None
        for unfit in shape_faults(values, stretch):
            self._refuse(unfit)
        if previous:
            self._refuse(corner_fault(previous.end_heading, stretch.heading, "x2" if "x2" in values else "turn"))
        # Once the way is lost, only coordinates find it again.
        if not lost or "x2" in values:
            self._stretch = stretch
        return stretch

    def finish(self) -> RunLayout | None:
        if not self.sound:
            return None
        held, doubts = rail_supports([segment.row for segment in self._segments])
        self.doubts += doubts
        legs = [
            Leg(
                segment=number,
                start=start,
                end=end,
                design=design,
                widths=row.values.get("widths"),
                riser=row.values.get("riser"),
                facet=bool(stretch.sweep),
                file=self.file,
                row=row.number,
                extras=extras,
                start_support=held[number - 1] if number > 1 and not facet else "free",
            )
            for number, (row, design, stretch, facets, extras) in enumerate(self._segments, 1)
            for facet, (start, end) in enumerate(pairwise(stretch.points(facets)))
        ]
        closed = len(legs) > 2 and math.dist(legs[-1].end, legs[0].start) <= JOIN_TOLERANCE
        if closed:
            legs[-1] = replace(legs[-1], end=legs[0].start)
            self._refuse(corner_fault(legs[-1].heading, legs[0].heading, "turn", "The closing corner"))
        if not self.sound:
            return None
        return RunLayout(
            name=self.name,
            legs=tuple(legs),
            start=held[0],
            end=held[-1],
            closed=closed,
            input_checks=unread_checks(doubt.message for doubt in self.doubts if doubt.review),
            **self._whole_run,
        )


def _stands_alone(values: dict[str, Any]) -> bool:
    """Whether a row can be judged without knowing where the one before it ends."""
    return ("x2" not in values or "x1" in values) and ("z2" not in values or "z1" in values)


def _change_fault(before: Design, after: Design) -> Fault | None:
    fixed = _FIXED | ({"mount": "neighbouring segments share a post"} if after.system == "post" else {})
    for column, reason in fixed.items():
        if getattr(before, column) != getattr(after, column):
            return Fault(column, f"`{column}` cannot change within a run: {reason}", "Start a new run here.")
    return None
