"""A sparse stiffness matrix whose terms lie near its diagonal, as a run's do. It is factorised once."""

import numpy as np
from numpy.typing import NDArray

from railbim.analysis.hermite import Array

# Smaller blocks take fewer operations, but more calls.
_LEAST_BLOCK = 24


class BandShape:
    """Where each term goes in square blocks that are as wide as the band, so that the matrix is block tridiagonal."""

    def __init__(self, rows: NDArray[np.int32], columns: NDArray[np.int32], size: int) -> None:
        self.size, self.block = size, max(min(size, _LEAST_BLOCK), int(np.abs(rows - columns).max(initial=1)))
        self.count = max(1, -(-size // self.block))
        (row_block, row), (column_block, column) = np.divmod(rows, self.block), np.divmod(columns, self.block)
        self.places = ((2 * row_block + column_block + 1) * self.block + row) * self.block + column


class Band:
    """Time and memory grow in step with its size."""

    def __init__(self, shape: BandShape, terms: Array) -> None:
        self._shape, count, block = shape, shape.count, shape.block
        blocks = (
            np.bincount(shape.places, terms, 3 * count * block**2)
            .astype(float, copy=False)
            .reshape(count, 3, block, block)
        )
        diagonal = np.einsum("bii->bi", blocks[:, 1])
        # An unknown that nothing resists belongs to something which the scenario leaves out.
        diagonal[diagonal == 0] = 1.0
        # Each is inverted with a unit diagonal, since displacements and rotations differ so much in stiffness.
        scales = np.abs(diagonal) ** -0.5
        # The factors take the place of the blocks.
        self._on_diagonal, self._pivots, self._onward = blocks.swapaxes(0, 1)
        for at, ((before, own, after), scale) in enumerate(zip(blocks, scales, strict=True)):
            pivot, both = own + before @ self._onward[at - 1] if at else own, scale[:, None] * scale
            own[:] = np.linalg.inv(pivot * both) * both
            after[:] = -own @ after
        # Takahashi's recurrence gives the inverse's blocks on its diagonal, without the rest of it.
        self._on_diagonal[:] = self._pivots
        for at in range(count - 2, -1, -1):
            self._on_diagonal[at] += self._onward[at] @ self._on_diagonal[at + 1] @ self._onward[at].T

    def flexibility(self, unknowns: slice) -> Array:
        """The movement of each under a unit force at each."""
        block = self._shape.block
        first, stop = unknowns.start // block, -(-unknowns.stop // block)
        inverse = np.empty(((stop - first) * block,) * 2)
        for at in range(stop - 1, first - 1, -1):
            start, end = (at - first) * block, (at - first + 1) * block
            inverse[start:end, start:end] = self._on_diagonal[at]
            if at + 1 < stop:
                inverse[start:end, end:] = onward = self._onward[at] @ inverse[end : end + block, end:]
                inverse[end:, start:end] = onward.T
        wanted = slice(unknowns.start - first * block, unknowns.stop - first * block)
        return inverse[wanted, wanted]

    def solve(self, forces: Array) -> Array:
        """Forces anywhere, (unknown, case), into movements everywhere."""
        size, cases = forces.shape
        moved = np.zeros((self._shape.count, self._shape.block, cases))
        moved.reshape(-1, cases)[:size] = forces
        for at in range(1, len(moved)):
            moved[at] += self._onward[at - 1].T @ moved[at - 1]
        moved[:] = self._pivots @ moved
        for at in range(len(moved) - 2, -1, -1):
            moved[at] += self._onward[at] @ moved[at + 1]
        return moved.reshape(-1, cases)[:size]
