"""A thin plate of bicubic Hermite (Bogner-Fox-Schmit) elements on a tensor grid.

A parallelogram is the same grid under a shear: the point (x, y) of the grid lies at (x, y + slope x).
Arrays over the unknowns have the shape (x unknown, y unknown, case).

A laminate has a second field, q, on the same mesh. The plies stretch as if they were bent to w + q, so its gradient
is the interlayer's shear. With k for curvature, the energy for each unit of area is

    D0/2 k(w):C:k(w) + A d^2/2 k(w + q):C:k(w + q) + G d^2/(2 tv) |grad q|^2

A stiff interlayer drives q to nought, which the mesh can do exactly, so it does not lock.

A gradient has no curl, which makes plies that twist too stiff, and hides up to 9% of the stress in a raked or wide
light. A third field, u, restores it: the shear becomes grad q + (u, 0), and the stretch gains the strain of (u, 0).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from math import hypot, sqrt, tanh
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_solve_banded, cholesky_banded

from railbim.analysis.hermite import Array, Axis

# A derivative is written as weights on the grid's own: (order along x, order along y).
_GRID = np.eye(9).reshape(3, 3, 3, 3)
# A held unknown gets a spring this many times its own stiffness, so that every reaction is a spring's force.
_RIGID = 1e10


@dataclass(frozen=True, eq=False)
class Restraints:
    springs: Array
    held: NDArray[np.bool_]
    base_stiffness: float = 0.0
    """Against rotation about the bottom edge, for each unit of its length."""
    embedment: float = 0.0
    """Of glass below the bottom edge that is held flat, while its plies may slip."""

    @classmethod
    def none(cls, x: Axis, y: Axis, base_stiffness: float = 0.0, embedment: float = 0.0) -> "Restraints":
        shape = x.unknowns, y.unknowns
        return cls(np.zeros(shape), np.zeros(shape, dtype=bool), base_stiffness, embedment)


class Slip(NamedTuple):
    """What a laminate adds to the rigidity of its loose plies."""

    rigidity: float
    bond: float
    curls: bool = False
    """Whether to solve for the third field, which takes about three times as long."""


@dataclass(frozen=True, eq=False)
class Plate:
    x: Axis
    y: Axis
    rigidity: float
    poisson: float
    slope: float = 0.0
    slip: Slip | None = None

    @property
    def fields(self) -> int:
        return 2 + self.slip.curls if self.slip else 1

    @property
    def _gradient(self) -> Array:
        """True derivatives along x and z."""
        return np.array([_GRID[1, 0] - self.slope * _GRID[0, 1], _GRID[0, 1]])

    @property
    def _curvatures(self) -> Array:
        """True curvatures xx, zz and xz."""
        xx, xy, yy, slope = _GRID[2, 0], _GRID[1, 1], _GRID[0, 2], self.slope
        return np.array([xx - 2 * slope * xy + slope**2 * yy, yy, xy - slope * yy])

    @property
    def _sideways_strains(self) -> Array:
        """What u adds to those."""
        along_x, along_z = self._gradient
        return np.array([along_x, 0 * along_x, along_z / 2])

    def solve(self, restraints: Restraints, loads: Array) -> tuple[Array, Array]:
        """The unknowns of the deflection, and the force that each gives to its support."""
        fields, forces = self.solve_fields(restraints, loads)
        return fields[0], forces

    def solve_fields(self, restraints: Restraints, loads: Array) -> tuple[Array, Array]:
        """The same, with a first index on the unknowns: w, then a laminate's q and u. Loads and supports act on w."""
        nx, ny, fields = len(self.x.nodes), len(self.y.nodes), self.fields
        # Nodes are numbered along the shorter axis first, which keeps the band narrow.
        order = (3, 1, 0, 4, 2, 5) if nx <= ny else (1, 3, 0, 2, 4, 5)

        def numbered(*of_fields: NDArray[np.generic]) -> Array:
            """Fields that are not given are nought."""
            values = np.zeros((fields, nx, 2, ny, 2, of_fields[0].size // (4 * nx * ny)))
            values[: len(of_fields)] = np.reshape(of_fields, (-1, *values.shape[1:]))
            return values.transpose(order).reshape(4 * fields * nx * ny, -1)

        def gridded(values: Array) -> Array:
            shaped = values.reshape(max(nx, ny), min(nx, ny), fields, 2, 2, -1)
            return shaped.transpose(np.argsort(order)).reshape(fields, *loads.shape)

        along_x, along_y, among_fields = self._kronecker_terms(restraints)
        band = _band(along_y, along_x, among_fields) if nx <= ny else _band(along_x, along_y, among_fields)
        # Only the shear means anything. A constant in q makes none, nor does any q(x) with u = -q'(x).
        last_node, top_edge = np.zeros((2, *restraints.held.shape), dtype=bool)
        last_node[-2, -2] = top_edge[:, -2] = True
        held = numbered(*(restraints.held, last_node, top_edge)[:fields])
        springs = _RIGID * band[0] * held[:, 0] + numbered(restraints.springs)[:, 0]
        band[0] += springs
        factor = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        solution = cho_solve_banded((factor, True), numbered(loads), check_finite=False)
        return gridded(solution), gridded(springs[:, None] * solution)[0]

    def _kronecker_terms(self, restraints: Restraints) -> tuple[Array, Array, Array]:
        """The stiffness matrix as a sum of products of matrices along x, along y, and among the fields."""
        poisson, curvatures, gradient = self.poisson, self._curvatures, self._gradient

        def energy(stiffness: Array, *of_fields: Array) -> Array:
            """From the strains that each field makes: (two orders along x, two along y, two fields)."""
            strains = np.zeros((len(stiffness), 3, 3, 3))
            strains[:, : len(of_fields)] = np.stack(of_fields, axis=1)
            strains = strains[:, : self.fields]
            weights = np.tensordot(strains, np.tensordot(stiffness, strains, 1), (0, 0))
            return weights.transpose(1, 4, 2, 5, 0, 3)

        elasticity = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, 2 * (1 - poisson)]])
        over_area = energy(self.rigidity * elasticity, curvatures)
        along_base = energy(np.diag([0.0, restraints.base_stiffness * hypot(1, self.slope) ** 3]), gradient)
        if self.slip:
            shear = 0 * gradient, gradient, np.array([_GRID[0, 0], 0 * _GRID[0, 0]])
            over_area += energy(self.slip.rigidity * elasticity, curvatures, curvatures, self._sideways_strains)
            over_area += energy(self.slip.bond * np.eye(2), *shear)
            along_base += energy(self._grip(self.slip, restraints.embedment), *shear)

        x, y = self.x.products(), self.y.products()
        on_bottom_edge = np.zeros_like(y)
        for first, second in np.ndindex(2, 2):
            on_bottom_edge[first, second, 0, first, 1, second] = 1
        terms = []
        for weights, up in ((over_area, y), (along_base, on_bottom_edge)):
            orders = np.nonzero(weights.any(axis=(4, 5)))
            terms.append((x[orders[:2]], up[orders[2:]], weights[orders]))
        along_x, along_y, among_fields = map(np.concatenate, zip(*terms, strict=True))
        return along_x, along_y, among_fields

    def _grip(self, slip: Slip, embedment: float) -> Array:
        """How the embedded glass resists slip at the bottom edge, along x and z.

        It is a lap joint of length e with a free end, whose stiffness is sqrt(D S) tanh(e sqrt(S / D)). D is the
        plies' stretching for a slip square to the edge, and their shear for one along it.
        """
        stretch = hypot(1, self.slope)
        rigidities = slip.rigidity, slip.rigidity * (1 - self.poisson) / 2
        springs = [sqrt(each * slip.bond) * tanh(embedment * sqrt(slip.bond / each)) for each in rigidities]
        square_and_along = np.array([[-self.slope, 1], [1, self.slope]]) / stretch
        grip: Array = stretch * square_and_along.T @ np.diag(springs) @ square_and_along
        return grip

    def deflections(self, unknowns: Array, x: Array, y: Array) -> Array:
        """On the grid of points x by y: (x, y, case)."""
        return _on_grid(unknowns, self.x.basis(x)[0], self.y.basis(y)[0])

    def moments_on_grid(self, unknowns: Array, x: Array, y: Array, sideways: Array | None = None) -> Array:
        """Mohr's circle of bending moment on the grid of points x by y: (component, x, y, case).

        `sideways` is a field like u, whose strain counts as curvature.
        """
        along_x, along_y = self.x.basis(x), self.y.basis(y)
        return self._mohr(unknowns, sideways, lambda field, i, j: _on_grid(field, along_x[i], along_y[j]))

    def moments_at(self, unknowns: Array, x: Array, y: Array, sideways: Array | None = None) -> Array:
        """The same at scattered points: (component, point, case)."""
        along_x, along_y = self.x.basis(x), self.y.basis(y)
        return self._mohr(
            unknowns, sideways, lambda field, i, j: (along_y[j][:, None] @ np.tensordot(along_x[i], field, 1))[:, 0]
        )

    def _mohr(self, unknowns: Array, sideways: Array | None, derivative: Callable[[Array, int, int], Array]) -> Array:
        """The mean moment, half the difference, and the twist."""
        mean, split = (1 + self.poisson) / 2, (1 - self.poisson) / 2
        circle = self.rigidity * np.array([[mean, mean, 0], [split, -split, 0], [0, 0, 2 * split]])

        def of(field: Array, strains: Array) -> Array:
            orders = np.nonzero(strains.any(axis=0))
            values = np.stack([derivative(field, i, j) for i, j in zip(*orders, strict=True)])
            return np.tensordot(circle @ strains[:, orders[0], orders[1]], values, 1)

        bending = of(unknowns, self._curvatures)
        return bending if sideways is None else bending + of(sideways, self._sideways_strains)


