"""The findings stage: each part's verdict, with its workings, its allowable wind and its reactions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from railbim.checking import blanks
from railbim.checking.accepted import doubts_by_id, references_for
from railbim.checking.checked import CheckedPart
from railbim.checking.families import Governing, passing_families
from railbim.checking.rated import Rated
from railbim.checking.reactions import reactions_of
from railbim.checking.stress_picture import StressPicture, picture_of
from railbim.checking.verdict import NO_TERMS, UNKNOWN_WIND, Key, Terms, Verdict, between_blanks, decided
from railbim.checking.wording import check_of, in_brief
from railbim.codes.code import DesignCode
from railbim.components.component import Component
from railbim.components.glass.glazing import Glazing
from railbim.core.check import Assessment, Check, Doubt, Reaction, Status, envelope, rule
from railbim.core.forces import Forces
from railbim.core.memory import Copies
from railbim.core.text import text
from railbim.core.units import UnitSystem
from railbim.layout.runs import RunLayout

_UNLOADED = rule(
    "load.none",
    Status.REVIEW,
    text("at least one load must apply"),
    "railbim",
    "No load applies, so nothing was checked. Give a `wind`, `line_load` or `point_load`.",
)


class _Assessed(NamedTuple):
    assessment: Assessment
    picture: StressPicture | None = None


class Findings:
    """Of one guard's parts. `rail` says what the code asks of it when a light is lost."""

    def __init__(self, rated: Rated, rail: Terms = NO_TERMS, parts: Sequence[int] | None = None) -> None:
        self.rated, self._parts, legs = rated, range(len(rated.guard.parts)) if parts is None else parts, rated.run.legs
        self._terms, self._copies = [rail] * len(legs), Copies()
        each_its_own = (
            rated.scope.shown == "workings" or len(self._parts) < 2 or not rated.unfavourable[0].loaded.has_a_load
        )
        self._passing = [] if each_its_own else list(passing_families(rated, self._parts))
        self._families = {part: family for family in self._passing for part in family.parts}
        if any(leg.design.accepted for leg in legs):
            # Whether a bare check id stands for one doubt depends on the whole run.
            unmet = (each for part in self._parts for each in self._verdicts(part))
            doubts = doubts_by_id((each.id, each.doubts) for each in unmet if each.status is Status.REVIEW)
            self._terms = [rail._replace(references=tuple(_references(leg.design.accepted, doubts))) for leg in legs]

    @cached_property
    def verdicts(self) -> list[tuple[Verdict, ...]]:
        """On each part. They do not say which blank cell overturns a pass, since finding that takes time."""
        return [self._verdicts(part) for part in self._parts]

    def by_part(self) -> Iterator[tuple[int, tuple[Verdict, ...]]]:
        return zip(self._parts, self.verdicts, strict=True)

    def parts(self, units: UnitSystem | None) -> Iterator[CheckedPart]:
        """With no units, only their checks are worked out, for a search that shows them to nobody."""
        rated, placed = self.rated, self.rated.guard.parts
        assessed = self._each_assessed([at for at in self._parts if at not in self._families], units)
        # Only sizing tells of each segment's utilization.
        governing = Governing([rated.run.legs[part.leg].segment * (rated.scope.shown == "verdicts") for part in placed])
        governing.take_in({at: each.assessment for at, each in assessed.items()})
        for family in sorted(self._passing, key=lambda each: each.used, reverse=True):
            bound = self._assessed(family.parts[0], family.forces, family.verdicts)
            if governing.may_be_in(family, bound.assessment):
                assessed |= self._each_assessed(family.parts, units)
                governing.take_in({at: assessed[at].assessment for at in family.parts})
            else:
                assessed |= dict.fromkeys(family.parts, bound)
        return (CheckedPart(*part[:3], *assessed[at]) for at, part in enumerate(placed))

    def _each_assessed(self, parts: Sequence[int], units: UnitSystem | None) -> dict[int, _Assessed]:
        rated, placed, firsts = self.rated, self.rated.guard.parts, dict[object, int]()
        forces = {at: rated.forces(at, rated.unfavourable) for at in parts}
        twins = {at: firsts.setdefault((placed[at].component, forces[at], self._terms_of(at)), at) for at in parts}
        # A verdict holds every combination's numbers, so each is let go as soon as it is worded.
        assessed, on_blanks, worst = {}, [], dict[Key, tuple[float, int]]()
        for at in firsts.values():
            verdicts = self._own_verdicts(at, self._unnamed)
            overturned = [each for each in verdicts if units and each.doubts and each.doubts[0] in self._every_blank]
            worst |= {each.key: max(worst.get(each.key, (0.0, at)), (each.ratio, at)) for each in overturned}
            if overturned:
                on_blanks.append(at)
            else:
                assessed[at] = self._assessed(at, forces[at], verdicts)
        named = self._named(worst, units) if units and worst else {}
        for at in on_blanks:
            verdicts = self._own_verdicts(at, lambda key: named.get(key) or self._unnamed(key))
            assessed[at] = self._assessed(at, forces[at], verdicts)
        return {at: assessed[twin] for at, twin in twins.items()}

    def _assessed(self, part: int, forces: tuple[Forces, ...], verdicts: Sequence[Verdict]) -> _Assessed:
        rated, component = self.rated, self.rated.guard.parts[part].component
        if rated.scope.shown == "verdicts":
            return _Assessed(Assessment(tuple(check_of(each, worked=False) for each in verdicts)))
        if rated.scope.shown == "findings":
            return _Assessed(Assessment(in_brief(verdicts)))
        winds = (_allowable_wind(component, each, rated.code) for each in forces)
        allowable = min((wind for wind in winds if wind is not None), default=None)
        if rated.scope.shown == "summary":
            return _Assessed(Assessment(in_brief(verdicts), allowable))
        checks, site = tuple(_without_copies(check_of(each), self._copies) for each in verdicts), forces[0].site
        published = site.published[0] if isinstance(site, Glazing) and site.published else None
        reactions = envelope(each for own in forces for each in _reactions(component, own, rated.code))
        assessment, first = Assessment(checks, allowable, published, reactions), rated.unfavourable[0]
        return _Assessed(
            assessment, picture_of(twin, assessment, first.loaded) if (twin := first.parts[part]) else None
        )

    def _terms_of(self, part: int) -> Terms:
        return self._terms[self.rated.guard.parts[part].leg]

    def _verdicts(self, part: int) -> tuple[Verdict, ...]:
        family = self._families.get(part)
        return family.verdicts if family else self._own_verdicts(part, self._unnamed)

    def _own_verdicts(self, part: int, doubts: Callable[[Key], Sequence[Doubt]]) -> tuple[Verdict, ...]:
        rated, terms = self.rated, self._terms_of(part)
        verdicts = rated.verdicts(part, rated.unfavourable, terms)
        if any(each.status is not Status.PASS for each in verdicts):
            verdicts = between_blanks(verdicts, rated.verdicts(part, [rated.usual], terms), doubts)
        loaded = rated.unfavourable[0].loaded.has_a_load or any(UNKNOWN_WIND in each.doubts for each in verdicts)
        return verdicts if loaded and any(each.load for each in verdicts) else (*decided([_UNLOADED], terms), *verdicts)

    @cached_property
    def _every_blank(self) -> Sequence[Doubt]:
        return blanks.unnamed(self.rated.run)

    def _unnamed(self, key: Key) -> Sequence[Doubt]:
        return self._every_blank

    def _named(self, worst: Mapping[Key, tuple[float, int]], units: UnitSystem) -> Mapping[Key, Sequence[Doubt]]:
        """A blank is tried on the part that each check is `worst` for, which is the last to come right."""
        rated = self.rated
        suspects = list(dict.fromkeys(part for _, part in sorted(worst.values(), reverse=True)))

        def overturned(reading: RunLayout) -> Iterator[Key]:
            readings = rated.read_as(reading)
            return (key for part in suspects for key in rated.overturned(part, readings, self._terms_of(part)))

        return blanks.named(rated.run, list(worst), overturned, units)


def _without_copies(check: Check, copies: Copies) -> Check:
    return replace(check, formula=copies.one_of(check.formula), detail=copies.one_of(check.detail))


def _references(
    accepted: Sequence[tuple[str, str]], doubts: Mapping[str, Mapping[str, Doubt]]
) -> Iterator[tuple[str, str, str]]:
    for id in dict.fromkeys(cited.partition("/")[0] for cited, _ in accepted):
        yield from ((id, *each) for each in references_for(id, accepted, doubts.get(id, {})).items())


@lru_cache(maxsize=256)
def _allowable_wind(component: Component, forces: Forces, code: DesignCode) -> float | None:
    return component.allowable_wind(forces, code)


@lru_cache(maxsize=256)
def _reactions(component: Component, forces: Forces, code: DesignCode) -> list[Reaction]:
    return list(reactions_of(component, forces, code))
