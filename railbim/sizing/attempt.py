"""One column at a time: up to the design that comes nearest to passing, and down again to a light one that passes."""

import math
from collections import deque
from collections.abc import Iterable
from itertools import chain, islice

from railbim.checking.run import check_run
from railbim.components.glass.laminate import effective_thickness
from railbim.layout.runs import RunLayout
from railbim.sizing.aims import groups_to_size
from railbim.sizing.bench import UNBUILT, Bench
from railbim.sizing.choices import Choice, Space, applied
from railbim.sizing.connection import best_connected, connected
from railbim.sizing.trial import Trial

# A dearer design must take this much off the overload.
_WORTH_HAVING = 0.02
_MOST_SETBACKS = 2
_TRIED = {"glass": 3, "max_width": 2, "cap_rail": 2}


def best_attempt(run: RunLayout, space: Space, benches: Iterable[Bench] = ()) -> RunLayout:
    """Where nothing passes. `benches` may have seen some of its designs already."""
    known = {(each.run, each.group): each for each in benches}
    for group in groups_to_size(check_run(run), reviews=False):
        run = applied(run, group, attempt_on(known.get((run, group)) or Bench(run, group, space)))
    return run


def attempt_on(bench: Bench) -> Choice:
    """A rule that no design mends is set aside, so that the rest is made as good as it can be."""
    if bench.attempt is None:
        trial = Trial(bench, "last resort")
        best, _ = soundest(trial, trial.present)
        if unmended := _rules_broken(trial, best):
            trial = Trial(bench, "last resort", despite=unmended)
            best, _ = soundest(trial, best)
        bench.attempt = nearest(trial, best)
    return bench.attempt


def soundest(trial: Trial, start: Choice) -> tuple[Choice, float]:
    """The design that comes nearest to passing above its foot, and the least that its utilization there can be."""
    trial.obstacles(start)
    best = _improved(trial, start, _columns(trial), with_foot=False)
    return best, trial.evidence.above_the_foot(best)


def _columns(trial: Trial) -> list[str]:
    return sorted(trial.grid.options, key=lambda each: each in ("mount", "cap_rail"))


def nearest(trial: Trial, sound: Choice) -> Choice:
    """From the soundest design to the nearest to passing, connection and all. It has had the full check."""
    best = latest = _reconnected(trial, sound)
    setbacks = 0
    # The looks leave some checks out, so after each full one another design may turn out better.
    while trial.obstacles(best) and setbacks < _MOST_SETBACKS:
        latest = _improved(trial, _reconnected(trial, latest), _columns(trial), with_foot=True)
        if not trial.obstacles(latest) or _known_shortfall(trial, latest, True) < _known_shortfall(trial, best, True):
            best = latest
        else:
            setbacks += 1
    return best


def _improved(trial: Trial, best: Choice, columns: list[str], with_foot: bool) -> Choice:
    """Each column in turn is taken toward its strongest, and stays there if that helps. One that could not help while
    something else governed gets another turn."""
    least, waiting = _shortfall(trial, best, with_foot, (math.inf, math.inf)), deque(columns)
    while waiting and any(least):
        column = waiting.popleft()
        for choice in _stronger(trial, best, column):
            choice = _reconnected(trial, choice) if column == "mount" and with_foot else choice
            to_beat = least[0], max(least[1] - _WORTH_HAVING, 1e-9)
            if any(least) and (shortfall := _shortfall(trial, choice, with_foot, to_beat)) < to_beat:
                best, least = choice, shortfall
                waiting += [each for each in columns if each != column and each not in waiting]
    return best


def _reconnected(trial: Trial, choice: Choice) -> Choice:
    fixings = trial.fixings(choice)
    own = [choice.fixing] * (choice.fixing in fixings)
    return best_connected(trial, choice, list(dict.fromkeys([*own, *fixings])), in_full=False) or choice


def _stronger(trial: Trial, best: Choice, column: str) -> list[Choice]:
    """Those that break no further rule. Of a column that has an order, only the strongest few. The weakest is first."""
    design = trial.bench.legs[0].design

    def strength(choice: Choice) -> tuple[float, ...]:
        rail, glass = choice.cap_rail, effective_thickness(choice.glass, min(best.max_width, design.height)).stress
        return glass, choice.supports, choice.pair_spacing, -choice.max_width, rail.rigidity() if rail else 0.0

    choices = sorted((best.but(**{column: x}) for x in trial.grid.options[column]), key=strength, reverse=True)
    some: list[Choice] = []
    # Where a slot limits the thickness, one ply may be stronger than the best laminate that fits.
    for interlayer in dict.fromkeys([choices[0].glass.interlayer, None]):
        alike = (each for each in choices if each.glass.interlayer is interlayer)
        sound = (each for each in alike if _rules_broken(trial, each) <= _rules_broken(trial, best))
        # The thickest glass weighs most, the narrowest lights can crowd their anchors,
        # and the stiffest rail need not be the strongest.
        some += islice(sound, _TRIED.get(column))
    return [each for each in sorted(some, key=strength) if each != best and trial.fixings(each)]


def _rules_broken(trial: Trial, choice: Choice) -> set[str]:
    return {each.check.id for each in trial.plain_obstacles(choice)}


def _shortfall(trial: Trial, choice: Choice, with_foot: bool, to_beat: tuple[float, float]) -> tuple[float, float]:
    """It is looked at no further once it cannot be better."""
    if UNBUILT in _rules_broken(trial, choice):
        return math.inf, math.inf
    at_the_foot = trial.looks_at_the_foot(choice, in_full=False) if with_foot else ()
    for _ in chain([None], trial.looks_above_the_foot(choice), at_the_foot):
        if _known_shortfall(trial, choice, with_foot) >= to_beat:
            break
    return _known_shortfall(trial, choice, with_foot)


def _known_shortfall(trial: Trial, choice: Choice, with_foot: bool) -> tuple[float, float]:
    """How many rules it breaks, and its overloads added up."""
    floors = trial.evidence.above_the_foot(choice), trial.evidence.on_the_foot(choice) * with_foot
    return len(_rules_broken(trial, choice)), sum(max(0.0, each - 1) for each in floors)


def passing(trial: Trial, choice: Choice) -> Choice | None:
    """With its connection, if it passes on any."""
    if not trial.fixings(choice) or not trial.may_pass(choice):
        return None
    if any(trial.evidence.above_the_foot(choice) > 1 for _ in trial.looks_above_the_foot(choice)):
        return None
    return connected(trial, choice)


def lightened(trial: Trial, best: Choice) -> Choice:
    """From a design that passes, each column in turn is taken down for as long as it still does."""
    grid = trial.grid
    for column in grid.options:
        line = grid.product({each: grid.only(each, value) for each, value in best.columns.items() if each != column})
        if column == "glass":
            line = line * grid.along(
                column, [each.interlayer is best.glass.interlayer for each in grid.options[column]]
            )
        cheaper = (line > 0) & (trial.ranks < trial.rank_of(best))
        for choice in reversed(list(grid.in_order(cheaper))):
            if not (found := passing(trial, choice.on(best.fixing))):
                break
            best = found
    return best


def climbed(trial: Trial) -> Choice | None:
    """A design that passes, though it need not be the lightest."""
    sound, utilization = soundest(trial, trial.present)
    return None if utilization > 1 or trial.obstacles(best := nearest(trial, sound)) else lightened(trial, best)
