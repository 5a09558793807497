"""The columns of a layout, and what each may hold."""

from collections.abc import Mapping
from typing import NamedTuple

from railbim.core import units as u
from railbim.core.units import DEGREE, FOOT, INCH, METRE, MPH, PLF, POUND, PSF, PSI
from railbim.parsing.quantities import Plausible


class Measured(NamedTuple):
    dimension: u.Dimension
    plausible: Plausible


class Named(NamedTuple):
    what: str
    choices: Mapping[str, object]
    aliases: Mapping[str, str] = {}


def _length(least: float, most: float, *, zero: bool = False, signed: bool = False) -> Measured:
    return Measured(u.LENGTH, Plausible(least, most, zero, signed))


def _words(what: str, *words: str, **aliases: str) -> Named:
    return Named(what, {word: word for word in words}, aliases)


# Wide enough for map coordinates.
_PLAN = _length(0, 20_000_000 * METRE, zero=True, signed=True)
_LEVEL = _length(0, 10_000 * METRE, zero=True, signed=True)
_LINE_LOAD = Measured(u.LINE_LOAD, Plausible(5 * PLF, 1000 * PLF, zero=True))
_RAIL_END = _words("rail end", "free", "wall", "post")

MEASURED = {
    "x1": _PLAN,
    "y1": _PLAN,
    "z1": _LEVEL,
    "x2": _PLAN,
    "y2": _PLAN,
    "z2": _LEVEL,
    "length": _length(50, 3000 * METRE),
    "turn": Measured(u.ANGLE, Plausible(0, 360 * DEGREE, zero=True, signed=True)),
    "rise": _length(0, 1000 * METRE, zero=True, signed=True),
    "radius": _length(150, 10_000 * METRE, signed=True),
    "riser": _length(50, 400),
    "glass_bottom": _length(0, 4 * FOOT, zero=True, signed=True),
    "height": _length(300, 12 * FOOT),
    "max_width": _length(150, 20 * FOOT),
    "widths": _length(50, 20 * FOOT),
    "gap": _length(1, 12 * INCH),
    "pair_spacing": _length(INCH, 3 * FOOT),
    "standoff_length": _length(6, 18 * INCH),
    "concrete_strength": Measured(u.STRESS, Plausible(1000 * PSI, 20_000 * PSI)),
    "edge_distance": _length(12, 100 * FOOT),
    "upstand": _length(12, 12 * FOOT, zero=True),
    "anchor_diameter": _length(4, 3 * INCH),
    "anchor_embedment": _length(12, 2 * FOOT),
    "wind": Measured(u.PRESSURE, Plausible(2 * PSF, 400 * PSF, zero=True)),
    "wind_speed": Measured(u.SPEED, Plausible(60 * MPH, 250 * MPH)),
    "cf": Measured(u.RATIO, Plausible(0.5, 6)),
    "wind_height": _length(300, 1000 * METRE),
    "line_load": _LINE_LOAD,
    "point_load": Measured(u.FORCE, Plausible(10 * POUND, 5000 * POUND, zero=True)),
    "vertical_load": _LINE_LOAD,
    "deflection_limit": _length(1, 2 * FOOT),
}

CODE_YEARS = (2009, 2012, 2015, 2018, 2021)

NAMED = {
    "system": _words(
        "system",
        *("standoff", "spigot", "clamp", "shoe", "post"),
        SRS="standoff",
        ARA="spigot",
        AFWC="clamp",
        RG="shoe",
        CRS="post",
    ),
    "start": _RAIL_END,
    "end": _RAIL_END,
    "drop": _words("side", "left", "right"),
    "substrate": _words("substrate", "steel", "concrete", "wood", timber="wood"),
    "inspected": Named(
        "answer",
        {"yes": True, "no": False},
        {"y": "yes", "true": "yes", "1": "yes", "n": "no", "false": "no", "0": "no"},
    ),
    "use": _words("use", "commercial", "dwelling", "windscreen"),
    "below": _words("kind of space below", "walkway", "none"),
    "exposure": _words("exposure", "B", "C", "D"),
    "code": Named(
        "code", {f"ibc{year}": year for year in CODE_YEARS}, {f"{year} IBC": f"ibc{year}" for year in CODE_YEARS}
    ),
}

COLUMNS = ("run", *NAMED, *MEASURED, "glass", "supports", "mount", "cap_rail", "bottom_rail", "storey")

# Where a segment lies. These never repeat down a run.
POSITION = frozenset(("x1", "y1", "z1", "x2", "y2", "z2", "length", "turn", "rise", "riser", "radius", "widths"))

FEWEST_SUPPORTS, MOST_SUPPORTS = 2, 8


def dimension_of_column(column: str) -> u.Dimension | None:
    """What a unit in the column's heading must measure."""
    if column == "glass":
        return u.LENGTH
    return MEASURED[column].dimension if column in MEASURED else None
