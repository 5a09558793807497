"""A condition's governing load, followed from where it acts down to the anchors."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from railbim.components.anchors.anchor import Anchors
from railbim.components.anchors.foot_working import FootWorking, OnFoot
from railbim.components.anchors.working import Working
from railbim.core.check import Check, Load
from railbim.core.forces import Case
from railbim.core.text import Term, Text, text
from railbim.core.units import FORCE, INCH, LENGTH, MOMENT, RATIO, Quantity
from railbim.exporters.calculations import document as d
from railbim.exporters.calculations.checks import (
    COLUMNS,
    CheckRows,
    Worst,
    along_the_path,
    mode_rows,
    sizes_of,
    verdict_on,
    worst_on,
)
from railbim.exporters.calculations.names import subject_of
from railbim.exporters.calculations.statics import Tributary, tributary_of
from railbim.exporters.conditions import Condition, Occurrence
from railbim.exporters.drawing import figures
from railbim.model.model import Model
from railbim.model.part import Part
from railbim.model.titles import load_name

_CASES: dict[Case | None, str] = {
    None: "Own weight",
    "line": "Uniform load",
    "line down": "Uniform load, downward",
    "handrail line": "Uniform load on the handrail",
    "with line": "Downward load with it",
    "point": "Concentrated load",
    "point along": "Concentrated load, along the guard",
    "aslant point": "Concentrated load, aslant",
    "point down": "Concentrated load, downward",
    "handrail point": "Concentrated load on the handrail",
    "vertical": "Downward live load",
    "infill": "Infill load",
    "pressure": "Uniform infill load",
    "wind": "Wind",
    "earthquake": "Seismic",
    "gate": "Weight of the gate",
}
# The loads whose size is one fact of a segment.
_SIZES: dict[Case, str] = {"line": "LineLoad", "point": "PointLoad", "wind": "WindPressure"}
_ON_FOOT = ("N", FORCE), ("M", MOMENT), ("V", FORCE), ("V along", FORCE), ("M along", MOMENT)
_SLIGHT = 0.02
_WHY_THEY_DIFFER = (
    "Statics gives a support the guard halfway to the next. The model also shares the load through the glass and rails."
)


class GoverningCase(NamedTuple):
    where: Occurrence
    part: Part
    check: Check
    load: Load


class _Rated(NamedTuple):
    check: Check
    part: Part


def governing_case(condition: Condition) -> GoverningCase | None:
    """The worst check that has a load and a ratio. With no load on it, a condition has none."""
    found = (
        GoverningCase(where, part, check, check.load)
        for where in condition.occurrences
        for parts in along_the_path(where.parts).values()
        for part in parts
        for check in part.own_checks
        if check.load and check.utilisation is not None
    )
    return max(found, key=lambda each: each.check.rank, default=None)


def worked_case(case: GoverningCase, model: Model, rows: CheckRows, shown: set[Check]) -> Iterator[d.Block]:
    """The checks that it works are added to `shown`."""
    load = load_name(case.load, case.part.stretch.facts)
    yield d.Heading(text("Governing case: the {}", load), 2)
    by_kind = {kind: _under(case.load, parts) for kind, parts in along_the_path(case.where.parts).items()}
    anchors = [each for each in by_kind.get("anchor", ()) if isinstance(each.check.detail, Working)]
    pulled = next(((each, foot) for each in anchors if (foot := _working(each.check).foot)), None)
    yield d.Heading("From the load to one support", 3)
    yield from (
        _on_foot(pulled[0].part, pulled[1], _working(pulled[0].check).under, case) if pulled else _as_reactions(case)
    )
    leading = [_leading(found) for kind, found in by_kind.items() if found and not (pulled and kind == "anchor")]
    if leading:
        yield d.Heading("Through the guard", 3)
        listed = (
            (_band(found[0].part), *(rows.of(worst_on(*each), known=case.load) for each in found)) for found in leading
        )
        yield d.Tabulation(COLUMNS, [row for each in listed for row in each])
    shown.update(each.check for found in leading for each in found)
    if pulled:
        first_of_each = {each.check.id: each for each in reversed(anchors)}
        worked = [pulled[0], *(each for each in reversed(first_of_each.values()) if not _working(each.check).foot)][:2]
        worked += [each for each in by_kind["anchor"][:1] if each.check.id not in {one.check.id for one in worked}]
        yield d.Heading("Into the structure", 3)
        yield from _anchors(worked, pulled[1], model, rows)
        shown.update(each.check for each in worked)


def _under(load: Load, parts: list[Part]) -> list[_Rated]:
    """The worst first. Of two loads that act together, some parts take only one."""
    found = [_Rated(check, part) for part in parts for check in part.own_checks if check.demand is not None]
    whole = [each for each in found if each.check.load == load]
    reached = whole or [each for each in found if each.check.load in load.split("+")]
    return sorted(reached, key=lambda each: each.check.rank, reverse=True)


def _leading(found: list[_Rated]) -> list[_Rated]:
    """A deflection passes no force on, so the worst check of strength goes with it."""
    of_strength = next((each for each in found if each.check.dimension.name != LENGTH.name), found[0])
    return [found[0]] if of_strength is found[0] else [of_strength, found[0]]


def _working(check: Check) -> Working:
    assert isinstance(check.detail, Working)
    return check.detail


def _band(part: Part) -> d.TableRow:
    return d.TableRow([[d.strong(text("{} {}", part.mark, part.component.name)), "  ", sizes_of(part)]], "band")


def _tributary(fixing: Part, case: GoverningCase, base: float | None) -> Tributary:
    parts = case.where.run.parts
    is_continuous = any(part.kind == "shoe" and part.segment == fixing.segment for part in parts)
    return tributary_of(fixing, case.where.run, base if is_continuous else None)


def _by_statics(tributary: Tributary, case: Case | None, size: float, force: float, moment: float) -> d.Words:
    """`force` and `moment` are the model's."""
    if not (case and size and (estimate := tributary.under(case, size))) or estimate.value <= 0:
        return None
    ratio = (moment if estimate.is_moment else force) / estimate.value
    return d.formula(text("{}. The model has {} times that.", estimate.working, f"{ratio:.2f}"))


