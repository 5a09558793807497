"""Equations that join each upright line of a mesh only to the next: a block tridiagonal matrix, solved by Cholesky.

A line's `own` block is its stiffness, and its `onward` one has its rows and the columns of the next line. `work` is
(line, unknown, case). All are C-contiguous, and are overwritten in place by LAPACK, which sees each block transposed.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg.blas import dsyrk, dtrsm
from scipy.linalg.lapack import dpotrf

from railbim.analysis.hermite import Array

# Two loads that differ by this part of themselves are one.
_SAME = 1e-5

Factor = tuple[Array, Array | None]
"""Of one line's own block, and its link to the next."""


def solve(along_x: Array, on_line: Array, springs: Array, loads: Array, signs: Array | None = None) -> None:
    """Turns `loads` into movements. The matrix is the sum of Kronecker products, with `springs` on its diagonal.

    A chain that is its own mirror image may give `signs`, which a line's unknowns take in the mirror.
    """
    work = loads.reshape(along_x.shape[1], 2 * on_line.shape[1], -1)
    blocks = _blocks(along_x, on_line, springs.reshape(work.shape[:2]))
    if signs is not None and (images := _images(work, flip := signs.reshape(-1, 1))) is not None:
        _solve_mirrored(blocks, work, flip, images)
        return
    factors, last = _eliminate(blocks, work)
    _substitute([*factors, (_factorised(last, work[-1]), None)], work)


def _blocks(along_x: Array, on_line: Array, springs: Array) -> Iterator[Array]:
    """Each line's two are made when they are needed, and so are still in the processor's cache."""
    terms, up = on_line.reshape(len(on_line), -1), on_line.shape[1]
    for factors, on_diagonal in zip(along_x[:, :, :, 1:].transpose(1, 3, 2, 4, 0), springs, strict=True):
        blocks = (factors.reshape(8, -1) @ terms).reshape(2, 2, 2, up, up).swapaxes(2, 3).reshape(2, 2 * up, 2 * up)
        blocks[0].ravel()[:: 2 * up + 1] += on_diagonal
        yield blocks


def _solve_mirrored(blocks: Iterator[Array], work: Array, flip: Array, images: Array) -> None:
    """Under each load the far wing does what the near one does under its image, so only the near one is solved."""
    middle = len(work) // 2
    wing, on_middle = work[: middle + 1], work[middle].copy()
    wing[middle] = 0
    factors, of_middle = _eliminate(blocks, wing, 1 + flip * flip.T)
    wing[middle] += on_middle + flip * (wing[middle] @ images)
    _substitute([*factors, (_factorised(of_middle, wing[middle]), None)], wing)
    work[:middle:-1] = flip * (work[:middle] @ images)


def _images(work: Array, flip: Array) -> Array | None:
    """The mirror image of each load, as plus or minus another of them; if each is one."""
    loads, mirrored = (each.reshape(-1, work.shape[2]) for each in (work, flip * work[::-1]))
    squares, overlaps = np.einsum("ij,ij->j", loads, loads), loads.T @ mirrored
    apart = squares[:, None] + squares - 2 * np.abs(overlaps)
    images: Array = np.sign(overlaps) * (np.arange(len(apart))[:, None] == apart.argmin(axis=0))
    return images if (apart.min(axis=0) <= _SAME**2 * squares).all() else None


def _eliminate(blocks: Iterator[Array], work: Array, on_last: Array | None = None) -> tuple[list[Factor], Array]:
    """Factorises all but the last line of `work`. Each hands its stiffness and its loads to the next.

    It gives the last line's block too, in which what was handed on counts `on_last` times.
    """
    factors, (own, onward) = list[Factor](), next(blocks)
    for line in range(1, len(work)):
        factor = _factorised(own, work[line - 1])
        link = dtrsm(1.0, factor, onward.T, side=1, lower=True, trans_a=True, overwrite_b=True)
        factors.append((factor, link))
        own, onward = next(blocks)
        if on_last is not None and line == len(work) - 1:
            own -= link @ link.T * on_last
        else:
            dsyrk(-1.0, link, 1.0, own.T, lower=True, overwrite_c=True)
        work[line] -= link @ work[line - 1]
    return factors, own


def _factorised(own: Array, work: Array) -> Array:
    """With the first of the two steps that turn its loads into movements."""
    factor: Array
    factor, failed = dpotrf(own.T, lower=True, clean=False, overwrite_a=True)
    if failed:
        raise np.linalg.LinAlgError("The plate is not held.")
    dtrsm(1.0, factor, work.T, side=1, lower=True, trans_a=True, overwrite_b=True)
    return factor


def _substitute(factors: list[Factor], work: Array) -> None:
    """Turns the loads on those lines into their movements, from the last line back."""
    for line, (factor, link) in reversed(list(enumerate(factors))):
        if link is not None:
            work[line] -= link.T @ work[line + 1]
        dtrsm(1.0, factor, work[line].T, side=1, lower=True, overwrite_b=True)
