"""Traces as the rows of a layout that opens. A run that would be refused is divided until it is not."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from railbim.checking.run import localised
from railbim.components.catalog import Catalog
from railbim.core.errors import InputError, Problem
from railbim.core.units import INCH, METRE
from railbim.host.tracing import marks
from railbim.host.tracing.table import Row, inert
from railbim.host.tracing.trace import Skipped, Trace, TracedLeg, Tracing
from railbim.layout.columns import COLUMNS, POSITION
from railbim.layout.reading import Layout, interpret
from railbim.layout.sheets.column_map import ColumnMap
from railbim.layout.sheets.delimited import read_delimited
from railbim.layout.sheets.headings import read_headings
from railbim.parsing.words import is_blank, quoted, squash
from railbim.systems import system_of

# It stands on the line that was traced, and suits level runs, stairs and curves alike.
STAND_IN_SYSTEM = "shoe"

_PLACE = ("x1_mm", "y1_mm", "z1_mm", "x2_mm", "y2_mm", "z2_mm")
_ALWAYS = ("run", "system", *_PLACE, "height_mm", "storey", "host_id")
_MEASURED = ("radius", "riser", "height", "substrate_thickness", "edge_distance", "finish")
_OF_ONE_ROW = POSITION | {"start", "end"}
_NOT_SET = (POSITION - {"riser"}) | {"run"}
_NOTE = "trace note"
_LONGEST_NAME = 150
_THICKEST_PLATE = 50.0  # mm
_REVIT_NAME = re.compile(r"([^:]+):.*:(\d+(?::\d+)?)")
_NO_NAMES = {"", "run", "sum", "total", "totals", "subtotal", "subtotals", "grandtotal", "totallength"}
# From the edge to the anchors of a snapped guard, where the structure is wide enough.
_SET_BACK = 6 * INCH
# Room for half a base plate, with less than 4 in to a wall.
_END_POST = 3.5 * INCH


class RunUpdate(NamedTuple):
    """What an update found of one run."""

    kind: Literal["Moved", "Came", "Went", "Changed", "Kept"]
    run: str
    said: str


class TracedLayout(NamedTuple):
    csv: str
    """The text of the layout."""
    runs: tuple[Trace, ...]
    skipped: tuple[Skipped, ...]
    notices: tuple[str, ...]
    changes: tuple[RunUpdate, ...] = ()


class LayoutWriter:
    def __init__(self, settings: Mapping[str, str], catalog: Catalog, method: str = "r") -> None:
        """`settings` are headings and cells for every run, and `method` is one of `marks.METHODS`.

        Raises InputError if the settings would not open.
        """
        self._catalog, self.method = catalog, method
        self._on_the_face = False
        self._material: str | None = None
        self._set: dict[str, str] = {}
        self.headings = {column: f"{column}_mm" for column in (*_MEASURED, "x1", "y1", "z1", "x2", "y2", "z2")}
        for heading, cell in zip(read_headings(list(settings)), settings.values(), strict=True):
            if heading.column in _NOT_SET:
                raise InputError(Problem(f"--set: `{heading.column}` is traced, and cannot be set", "Leave it out."))
            name = heading.column or heading.written
            self._set[name], self.headings[name] = cell.strip(), heading.written
        layout, problems = self._tried([Trace("Trial", (TracedLeg((0, 0, 0), (3 * METRE, 0, 0)),), storey="Trial")])
        if problems or not layout:
            raise InputError(replace(each, message=f"--set: {each.message}", file=None, row=None) for each in problems)
        self._notices = [
            f"--set {each.column or ''}: {each.message}" for each in layout.notices if each.column != marks.HEADING
        ]
        design = layout.runs[0].legs[0].design
        if self._set.get("height"):
            self._set["height"], self.headings["height"] = _number(design.height), "height_mm"
        self._height, self._on_posts = design.height, design.system == "post"
        roomy = replace(design.substrate, edge_distance=_SET_BACK)
        self._set_back = -design.mount.edge_offset(design.glass, roomy)
        self._on_the_face, self._material = design.mount.in_face, design.substrate.material

    def sets(self, column: str) -> bool:
        return bool(self._set.get(column))

    def written(self, tracing: Tracing) -> TracedLayout:
        runs, skipped, notices = [], list(tracing.skipped), list(self._notices)
        for trace in _named(tracing.traces):
            pieces, left_out = self._opening(self._high_enough(self._with_room_for_posts(trace)))
            if len(pieces) > 1:
                pieces = [replace(each, name=f"{trace.name} part {n}") for n, each in enumerate(pieces, 1)]
            runs += pieces
            skipped += left_out
        if not self.sets("system") and any("system" not in run.legs[0].cells for run in runs):
            notices.append(f"A layout needs a system, so `{STAND_IN_SYSTEM}` stands in. Choose with --set system=NAME.")
        if runs and (problems := self._tried(runs)[1]):
            raise InputError(replace(each, file=None, row=None) for each in problems)
        return TracedLayout(self._text(runs), tuple(runs), tuple(skipped), tuple(notices))

    def _with_room_for_posts(self, trace: Trace) -> Trace:
        """A post stands on the very end of its run, where a snapped one has run out of structure."""
        if trace.snapped and self._on_posts and not trace.closed:
            for _ in ("end", "start"):
                *others, last = trace.legs
                kept = max(0.5, 1 - _END_POST / last.length)
                trace = replace(trace, legs=(*others, last.part(0, kept))).reversed()
        return trace

    def _high_enough(self, trace: Trace) -> Trace:
        """A snapped run is the new guard, and no longer a record of the railing."""
        usual = self._height
        if not trace.snapped or self.sets("height") or all((leg.height or usual) >= usual for leg in trace.legs):
            return trace
        legs = tuple(replace(leg, height=max(leg.height or usual, usual)) for leg in trace.legs)
        return replace(trace, legs=legs).noted(f"Its railing is low for a guard, so `height` is {_number(usual)} mm.")

    def _opening(self, whole: Trace) -> tuple[list[Trace], list[Skipped]]:
        """The pieces that open, and the legs that no piece could take."""
        pieces, skipped, waiting = [], [], [whole]
        while waiting:
            trace = waiting.pop()
            if not (problems := self._tried([trace])[1]):
                pieces.append(trace)
                continue
            count, reason = len(trace.legs), f"{problems[0].message.rstrip('.')}."
            at = min(max((problems[0].row or 0) - 2, 0), count - 1)
            if count == 1 or self._tried([_part(trace, at, at + 1)])[1]:
                leg = trace.legs[at]
                where = f"{leg.length:.0f} mm of {quoted(whole.name)} from {', '.join(map(_number, leg.start))}"
                skipped.append(Skipped(where, reason))
                cuts, note = [(at + 1, count), (0, at)], "A part of it that cannot be laid out is left out."
            else:
                cuts, note = [(at or 1, count), (0, at or 1)], f"It is divided, since as one run: {reason}"
            waiting += [_part(trace, first, stop).noted(note) for first, stop in cuts if stop > first]
        return pieces, skipped

    def _tried(self, traces: Sequence[Trace]) -> tuple[Layout | None, list[Problem]]:
        """As every command reads a file and lays it out."""
        try:
            sheet = read_delimited(self._text(traces).encode(), "trace", ColumnMap(()))
            layout = interpret([sheet], self._catalog, None)
            for run in () if layout.problems else dict.fromkeys(localised(each)[0] for each in layout.runs):
                system_of(run).refuse_faults(run)
        except InputError as error:
            return None, list(error.problems)
        return layout, list(layout.problems)

    def _text(self, traces: Sequence[Trace]) -> str:
        rows = [row for trace in traces for row in self.rows(trace)]
        used = dict.fromkeys(self.headings.get(name, name) for row in rows for name, cell in row.items() if cell)
        headings = list(
            dict.fromkeys([*_ALWAYS, *sorted(used, key=lambda name: (name == marks.HEADING, name == _NOTE))])
        )
        if self.headings["height"] != "height_mm" and self.headings["height"] in used:
            headings.remove("height_mm")
        file = io.StringIO()
        writer = csv.writer(file)
        writer.writerow(map(inert, headings))
        for row in rows:
            cells = {self.headings.get(name, name): cell for name, cell in row.items()}
            writer.writerow(inert(cells.get(name, "")) for name in headings)
        return file.getvalue()

    def rows(self, trace: Trace) -> list[Row]:
        """By column."""
        rows = self._cells(trace, self._set)
        rows[0] |= {_NOTE: " ".join(trace.notes), marks.HEADING: str(self.mark(trace))}
        return rows

    def mark(self, trace: Trace) -> marks.Mark:
        """Of what the source gave. What is set counts as an edit."""
        return marks.Mark.of(self.method, self._cells(trace, {}))

    def _cells(self, trace: Trace, settings: Mapping[str, str]) -> list[Row]:
        rows = [self._row(trace, leg, settings) for leg in trace.legs]
        for row, end, held in ((rows[0], "start", trace.start), (rows[-1], "end", trace.end)):
            row[end] = settings.get(end, held or row.get(end, ""))
        for row in rows[1:]:
            row["start"] = row.get("start", "").replace("post", "corner post")
        if any(row.get("finish") for row in rows):
            rows = [{"finish": "0"} | row for row in rows]
        # A blank cell repeats the one above, so a value is given only where no later row lacks its own.
        for column in {name for row in rows for name in row} - _OF_ONE_ROW:
            last_blank = max((at for at, row in enumerate(rows) if not row.get(column)), default=0)
            for row in rows[:last_blank]:
                row.pop(column, None)
        return rows

    def _row(self, trace: Trace, leg: TracedLeg, settings: Mapping[str, str]) -> Row:
        row = {"run": trace.name, "system": STAND_IN_SYSTEM}
        row |= dict(zip(("x1", "y1", "z1", "x2", "y2", "z2"), map(_number, (*leg.start, *leg.end)), strict=True))
        row |= {name: _number(value) for name in _MEASURED if (value := getattr(leg, name))}
        words = {name: getattr(trace, name) for name in ("storey", "building", "host_id", "drop")}
        row |= {name: _one_line(cell) for name, cell in (words | {"substrate": leg.substrate}).items() if cell}
        row |= {name: cell for name, cell in leg.cells.items() if name in COLUMNS}
        if trace.on_edge:
            row["offset"] = self._snapped_offset(leg) if trace.snapped else "edge"
        if settings:
            row = {name: cell for name, cell in row.items() if self._still_holds(name, leg)}
        row |= {name: cell for name, cell in settings.items() if name not in ("start", "end")}
        if _material_of(leg) == "concrete" == row.get("substrate", "").casefold():
            row["substrate"] = leg.substrate or ""
        if abs(leg.rise) < 5:
            row.pop("riser", None)
        return row

    def _snapped_offset(self, leg: TracedLeg) -> str:
        """A foot stands back from the edge, or in the middle of a curb. A host then gives its `edge_distance`."""
        if leg.room is None:
            return "0"
        if self._on_the_face or self.sets("edge_distance"):
            return "edge"
        return f"{-min(self._set_back, leg.room / 2):.0f} mm"

    def _still_holds(self, column: str, leg: TracedLeg) -> bool:
        """The edge distance was measured for anchors that go down into the floor, on the line that was traced."""
        ours = "system" in leg.cells
        if column == "edge_distance":
            return (ours or not self._on_the_face) and self._set.get("offset", "edge").casefold() == "edge"
        if column == "substrate_thickness":
            return self._thickness_holds(leg) if not ours else self._material in (None, leg.cells.get("substrate"))
        return True

    def _thickness_holds(self, leg: TracedLeg) -> bool:
        """A slab of no named material may be solid concrete, but is not solid steel or timber.

        In the face of those two, the thickness lies along the anchor.
        """
        modelled = _material_of(leg)
        material = self._material or modelled
        if material in ("steel", "wood"):
            return not self._on_the_face and (modelled == material or (leg.substrate_thickness or 0) <= _THICKEST_PLATE)
        return modelled in (None, material)


def _material_of(leg: TracedLeg) -> str | None:
    return "concrete" if leg.substrate in ("lightweight concrete", "hollow core") else leg.substrate


def _part(trace: Trace, first: int, stop: int) -> Trace:
    start, end = (trace.start if first == 0 else None), (trace.end if stop == len(trace.legs) else None)
    return replace(trace, legs=trace.legs[first:stop], start=start, end=end)


def _named(traces: Sequence[Trace]) -> Iterator[Trace]:
    """GlobalIds follow a run's name, so like names are told apart by what a later export keeps: the host's id."""
    stems = [_stem(trace) for trace in traces]
    shared = Counter(stem.casefold() for stem in stems)
    names = [
        f"{stem} {trace.host_id.split()[0][-5:]}"
        if shared[stem.casefold()] > 1 and trace.host_id and (trace.snapped or not trace.on_edge)
        else stem
        for stem, trace in zip(stems, traces, strict=True)
    ]
    shared = Counter(name.casefold() for name in names)
    taken: set[str] = {name for name, count in shared.items() if count == 1}
    numbers: Counter[str] = Counter()
    for name, trace in zip(names, traces, strict=True):
        numbered = name
        while shared[name.casefold()] > 1 and (numbered == name or numbered.casefold() in taken):
            numbers[name.casefold()] += 1
            numbered = f"{name} {numbers[name.casefold()]}"
        taken.add(numbered.casefold())
        yield replace(trace, name=numbered)


def _stem(trace: Trace) -> str:
    name = _one_line(trace.name)
    if "system" in trace.legs[0].cells:
        return name
    revit = _REVIT_NAME.fullmatch(name)
    name = (f"{revit[1]} {revit[2]}" if revit else name)[:_LONGEST_NAME]
    return f"Guard {name}".strip() if squash(name) in _NO_NAMES or is_blank(name) else name


def _one_line(words: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in words).split())


def _number(millimetres: float) -> str:
    return f"{millimetres:z.1f}".removesuffix(".0")
