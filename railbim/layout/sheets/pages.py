"""What every kind of workbook shares: choosing its sheets, and cells that show something other than their values."""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

from railbim.core.errors import InputError, Notice, Problem
from railbim.layout import limits
from railbim.layout.column_map import ColumnMap
from railbim.layout.sheets.header import NumberedRows, find_header, no_header, title_rows
from railbim.layout.sheets.sheet import Sheet, Workbook, collect
from railbim.parsing.files import MEGABYTE
from railbim.parsing.words import Misread, choose, quoted, squash

_NAMES = ("run", "storey", "building")
_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]+)")
_SUM = re.compile(r"(?:SUM\(|SUBTOTAL\(10?9[,;]|SUBTOTAL\(9[,;])@(?:[:,;+]@)*\)|\+?@(?:\+@)+")


@dataclass
class Markup:
    """What a sheet's values do not tell. Cells are keyed by row number and column index."""

    merged: list[tuple[int, int, int]] = field(default_factory=list)
    """The column, top and bottom of each."""
    shown: dict[tuple[int, int], str] = field(default_factory=dict)
    """Numbers as their formats show them."""
    sums: set[tuple[int, int]] = field(default_factory=set)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)


class Page(NamedTuple):
    title: str
    visible: bool
    preview: Callable[[], NumberedRows]
    """The rows, as cheaply as may be."""
    read: Callable[[Markup], NumberedRows]
    """The rows in full. The markup is complete once they have all been taken."""


@contextmanager
def reading(file: str | None) -> Iterator[None]:
    """The libraries report damage with whatever error they meet first, and warn of features that we do not use."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in a Rust library is no Exception.
    except BaseException as error:
        message = "This is not a workbook, or it is damaged, or it has a password"
        remedy = "Open it in a spreadsheet, and save it as .xlsx with no password, or as CSV."
        raise InputError(Problem(message, remedy, file)) from error


def refuse_oversize(archive: zipfile.ZipFile, file: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > limits.MOST_UNPACKED_BYTES:
        raise limits.over_limit(limits.MOST_UNPACKED_BYTES // MEGABYTE, "MB for an unpacked workbook", file)


def cell_text(value: object) -> str:
    if value is None:
        return ""
    # A spreadsheet keeps 15 figures; the rest is noise.
    return f"{value:.15g}" if isinstance(value, float) else str(value).removesuffix(" 00:00:00")


def sums_cells_above(formula: str, number: int, index: int) -> bool:
    plain = re.sub(r"^(?:OF:)?=|[$\[\]. ]", "", formula.upper())
    return bool(_SUM.fullmatch(_REFERENCE.sub("@", plain))) and all(
        int(row) < number and _index_of(letters) == index for letters, row in _REFERENCE.findall(plain)
    )


def _index_of(letters: str) -> int:
    return int(sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))) - 1


def sheets_of(
    pages: Sequence[Page], title: str | None, naming: ColumnMap, file: str, editable: bytes | None = None
) -> list[Sheet]:
    """The sheet asked for; or all that hold a layout; or else the only one that does."""
    every = title is not None and squash(title) == "all" and all(squash(page.title) != "all" for page in pages)
    if title is not None and not every:
        try:
            pages = [choose(title, {page.title: page for page in pages}, "sheet")]
        except Misread as error:
            raise InputError(Problem(error.message, error.remedy, file)) from None
    found = [(page, number) for page in pages if (number := find_header(page.preview(), naming))]
    found = [(page, number) for page, number in found if page.visible] or found
    if not found:
        raise no_header(file, chain.from_iterable(title_rows(page.preview()) for page in pages), naming)
    if len(found) > 1 and not every:
        names = ", ".join(quoted(page.title) for page, _ in found[:20])
        raise InputError(Problem(f"Several sheets hold a layout: {names}", "Give --sheet NAME, or --sheet all.", file))
    sheets: list[Sheet] = []
    for page, number in found:
        label = f"{file}, sheet {quoted(page.title).strip('`')}" if len(found) > 1 else file
        sheets.append(_sheet(page, number, naming, label, editable))
        if sum(len(sheet.rows) - sheet.header_number for sheet in sheets) > limits.MOST_ROWS:
            raise limits.over_limit(limits.MOST_ROWS, "rows", file)
    if every:
        read = {page.title for page, _ in found}
        notices = tuple(_left_out(page) for page in pages if page.title not in read)
        sheets[0] = replace(sheets[0], notices=notices)
    return sheets


def _left_out(page: Page) -> Notice:
    reason = "no header row was found in it" if page.visible else "it is hidden"
    return Notice(f"The sheet {quoted(page.title)} is not read: {reason}.")


def _sheet(page: Page, header_number: int, naming: ColumnMap, file: str, editable: bytes | None) -> Sheet:
    markup = Markup()
    rows = collect(page.read(markup), header_number, file)
    for (number, index), error in markup.errors.items():
        _put(rows, number, index, error)
    rows[header_number] += [""] * (max(map(len, rows.values())) - len(rows[header_number]))
    sheet = Sheet.of(rows, header_number, file, naming, workbook=Workbook(editable, page.title))
    last = sheet.last_header_number
    columns = {index: heading.column for index, heading in enumerate(sheet.headings)}
    for (number, index), shown in markup.shown.items():
        if number > last and columns.get(index) in _NAMES:
            _put(rows, number, index, shown)
    for index, top, bottom in markup.merged:
        # A cell merged down several rows is seen in each of them, even where a new run begins.
        if top > last and len(rows.get(top, ())) > index:
            for number in range(top + 1, min(bottom, next(reversed(rows))) + 1):
                if _put(rows, number, index, rows[top][index]):
                    sheet.merged.setdefault(number, set()).add(index)
    for number, index in markup.sums:
        sheet.sums.setdefault(number, set()).add(index)
    return sheet


def _put(rows: dict[int, list[str]], number: int, index: int, cell: str) -> bool:
    if number in rows:
        rows[number] += [""] * (index + 1 - len(rows[number]))
        rows[number][index] = cell
    return number in rows
