"""The geometry of anchors in a concrete member, which every code's method takes in the same way."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain, groupby, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railbim.codes.anchorage import Group
from railbim.core.forces import Floats
from railbim.core.plan import Edges, PlanEdge, Spot, area_of, clipped, room_toward
from railbim.core.rating import Mask

LEFT, RIGHT = (-1.0, 0.0), (1.0, 0.0)
_FOUR_WAYS = LEFT, RIGHT, (0.0, -1.0), (0.0, 1.0)
# An anchor outside the concrete fails on its edge distance. Its strengths are found with this much, to stay finite.
_SLIVER = 1.0
# A smaller part of the worst anchor's tension is rounding, and does not put an anchor in the group.
_SLACK = 1e-6


class ConcreteMember(NamedTuple):
    strength: float
    thickness: float = math.inf
    edges: Edges = ()
    own: Edges = ()
    """The concrete that is this group's own, where it shares a cone with its neighbours. Its bounds are no edges."""
    known_edges: Edges | None = None
    """Where `edges` has some that are only feared."""

    def facing(self, edge: PlanEdge) -> "ConcreteMember":
        """In the frame whose +y points out through that edge."""
        edges, own = (tuple(PlanEdge(*edge.seen(each[:2]), each.offset) for each in bounds) for bounds in self[2:4])
        return ConcreteMember(self.strength, self.thickness, edges, own)


def member_of(group: Group, strength: float, thickness: float) -> ConcreteMember:
    def round_the_anchors(edges: Edges) -> Edges:
        return tuple(each._replace(offset=max(each.offset, each.reach(group.spots) + _SLIVER)) for each in edges)

    known = group.known_edges and round_the_anchors(group.known_edges)
    return ConcreteMember(strength, thickness, round_the_anchors(group.edges), round_the_anchors(group.own), known)


def in_tension(tensions: Floats) -> Mask:
    """Where none is, they all count."""
    pulled: Mask = tensions >= _SLACK * tensions.max(axis=-1, keepdims=True)
    return pulled


def joined(spans: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """The union of lengths, each from its start to its stop."""
    found: list[tuple[float, float]] = []
    for start, stop in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(stop, found[-1][1])
        elif stop > start:
            found.append((start, stop))
    return found


def projected_area(spots: Sequence[Spot], reach: float, bounds: Edges) -> float:
    """The union of squares round the anchors, cut at the bounds."""

    def spans(strip: tuple[float, float]) -> list[tuple[float, float]]:
        return joined([(y - reach, y + reach) for x, y in spots if abs(x - sum(strip) / 2) < reach])

    area = 0.0
    for covered, alike in groupby(pairwise(sorted({x + side for x, _ in spots for side in (-reach, reach)})), spans):
        left, *_, right = chain(*alike)
        for low, high in covered:
            area += area_of(clipped([(left, low), (right, low), (right, high), (left, high)], bounds))
    return area


def eccentricity(spots: Floats, tensions: Floats, pulled: NDArray[np.bool_]) -> Floats:
    """Of each row's resultant, from the centroid of the anchors that are in tension."""
    shares = (tensions + 1e-300) / (tensions + 1e-300).sum(axis=1, keepdims=True)
    offsets: Floats = (shares - pulled / pulled.sum(axis=1, keepdims=True)) @ spots
    return offsets


def widest_spacing(spots: Sequence[Spot]) -> float:
    gaps = (high - low for axis in zip(*spots, strict=True) for low, high in pairwise(sorted(axis)))
    return max(gaps, default=0.0)


def least_spacing(edge: float, at_least_edge: tuple[float, float], at_least_spacing: tuple[float, float]) -> float:
    """An anchor's report gives two pairs of edge distance and spacing, and a straight line joins them."""
    (near, wide), (far, close) = at_least_edge, at_least_spacing
    if edge <= near + 1e-6:
        return wide
    if edge >= far:
        return close
    return wide + (close - wide) * (edge - near) / (far - near)


def surroundings(spots: Sequence[Spot], member: ConcreteMember, reach: float) -> tuple[list[float], float]:
    """The edges in four directions, so that a slight bend does not count as one more; and the widest spacing."""
    beside = (room_toward(way, member.own, spots) for way in (LEFT, RIGHT))
    spacing = max([widest_spacing(spots), *(2 * each for each in beside if each < reach)])
    return [room_toward(way, member.edges, spots) for way in _FOUR_WAYS], spacing


def front_row(spots: Sequence[Spot], level: float) -> list[Spot]:
    """Those that stand nearer to y = `level` than half as far as the farthest does."""
    out_of_line = [abs(y - level) for _, y in spots]
    return [spot for spot, out in zip(spots, out_of_line, strict=True) if out <= max(out_of_line) / 2 + 1e-6]


def width_of_wedge(row: Sequence[Spot], level: float, edge: float, member: ConcreteMember) -> float:
    """Along the edge. Our rule for a group that stands askew: an anchor adds less, the farther out of line it is."""

    def spread(way: Spot, spot: Spot) -> float:
        return min(1.5 * (edge - abs(spot[1] - level)), room_toward(way, member.edges + member.own, [spot]))

    spans = joined((spot[0] - spread(LEFT, spot), spot[0] + spread(RIGHT, spot)) for spot in row)
    return sum(stop - start for start, stop in spans)
