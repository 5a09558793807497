"""A user's file into bytes and text."""

import codecs
import locale
import re
import sys
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from railbim.core.errors import InputError, Problem

MEGABYTE = 1_000_000

_STRAY = re.compile(r"[\udc80-\udcff]")
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


class Encoding(NamedTuple):
    name: str = "utf-8"
    mark: bytes = b""
    guess: str | None = None
    """The code page that some of the text was taken to be in."""

    def encode(self, text: str) -> bytes:
        """In UTF-8 with a mark, which spreadsheets recognise, if a code page lacks one of the letters."""
        try:
            return self.mark + text.encode(self.name)
        except UnicodeEncodeError:
            return text.encode("utf-8-sig", "replace")


def read_limited(path: Path, limit: int) -> bytes:
    """The file's bytes. One over the limit is refused without being read."""
    try:
        if path.is_dir():
            raise InputError(Problem("This is a folder, not a file", "Name a file in it.", str(path)))
        if path.stat().st_size <= limit:
            with path.open("rb") as file:
                # A pipe has no size until it is read.
                chunks = list(islice(iter(partial(file.read, MEGABYTE), b""), limit // MEGABYTE + 1))
            if sum(map(len, chunks)) <= limit:
                return b"".join(chunks)
    except FileNotFoundError:
        raise InputError(Problem("There is no such file", "Check its name and folder.", str(path))) from None
    except OSError as error:
        remedy = "Close it in any other program, and check that you may read it."
        raise InputError(Problem(f"The file cannot be read ({error.strerror})", remedy, str(path))) from None
    remedy = "Split it, or remove what does not belong."
    raise InputError(Problem(f"The file is over the limit of {limit // MEGABYTE} MB", remedy, str(path)))


def decode(content: bytes, file: str) -> tuple[str, Encoding]:
    for encoding in _candidates(content):
        guess = None if encoding.name.startswith("utf") else encoding.name
        try:
            text: str | None = content[len(encoding.mark) :].decode(encoding.name)
        except UnicodeDecodeError:
            text = _with_stray_bytes(content[len(encoding.mark) :]) if encoding.name == "utf-8" else None
            guess = "cp1252"
        if text is not None and "\0" not in text:
            return text, encoding._replace(guess=guess)
    raise InputError(Problem("This is not a text file, or it is damaged", "Save it again as UTF-8 text.", file))


def _candidates(content: bytes) -> list[Encoding]:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return [Encoding(name, mark)]
    start = content[:4096]
    if start.count(0) > len(start) / 4:
        return [Encoding("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be")]
    return [Encoding(), *map(Encoding, _code_pages(content))]


def _code_pages(content: bytes) -> list[str]:
    """A code page does not name itself. On Windows the computer's own is likeliest; Cyrillic shows by its words."""
    own = [locale.getencoding()] if sys.platform == "win32" else []
    cyrillic = ["cp1251"] if re.search(rb"[\xc0-\xff][\xe0-\xff]{3}", content[:MEGABYTE]) else []
    return [*cyrillic, *own, "cp1252", "cp1250", "latin-1"]


def _with_stray_bytes(content: bytes) -> str | None:
    """UTF-8 into which a few Windows letters were pasted."""
    text = content.decode("utf-8", "surrogateescape")
    sample = text[:MEGABYTE]
    strays = len(_STRAY.findall(sample))
    if len(re.findall(r"[\xa0-\u017f\u2010-\u2044]", sample)) < max(2 * strays, 1):
        return None
    return _STRAY.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)
