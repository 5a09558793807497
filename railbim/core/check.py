"""One engineering check, and the verdict on a set of them."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import Any, Literal, NamedTuple

from railbim.core.text import Text, sentences, text
from railbim.core.units import RATIO, Dimension

Load = Literal[
    "line", "point", "infill", "wind", "vertical", "wind+line", "wind+point", "wind+infill", "earthquake", "gate"
]

# Unit conversion leaves noise in the last digits; a guard of exactly 42 in must pass.
FULLY_USED = 1 + 1e-9
_WAY_OUT = "To close it, cite {} in `accepted`, as `{}/{}: its reference`."


class Status(StrEnum):
    """Statuses order by severity, so that `max` gives the worst."""

    PASS = "PASS"
    REVIEW = "REVIEW"
    FAIL = "FAIL"

    def __lt__(self, other: str) -> bool:
        return SEVERITY[self] < SEVERITY[Status(other)]

    def __le__(self, other: str) -> bool:
        return SEVERITY[self] <= SEVERITY[Status(other)]

    def __gt__(self, other: str) -> bool:
        return SEVERITY[self] > SEVERITY[Status(other)]

    def __ge__(self, other: str) -> bool:
        return SEVERITY[self] >= SEVERITY[Status(other)]


SEVERITY = {Status.PASS: 0, Status.REVIEW: 1, Status.FAIL: 2}


def worst_status(statuses: Iterable[Status]) -> Status:
    """Nothing passes because it was not looked at, so no statuses at all is REVIEW."""
    return max(statuses, key=SEVERITY.__getitem__, default=Status.REVIEW)


class Doubt(NamedTuple):
    """Something that calculation cannot settle. Its reason names the cell or the change that would."""

    name: str
    reason: Text | str
    document: str | None = None
    """What the layout can cite in `accepted` to close it. Without one, only a cell or a change does."""
    by_name_only: bool = False
    """A reference to the check alone does not close it, since its author may not have had this in mind."""
    unasked: bool = False
    """It is a load that neither the code nor the layout asks for, so no failure is shown under it."""

    def words(self, check_id: str) -> Text | None:
        return sentences(self.reason, self.document and text(_WAY_OUT, self.document, check_id, self.name))


@dataclass(frozen=True, slots=True)
class Check:
    """A demand against a capacity, in millimetres and newtons; or, with neither, a rule.

    `at_best` is a rule's finding. A check with an `open` doubt is no better than REVIEW.
    """

    id: str
    load: Load | None
    demand: float | None
    capacity: float | None
    dimension: Dimension
    formula: Text
    source: str
    note: Text | None = None
    at_best: Status = Status.PASS
    open: tuple[Doubt, ...] = ()
    accepted: str | None = None
    """The document that closed it."""
    favourable: float | None = None
    """The demand if what is only assumed turns out well. Where only that is within capacity, it is REVIEW."""
    reported: float | None = None
    """The demand by the method of the maker's report, where ours differs."""
    elements: tuple[str, ...] = ()
    """The GlobalIds of the host's elements that it is about."""
    detail: Hashable | None = None
    """Fuller working, for the calculation report."""

    @property
    def utilisation(self) -> float | None:
        if self.demand is None or self.capacity is None or not self.capacity > 0:
            return None
        ratio = self.demand / self.capacity
        return ratio if math.isfinite(ratio) else None

    @property
    def status(self) -> Status:
        if self.demand is not None and self.capacity is not None:
            least = self.demand if self.favourable is None else self.favourable
            # Written so that a NaN fails.
            if not least <= self.capacity * FULLY_USED:
                return Status.FAIL
        elif (self.demand is not None or self.capacity is not None) and not self.accepted:
            return Status.FAIL if self.at_best is Status.FAIL else Status.REVIEW
        return Status.REVIEW if self.open and self.at_best is Status.PASS else self.at_best

    @property
    def doubts(self) -> tuple[str, ...]:
        """The names of what keeps it at REVIEW."""
        if self.status is not Status.REVIEW:
            return ()
        names = [doubt.name for doubt in self.open] + ["input"] * (self.at_best is Status.REVIEW)
        return tuple(dict.fromkeys(names)) or ("input",)

    @property
    def acceptable(self) -> bool:
        """Whether documents could close every doubt on it."""
        return bool(self.open) and self.at_best is Status.PASS and all(doubt.document for doubt in self.open)

    @property
    def rank(self) -> tuple[int, float, float]:
        """Greater is worse. Where there is no capacity, the demand decides."""
        return SEVERITY[self.status], self.utilisation or 0.0, self.demand or 0.0

    def with_doubt(self, doubt: Doubt | None) -> "Check":
        if doubt is None or doubt in self.open:
            return self
        words = doubt.reason if self.status is Status.FAIL else doubt.words(self.id)
        return replace(self, open=(*self.open, doubt), note=sentences(words, self.note))

    def doubted(self, reason: Text | str | None, name: str = "input") -> "Check":
        """The same check, no better than REVIEW if there is a reason. It names the cell or change that ends it."""
        return self.with_doubt(Doubt(name, reason) if reason else None)

    def referred(
        self, reason: Text | str | None, document: str = "an engineer's calculation", name: str | None = None
    ) -> "Check":
        """The same for a doubt that a document can close. Where a check can have two, each needs its own `name`."""
        return self.with_doubt(Doubt(name or self.id.rpartition(".")[2], reason, document) if reason else None)

    def closed(self, references: Mapping[str, str]) -> "Check":
        """Without the doubts that these documents close, by name. They lift no failure and no missing input."""
        names = [doubt.name for doubt in self.open if doubt.document and doubt.name in references]
        if not names or self.status is not Status.REVIEW:
            return self
        still_open = tuple(doubt for doubt in self.open if not (doubt.document and doubt.name in names))
        demand = self.demand if still_open or self.favourable is None else self.favourable
        was = _without_way_out(self.note, names)
        return replace(self, demand=demand, open=still_open, note=was and text("It was open because: {}", was)).citing(
            references[name] for name in names
        )

    def citing(self, references: Iterable[str]) -> "Check":
        """With the documents that closed its doubts."""
        cited = "; ".join(dict.fromkeys(references))
        if not cited:
            return self
        accepted = cited if self.accepted in (None, cited) else f"{self.accepted}; {cited}"
        return replace(self, accepted=accepted, note=sentences(text("Accepted on {}.", cited), self.note))

    def noted(self, note: Text | str | None) -> "Check":
        return replace(self, note=sentences(self.note, note)) if note else self

    def if_failing(self, note: Text | str | None) -> "Check":
        """The same check, with a note that matters only when it fails."""
        return self.noted(note) if self.status is Status.FAIL else self


