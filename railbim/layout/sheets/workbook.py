"""Excel workbooks. Formulas are read by their saved values."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice, repeat
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import range_boundaries

from railbim.core.errors import InputError, Problem
from railbim.layout import limits
from railbim.layout.sheets.sheet import NumberedRows, Sheet, Workbook, collect, find_header, no_header
from railbim.parsing.files import MEGABYTE
from railbim.parsing.numerals import UNSAVED_FORMULA
from railbim.parsing.words import Misread, choose, quoted

_WORKSHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)["']""")
# A program that cannot calculate saves 0 for each formula, and asks for a calculation on opening.
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,13})(?:\.[0-9]{0,10}[1-9])?")
# Empty ones too: a reader passes over each.
_MOST_CELLS_PASSED = 10 * limits.MOST_CELLS


@contextmanager
def _reading(file: str | None) -> Iterator[None]:
    """openpyxl reports damage with whatever error it meets first, and warns of features that we do not use."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        message = "This is not an .xlsx workbook, or it is damaged"
        raise InputError(Problem(message, "Open it in a spreadsheet, and save it as .xlsx or CSV.", file)) from error


def read_workbook(content: bytes, file: str, title: str | None) -> Sheet:
    with _reading(file):
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
            raise limits.over_limit(limits.MOST_UNPACKED_BYTES // MEGABYTE, "MB for an unpacked workbook", file)
        # Before openpyxl, which may read a whole sheet just to open it.
        long = {name: _too_long(archive.read(name)) for name in archive.namelist() if _WORKSHEET.fullmatch(name)}
        if long and all(long.values()):
            raise limits.over_limit(limits.MOST_ROWS, "rows", file)
        worksheet, header_number = _chosen(_open(content, data_only=True), title, file)
        if long.get(worksheet._worksheet_path):
            raise limits.over_limit(limits.MOST_ROWS, "rows", file)
        xml = archive.read(worksheet._worksheet_path)
        formulas = _open(content, data_only=False)[worksheet.title] if _FORMULA.search(xml) else None
        calculated = not any(
            _NEVER_CALCULATED.search(archive.read(name)) for name in archive.namelist() if name.endswith("workbook.xml")
        )
        rows = collect(_rows(worksheet, file, formulas, calculated), header_number, file)
        for merged in _MERGED.finditer(xml):
            _fill_merged(rows, header_number, merged[1].decode())
    rows[header_number] += [""] * (max(map(len, rows.values())) - len(rows[header_number]))
    return Sheet.of(rows, header_number, file, workbook=Workbook(content, worksheet.title))


def _too_long(xml: bytes) -> bool:
    return xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>") > limits.MOST_ROWS + limits.MOST_TITLE_ROWS


def _open(content: bytes, *, data_only: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)


def _chosen(book: Any, title: str | None, file: str) -> tuple[Any, int]:
    """The sheet asked for, or else the only one that holds a layout; and its header's row."""
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if title is not None:
        try:
            sheets = {title: choose(title, sheets, "sheet")}
        except Misread as error:
            raise InputError(Problem(error.message, error.remedy, file)) from None
    found = [(sheet, number) for sheet in sheets.values() if (number := find_header(_rows(sheet, file)))]
    found = [(sheet, number) for sheet, number in found if sheet.sheet_state == "visible"] or found
    if not found:
        raise no_header(file)
    if len(found) > 1:
        names = ", ".join(quoted(sheet.title) for sheet, _ in islice(found, 20))
        raise InputError(Problem(f"Several sheets hold a layout: {names}", "Choose one with --sheet.", file))
    return found[0]


def _cells(worksheet: Any) -> Any:
    # Some programs record a wrong size, which would hide rows.
    worksheet.reset_dimensions()
    return worksheet.iter_rows()


def _rows(worksheet: Any, file: str, formulas: Any = None, calculated: bool = True) -> NumberedRows:
    passed = 0
    typed_rows = _cells(formulas) if formulas else repeat(())
    for number, (cells, typed) in enumerate(zip(_cells(worksheet), typed_rows, strict=False), 1):
        passed += len(cells)
        if number > limits.MOST_LINES:
            raise limits.over_limit(limits.MOST_LINES, "lines", file)
        if passed > _MOST_CELLS_PASSED:
            raise limits.over_limit(limits.MOST_CELLS, "cells", file)
        row = [_text(cell.value) for cell in cells]
        for index, (saved, cell) in enumerate(zip(cells, typed, strict=False)):
            if cell.data_type == "f" and saved.data_type != "str" and row[index] in ("", "" if calculated else "0"):
                row[index] = UNSAVED_FORMULA
        yield number, row


def _text(value: object) -> str:
    if value is None:
        return ""
    # A spreadsheet keeps 15 figures; the rest is noise.
    return f"{value:.15g}" if isinstance(value, float) else str(value).removesuffix(" 00:00:00")


def _fill_merged(rows: dict[int, list[str]], header_number: int, reference: str) -> None:
    """A cell merged down several rows is seen in each of them, even where a new run begins."""
    column, top, _, bottom = range_boundaries(reference)
    if top > header_number and len(rows.get(top, ())) >= column:
        for number in range(top + 1, min(bottom, next(reversed(rows))) + 1):
            if number in rows:
                rows[number] += [""] * (column - len(rows[number]))
                rows[number][column - 1] = rows[top][column - 1]


def _put(worksheet: Any, number: int, index: int, written: str) -> None:
    cell = worksheet.cell(number, index + 1)
    if _PLAIN_NUMBER.fullmatch(written) and len(written) <= 15:
        cell.value = float(written) if "." in written else int(written)
    else:
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", written)
        # Never a formula, and not a date when someone edits it.
        cell.data_type, cell.number_format = "s", "@"


def _saved(book: Any) -> bytes:
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def write_workbook(rows: Mapping[int, list[str]]) -> bytes:
    book = openpyxl.Workbook()
    worksheet = book.worksheets[0]
    worksheet.title = "Layout"
    for number, cells in rows.items():
        for index, written in enumerate(cells):
            if written:
                _put(worksheet, number, index, written)
    return _saved(book)


def edit_workbook(workbook: Workbook, edits: Mapping[tuple[int, int], str], file: str | None) -> bytes:
    """Formats and other sheets are kept. Formulas become their values, since openpyxl cannot save both."""
    with _reading(file):
        book = openpyxl.load_workbook(io.BytesIO(workbook.content), data_only=True, keep_links=False)
        worksheet = book[workbook.title]
        for merged in list(worksheet.merged_cells.ranges):
            if any((number, column - 1) in edits for number, column in merged.cells):
                worksheet.unmerge_cells(merged.coord)
                for number, column in merged.left:
                    worksheet.cell(number, column).value = worksheet.cell(merged.min_row, column).value
        for (number, index), written in edits.items():
            _put(worksheet, number, index, written)
        return _saved(book)
