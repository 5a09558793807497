"""A run's segments that do not pass, sized one group after another."""

from collections.abc import Sequence
from typing import NamedTuple

from railbim.checking.look import unmet_in
from railbim.checking.run import check_run
from railbim.core.check import Status
from railbim.layout.runs import RunLayout
from railbim.sizing.aims import AIMS, Aim, groups_to_size
from railbim.sizing.bench import Bench
from railbim.sizing.choices import Cell, Choice, Space, applied
from railbim.sizing.search import Search
from railbim.sizing.trial import Trial

_NEAR_A_LIMIT = 0.015


class CellChange(NamedTuple):
    segment: int
    column: str
    old: Cell
    new: Cell


class Standing(NamedTuple):
    """How a run does, in little enough to pass between processes."""

    run: RunLayout
    utilisations: dict[int, float]
    """Of each segment."""
    unmet: set[tuple[int, str, Status]]
    near_a_limit: bool
    """So near that a twin might be on the other side of it."""

    @classmethod
    def of(cls, run: RunLayout) -> "Standing":
        checked, greatest = check_run(run), dict[int, float]()
        for part in checked.parts:
            segment = run.legs[part.leg].segment
            greatest[segment] = max(greatest.get(segment, 0.0), part.assessment.utilisation or 0.0)
        loaded = (check for _, kind, check in checked.findings() if kind != "run" and check.load)
        ratios = (
            x / check.capacity for check in loaded for x in (check.demand, check.favourable) if x and check.capacity
        )
        unmet = {(leg, check.id, check.status) for leg, _, check in unmet_in(checked)}
        return cls(run, greatest, unmet, any(abs(each - 1) < _NEAR_A_LIMIT for each in ratios))


def resized(
    run: RunLayout, space: Space, search: Search, aims: Sequence[Aim] = AIMS, benches: list[Bench] | None = None
) -> RunLayout:
    """Each group is sized for the first aim that it can meet. One that does not fail is held to the first.

    One for which nothing will do stays as it is, and its bench is added to `benches`.
    """
    searched: set[tuple[RunLayout, tuple[int, ...]]] = set()
    # Sizing one group changes what its neighbors take, so one that still fails gets a second turn.
    for reviews in (True, False):
        for group in groups_to_size(check_run(run), reviews):
            wanting = {leg for legs in groups_to_size(check_run(run), reviews) for leg in legs}
            if wanting.isdisjoint(group) or (run, group) in searched:
                continue
            bench = Bench(run, group, space)
            choice = _best(bench, search, aims)
            if choice and choice != bench.grid.present:
                run = applied(run, group, choice)
            elif benches is not None:
                benches.append(bench)
            searched.add((run, group))
    return run


def _best(bench: Bench, search: Search, aims: Sequence[Aim]) -> Choice | None:
    for aim in aims:
        trial = Trial(bench, aim)
        if (found := search(trial)) or not trial.fails:
            return found
    return None


def fails(run: RunLayout) -> bool:
    return bool(groups_to_size(check_run(run), reviews=False))


def changes_between(before: RunLayout, after: RunLayout) -> list[CellChange]:
    changes = (
        CellChange(one.segment, column, old, new)
        for one, other in zip(before.legs, after.legs, strict=True)
        for (column, old), new in zip(
            Choice.of(one.design).cells().items(), Choice.of(other.design).cells().values(), strict=True
        )
        if old != new
    )
    return list(dict.fromkeys(changes))
