"""A run's failing segments, sized one group after another."""

from typing import NamedTuple

from railbim.checking.run import check_run
from railbim.layout.runs import RunLayout
from railbim.sizing.choices import Cell, Choice, Space, applied
from railbim.sizing.search import Search
from railbim.sizing.trial import Trial, failing_groups

# Sizing one group changes what its neighbours take, so a group that found nothing gets a second turn.
_ROUNDS = 2


class Change(NamedTuple):
    segment: int
    column: str
    old: Cell
    new: Cell


def resized(run: RunLayout, space: Space, search: Search) -> RunLayout:
    """Groups for which nothing passes stay as they are."""
    for _ in range(_ROUNDS):
        before = run
        for group in failing_groups(check_run(run)):
            still_failing = {leg for legs in failing_groups(check_run(run)) for leg in legs}
            trial = Trial(run, group, "glass" in space.keep)
            if still_failing.intersection(group) and (choice := search(trial, space)):
                run = applied(run, group, choice)
        if run is before:
            break
    return run


def fails(run: RunLayout) -> bool:
    return bool(failing_groups(check_run(run)))


def changes_between(before: RunLayout, after: RunLayout) -> list[Change]:
    changes = (
        Change(one.segment, column, old, new)
        for one, other in zip(before.legs, after.legs, strict=True)
        for (column, old), new in zip(
            Choice.of(one.design).cells().items(), Choice.of(other.design).cells().values(), strict=True
        )
        if old != new
    )
    return list(dict.fromkeys(changes))
