"""The forces in anchors that hold a stiff plate to a base which takes no tension, for many loads at once.

The origin is the plate's centre, where `pull` acts, away from the base. `moment` lifts the side toward +y, and
`racking` the side toward +x. Neither is negative, and a plate that takes both is symmetrical about both axes.

The plate tips about a neutral axis. For each heading and place of that axis, a table holds where the base pushes and
how the anchors share their pull. Statics then gives the forces. The true axis is where the base supplies its part.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railbim.core.forces import Floats
from railbim.core.plan import Spot, area_of, bounded, clipped

# From the toe to the farthest anchor. They crowd toward the toe, where steel bears.
_PLACES = np.clip(np.linspace(0, 1, 49) ** 3, 1e-7, 1 - 1e-6)
# More than any base can supply, in newtons.
_ENDLESS = 1e15
_HEADINGS = np.linspace(0, math.pi / 2, 13)
_TURNS = np.exp(1j * _HEADINGS)[:, None]
_PAIR = np.array([[-1], [0]])
_SIDES_OF_A_CIRCLE = 48
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / math.sqrt(3)


class Footprint(NamedTuple):
    length: float
    """Along x."""
    width: float
    round: bool = False
    held_within: float = math.inf
    """Farther than this from the x axis, it overhangs its base."""

    def corners(self) -> tuple[Spot, ...]:
        return _corners(*self)

    @property
    def area(self) -> float:
        return area_of(self.corners())


@lru_cache(maxsize=64)
def _corners(length: float, width: float, is_round: bool, held_within: float) -> tuple[Spot, ...]:
    if is_round:
        turns = (step * math.tau / _SIDES_OF_A_CIRCLE for step in range(_SIDES_OF_A_CIRCLE))
        whole = [(width / 2 * math.cos(turn), width / 2 * math.sin(turn)) for turn in turns]
    else:
        whole = [(x * length / 2, y * width / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    return tuple(clipped(whole, bounded(y0=-held_within, y1=held_within)))


class RigidPlate(NamedTuple):
    outline: Footprint
    anchors: tuple[Spot, ...]
    body: tuple[Spot, ...] = ()
    """The corners of what stands on it. Beyond that, the plate carries the base's push as a cantilever."""
    strength: float = math.inf
    """Of that cantilever: a moment, for each unit of width."""


class Elastic(NamedTuple):
    """A base on which plane sections stay plane."""

    spring: float
    """The area of it that is as stiff as one anchor: the anchor's own, times the modular ratio."""


class Block(NamedTuple):
    """A base that pushes with a uniform stress, from the toe."""

    stress: float
    least_lever: float = 0.0
    """Anchors nearer to the toe than this part of the farthest one's distance are not counted on."""


class _Table(NamedTuple):
    """By heading of the neutral axis, and then by its place. A load is the row (1, pull, moment, racking)."""

    spare: Floats
    """(4, heading and place) On a load: the moment that the base could resist with the axis there, less the load's."""
    total: Floats
    """The same for the anchors' tension, if the base supplies what it does with the axis there."""
    aside: Floats
    """The same for the moment square to the heading."""
    shares: Floats
    """(anchor, heading and place)"""
    about_farthest: Floats
    """(4, heading) On a load: its moment about the farthest anchor."""
    crushing: Floats
    """(heading) The greatest such moment that a block can resist."""


def loads(pull: Floats, moment: Floats, racking: Floats) -> Floats:
    return np.array([np.ones_like(pull), pull, moment, racking]).T


def tensions(plate: RigidPlate, base: Elastic | Block, loads: Floats) -> Floats:
    """(load, anchor). Past `crushing`, a block reaches the farthest anchor, and its stress is more than was given."""
    skew = bool(loads[:, 3].any())
    table, by_term = _table(plate, base, len(_HEADINGS) if skew else 1), loads.T.copy()[:, None, None]
    places, blend = _neutral_axes(table, loads)
    if skew:
        aside = (blend * (table.aside.take(places, axis=1) * by_term).sum(axis=0)).sum(axis=0)
        headings, weights = _about_both_axes(loads, aside)
        each = np.arange(len(loads))
        places, blend = places[:, headings, each], weights * blend[:, headings, each]
    totals = blend * (table.total.take(places, axis=1) * by_term).sum(axis=0)
    found: Floats = np.maximum((totals * table.shares.take(places, axis=1)).sum(axis=(1, 2)).T, 0.0)
    return found


