"""What would help a failing run, in words. Each remedy has been put through the full check."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, repeat
from typing import Any, NamedTuple

from railbim.analysis.threads import one_thread
from railbim.checking.run import check_run
from railbim.components.fittings.mount import Substrate
from railbim.core.check import Check, Status, worst_status
from railbim.core.errors import InputError
from railbim.core.text import Text, text
from railbim.core.units import INCH, LENGTH, RATIO, TEMPERATURE
from railbim.layout.runs import Design, RunLayout
from railbim.model.titles import title_of
from railbim.sizing.aims import AIMS
from railbim.sizing.attempt import climbed, lightened
from railbim.sizing.bench import Bench
from railbim.sizing.choices import Cell, Choice, Space, without_open_facts
from railbim.sizing.connection import best_connected, connected, deepest
from railbim.sizing.nearby import nearby
from railbim.sizing.resize import changes_between, fails, resized
from railbim.sizing.trial import Trial
from railbim.sizing.twins import designed_as
from railbim.systems import system_of

_INDOORS = 30.0
_SIZES_IN_INCHES = (2, 3, 4, 5, 6, 8, 10, 12, 16)


class Step(NamedTuple):
    """A change that sizing does not make, because it is not the detailer's alone to decide."""

    words: Text
    take: Callable[[RunLayout], RunLayout]
    needed: bool = False
    """No choice of glass or fittings can stand in for it."""


@lru_cache(maxsize=1024)
def remedies_for(space: Space, run: RunLayout) -> tuple[Text, ...]:
    """The first of: resizing; one further step with resizing; all further steps with resizing."""
    as_written, run = run, without_open_facts(run)
    with one_thread():
        # A cure that brings a new doubt is offered only where no further step does without one.
        for plan, aims in chain(zip(_plans(run, space), repeat(AIMS[:2])), [(next(_plans(run, space)), AIMS[2:])]):
            if remedy := _remedy(run, plan, as_written, run, partial(resized, space=space, search=nearby, aims=aims)):
                return remedy, *_if_indoors(run)
        governs = _what_governs(run)
    return (text("{} `railbim size` searches for a cure, or the nearest to one.{}", governs, _given_widths(run)),)


def advice_after_sizing(space: Space, run: RunLayout, attempt: RunLayout) -> tuple[Text, ...]:
    """For a run that still fails: the best attempt, what blocks it, and the least further step that would do."""
    settings = _settings(run, attempt)
    best = text("The best attempt is to {}.", _listed(settings, "; ")) if settings else "No design came nearer."
    # The attempt is as strong as it can be, so most steps need only another connection.
    tries = [(plan, attempt, _reconnected) for plan in _plans(attempt, space)]
    if any(kind != "anchor" for kind, _ in _failures(attempt)):
        tries.append((list(_further_steps(attempt)), run, climbed))
    cures = (
        _remedy(run, plan, run, start, partial(resized, space=space, search=search, aims=AIMS[2:]))
        for plan, start, search in tries
        if plan
    )
    cure = next(filter(None, cures), None) or text(
        "No change to the structure was found that cures it.{}", _given_widths(run)
    )
    return text("{} {}", best, _what_governs(attempt)), cure


def _reconnected(trial: Trial) -> Choice | None:
    trial.obstacles(trial.present)
    found = connected(trial, trial.present)
    return found and lightened(trial, found)


def _given_widths(run: RunLayout) -> str:
    given = any(leg.widths or leg.facet for leg in run.legs)
    return " Given widths and the facets of a curve are not changed: try narrower ones." * given


def _plans(run: RunLayout, space: Space) -> Iterator[list[Step]]:
    steps = list(_further_steps(run))
    needed, optional = [step for step in steps if step.needed], [step for step in steps if not step.needed]
    yield needed
    yield from ([*needed, step] for step in optional)
    yield from [steps] if len(optional) > 1 else []
    yield from ([*needed, step] for step in _building_steps(run, space))


def _if_indoors(run: RunLayout) -> list[Text]:
    """The temperature is a fact about the building, so it is only ever suggested."""
    designs = [leg.design for leg in run.legs]
    warm = all(each.wind == 0 and each.temperature > _INDOORS for each in designs)
    softened = any(each.glass.interlayer and each.glass.interlayer.moduli != "none" for each in designs)
    if not warm or not softened or any(kind != "light" for kind, _ in _failures(run)):
        return []
    if fails(_on_every_leg(temperature=lambda _: _INDOORS)(run)):
        return []
    return [
        text(
            "Or, if the glass stays below {}, give that as `temperature`: it then has no failure.",
            TEMPERATURE(_INDOORS),
        )
    ]


