"""The first connection that passes, under glass that already does."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from railbim.core.check import Check
from railbim.sizing.choices import Choice, Fixing
from railbim.sizing.trial import Trial, on_hardware


class Tried(NamedTuple):
    fixing: Fixing
    obstacles: list[Check]
    """On the hardware."""

    @property
    def excess(self) -> float:
        """The greatest utilisation in its way. One that no lighter load would mend is infinite."""
        return max(((check.load and check.utilisation) or math.inf for check in self.obstacles), default=0.0)


def try_fixings(trial: Trial, choice: Choice, fixings: Sequence[Fixing]) -> list[Tried]:
    """In turn, until one leaves the hardware with no obstacle. The best comes first in the result."""
    tried = []
    for fixing in fixings:
        obstacles = trial.obstacles(choice._replace(fixing=fixing))
        if obstacles is not None:
            tried.append(Tried(fixing, list(filter(on_hardware, obstacles))))
            if not tried[-1].obstacles:
                break
    return sorted(tried, key=lambda each: each.excess)


def connected(trial: Trial, choice: Choice) -> Choice | None:
    """The same design on a connection with which all of it passes."""
    for tried in try_fixings(trial, choice, trial.fixings(choice))[:1]:
        if trial.obstacles(choice._replace(fixing=tried.fixing)) == []:
            return choice._replace(fixing=tried.fixing)
    return None
