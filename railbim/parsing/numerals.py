"""Plain numbers as the trade types them, and what spreadsheets make of them."""

import math
import re
import unicodedata
from enum import Enum

from railbim.parsing.words import Misread, quoted

LONGEST_NUMBER = 200
# What a workbook's cell is read as, when its formula was never calculated.
UNSAVED_FORMULA = "#UNSAVED!"


class Marks(Enum):
    """What is known of a file's decimal mark. It matters only to numbers like 1,200 and 1.200."""

    POINT = "point"
    COMMA = "comma"
    UNSTATED = "unstated"
    """A point is decimal, and 1,200 is refused."""
    DOUBTFUL = "doubtful"
    """Both are refused."""


_PLAIN = str.maketrans(
    dict.fromkeys("’‘‛′´`ʼʹ", "'")
    | dict.fromkeys("”“„‟″ʺ˝", '"')
    | dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad", "")
)
# Set apart from the digits before it, or 6½ would read as 61/2.
_SMALL_FRACTION = re.compile(r"[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/⁄∕]")
_RAISED_DIGIT = re.compile(r"(?<=\d)(?=[⁰¹²³⁴-⁹₀-₉①-⑳])")

_FRACTION = re.compile(r"(?:([0-9]+)(?: ?- ?| ))?([0-9]+) ?/ ?([0-9]+)")
_DECIMAL = re.compile(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_DIGITS = re.compile(r"[0-9.,]*[0-9]")

_MONTHS = (
    "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|jän|mär|mrz|mrt|mai|mei|maj|okt|dez|fév|fev|avr|juin|juil|aoû"
    "|déc|ene|abr|ago|dic|gen|mag|giu|lug|set|ott|out"
)
_DATE = re.compile(
    rf"\d{{1,2}}[-./ ]*(?:{_MONTHS})[^\W\d]*\.?(?:[-./ ]+\d{{2,4}})?"
    rf"|(?:{_MONTHS})[^\W\d]*[-./ ]+\d{{1,4}}(?:, \d{{4}})?"
    r"|(?:\d{4}([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2(?:\d\d|\d{4}))(?:[ t]\d\d?:[\d:. apm]+)?|\d+月\d+日"
)
# 1 January 2000 to the end of 2064, and so 1/16 to 1/64 read as a month and a year.
_DATE_SERIALS = range(36526, 60268)
_SPREADSHEET_ERROR = re.compile(r"#(?:[¡¿]?[^\W\d][\w/]*[!?]|N/[AD]|NV|##+)|Err:\d+")
_FORMULA_REMEDY = "Open the file in a spreadsheet and save it again, or type the value."
_DATE_REMEDY = 'Format the column as Text and type it again, or add the unit: 3/4 in or 3/4".'


def tidy(written: str) -> str:
    """Straight marks, plain fractions and digits, single spaces, lower case."""
    if len(written) > LONGEST_NUMBER:
        raise Misread(f"{quoted(written)} is too long for a number", "Keep notes in a column of their own.")
    if not written.isascii():
        written = _RAISED_DIGIT.sub("^", _SMALL_FRACTION.sub(r" \g<0>", written))
        written = unicodedata.normalize("NFKC", written.translate(_PLAIN))
    return " ".join(written.translate(_PLAIN).replace("''", '"').casefold().split())


def refuse_spreadsheet_error(written: str) -> None:
    if written == UNSAVED_FORMULA:
        raise Misread("The cell's formula has no saved value", _FORMULA_REMEDY)
    if _SPREADSHEET_ERROR.fullmatch(written):
        raise Misread(f"{quoted(written)} is a spreadsheet error", "Mend the formula, or type the value.")


def refuse_formula(written: str) -> None:
    if written.startswith("="):
        raise Misread(f"{quoted(written)} is a formula, not a value", _FORMULA_REMEDY)


def refuse_date(written: str) -> None:
    if _DATE.fullmatch(tidy(written)):
        raise Misread(f"{quoted(written)} is a date: a spreadsheet turns a fraction like 3/4 into one", _DATE_REMEDY)


def refuse_date_serial(written: str) -> None:
    """For a cell that has already proved wrong as a number."""
    if re.fullmatch(r"[0-9]{5}(?:[.,]0+)?", written) and int(written[:5]) in _DATE_SERIALS:
        raise Misread(
            f"{quoted(written)} looks like a date's serial number: a spreadsheet turns a fraction like 3/4 into a date",
            _DATE_REMEDY,
        )


def decimal_marks(written: str) -> set[str]:
    """The decimal marks that this text shows beyond doubt."""
    found = set()
    for digits in _DIGITS.findall(written[:LONGEST_NUMBER]):
        if _DECIMAL.fullmatch(digits) and not _EITHER.fullmatch(digits):
            found |= set(digits) & {".", ","}
        elif (grouped := _GROUPED.fullmatch(digits)) and grouped[3]:
            found.add("." if grouped[2] == "," else ",")
    return found


def magnitude(digits: str, marks: Marks = Marks.UNSTATED, *, improper: bool = False) -> float | None:
    """An unsigned number in tidied text; None if it is no number at all."""
    if fraction := _FRACTION.fullmatch(digits):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        if below == 0 or (above >= below and not improper):
            raise Misread(f"{quoted(digits)} is not a proper fraction", "Leave a space after the whole number: 6 1/2.")
        return whole + above / below
    if either := _EITHER.fullmatch(digits):
        return _settled(digits, either[1], marks)
    if _DECIMAL.fullmatch(digits):
        number = float(digits.replace(",", "."))
        return number if math.isfinite(number) else None
    if grouped := _GROUPED.fullmatch(digits):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return None


def unambiguous(written: str, marks: Marks) -> str:
    """The same text, with numbers like 1,200 written so that they need no other number to explain them."""

    def plain(digits: re.Match[str]) -> str:
        either = _EITHER.fullmatch(digits[0])
        if not either:
            return digits[0]
        decimal = either[1] == ("," if marks is Marks.COMMA else ".")
        return digits[0] + "0" if decimal else digits[0].replace(either[1], "")

    return _DIGITS.sub(plain, written)


def _settled(digits: str, mark: str, marks: Marks) -> float:
    whole, decimal = digits.replace(mark, ""), digits.replace(mark, ".")
    if marks is Marks.DOUBTFUL or (marks is Marks.UNSTATED and mark == ","):
        raise Misread(
            f"{quoted(digits)} is ambiguous: it could mean {whole} or {float(decimal):g}",
            f"Write {whole} with no thousands separator, or {digits}0 for the decimal.",
        )
    return float(decimal if (mark == ",") == (marks is Marks.COMMA) else whole)
