"""What would help a failing run, in words. Each remedy has been put through the full check."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

from railbim.analysis.threads import one_thread
from railbim.checking.run import check_run, system_of
from railbim.codes.wind import LEAST_HEIGHT
from railbim.core.check import Check, Status, worst_status
from railbim.core.errors import InputError
from railbim.core.text import Text, text
from railbim.core.units import INCH, LENGTH, RATIO
from railbim.layout.runs import Design, RunLayout
from railbim.sizing.choices import Cell, Space
from railbim.sizing.resize import changes_between, fails, resized
from railbim.sizing.search import Search, nearby


class Step(NamedTuple):
    """A change that sizing does not make, because it is not the detailer's alone to decide."""

    words: Text
    take: Callable[[RunLayout], RunLayout]
    needed: bool = False
    """No choice of glass or fittings can stand in for it."""


@lru_cache(maxsize=1024)
def remedies_for(space: Space, run: RunLayout, search: Search = nearby) -> tuple[Text, ...]:
    """The first of: resizing; one further step with resizing; all further steps with resizing."""
    with one_thread():
        steps = list(_further_steps(run))
        needed, optional = [step for step in steps if step.needed], [step for step in steps if not step.needed]
        plans = [needed, *([*needed, step] for step in optional), *([steps] if len(optional) > 1 else [])]
        for plan in plans:
            if remedy := _remedy(run, plan, space, search):
                return (remedy,) if search is nearby else (_what_governs(run), remedy)
    hint = " `railbim size` searches further." if search is nearby else ""
    if any(leg.widths or leg.facet for leg in run.legs):
        hint += " Given widths and the facets of a curve were not changed: try narrower ones."
    return (text("No change was found that passes. {}{}", _what_governs(run), hint),)


def _remedy(run: RunLayout, plan: list[Step], space: Space, search: Search) -> Text | None:
    for step in plan:
        run = step.take(run)
    try:
        system_of(run).outline(run)
    except InputError:
        return None
    cured = resized(run, space, search)
    if fails(cured):
        return None
    by_segments: dict[tuple[str, Cell], list[int]] = {}
    for change in changes_between(run, cured):
        by_segments.setdefault((change.column, change.new), []).append(change.segment)
    settings: dict[tuple[int, ...], list[Text]] = {}
    for (column, value), segments in by_segments.items():
        settings.setdefault(tuple(segments), []).append(text("{} to {}", column, value))
    words = [step.words for step in plan]
    for where, items in settings.items():
        whole = len(where) == run.legs[-1].segment
        place = "" if whole else f" in segment{'s' * (len(where) > 1)} {', '.join(map(str, where))}"
        words.append(text("set {}{}", _listed(items, ", "), place))
    findings = [(kind, check) for _, kind, check in check_run(cured).findings()]
    greatest = max((check.utilisation or 0.0 for kind, check in findings if kind != "run"), default=0.0)
    passes = worst_status(check.status for _, check in findings) is Status.PASS
    outcome = "passes" if passes else "has no failure, but needs review"
    return text(
        "To cure it, {}. It then {}, at a utilisation of {}.", _listed(words, "; "), outcome, RATIO(round(greatest, 2))
    )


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
            _on_every_leg(height=lambda _: height, wind=partial(_wind_at, height)),
            True,
        )
    if "guard.opening" in ids:
        yield from _closing_steps(designs)
    for id, column in (("anchor.edge_distance", "edge_distance"), ("anchor.embedment", "anchor_embedment")):
        if id in ids:
            yield Step(text("set {} to {}", column, LENGTH(least[id])), _on_substrate(**{column: least[id]}), True)
    if designs[0].cap_rail and not designs[0].bottom_rail and any(run.free_ends):
        words = text("hold both ends of the cap rail, with start and end as wall or post")
        yield Step(words, lambda run: replace(run, start="wall", end="wall"))
    uninspected = any(each.substrate.material == "concrete" and not each.substrate.inspected for each in designs)
    if uninspected and "anchor.tension" in ids:
        yield Step(text("have the anchors specially inspected, with inspected as yes"), _on_substrate(inspected=True))


def _wind_at(height: float, design: Design) -> float | None:
    """Wind from a speed grows with the guard's height, and no faster than it does at the least height."""
    if design.wind is None or design.wind_working is None:
        return design.wind
    return design.wind * (1 + 2 / 7 * max(0.0, height - design.height) / LEAST_HEIGHT)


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
    under = f" under {worst.load} load" if worst.load else ""
    by = text(", at {}", RATIO(round(worst.utilisation, 2))) if worst.utilisation else ""
    rules = ", ".join(dict.fromkeys(check.id for kind, check in failed if kind == "run" and check.id != worst.id))
    return text("{}{} governs{}{}.", worst.id, under, by, rules and f"; it also breaks {rules}")
