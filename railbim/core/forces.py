"""What one part carries, case by case and unfactored, and the same once a design code has combined the cases."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from railbim.core.check import Doubt, Load
from railbim.core.text import Text

Floats = NDArray[np.float64]

Case = Literal[
    "line", "line down", "handrail line", "with line", "point", "point along", "point down", "aslant point",
    "handrail point", "vertical", "infill", "pressure", "wind", "even wind", "earthquake", "gate",
]  # fmt: skip
"""`with line` is a vertical load that acts with the line load, and `pressure` a uniform load on the infill.
`point` is square to the guard. Shares of it, of `point along` and of `point down` make up any other direction,
as shares of `line` and `line down` do.
A post has `aslant point` in place of `point along`: it is level, and in the directions that suit its base least.
`handrail point` is aimed for each quantity in turn.
`even wind` is one great pressure on every light, from which the allowable wind follows.
`gate` is the weight of a gate's leaf. It moves as the leaf swings, and bends glass, so it has rows of its own."""
CONCENTRATED: tuple[Case, ...] = "point", "point along", "point down", "aslant point", "handrail point"
"""The cases that the one point load makes."""
UNIFORM: tuple[Case, ...] = "line", "line down", "handrail line"
"""The same for the line load."""


def sized_by(case: Case) -> Case:
    return "point" if case in CONCENTRATED else "line" if case in UNIFORM else case


class Situation(NamedTuple):
    """One scenario of the structure, as far as a rating needs to know it."""

    name: str = "as built"
    words: str = ""
    """For a formula, such as "with the rail sliding"."""
    doubts: frozenset[Doubt] = frozenset()
    """It is only considered because of these. Once any of them is closed, it no longer counts."""
    light_lost: bool = False
    deflects: bool = True
    """Whether limits on deflection apply to it."""
    loose: bool = False
    """The rail gets no help from its bond and grip, so any twist in it is one that equilibrium needs."""


class State(NamedTuple):
    """One row of a table of forces: an arrangement of one load case that may govern."""

    situation: Situation
    case: Case


@dataclass(frozen=True, eq=False)
class Loading:
    """The rows that a run's tables of forces share. Make one with `loading_of`, so that equal ones are the same."""

    states: tuple[State, ...]
    sizes: tuple[tuple[Case, float], ...]
    """The greatest of each case on the run: a force, a line load, a pressure, or the site's acceleration in g."""
    wind_known: bool
    pressure_doubt: Doubt | None
    """Where `pressure` is a load that neither the code nor the layout asks for."""

    @cached_property
    def _by_case(self) -> dict[Case, float]:
        return dict(self.sizes)

    @cached_property
    def in_wind(self) -> list[int]:
        return [row for row, state in enumerate(self.states) if state.case == "even wind"]

    @cached_property
    def needed(self) -> NDArray[np.bool_]:
        """The states without which a combination that has them does not reach a part."""
        return np.array([state.case not in ("with line", "gate") for state in self.states], dtype=bool)

    @cached_property
    def by_design_loads(self) -> NDArray[np.bool_]:
        """The states in which a live load or the site's own wind acts."""
        return np.array(
            [state.case not in ("with line", "gate", "even wind", "earthquake") for state in self.states], bool
        )

    def size(self, case: Case) -> float:
        return self._by_case.get(sized_by(case), 0.0)


@lru_cache(maxsize=4096)
def loading_of(
    states: tuple[State, ...],
    sizes: tuple[tuple[Case, float], ...] = (),
    wind_known: bool = True,
    pressure_doubt: Doubt | None = None,
) -> Loading:
    return Loading(states, sizes, wind_known, pressure_doubt)


