"""A part of a run's check, for a search that can leave at the first obstacle. The whole check can only be worse."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from railbim.analysis.structure import Gauge, Member, Structure
from railbim.checking.accepted import as_accepted
from railbim.checking.checked import Checked
from railbim.checking.findings import Findings
from railbim.checking.loaded import Scope
from railbim.checking.rated import Rated, Reading, verdicts_on
from railbim.checking.rules import guard_rules, top_rail_rule
from railbim.checking.run import guard_of
from railbim.checking.verdict import NO_TERMS, Terms, Verdict
from railbim.checking.wording import Causes, check_of
from railbim.components.anchors.anchor import Anchors
from railbim.components.anchors.fastener import AnchorKind
from railbim.components.anchors.footing import Fixing
from railbim.core.check import Check, Status
from railbim.core.forces import Case, Combination, Forces, loading_of, sized_by
from railbim.layout.runs import RunLayout
from railbim.systems.studies import studies_of
from railbim.systems.system import Guard, Placed, code_for

Anchor = tuple[AnchorKind | None, float | None, float | None]
"""As the layout's columns have it: kind, diameter and embedment."""

RAILS = "cap_rail", "bottom_rail", "handrail", "handrail_bracket"
# These carry the same whatever holds the guard down.
_ABOVE_THE_FOOT = "run", "light", "post", "fitting", "clip", "hinge", "latch", *RAILS
_WIND: frozenset[Case] = frozenset(["wind"])
_ON_THE_FACE: frozenset[Case] = frozenset(["infill", "pressure"])
_ON_TOP: frozenset[Case] = frozenset(["line", "with line", "point"])


class Unmet(NamedTuple):
    """A check that does not pass, with no working."""

    leg: int
    kind: str
    """Of the part that it is on, or `run`."""
    check: Check

    @property
    def causes(self) -> Causes | None:
        return self.check.detail if isinstance(self.check.detail, Causes) else None

    @property
    def on_the_foot(self) -> bool:
        """Whether another anchor may change it."""
        return self.kind not in _ABOVE_THE_FOOT


def unmet_in(checked: Checked) -> list[Unmet]:
    return [Unmet(*each) for each in checked.findings() if each[2].status is not Status.PASS]


class LookStage(NamedTuple):
    """One kind of part, under some load cases in one situation. None stands for all."""

    kind: str
    situation: str | None = None
    cases: frozenset[Case] | None = None
    one_light: bool = False
    """With no rail to join them, a light bears the same alone as in its run."""
    bare: bool = False
    """With the cap rail off, as glass that needs none is judged."""

    @property
    def on_the_foot(self) -> bool:
        return self.kind not in _ABOVE_THE_FOOT

    @classmethod
    def with_no_rail(cls, kind: str) -> "LookStage":
        return cls(kind, None, _ON_TOP, bare=True)

    @classmethod
    def of(cls, kind: str, combination: Combination) -> "LookStage":
        return cls(kind, combination.situation.name, frozenset(sized_by(case) for case, _ in combination.factors))


class Look:
    """At one design, which is placed once. Raises InputError."""

    def __init__(self, run: RunLayout) -> None:
        guard = guard_of(run)
        parts = (each for part in guard.parts for each in _group_by_group(_without_other_plates(part)))
        self._run, self._guard = run, replace(guard, parts=tuple(parts))
        self._rated: dict[LookStage, Rated] = {}
        self._anchors: dict[LookStage, list[int]] = {}

    def plain(self) -> Iterator[Unmet]:
        """Among the checks that need no analysis."""
        run, guard = self._run, self._guard
        guards = ((at, leg) for at, leg in enumerate(run.legs) if leg.design.use != "windscreen")
        rules = [
            *guard_rules(run, guard.outline),
            *((at, top_rail_rule(run, x, guard.outline, True)) for at, x in guards),
        ]
        found = [*(Unmet(leg, "run", check) for leg, check in rules), *self._unloaded()]
        closed = (each._replace(check=as_accepted(each.check, run.legs[each.leg].design)) for each in found)
        return (each for each in closed if each.check.status is not Status.PASS)

    def _unloaded(self) -> Iterator[Unmet]:
        guard, code = self._guard, code_for(leg.design for leg in self._run.legs)
        sites = {
            (part.leg, part.component, guard.structure.gauges[read.gauges[0]].names, read.site): None
            for part in guard.parts
            for read in part.reads[:1]
            if part.component.kind != "anchor"
        }
        for leg, component, names, site in sites:
            unloaded = Forces.of(loading_of(()), names, np.zeros((1, len(names))), site)
            yield from _not_passed(leg, component.kind, verdicts_on(component, (unloaded,), code, NO_TERMS))

    def lone_stages(self, firm: bool) -> list[LookStage]:
        """One light under each spread load, where the check takes it with no rail. `firm` ones rest on no doubt."""
        guard = self._guard
        if guard.traits.on_posts or any(leg.gate for leg in self._run.legs):
            return []
        stages: list[LookStage] = []
        for cases in [_WIND] * any(each.wind for each in guard.sizes) + [_ON_THE_FACE]:
            alone = [
                study.situation
                for study in studies_of(guard.traits, cases)
                if not (study.scenario.cap_rail or (study.scenario.handrail and guard.traits.handrail))
                and not (study.only or study.situation.light_lost or (firm and study.situation.doubts))
            ]
            least_help = sorted(alone, key=lambda each: len(each.doubts))[-1:]
            stages += (LookStage("light", each.name, cases, one_light=True) for each in least_help)
        return stages

    def bare_stages(self) -> list[LookStage]:
        """The loads on top, with the cap rail off."""
        kinds = dict.fromkeys(["light", *(part.component.kind for part in self._guard.parts)])
        return [LookStage.with_no_rail(kind) for kind in kinds if kind != "cap_rail"]

    def at(self, stage: LookStage) -> list[Unmet]:
        rated = self._rated_at(stage)
        return _unmet(rated, [at for at, part in enumerate(rated.guard.parts) if part.component.kind == stage.kind])

    def members_to_solve(self, stage: LookStage | None = None) -> Sequence[Member]:
        """For a look at a stage, or at the whole."""
        if stage and stage._replace(kind="") in self._rated:
            return ()
        return (_one_light(self._guard) if stage and stage.one_light else self._guard).structure.members

    def with_anchor(
        self, stage: LookStage, legs: Collection[int], anchor: Anchor, share: float
    ) -> Iterator[list[Unmet]]:
        """For each group of anchors on these legs, the worst first: as another anchor, in the same holes, under a
        `share` of the same forces."""
        rated = _Reanchored(self._rated_at(stage), anchor, share)
        return (_unmet(rated, [at]) for at in self._anchors_at(stage) if self._guard.parts[at].leg in legs)

    def _rated_at(self, stage: LookStage) -> Rated:
        stage = stage._replace(kind="")
        if stage not in self._rated:
            run, guard = (
                (_as_usual(self._run), _one_light(self._guard)) if stage.one_light else (self._run, self._guard)
            )
            self._rated[stage] = Rated(run, guard, Scope(stage.bare, "verdicts", stage.situation, stage.cases))
        return self._rated[stage]

    def _anchors_at(self, stage: LookStage) -> list[int]:
        """One of each that is loaded differently."""
        if stage not in self._anchors:
            rated = self._rated_at(stage)
            distinct = {
                (part.leg, rated.forces(at, rated.unfavourable)): at
                for at, part in enumerate(self._guard.parts)
                if isinstance(part.component, Anchors)
            }

            def ratio(at: int) -> float:
                return max((v.ratio for v in rated.verdicts(at, rated.unfavourable, NO_TERMS) if v.load), default=0.0)

            self._anchors[stage] = sorted(distinct.values(), key=ratio, reverse=True)
        return self._anchors[stage]