def crushing(plate: RigidPlate, base: Block, loads: Floats) -> tuple[Floats, Floats]:
    """The moment about the farthest anchor, and the most that the block can resist, at the worst heading."""
    table = _table(plate, base, len(_HEADINGS) if loads[:, 3].any() else 1)
    ratios = np.maximum(0.0, loads @ table.about_farthest) / table.crushing
    resisted = table.crushing[ratios.argmax(axis=1)]
    return ratios.max(axis=1) * resisted, resisted


def _neutral_axes(table: _Table, loads: Floats) -> tuple[NDArray[np.intp], Floats]:
    """By (pair, heading, load): the two places between which the base comes to resist a load, and the part of each."""
    spare = (loads @ table.spare).reshape(len(loads), len(table.crushing), -1)
    after = np.maximum((spare > 0).argmax(axis=2), 1) + np.arange(0, spare[0].size, spare.shape[2])
    places = after.T.copy() + _PAIR[:, None]
    return places, _blend(spare.take(places + np.arange(0, spare.size, spare[0].size)))


def _about_both_axes(loads: Floats, aside: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Each heading of the axis resists a moment of some direction. The two about the load's own are blended."""
    moment = loads[:, 2] + 1j * loads[:, 3] + 1e-9
    resisted = ((moment * _TURNS.conj()).real + 1j * aside) * _TURNS * (1 / moment)
    headings = (resisted.imag < 0).sum(axis=0).clip(1, len(_TURNS) - 1) + _PAIR
    either = resisted[headings, np.arange(len(loads))]
    weights = _blend(either.imag)
    # A blend of two directions is a little less than either.
    return headings, weights / (weights * either.real).sum(axis=0).clip(0.9, 1.0)


def _blend(pair: Floats) -> Floats:
    """The parts of a value below nought and of one above it that add up to nought."""
    parts = np.maximum([pair[1], -pair[0]], 1e-100)
    blend: Floats = parts / (parts[0] + parts[1])
    return blend


class _Contact(NamedTuple):
    """Integrals over the part of an outline that lies behind an axis. u is the distance behind it, and v is aside."""

    chord: Floats
    area: Floats
    u: Floats
    uu: Floats
    v: Floats
    uv: Floats


def _contact(corners: Floats, aside: Floats, axes: Floats) -> _Contact:
    """By (heading, axis), for corners by (heading, corner). Green's theorem: the cut along the axis adds nothing."""
    u0, v0 = axes[..., None] - corners[:, None], aside[:, None]
    u1, v1 = np.roll(u0, -1, axis=2), np.roll(v0, -1, axis=2)
    on_axis = v0 + (v1 - v0) * u0 / np.where(u0 == u1, 1.0, u0 - u1)
    v0, v1, u0, u1 = np.where(u0 > 0, v0, on_axis), np.where(u1 > 0, v1, on_axis), u0.clip(0), u1.clip(0)
    u, v = (start + np.multiply.outer(_GAUSS, end - start) for start, end in ((u0, u1), (v0, v1)))
    integrands = np.ones_like(u), u, u * u / 2, u * u * u / 3, u * v, u * u * v / 2
    return _Contact(*(np.einsum("ghac,hac->ha", each, (v1 - v0) / 2) for each in integrands))


class _Bearing(NamedTuple):
    """By (heading, place of the axis). Distances are toward the side that lifts, or else `aside`."""

    push: Floats
    push_for_each_pull: Floats
    """The base supplies `push`, and this much more for each unit of the anchors' tension."""
    at: Floats
    aside: Floats
    stretches: Floats
    """Of each anchor."""


@lru_cache(maxsize=256)
def _table(plate: RigidPlate, base: Elastic | Block, count: int) -> _Table:
    cos, sin = np.cos(_HEADINGS[:count, None]), np.sin(_HEADINGS[:count, None])

    def seen(spots: tuple[Spot, ...]) -> tuple[Floats, Floats]:
        x, y = np.array(spots, dtype=float).T
        return np.round(x * sin + y * cos, 9), x * cos - y * sin

    rim, (anchors, anchors_aside) = seen(plate.outline.corners()), seen(plate.anchors)
    toe, farthest = rim[0].min(axis=1, keepdims=True), anchors.max(axis=1, keepdims=True)
    axes = toe + (farthest - toe) * _PLACES
    if isinstance(base, Elastic):
        bearing, resisted = _on_elastic(_contact(*rim, axes), axes, anchors, base), np.zeros(count)
    else:
        face = seen(plate.body)[0].min(axis=1, keepdims=True) if plate.body else toe
        bearing, resisted = _on_block(rim, axes, anchors, base, face, plate.strength)
    # Two more places: with the plate lifted clear and its anchors pulled alike, and with the base past its strength.
    push, for_each_pull, at, aside, stretches = (
        np.concatenate([each[:, :1], each, each[:, -1:]], 1) for each in bearing
    )
    push[:, 0], for_each_pull[:, 0], stretches[:, 0], push[:, -1], for_each_pull[:, -1] = 0.0, 0.0, 1.0, _ENDLESS, 0.0
    shares = stretches / stretches.sum(axis=2, keepdims=True)
    pulled_at, pulled_aside = (np.einsum("hpa,ha->hp", shares, each) for each in (anchors, anchors_aside))
    # Each of these multiplies a load.
    one, pull = np.eye(4)[:2, :, None, None]
    tipping = np.array([0 * cos, 0 * cos, cos, sin])
    needed = (tipping - pull * at) / (pulled_at - at)
    supplied = one * push + for_each_pull * needed
    return _Table(
        ((supplied + pull - needed) * (pulled_at - at)).reshape(4, -1),
        (supplied + pull).reshape(4, -1),
        ((supplied + pull) * pulled_aside - supplied * aside).reshape(4, -1),
        shares.reshape(-1, len(plate.anchors)).T.copy(),
        (tipping - pull * farthest)[..., 0],
        resisted,
    )


def _on_elastic(contact: _Contact, axes: Floats, anchors: Floats, base: Elastic) -> _Bearing:
    stretches = np.maximum(0.0, anchors[:, None] - axes[..., None])
    for_each_pull = contact.u / (base.spring * stretches.sum(axis=2))
    return _Bearing(0 * axes, for_each_pull, axes - contact.uu / contact.u, contact.uv / contact.u, stretches)


def _on_block(
    rim: tuple[Floats, Floats], axes: Floats, anchors: Floats, base: Block, face: Floats, strength: float
) -> tuple[_Bearing, Floats]:
    """With the greatest moment about the farthest anchor that it can resist. Tensions grow from the block's end."""
    contact, toe, farthest = _contact(*rim, axes), axes[:, :1], anchors.max(axis=1, keepdims=True)
    push, at, room = base.stress * contact.area, axes - contact.u / contact.area, axes[:, -1:] - axes
    inward = 0 * axes
    if strength < math.inf:
        inward = np.maximum(0.0, _farthest_push(_contact(*rim, face), face, push, base, strength) - at)
    resisted = np.where(inward <= room, push * (farthest - at - inward), 1e-9).max(axis=1)
    inward, counted = np.minimum(inward, room), anchors - toe >= base.least_lever * (farthest - toe)
    stretches = np.maximum(0.0, anchors[:, None] - (axes + inward)[..., None]) * counted[:, None]
    return _Bearing(push, 0 * axes, at + inward, contact.v / contact.area, stretches), resisted


def _farthest_push(toe: _Contact, face: Floats, push: Floats, base: Block, strength: float) -> Floats:
    """How near to the rim a push can act, if the plate bends no more than it may at the body's face.

    A small push lies wholly under the cantilever. A greater one loads as much of it as it can carry, and runs on in.
    """
    width = np.maximum(toe.chord, 1e-9)
    carried, block = math.sqrt(2 * strength / base.stress), push / (base.stress * width)
    beyond_face = np.where(block < carried, strength * width / push, carried - block / 2)
    return np.where(base.stress * toe.u > strength * width, face - beyond_face, -np.inf)
