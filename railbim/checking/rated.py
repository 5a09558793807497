"""The ratings stage: every part of a guard against its forces, with the layout's blanks at each end of their range."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any

from railbim.checking.loaded import WHOLE, Loaded, Scope
from railbim.checking.verdict import NO_TERMS, Key, Terms, Verdict, decided, is_overturned
from railbim.codes.code import DesignCode
from railbim.components.anchors.footing import Fixing
from railbim.components.component import Component
from railbim.components.fittings.floor_fitting import FootSite
from railbim.components.fittings.mount import Substrate
from railbim.components.fittings.standoff import StandoffSite
from railbim.core.check import Check, Status
from railbim.core.errors import InputError
from railbim.core.forces import Forces
from railbim.core.rating import Rating
from railbim.layout.blanks import unfavourable_readings
from railbim.layout.runs import Leg, RunLayout
from railbim.systems import system_of
from railbim.systems.system import Guard, Placed, code_for


@lru_cache(maxsize=96)
def _ratings(component: Component, forces: Forces, code: DesignCode) -> tuple[Rating | Check, ...]:
    return tuple(component.rate(forces, code))


@lru_cache(maxsize=96)
def verdicts_on(
    component: Component, forces: tuple[Forces, ...], code: DesignCode, terms: Terms
) -> tuple[Verdict, ...]:
    """Terms can only lift a doubt or a failure, so a part that has none is decided once."""
    if terms != NO_TERMS:
        plain = verdicts_on(component, forces, code, NO_TERMS)
        if all(each.status is Status.PASS for each in plain):
            return plain
    return decided(chain.from_iterable(_ratings(component, each, code) for each in forces), terms)


class Reading:
    """The same guard, with its blanks read one way."""

    def __init__(self, built: Guard, loaded: Loaded, substrates: dict[Substrate, Substrate] | None = None) -> None:
        """`substrates` take the place of those that the guard was placed with."""
        self.loaded, self._substrates = loaded, substrates
        self.code = code_for(leg.design for leg in loaded.run.legs)
        self.parts: Sequence[Placed | None] = built.parts
        if loaded.guard is not built:
            # On the other side of the drop, a handrail may be another one, or not fit.
            twins = dict(zip(_names(loaded.guard.parts), loaded.guard.parts, strict=True))
            self.parts = [twins.get(name) for name in _names(built.parts)]
        self._forces: dict[int, tuple[Forces, ...]] = {}

    def forces(self, part: int) -> tuple[Forces, ...]:
        if part not in self._forces:
            twin, substrates = self.parts[part], self._substrates
            reads = (
                read._replace(site=_in(substrates, read.site)) if substrates else read
                for read in (twin.reads if twin else ())
            )
            self._forces[part] = tuple(self.loaded.reading(read, twin.leg) for read in reads) if twin else ()
        return self._forces[part]


class Rated:
    """Parts are known by their place in the guard's."""

    def __init__(self, run: RunLayout, guard: Guard, scope: Scope = WHOLE) -> None:
        self.run, self.guard, self.scope = run, guard, scope
        self._by_earthquake: dict[float, Loaded] = {}
        self.code = code_for(leg.design for leg in run.legs)
        self.unfavourable = [each for reading in unfavourable_readings(run) for each in self.read_as(reading)] or [
            self.usual
        ]

    @cached_property
    def usual(self) -> Reading:
        return Reading(self.guard, self._loaded(self.run, self.guard))

    def read_as(self, reading: RunLayout) -> list[Reading]:
        """None at all if the guard could not be built so."""
        run = replace(reading, legs=tuple(map(_with_anchor_as_built, reading.legs, self.run.legs)))
        legs = list(zip(run.legs, self.run.legs, strict=True))
        substrates = {built.design.substrate: leg.design.substrate for leg, built in legs}
        if all(
            _has_the_same_structure(*pair) and substrates[pair[1].design.substrate] == pair[0].design.substrate
            for pair in legs
        ):
            return [Reading(self.guard, self._loaded(run, self.guard), substrates)]
        with suppress(InputError):
            return [Reading(self.guard, Loaded(run, system_of(run).place(run), self.scope))]
        return []

    def _loaded(self, run: RunLayout, guard: Guard) -> Loaded:
        sds = max(leg.design.sds for leg in run.legs)
        if sds not in self._by_earthquake:
            self._by_earthquake[sds] = Loaded(run, guard, self.scope)
        return self._by_earthquake[sds]

    def forces(self, part: int, readings: Sequence[Reading]) -> tuple[Forces, ...]:
        found = tuple(dict.fromkeys(chain(*(reading.forces(part) for reading in readings))))
        return found or self.usual.forces(part)

    def verdicts(self, part: int, readings: Sequence[Reading], terms: Terms) -> tuple[Verdict, ...]:
        code = readings[0].code if readings else self.code
        return verdicts_on(self.guard.parts[part].component, self.forces(part, readings), code, terms)

    def overturned(self, part: int, readings: Sequence[Reading], terms: Terms) -> Iterator[Key]:
        """The part's checks that are worse off in these readings than in the usual one."""
        unmet = [each for each in self.verdicts(part, readings, terms) if each.status is not Status.PASS]
        usual = {each.key: each for each in self.verdicts(part, [self.usual], terms)} if unmet else {}
        return (each.key for each in unmet if is_overturned(each, usual.get(each.key)))


def _has_the_same_structure(reading: Leg, built: Leg) -> bool:
    """Most blanks bear only on what the anchors stand in, or on the size of the earthquake."""
    return replace(reading.design, substrate=built.design.substrate, sds=built.design.sds) == built.design


def _in(substrates: dict[Substrate, Substrate], site: Any) -> Any:
    if isinstance(site, FootSite):
        return site._replace(fixing=_in(substrates, site.fixing))
    return site._replace(substrate=substrates[site.substrate]) if isinstance(site, Fixing | StandoffSite) else site


def _names(parts: Sequence[Placed]) -> Iterator[tuple[int, str, int]]:
    counts: Counter[tuple[int, str]] = Counter()
    for part in parts:
        counts[part.leg, part.component.kind] += 1
        yield part.leg, part.component.kind, counts[part.leg, part.component.kind]


def _with_anchor_as_built(reading: Leg, built: Leg) -> Leg:
    """An anchor that the layout leaves open is chosen to suit the structure, but the one ordered is what is checked."""
    design, fastener = reading.design, built.design.mount.fastener(built.design.substrate)
    if not fastener.size or design.mount.fastener(design.substrate) == fastener:
        return reading
    substrate = replace(design.substrate, anchor_diameter=fastener.diameter, anchor_embedment=fastener.depth)
    return replace(reading, design=replace(design, substrate=substrate))
