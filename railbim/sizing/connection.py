"""The first connection that passes, under glass that already does."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from railbim.core.check import Check
from railbim.sizing.choices import Choice, Fixing
from railbim.sizing.trial import Trial, on_hardware

BEST_FEW = 3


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
    tried: list[Tried] = []
    for _, same_spacing in groupby(fixings, key=lambda fixing: fixing.bolt_spacing):
        # Closer bolts are tried first on the anchors that did best, and on the rest only if those pass.
        best, others = [each.fixing[:3] for each in tried[:BEST_FEW]], list(same_spacing)
        found = _until_one_passes(trial, choice, [each for each in others if each[:3] in best] or others)
        if best and found and not found[-1].obstacles:
            found = _until_one_passes(trial, choice, others)
        tried = sorted([*tried, *found], key=lambda each: each.excess)
        if tried and not tried[0].obstacles:
            break
    return tried


def _until_one_passes(trial: Trial, choice: Choice, fixings: Sequence[Fixing]) -> list[Tried]:
    tried = []
    for fixing in fixings:
        if (obstacles := trial.obstacles(choice._replace(fixing=fixing))) is not None:
            tried.append(Tried(fixing, list(filter(on_hardware, obstacles))))
            if not tried[-1].obstacles:
                break
    return tried


def connected(trial: Trial, choice: Choice) -> Choice | None:
    """The same design on a connection with which all of it passes."""
    for tried in try_fixings(trial, choice, trial.fixings(choice))[:1]:
        if trial.obstacles(choice._replace(fixing=tried.fixing)) == []:
            return choice._replace(fixing=tried.fixing)
    return None


def deepest(fixings: Sequence[Fixing]) -> list[Fixing]:
    """One of each product and diameter, at the closest spacing: enough to tell whether any is likely to hold."""
    closest = fixings[-1].bolt_spacing if fixings else None
    return list({each[:2]: each for each in fixings if each.bolt_spacing == closest}.values())
