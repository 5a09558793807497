"""Demand against capacity, as numbers. Words are made only for the combinations that are shown."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from railbim.core.check import Check, Doubt, Load
from railbim.core.forces import Combination, Combinations, Floats, Forces, Situation
from railbim.core.text import Text, text
from railbim.core.units import Dimension

Mask = NDArray[np.bool_]
# The ratio of a combination that a rating does not cover.
NOT_RATED = -1.0
_UNLIMITED = 1e100
# A demand that has no capacity is ranked by this part of itself, so its ratio is far under any real one.
NO_CAPACITY = 1e-50
LEAST_REAL_RATIO = 1e-25


class Strength(NamedTuple):
    """Of one limit state."""

    design: float
    """What the code's ordinary combinations are set against."""
    nominal: float
    working: Text
    source: str


class Rating(NamedTuple):
    """One way in which a part can fail, under each combination of loads."""

    id: str
    combinations: Combinations
    ratios: Floats
    """Demand over capacity: all but nought with no capacity, and `NOT_RATED` where the load does not apply."""
    describe: Callable[[int], Check]
    """The check for one combination, with its working."""
    rests_on: frozenset[Doubt] = frozenset()
    """It takes these at their unfavourable end. Another rating with the same id covers the favourable one."""
    open: tuple[Doubt, ...] = ()
    """Doubts that leave it at REVIEW, whatever its numbers."""

    def alone(self) -> Check:
        """Its worst combination's check, judged by itself."""
        return reduce(Check.with_doubt, self.open, self.describe(int(self.ratios.argmax())))

    @property
    def with_glass_whole(self) -> bool:
        """Whether it is also rated with no light lost."""
        rated = np.flatnonzero(self.ratios != NOT_RATED).tolist()
        return any(not self.combinations[row].situation.light_lost for row in rated)

    def doubted(self, *doubts: Doubt | None) -> "Rating":
        return self._replace(open=(*self.open, *filter(None, doubts)))

    def resting_on(self, doubt: Doubt) -> "Rating":
        return self._replace(rests_on=self.rests_on | {doubt})

    def only(self, mask: Mask) -> "Rating":
        return self._replace(ratios=np.where(mask, self.ratios, NOT_RATED))

    def worded(self, amend: Callable[[Check, int], Check]) -> "Rating":
        """With more to say of a combination's check. Its numbers must stay as they are."""
        describe = self.describe
        return self._replace(describe=lambda row: amend(describe(row), row))

    def if_failing(self, note: Text | str | None) -> "Rating":
        return self.worded(lambda check, _: check.if_failing(note))


Ratings = Iterable[Rating | Check]
"""What a component's `rate` gives. A plain check is one that no load bears on, such as a least distance."""


class Demands:
    """A part's forces under each combination. Indexing by a quantity's name gives it with the weight."""

    def __init__(self, forces: Forces, combinations: Combinations) -> None:
        self.forces, self.combinations, table = forces, combinations, forces.table
        reached = np.asarray(table[:-1].any(axis=1))
        summed = (combinations.factors @ np.column_stack([table[:-1], reached, forces.loading.needed & ~reached])).T
        self._live, (loaded, idle) = summed[:-2], summed[-2:]
        # A combination counts only where each of its cases reaches the part.
        self.applies: Mask = (idle == 0) & (loaded > 0)
        if reached[forces.loading.in_wind].any():
            self.applies |= self.where(is_at_rest)

    def __getitem__(self, name: str) -> Floats:
        found: Floats = self.live(name) + self.combinations.dead * self.forces.dead(name)
        return found

    def live(self, name: str) -> Floats:
        """Without the weight."""
        found: Floats = self._live[self.forces.names.index(name)]
        return found

    def combined(self, column: Floats) -> Floats:
        """A further quantity, which the weight has no part in."""
        found: Floats = self.combinations.factors @ column[:-1]
        return found

    def where(self, test: Callable[[Combination], bool]) -> Mask:
        """`test` is remembered, so it should be a named function."""
        return _mask(self.combinations, test)

    def under(self, *loads: Load) -> Mask:
        return _under(self.combinations, loads)

    def capacities(self, strength: Strength) -> Floats:
        return np.where(self.combinations.nominal, strength.nominal, strength.design)

    def rate(
        self, id: str, demand: Floats, strength: Strength, dimension: Dimension, working: Callable[[int], Text] | Text
    ) -> Rating:
        """`working` says how the demand was found."""

        def formula(row: int) -> Text:
            how = working if isinstance(working, Text) else working(row)
            return text("{}; {}", how, strength.working)

        return self.against(id, demand, self.capacities(strength), dimension, formula, strength.source)

    def against(
        self,
        id: str,
        demand: Floats,
        capacity: Floats | float | None,
        dimension: Dimension,
        formula: Callable[[int], Text],
        source: str,
    ) -> Rating:
        """The same for a capacity that is given for each combination, or is not known."""

        def describe(row: int) -> Check:
            combination = self.combinations[row]
            limit = float(capacity[row]) if isinstance(capacity, np.ndarray) else capacity
            words = under_words(formula(row), combination)
            return Check(id, combination.load, float(demand[row]), limit, dimension, words, source)

        ratios = demand / (_UNLIMITED if capacity is None else np.maximum(capacity, 1 / _UNLIMITED))
        return Rating(id, self.combinations, np.where(self.applies, ratios, NOT_RATED), describe)


def if_the_rail_is_needed(check: Check) -> Rating:
    """A check with numbers of its own, which counts only as those with a light lost do."""
    return Rating(check.id, _with_a_light_lost(check.load), np.array([check.utilisation], dtype=float), lambda _: check)


@cache
def _with_a_light_lost(load: Load | None) -> Combinations:
    lost = Combination(load, (), text(""), situation=Situation("lost light", light_lost=True))
    return Combinations((lost,), csr_array((1, 0)))


def under_words(formula: Text, combination: Combination) -> Text:
    """A formula, with the combination and the situation that it was worked for."""
    situation = combination.situation.words
    if situation:
        return text("{}; under {}, {}", formula, combination.words, situation)
    return text("{}; under {}", formula, combination.words)


def is_at_rest(combination: Combination) -> bool:
    return not combination.factors


@lru_cache(maxsize=512)
def _mask(combinations: Combinations, test: Callable[[Combination], bool]) -> Mask:
    return np.array([test(row) for row in combinations], dtype=bool)


@lru_cache(maxsize=512)
def _under(combinations: Combinations, loads: tuple[Load, ...]) -> Mask:
    return np.array([row.load in loads for row in combinations], dtype=bool)
