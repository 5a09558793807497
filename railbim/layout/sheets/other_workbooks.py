"""`.ods`, `.xls` and `.xlsb`, whose values python-calamine reads.

It gives an error such as #REF! as a blank cell, and holds a sheet as one block however far apart its cells are. So each
format is first passed over for its errors, its extent, and what else the values do not tell.
"""

import io
import re
import struct
import zipfile
from collections.abc import Iterator
from functools import cache, partial
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from railbim.layout import limits
from railbim.layout.column_map import ColumnMap
from railbim.layout.sheets.header import NumberedRows
from railbim.layout.sheets.pages import Markup, Page, cell_text, reading, refuse_oversize, sheets_of, sums_cells_above
from railbim.layout.sheets.sheet import Sheet
from railbim.parsing.numerals import UNSAVED_FORMULA

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
# [MS-XLS]: the BOF record of any sheet; and a BoolErr or Formula record that holds an error.
_XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06[\x10\x20\x40]\x00")
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(....)..(.)\x01|\x06\x00..(....)..\x02\x00(.)\x00\x00\x00\xff\xff", re.DOTALL
)
# [MS-XLSB] record numbers.
_ROW, _CELLS, _ERROR_CELLS, _SHEET, _MERGED = 0, range(2, 12), (3, 11), 156, 176


def read_other_workbook(content: bytes, file: str, title: str | None, naming: ColumnMap) -> list[Sheet]:
    with reading(file):
        markups = _markups(content, file)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheet_at = cache(book.get_sheet_by_index)

        def rows(place: int, markup: Markup | None = None) -> NumberedRows:
            sheet = sheet_at(place)
            if markup:
                vars(markup).update(vars(markups[place]) if place < len(markups) else {})
                markup.merged += [(left, top + 1, low + 1) for (top, left), (low, _) in sheet.merged_cell_ranges or ()]
            return _rows(sheet, file)

        pages = [
            Page(each.name, each.visible == SheetVisibleEnum.Visible, partial(rows, place), partial(rows, place))
            for place, each in enumerate(book.sheets_metadata)
            if each.typ == SheetTypeEnum.WorkSheet
        ]
        return sheets_of(pages, title, naming, file)


def _rows(sheet: Any, file: str) -> NumberedRows:
    height, width = sheet.end or (0, 0)
    _refuse_extent(height, width, file)
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        yield number, list(map(cell_text, values))


def _refuse_extent(rows: int, columns: int, file: str) -> None:
    if rows > limits.MOST_LINES:
        raise limits.over_limit(limits.MOST_LINES, "lines", file)
    if rows * (columns + 1) > limits.MOST_CELLS or columns > limits.MOST_COLUMNS:
        raise limits.over_limit(limits.MOST_CELLS, "cells", file)


def _markups(content: bytes, file: str) -> list[Markup]:
    """One for each sheet, in order."""
    if not content.startswith(b"PK"):
        return list(map(_xls_markup, _XLS_SHEET.split(content)[1:]))
    archive = zipfile.ZipFile(io.BytesIO(content))
    refuse_oversize(archive, file)
    if "content.xml" in archive.namelist():
        return list(_ods_markups(archive, file))
    return [_xlsb_markup(archive.read(path), file) for path in _xlsb_paths(archive)]


def _xls_markup(records: bytes) -> Markup:
    markup = Markup()
    for found in _XLS_ERROR.finditer(records):
        row, index = struct.unpack("<HH", found[1] or found[3])
        if error := _ERRORS.get(ord(found[2] or found[4])):
            markup.errors[row + 1, index] = error
    return markup


def _ods_markups(archive: zipfile.ZipFile, file: str) -> Iterator[Markup]:
    markup, number, width, earlier_cells = Markup(), 1, 0, 0
    for _, element in ElementTree.iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if filled := _mark_ods_row(element, number, markup):
                width = max(width, filled)
                _refuse_extent(number + repeats - 1, width, file)
                # Every sheet is unpacked on opening.
                if (earlier_cells := earlier_cells + repeats * filled) > limits.MOST_CELLS:
                    raise limits.over_limit(limits.MOST_CELLS, "cells", file)
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield markup
            markup, number, width = Markup(), 1, 0


def _mark_ods_row(row: ElementTree.Element, number: int, markup: Markup) -> int:
    """Returns how far the row is filled."""
    index = filled = 0
    for cell in row:
        shown = "".join(text for paragraph in cell.findall(_PARAGRAPH) for text in paragraph.itertext())
        kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if kind == "float" and shown:
            markup.shown[number, index] = shown
        if formula and sums_cells_above(formula, number, index):
            markup.sums.add((number, index))
        if formula and (shown.startswith(("#", "Err:")) or (not kind and not len(cell))):
            markup.errors[number, index] = shown or UNSAVED_FORMULA
        if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
            markup.merged.append((index, number, number + span - 1))
        index += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        filled = index if kind or shown or formula else filled
    return filled


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    """Each has its number and its size before it, seven bits to a byte."""
    source = io.BytesIO(stream)

    def number() -> int:
        byte = source.read(1)[0]
        return byte if byte < 0x80 else (byte & 0x7F) | number() << 7

    while source.tell() < len(stream):
        yield number(), source.read(number())


def _xlsb_paths(archive: zipfile.ZipFile) -> Iterator[str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == _SHEET:
            (length,) = struct.unpack_from("<I", record, 8)
            yield "xl/" + targets[record[12 : 12 + 2 * length].decode("utf-16-le")].removeprefix("/xl/")


def _xlsb_markup(stream: bytes, file: str) -> Markup:
    markup, number, width = Markup(), 0, 0
    for kind, record in _records(stream):
        if kind == _ROW:
            number = struct.unpack_from("<I", record)[0] + 1
        elif kind in _CELLS:
            (index,) = struct.unpack_from("<I", record)
            width = max(width, index)
            _refuse_extent(number, width, file)
            if kind in _ERROR_CELLS:
                markup.errors[number, index] = _ERRORS.get(record[8], "#N/A")
        elif kind == _MERGED:
            top, bottom, left, _ = struct.unpack_from("<4I", record)
            markup.merged.append((left, top + 1, bottom + 1))
    return markup
