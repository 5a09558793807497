"""Whether a choice cures a group of segments. Only the full check says that it does."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from railbim.checking.look import LookStage, Unmet
from railbim.components.glass.makeup import NOMINAL_TOLERANCE
from railbim.core.check import Status
from railbim.core.errors import InputError
from railbim.core.forces import Floats
from railbim.sizing.aims import RELIEF_OF_AN_ANCHOR, Aim, Judge, takes_other_anchors
from railbim.sizing.bench import UNBUILT, Bench
from railbim.sizing.choices import AnchorChoice, Choice, applied
from railbim.sizing.evidence import Evidence, Sighting, reads, way_of

# Of the stages that stopped other designs, so many are tried before the full check.
_STAGES = 3
_GROUPS_OF_ANCHORS = 3
# Another anchor, in the same holes, stands near enough to its true place for these.
_IN_THE_SAME_HOLES = "anchor.edge_distance", "anchor.thickness", "anchor.embedment", "anchor.corrosion"
# A rule that has stopped so many designs is worth finding out about.
_OFTEN = 3
_UNCHANGED = 0.01


class Trial:
    """A bench's designs, judged for one aim, and `despite` some checks, by id."""

    def __init__(self, bench: Bench, aim: Aim = "strict", despite: Collection[str] = ()) -> None:
        self.bench, self.grid, self.present = bench, bench.grid, bench.grid.present
        self.judge = Judge(bench.run, bench.group, bench.space, aim, despite)
        self._evidence = Evidence(self.grid, bench.reliefs, self.judge, bench.group, self._needs_rail())
        self._taken = 0
        self._stages: dict[LookStage, None] = {}
        """Those that stopped a design, the latest last."""
        self._lone_lights_tell = True
        """One of them stopped the last design that was stopped above its foot."""
        self._anchored: dict[Choice, Choice] = {}
        """For a design with no anchor, one with an anchor whose forces have been found."""
        self._broken: Counter[str] = Counter()
        self._reads: dict[str, list[str]] = {}

    def _needs_rail(self) -> Floats:
        bench, needs = self.bench, []
        for glass in self.grid.options["glass"]:
            run = applied(bench.run, bench.group, self.present.but(glass=glass))
            needs.append(0.0 if self.judge.may_excuse_the_rail(run) else np.inf)
        return self.grid.along("glass", needs)

    @property
    def evidence(self) -> Evidence:
        """With all that has been seen so far."""
        self._take_in()
        return self._evidence

    def _take_in(self) -> None:
        if self._taken == len(self.bench.seen):
            return
        for (_, stage), sighting in islice(self.bench.seen.items(), self._taken, None):
            self._evidence.add(sighting)
            if stage == "full":
                self._learn_stages(sighting.found)
        self._taken = len(self.bench.seen)

    @cached_property
    def fails(self) -> bool:
        found = self.bench.full(self.present)
        return any(check.status is Status.FAIL and leg in self.bench.group for leg, _, check in found)

    @cached_property
    def ranks(self) -> NDArray[np.intp]:
        """Of every design, in order of cost. Where a doubt must stay, thinner glass leans harder on it, so is last."""
        thinner = [
            each.thickness < self.present.glass.thickness - NOMINAL_TOLERANCE for each in self.grid.options["glass"]
        ]
        last = self.grid.along("glass", thinner) * (not self.judge.strict)
        return np.asarray(self.grid.ranks + self.grid.ranks.size * last)

    def rank_of(self, choice: Choice) -> int:
        return int(self.ranks[self.grid.place_of(choice)])

    def next_to_try(self, cheaper_than: Choice | None = None) -> Choice | None:
        """The cheapest design that the evidence leaves."""
        last = self.rank_of(cheaper_than) if cheaper_than else 2 * self.ranks.size
        left = np.where(self.evidence.floors() <= 1, self.ranks, last)
        return self.grid.at(int(left.argmin())) if left.min() < last else None

    def fixings(self, choice: Choice) -> list[AnchorChoice]:
        return self.bench.fixings(choice.mount)

    def obstacles(self, choice: Choice) -> list[Unmet]:
        """In the full check."""
        return list(filter(self.judge.stands_in_the_way, self.bench.full(choice)))

    def plain_obstacles(self, choice: Choice) -> list[Unmet]:
        """Among the checks that need no analysis. Those of a rail that does not stay are left to the evidence."""
        found = filter(self.judge.stands_in_the_way, self.bench.plain(choice))
        return [each for each in found if way_of(each, self.judge.strict) == "always"]

    def may_pass(self, choice: Choice) -> bool:
        """As far as can be told with no analysis."""
        if self.evidence.above_the_foot(choice) > 1:
            return False
        self.learn_rules(choice, self.plain_obstacles(choice), "plain")
        return self.evidence.above_the_foot(choice) <= 1

    def learn_rules(self, choice: Choice, obstacles: Sequence[Unmet], how: str) -> None:
        """Of a rule that keeps stopping designs, such as a plug-in's: which columns it reads."""
        find = self.bench.plain if how == "plain" else self.bench.full
        for unmet in (each for each in obstacles if not each.causes and reads(each) is None and not each.on_the_foot):
            name = unmet.check.id if unmet.check.id != UNBUILT else _without_numbers(unmet)
            self._broken[name] += 1
            if self._broken[name] == _OFTEN:
                self._reads[name] = [
                    column
                    for column, values in self.grid.options.items()
                    if not all(any(_alike(unmet, x) for x in find(choice.but(**{column: value}))) for value in values)
                ]
            if name in self._reads:
                self.evidence.rule_out(choice, self._reads[name])

    def _learn_stages(self, found: Sequence[Unmet]) -> None:
        """For each kind of part, the stages of its two worst overloads."""
        worst: dict[str, list[LookStage]] = {}
        for unmet in sorted(filter(self.judge.stands_in_the_way, found), key=_telling, reverse=True):
            causes = unmet.causes
            combination = causes and (causes.worst if self.judge.strict else causes.firm)
            if combination and combination.factors and (unmet.check.utilisation or 0.0) > 1:
                stages, stage = worst.setdefault(unmet.kind, []), LookStage.of(unmet.kind, combination)
                stages += [stage] * all(each.cases != stage.cases for each in stages)
        for stage in [each for place in (1, 0) for stages in reversed(worst.values()) for each in stages[place:][:1]]:
            self._stages.pop(stage, None)
            self._stages[stage] = None

    def _latest(self, on_foot: bool) -> list[LookStage]:
        stages = (each for each in reversed(self._stages) if each.on_the_foot == on_foot)
        return list(islice(stages, _STAGES))

    def _look_at(self, choice: Choice, stage: LookStage) -> None:
        # What cannot be built is left to the plain checks.
        with suppress(InputError):
            if not any(map(self.judge.stands_in_the_way, self.bench.at(choice, stage))):
                return
            if stage in self._stages:
                self._stages[stage] = self._stages.pop(stage)
            self._lone_lights_tell = stage.one_light or (self._lone_lights_tell and stage.on_the_foot)

    def looks_above_the_foot(self, choice: Choice) -> Iterator[None]:
        """Each adds to the evidence, the quickest first."""
        self._take_in()
        try:
            look = self.bench.look(choice)
        except InputError:
            return
        lone, learnt = look.lone_stages(firm=not self.judge.strict), self._latest(on_foot=False)
        for stage in (*lone, *learnt) if self._lone_lights_tell else (*learnt, *lone):
            self._look_at(choice, stage)
            yield
            if self.evidence.awaits_the_bare_glass(choice):
                self._look_at(choice, LookStage.with_no_rail("light"))
                yield

    def looks_at_the_foot(self, choice: Choice, in_full: bool) -> Iterator[None]:
        """The same for its connection. The last is the full check, if `in_full`."""
        self._take_in()
        unanchored = choice.on(choice.fixing._replace(anchor=None, anchor_diameter=None, anchor_embedment=None))
        other = self._anchored.get(unanchored)
        if other and other != choice and takes_other_anchors(self.bench.legs[0]):
            for stage in (each for each in self._latest(on_foot=True) if each.kind == "anchor"):
                self._look_with_anchor(other, choice, stage)
                yield
                if self.evidence.awaits_the_bare_glass(choice):
                    self._look_with_anchor(other, choice, LookStage.with_no_rail("anchor"))
                    yield
        if any(each.check.id == UNBUILT for each in self.bench.plain(choice)):
            self.evidence.rule_out(choice, choice.columns, on_foot=True)
            yield
            return
        self._anchored.setdefault(unanchored, choice)
        for stage in self._latest(on_foot=True):
            self._look_at(choice, stage)
            yield
        yield from self._looks_with_no_rail(choice)
        if in_full:
            self.bench.full(choice)
            yield
            yield from self._looks_with_no_rail(choice)

    def _looks_with_no_rail(self, choice: Choice) -> Iterator[None]:
        for stage in self.bench.look(choice).bare_stages():
            if self.evidence.awaits_the_bare_glass(choice):
                self._look_at(choice, stage)
                yield

    def _look_with_anchor(self, other: Choice, choice: Choice, stage: LookStage) -> None:
        """At the design's anchors, under the forces that were found on `other`'s."""
        if (key := (choice, stage._replace(kind="other anchors"))) in self.bench.seen:
            return
        groups = self.bench.look(other).with_anchor(stage, self.bench.group, choice.fixing[:3], RELIEF_OF_AN_ANCHOR)
        sure: list[Unmet] = []
        for found in islice(groups, _GROUPS_OF_ANCHORS):
            sure += (each for each in found if each.causes or each.check.id in _IN_THE_SAME_HOLES)
            if any(map(self.judge.stands_in_the_way, sure)):
                break
        self.bench.seen[key] = Sighting(choice, sure, stage.bare)


def _telling(unmet: Unmet) -> tuple[bool, float]:
    """Little is inferred from a load downward."""
    return unmet.check.load != "vertical", unmet.check.utilisation or 0.0


def _without_numbers(unmet: Unmet) -> str:
    return "".join(filter(str.isalpha, unmet.check.formula.show("si")))


def _alike(one: Unmet, other: Unmet) -> bool:
    first, second = one.check, other.check
    if (first.id, first.status) != (second.id, second.status):
        return False
    if first.utilisation and second.utilisation:
        return abs(second.utilisation / first.utilisation - 1) <= min(_UNCHANGED, (first.utilisation - 1) / 10)
    return first.formula == second.formula and first.note == second.note
