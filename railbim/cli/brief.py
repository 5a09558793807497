"""A job's problems in a few lines each: what it is, in which runs, and what to do about it."""

from collections.abc import Iterable, Iterator, Sequence

from railbim.cli.terminal import paragraph, verdict
from railbim.core.check import Status
from railbim.core.units import FORCE, STIFFNESS
from railbim.exporters.causes import Symptom
from railbim.exporters.grouping import check_name, some_of
from railbim.model.model import Model, RailHold, Run

INDENT = 7
_MOST_NAMED = 12
_MOST_WORDINGS = 6


def entry(cause: list[Symptom], model: Model) -> list[str]:
    shown = cause[0]
    check, parts = shown.finding.check, shown.finding.parts
    others = [id for id in dict.fromkeys(each.finding.check.id for each in cause) if id != check.id]
    runs = {run.id for each in cause for run in each.runs}
    if parts and len(runs) == 1:
        where = f"At {some_of([part.id for part in parts], 2)}."
    else:
        example = parts[0].id if parts else shown.runs[0].id
        where = f"In {named(runs, model)}{f'; shown for {example}' * (len(runs) > 1)}."
    where += f" Likewise {', '.join(others)}." * bool(others)
    return [
        *paragraph(model.say(shown.finding.headline), INDENT, verdict(check.status)),
        *paragraph(where, INDENT),
        *paragraph(_what_to_do(shown, model, several_checks=bool(others)), INDENT),
    ]


def short_entry(cause: list[Symptom], model: Model) -> list[str]:
    """Without its figures, for where there is no room for them."""
    check, doubt = cause[0].finding.check, cause[0].doubt
    name = f"{check.id}/{doubt.name}" if doubt and doubt.document else check.id
    where = named((run.id for each in cause for run in each.runs), model)
    words, *others = (model.say(each.explanation) for each in cause)
    where += f"; shown for {cause[0].runs[0].id}" * any(other != words for other in others)
    return paragraph(f"In {where}: {words} [{name}]", INDENT, verdict(check.status))


def _what_to_do(shown: Symptom, model: Model, several_checks: bool) -> str:
    words, doubt = model.say(shown.explanation), shown.doubt
    if doubt and doubt.document:
        cell = f"`{shown.finding.check.id}/{doubt.name}: its reference`"
        words += f" To close it, cite {doubt.document} in `accepted`, as {cell}{', for each check' * several_checks}."
    return words


def cures(alike: Sequence[tuple[Run, ...]], model: Model) -> Iterator[str]:
    """Each takes a search, so no more are sought than can be shown: those for the worst run that fails in each way."""
    sought = failing = [runs for runs in alike if runs[0].status is Status.FAIL]
    if len(failing) > _MOST_WORDINGS:
        worst: dict[tuple[str, str], tuple[Run, ...]] = {}
        for runs in sorted(failing, key=lambda runs: runs[0].utilisation or 0.0, reverse=True):
            worst.setdefault((runs[0].system, check_name(runs[0].governing)), runs)
        sought = list(worst.values())[:_MOST_WORDINGS]
    yield from by_wording(((_ids(runs), " ".join(map(model.say, runs[0].remedies))) for runs in sought), model)
    more = sum(map(len, failing)) - sum(map(len, sought))
    if more and any(runs[0].remedies for runs in sought):
        yield from paragraph(f"No cure was sought for {more} more. `railbim size` works on them all.", 2)


def remarks(alike: Sequence[tuple[Run, ...]], model: Model) -> Iterator[str]:
    """The runs' notes, the reviews that documents have closed, and what the rail asks of walls and posts."""
    yield from by_wording(((_ids(runs), model.say(note)) for runs in alike for note in runs[0].notes), model)
    accepted = (
        (_ids(runs), f"Accepted: {id}, on {reference}.") for runs in alike for id, reference in runs[0].acceptances
    )
    yield from by_wording(accepted, model)
    supports: dict[str, list[tuple[tuple[Run, ...], RailHold]]] = {}
    for runs in alike:
        for held in runs[0].rail_supports:
            supports.setdefault(held.support, []).append((runs, held))
    for support, found in supports.items():
        force, stiffness = max(held.force for _, held in found), max(held.stiffness or 0.0 for _, held in found)
        where = named((run.id for runs, _ in found for run in runs), model)
        yield from paragraph(f"In {where}: Each {support} {must_take(force, stiffness, model)}", 2)


def must_take(force: float, stiffness: float | None, model: Model) -> str:
    stiff = f", with a stiffness of {model.say(STIFFNESS(stiffness))} or more" if stiffness else ""
    return f"must hold the rail against {model.say(FORCE(force))}{stiff}."


def by_wording(said: Iterable[tuple[Iterable[str], str]], model: Model) -> Iterator[str]:
    """What is said of several runs in the same words is said once."""
    wordings: dict[str, list[str]] = {}
    for runs, words in said:
        if words:
            wordings.setdefault(words, []).extend(runs)
    ordered = list(wordings.items())
    for words, runs in ordered[:_MOST_WORDINGS]:
        yield from paragraph(f"In {named(runs, model)}: {words}", 2)
    if rest := [run for _, runs in ordered[_MOST_WORDINGS:] for run in runs]:
        yield from paragraph(f"For {named(rest, model)}, see --verbose.", 2)


def _ids(runs: Iterable[Run]) -> list[str]:
    return [run.id for run in runs]


def named(runs: Iterable[str], model: Model) -> str:
    """In the order of the layout."""
    ids = set(runs)
    left_out = [run.id for run in model.runs if run.id not in ids]
    if len(ids) > 2 and len(left_out) <= min(len(ids) / 3, _MOST_NAMED):
        return "every run" + f" but {', '.join(left_out)}" * bool(left_out)
    return some_of([run.id for run in model.runs if run.id in ids] or sorted(ids), _MOST_NAMED)
