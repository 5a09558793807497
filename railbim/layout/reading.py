"""A file into a layout."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from railbim.components.catalog import Catalog
from railbim.core.errors import InputError, Notice, Problem
from railbim.core.units import LENGTH, METRE, Unit, UnitSystem
from railbim.layout import limits
from railbim.layout.cells import length_unit
from railbim.layout.defaults import Designs
from railbim.layout.rows import UNREADABLE, Row, RowReader
from railbim.layout.run_builder import RunBuilder
from railbim.layout.runs import RunLayout
from railbim.layout.sheets.delimited import read_delimited
from railbim.layout.sheets.sheet import Sheet
from railbim.parsing.files import read_limited
from railbim.parsing.words import Misread, quoted

_CLEARANCE = 3 * METRE
_TOTAL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum)(?: length)?:?", re.IGNORECASE)
_ZIP = b"PK\x03\x04"
_OLD_OR_ENCRYPTED_WORKBOOK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, kw_only=True)
class Layout:
    runs: tuple[RunLayout, ...]
    """Only those that were read without fault."""
    problems: tuple[Problem, ...]
    units: UnitSystem
    sha256: str | None = None
    sheet: Sheet = field(compare=False, repr=False)
    length_unit: Unit = field(compare=False)
    row_numbers: Mapping[str, tuple[int, ...]] = field(compare=False, repr=False)
    """Each run's rows in the sheet."""
    notices: tuple[Notice, ...] = ()


def read_layout(
    path: Path,
    catalog: Catalog,
    *,
    units: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | Iterable[str] = (),
) -> Layout:
    """Faults in rows and cells are returned in `problems`. One that spoils the whole file raises InputError."""
    file, content = str(path), read_limited(Path(path), limits.MOST_BYTES)
    if content.startswith(_OLD_OR_ENCRYPTED_WORKBOOK):
        message = "This is an old .xls workbook, or one with a password"
        raise InputError(Problem(message, "Save it as .xlsx with no password, or as CSV.", file))
    if content.startswith(_ZIP):
        from railbim.layout.sheets.workbook import read_workbook

        table = read_workbook(content, file, sheet)
    elif sheet is not None:
        raise InputError(Problem(f"A text file has no sheet {quoted(sheet)}", "Leave out --sheet.", file))
    else:
        table = read_delimited(content, file)
    return replace(interpret(table, catalog, units), sha256=hashlib.sha256(content).hexdigest())


def interpret(sheet: Sheet, catalog: Catalog, units: str | None) -> Layout:
    try:
        reader = RowReader(sheet, catalog, length_unit(units))
    except Misread as error:
        raise InputError(Problem(error.message, error.remedy)) from None
    if missing := _missing(sheet):
        raise InputError([*reader.problems, *missing])
    builders = _gathered(reader, Designs(catalog, lenient=sheet.file is not None))
    finished = [(run, builder.placed) for builder in builders if (run := builder.finish())]
    headings = {heading.column: heading.written for heading in sheet.headings}
    problems = reader.problems + [
        Problem(fault.message, fault.remedy, sheet.file, number, headings.get(fault.column, fault.column))
        for builder in builders
        for number, fault in builder.faults
    ]
    unit = reader.length_unit() or LENGTH.us
    return Layout(
        runs=_set_clear(finished),
        problems=tuple(sorted(problems, key=lambda problem: problem.row or 0)),
        units="us" if unit.label in ("in", "ft") else "si",
        sheet=sheet,
        length_unit=unit,
        row_numbers={builder.name: tuple(builder.row_numbers) for builder in builders},
        notices=_notices(builders, headings),
    )


def _notices(builders: list[RunBuilder], headings: dict[str | None, str]) -> tuple[Notice, ...]:
    """What is said of many rows is said once, at the first."""
    rows: dict[tuple[str, str], list[int | None]] = {}
    for doubt in sorted((doubt for builder in builders for doubt in builder.doubts), key=lambda doubt: doubt.row or 0):
        rows.setdefault((doubt.column, doubt.message), []).append(doubt.row)
    return tuple(
        Notice(
            message + (f" Likewise in {len(others):,} more rows." if others else ""),
            first,
            headings.get(column, column),
        )
        for (column, message), (first, *others) in rows.items()
    )


def _missing(sheet: Sheet) -> list[Problem]:
    """What leaves no row worth reading."""
    if next(sheet.body(), None) is None:
        return [Problem("The layout has a header but no rows", "Add one row for each segment.", sheet.file)]
    columns = {heading.column for heading in sheet.headings}
    absent = [column for column in ("run", "system") if column not in columns]
    absent += [] if columns & {"length", "x2"} else ["length"]
    remedy = "Every layout needs `run`, `system`, and `length` or coordinates."
    return [Problem(f"There is no `{column}` column", remedy, sheet.file, sheet.header_number) for column in absent]


def _gathered(reader: RowReader, designs: Designs) -> list[RunBuilder]:
    file = reader.sheet.file
    builders: dict[str, RunBuilder] = {}
    lenient = {heading.column for heading in reader.sheet.headings if heading.lenient}
    name, room = "", limits.MOST_LIGHTS
    for row in reader.rows():
        # A remark on a row of its own is no segment.
        if row.values.keys() <= lenient:
            continue
        if _is_total(row):
            reader.problems.append(Problem("A row of totals is not a segment", "Remove it.", file, row.number))
            continue
        name = row.values.get("run", name)
        if not name:
            reader.problems.append(
                Problem("The first segment has no run name", "Name its run.", file, row.number, "run")
            )
        if not name or name is UNREADABLE:
            name, row.sound = f"\n{row.number}", False
        if name not in builders:
            builders[name] = RunBuilder(name, file, designs)
        room -= builders[name].add(row)
        if room < 0:
            raise limits.over_limit(limits.MOST_LIGHTS, "lights", file, row.number)
    if not builders and not reader.problems:
        raise InputError(Problem("The layout has no segments", "Add one row for each segment.", file))
    return list(builders.values())


def _is_total(row: Row) -> bool:
    labels = (row.values.get("run"), *row.extras.values())
    return "system" not in row.values and any(isinstance(label, str) and _TOTAL.fullmatch(label) for label in labels)


def _set_clear(runs: list[tuple[RunLayout, bool]]) -> tuple[RunLayout, ...]:
    """Runs with no start point go one after another toward -y, beyond those that have one."""
    fixed = [point for run, placed in runs if placed for leg in run.legs for point in (leg.start, leg.end)]
    west = min((point[0] for point in fixed), default=0.0)
    south = min((point[1] for point in fixed), default=None)
    arranged = []
    for run, placed in runs:
        if not placed:
            northings = [0.0, *(leg.end[1] for leg in run.legs)]
            shift = 0.0 if south is None else south - _CLEARANCE - max(northings)
            run, south = _moved(run, west, shift), min(northings) + shift
        arranged.append(run)
    return tuple(arranged)


def _moved(run: RunLayout, east: float, north: float) -> RunLayout:
    legs = (
        replace(
            leg,
            start=(leg.start[0] + east, leg.start[1] + north, leg.start[2]),
            end=(leg.end[0] + east, leg.end[1] + north, leg.end[2]),
        )
        for leg in run.legs
    )
    return replace(run, legs=tuple(legs))
