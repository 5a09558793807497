"""A run's failures and doubts, grouped as a person would list them."""

from typing import NamedTuple

from railbim.core.check import Assessment, Check, Status
from railbim.core.text import Text, text
from railbim.core.units import RATIO
from railbim.model.model import Run
from railbim.model.part import Part
from railbim.model.titles import title_of


class Finding(NamedTuple):
    """One kind of check that does not pass, where it is worst."""

    check: Check
    parts: tuple[Part, ...]
    """All that have it with this status, the worst first; none for a rule of the run."""

    @property
    def summary(self) -> Text:
        """By its id, as a property gives it."""
        check = self.check
        name = f"{check.id} under {check.load} load" if check.load and check.demand is not None else check.id
        return self._with_numbers(name)

    @property
    def headline(self) -> Text:
        """In the trade's words, with its id after them."""
        return text("{} [{}]", self._with_numbers(title_of(self.check)), self.check.id)

    def _with_numbers(self, name: str) -> Text:
        check = self.check
        if check.demand is None:
            return text("{}", name)
        if check.capacity is None:
            return text("{}: {}", name, check.dimension(check.demand))
        numbers = check.dimension(check.demand), check.dimension(check.capacity)
        used = text(" ({}%)", RATIO(round(100 * check.utilisation))) if check.utilisation else ""
        return text("{}: {} against {}{}", name, *numbers, used)


def findings_of(run: Run) -> list[Finding]:
    """Failures first, and the worst of them first."""
    sharing: dict[Assessment, list[Part]] = {}
    for part in run.parts:
        if part.status is not Status.PASS:
            sharing.setdefault(part.assessment, []).append(part)
    groups: dict[tuple[str, Status], list[tuple[Check, Assessment]]] = {}
    for assessment in sharing:
        for check in assessment.checks:
            if check.status is not Status.PASS:
                groups.setdefault((check.id, check.status), []).append((check, assessment))
    findings = [Finding(check, ()) for check in run.checks if check.status is not Status.PASS]
    for group in groups.values():
        group.sort(key=lambda found: found[0].rank, reverse=True)
        parts = (part for assessment in dict.fromkeys(each for _, each in group) for part in sharing[assessment])
        findings.append(Finding(group[0][0], tuple(parts)))
    return sorted(findings, key=lambda finding: finding.check.rank, reverse=True)
