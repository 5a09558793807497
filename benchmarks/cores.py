"""Whether a second core pays on the plate solves, which are the largest part of a check."""

import time
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

from threadpoolctl import threadpool_limits

from benchmarks.plate import HEIGHT, SUPPORTS, THICKNESS, WIDTH
from railbim.analysis.pane import Pane, solve_pane


def ways() -> Iterator[tuple[str, float, float]]:
    """Each way, its seconds, and those of one core. There are about as many plates as the tower has.

    A process is spawned, as it must be on Windows.
    """

    def seconds(pool: Executor, blas_threads: int = 1) -> float:
        start = time.perf_counter()
        with threadpool_limits(blas_threads), pool:
            list(pool.map(_solve_plate, range(400), chunksize=20))
        return time.perf_counter() - start

    _solve_plate(0)
    alone = min(seconds(ThreadPoolExecutor(1)) for _ in range(3))
    for name, timed in (
        ("two BLAS threads", lambda: seconds(ThreadPoolExecutor(1), 2)),
        ("two Python threads", lambda: seconds(ThreadPoolExecutor(2))),
        ("two processes", lambda: seconds(ProcessPoolExecutor(2, get_context("spawn"), _start_worker))),
    ):
        both = min(timed() for _ in range(3))
        yield name, both, alone


def _start_worker() -> None:

    _solve_plate(0)
    threadpool_limits(1)


def _solve_plate(number: int) -> object:

    return solve_pane.__wrapped__(Pane(WIDTH, HEIGHT + number, 0.0, THICKNESS, SUPPORTS))
