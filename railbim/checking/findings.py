"""The findings stage: each part's verdict, with its workings, its allowable wind and its reactions."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from railbim.checking import blanks
from railbim.checking.accepted import doubts_by_id, references_for
from railbim.checking.checked import CheckedPart
from railbim.checking.families import SURE, passing_families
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

Parts = tuple[int, ...]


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
        placed = self.rated.guard.parts
        assessed = self._each_assessed([at for at in self._parts if at not in self._families], units)
        bounds = {each.parts: self._assessed(each.parts[0], each.forces, each.verdicts) for each in self._passing}
        for family in self._that_may_govern(assessed, bounds):
            assessed |= self._each_assessed(family, units)
        assessed = {at: bound for family, bound in bounds.items() for at in family} | assessed
        return (CheckedPart(*part[:3], *assessed[at]) for at, part in enumerate(placed))

    def _that_may_govern(self, exact: Mapping[int, _Assessed], bounds: Mapping[Parts, _Assessed]) -> Iterator[Parts]:
        """The families that may have the most used part of a segment, or the least allowable wind. Each is to be added
        to those that are `exact` before the next is asked for."""
        # Only sizing tells of each segment's.
        legs, by_segment = self.rated.run.legs, self.rated.scope.shown == "verdicts"
        segments = [legs[part.leg].segment * by_segment for part in self.rated.guard.parts]
        most, least = dict.fromkeys(segments, 0.0), math.inf

        def take_in(parts: Iterable[int]) -> None:
            nonlocal least
            for at in parts:
                own = exact[at].assessment
                most[segments[at]] = max(most[segments[at]], own.utilisation or 0.0)
                least = least if own.allowable_wind is None else min(least, own.allowable_wind)

        take_in(exact)
        for family in sorted(self._passing, key=lambda each: each.used, reverse=True):
            # A check with no load may yet depend on the weight.
            bound = max(family.used / SURE, bounds[family.parts].assessment.utilisation or 0.0)
            if bound > min(most[segments[at]] for at in family.parts):
                yield family.parts
                take_in(family.parts)
        winds = ((each.assessment.allowable_wind, parts) for parts, each in bounds.items())
        for wind, parts in sorted((wind, parts) for wind, parts in winds if wind is not None):
            if SURE * wind <= least and parts[0] not in exact:
                yield parts
                take_in(parts)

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
