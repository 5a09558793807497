"""Whether a choice cures a group of failing segments. Every answer comes from the full check."""

from collections.abc import Iterator
from functools import cached_property

from railbim.checking.checked import Checked
from railbim.checking.rules import guard_rules
from railbim.checking.run import check_run, system_of
from railbim.core.check import Check, Status
from railbim.core.errors import InputError
from railbim.layout.runs import RunLayout
from railbim.sizing.choices import Choice, applied

# Doubts that the right glass or rail removes, so that no choice may keep them.
_CURABLE = ("guard.glass_type", "glass.stress", "glass.deflection", "rail.scope")


def failing_groups(checked: Checked) -> list[tuple[int, ...]]:
    """The legs of failing segments. Those that share a design are sized together, and still share one after."""
    legs = checked.run.legs
    segments = {legs[leg].segment for leg, _, check in checked.findings() if check.status is Status.FAIL}
    groups: dict[Choice, list[int]] = {}
    for index, leg in enumerate(legs):
        if leg.segment in segments:
            groups.setdefault(Choice.of(leg.design), []).append(index)
    return [tuple(group) for group in groups.values()]


def _doubt(kind: str, check: Check) -> tuple[str, str, bool]:
    """An anchor's doubt goes with its substrate, whatever the mount; but losing its capacity is a new one."""
    return kind, "" if kind == "anchor" else check.id, check.capacity is None


class Trial:
    """A choice passes if the group has no failure, and it brings no failure or new doubt to the rest."""

    def __init__(self, run: RunLayout, group: tuple[int, ...], glass_is_kept: bool = False) -> None:
        self.run, self.group, self._glass_is_kept = run, group, glass_is_kept
        self.legs = [run.legs[index] for index in group]
        self.present = Choice.of(self.legs[0].design)

    @cached_property
    def _standing(self) -> tuple[set[int], set[tuple[int, str, str, bool]]]:
        """The other legs that fail already, and the doubts that a choice need not remove."""
        failing, doubts = set(), set()
        for leg, kind, check in check_run(self.run).findings():
            if check.status is Status.FAIL and leg not in self.group:
                failing.add(leg)
            curable = check.id in _CURABLE or check.id.endswith(".scope")
            doubted = Status.REVIEW in (check.at_best, check.status)
            if doubted and (not curable or self._glass_is_kept or leg not in self.group):
                doubts.add((leg, *_doubt(kind, check)))
        return failing, doubts

    def _stands_in_the_way(self, leg: int, kind: str, check: Check) -> bool:
        failing, doubts = self._standing
        if check.status is Status.PASS or leg in failing:
            return False
        unknown_wind = check.load == "wind" and check.demand is None
        return check.status is Status.FAIL or not (unknown_wind or (leg, *_doubt(kind, check)) in doubts)

    def plain_obstacles(self, choice: Choice) -> list[Check | None]:
        """Those among the checks that need no analysis. None stands for geometry that cannot be built."""
        run = applied(self.run, self.group, choice)
        system = system_of(run)
        try:
            rules = ((leg, "run", check) for leg, check in guard_rules(run, system.outline(run)))
            return [found[2] for found in (*rules, *system.plain_checks(run)) if self._stands_in_the_way(*found)]
        except InputError:
            return [None]

    def obstacles(self, choice: Choice) -> list[Check]:
        """The checks that keep a choice from passing, if it has no plain obstacle."""
        checked = check_run(applied(self.run, self.group, choice))
        return [found[2] for found in checked.findings() if self._stands_in_the_way(*found)]

    def checks(self, choice: Choice) -> Iterator[Check]:
        checked = check_run(applied(self.run, self.group, choice))
        return (check for leg, _, check in checked.findings() if leg in self.group)
