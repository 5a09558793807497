"""Where each load is put, and which of its arrangements can govern a part."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from typing import Literal, NamedTuple

import numpy as np

from railbim.analysis.frame import Kind
from railbim.analysis.hermite import Array, Singles
from railbim.core.forces import Case

Pair = tuple[int, int]


class Placing(NamedTuple):
    """One way to put a load case on the structure."""

    kind: Kind
    size: str
    """The field of each member's `Sizes` that it takes."""
    how: Literal["moving", "any way", "either face", "one way", "unbroken", "turning"]
    """A moving load stands at each place in turn, and on a handrail it may point any way. A spread one covers the
    spans where it does harm, or else any unbroken row of them. Inertia acts on every member at once, in any
    direction."""
    on_glass: bool = True

    @property
    def is_spread(self) -> bool:
        return self.how in ("either face", "one way")


_ON_HANDRAIL: tuple[Kind, ...] = ("handrail line", "handrail at 30", "handrail at 60")
PLACINGS: dict[Case, tuple[Placing, ...]] = {
    "line": (Placing("line", "line", "either face"), Placing("infill line", "infill_line", "either face")),
    "line down": (Placing("line down", "line", "one way"),),
    "handrail line": tuple(Placing(kind, "line", "either face") for kind in _ON_HANDRAIL),
    "with line": (Placing("line down", "with_line", "one way"),),
    "point": (Placing("point", "point", "moving"),),
    "aslant point": (Placing("point aslant", "point", "moving"),),
    "point along": (Placing("point along", "point", "moving"),),
    "point down": (Placing("point down", "point", "moving"),),
    "handrail point": (Placing("handrail point", "point", "any way"),),
    "vertical": (
        Placing("point down", "down_point", "moving"),
        Placing("handrail point down", "down_point", "moving"),
        Placing("line down", "downward", "one way"),
        Placing("handrail down", "handrail_down", "one way"),
    ),
    "infill": (Placing("square foot", "infill", "moving"),),
    "pressure": (Placing("pressure", "pressure", "either face"),),
    # The glass takes the wind as uniform. For what holds it, a code may raise the resultant too.
    "wind": (
        Placing("pressure", "wind", "either face"),
        Placing("raised pressure", "raised wind", "either face", False),
    ),
    "even wind": (
        Placing("pressure", "one", "either face"),
        Placing("raised pressure", "raised", "either face", False),
    ),
    "earthquake": (Placing("inertia x", "one", "turning"),),
    "gate": (Placing("leaf", "one", "one way"),),
}
# An earthquake from between two of these directions is at most 0.5% worse.
_TURNS = np.arange(16) * np.pi / 16
_TINY = np.float32(1e-30)
# Of one quantity beside another, in single precision.
_ROUNDING = 1e-7
STATES = 3
"""A part keeps the worst of the arrangements in which one of two quantities leads, the other does, or neither."""


def directions(headings: Array) -> Singles:
    """From inertia along x and along y to that in each direction: (heading, 2, direction). They start from a gauge's
    own heading, so that it does not matter how the run is drawn."""
    turns = np.add.outer(headings, _TURNS)
    return np.stack([np.cos(turns), np.sin(turns)], axis=1, dtype=np.float32)


def on_other_face(own: Array, spans: Array) -> Singles:
    """How far each span may be pushed the other way, for a gauge on each heading: not at all in line, and fully round
    a corner. A span with no heading is loaded or not."""
    share: Singles = np.fmax(0, np.minimum(1, 1 - np.cos(np.subtract.outer(own, spans)))).astype(np.float32)
    return share


def patterns(influences: Singles, reversed_share: Singles) -> Singles:
    """For each influence line, (gauge, line, span): the whole load where it does harm, and elsewhere none or less."""
    factors: Singles = np.maximum(np.copysign(np.float32(1), influences), -reversed_share[:, None])
    return factors


def under_patterns(by_span: Singles, reversed_share: Singles, apart: Pair | None) -> Singles:
    """From each span's effect, (gauge, quantity, span), to the effects of the patterns that are worst."""
    factors = patterns(_influences(by_span, apart), reversed_share)
    # The two are the same product. Each is the quicker for its size of matrix.
    effects: Singles = by_span @ factors.swapaxes(1, 2) if apart else np.einsum("gqs,gls->gql", by_span, factors)
    return effects


