"""A verdict as the check that people read: its working, and what would settle each doubt."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

from railbim.checking.verdict import UNKNOWN_WIND, Verdict
from railbim.core.check import Check, Status
from railbim.core.forces import Combination
from railbim.core.rating import LEAST_REAL_RATIO
from railbim.core.text import text
from railbim.core.units import RATIO
from railbim.model.findings import Finding

_NO_WORDS = text("")


class Causes(NamedTuple):
    """The `detail` of a check that is not worked: the combinations behind its ratio, and behind its least."""

    worst: Combination
    firm: Combination


def in_brief(verdicts: Iterable[Verdict]) -> tuple[Check, ...]:
    """Of its plain passes, only the most used of each id is kept, as a bare ratio. None has its fuller working."""
    worded, most_used = [], dict[str, Verdict]()
    for each in verdicts:
        if each.status is not Status.PASS or each.cited or not each.relied_on or isinstance(each.shown, Check):
            check = check_of(each)
            worded.append(check if check.detail is None else replace(check, detail=None))
        elif each.id not in most_used or each.ratio > most_used[each.id].ratio:
            most_used[each.id] = each
    return *worded, *(Check(x.id, x.load, x.ratio, 1.0, RATIO, _NO_WORDS, "") for x in most_used.values())


def check_of(verdict: Verdict, worked: bool = True) -> Check:
    """Unless it is `worked`, it has only its ratio, against a capacity of 1; and a failure has its least too."""
    shown = verdict.shown
    if isinstance(shown, Check):
        check = shown
    elif not worked:
        check = Check(
            verdict.id,
            verdict.load,
            shown.ratio,
            None if 0 < shown.ratio < LEAST_REAL_RATIO else 1.0,
            RATIO,
            _NO_WORDS,
            "",
            detail=Causes(shown.combination, (verdict.firm or shown).combination),
        )
    else:
        by_accident = shown.light_lost and shown.rating.with_glass_whole
        check = shown.rating.describe(shown.row).noted("A lost light governs." if by_accident else None)
    if verdict.status is Status.PASS and not verdict.cited and verdict.relied_on:
        return check
    if UNKNOWN_WIND in verdict.doubts:
        check = replace(check, demand=None, formula=text("not calculated"), note=None, reported=None)
    elif not verdict.relied_on:
        said = text("The guard does not rely on this. {}.", Finding(check, ()).headline)
        check = Check(check.id, check.load, None, None, RATIO, text("it does not apply here"), check.source, said)
    elif not worked and verdict.firm and verdict.status is Status.FAIL:
        check = replace(check, favourable=verdict.firm.ratio)
    elif verdict.at_best is not None:
        check = replace(check, at_best=Status.PASS, favourable=min(1.0, verdict.at_best) * (check.capacity or 0.0))
        if verdict.at_best and check.capacity:
            check = check.noted(text("At best it is {} of its capacity.", RATIO(round(verdict.at_best, 2))))
    check = reduce(Check.with_doubt, reversed(verdict.doubts), check.citing(verdict.cited))
    assert check.status is verdict.status, f"{check.id} is worded as {check.status}, but was decided {verdict.status}"
    return check