def _unmet(rated: Rated, parts: Sequence[int]) -> list[Unmet]:
    placed = rated.guard.parts
    distinct = {
        (placed[at].leg, id(found)): (placed[at], found) for at, found in Findings(rated, parts=parts).by_part()
    }
    unmet = (each for part, found in distinct.values() for each in _not_passed(part.leg, part.component.kind, found))
    # Some of the loads may not reach a part that others do.
    return [each for each in unmet if each.check.id != "load.none"]


def _not_passed(leg: int, kind: str, verdicts: Iterable[Verdict]) -> Iterator[Unmet]:
    return (Unmet(leg, kind, check_of(each, worked=False)) for each in verdicts if each.status is not Status.PASS)


def _without_other_plates(part: Placed) -> Placed:
    """Buckling and the report's method seldom govern, and each needs the light solved again."""
    if part.component.kind != "light":
        return part
    reads = (each._replace(site=each.site._replace(column=None, by_its_report=False)) for each in part.reads)
    return part._replace(reads=tuple(reads))


def _group_by_group(part: Placed) -> Iterable[Placed]:
    """A shoe's bolts are rated in many groups, and one that is overloaded is enough."""
    return (part._replace(reads=(read,)) for read in part.reads) if isinstance(part.component, Anchors) else [part]


def _as_usual(run: RunLayout) -> RunLayout:
    return replace(run, legs=tuple(replace(leg, design=replace(leg.design, blanks=())) for leg in run.legs))


def _one_light(guard: Guard) -> Guard:
    """The one that takes most wind, or else the widest."""

    def gauge_on(light: Placed) -> Gauge:
        return guard.structure.gauges[light.reads[0].gauges[0]]

    def exposure(light: Placed) -> tuple[float, float]:
        member = gauge_on(light).member
        start, end = guard.structure.members[member].extent
        return round(guard.sizes[member].wind * (end - start), 6), end - start

    light = max((part for part in guard.parts if part.component.kind == "light"), key=exposure)
    gauge, member = gauge_on(light), gauge_on(light).member
    alone = gauge._replace(sums=tuple(tuple(term._replace(member=0) for term in terms) for terms in gauge.sums))
    return replace(
        guard,
        parts=(light._replace(reads=(light.reads[0]._replace(gauges=(0,)),)),),
        structure=Structure((guard.structure.members[member],), (alone,)),
        sizes=(guard.sizes[member],),
        holds=(),
    )


class _Reanchored(Rated):
    def __init__(self, built: Rated, anchor: Anchor, share: float) -> None:
        self.run, self.guard, self.code, self.unfavourable = built.run, built.guard, built.code, built.unfavourable
        self._built, self._anchor, self._share, self.scope = built, anchor, share, built.scope

    def verdicts(self, part: int, readings: Sequence[Reading], terms: Terms) -> tuple[Verdict, ...]:
        component, forces = self.guard.parts[part].component, tuple(map(self._moved, self.forces(part, readings)))
        assert isinstance(component, Anchors)
        mount, substrate, _ = self._holding(self.guard.parts[part].reads[-1].site)
        return verdicts_on(replace(component, fastener=mount.fastener(substrate)), forces, self.code, terms)

    @cached_property
    def usual(self) -> Reading:
        return self._built.usual

    def _moved(self, forces: Forces) -> Forces:
        return Forces.of(forces.loading, forces.names, self._share * forces.table, self._holding(forces.site))

    def _holding(self, fixing: Fixing) -> Fixing:
        kind, diameter, depth = self._anchor
        substrate = replace(fixing.substrate, anchor=kind, anchor_diameter=diameter, anchor_embedment=depth)
        return fixing._replace(substrate=substrate)