def _building_steps(run: RunLayout, space: Space) -> Iterator[Step]:
    """The least edge distance, or thickness, or both, at which some connection carries the guard as it is."""
    if not any(kind == "anchor" for kind, _ in _failures(run)):
        return
    edges, depths = _larger(run, space, "edge_distance"), _larger(run, space, "thickness")
    both = [edge | {"thickness": max(*edge.values(), *depths[0].values())} for edge in edges if depths]
    names = {"edge_distance": "edge_distance", "thickness": "substrate_thickness"}
    for ladder in filter(None, (edges, depths, both)):
        # With none that will do, a stronger design may still make the most of the last.
        change = _least_that_holds(run, space, ladder) or ladder[-1]
        settings = [text("{} to {}", names[name], LENGTH(size)) for name, size in change.items()]
        yield Step(text("change the structure, to bring {}", _listed(settings, ", ")), _at_least(change))


def edge_needed(run: RunLayout, space: Space) -> float | None:
    """For anchors that fail: the least distance from the edge at which some connection would not."""
    ladder = _larger(run, space, "edge_distance") if any(kind == "anchor" for kind, _ in _failures(run)) else []
    change = _least_that_holds(run, space, ladder) if ladder else None
    return change["edge_distance"] if change else None


def _larger(run: RunLayout, space: Space, name: str) -> list[dict[str, float]]:
    """Round sizes of the structure, from above the least that the run has."""
    least = min(filter(None, (getattr(leg.design.substrate, name) for leg in run.legs)), default=math.inf)
    sizes = (size * (INCH if space.units == "us" else 25.0) for size in _SIZES_IN_INCHES)
    return [{name: size} for size in sizes if size > least]


def _at_least(sizes: dict[str, float]) -> Callable[[RunLayout], RunLayout]:
    def enlarged(design: Design) -> Substrate:
        own = {name: getattr(design.substrate, name) for name in sizes}
        larger: dict[str, Any] = {name: max(size, sizes[name]) for name, size in own.items() if size}
        return replace(design.substrate, **larger)

    return _on_every_leg(substrate=enlarged)


def _least_that_holds(run: RunLayout, space: Space, ladder: list[dict[str, float]]) -> dict[str, float] | None:
    def holds(sizes: dict[str, float]) -> bool:
        bench = Bench(_at_least(sizes)(run), tuple(range(len(run.legs))), space)
        others = {each.check.id for each in bench.full(bench.grid.present) if each.kind != "anchor"}
        trial = Trial(bench, "lenient", despite=others)
        return best_connected(trial, trial.present, deepest(trial.fixings(trial.present)), within=1.0) is not None

    # More concrete never does harm, so the least that will do is found by halving.
    return ladder[bisect_left(ladder, True, key=holds)] if holds(ladder[-1]) else None


def _remedy(
    run: RunLayout, plan: list[Step], as_written: RunLayout, start: RunLayout, resize: Callable[[RunLayout], RunLayout]
) -> Text | None:
    """The search begins at the design of `start`."""
    for step in plan:
        run, as_written, start = step.take(run), step.take(as_written), step.take(start)
    try:
        system_of(start).refuse_faults(start)
    except InputError:
        return None
    cured = resize(start)
    if fails(cured):
        return None
    words = [*(step.words for step in plan), *_settings(run, cured)]
    as_written = designed_as(as_written, cured)
    findings = [(kind, check) for _, kind, check in check_run(as_written).findings()]
    greatest = max((check.utilisation or 0.0 for kind, check in findings if kind != "run"), default=0.0)
    passes = worst_status(check.status for _, check in findings) is Status.PASS
    outcome = "passes" if passes else "has no failure, but needs review"
    return text(
        "To cure it, {}. It then {}, at a utilization of {}.", _listed(words, "; "), outcome, RATIO(round(greatest, 2))
    )


