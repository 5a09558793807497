"""The unit loads that some studies put on one stretch, as the columns of one array, and their arrangements."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from railbim.analysis.arrangements import Placing, directions, on_other_face, unbroken
from railbim.analysis.frame import Kind
from railbim.analysis.hermite import Array, Indices, Singles
from railbim.analysis.stretches import Neighbourhood, Numbering

OF_MASS: tuple[Kind, ...] = "inertia x", "inertia y", "weight"
WEIGHT = Placing("weight", "one", "moving")
_NONE_LOST = -1


class Lump(NamedTuple):
    """A spread load on every member of one of a run's lumps."""

    kind: Kind
    size: str
    lump: int


class _Batch(NamedTuple):
    case: int
    placing: Placing
    columns: slice


class Arranger(NamedTuple):
    """What finds the worst of a load's patterns, and of its directions, for one kind of gauge."""

    patterned: Callable[[Singles, Singles], Singles]
    aimed: Callable[[Singles], Singles]
    on_glass: bool = False


class StretchLoads:
    """The columns are each unit load that stands near; the rest of each far lump; those `OF_MASS`; and one of noughts.

    Each of the `cases` is whether a light is lost, and the placings that are enveloped together. The weight is last.
    """

    def __init__(
        self,
        numbering: Numbering,
        sizes: Mapping[str, Array],
        stretch: Neighbourhood,
        cases: Sequence[tuple[bool, tuple[Placing, ...]]],
        bonded: bool,
        idle: Sequence[frozenset[Kind]],
    ) -> None:
        self._stretch, self._kinds = stretch, numbering.kinds_of_shapes[numbering.shape_of[stretch.near]]
        self._braced = bonded or bool(np.ptp(numbering.headings[stretch.near][(self._kinds != "").any(axis=1)]))
        for shape, kinds in enumerate(idle):
            for kind in kinds:
                self._kinds[(self._kinds == kind) & (numbering.shape_of[stretch.near, None] == shape)] = ""
        self._sizes = {name: each[stretch.near] for name, each in sizes.items()}
        self._headings, self._lumps = numbering.headings[stretch.near], numbering.lumps[stretch.near]
        self._found: list[tuple[Indices, Indices, Array, Indices]] = []
        self._batches: list[_Batch] = []
        self.count = 0
        """Of the unit loads."""
        for at, (light_lost, placings) in enumerate(cases):
            for placing in placings:
                (self._with_each_light_lost if light_lost else self._place)(at, placing)
        self._batches.append(_Batch(len(cases), WEIGHT, slice(-2, -1)))
        none = np.zeros(0, np.intp)
        found = zip((none, none, np.zeros(0), none), *self._found, strict=True)
        self.members, self.loads, self.sizes, lost = map(np.concatenate, found)
        """For each: the member that it is on, which of its loads it is, and its size."""
        self.used = np.unique(self.loads, return_inverse=True)
        """Of a member's loads, the only ones that any column has; and which of those each has."""
        self.lost = {member: np.flatnonzero(lost == member) for member in {*lost.tolist()} - {_NONE_LOST}}
        """For each member that is lost, the columns in which it is."""
        self._spread()
        self.own = self._own_loads()

    def _add(self, case: int, placing: Placing, members: Indices, loads: Indices, sizes: Array, lost: Indices) -> None:
        self._found.append((members, loads, sizes, lost))
        self._batches.append(_Batch(case, placing, slice(self.count, self.count + len(members))))
        self.count += len(members)

    def _place(self, case: int, placing: Placing) -> None:
        if placing.how == "turning":
            self._batches.append(_Batch(case, placing, slice(-4, -2)))
            self._directions = directions(self._stretch.headings)
            return
        sizes = self._sizes[placing.size]
        members, loads = np.nonzero((self._kinds == placing.kind) & (sizes[:, None] != 0))
        if len(members) or (placing.is_spread and self._stretch.far_headings):
            self._add(case, placing, members, loads, sizes[members], np.full(len(members), _NONE_LOST))

    def _with_each_light_lost(self, case: int, placing: Placing) -> None:
        """The point load stands anywhere near it. The line load is on each unbroken stretch of the spans beside it."""
        of_kind, beside = self._kinds == placing.kind, self._stretch.beside(self._braced)
        if not placing.is_spread:
            sizes = self._sizes["lost_down" if placing.kind.endswith("point down") else "lost"]
            lost, members, loads = np.nonzero((beside & (sizes[:, None] != 0))[:, :, None] & of_kind)
            if len(lost):
                self._add(case, placing, members, loads, sizes[lost], lost)
        elif placing.how == "either face":
            sizes, shares = self._sizes[placing.size], self._sizes["lost_line"]
            for broken in np.flatnonzero(shares).tolist():
                members, loads = np.nonzero(of_kind & (beside[broken] & (sizes > 0))[:, None])
                if len(members):
                    in_a_row, lost = placing._replace(how="unbroken"), np.full(len(members), broken)
                    self._add(case, in_a_row, members, loads, shares[broken] * sizes[members], lost)

    def _spread(self) -> None:
        """The spans of each spread load, padded with the column of noughts. One with no heading is loaded or not."""
        spread, far = [each for each in self._batches if each.placing.is_spread], self._stretch.far_headings
        self.lumps = [Lump(*each.placing[:2], lump) for each in spread for lump in far]
        self.near_in_lumps = np.zeros((len(self.lumps), self.count))
        """The unit loads that are part of each, and are to be taken out of it."""
        most = max((each.columns.stop - each.columns.start for each in spread), default=0) + len(far)
        self._spans, headings = np.full((len(spread), most), -1), np.full((len(spread), most), np.nan)
        for at, (_, placing, columns) in enumerate(spread):
            members, rests = self.members[columns], np.arange(at * len(far), (at + 1) * len(far))
            self.near_in_lumps[rests, columns] = np.equal.outer([*far], self._lumps[members])
            self._spans[at, : len(members) + len(far)] = *range(columns.start, columns.stop), *self.count + rests
            if placing.how == "either face":
                headings[at, : len(members) + len(far)] = np.append(self._headings[members], [*far.values()])
        self._reversed_shares = on_other_face(self._stretch.headings, headings)

    def _own_loads(self) -> list[tuple[Indices, Indices, Array]]:
        """For each member: the columns in which it is loaded itself, which load that is, and its size."""
        with_mass, of_mass, which = np.nonzero(self._kinds[:, :, None] == np.array(OF_MASS))
        members = np.concatenate([self.members, with_mass])
        order = members.argsort(kind="stable")
        columns = np.concatenate([np.arange(self.count), self.count + len(self.lumps) + which])[order]
        loads, sizes = np.concatenate([self.loads, of_mass])[order], np.append(self.sizes, np.ones(len(which)))[order]
        firsts = np.searchsorted(members[order], np.arange(len(self._kinds) + 1)).tolist()
        return [(columns[each], loads[each], sizes[each]) for each in map(slice, firsts, firsts[1:])]

    def arranged(
        self, values: Singles, members: Indices, by: Arranger, cases: Collection[int] | None = None
    ) -> tuple[Singles, dict[int, int]]:
        """From (gauge, quantity, column) to (gauge, quantity, arrangement), with how many there are of each case."""
        (gauges, quantities, _), facing = values.shape, self._stretch.facing[members]
        if self._spans.size:
            by_span = values[:, :, self._spans].swapaxes(1, 2).reshape(-1, quantities, self._spans.shape[1])
            shares = self._reversed_shares[facing].reshape(len(by_span), -1)
            spread = iter(
                by.patterned(by_span, shares).reshape(gauges, len(self._spans), quantities, -1).swapaxes(0, 1)
            )
        found, counts = [], dict[int, int]()
        for case, placing, columns in self._batches:
            effects = next(spread) if placing.is_spread else values[:, :, columns]
            if (by.on_glass and not placing.on_glass) or (cases is not None and case not in cases):
                continue
            if placing.how == "turning":
                effects = effects @ self._directions[facing]
            elif placing.how == "any way":
                effects = by.aimed(effects)
            elif placing.how == "unbroken":
                effects = unbroken(effects)
            found.append(effects)
            counts[case] = counts.get(case, 0) + effects.shape[2]
        return np.concatenate(found or [values[:, :, :0]], axis=2), counts