def _without_way_out(note: Text | None, names: list[str]) -> Text | None:
    if note is None or (note.template == _WAY_OUT and note.terms[-1] in names):
        return None
    terms = ((_without_way_out(term, names) or "") if isinstance(term, Text) else term for term in note.terms)
    return Text(note.template, tuple(terms))


def rule(id: str, status: Status, formula: Text, source: str, note: Text | str | None = None) -> Check:
    """A check that has a finding but no numbers."""
    return Check(id, None, None, None, RATIO, formula, source, sentences(note), status)


def referral(id: str, formula: Text, source: str, reason: Text | str | None, document: str) -> Check:
    """A rule that passes unless there is a reason, and then needs a document."""
    return rule(id, Status.PASS, formula, source).referred(reason, document)


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Keep each check once for each load, where it is worst."""
    kept: dict[tuple[str, Load | None], Check] = {}
    for check in checks:
        rival = kept.setdefault((check.id, check.load), check)
        if rival is not check:
            worse, lesser = (check, rival) if check.rank > rival.rank else (rival, check)
            # A document that closes the worse one must not hide a doubt that only the other has.
            if worse.status is Status.REVIEW is lesser.status:
                for doubt in lesser.open or (Doubt("input", lesser.note or "An input is missing."),):
                    worse = worse if doubt.name in worse.doubts else worse.with_doubt(doubt)
            kept[check.id, check.load] = worse
    return tuple(kept.values())


class Reaction(NamedTuple):
    """What one fitting puts on the structure under one load with dead load, unfactored, either way."""

    load: Load
    horizontal: float
    vertical: float
    moment: float


def envelope(reactions: Iterable[Reaction]) -> tuple[Reaction, ...]:
    """The greatest of each force, for each load."""
    greatest: dict[Load, Reaction] = {}
    for reaction in reactions:
        rival = greatest.get(reaction.load, reaction)
        greatest[reaction.load] = Reaction(reaction.load, *map(max, rival[1:], reaction[1:]))
    return tuple(greatest.values())


@dataclass(frozen=True, eq=False)
class ShelvedChecks(Sequence[Check]):
    """One part's checks, which are unpacked only when they are all read."""

    shelf: Callable[[], Sequence[Sequence[Check]]]
    place: int
    at_hand: tuple[Check, ...]
    added: tuple[Check, ...] = ()

    def __iter__(self) -> Iterator[Check]:
        return iter((*self.shelf()[self.place], *self.added))

    def __getitem__(self, index: Any) -> Any:
        return (*self.shelf()[self.place], *self.added)[index]

    def __len__(self) -> int:
        return len(self.shelf()[self.place]) + len(self.added)


@dataclass(frozen=True, eq=False)
class Assessment:
    """The checks on a part. Parts that are alike and loaded alike share one, so it can key a cache."""

    checks: Sequence[Check]
    allowable_wind: float | None = None
    published_wind: float | None = None
    reactions: tuple[Reaction, ...] = ()

    @property
    def at_hand(self) -> Sequence[Check]:
        """Quick to read. They include the worst, the most used, and all that are more than a plain pass."""
        return self.checks.at_hand + self.checks.added if isinstance(self.checks, ShelvedChecks) else self.checks

    @cached_property
    def governing(self) -> Check | None:
        return max(self.at_hand, key=lambda check: check.rank, default=None)

    @cached_property
    def status(self) -> Status:
        return self.governing.status if self.governing else Status.REVIEW

    @cached_property
    def utilisation(self) -> float | None:
        return max((u for check in self.at_hand if (u := check.utilisation) is not None), default=None)
