"""One run with all its checks, and ways to amend them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from railbim.core.check import Assessment, Check
from railbim.layout.runs import RunLayout
from railbim.systems.system import Assembly

Amendment = Callable[[int, Check], Check]
"""From a check and the index of its leg, to the check that takes its place."""


@dataclass(frozen=True, eq=False)
class Checked:
    run: RunLayout
    assembly: Assembly
    rules: tuple[tuple[int, Check], ...]
    """The guard rules, each with the index of its leg."""

    def findings(self) -> Iterator[tuple[int, str, Check]]:
        """Every distinct check, with its leg and the kind of part that it is on."""
        yield from ((leg, "run", check) for leg, check in self.rules)
        distinct = dict.fromkeys((part.leg, part.component.kind, part.assessment) for part in self.assembly.parts)
        for leg, kind, assessment in distinct:
            yield from ((leg, kind, check) for check in assessment.checks)

    def amended(self, amend: Amendment) -> "Checked":
        @cache
        def assessed(leg: int, assessment: Assessment) -> Assessment:
            checks = tuple(amend(leg, check) for check in assessment.checks)
            same = all(new is old for new, old in zip(checks, assessment.checks, strict=True))
            return assessment if same else replace(assessment, checks=checks)

        parts = tuple(part._replace(assessment=assessed(part.leg, part.assessment)) for part in self.assembly.parts)
        rules = tuple((leg, amend(leg, check)) for leg, check in self.rules)
        return Checked(self.run, replace(self.assembly, parts=parts), rules)
