"""Like parts, rated once for the greatest of their forces. More load never helps, so if that passes they all do."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from railbim.checking.rated import Rated, verdicts_on
from railbim.checking.verdict import NO_TERMS, Verdict
from railbim.core.check import Assessment, Status
from railbim.core.forces import Floats, Forces

# A bound settles nothing that is nearer than this, since some ratings are interpolated.
_SURE = 0.95


class Family(NamedTuple):
    parts: tuple[int, ...]
    forces: tuple[Forces, ...]
    verdicts: tuple[Verdict, ...]

    @property
    def used(self) -> float:
        return max(each.ratio for each in self.verdicts if each.load)


class Governing:
    """The greatest utilization in each segment, and the least allowable wind, of parts that were rated one by one."""

    def __init__(self, segments: Sequence[int]) -> None:
        """`segments` has that of each part."""
        self._segments, self._most_used, self._least_wind = segments, dict.fromkeys(segments, 0.0), math.inf

    def take_in(self, parts: Mapping[int, Assessment]) -> None:
        for part, own in parts.items():
            segment = self._segments[part]
            self._most_used[segment] = max(self._most_used[segment], own.utilisation or 0.0)
            if own.allowable_wind is not None:
                self._least_wind = min(self._least_wind, own.allowable_wind)

    def may_be_in(self, family: Family, bound: Assessment) -> bool:
        # A check with no load may yet depend on the weight.
        used = max(family.used / _SURE, bound.utilisation or 0.0)
        if used > min(self._most_used[self._segments[part]] for part in family.parts):
            return True
        return bound.allowable_wind is not None and _SURE * bound.allowable_wind <= self._least_wind


def passing_families(rated: Rated, parts: Iterable[int]) -> Iterator[Family]:
    alike: dict[object, dict[tuple[Forces, ...], list[int]]] = {}
    for part in parts:
        forces = rated.forces(part, rated.unfavourable)
        key = rated.guard.parts[part].component, *((each.loading, each.names, each.site) for each in forces)
        alike.setdefault(key, {}).setdefault(forces, []).append(part)
    for by_forces in alike.values():
        # A part that no load reaches does not pass.
        loaded = {forces: own for forces, own in by_forces.items() if all(map(_is_loaded, forces))}
        if len(loaded) > 1:
            members, greatest = tuple(x for own in loaded.values() for x in own), tuple(map(_greatest, *loaded))
            verdicts = verdicts_on(
                rated.guard.parts[members[0]].component, greatest, rated.unfavourable[0].code, NO_TERMS
            )
            family = Family(members, greatest, verdicts)
            if any(x.load for x in verdicts) and all(x.status is Status.PASS for x in verdicts) and family.used < _SURE:
                yield family


def _is_loaded(forces: Forces) -> bool:
    return bool(forces.table[:-1][forces.loading.by_design_loads].any())


def _greatest(*forces: Forces) -> Forces:
    values = np.maximum.reduce([each.table for each in forces]).tobytes()
    reported = forces[0].reported and partial(_greatest_reported, forces)
    return next(
        (each for each in forces if each.values == values), replace(forces[0], values=values, reported=reported)
    )


def _greatest_reported(forces: Sequence[Forces]) -> Floats:
    greatest: Floats = np.maximum.reduce([each.reported() for each in forces if each.reported])
    return greatest
