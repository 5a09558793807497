"""A model's result in words: the table of runs, then each problem with what would cure it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import click

from railbim.cli import brief
from railbim.cli.terminal import paragraph, section, table, verdict
from railbim.core.about import DISCLAIMER
from railbim.core.check import Status
from railbim.core.units import PRESSURE
from railbim.exporters.causes import Symptom, causes_of
from railbim.exporters.changes import changes_in_words
from railbim.exporters.grouping import alike_runs, check_name, some_of
from railbim.model.findings import Finding, findings_of, ratio_words
from railbim.model.model import MOST_SUMMARISED, Model, Run

# Reviews are shortened to fit. A failure is always told in full.
_MOST_LINES = 80
_MOST_NOTICES = 10
_MOST_NAMED = 4
_VERBS = {
    Status.FAIL: ("fails", "fail"),
    Status.REVIEW: ("needs review", "need review"),
    Status.PASS: ("passes", "pass"),
}


def print_summary(
    model: Model, verbose: bool = False, remedies: bool = True, before: Sequence[str] = (), after: Sequence[str] = ()
) -> None:
    """`before` and `after` are the command's own lines."""
    alike = sorted(alike_runs(model), key=lambda runs: runs[0].status, reverse=True)
    head = [*before, *_run_table(model, verbose)]
    changes = (line for words in changes_in_words(model) for line in paragraph(words, 2))
    tail = [
        *section(f"Issue {model.issue}: changes since the last", changes),
        *section("Notices", _notices(model, verbose)),
        *("", _total(model), DISCLAIMER, *after),
    ]
    if verbose:
        body = [line for runs in alike for line in _in_full(runs, model, remedies)]
    else:
        body = _in_brief(alike, model, remedies, _MOST_LINES - len(head) - len(tail))
    click.echo("\n".join([*head, *body, *tail]))


def _run_table(model: Model, verbose: bool) -> Iterator[str]:
    header = "Run", "System", "Lights", "Status", model.spelling("Utilization"), "Governing check", "Allowable wind"
    runs = model.runs
    if not verbose and len(runs) > MOST_SUMMARISED:
        worst = set(
            sorted(runs, key=lambda run: run.governing.rank if run.governing else (), reverse=True)[:MOST_SUMMARISED]
        )
        runs = tuple(run for run in runs if run in worst)
    yield from table(header, [_row(run, model) for run in runs], right=(2, 4))
    if more := len(model.runs) - len(runs):
        yield f"These are the worst. --verbose lists {more:,} more."
    # An allowable wind is otherwise taken to be as the makers' reports give it.
    levels = {run.code.name: run.code.wind_level for run in runs if not run.code.of_the_reports}
    yield from (f"Under {name}, wind is the {level}." for name, level in levels.items())


def _row(run: Run, model: Model) -> list[str]:
    wind = "-"
    if run.allowable_wind is not None and run.wind_governed_by:
        wind = f"{model.say(PRESSURE(run.allowable_wind))} ({run.wind_governed_by.name})"
    lights = sum(part.kind == "light" for part in run.parts)
    used = ratio_words(run.governing) or "-"
    return [run.id, run.system, str(lights), verdict(run.status), used, check_name(run.governing), wind]


def _in_brief(alike: list[tuple[Run, ...]], model: Model, remedies: bool, room: int) -> list[str]:
    causes = causes_of(alike)
    failures = [cause for cause in causes if cause[0].finding.check.status is Status.FAIL]
    lines = section("Failures", (line for cause in failures for line in brief.entry(cause, model)))
    lines += section("What would cure them", brief.cures(alike, model) if remedies else ())
    remarks = section("Notes", brief.remarks(alike, model))
    for told in _reviews(causes[len(failures) :], model):
        to_review = section("To review", told)
        if len(lines) + len(to_review) + len(remarks) <= room:
            break
    return [*lines, *to_review, *remarks]


def _reviews(causes: list[list[Symptom]], model: Model) -> Iterator[list[str]]:
    """Ever shorter accounts: the last ones lose their figures, and then are only named."""
    full, short = ([told(cause, model) for cause in causes] for told in (brief.entry, brief.short_entry))
    for count in range(len(causes), -1, -1):
        yield list(chain(*full[:count], *short[count:]))
    for count in range(len(causes) - 1, 0, -1):
        ids = ", ".join(dict.fromkeys(cause[0].finding.check.id for cause in causes[count:]))
        yield list(chain(*short[:count], paragraph(f"--verbose has {len(causes) - count} more: {ids}.", brief.INDENT)))


def _in_full(runs: tuple[Run, ...], model: Model, remedies: bool) -> list[str]:
    run = runs[0]
    lines: list[str] = []
    said: set[str] = set()
    for finding in findings_of(run):
        lines += paragraph(model.say(finding.headline), 2 + brief.INDENT, "  " + verdict(finding.check.status))
        rule, parts, note = _details(finding, model)
        lines += (line for words in (rule, parts, note) if words not in said for line in paragraph(words, 9))
        said.add(note)
    remarks = [
        *map(model.say, run.notes),
        *(f"Accepted: {id}, on {reference}." for id, reference in run.acceptances),
        *(f"The {held.place} {brief.must_take(held.force, held.stiffness, model)}" for held in run.rail_supports),
        *map(model.say, run.remedies if remedies else ()),
    ]
    lines += (line for words in remarks for line in paragraph(words, 2))
    return section(some_of([each.id for each in runs], _MOST_NAMED), lines)


def _details(finding: Finding, model: Model) -> tuple[str, str, str]:
    check = finding.check
    return (
        f"The rule: {model.say(check.formula)} ({check.source})." if finding.of_run else "",
        some_of([part.id for part in finding.parts], _MOST_NAMED),
        model.say(check.note or ""),
    )


def _notices(model: Model, verbose: bool) -> Iterator[str]:
    shown = model.notices if verbose else model.notices[:_MOST_NOTICES]
    yield from (line for notice in shown for line in paragraph(str(notice), 2))
    if more := len(model.notices) - len(shown):
        yield f"  --verbose has {more:,} more."


def _total(model: Model) -> str:
    runs = _tally(Counter(run.status for run in model.runs), "run")
    parts = _tally(Counter(part.status for part in model.parts), "part")
    return f"{verdict(model.status)}: {runs}; {parts}."


def _tally(counts: Counter[Status], noun: str) -> str:
    """Such as "2 runs fail, 1 passes"."""
    (first, verb), *rest = ((counts[each], verbs[counts[each] > 1]) for each, verbs in _VERBS.items() if counts[each])
    return ", ".join([f"{first:,} {noun}{'s' * (first > 1)} {verb}", *(f"{count:,} {verb}" for count, verb in rest)])
