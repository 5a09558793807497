"""A table of text as it was saved, with its header found."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import Any

from railbim.core.errors import InputError, Problem
from railbim.layout import limits
from railbim.layout.columns import MEASURED
from railbim.layout.headings import Heading, is_header, read_headings, with_units_row
from railbim.parsing.files import Encoding
from railbim.parsing.numerals import Marks, decimal_marks

NumberedRows = Iterable[tuple[int, list[str]]]


@dataclass(frozen=True)
class Dialect:
    """How the text was saved. The default suits a spreadsheet on any system."""

    delimiter: str = ","
    line_end: str = "\r\n"
    encoding: Encoding = field(default_factory=lambda: Encoding("utf-8", b"\xef\xbb\xbf"))
    declared: bool = False
    """The first line is `sep=`."""


@dataclass(frozen=True)
class Workbook:
    content: bytes = field(repr=False)
    title: str


@dataclass(frozen=True)
class Sheet:
    rows: dict[int, list[str]] = field(repr=False)
    """By row number, without the empty ones."""
    header_number: int
    headings: list[Heading]
    file: str | None = None
    dialect: Dialect = field(default_factory=Dialect)
    workbook: Workbook | None = None
    units_number: int | None = None
    """A second header row that holds only units."""
    merged: dict[int, set[int]] = field(default_factory=dict, repr=False)
    """By row number, the cells that only show a merged cell from above."""

    @classmethod
    def of(cls, rows: dict[int, list[str]], header_number: int, file: str, **saved_as: Any) -> "Sheet":
        headings, below = read_headings(rows[header_number]), header_number + 1
        if with_units := with_units_row(headings, rows.get(below, [])):
            return cls(rows, header_number, with_units, file, units_number=below, **saved_as)
        return cls(rows, header_number, headings, file, **saved_as)

    def body(self) -> Iterator[tuple[int, list[str]]]:
        """The rows under the header. A printed schedule repeats its header on each page."""
        header, last = _trimmed(list(self.rows[self.header_number])), self.units_number or self.header_number
        return ((number, cells) for number, cells in self.rows.items() if number > last and cells != header)

    @cached_property
    def marks(self) -> Marks:
        """The decimal mark, from the numbers that leave no doubt of it."""
        if self.workbook or self.file is None:
            return Marks.UNSTATED
        numeric = [
            index for index, heading in enumerate(self.headings) if heading.column in MEASURED and not heading.lenient
        ]
        cells = {row[index] for _, row in self.body() for index in numeric if index < len(row)}
        found = set().union(*(decimal_marks(cell) for cell in cells if "." in cell or "," in cell))
        if len(found) == 1:
            return Marks.POINT if "." in found else Marks.COMMA
        return (
            Marks.DOUBTFUL
            if self.dialect.delimiter == ";" or (found and self.dialect.delimiter != ",")
            else Marks.UNSTATED
        )


def filled(rows: NumberedRows) -> NumberedRows:
    return ((number, cells) for number, cells in rows if "".join(cells).strip())


def _trimmed(cells: list[str]) -> list[str]:
    while not cells[-1]:
        cells.pop()
    return cells


def find_header(rows: NumberedRows) -> int | None:
    return next((number for number, cells in filled(islice(rows, limits.MOST_TITLE_ROWS)) if is_header(cells)), None)


def no_header(file: str) -> InputError:
    return InputError(
        Problem(
            "No header row was found",
            "A layout needs a row of column names with `run`, `system` and `length`; `railbim init` writes one.",
            file,
        )
    )


def collect(rows: NumberedRows, header_number: int, file: str) -> dict[int, list[str]]:
    kept: dict[int, list[str]] = {}
    cell_count = row_count = 0
    for number, cells in filled(rows):
        kept[number] = cells if number == header_number else _trimmed(cells)
        cell_count += len(cells)
        if len(cells) > limits.MOST_COLUMNS:
            raise limits.over_limit(limits.MOST_COLUMNS, "columns", file, number)
        row_count += number > header_number
        if row_count > limits.MOST_ROWS:
            raise limits.over_limit(limits.MOST_ROWS, "rows", file)
        if cell_count > limits.MOST_CELLS:
            raise limits.over_limit(limits.MOST_CELLS, "cells", file)
    return kept
