"""From the loads that the structure puts on one light to its stress and deflection, case by case."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from railbim.analysis.arrangements import aimed, patterns
from railbim.analysis.hermite import Array
from railbim.analysis.pane import PORTS, Pane, Peaks, SolvedPane, solve_pane

ON_GLASS = *Peaks._fields, "deflection", "reported"
"""The last is the stress by the method of the makers' reports."""
ON_CARRIED_GLASS = *ON_GLASS, "flex"
"""Where the deflection includes the supports' movement. The last is the glass's own part of it."""

# An arrangement whose loads could not give this part of the stress that another's do give does not govern.
_NEGLIGIBLE = 0.4
# From Mohr's circle to the normal stress in each of eight directions.
_NORMALS = np.array([(1.0, np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4])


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


def patterned(solved: SolvedPane, by_span: Array, reversed_share: Array) -> Array:
    """From each span's loads on some equal lights, (light, unit load, span), to the patterns that can be worst for
    each: those that load either end support most, sway either top corner most, or twist it most; and every span."""
    lines = solved.tell_tales @ by_span
    # A standoff's own reaction may be against the load.
    lines[:, :2] *= np.sign(lines[:, :2].sum(axis=2, keepdims=True))
    factors = np.ones((len(lines), lines.shape[1] + 1, lines.shape[2]))
    factors[:, :-1] = patterns(lines, reversed_share)
    if solved.pane.supports.warp:
        factors = np.concatenate([factors, _loaded_and_warped(solved, by_span, reversed_share)], axis=1)
    # A pattern that repeats an earlier one is emptied, and so is not read.
    earlier = np.tri(factors.shape[1], k=-1, dtype=bool)
    factors[((factors[:, :, None] == factors[:, None]).all(axis=3) & earlier).any(axis=2)] = 0
    arranged: Array = by_span @ factors.swapaxes(1, 2)
    return arranged


def _loaded_and_warped(solved: SolvedPane, by_span: Array, reversed_share: Array) -> Array:
    """Other spans can only warp such a light. These patterns do so most, each way: with its own load, and without."""
    warp = np.array(solved.pane.supports.warp)
    warped = warp @ by_span[:, -len(warp) :]
    either_way = patterns(np.stack([warped, -warped], axis=1), reversed_share)
    is_its_own = by_span[:, : PORTS.start].any(axis=1, keepdims=True)
    return np.concatenate([np.where(is_its_own, own, either_way) for own in (1.0, 0.0)], axis=1)


def aimed_at(solved: SolvedPane, by_axis: Array) -> Array:
    """From a handrail's point load along three axes at each place, (light, unit load, 3 x place), to the arrangements
    that are worst for each tell-tale, and for the stress at the brackets' holes."""
    arranged = aimed(by_axis, solved.tell_tales @ by_axis)
    if not solved.pane.brackets:
        return arranged
    at_holes = np.tensordot(_NORMALS, solved.stresses[:, :, solved.readings[3]], 1).reshape(-1, solved.unit_loads)
    # Each of those stresses is aimed at, and the arrangement that makes its own the greatest is kept.
    for_each = aimed(by_axis, at_holes @ by_axis)
    worst = np.einsum("su,lus->ls", at_holes, for_each).argmax(axis=1)
    return np.dstack([arranged, for_each[np.arange(len(worst)), :, worst]])


def worst_of(solved: SolvedPane, cases: Sequence[Array], method: ReportsMethod) -> tuple[Array, Array]:
    """Each case is its arrangements on some equal lights, (light, unit load, arrangement).

    For each light and case it gives `ON_CARRIED_GLASS`, and the weights of the arrangement that stresses it most.
    """
    counts = [case.shape[2] for case in cases]
    edges, weights = list(accumulate(counts, initial=0)), np.concatenate(cases, axis=2).swapaxes(1, 2)

    def with_greatest(values: Array) -> Array:
        """The weights of one arrangement for each light and case, as columns."""
        chosen = np.column_stack([first + values[:, first:last].argmax(axis=1) for first, last in pairwise(edges)])
        columns: Array = weights[np.arange(len(weights))[:, None], chosen].reshape(-1, solved.unit_loads).T
        return columns

    bounds = np.abs(weights) @ solved.severity
    least = _NEGLIGIBLE * solved.peaks(with_greatest(bounds)).on_soft_gaskets.reshape(len(weights), -1)
    may_govern = bounds > least.repeat(counts, axis=1)
    read, arrangements = np.zeros((len(ON_GLASS), *bounds.shape)), weights[may_govern].T
    read[:, may_govern] = [*solved.peaks(arrangements), solved.deflection(arrangements), solved.flex(arrangements)]
    worst = with_greatest(Peaks(*read[:-2]).on_soft_gaskets)
    *greatest, flex = np.maximum.reduceat(read, edges[:-1], axis=2)
    reported = method.stress(solved.pane, worst).reshape(least.shape)
    return np.stack([*greatest, reported, flex], axis=2), worst.T.reshape(*least.shape, -1)
