"""The live loads on the top act in any direction (ASCE 7 4.5.1 and 4.5.1.1).

The model takes them across the guard and downward, and the concentrated one along it too. Any other direction is a
share of each. Forces are magnitudes, so a load that dips stands for one that rises too.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from railbim.core.forces import Case, Combination
from railbim.core.text import text

LEANS: tuple[Case, ...] = "line", "handrail line"
PUSHES: tuple[Case, ...] = "point", "point along", "aslant point", "handrail point"
"""The cases that need no other."""


class Direction(NamedTuple):
    shares: tuple[tuple[Case, float], ...]
    words: str


def _between(first: Case, other: Case, words: str) -> tuple[Direction, ...]:
    """A direction between two of these is at most 2% worse."""
    turns = {degrees: math.radians(degrees) for degrees in (22.5, 45, 67.5)}
    return tuple(
        Direction(((first, math.cos(turn)), (other, math.sin(turn))), f"{degrees:g} degrees {words}")
        for degrees, turn in turns.items()
    )


def _off_both(across: float, along: float, down: float) -> Direction:
    length = math.hypot(across, along, down)
    turn, dip = math.degrees(math.atan2(along, across)), math.degrees(math.asin(down / length))
    return Direction(
        (("point", across / length), ("point along", along / length), ("point down", down / length)),
        f"{turn:.0f} degrees from square to the guard and {dip:.0f} below level",
    )


_DIPS = "below level"
_DIRECTIONS: dict[Case, tuple[Direction, ...]] = {
    "line": _between("line", "line down", _DIPS),
    "point": (
        *_between("point", "point down", _DIPS),
        *_between("point", "point along", "from square to the guard"),
        # With these, no direction at all is more than 5% worse.
        *(_off_both(*each) for each in ((7, 4, 4), (4, 7, 4), (4, 4, 7))),
    ),
    "point along": _between("point along", "point down", _DIPS),
    "aslant point": _between("aslant point", "point down", _DIPS),
}
_STRAIGHT_DOWN: dict[Case, tuple[Direction, ...]] = {
    "line": (Direction((("line down", 1.0),), "straight down"),),
    "point": (Direction((("point down", 1.0),), "straight down"),),
}


def in_other_directions(level: Combination) -> Iterator[Combination]:
    """For a combination that leads with one of those loads. Whatever acts with that stays as it is."""
    (case, factor), *others = level.factors
    # Alone, a load that acts straight down has a combination of its own.
    down = _STRAIGHT_DOWN.get(case, ()) if "wind" in dict(others) else ()
    for shares, words in (*_DIRECTIONS.get(case, ()), *down):
        factors = (*((each, factor * share) for each, share in shares), *others)
        yield level._replace(factors=factors, words=text("{}, with the live load {}", level.words, words), turned=True)
