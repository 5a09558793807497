"""Writing one format on a second core, while the others are written on the first."""

import multiprocessing
import os
import signal
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from railbim.core.cores import can_fork

# Below this, starting a process saves nothing that a person would notice.
_FEWEST_PARTS = 300


def is_worthwhile(parts: int) -> bool:
    return parts >= _FEWEST_PARTS and can_fork()


@contextmanager
def aside(work: Callable[[], None]) -> Iterator[None]:
    """`work` is done by the end of the block. If it fails there it is done here, so that its error is raised here."""
    process = multiprocessing.get_context("fork").Process(target=_quietly, args=(work,), daemon=True)
    try:
        with warnings.catch_warnings():
            # The progress bar has a thread, whose locks the child never takes.
            warnings.simplefilter("ignore", DeprecationWarning)
            process.start()
    except OSError:
        yield
        work()
        return
    try:
        yield
        process.join()
    finally:
        process.kill()
        process.join()
    if process.exitcode:
        work()


def _quietly(work: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        work()
    except BaseException:
        os._exit(1)
    os._exit(0)
