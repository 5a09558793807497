"""Excel workbooks. Formulas are read by their saved values."""

import io
import re
import zipfile
from collections.abc import Mapping
from functools import cache, partial
from itertools import repeat
from typing import Any

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.utils import range_boundaries

from railbim.layout import limits
from railbim.layout.column_map import ColumnMap
from railbim.layout.sheets.header import NumberedRows
from railbim.layout.sheets.pages import Markup, Page, cell_text, reading, refuse_oversize, sheets_of, sums_cells_above
from railbim.layout.sheets.sheet import Sheet
from railbim.parsing.numerals import UNSAVED_FORMULA

Edits = Mapping[tuple[int, int], str]

_WORKSHEET = re.compile(r"xl/worksheets/[^/]+\.xml")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)["']""")
# A program that cannot calculate saves 0 for each formula, and asks for a calculation on opening.
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,13})(?:\.[0-9]{0,10}[1-9])?")
# Empty ones too: a reader passes over each.
_MOST_CELLS_PASSED = 10 * limits.MOST_CELLS
# Strict Open XML differs, for our purposes, only in its namespaces.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
_LITERAL = r"""(?:"[^"]*"|\\.|[-_ (])*"""
_DIGIT_FORMAT = re.compile(rf"({_LITERAL})#*(0+)(?:\.(0+))?((?:\"[^\"]*\"|\\.)*)(?:_.)?(?:;.*)?")


def read_workbook(content: bytes, file: str, title: str | None, naming: ColumnMap) -> list[Sheet]:
    with reading(file):
        refuse_oversize(zipfile.ZipFile(io.BytesIO(content)), file)
        content = _transitional(content)
        archive = zipfile.ZipFile(io.BytesIO(content))
        # Before openpyxl, which may read a whole sheet just to open it.
        long = {name: _too_long(archive.read(name)) for name in archive.namelist() if _WORKSHEET.fullmatch(name)}
        if long and all(long.values()):
            raise limits.over_limit(limits.MOST_ROWS, "rows", file)
        calculated = not any(_NEVER_CALCULATED.search(xml) for xml in _books(archive))
        as_typed = cache(partial(_open, content, data_only=False))

        def read(worksheet: Any, markup: Markup) -> NumberedRows:
            if long.get(worksheet._worksheet_path):
                raise limits.over_limit(limits.MOST_ROWS, "rows", file)
            xml = archive.read(worksheet._worksheet_path)
            for merged in _MERGED.finditer(xml):
                column, top, _, bottom = range_boundaries(merged[1].decode())
                markup.merged.append((column - 1, top, bottom))
            formulas = as_typed()[worksheet.title] if _FORMULA.search(xml) else None
            return _rows(worksheet, file, markup, formulas, calculated)

        pages = [
            Page(each.title, each.sheet_state == "visible", partial(_rows, each, file, Markup()), partial(read, each))
            for each in _open(content, data_only=True).worksheets
        ]
        return sheets_of(pages, title, naming, file, content)


def _books(archive: zipfile.ZipFile) -> list[bytes]:
    return [archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml")]


def _transitional(content: bytes) -> bytes:
    """So that openpyxl reads it, and with it the formulas and formats that values alone do not tell."""
    archive = zipfile.ZipFile(io.BytesIO(content))
    if not any(map(_STRICT.search, _books(archive))):
        return content
    with zipfile.ZipFile(converted := io.BytesIO(), "w") as target:
        for name in archive.namelist():
            xml = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
            target.writestr(name, xml)
    return converted.getvalue()


def _too_long(xml: bytes) -> bool:
    return xml.count(b"</v></c></row>") + xml.count(b"</is></c></row>") > limits.MOST_ROWS + limits.MOST_TITLE_ROWS


def _open(content: bytes, *, data_only: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only, keep_links=False)


def _cells(worksheet: Any) -> Any:
    # Some programs record a wrong size, which would hide rows.
    worksheet.reset_dimensions()
    return worksheet.iter_rows()


def _rows(worksheet: Any, file: str, markup: Markup, formulas: Any = None, calculated: bool = True) -> NumberedRows:
    passed = 0
    typed_rows = _cells(formulas) if formulas else repeat(())
    for number, (cells, typed) in enumerate(zip(_cells(worksheet), typed_rows, strict=False), 1):
        passed += len(cells)
        if number > limits.MOST_LINES:
            raise limits.over_limit(limits.MOST_LINES, "lines", file)
        if passed > _MOST_CELLS_PASSED:
            raise limits.over_limit(limits.MOST_CELLS, "cells", file)
        row = [cell_text(cell.value) for cell in cells]
        for index, cell in enumerate(cells):
            if row[index] and cell.data_type == "n" and cell.has_style and (shown := _shown(cell)):
                markup.shown[number, index] = shown
        for index, (saved, cell) in enumerate(zip(cells, typed, strict=False)):
            if cell.data_type != "f":
                continue
            if saved.data_type != "str" and row[index] in ("", "" if calculated else "0"):
                row[index] = UNSAVED_FORMULA
            if sums_cells_above(str(cell.value), number, index):
                markup.sums.add((number, index))
        yield number, row


def _shown(cell: Any) -> str | None:
    """Under a format such as `0.00`, `000` or `"GR-"00`. One that would round it could make two names one."""
    found = _DIGIT_FORMAT.fullmatch(cell.number_format or "")
    if not found or cell.value < 0:
        return None
    before, whole, decimals, after = found.groups("")
    digits = f"{cell.value:0{len(whole) + len(decimals) + bool(decimals)}.{len(decimals)}f}"
    return re.sub(r"""_.|["\\]""", "", before + digits + after) if abs(float(digits) - cell.value) < 1e-9 else None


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


def write_workbook(sheets: Mapping[str, Mapping[int, list[str]]]) -> bytes:
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        worksheet = book.create_sheet(re.sub(r"[\\*?:/\[\]]", " ", title)[:31])
        for number, cells in rows.items():
            for index, written in enumerate(cells):
                if written:
                    _put(worksheet, number, index, written)
    return _saved(book)


def edit_workbook(content: bytes, edits_by_title: Mapping[str, Edits], file: str | None) -> bytes:
    """Formats and other sheets are kept. Formulas become their values, since openpyxl cannot save both."""
    with reading(file):
        book = openpyxl.load_workbook(io.BytesIO(content), data_only=True, keep_links=False)
        for title, edits in edits_by_title.items():
            _edit(book[title], edits)
        return _saved(book)


def _edit(worksheet: Any, edits: Edits) -> None:
    for merged in list(worksheet.merged_cells.ranges):
        if any((number, column - 1) in edits for number, column in merged.cells):
            worksheet.unmerge_cells(merged.coord)
            for number, column in merged.left:
                worksheet.cell(number, column).value = worksheet.cell(merged.min_row, column).value
    for (number, index), written in edits.items():
        _put(worksheet, number, index, written)