def _settings(run: RunLayout, new: RunLayout) -> list[Text]:
    """The cells that differ. Those of the same segments are told together."""
    by_segments: dict[tuple[str, Cell], list[int]] = {}
    for change in changes_between(run, new):
        by_segments.setdefault((change.column, change.new), []).append(change.segment)
    settings: dict[tuple[int, ...], list[Text]] = {}
    for (column, value), segments in by_segments.items():
        settings.setdefault(tuple(segments), []).append(text("{} to {}", column, value or "blank"))
    words = []
    for where, items in settings.items():
        whole = len(where) == len({leg.segment for leg in run.legs})
        place = "" if whole else f" in segment{'s' * (len(where) > 1)} {', '.join(map(str, where))}"
        words.append(text("set {}{}", _listed(items, ", "), place))
    return words


def _listed(items: list[Text], between: str) -> Text:
    return Text(between.join("{}" for _ in items), tuple(items))


def _on_every_leg(**columns: Callable[[Design], Any]) -> Callable[[RunLayout], RunLayout]:
    def take(run: RunLayout) -> RunLayout:
        designs = (replace(leg.design, **{name: new(leg.design) for name, new in columns.items()}) for leg in run.legs)
        return replace(
            run, legs=tuple(replace(leg, design=design) for leg, design in zip(run.legs, designs, strict=True))
        )

    return take


def _on_substrate(**columns: Any) -> Callable[[RunLayout], RunLayout]:
    return _on_every_leg(substrate=lambda design: replace(design.substrate, **columns))


def _failures(run: RunLayout) -> list[tuple[str, Check]]:
    return [(kind, check) for _, kind, check in check_run(run).findings() if check.status is Status.FAIL]


def _further_steps(run: RunLayout) -> Iterator[Step]:
    failed = _failures(run)
    ids, designs = {check.id for _, check in failed}, [leg.design for leg in run.legs]
    least = {id: max(check.demand or 0.0 for _, check in failed if check.id == id) for id in ids}
    if "guard.height" in ids:
        height = least["guard.height"]
        yield Step(
            text("set height to {}", LENGTH(height)),
            _on_every_leg(height=lambda design: max(height, design.height), wind=partial(_wind_at, height)),
            True,
        )
    if "guard.opening" in ids:
        yield from _closing_steps(designs)
    if designs[0].cap_rail and not designs[0].bottom_rail and any(run.free_ends):
        words = text("hold both ends of the cap rail, with start and end as wall or post")
        yield Step(words, lambda run: replace(run, start="wall", end="wall"))
    uninspected = any(each.substrate.material == "concrete" and not each.substrate.inspected for each in designs)
    if uninspected and any(id.startswith("anchor") for id in ids):
        yield Step(text("have the anchors specially inspected, with inspected as yes"), _on_substrate(inspected=True))


def _wind_at(height: float, design: Design) -> float | None:
    """Wind from a speed grows with the guard's height, and no faster than it does at the least height."""
    if design.wind is None or design.wind_working is None:
        return design.wind
    return design.wind * (1 + 2 / 7 * max(0.0, height - design.height) / design.code.wind.least_height)


def _closing_steps(designs: list[Design]) -> Iterator[Step]:
    if any(design.gap > 2 * INCH for design in designs):
        yield Step(text("set gap to {}", LENGTH(INCH / 2)), _on_every_leg(gap=lambda _: INCH / 2), True)
    if any((design.standoff_length or 0.0) > 3 * INCH for design in designs):
        yield Step(text("clear standoff_length"), _on_every_leg(standoff_length=lambda _: None), True)
    if any(design.glass_bottom is not None for design in designs):
        yield Step(text("clear glass_bottom"), _on_every_leg(glass_bottom=lambda _: None))
    # A bottom rail needs an inch under it, at the steepest slope.
    rail = designs[0].bottom_rail
    lowest = math.ceil(8 + 8 * math.sqrt(2) * rail.cover / INCH) * INCH / 8 if rail else INCH / 2
    if designs[0].system not in ("standoff", "shoe"):
        yield Step(text("set glass_bottom to {}", LENGTH(lowest)), _on_every_leg(glass_bottom=lambda _: lowest))


def _what_governs(run: RunLayout) -> Text:
    """The worst failure, and any broken rule, since no choice of glass or fittings may mend that."""
    failed = _failures(run)
    worst = max((check for _, check in failed), key=lambda check: check.rank)
    by = text(", at {}", RATIO(round(worst.utilisation, 2))) if worst.utilisation else ""
    rules = ", ".join(dict.fromkeys(check.id for kind, check in failed if kind == "run" and check.id != worst.id))
    return text("What governs: {}{} [{}]{}.", title_of(worst), by, worst.id, rules and f"; it also breaks {rules}")
