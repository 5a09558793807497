"""How the templates write numbers, formulas and names."""

import re
from collections.abc import Callable
from typing import Any

from markupsafe import Markup

from railbim.core.text import Term, Text, show
from railbim.core.units import FOOT, FORCE, METRE, MOMENT, PRESSURE, Quantity, UnitSystem, show_number
from railbim.exporters.grouping import check_name, some_of
from railbim.exporters.report.drawing import SYMBOLS, show_ratio
from railbim.exporters.wording import label_of, one_line

_SIGNS = {" x ": " × ", "<=": "≤", ">=": "≥", " pi ": " π "}
_POWER = re.compile(r"\^([234])\b|(?:(?<=[ -]in)|(?<= mm)|(?<=-m))([234])\b")
_RAISED = {"2": "²", "3": "³", "4": "⁴"}
_COLUMN_NAME = re.compile(r"`([^`]+)`")


def finalised(value: object, units: UnitSystem) -> object:
    """Every value passes through here, so that no quantity can be printed in the wrong system."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, Quantity):
        return _raised(value.show(units))
    if isinstance(value, Text | str):
        return one_line(show(value, units))
    return "–" if value is None else value


def filters_for(units: UnitSystem) -> dict[str, Callable[..., Any]]:
    return {
        "formula": lambda term: _typeset(show(term, units)),
        "prose": lambda term: _prose(term, units),
        "force": FORCE,
        "moment": MOMENT,
        "pressure": lambda value: None if value is None else PRESSURE(value),
        "distance": lambda value: distance(value, units),
        "number": lambda quantity: show_number(quantity.number(units)),
        "unit": lambda dimension: _raised(f" {dimension.unit(units).label}").lstrip(),
        "ratio": show_ratio,
        "thousands": "{:,}".format,
        "counted": lambda count, noun: f"{count:,} {noun}{'' if count == 1 else 's'}",
        "symbol": SYMBOLS.__getitem__,
        "label": label_of,
        "check_name": check_name,
        "some_of": lambda names, most: some_of(list(names), most),
        "css_string": lambda words: "".join(f"\\{ord(letter):06x}" for letter in one_line(words)[:80]),
    }


def distance(length: float, units: UnitSystem) -> str:
    """A length of building, not of a part: feet and inches to the nearest sixteenth, or metres."""
    if units == "si":
        return f"{round(length / METRE, 3) + 0.0:,.10g} m"
    feet, sixteenths = divmod(round(abs(length) / FOOT * 192), 192)
    inches, fraction = divmod(sixteenths, 16)
    top, bottom = (fraction / 16).as_integer_ratio()
    sign = "−" if length < 0 and (feet or sixteenths) else ""
    return f"{sign}{feet:,}′-{inches}{f' {top}/{bottom}' if top else ''}″"


def _raised(written: str) -> str:
    return _POWER.sub(lambda found: _RAISED[found[1] or found[2]], written)


def _typeset(formula: str) -> str:
    for plain, sign in _SIGNS.items():
        formula = formula.replace(plain, sign)
    return _raised(formula)


def _prose(term: Term, units: UnitSystem) -> Markup:
    """Notes put the names of columns between backticks."""
    pieces = _COLUMN_NAME.split(one_line(show(term, units)))
    return Markup().join(Markup("<code>{}</code>").format(each) if n % 2 else each for n, each in enumerate(pieces))