def _on_foot(fixing: Part, foot: FootWorking, under: Text | None, case: GoverningCase) -> Iterator[d.Block]:
    tributary, in_face = _tributary(fixing, case, foot.footing.length), foot.footing.level is not None
    on_wall = foot.footing.wall is not None
    if on_wall and isinstance(fixing.component, Anchors):
        tributary = tributary._replace(up_each=len(fixing.component.bolts) // len(foot.footing.anchors))
    # As forces on a lever of an inch, so that a moment which is only rounding gets no column.
    alike = [each / (INCH if its is MOMENT else 1) for each, (_, its) in zip(foot.summed, _ON_FOOT, strict=True)]
    pushes = max(alike[0], alike[2], alike[3])
    kept = [
        at for at, (_, its) in enumerate(_ON_FOOT) if alike[at] > _SLIGHT * (max(alike) if its is MOMENT else pushes)
    ]

    def cells(forces: tuple[float, ...]) -> list[d.Words]:
        return [_ON_FOOT[at][1](forces[at] if forces[at] > 1e-4 * foot.summed[at] else 0.0) for at in kept]

    def row(each: OnFoot) -> d.TableRow:
        pull, moment, across, along, racking = each.forces
        level = math.hypot(pull, across) if on_wall else math.hypot(pull if in_face else across, along)
        by_hand = _by_statics(tributary, each.case, each.size, level, math.hypot(moment, racking))
        label = _CASES.get(each.case, str(each.case).capitalize())
        return d.TableRow([label, by_hand, RATIO(each.factor), *cells(each.forces)])

    total = d.TableRow([d.strong("Combined"), under and d.formula(under), None, *cells(foot.summed)])
    columns = [
        d.left("Load", 13),
        d.left("By statics", 87 - 7 - 10.5 * len(kept)),
        d.right("Factor", 7),
    ]
    columns += [d.right(_ON_FOOT[at][0], 10.5) for at in kept]
    axes = "V along is vertical" if on_wall else "V is vertical" if in_face else "V is across the guard"
    yield d.Paragraph(
        [
            f"The model's forces on {_share_of(fixing, foot)} ",
            d.name(fixing.id),
            f". N pulls away from the structure, and {axes}. {_WHY_THEY_DIFFER}",
        ]
    )
    yield d.Tabulation(columns, [*(row(each) for each in foot.cases if any(each.forces[at] for at in kept)), total])


def _share_of(fixing: Part, foot: FootWorking) -> str:
    """A long base is rated a few anchors at a time."""
    rated = len(foot.footing.anchors)
    whole = len(fixing.component.bolts) if isinstance(fixing.component, Anchors) else rated
    return f"{rated} of the {whole} anchors of" if rated < whole else "the foot of"


def _as_reactions(case: GoverningCase) -> Iterator[d.Block]:
    """For a fitting that is welded, or whose anchorage has only a maker's rating."""
    found = [(each, part) for part in case.where.parts for each in part.assessment.reactions if each.load == case.load]
    if not found:
        yield d.Paragraph("This load does not reach the structure.")
        return
    _, fixing = max(found, key=lambda each: (each[0].moment, each[0].horizontal))
    facts: Mapping[str, Term] = fixing.stretch.facts
    spacing = facts.get("BoltSpacing")
    tributary = _tributary(fixing, case, spacing.value if isinstance(spacing, Quantity) else None)
    rows = []
    for load, horizontal, vertical, moment in fixing.assessment.reactions:
        if load in (case.load, *case.load.split("+")):
            sized = ((each, facts.get(fact)) for each, fact in _SIZES.items() if each == load)
            by_hand = [
                _by_statics(tributary, each, size.value, horizontal, moment)
                for each, size in sized
                if isinstance(size, Quantity)
            ]
            rows.append(
                d.TableRow([load_name(load, facts), by_hand, FORCE(horizontal), FORCE(vertical), MOMENT(moment)])
            )
    level = case.where.run.code.reaction_level
    yield d.Paragraph(
        ["The model's reactions at ", d.name(fixing.id), f", with the guard's weight: {level}. {_WHY_THEY_DIFFER}"]
    )
    columns = [
        d.left("Load", 18),
        d.left("By statics", 49),
        d.right("Horizontal", 11),
        d.right("Vertical", 11),
        d.right("Moment", 11),
    ]
    yield d.Tabulation(columns, rows)


def _anchors(worked: list[_Rated], foot: FootWorking, model: Model, rows: CheckRows) -> Iterator[d.Block]:
    steps: list[d.Block] = [d.Paragraph(_band(worked[0].part).cells[0])]
    steps += [d.Paragraph(d.formula(text("{}.", step))) for step in foot.steps()]
    if sketch := _working(worked[0].check).sketch:
        seen = "The face, from outside" if sketch.in_face else "Plan, with the drop at the bottom"
        seen = "The wall, turned so that its nearest edge is at the bottom" if foot.footing.wall else seen
        tint = ", and the tint is the breakout area" * bool(sketch.reach)
        unit = FORCE.unit(model.units).label
        caption = f"{seen}. Heavy lines are edges{tint}. Tensions are in {unit}."
        yield d.Beside(d.Illustration(figures.anchor_plan(sketch, model.units), caption), steps)
    else:
        yield from steps
    yield d.Tabulation(COLUMNS, [row for each in worked for row in _modes(worst_on(*each), rows)])


def _modes(worst: Worst, rows: CheckRows) -> Iterator[d.TableRow]:
    check = worst.check
    if not isinstance(check.detail, Working):
        yield rows.of(worst, known=check.load)
        return
    title = subject_of(check)
    worked_for = None if check.detail.foot else d.formula(text("Under {}.", check.detail.under or "its own weight"))
    heading: d.Words = [d.strong(title), d.quiet(" at "), d.Span(worst.place, "place"), ": ", verdict_on(check)]
    yield d.TableRow([d.joined([heading, worked_for, rows.remarks(worst)], " ")], "band")
    yield from mode_rows(check.detail)
