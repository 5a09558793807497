"""A layout's runs, checked and put in their places."""

import sys
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache, partial

from railbim.analysis.threads import one_thread
from railbim.checking.accepted import unused_acceptances
from railbim.checking.checked import Checked
from railbim.checking.facts import assumptions_for, entries_of, facts_of, notes_on
from railbim.checking.loaded import Shown
from railbim.checking.run import check_run, localised, shape_of
from railbim.checking.shelving import MOST_RUNS_AT_HAND, shelved
from railbim.components.component import Component
from railbim.core.check import worst_of_each
from railbim.core.errors import InputError, Problem
from railbim.core.memory import seldom_collecting
from railbim.core.spelling import Spelling
from railbim.core.text import Term, Text
from railbim.core.units import LENGTH, METRE, PRESSURE, UnitSystem
from railbim.layout.defaults import SYSTEMS
from railbim.layout.reading import Layout
from railbim.layout.runs import Design, RunLayout
from railbim.layout.wind import wind_at_ends
from railbim.model.marks import piece_marks
from railbim.model.model import MOST_SUMMARISED, Model, Run
from railbim.model.part import Part, Placement, Stretch
from railbim.pool.sharing import shared_map
from railbim.systems import system_of
from railbim.systems.system import code_for

Progress = Callable[[int, int], None]
Adviser = Callable[[RunLayout], tuple[Text, ...]]
# About what a plain guard takes to check. A long job then has every core from its start.
_SECONDS_A_METRE = 0.01


@seldom_collecting()
def check_layout(
    layout: Layout, project: str, adviser: Adviser, progress: Progress | None = None, brief: bool = False
) -> Model:
    """A `brief` model has only what a summary shows."""
    located = [localised(run) for run in layout.runs]
    refuse_faults(layout, [local for local, _ in located])
    distinct = sorted(dict.fromkeys(local for local, _ in located), key=shape_of)
    shown: Shown = "workings" if not brief else "summary" if len(distinct) <= MOST_SUMMARISED else "findings"
    work = shelved if len(distinct) > MOST_RUNS_AT_HAND and not brief else partial(check_run, shown=shown)
    seconds_each = (
        _SECONDS_A_METRE * sum(leg.length for run in distinct for leg in run.legs) / METRE / max(1, len(distinct))
    )
    found = shared_map(partial(work, units=layout.units), distinct, progress, has_plugins(distinct), seconds_each)
    by_run = dict(zip(distinct, found, strict=True))
    results = [by_run[local] for local, _ in located]
    checked = {each.run: each for each in dict.fromkeys(results)}
    marks = piece_marks(part.component for each in checked.values() for part in each.parts)
    labels = {each: _labels(each, marks) for each in checked.values()}
    notes = {each: tuple(dict.fromkeys(notes_on(each))) for each in checked.values()}
    runs = tuple(
        _placed(
            project, run, frame, each, labels[each], notes[each], adviser, layout.units if shown == "findings" else None
        )
        for run, (_, frame), each in zip(layout.runs, located, results, strict=True)
    )
    designs = {leg.design for local in checked for leg in local.legs}
    on_gates = {leg.design.gate_hardware for local in checked for leg in local.legs if leg.gate}
    entries = sorted({*on_gates, *(entry for design in designs for entry in entries_of(design))}, key=repr)
    assumptions = assumptions_for(designs, any(run.sloping for run in runs), bool(on_gates))
    unused = (
        notice for run, each in zip(layout.runs, results, strict=True) for notice in unused_acceptances(run, each)
    )
    spellings = {code_for([design]).spelling for design in designs}
    spelling = spellings.pop() if len(spellings) == 1 else Spelling.US
    # A notice quotes a user's words in backticks, which are never respelled.
    read = (replace(each, message=spelling(each.message)) for each in layout.notices)
    return Model(
        project,
        runs,
        layout.units,
        source_sha256=layout.sha256,
        entries=tuple(entries),
        assumptions=assumptions,
        notices=(*read, *dict.fromkeys(unused)),
        spelling=spelling,
    )


