"""A list of work, which a pool of processes helps with once it looks long enough to repay starting them."""

import atexit
import multiprocessing
import os
import signal
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from time import monotonic
from typing import Any, TypeVar

from railbim.analysis.threads import one_thread
from railbim.core.memory import seldom_collecting
from railbim.pool.cores import CORES, Cores
from railbim.pool.wire import Question, answer_to

Item = TypeVar("Item")
Result = TypeVar("Result")

# In seconds: of work that repays spawning the pool; and of work that repays forking or using it, and has a pace.
WORTH_SHARING, _LITTLE = 3.0, 0.5


def shared_map(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    progress: Callable[[int, int], None] | None = None,
    alone: bool = False,
    seconds_each: float = 0.0,
) -> list[Result]:
    """As `map` gives them. What the pool fails at is done here, so that any error is raised here."""
    results: dict[int, Result] = {}
    left, began, cores = deque(range(len(items))), monotonic(), None if alone else CORES.get()

    def note(at: int, result: Result) -> None:
        results[at] = result
        if progress:
            progress(len(results), len(items))

    def work_on_the_next() -> None:
        if (at := _taken(left.popleft)) is not None:
            with one_thread():
                note(at, work(items[at]))

    def worth_sharing() -> bool:
        spent = monotonic() - began
        pace = spent / len(results) if results and spent > _LITTLE else seconds_each
        if cores is None or len(left) < 2:
            return False
        at_hand = cores.pool or multiprocessing.get_start_method() == "fork"
        return pace * len(left) >= (_LITTLE if at_hand else WORTH_SHARING)

    while left and not worth_sharing():
        work_on_the_next()
    if left and cores:
        with _Helpers(work, items, left, cores) as helpers:
            while left:
                work_on_the_next()
                helpers.hand_in(note, wait=False)
            helpers.hand_in(note, wait=True)
    left.extend(at for at in range(len(items)) if at not in results)
    while left:
        work_on_the_next()
    return [results[at] for at in range(len(items))]


def _taken(take: Callable[[], int]) -> int | None:
    """Another thread may take the last."""
    with suppress(IndexError):
        return take()
    return None


class _Helpers:
    """A process for each other core. They take from the far end of what is `left`, so that neighbors stay together."""

    def __init__(self, work: Callable[[Any], Any], items: Sequence[Any], left: deque[int], cores: Cores) -> None:
        self._work, self._items, self._left, self._cores = work, items, left, cores
        self._answers: SimpleQueue[tuple[int, Question, bytes] | None] = SimpleQueue()
        self._busy = 0

    def __enter__(self) -> "_Helpers":
        from concurrent.futures import ProcessPoolExecutor

        cores = self._cores
        # Some sandboxes have no semaphores.
        with suppress(NotImplementedError, OSError):
            if not cores.pool:
                cores.pool = ProcessPoolExecutor(cores.count - 1, initializer=_end_with_parent)
                # Where the platform forks, it does so at the first task, which must not find this thread in a solve.
                cores.pool.submit(int)
            for _ in range(min(cores.count, len(self._left)) - 1):
                self._busy += 1
                Thread(target=self._feed, args=(cores.pool,), daemon=True).start()
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if error:
            # To close the pool would wait for the work in hand. Only the command line has one, and it has no others.
            self._left.clear()
            for process in multiprocessing.active_children():
                process.terminate()
            self._cores.close_pool()

    def _feed(self, pool: Executor) -> None:
        """Work is taken only by a process that has started, so that none waits for one."""
        with suppress(Exception):
            pool.submit(int).result()
            while (at := _taken(self._left.pop)) is not None:
                question = Question(self._work, self._items[at])
                self._answers.put((at, question, pool.submit(_answer, question.message).result()))
        self._answers.put(None)

    def hand_in(self, note: Callable[[int, Any], None], wait: bool) -> None:
        while self._busy and (wait or not self._answers.empty()):
            if answer := self._answers.get():
                at, question, message = answer
                note(at, question.read(message))
            else:
                self._busy -= 1


def _end_with_parent() -> None:
    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    # All that it holds is only memory, which would take a second to free piece by piece.
    atexit.register(os._exit, 0)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=watch, daemon=True).start()


def _answer(message: bytes) -> bytes:
    with one_thread(), seldom_collecting():
        return answer_to(message)
