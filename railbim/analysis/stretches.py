"""How a structure's unknowns are numbered, and which loads each stretch of it looks at one by one.

A load dies away along the rail. So a part takes those within `REACH` of it one by one, and the rest of a spread load
as a few more spans. Every movement is still that of the whole structure.
"""

import math
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from railbim.analysis.band import BandShape
from railbim.analysis.condensing import Headed, condensed
from railbim.analysis.frame import Condensed, about
from railbim.analysis.hermite import Indices
from railbim.analysis.scenario import Scenario
from railbim.analysis.structure import Member, Piece, Structure
from railbim.core.units import METRE

REACH = 8 * METRE
# A rail brings loads from far corners along its length, with opposite signs. So the halves of three legs in a row
# are never lumped together.
_LUMPS = 6
_WIDEST_JOINT = METRE / 3
_BRACED_LENGTH = 3 * METRE


class Numbering:
    """It is the same in every scenario, so any one serves to find it. Arrays by member are padded as a `Stack` is."""

    def __init__(self, structure: Structure, scenario: Scenario) -> None:
        self.structure, members, loop = structure, structure.members, structure.loop
        distinct: dict[tuple[Piece, float], int] = {}
        self.shape_of: Indices = np.array([distinct.setdefault((x.piece, x.heading), len(distinct)) for x in members])
        self.feels = tuple(sorted({field for piece, _ in distinct for field in piece.feels}))
        pieces = [condensed(piece, scenario) for piece, _ in distinct]
        self.places = [piece.places for piece in pieces]
        self.first_readings = list(accumulate((len(piece.readings) for piece in pieces), initial=0))
        most = max(len(piece.kinds) for piece in pieces)
        self.kinds_of_shapes = np.array([each.kinds + ("",) * (most - len(each.kinds)) for each in pieces], str)
        """Of each one's loads."""
        self.is_light = np.array(["pressure" in each.kinds for each in pieces])[self.shape_of]
        self.headings = np.array([member.heading for member in members])
        self.extents = np.array([member.extent for member in members])
        self.shifts = np.array([about(member.origin) for member in members])
        self.levers = np.repeat([[1.0], [max(METRE, *(math.hypot(*member.origin) for member in members))]], 3, axis=0)
        """From a force to what it could give each force and moment of a resultant."""
        # A loop is numbered out along both its sides at once, so that its two ends are neighbours.
        middles = self.extents.mean(axis=1)
        places = np.minimum(middles, loop - middles) if loop else middles
        order = places.argsort(kind="stable")
        self._number([members[at] for at in order], pieces)
        self.shapes = [Headed(*each, self.width, most) for each in distinct]
        count = int(places.max() // REACH)
        # Each of two stretches would take all the other's loads.
        count = count if count > 2 else 1
        stretch_of = (places // REACH).clip(0, count - 1).astype(np.intp)
        gauges: list[list[int]] = [[] for _ in range(count)]
        for index, gauge in enumerate(structure.gauges):
            gauges[stretch_of[gauge.member]].append(index)
        self.lumps: Indices = _lumps(self._half_legs(), bool(loop)) if count > 1 else np.zeros(len(members), np.intp)
        """For each member, which of the far spans it is in."""
        firsts = np.searchsorted(stretch_of[order], np.arange(-1, count + 2))
        self.stretches = [
            Neighbourhood(self, order[firsts[at] : firsts[at + 3]].tolist(), gauges[at])
            for at in range(count)
            if gauges[at]
        ]

    def _number(self, in_order: list[Member], pieces: list[Condensed]) -> None:
        members = self.structure.members
        numbers = {joint: at for at, joint in enumerate(dict.fromkeys(j for each in in_order for j in each.joints))}
        most = max(len(member.joints) for member in members)
        joints = np.array([[*map(numbers.get, x.joints), *[-1] * (most - len(x.joints))] for x in members], np.intp)
        self.size, self.width = 6 * len(numbers), 6 * most
        self.has: NDArray[np.bool_] = (joints >= 0).repeat(6, axis=1)
        self.unknowns: Indices = (6 * joints.repeat(6, axis=1) + np.arange(self.width) % 6) * self.has
        """Each member's, where it `has` one."""
        pairs, unknowns = self.has[:, :, None] & self.has[:, None], self.unknowns.astype(np.int32)
        in_stack = np.arange(len(pieces) * self.width**2, dtype=np.int32).reshape(len(pieces), self.width, self.width)
        self.stiffness_terms = in_stack[self.shape_of][pairs]
        """Where each member's are, among those of a `Stack`."""
        rows, columns = (each[pairs] for each in np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None]))
        self.band = BandShape(rows, columns, self.size)
        own = np.flatnonzero(self.has)
        self.assembly = csr_array((np.ones(len(own)), (self.unknowns.ravel()[own], own)), (self.size, self.has.size))
        """It sums the forces on the members' joints."""

    def _half_legs(self) -> Indices:
        """For each member, the half of a straight leg that it is in, counted along the run."""
        members = self.structure.members
        lights = [members[at] for at in np.flatnonzero(self.is_light)]
        lights.sort(key=lambda each: each.extent)
        turns = ((one, other) for one, other in pairwise(lights) if abs(one.heading - other.heading) > 1e-6)
        ends = [lights[0].extent[0], *((x.extent[1] + y.extent[0]) / 2 for x, y in turns), lights[-1].extent[1]]
        halves = sorted([*ends[1:-1], *(sum(leg) / 2 for leg in pairwise(ends))])
        places: Indices = np.searchsorted(halves, self.extents.mean(axis=1))
        return places


