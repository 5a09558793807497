"""Cubic Hermite elements along one axis. Each node has two unknowns: a value and a slope."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import ceil

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

# The shape functions on a unit element, as coefficients of 1, s, s^2 and s^3; then their two derivatives.
_SHAPES = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_DIFFERENTIATE = np.diag([1.0, 2.0, 3.0], 1)
_DERIVATIVES = np.stack([_SHAPES, _DIFFERENTIATE @ _SHAPES, _DIFFERENTIATE @ _DIFFERENTIATE @ _SHAPES])
_POWERS = np.arange(4)
_IS_SLOPE = np.array([0, 1, 0, 1])
_ORDERS = np.arange(3)
# The integral over a unit element of the p-th derivative of one function times the q-th of another.
_PRODUCTS = np.einsum("pia,ij,qjb->pqab", _DERIVATIVES, 1 / (_POWERS[:, None] + _POWERS + 1), _DERIVATIVES)


class Axis:
    def __init__(self, nodes: ArrayLike) -> None:
        self.nodes: Array = np.asarray(nodes, dtype=float)
        self.sizes: Array = np.diff(self.nodes)
        self.unknowns = 2 * len(self.nodes)

    def halved(self) -> "Axis":
        return Axis(self.samples())

    def samples(self) -> Array:
        """The nodes and the points midway between them."""
        return np.sort(np.concatenate([self.nodes, self.nodes[:-1] + self.sizes / 2]))

    def nearest(self, position: float) -> int:
        return int(np.abs(self.nodes - position).argmin())

    def _scales(self, sizes: Array) -> Array:
        """From a unit element to real ones: (derivative, element, function)."""
        scales: Array = sizes[:, None] ** (_IS_SLOPE - _ORDERS[:, None, None])
        return scales

    def basis(self, points: ArrayLike) -> Array:
        """Every shape function at each point: (derivative, point, unknown).

        Curvature jumps at a node, so there it is the mean of both sides; that keeps mirror images alike.
        """
        at = np.asarray(points, dtype=float)
        values = np.zeros((3, len(at), self.unknowns))
        rows, nudge = np.arange(len(at))[:, None], 1e-9 * self.nodes[-1]
        for side in (-nudge, nudge):
            element = np.searchsorted(self.nodes[1:-1], at + side)
            along = (at - self.nodes[element]) / self.sizes[element]
            local = along[:, None] ** _POWERS @ _DERIVATIVES * self._scales(self.sizes[element])
            values[:, rows, 2 * element[:, None] + _POWERS] += local / 2
        return values

    def integrals(self, start: float, end: float, tilt: float = 0.0) -> Array:
        """Each shape function integrated from `start` to `end`, weighted from 1 - tilt to 1 + tilt."""
        low, high = (np.clip((edge - self.nodes[:-1]) / self.sizes, 0, 1)[:, None] for edge in (start, end))
        plain, first = ((high ** (_POWERS + n) - low ** (_POWERS + n)) / (_POWERS + n) for n in (1, 2))
        gradient = 2 * tilt / (end - start)
        weight = 1 + gradient * (self.nodes[:-1] - (start + end) / 2)
        sizes = self.sizes[:, None]
        local = (weight[:, None] * plain + gradient * sizes * first) @ _SHAPES * sizes ** (1 + _IS_SLOPE)
        total = np.zeros((len(self.nodes), 2))
        total[:-1] += local[:, :2]
        total[1:] += local[:, 2:]
        return total.ravel()

    def products(self) -> Array:
        """Assembled integrals of derivative p times derivative q, as blocks about the diagonal.

        The indices are (p, q, node, p's unknown, q's node - node + 1, q's unknown).
        """
        scales = self._scales(self.sizes)
        local = _PRODUCTS[:, :, None] * (scales * self.sizes[:, None])[:, None, :, :, None] * scales[:, :, None, :]
        blocks = np.zeros((3, 3, len(self.nodes), 2, 3, 2))
        blocks[:, :, :-1, :, 1] += local[..., :2, :2]
        blocks[:, :, :-1, :, 2] = local[..., :2, 2:]
        blocks[:, :, 1:, :, 0] = local[..., 2:, :2]
        blocks[:, :, 1:, :, 1] += local[..., 2:, 2:]
        return blocks


def graded(length: float, features: Iterable[float], steps: Sequence[float], largest: float) -> Axis:
    """Nodes at each feature and at the distances `steps` from it, with even elements between.

    The mesh about a support is then the same in every light, so stress varies smoothly with size.
    """
    marked = {round(feature, 6) for feature in features}
    nodes = [0.0]
    for start, end in pairwise(sorted(marked | {0.0, round(length, 6)})):
        sides = (start in marked) + (end in marked)
        kept: list[float] = []
        for previous, step in pairwise([0.0, *steps]):
            if sides and end - start - sides * step >= 0.7 * (step - previous):
                kept.append(step)
        left = [start + step for step in kept] if start in marked else []
        right = [end - step for step in reversed(kept)] if end in marked else []
        low, high = left[-1] if left else start, right[0] if right else end
        size = largest
        if sides and len(kept) < len(steps):
            size = min(largest, 1.3 * (steps[len(kept)] - (kept[-1] if kept else 0.0)))
        count = ceil((high - low) / size - 1e-9)
        nodes += [*left, *(low + (high - low) * index / count for index in range(1, count)), *right, end]
    axis = Axis(nodes)
    # The band's layout needs three nodes, and two elements are too few to be accurate.
    while len(axis.nodes) < 4:
        axis = axis.halved()
    return axis
