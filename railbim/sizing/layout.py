"""A whole layout, sized."""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from railbim.checking.model import Progress, has_plugins, refuse_faults
from railbim.checking.run import guard_of, localised, shape_of
from railbim.core.errors import InputError
from railbim.core.memory import seldom_collecting
from railbim.core.text import Text
from railbim.layout.reading import Layout
from railbim.layout.runs import RunLayout
from railbim.pool.sharing import shared_map
from railbim.sizing.attempt import best_attempt
from railbim.sizing.bench import Bench
from railbim.sizing.choices import Cell, Space, without_open_facts
from railbim.sizing.job import Resized, with_few_products
from railbim.sizing.remedies import advice_after_sizing, edge_needed
from railbim.sizing.resize import CellChange, Standing, changes_between, fails, resized
from railbim.sizing.search import lightest
from railbim.sizing.twins import designed_as, likeness

_SECONDS_A_RUN = 1.0


class SizedRun(NamedTuple):
    name: str
    changes: list[CellChange]
    utilisations: dict[int, tuple[float | None, float | None]]
    """For each segment, before and after."""
    advice: tuple[Text, ...]
    """For a run that still fails: the best attempt, what blocks it, and what else would help."""
    edge_needed: float | None = None
    """For one whose anchors fail: the distance from the edge at which they would not."""

    def then(self, later: "SizedRun") -> "SizedRun":
        """With what was done to it afterwards."""
        was = {(each.segment, each.column): each.old for each in (*later.changes, *self.changes)}
        now = {(each.segment, each.column): each.new for each in (*self.changes, *later.changes)}
        changes = [CellChange(*place, was[place], new) for place, new in now.items() if new != was[place]]
        earlier = {segment: before for segment, (before, _) in self.utilisations.items() if before is not None}
        both = {segment: (earlier.get(segment, x), after) for segment, (x, after) in later.utilisations.items()}
        return later._replace(changes=changes, utilisations=both)


@seldom_collecting()
def size_layout(layout: Layout, space: Space, progress: Progress | None = None) -> list[SizedRun]:
    """One entry for each run that failed, or that was changed to end a review."""
    runs = [without_open_facts(localised(run)[0]) for run in layout.runs]
    refuse_faults(layout, runs)
    outcomes = _outcomes(list(dict.fromkeys(runs)), space, progress)
    found = {run: _sized(run, outcome) for run, outcome in outcomes.items()}
    return [
        sized._replace(name=run.name) for run, local in zip(layout.runs, runs, strict=True) if (sized := found[local])
    ]


class _Outcome(NamedTuple):
    """Of sizing one run."""

    before: dict[int, float]
    now: Standing
    advice: tuple[Text, ...]
    edge_needed: float | None


def _outcomes(runs: list[RunLayout], space: Space, progress: Progress | None) -> dict[RunLayout, _Outcome]:
    """The first of each family of twins is searched, and the rest try its design."""
    firsts: dict[Hashable, RunLayout] = {}
    first_of = {run: firsts.setdefault(likeness(run), run) for run in runs}
    found: dict[RunLayout, _Outcome] = {}
    alone = has_plugins(runs)

    def counted(done: int, _: int) -> None:
        if progress:
            progress(len(found) + done, len(runs))

    def search(some: list[RunLayout]) -> None:
        outcomes = shared_map(partial(_outcome, space), some, counted, alone, _SECONDS_A_RUN)
        pairs = [Resized(run, each.now) for run, each in zip(some, outcomes, strict=True)]
        settled = [each.now.run for each in found.values()]
        for (run, now), outcome in zip(with_few_products(pairs, space, settled), outcomes, strict=True):
            found[run] = outcome._replace(now=now)

    search(sorted(firsts.values(), key=shape_of))
    twins = sorted((run for run in runs if run not in found), key=shape_of)
    alike = shared_map(_like_its_twin, [(run, found[first_of[run]].now) for run in twins], counted, alone)
    found |= {run: found[first_of[run]]._replace(now=now) for run, now in zip(twins, alike, strict=True) if now}
    search([run for run in twins if run not in found])
    return found


def _like_its_twin(twins: tuple[RunLayout, Standing]) -> Standing | None:
    run, twin = twins
    with suppress(InputError):
        new = designed_as(run, twin.run)
        as_divided = len(guard_of(new).parts) == len(guard_of(twin.run).parts)
        if (as_divided and not twin.near_a_limit) or Standing.of(new).unmet == twin.unmet:
            return twin._replace(run=new)
    return None


def _outcome(space: Space, run: RunLayout) -> _Outcome:
    space = space.for_run(run)
    benches: list[Bench] = []
    before, new = Standing.of(run), resized(run, space, lightest, benches=benches)
    attempt = best_attempt(new, space, benches)
    advice, edge = (
        (advice_after_sizing(space, new, attempt), edge_needed(attempt, space)) if fails(attempt) else ((), None)
    )
    return _Outcome(before.utilisations, Standing.of(new if advice else attempt), advice, edge)


def _sized(run: RunLayout, outcome: _Outcome) -> SizedRun | None:
    changes, after = changes_between(run, outcome.now.run), outcome.now.utilisations
    if not changes and not outcome.advice:
        return None
    both = {leg.segment: (outcome.before.get(leg.segment), after.get(leg.segment)) for leg in run.legs}
    return SizedRun("", changes, both, outcome.advice, outcome.edge_needed)


def cells_to_change(sized: Iterable[SizedRun]) -> dict[tuple[str, int], dict[str, Cell]]:
    cells: dict[tuple[str, int], dict[str, Cell]] = {}
    for run in sized:
        for change in run.changes:
            cells.setdefault((run.name, change.segment), {})[change.column] = change.new
    return cells
