"""Plates solved on a second core, a little before the first core needs them."""

import signal
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from railbim.analysis.pane import SOLVED_AHEAD, Pane, SolvedPane, solve_pane
from railbim.core.cores import can_fork

T = TypeVar("T")

_LEAD = 12
# With fewer plates in sight than this, starting a process saves nothing.
_FEWEST = 16


def solved_ahead(work: Iterable[tuple[T, Iterable[Pane]]]) -> Iterator[T]:
    """Each item in turn, once its plates are ready. If the other process is lost, they are simply solved here."""
    seen: set[Pane] = set()

    def new(panes: Iterable[Pane]) -> list[Pane]:
        fresh = [pane for pane in dict.fromkeys(panes) if pane not in seen]
        seen.update(fresh)
        return fresh

    items = ((item, new(panes)) for item, panes in work)
    first = list(islice(items, _LEAD))
    if len(first) < 3 or len(seen) < _FEWEST or not can_fork():
        yield from (item for item, _ in (*first, *items))
        return
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
    from multiprocessing import get_context

    def started(item: T, panes: list[Pane]) -> tuple[T, Future[list[SolvedPane]] | None]:
        try:
            with warnings.catch_warnings():
                # The progress bar has a thread, whose locks the child never takes.
                warnings.simplefilter("ignore", DeprecationWarning)
                return item, pool.submit(_solve_all, panes) if panes else None
        except (BrokenExecutor, OSError):
            return item, None

    try:
        pool = ProcessPoolExecutor(1, get_context("fork"), signal.signal, (signal.SIGINT, signal.SIG_IGN))
    except OSError:
        yield from (item for item, _ in (*first, *items))
        return
    try:
        waiting = deque(started(*each) for each in first)
        while waiting:
            item, future = waiting.popleft()
            waiting.extend(started(*each) for each in islice(items, 1))
            SOLVED_AHEAD.clear()
            if future and not future.exception():
                SOLVED_AHEAD.update((solved.pane, solved) for solved in future.result())
                for pane in list(SOLVED_AHEAD):
                    solve_pane(pane)
            yield item
    finally:
        SOLVED_AHEAD.clear()
        pool.shutdown(cancel_futures=True)


def _solve_all(panes: list[Pane]) -> list[SolvedPane]:
    return [solve_pane.__wrapped__(pane) for pane in panes]
