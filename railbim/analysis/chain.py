"""Equations that join each upright line of a mesh only to the next: a block tridiagonal matrix, solved by Cholesky.

`own[i]` is the stiffness of line i, and `onward[i]` has its rows and the columns of line i + 1. `work` is (line,
unknown, case). All three are C-contiguous, and are overwritten in place by LAPACK, which sees each block transposed.
"""

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from railbim.analysis.hermite import Array


def solve(along_x: Array, on_line: Array, springs: Array, loads: Array, signs: Array | None = None) -> None:
    """Turns `loads` into movements. The matrix is the sum of Kronecker products, with `springs` on its diagonal.

    A chain that is its own mirror image may give `signs`, which a line's unknowns take in the mirror.
    """
    lines, size = along_x.shape[1], 2 * on_line.shape[1]
    needed = lines if signs is None else lines // 2 + 1
    factors = np.ascontiguousarray(along_x[:, :needed, :, 1:].transpose(4, 3, 1, 2, 0)).reshape(2, -1, len(on_line))
    blocks = np.empty((2, needed, 2, size // 2, 2, size // 2))
    for unknown, own_factors in enumerate(factors):
        blocks[:, :, :, :, unknown] = (own_factors @ on_line.reshape(len(on_line), -1)).reshape(
            2, needed, 2, size // 2, -1
        )
    own, onward = blocks.reshape(2, needed, size, size)
    np.einsum("lii->li", own)[:] += springs.reshape(lines, size)[:needed]
    work = loads.reshape(lines, size, -1)
    if signs is None:
        _solve_whole(own, onward, work)
    else:
        _solve_mirrored(own, onward, work, signs.ravel())


def _solve_whole(own: Array, onward: Array, work: Array) -> None:
    _eliminate(own, onward, work, len(own))
    _substitute(own, onward, work, len(own))


def _solve_mirrored(own: Array, onward: Array, work: Array, signs: Array) -> None:
    """The blocks end at the middle line. The far wing is the near one again, so its loads are only further cases."""
    middle, cases, flip = len(own) - 1, work.shape[-1], signs[:, None]
    wings = np.concatenate([work[: middle + 1], flip * work[: middle - 1 : -1]], axis=2)
    of_middle = own[middle].copy()
    own[middle] = wings[middle] = 0
    _eliminate(own, onward, wings, middle)

    of_middle += own[middle] * (1 + flip * signs)
    work[middle] += wings[middle, :, :cases] + flip * wings[middle, :, cases:]
    _solve_whole(of_middle[None], onward[:0], work[middle : middle + 1])

    wings[middle] = np.hstack([work[middle], flip * work[middle]])
    _substitute(own, onward, wings, middle)
    work[:middle], work[:middle:-1] = wings[:middle, :, :cases], flip * wings[:middle, :, cases:]


def _eliminate(own: Array, onward: Array, work: Array, count: int) -> None:
    """Factorises the first `count` lines, each of which hands its stiffness and its loads to the next."""
    for line in range(count):
        factor, failed = dpotrf(own[line].T, lower=True, clean=False, overwrite_a=True)
        if failed:
            raise np.linalg.LinAlgError("The plate is not held.")
        dtrsm(1.0, factor, work[line].T, side=1, lower=True, trans_a=True, overwrite_b=True)
        if line + 1 < len(work):
            link = dtrsm(1.0, factor, onward[line].T, side=1, lower=True, trans_a=True, overwrite_b=True)
            dsyrk(-1.0, link, 1.0, own[line + 1].T, lower=True, overwrite_c=True)
            work[line + 1] -= link @ work[line]


def _substitute(own: Array, onward: Array, work: Array, count: int) -> None:
    """Turns the loads on those lines into their movements, from the last line back."""
    for line in reversed(range(count)):
        if line + 1 < len(work):
            work[line] -= onward[line] @ work[line + 1]
        dtrsm(1.0, own[line].T, work[line].T, side=1, lower=True, overwrite_b=True)
