"""Settings of the process under which many small solves run fastest."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import scipy.linalg  # noqa: F401  Its BLAS must be loaded before the controller looks for it.
from threadpoolctl import ThreadpoolController

_controller = cache(ThreadpoolController)
# Checks are millions of small objects with no cycles among them, which the collector would scan again and again.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 500_000


@contextmanager
def one_thread() -> Iterator[None]:
    """The matrices are small, and BLAS threads make them slower."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        with _controller().limit(limits=1, user_api="blas"):
            yield
    finally:
        gc.set_threshold(*thresholds)
