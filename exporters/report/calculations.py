"""The checks that govern each distinct part."""

from collections.abc import Iterable
from typing import NamedTuple

from railbim.components.check import Check, Load
from railbim.components.part import Part
from railbim.exporters.grouping import Batch, batches_of


class Line(NamedTuple):
    """One kind of check, where it is worst."""

    check: Check
    part: Part
    others: tuple[Check, ...]
    """The worst under each other load."""


class Calculation(NamedTuple):
    """Marks of one product share a calculation if every figure in it is the same."""

    batches: list[Batch]
    lines: list[Line]
    winds: tuple[float, float] | None
    """The allowable wind, and the one that the maker's report publishes."""

    @property
    def worst(self) -> Part:
        return Batch(tuple(part for batch in self.batches for part in batch.parts)).worst


def calculations_of(parts: Iterable[Part]) -> list[Calculation]:
    """In the order of the load path, from the rail to the anchors."""
    found: dict[object, Calculation] = {}
    for batch in sorted(batches_of(parts), key=lambda batch: _place_on_path(batch.component.kind)):
        lines, winds = lines_of(batch), _winds(batch)
        key = batch.component.name, winds, tuple((line.check, line.others) for line in lines)
        found.setdefault(key, Calculation([], lines, winds)).batches.append(batch)
    return list(found.values())


def lines_of(batch: Batch) -> list[Line]:
    """The worst first."""
    worst: dict[str, dict[Load | None, tuple[Check, Part]]] = {}
    for part in {part.assessment: part for part in reversed(batch.parts)}.values():
        for check in part.checks:
            loads = worst.setdefault(check.id, {})
            if check.load not in loads or _rank(check) >= _rank(loads[check.load][0]):
                loads[check.load] = check, part
    lines = []
    for loads in worst.values():
        (check, part), *others = sorted(loads.values(), key=lambda each: _rank(each[0]), reverse=True)
        lines.append(Line(check, part, tuple(other for other, _ in others)))
    return sorted(lines, key=lambda line: line.check.rank, reverse=True)


def _rank(check: Check) -> tuple[tuple[int, float], float]:
    """Where there is no capacity, the greatest demand governs."""
    return check.rank, check.demand or 0.0


def _winds(batch: Batch) -> tuple[float, float] | None:
    assessed = (part.assessment for part in batch.parts)
    pairs = ((each.allowable_wind, each.published_wind) for each in assessed)
    return min(((ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None), default=None)


def _place_on_path(kind: str) -> int:
    first, last = ("cap_rail", "light", "bottom_rail", "fitting", "post", "standoff"), ("anchor",)
    return first.index(kind) if kind in first else len(first) + (kind in last)
