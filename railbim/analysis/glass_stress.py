"""From the loads that the structure puts on one light to its stress and deflection, case by case."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from railbim.analysis.arrangements import aimed, greatest_of, patterns
from railbim.analysis.hermite import Array, Indices, Singles
from railbim.analysis.pane import PORTS, Pane
from railbim.analysis.solved_pane import Peaks, SolvedPane, solve_pane

ON_GLASS = *Peaks._fields, "deflection"
ON_CARRIED_GLASS = *ON_GLASS, "flex"
"""Where the deflection includes the supports' movement. The last is the glass's own part of it."""

_STRESSES = len(Peaks._fields)
# So many arrangements are quicker to read than to sort out.
_FEW = 150


class ReportsMethod(NamedTuple):
    """How a maker's report would find the same light's stress."""

    thickness: float
    """The effective one, for deflection."""
    to_stress: float = 1.0
    """From the stress in a plate of that thickness."""
    hole_factor: float = 1.0

    def stress(self, pane: Pane, weights: Array) -> Array:
        solved = solve_pane(pane._replace(section=self.thickness))
        peaks = solved.peaks(weights)
        at_supports = self.hole_factor / solved.hot_spot_factor * peaks.support
        stress: Array = self.to_stress * peaks._replace(support=at_supports).on_hard_gaskets
        return stress


def patterned(solved: SolvedPane, by_span: Singles, reversed_share: Singles) -> Singles:
    """From each span's loads on some equal lights, (light, unit load, span), to the patterns that can be worst for
    each: those that load either end support most, sway either top corner most, or twist it most; and every span."""
    lines = solved.tell_tales @ by_span
    # A standoff's own reaction may be against the load.
    lines[:, :2] *= np.sign(lines[:, :2].sum(axis=2, keepdims=True))
    factors = np.ones((len(lines), lines.shape[1] + 1, lines.shape[2]), np.float32)
    factors[:, :-1] = patterns(lines, reversed_share)
    if solved.pane.supports.warp:
        factors = np.concatenate([factors, _loaded_and_warped(solved, by_span, reversed_share)], axis=1)
    arranged: Singles = by_span @ factors.swapaxes(1, 2)
    return arranged


def _loaded_and_warped(solved: SolvedPane, by_span: Singles, reversed_share: Singles) -> Singles:
    """Other spans can only warp such a light. These patterns do so most, each way: with its own load, and without."""
    warp = np.array(solved.pane.supports.warp, np.float32)
    warped = warp @ by_span[:, -len(warp) :]
    either_way = patterns(np.stack([warped, -warped], axis=1), reversed_share)
    is_its_own = by_span[:, : PORTS.start].any(axis=1, keepdims=True)
    return np.concatenate([np.where(is_its_own, own, either_way) for own in (1.0, 0.0)], axis=1)


def aimed_at(solved: SolvedPane, by_axis: Singles) -> Singles:
    """From a handrail's point load along three axes at each place, (light, unit load, 3 x place), to the arrangements
    that are worst for each tell-tale, and for the stress at the brackets' holes."""
    if not solved.pane.brackets:
        return aimed(by_axis, solved.tell_tales @ by_axis)
    # Of the stresses round the holes, the one that some place and direction make greatest is aimed at.
    squares = np.square(solved.at_brackets @ by_axis)
    worst = (squares[:, :, ::3] + squares[:, :, 1::3] + squares[:, :, 2::3]).max(axis=2).argmax(axis=1)
    return aimed(by_axis, np.concatenate([solved.tell_tales @ by_axis, solved.at_brackets[worst, None] @ by_axis], 1))


def worst_of(solved: SolvedPane, arranged: Singles, counts: Sequence[int]) -> tuple[Singles, Singles]:
    """From the arrangements on some equal lights, (light, unit load, arrangement), with so many of each case.

    It gives `ON_CARRIED_GLASS` by (light, quantity, case), and for each light and case the weights of the arrangement
    that stresses it most.
    """
    weights, lights = arranged.swapaxes(1, 2), np.arange(len(arranged))[:, None]
    read = _read(solved, weights) if arranged[:, 0].size <= _FEW else _read_where_worst(solved, arranged, counts)
    return greatest_of(read, [*accumulate(counts[:-1], initial=0)]), weights[lights, _most_stressed(read, counts)]


def _read_where_worst(solved: SolvedPane, arranged: Singles, counts: Sequence[int]) -> Singles:
    """An arrangement is read only if it could give more than another of its case is known to."""
    weights, lights, bounds = arranged.swapaxes(1, 2), np.arange(len(arranged))[:, None], solved.bounds(arranged)
    likely, read = _most_stressed(bounds, counts), np.zeros_like(bounds)
    known = _read(solved, weights[lights, likely])
    read[lights, :, likely] = known.swapaxes(1, 2)
    light, arrangement = np.nonzero((bounds > known.repeat(counts, axis=2)).any(axis=1))
    read[light, :, arrangement] = solved.read(weights[light, arrangement])
    return read


def _read(solved: SolvedPane, weights: Singles) -> Singles:
    """From (light, arrangement, unit load) to (light, quantity, arrangement)."""
    return solved.read(weights.reshape(-1, solved.unit_loads)).reshape(*weights.shape[:2], -1).swapaxes(1, 2)


def _most_stressed(read: Singles, counts: Sequence[int]) -> Indices:
    """For each light and case, which arrangement."""
    stresses, edges = read[:, :_STRESSES].max(axis=1), pairwise(accumulate(counts, initial=0))
    return np.array([first + stresses[:, first:stop].argmax(axis=1) for first, stop in edges]).T
