"""A group of segments to size, and all that has been seen of its designs."""

from collections.abc import Sequence
from functools import lru_cache, partial

from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import Pane
from railbim.analysis.scenario import Scenario
from railbim.analysis.structure import Member
from railbim.checking.look import Look, LookStage, Unmet, unmet_in
from railbim.checking.run import check_run
from railbim.core.check import Status, rule
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.layout.runs import RunLayout
from railbim.sizing.choices import Choice, Space, applied
from railbim.sizing.evidence import Sighting
from railbim.sizing.grid import Grid
from railbim.sizing.relief import Reliefs

UNBUILT = "unbuilt"
"""The id of the finding on a design that cannot be built."""
# The effort of a look at one member, and of solving a level pane of one ply. A unit is about a millisecond.
_ON_A_MEMBER, _ON_A_PANE, _LOOKS_IN_A_CHECK = 1.0, 7.0, 8


class Bench:
    """It serves every aim."""

    def __init__(self, run: RunLayout, group: tuple[int, ...], space: Space) -> None:
        self.run, self.group, self.space = run, group, space
        self.legs = [run.legs[index] for index in group]
        self.grid = Grid(self.legs, space)
        self.reliefs = Reliefs(self.grid, self.legs)
        self.seen: dict[tuple[Choice, LookStage | str], Sighting] = {}
        """By design and stage; or by `plain`, `full`, or a stage that was looked at on other anchors."""
        self.fixings = lru_cache(maxsize=None)(partial(space.fixings, self.legs[0].design))
        self.effort = 0.0
        """Of the analysis so far. It is counted, not timed, so that every machine gives the same answer."""
        self.attempt: Choice | None = None
        """The design that came nearest to having no failure, once that has been sought."""
        self._panes: set[Pane] = set()
        self.look = lru_cache(maxsize=8)(lambda choice: Look(applied(run, group, choice)))

    def at(self, choice: Choice, stage: LookStage) -> Sequence[Unmet]:
        """Raises InputError."""
        if (choice, stage) not in self.seen:
            look = self.look(choice)
            self._count(look.members_to_solve(stage), 1)
            found = [each for each in look.at(stage) if each.causes or each.kind == "anchor"]
            self.seen[choice, stage] = Sighting(choice, found, stage.bare)
        return self.seen[choice, stage].found

    def _count(self, members: Sequence[Member], looks: int) -> None:
        panes = {pane for member in members if (pane := member.piece.pane_in(Scenario()))} - self._panes
        self._panes |= panes
        weights = ((1 + 2 * isinstance(each.section, Laminate)) * (1 + 2 * bool(each.slope)) for each in panes)
        self.effort += looks * len(members) * _ON_A_MEMBER + sum(weights) * _ON_A_PANE

    def plain(self, choice: Choice) -> Sequence[Unmet]:
        if (choice, "plain") not in self.seen:
            try:
                found = list(self.look(choice).plain())
            except InputError as error:
                found = [self._unbuilt(error)]
            self.seen[choice, "plain"] = Sighting(choice, found)
        return self.seen[choice, "plain"].found

    def full(self, choice: Choice) -> Sequence[Unmet]:
        if (choice, "full") not in self.seen:
            try:
                found = unmet_in(check_run(applied(self.run, self.group, choice)))
                self._count(self.look(choice).members_to_solve(), _LOOKS_IN_A_CHECK)
            except InputError as error:
                found = [self._unbuilt(error)]
            self.seen[choice, "full"] = Sighting(choice, found)
        return self.seen[choice, "full"].found

    def _unbuilt(self, error: InputError) -> Unmet:
        return Unmet(self.group[0], "run", rule(UNBUILT, Status.FAIL, text("{}", error.problems[0].message), ""))
