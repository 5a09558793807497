"""Whether work may go to a second core."""

import os
import sys


def can_fork() -> bool:
    """A fork starts at once, and shares what is loaded. It is safe on Linux, before OCCT has started its threads."""
    if sys.platform != "linux" or "OCP" in sys.modules or len(os.sched_getaffinity(0)) < 2:
        return False
    from multiprocessing import current_process

    return not current_process().daemon
