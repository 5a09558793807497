"""A thin plate of bicubic Hermite (Bogner-Fox-Schmit) elements on a tensor grid.

A parallelogram is the same grid under a shear: the point (x, y) of the grid lies at (x, y + slope x).
Arrays over the unknowns have the shape (x unknown, y unknown, case).
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_solve_banded, cholesky_banded

from railbim.analysis.hermite import Array, Axis

# The grid's second derivatives, xx, xy and yy, as orders along each axis.
_X_ORDER, _Y_ORDER = np.array([2, 1, 0]), np.array([0, 1, 2])
# A held unknown gets a spring this many times its own stiffness, so that every reaction is a spring's force.
_RIGID = 1e10


@dataclass(frozen=True, eq=False)
class Restraints:
    springs: Array
    held: NDArray[np.bool_]
    base_stiffness: float = 0.0
    """Against rotation about the bottom edge, for each unit of its length."""

    @classmethod
    def none(cls, x: Axis, y: Axis, base_stiffness: float = 0.0) -> "Restraints":
        shape = x.unknowns, y.unknowns
        return cls(np.zeros(shape), np.zeros(shape, dtype=bool), base_stiffness)


@dataclass(frozen=True, eq=False)
class Plate:
    x: Axis
    y: Axis
    rigidity: float
    poisson: float
    slope: float = 0.0

    @property
    def _curvatures(self) -> Array:
        """True curvatures xx, zz and xz from the grid's second derivatives."""
        slope = self.slope
        return np.array([[1, -2 * slope, slope**2], [0, 0, 1], [0, 1, -slope]], dtype=float)

    def solve(self, restraints: Restraints, loads: Array) -> tuple[Array, Array]:
        """The unknowns, and the force that each gives to its support."""
        nx, ny, cases = len(self.x.nodes), len(self.y.nodes), loads.shape[-1]
        # Nodes are numbered along the shorter axis first, which keeps the band narrow.
        order = (2, 0, 3, 1, 4) if nx <= ny else (0, 2, 1, 3, 4)

        def numbered(values: NDArray[np.generic]) -> NDArray[np.generic]:
            return values.reshape(nx, 2, ny, 2, -1).transpose(order).reshape(4 * nx * ny, -1)

        along_x, along_y = self._kronecker_terms(restraints.base_stiffness)
        band = _band(along_y, along_x) if nx <= ny else _band(along_x, along_y)
        springs = np.where(numbered(restraints.held)[:, 0], _RIGID * band[0], numbered(restraints.springs)[:, 0])
        band[0] += springs
        factor = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        solution = cho_solve_banded((factor, True), numbered(loads), check_finite=False)

        def gridded(values: Array) -> Array:
            shaped = values.reshape(max(nx, ny), min(nx, ny), 2, 2, cases)
            return shaped.transpose(np.argsort(order)).reshape(loads.shape)

        return gridded(solution), gridded(springs[:, None] * solution)

    def _kronecker_terms(self, base_stiffness: float) -> tuple[Array, Array]:
        """The stiffness matrix as a sum of products of matrices along x and along y."""
        poisson, curvatures = self.poisson, self._curvatures
        elasticity = self.rigidity * np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, 2 * (1 - poisson)]])
        weights = curvatures.T @ elasticity @ curvatures
        first, second = np.nonzero(weights)
        along_x = self.x.products()[_X_ORDER[first], _X_ORDER[second]]
        along_y = self.y.products()[_Y_ORDER[first], _Y_ORDER[second]]
        along_y *= weights[first, second][:, None, None, None, None]
        # The last term pairs plain values along x, which is also how the base's spring acts.
        along_y[-1, 0, 1, 1, 1] += base_stiffness * (1 + self.slope**2) ** 1.5
        return along_x, along_y

    def deflections(self, unknowns: Array, x: Array, y: Array) -> Array:
        """On the grid of points x by y: (x, y, case)."""
        return _on_grid(unknowns, self.x.basis(x)[0], self.y.basis(y)[0])

    def moments_on_grid(self, unknowns: Array, x: Array, y: Array) -> Array:
        """Mohr's circle of bending moment on the grid of points x by y: (component, x, y, case)."""
        along_x, along_y = self.x.basis(x), self.y.basis(y)
        return self._mohr([_on_grid(unknowns, along_x[2 - order], along_y[order]) for order in range(3)])

    def moments_at(self, unknowns: Array, x: Array, y: Array) -> Array:
        """The same at scattered points: (component, point, case)."""
        along_x, along_y = self.x.basis(x), self.y.basis(y)
        rows = (np.tensordot(along_x[2 - order], unknowns, 1) for order in range(3))
        return self._mohr([(along_y[order][:, None] @ row)[:, 0] for order, row in enumerate(rows)])

    def _mohr(self, derivatives: list[Array]) -> Array:
        """The mean moment, half the difference, and the twist."""
        mean, split = (1 + self.poisson) / 2, (1 - self.poisson) / 2
        circle = self.rigidity * np.array([[mean, mean, 0], [split, -split, 0], [0, 0, 2 * split]])
        return np.tensordot(circle @ self._curvatures, np.stack(derivatives), 1)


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
def _lower_triangle(fast_nodes: int) -> tuple[NDArray[np.intp], ...]:
    """For one node's four columns: which entries of the two axes' blocks fall where in the band."""
    slow, slow_step, slow_other, fast, fast_step, fast_other = np.indices((2, 3, 2, 2, 3, 2)).reshape(6, -1)
    below = 4 * ((slow_step - 1) * fast_nodes + fast_step - 1) + 2 * (slow_other - slow) + fast_other - fast
    keep = below >= 0
    in_slow, in_fast = 6 * slow + 2 * slow_step + slow_other, 6 * fast + 2 * fast_step + fast_other
    return in_slow[keep], in_fast[keep], (2 * slow + fast)[keep], below[keep]


def _band(slow: Array, fast: Array) -> Array:
    """The sum of the Kronecker products, in LAPACK's lower band storage."""
    terms, slow_nodes, fast_nodes = len(slow), slow.shape[1], fast.shape[1]
    in_slow, in_fast, column, below = _lower_triangle(fast_nodes)
    entries = slow.reshape(terms, -1, 12).T[in_slow] @ fast.reshape(terms, -1, 12).transpose(2, 0, 1)[in_fast]
    band = np.zeros((slow_nodes, fast_nodes, 4, 4 * fast_nodes + 8))
    band[:, :, column, below] = entries.transpose(1, 2, 0)
    return band.reshape(-1, band.shape[-1]).T
