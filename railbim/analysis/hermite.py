"""Cubic Hermite elements along one axis. Each node has two unknowns: a value and a slope."""

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from math import ceil

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Singles = NDArray[np.float32]
"""For what is only read: forces are kept to four figures, and half the bytes are read in half the time."""

# The shape functions on a unit element, as coefficients of 1, s, s^2 and s^3; then their two derivatives.
_SHAPES = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]], dtype=float).T
_DIFFERENTIATE = np.diag([1.0, 2.0, 3.0], 1)
_DERIVATIVES = np.stack([_SHAPES, _DIFFERENTIATE @ _SHAPES, _DIFFERENTIATE @ _DIFFERENTIATE @ _SHAPES])
_POWERS = np.arange(4)
_DEGREES = np.arange(1, 6)
_SIDES = np.array([[-1e-9], [1e-9]])
_IS_SLOPE = np.array([0, 1, 0, 1])
_ORDERS = np.arange(3)
# The integral over a unit element of the p-th derivative of one function times the q-th of another.
_PRODUCTS = np.einsum("pia,ij,qjb->pqab", _DERIVATIVES, 1 / (_POWERS[:, None] + _POWERS + 1), _DERIVATIVES)


class Axis:
    """Lights of one height share the axis up them, and a light's own is solved several times. So what depends only on
    an axis is remembered, and must not be changed."""

    def __init__(self, nodes: ArrayLike, smooth: NDArray[np.bool_] | None = None) -> None:
        """`smooth` marks the nodes across which curvature does not jump, whose slopes need no solving."""
        self.nodes: Array = np.asarray(nodes, dtype=float)
        self.sizes: Array = self.nodes[1:] - self.nodes[:-1]
        self.middles: Array = self.nodes[:-1] + self.sizes / 2
        self.unknowns = 2 * len(self.nodes)
        self.free = np.ones(self.unknowns, dtype=bool)
        if smooth is not None:
            self.free[1::2] = ~smooth
        self._key = self.nodes.tobytes() + self.free.tobytes()

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axis) and self._key == other._key

    def smooth_beyond(self, reach: float, features: Sequence[float]) -> "Axis":
        """With curvature that is continuous, but at its ends and within `reach` of a feature."""
        smooth = (np.abs(self.nodes[:, None] - np.array(features)) > reach + 1e-3).all(axis=1)
        smooth[[0, -1]] = False
        return Axis(self.nodes, smooth)

    @property
    def from_free(self) -> Array:
        """Every unknown from the free ones. The rest are a cubic spline's slopes, which bend it least."""
        bending, free = in_full(self.products()[2, 2]), self.free
        whole = np.eye(self.unknowns)[:, free]
        whole[~free] = -np.linalg.solve(bending[~free][:, ~free], bending[~free][:, free])
        return whole

    def halved(self) -> "Axis":
        return Axis(self.samples())

    def with_middle(self) -> "Axis":
        """For a symmetric axis: with a node on its middle, so that the two halves can share a solve."""
        half, odd = divmod(len(self.nodes), 2)
        return self if odd else Axis(np.insert(self.nodes, half, self.nodes[half - 1 : half + 1].mean()))

    def thinned(self, elements: int) -> "Axis":
        """With only the nodes that are nearest to those of this many elements, which are smallest at the two ends."""
        wanted = self.nodes[-1] * np.sin(np.linspace(0, np.pi / 2, elements + 1)) ** 2
        return Axis(np.unique([self.nodes[self.nearest(at)] for at in wanted]))

    @property
    def is_symmetric(self) -> bool:
        """About a node, and but for rounding."""
        return len(self.nodes) % 2 == 1 and bool(np.abs(self.sizes / self.sizes[::-1] - 1).max() < 1e-5)

    def samples(self) -> Array:
        """The nodes and the points midway between them."""
        return np.sort(np.concatenate([self.nodes, self.middles]))

    def nearest(self, position: float) -> int:
        return int(np.abs(self.nodes - position).argmin())

    @cached_property
    def scales(self) -> Array:
        """From a unit element to real ones: (derivative, element, function)."""
        scales: Array = self.sizes[:, None] ** (_IS_SLOPE - _ORDERS[:, None, None])
        return scales

    def basis(self, points: ArrayLike) -> Array:
        """Every shape function at each point: (derivative, point, unknown)."""
        return _basis(self, _listed(points))

    def near(self, points: ArrayLike) -> tuple[Indices, Array]:
        """The same for only the six unknowns about each point, with which those are."""
        return _near(self, _listed(points))

    def integrals(self, starts: ArrayLike, ends: ArrayLike, tilts: ArrayLike = 0.0) -> Array:
        """Each shape function integrated over an interval or several, weighted from 1 - tilt to 1 + tilt."""
        return _integrals(self, *map(_listed, (starts, ends, tilts))).reshape(*np.shape(starts), -1)

    def products(self, elements: NDArray[np.bool_] | None = None) -> Array:
        """Assembled integrals of derivative p times derivative q, as blocks about the diagonal.

        `elements` marks those that count, if not all do.
        The indices are (p, q, node, p's unknown, q's node - node + 1, q's unknown).
        """
        return _products(self, (True,) if elements is None else _listed(elements))