def _lumps(half_legs: Indices, loop: bool) -> Indices:
    """A loop's last legs stand next to its first, so those that are left over have lumps of their own."""
    in_turn = (half_legs.max() + 1) // _LUMPS * _LUMPS
    lumps: Indices = half_legs % _LUMPS + _LUMPS * loop * (half_legs >= in_turn)
    return lumps


class Neighbourhood:
    """Some gauges, with the members whose loads are near them. It knows each of those by its place in `near`."""

    def __init__(self, numbering: Numbering, near: list[int], gauges: list[int]) -> None:
        self.gauges, own = gauges, map(numbering.structure.gauges.__getitem__, gauges)
        read = (term.member for gauge in own for terms in gauge.sums for term in terms)
        self.near: Indices = np.array(list(dict.fromkeys([*near, *read])))
        unknowns = numbering.unknowns[self.near][numbering.has[self.near]]
        self.unknowns = slice(int(unknowns.min()), int(unknowns.max()) + 1) if len(unknowns) else slice(0, 0)
        self.local: Indices = (numbering.unknowns[self.near] - self.unknowns.start).clip(0)
        """Each member's unknowns, among those."""
        self.headings, self.facing = np.unique(numbering.headings[self.near], return_inverse=True)
        self.far_headings = _far_headings(numbering, self.near)
        """Of each lump that has members out of reach. It is not a number where they go round a corner."""
        self._extents, self._loop = numbering.extents[self.near], numbering.structure.loop

    def beside(self, braced: bool) -> NDArray[np.bool_]:
        """For each member: itself, and those as far as the next light either side of it. One that `braced` others
        round a corner or a step is missed from farther off."""
        middles, lengths = self._extents.mean(axis=1), np.ptp(self._extents, axis=1)
        apart = np.abs(middles[:, None] - middles)
        apart = np.minimum(apart, self._loop - apart) if self._loop else apart
        clear = apart - (lengths[:, None] + lengths) / 2
        near: NDArray[np.bool_] = clear < (_BRACED_LENGTH if braced else _WIDEST_JOINT)
        return near


def _far_headings(numbering: Numbering, near: Indices) -> dict[int, float]:
    lumps, headings = (np.delete(each, near) for each in (numbering.lumps, numbering.headings))
    in_each = {int(lump): headings[lumps == lump] for lump in np.unique(lumps)}
    return {
        lump: float(np.median(each)) if np.ptp(each) < math.pi / 2 - 1e-6 else math.nan
        for lump, each in in_each.items()
    }