def has_plugins(runs: list[RunLayout]) -> bool:
    """Their code is loaded only in this process."""
    return any(run.house_checks or run.own_fittings for run in runs)


def run_of(project: str, run: RunLayout, frame: Placement, checked: Checked) -> Run:
    """One run by itself, with marks of its own and no remedies."""
    marks = piece_marks(part.component for part in checked.parts)
    return _placed(project, run, frame, checked, _labels(checked, marks), (), lambda _: ())


def refuse_faults(layout: Layout, runs: list[RunLayout]) -> None:
    """Faults of geometry are reported in the same pass as those of cells."""
    problems: list[Problem] = list(layout.problems)
    sound = set()
    for run in runs:
        try:
            if run not in sound:
                system_of(run).refuse_faults(run)
                sound.add(run)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(sorted(dict.fromkeys(problems), key=lambda problem: problem.row or 0))


def _labels(checked: Checked, marks: dict[Component, str]) -> list[tuple[str, str]]:
    """Each part's name and mark. Parts of a kind are numbered along their segment."""
    counts: Counter[tuple[int, str]] = Counter()
    labels = []
    for part in checked.parts:
        key = checked.run.legs[part.leg].segment, part.component.kind
        counts[key] += 1
        labels.append((sys.intern(f"{key[1]}-{counts[key]}"), marks[part.component]))
    return labels


def _facts(run: RunLayout, index: int) -> Mapping[str, Term]:
    leg = run.legs[index]
    start = run.start if leg.segment == 1 else leg.start_support
    end = run.end if leg.segment == run.legs[-1].segment else "free"
    facts = _leg_facts(leg.design, leg.riser, start, end, wind_at_ends(run, index))
    return {**facts, "Gate": leg.gate, "GateHardware": leg.design.gate_hardware.name} if leg.gate else facts


@lru_cache(maxsize=4096)
def _leg_facts(
    design: Design, riser: float | None, start: str, end: str, gust: tuple[float, Text] | None
) -> Mapping[str, Term]:
    """Legs that are alike share one mapping, by which exporters know them."""
    held: dict[str, Term] = {
        name: support
        for name, support in (("RailStart", start), ("RailEnd", end))
        if support != SYSTEMS[design.system].ends or support != "free"
    }
    zone: dict[str, Term] = {"WindAtEnds": PRESSURE(gust[0]), "WindAtEndsBasis": gust[1]} if gust else {}
    return facts_of(design) | zone | held | ({"Riser": LENGTH(riser)} if riser else {})


def _allowable_winds(run: RunLayout, units: UnitSystem) -> list[float | None]:
    with one_thread():
        return [part.assessment.allowable_wind for part in check_run(run, units, "summary").parts]


def _placed(
    project: str,
    run: RunLayout,
    frame: Placement,
    checked: Checked,
    labels: list[tuple[str, str]],
    notes: tuple[Text, ...],
    adviser: Adviser,
    wind_left_in: UnitSystem | None = None,
) -> Run:
    stretches = tuple(
        Stretch(leg.segment, leg.start, leg.end, _facts(run, index), leg.extras, leg.fall)
        for index, leg in enumerate(run.legs)
    )
    parts = tuple(
        Part(project, run.name, name, stretches[leg], component, mark, frame, placement, assessment, stress_field)
        for (leg, component, placement, assessment, stress_field), (name, mark) in zip(
            checked.parts, labels, strict=True
        )
    )
    return Run(
        project=project,
        id=run.name,
        system=run.legs[0].design.system,
        storey=run.storey,
        placement=frame,
        stretches=stretches,
        parts=parts,
        checks=worst_of_each(check for _, check in checked.rules),
        height=max(leg.design.height for leg in run.legs),
        length=sum(leg.length for leg in run.legs),
        sloping=any(abs(leg.slope) > 1e-6 for leg in run.legs),
        holds=checked.holds,
        notes=notes,
        advise=partial(adviser, checked.run),
        find_winds=partial(_allowable_winds, checked.run, wind_left_in) if wind_left_in else None,
        building=run.building,
        host_id=run.host_id,
        code=code_for(leg.design for leg in run.legs),
    )
