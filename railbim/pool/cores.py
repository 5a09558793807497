"""How many cores a job may use. A process of the pool imports the main module again, which would rerun a user's
script, so it is one unless railbim is itself the program."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor

_MOST = 8


@dataclass
class Cores:
    count: int
    pool: "Executor | None" = None
    """Once started it serves the whole job, and so keeps what it has solved."""

    def close_pool(self) -> None:
        if self.pool:
            self.pool.shutdown()
        self.pool = None


CORES: ContextVar[Cores | None] = ContextVar("cores", default=None)


@contextmanager
def on_every_core(count: int | None = None) -> Iterator[None]:
    there_are = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    cores = Cores(count or min(there_are, _MOST))
    token = CORES.set(cores if cores.count > 1 else None)
    try:
        yield
    finally:
        CORES.reset(token)
        cores.close_pool()