def _listed(values: ArrayLike) -> tuple[float, ...]:
    return tuple(np.ravel(values).tolist())


@lru_cache(maxsize=128)
def _near(axis: Axis, points: tuple[float, ...]) -> tuple[Indices, Array]:
    """Curvature jumps at a node, so there it is the mean of both sides; that keeps mirror images alike."""
    at, rows = np.array(points, dtype=float), np.arange(len(points))[:, None]
    element = axis.nodes[1:-1].searchsorted(at + _SIDES * axis.nodes[-1])
    along = (at - axis.nodes[element]) / axis.sizes[element]
    local = along[..., None] ** _POWERS @ _DERIVATIVES[:, None] * axis.scales[:, element] / 2
    values = np.zeros((3, len(at), 6))
    values[:, :, :4] = local[:, 0]
    values[:, rows, 2 * (element[1] - element[0])[:, None] + _POWERS] += local[:, 1]
    return (2 * element[0, :, None] + np.arange(6)) % axis.unknowns, values


@lru_cache(maxsize=128)
def _basis(axis: Axis, points: tuple[float, ...]) -> Array:
    (unknowns, near), values = _near.__wrapped__(axis, points), np.zeros((3, len(points), axis.unknowns))
    values[:, np.arange(len(points))[:, None], unknowns[:, ::-1]] = near[:, :, ::-1]
    return values


@lru_cache(maxsize=128)
def _integrals(axis: Axis, starts: tuple[float, ...], ends: tuple[float, ...], tilts: tuple[float, ...]) -> Array:
    start, end, tilt = (np.array(each, dtype=float)[:, None, None] for each in (starts, ends, tilts))
    nodes, sizes = axis.nodes[:-1, None], axis.sizes[:, None]
    low, high = (((edge - nodes) / sizes).clip(0, 1).repeat(5, axis=2).cumprod(axis=2) for edge in (start, end))
    moments = (high - low) / _DEGREES
    gradient = 2 * tilt / (end - start)
    weighted = (1 + gradient * (nodes - (start + end) / 2)) * moments[..., :4] + gradient * sizes * moments[..., 1:]
    local = weighted @ _SHAPES * sizes * axis.scales[0]
    total = np.zeros((len(local), len(axis.nodes), 2))
    total[:, :-1] = local[..., :2]
    total[:, 1:] += local[..., 2:]
    return total


@lru_cache(maxsize=64)
def _products(axis: Axis, elements: tuple[float, ...]) -> Array:
    scales, lengths = axis.scales, axis.sizes * elements
    local = _PRODUCTS[:, :, None] * (scales * lengths[:, None])[:, None, :, :, None] * scales[:, :, None, :]
    blocks = np.zeros((3, 3, len(axis.nodes), 2, 3, 2))
    blocks[:, :, :-1, :, 1] += local[..., :2, :2]
    blocks[:, :, :-1, :, 2] = local[..., :2, 2:]
    blocks[:, :, 1:, :, 0] = local[..., 2:, :2]
    blocks[:, :, 1:, :, 1] += local[..., 2:, 2:]
    return blocks


def in_full(blocks: Array) -> Array:
    """From blocks about the diagonal, as `Axis.products` gives them, to square matrices."""
    *others, count = blocks.shape[:-3]
    padded = np.zeros((*others, count, 2, count + 2, 2))
    for step in range(3):
        np.einsum("...iaib->...iab", padded[..., step : step + count, :])[:] = blocks[..., step, :]
    return padded[..., 1:-1, :].reshape(*others, 2 * count, 2 * count)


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
