"""A model is millions of small objects with no cycles, which Python's collector would scan again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

_ALLOCATIONS_BETWEEN_COLLECTIONS = 1_000_000
_LARGE_BLOCK = 30 * 2**20


@contextmanager
def seldom_collecting() -> Iterator[None]:
    _keep_freed_arrays()
    thresholds = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@cache
def _keep_freed_arrays() -> None:
    """Once a block this large has been freed, glibc keeps smaller ones for reuse, and need not map each afresh."""
    bytes(_LARGE_BLOCK)


class Copies(dict[tuple[type, Any], Any]):
    """Keeps one of each tuple. Two thirds of a run's workings repeat, as the strengths under each load do."""

    def one_of(self, value: Any) -> Any:
        if not isinstance(value, tuple):
            return value
        kind = type(value)
        if (kept := self.get((kind, value))) is None:
            kept = tuple.__new__(kind, [self.one_of(each) if isinstance(each, tuple) else each for each in value])
            self[kind, kept] = kept
        return kept