@dataclass(frozen=True)
class Forces:
    """On one part, or at one place of it. Every load but the weight acts either way, so its rows are magnitudes."""

    loading: Loading
    names: tuple[str, ...]
    """Of the quantities, such as "reaction" and "shear"."""
    values: bytes = field(repr=False)
    """The table's, so that parts which are loaded alike compare equal."""
    site: Any = None
    """What else the part's checks need of its place: a span, a limit, or the structure that it is fixed to."""
    reported: Callable[[], Floats] | None = field(default=None, compare=False, repr=False)
    """For a light: its stress in each row by its report's method. That takes another plate, so it is put off."""

    def __hash__(self) -> int:
        return hash((self.loading, self.values))

    @classmethod
    def of(cls, loading: Loading, names: Sequence[str], table: Floats, site: Any = None) -> "Forces":
        """`table` has a column for each name, a row for each of the loading's states, and a last for the weight."""
        return cls(loading, tuple(names), np.abs(np.asarray(table, dtype=float)).tobytes(), site)

    @property
    def table(self) -> Floats:
        return np.frombuffer(self.values).reshape(-1, len(self.names))

    def dead(self, name: str) -> float:
        """Under the guard's own weight."""
        return float(self.table[-1, self.names.index(name)])

    def greatest(self, name: str, case: Case, situation: str | None = None) -> float:
        """Of one quantity under one case alone: in the named situation, or else in any with the glass whole."""
        return float(self.table[_rows_of(self.loading, case, situation), self.names.index(name)].max(initial=0.0))


@lru_cache(maxsize=256)
def _rows_of(loading: Loading, case: Case, situation: str | None) -> list[int]:
    return [
        row
        for row, state in enumerate(loading.states)
        if state.case == case and (state.situation.name == situation if situation else not state.situation.light_lost)
    ]


class Combination(NamedTuple):
    """Load cases that act together, with their factors, in one situation."""

    load: Load | None
    factors: tuple[tuple[Case, float], ...]
    words: Text
    """Such as "1.2 D + 1.6 L"."""
    dead: float = 1.0
    """The factor on weight that adds to the load."""
    helping_dead: float = 0.6
    brief: bool = False
    """It lasts no longer than a gust, for materials whose strength depends on that."""
    nominal: bool = False
    """It is set against nominal strengths, with no factor on them."""
    deflection: Literal["limited", "advised", "none"] = "limited"
    doubts: frozenset[Doubt] = frozenset()
    """As a situation's. They include those of its own."""
    situation: Situation = Situation()
    unknown: bool = False
    """Its size is not given, so it can be rated for its capacity alone."""
    factored: bool = False
    """It has partial factors, and a like combination beside it has none."""
    turned: bool = False
    """Its live load is turned from level, and made up of shares that are each at their own worst place."""


def is_loose(combination: Combination) -> bool:
    return combination.situation.loose


Alike = tuple[Load | None, frozenset[Doubt], bool, bool]


def judged_as(combination: Combination) -> Alike:
    return combination.load, combination.doubts, combination.situation.light_lost, combination.unknown


@dataclass(frozen=True, eq=False)
class Combinations(Sequence[Combination]):
    """Every way in which a loading's states act together. Those that are judged alike stand together."""

    rows: tuple[Combination, ...]
    factors: csr_array
    """(combination, state)"""

    def __getitem__(self, row: Any) -> Any:
        return self.rows[row]

    def __iter__(self) -> Iterator[Combination]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def dead(self) -> Floats:
        return np.array([row.dead for row in self.rows])

    @cached_property
    def nominal(self) -> NDArray[np.bool_]:
        return np.array([row.nominal for row in self.rows], dtype=bool)

    @cached_property
    def groups(self) -> list[tuple[Alike, slice]]:
        """The rows that are judged alike."""
        keys = list(map(judged_as, self.rows))
        firsts = [at for at, key in enumerate(keys) if not at or key != keys[at - 1]]
        return [(keys[first], slice(first, stop)) for first, stop in pairwise([*firsts, len(keys)])]

    @cached_property
    def _firsts(self) -> NDArray[np.intp]:
        return np.array([rows.start for _, rows in self.groups], np.intp)

    def greatest_in_each_group(self, ratios: Floats) -> list[float]:
        greatest: list[float] = np.maximum.reduceat(ratios, self._firsts).tolist()
        return greatest
