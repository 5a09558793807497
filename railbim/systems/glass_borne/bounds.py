"""Help that rests on an assumed stiffness. The run is analysed with it and without, and a part takes the worse."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from railbim.core.check import Assessment, Check, Status
from railbim.core.text import text
from railbim.systems.system import Placed


class Analysis(NamedTuple):
    """A way to analyse a run. The usual one has every assumed stiffness."""

    stiff: bool = False
    """The supports are as stiff as they can be, and so spread a load least."""
    sliding: bool = False
    """The rail slides on the glass, so that a corner or a curve gives no help; nor does a step or a bare return."""


_STIFF = "the give of the tested shoes, which spreads a point load"
_SLIDING = "the rail's bond and joints, which let a corner, curve or step brace it"


def within_bounds(worst: Sequence[Placed], usual: Sequence[Placed], analyses: Sequence[Analysis]) -> list[Placed]:
    """The same parts under all the analyses, and under the usual one. What passes only in that is REVIEW."""
    stiff, sliding = map(any, zip(*analyses, strict=True))
    assumed = ", and with ".join([_STIFF] * stiff + [_SLIDING] * sliding)
    change = "A stronger design, or a post at the corner (`start`)," if sliding else "A stronger design"

    def between(check: Check, hoped: Check) -> Check:
        if hoped.status is Status.FAIL or hoped.utilisation is None or not check.capacity:
            return check
        demand = check.capacity * (hoped.favourable or hoped.demand or 0.0) / (hoped.capacity or check.capacity)
        reason = text(
            "It is only {} with {}; but that is assumed. {} would settle it.", check.dimension(demand), assumed, change
        )
        if hoped.favourable and hoped.note:
            reason = text("{} It rests on this too: {}", reason, hoped.note)
        return check.unless_favourable(demand, reason, "a test or a finer analysis")

    @cache
    def assessed(found: Assessment, hoped: Assessment) -> Assessment:
        if found.status is not Status.FAIL:
            return found
        usually = {(check.id, check.load): check for check in hoped.checks}
        return replace(
            found, checks=tuple(between(each, usually.get((each.id, each.load), each)) for each in found.checks)
        )

    pairs = zip(worst, usual, strict=True)
    return [part._replace(assessment=assessed(part.assessment, other.assessment)) for part, other in pairs]
