"""CSV and its relatives, in whatever dialect they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from railbim.core.errors import InputError, Notice, Problem
from railbim.layout import limits
from railbim.layout.column_map import ColumnMap
from railbim.layout.sheets.header import NumberedRows, find_header, no_header, title_rows
from railbim.layout.sheets.sheet import Dialect, Sheet, collect
from railbim.parsing.files import decode
from railbim.parsing.words import quoted

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_LINE_END = re.compile(r"\r\n|\r|\n")
_LONGEST_LINE = 1_000_000


def read_delimited(content: bytes, file: str, naming: ColumnMap) -> Sheet:
    text, encoding = decode(content, file)
    # Old programs end a file with Ctrl-Z, and some double the carriage return.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\r\n")
    declaration = _DECLARATION.match(text)
    text = text[declaration.end() :] if declaration else text
    if max(text.count("\n"), text.count("\r")) > limits.MOST_LINES:
        raise limits.over_limit(limits.MOST_LINES, "lines", file)
    headers = []
    for delimiter in declaration[1] if declaration else _DELIMITERS:
        with suppress(csv.Error):
            if number := find_header(enumerate(_reader(text, delimiter, file), 1), naming):
                headers.append((number, delimiter))
    if not headers:
        raise no_header(file, _in_every_dialect(text, file), naming)
    header_number, delimiter = min(headers, key=lambda header: header[0])
    line_end = _LINE_END.search(text)
    dialect = Dialect(delimiter, line_end[0] if line_end else "\r\n", encoding, bool(declaration))
    try:
        rows = collect(enumerate(_reader(text, delimiter, file, strict=True), 1), header_number, file)
        well_quoted = True
    except csv.Error:
        # Typed by hand, as in "48 in" , with a space. That does no harm unless it swallows a line.
        rows, well_quoted = collect(_lenient(text, delimiter, file), header_number, file), False
    _refuse_swallowed_rows(rows, delimiter, len(rows[header_number]) - 1 if well_quoted else 0, file)
    notices = _guessed_code_page(rows, encoding.guess) if encoding.guess else ()
    return Sheet.of(rows, header_number, file, naming, dialect=dialect, notices=notices)


def _in_every_dialect(text: str, file: str) -> NumberedRows:
    for delimiter in _DELIMITERS:
        with suppress(csv.Error):
            yield from title_rows(enumerate(_reader(text, delimiter, file), 1))


def _guessed_code_page(rows: dict[int, list[str]], code_page: str) -> tuple[Notice, ...]:
    for number, cells in rows.items():
        if sample := next((cell for cell in cells if not cell.isascii()), None):
            message = (
                f"The file is not UTF-8, so its code page is a guess: {code_page.replace('cp', 'Windows-')}, "
                f"which gives {quoted(sample)}. If that is garbled, save the file as UTF-8."
            )
            return (Notice(message, number),)
    return ()


def _reader(text: str, delimiter: str, file: str, *, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(_lines(text, file), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=strict)


def _lines(text: str, file: str) -> Iterator[str]:
    for line in _LINE.finditer(text):
        if line.end() - line.start() > _LONGEST_LINE:
            raise limits.over_limit(_LONGEST_LINE, "characters in a line", file)
        yield line[0]


def _lenient(text: str, delimiter: str, file: str) -> NumberedRows:
    number = 0
    try:
        for number, cells in enumerate(_reader(text, delimiter, file), 1):
            yield number, cells
    except csv.Error:
        raise _open_quote(
            "A cell is too long, or opens a quotation mark that it does not close", file, number + 1
        ) from None


def _refuse_swallowed_rows(rows: dict[int, list[str]], delimiter: str, count: int, file: str) -> None:
    """A stray quotation mark makes the rows under it part of one cell. Such a line has `count` delimiters."""
    for number, cells in rows.items():
        joined = "".join(cells)
        if "\n" not in joined and "\r" not in joined:
            continue
        if any(line.strip() and line.count(delimiter) >= count for cell in cells for line in _LINE_END.split(cell)[1:]):
            raise _open_quote("A cell opens a quotation mark that it does not close", file, number)


def _open_quote(message: str, file: str, number: int) -> InputError:
    return InputError(Problem(message, "Close or remove the mark: it hides the rows under it.", file, number))


def write_delimited(rows: dict[int, list[str]], dialect: Dialect) -> bytes:
    text = io.StringIO(newline="")
    if dialect.declared:
        text.write(f"sep={dialect.delimiter}{dialect.line_end}")
    writer = csv.writer(text, delimiter=dialect.delimiter, lineterminator=dialect.line_end)
    width = max(map(len, rows.values()))
    for number in range(1, max(rows) + 1):
        cells = rows.get(number, [])
        writer.writerow(cells + [""] * (width - len(cells)))
    return dialect.encoding.encode(text.getvalue())