def unbroken(by_span: Singles) -> Singles:
    """The effects of the load on each row of spans."""
    first, last = np.triu_indices(by_span.shape[2] + 1, 1)
    sums = np.pad(by_span, ((0, 0), (0, 0), (1, 0))).cumsum(axis=2)
    effects: Singles = sums[:, :, last] - sums[:, :, first]
    return effects


def aimed(by_axis: Singles, influences: Singles) -> Singles:
    """From the effects of a load along three axes at each place, (gauge, quantity, 3 x place), to those at the worst
    place and in the worst direction for each influence line, (gauge, line, 3 x place)."""
    squares = influences * influences
    worst = (squares[:, :, ::3] + squares[:, :, 1::3] + squares[:, :, 2::3]).argmax(axis=2)
    gauges, lines = np.ogrid[: len(worst), : worst.shape[1]]
    toward = influences.reshape(*worst.shape, -1, 3)[gauges, lines, worst]
    toward /= np.maximum(np.linalg.norm(toward, axis=2, keepdims=True), _TINY)
    there = by_axis.reshape(*by_axis.shape[:2], -1, 3)[gauges, :, worst]
    effects: Singles = np.einsum("glqa,gla->gql", there, toward)
    return effects


def pushed_any_way(by_axis: Singles, apart: Pair | None) -> Singles:
    """Along each axis, and aimed for each of a gauge's quantities. The opposite way is just as bad."""
    return np.concatenate([by_axis, aimed(by_axis, _influences(by_axis, apart, (1,)))], axis=2)


def _influences(effects: Singles, apart: Pair | None, signs: tuple[int, ...] = (1, -1)) -> Singles:
    """The influence lines of each quantity, and of mixtures of the two that peak `apart`, with each of these signs."""
    if apart is None:
        return np.concatenate([sign * effects for sign in signs], axis=1)
    scale = np.maximum(np.abs(effects) @ np.ones((effects.shape[2], 1), np.float32), _TINY)
    influences: Singles = _mixtures(effects.shape[1], apart, signs) @ (effects / scale)
    return influences


@cache
def _mixtures(count: int, apart: Pair, signs: tuple[int, ...]) -> Singles:
    alone = np.eye(count, dtype=np.float32)
    lines = np.array([*alone, alone[apart[0]] + alone[apart[1]], alone[apart[0]] - alone[apart[1]]])
    return np.concatenate([sign * lines for sign in signs])


def governing(effects: Singles, counts: Sequence[int], apart: Pair | None) -> Singles:
    """From (gauge, quantity, arrangement), with so many of each case, to magnitudes that cover them all:
    (gauge, quantity, case, state). It overwrites the effects."""
    sizes, firsts = np.abs(effects, out=effects), list(accumulate(counts[:-1], initial=0))
    if apart is None:
        return greatest_of(sizes, firsts)[..., None]
    pair = sizes[:, apart]
    greatest = greatest_of(pair, firsts)
    # Where one of the two is only rounding, it must not sort the arrangements.
    greatest *= greatest.min(axis=1, keepdims=True) > _ROUNDING * greatest.max(axis=1, keepdims=True)
    pair *= greatest[:, ::-1].repeat(counts, axis=2)
    first, other = pair[:, :1], pair[:, 1:]
    first_leads, other_leads = 3 * other <= first, other > 3 * first
    states, kept = np.empty((*sizes.shape[:2], len(counts), STATES), np.float32), np.empty_like(sizes)
    for state, arrangements in enumerate((first_leads, first_leads == other_leads, other_leads)):
        states[..., state] = greatest_of(np.multiply(sizes, arrangements.astype(np.float32), out=kept), firsts)
    return states


def greatest_of(sizes: Singles, firsts: Sequence[int]) -> Singles:
    """Along the last axis, from each of `firsts` to the next. Magnitudes order as their bits do, which is quicker."""
    greatest: Singles = np.maximum.reduceat(sizes.view(np.int32), firsts, axis=-1).view(np.float32)
    return greatest
