"""Where each load is put, and which of its arrangements can govern a part."""

from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from railbim.analysis.frame import Kind
from railbim.analysis.hermite import Array
from railbim.core.forces import Case

Pair = tuple[int, int]


class Placing(NamedTuple):
    """One way to put a load case on the structure."""

    kind: Kind
    size: str
    """The field of each member's `Sizes` that it takes."""
    how: Literal["moving", "any way", "either face", "one way", "turning"]
    """A moving load stands at each place in turn, and on a handrail it may point any way. A spread one covers the
    spans where it does harm. Inertia acts on every member at once, in any direction."""
    on_glass: bool = True


_ON_HANDRAIL: tuple[Kind, ...] = ("handrail line", "handrail aslant")
PLACINGS: dict[Case, tuple[Placing, ...]] = {
    "line": (
        Placing("line", "line", "either face"),
        *(Placing(kind, "line", "either face") for kind in _ON_HANDRAIL),
        Placing("infill line", "infill_line", "either face"),
    ),
    "with line": (Placing("line down", "with_line", "one way"),),
    "point": (Placing("point", "point", "moving"), Placing("handrail point", "point", "any way")),
    "aslant point": (Placing("point aslant", "point", "moving"),),
    "vertical": (
        Placing("point down", "down_point", "moving"),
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
STATES = 3
"""A part keeps the worst of the arrangements in which one of two quantities leads, the other does, or neither."""


def from_every_side(effects: Array, own: Array) -> Array:
    """From the effects of inertia along x and along y, (gauge, quantity, 2), to those in each direction. They start
    from each gauge's own heading, so that it does not matter how the run is drawn."""
    turns = np.add.outer(own, _TURNS)
    turned: Array = effects @ np.stack([np.cos(turns), np.sin(turns)], axis=1)
    return turned


def on_other_face(own: Array, spans: Array) -> Array:
    """How far each span may be pushed the other way, (gauge, span): not at all in line, and fully round a corner."""
    share: Array = np.minimum(1.0, 1 - np.cos(own[:, None] - spans))
    return share


def patterns(influences: Array, reversed_share: Array) -> Array:
    """For each influence line, (gauge, line, span): the whole load where it does harm, and elsewhere none or less."""
    factors: Array = np.where(influences >= 0, 1.0, -reversed_share[:, None])
    return factors


def under_patterns(by_span: Array, reversed_share: Array, apart: Pair | None) -> Array:
    """From each span's effect, (gauge, quantity, span), to the effects of the patterns that are worst for each
    quantity, and for mixtures of the two that peak `apart`."""
    effects: Array = by_span @ patterns(_influences(by_span, apart), reversed_share).transpose(0, 2, 1)
    return effects


def pushed_any_way(by_axis: Array, apart: Pair | None) -> Array:
    """From the effects of a load along three axes at each place, (gauge, quantity, 3 x place), to those and the ones
    that are worst for each quantity, and for mixtures of the two that peak `apart`."""
    influences = _influences(by_axis, apart)
    # A load that points the opposite way is just as bad.
    return np.dstack([by_axis, aimed(by_axis, influences[:, : influences.shape[1] // 2])])


def aimed(by_axis: Array, influences: Array) -> Array:
    """The effects at the worst place and in the worst direction for each influence line, (gauge, line, 3 x place)."""
    at_places, gauges = influences.reshape(*influences.shape[:2], -1, 3), np.arange(len(by_axis))[:, None]
    worst = np.einsum("glpa,glpa->glp", at_places, at_places).argmax(axis=2)
    ways = at_places[gauges, np.arange(worst.shape[1]), worst]
    sizes = np.linalg.norm(ways, axis=2, keepdims=True)
    there = by_axis.reshape(*by_axis.shape[:2], -1, 3)[gauges, :, worst]
    effects: Array = np.einsum("glqa,gla->gql", there, ways / np.where(sizes > 0, sizes, 1.0))
    return effects


def _influences(effects: Array, apart: Pair | None) -> Array:
    scale = np.abs(effects).sum(axis=2, keepdims=True)
    influences: Array = _mixtures(effects.shape[1], apart) @ (effects / np.where(scale > 0, scale, 1.0))
    return influences


@cache
def _mixtures(count: int, apart: Pair | None) -> Array:
    alone = np.eye(count)
    mixed = [alone[apart[0]] + sign * alone[apart[1]] for sign in (1, -1)] if apart else []
    return np.array([*alone, *mixed, *-alone, *(-each for each in mixed)])


def governing(effects: Array, apart: Pair | None) -> Array:
    """From (gauge, quantity, arrangement) to magnitudes that cover them all, (gauge, state, quantity)."""
    # Forces are kept to four figures, and half the bytes are read in half the time.
    sizes = np.abs(effects, dtype=np.float32)
    states = np.zeros((len(sizes), STATES, sizes.shape[1]))
    states[:, 0] = greatest = sizes.max(axis=2, initial=0.0)
    if apart is None or not (has_both := greatest[:, apart].all(axis=1)).any():
        return states
    sizes, greatest = (sizes, greatest) if has_both.all() else (sizes[has_both], greatest[has_both])
    first, other = (sizes[:, [one]] * greatest[:, [rival], None] for one, rival in (apart, apart[::-1]))
    first_leads, other_leads = 3 * other <= first, other > 3 * first
    for state, arrangements in enumerate((first_leads, first_leads == other_leads, other_leads)):
        states[has_both, state] = (sizes * arrangements).max(axis=2)
    return states