def principal(moments: Array) -> Array:
    """The greater principal moment, on whichever face is in tension."""
    greatest: Array = np.abs(moments[0]) + np.sqrt(moments[1] ** 2 + moments[2] ** 2)
    return greatest


def flexural_rigidity(modulus: float, thickness: float, poisson: float) -> float:
    return modulus * thickness**3 / (12 * (1 - poisson**2))


def _on_grid(unknowns: Array, along_x: Array, along_y: Array) -> Array:
    values: Array = along_y @ np.tensordot(along_x, unknowns, 1)
    return values


@cache
def _lower_triangle(fast_nodes: int, fields: int) -> tuple[NDArray[np.intp], ...]:
    """For one node's columns: which entries of the two axes' blocks, and of the fields', fall where in the band."""
    indices = np.indices((fields, fields, 2, 3, 2, 2, 3, 2)).reshape(8, -1)
    field, field_other, slow, slow_step, slow_other, fast, fast_step, fast_other = indices
    column, other = 4 * field + 2 * slow + fast, 4 * field_other + 2 * slow_other + fast_other
    below = 4 * fields * ((slow_step - 1) * fast_nodes + fast_step - 1) + other - column
    in_slow, in_fast = 6 * slow + 2 * slow_step + slow_other, 6 * fast + 2 * fast_step + fast_other
    return tuple(each[below >= 0] for each in (in_slow, in_fast, field, field_other, column, below))


def _band(slow: Array, fast: Array, among_fields: Array) -> Array:
    """The sum of the Kronecker products, in LAPACK's lower band storage."""
    terms, slow_nodes, fast_nodes, fields = len(slow), slow.shape[1], fast.shape[1], among_fields.shape[1]
    in_slow, in_fast, field, field_other, column, below = _lower_triangle(fast_nodes, fields)
    weighted = (
        fast.reshape(terms, -1, 12).transpose(2, 0, 1)[in_fast] * among_fields[:, field, field_other].T[..., None]
    )
    entries = slow.reshape(terms, -1, 12).T[in_slow] @ weighted
    band = np.zeros((slow_nodes, fast_nodes, 4 * fields, 4 * fields * (fast_nodes + 2)))
    band[:, :, column, below] = entries.transpose(1, 2, 0)
    return band.reshape(-1, band.shape[-1]).T
