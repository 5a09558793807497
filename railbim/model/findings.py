"""A run's failures and doubts, grouped as a person would list them."""

from dataclasses import replace
from typing import NamedTuple

from railbim.core.check import FULLY_USED, Assessment, Check, Status
from railbim.core.text import Term, Text, text
from railbim.model.model import Run
from railbim.model.part import Part
from railbim.model.titles import sized_title

# Past this, the worst end of a range only says that almost no capacity is certain.
_FAR_OVER = 10


class Finding(NamedTuple):
    """One kind of check that does not pass, where it is worst."""

    check: Check
    parts: tuple[Part, ...]
    """All that have it with this status, the worst first; none if it is about the whole run."""
    of_run: bool = False
    """It is one of the run's own checks, such as a guard rule or a check against the host."""
    title: Text | None = None
    """With the size of its load, where the run is known."""

    @property
    def headline(self) -> Text:
        """In the trade's words, with its id after them."""
        return text("{} [{}]", with_numbers(self.title or sized_title(self.check, {}), self.check), self.check.id)


def ratio_range(check: Check) -> tuple[float, ...]:
    """The numbers that may stand beside its status. A REVIEW that is over only at its worst has both its ends."""
    worst = check.utilisation
    if worst is None or (check.status is Status.FAIL and worst <= FULLY_USED):
        return ()
    if check.status is Status.REVIEW and worst > FULLY_USED and check.favourable is not None and check.capacity:
        return check.favourable / check.capacity, worst
    return (worst,)


def ratio_words(check: Check | None) -> str:
    """Such as "0.84", or "0.84 to 1.12". For a run or a part, give it the governing check."""
    return _range_words(check, ".2f") if check else ""


def _range_words(check: Check, style: str) -> str:
    ends = ratio_range(check)
    if len(ends) == 2 and ends[1] > _FAR_OVER:
        return f"{_rounded(ends[0]):{style}} to over {_FAR_OVER:{style.replace('2', '0')}}"
    return " to ".join(f"{_rounded(ratio):{style}}" for ratio in ends)


def _rounded(ratio: float) -> float:
    """What is over never reads as 1.00."""
    return max(round(ratio, 2), 1.01) if ratio > FULLY_USED else round(ratio, 2)


def with_numbers(name: Term, check: Check) -> Text:
    if check.demand is None:
        return text("{}", name)
    if check.capacity is None:
        return text("{}: {}", name, check.dimension(check.demand))
    numbers = check.dimension(check.demand), check.dimension(check.capacity)
    used = _range_words(check, ",.0%") if check.utilisation else ""
    return text("{}: {} against {}{}", name, *numbers, used and f" ({used})")


def findings_of(run: Run) -> list[Finding]:
    """Failures first, and the worst of them first."""
    general = run.general_findings
    sharing: dict[Assessment, list[Part]] = {}
    for part in run.parts:
        if part.status is not Status.PASS:
            sharing.setdefault(part.assessment, []).append(part)
    groups: dict[tuple[str, Status], list[tuple[Check, Assessment]]] = {}
    for assessment in sharing:
        for check in assessment.at_hand:
            if check.status is not Status.PASS and check not in general:
                groups.setdefault((check.id, check.status), []).append((check, assessment))
    findings = [Finding(check, (), of_run=True) for check in general]
    of_run = {(check.id, check.status) for check, _ in run.particular_findings}
    for kind, alike in groups.items():
        # A failure comes first, and its cure changes the doubts.
        for group in _by_doubts(alike, apart=(kind[0], Status.FAIL) not in groups):
            assessments = dict.fromkeys(each for _, each in group)
            parts = tuple(part for assessment in assessments for part in sharing[assessment])
            worst = group[0][0]
            if elements := dict.fromkeys(guid for check, _ in group for guid in check.elements):
                worst = replace(worst, elements=tuple(elements))
            whole_run = kind in of_run and len(parts) == len(run.parts)
            findings.append(Finding(worst, () if whole_run else parts, of_run=kind in of_run))
    shared = run.shared_facts() if findings else {}
    titled = (finding._replace(title=sized_title(finding.check, shared)) for finding in findings)
    return sorted(titled, key=lambda finding: finding.check.rank, reverse=True)


def _by_doubts(alike: list[tuple[Check, Assessment]], apart: bool) -> list[list[tuple[Check, Assessment]]]:
    """The worst first. A check with a doubt that no worse one has starts a group, so that every doubt is told."""
    groups: list[list[tuple[Check, Assessment]]] = []
    told: dict[str, int] = {}
    for check, assessment in sorted(alike, key=lambda found: found[0].rank, reverse=True):
        if not groups or (apart and set(check.doubts) - told.keys()):
            told = dict.fromkeys(check.doubts, len(groups)) | told
            groups.append([])
        groups[max((told.get(name, 0) for name in check.doubts), default=0)].append((check, assessment))
    return groups
