"""The user's own file again, with some cells changed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from railbim.core.units import LENGTH, Quantity, Unit
from railbim.layout.columns import MEASURED
from railbim.layout.headings import Heading
from railbim.layout.reading import Layout
from railbim.layout.runs import Design
from railbim.layout.sheets.delimited import write_delimited
from railbim.layout.sheets.sheet import Sheet
from railbim.parsing.numerals import Marks, unambiguous

Value = str | int | Quantity
Changes = Mapping[tuple[str, int], Mapping[str, Value]]

_FORMULA_START = re.compile(r"[=@]|[-+](?![0-9.,]+$)")


def rewrite_layout(layout: Layout, changes: Changes, suffix: str) -> bytes:
    """`changes` gives new cells by run name and segment number. The suffix `.xlsx` gives a workbook."""
    sheet = layout.sheet
    width = max(
        index + 1
        for number, cells in sheet.rows.items()
        if number >= sheet.header_number
        for index, cell in enumerate(cells)
        if cell
    )
    headings = sheet.headings[:width]
    edits: dict[tuple[int, int], str] = {}
    for number, column, value in _new_cells(layout, changes):
        if column not in (heading.column for heading in headings):
            edits[sheet.header_number, len(headings)] = column
            headings.append(Heading(column, column))
        index = [heading.column for heading in headings].index(column)
        edits[number, index] = _typed(value, headings[index], layout)
    as_workbook = suffix.casefold() == ".xlsx"
    if as_workbook and sheet.workbook:
        from railbim.layout.sheets.workbook import edit_workbook

        return edit_workbook(sheet.workbook, edits, sheet.file)
    rows = _edited(sheet, edits)
    marks = replace(sheet, rows=rows, workbook=None, file="").marks
    if as_workbook or (marks is not sheet.marks and (sheet.marks, marks) != (Marks.UNSTATED, Marks.POINT)):
        _settle_marks(rows, sheet)
    if sheet.file is None:
        rows = {number + 1: cells for number, cells in rows.items()}
    if as_workbook:
        from railbim.layout.sheets.workbook import write_workbook

        return write_workbook(rows)
    if sheet.workbook or sheet.file is None:
        rows = {number: list(map(_as_text, cells)) for number, cells in rows.items()}
    return write_delimited(rows, sheet.dialect)


def _edited(sheet: Sheet, edits: dict[tuple[int, int], str]) -> dict[int, list[str]]:
    rows = {number: list(cells) for number, cells in sheet.rows.items()}
    for (number, index), cell in edits.items():
        rows[number] += [""] * (index + 1 - len(rows[number]))
        rows[number][index] = cell
    for number in sheet.rows.keys() - dict(sheet.body()).keys():
        if number > (sheet.units_number or sheet.header_number):
            rows[number] = rows[sheet.header_number]
    return rows


def _settle_marks(rows: dict[int, list[str]], sheet: Sheet) -> None:
    """For when what told 1,200 from 1.200 is not in the new file."""
    for number, cells in sheet.body():
        for index, heading in enumerate(sheet.headings[: len(cells)]):
            if heading.column in MEASURED:
                rows[number][index] = unambiguous(rows[number][index], sheet.marks)


def _as_text(cell: str) -> str:
    """After a space, a spreadsheet does not take it for a formula; and our reader drops the space."""
    return f" {cell}" if _FORMULA_START.match(cell) else cell


def _new_cells(layout: Layout, changes: Changes) -> Iterator[tuple[int, str, Value]]:
    """The changes by row, and the old value wherever a blank cell would repeat a new one."""
    designs = {(run.name, leg.segment): leg.design for run in layout.runs for leg in run.legs}
    indices = {heading.column: index for index, heading in enumerate(layout.sheet.headings)}
    for (run, segment), cells in changes.items():
        numbers = layout.row_numbers[run]
        for column, value in cells.items():
            yield numbers[segment - 1], column, value
            if segment == len(numbers) or column in changes.get((run, segment + 1), {}):
                continue
            below = layout.sheet.rows[numbers[segment]]
            if not (indices.get(column, len(below)) < len(below) and below[indices[column]].strip()):
                yield numbers[segment], column, _old_value(designs[run, segment + 1], column)


def _old_value(design: Design, column: str) -> Value:
    value = getattr(design, column)
    if isinstance(value, float):
        return LENGTH(value)
    return value if isinstance(value, int) else value.name if value else "none"


def _typed(value: Value, heading: Heading, layout: Layout) -> str:
    if heading.column == "glass":
        # Bare, a spreadsheet would turn 3/4 into a date.
        return f"{value} in" if str(value).replace("/", "").isdigit() else str(value)
    if not isinstance(value, Quantity):
        return str(value)
    small = LENGTH.unit(layout.units)
    unit = heading.unit or (layout.length_unit if layout.length_unit.label == "cm" else small)
    if not _is_round(value, unit):
        unit = next((other for other in (small, LENGTH.us, LENGTH.si) if _is_round(value, other)), unit)
    digits = f"{value.value / unit.size:.10g}"
    # Three decimal places could be taken for a thousands separator.
    if len(digits.partition(".")[2]) == 3:
        digits += "0"
    marks = layout.sheet.marks
    comma = marks is Marks.COMMA or (marks is Marks.DOUBTFUL and layout.sheet.dialect.delimiter == ";")
    digits = digits.replace(".", ",") if comma else digits
    return digits if unit == heading.unit else f"{digits} {unit.label}"


def _is_round(length: Quantity, unit: Unit) -> bool:
    number = length.value / unit.size
    return abs(number - round(number, 4)) < 1e-9
