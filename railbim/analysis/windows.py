"""A load dies away along the rail, so a long run is solved a few bays at a time, with a margin on each side."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railbim.analysis.frame import Bay, End, Rail
from railbim.core.units import DEGREE

_CORE = 12
_DECAY_LENGTHS = 7


Holds = tuple[float, float] | None
"""The stiffness of what holds each end of the rail, or nought. None for a closed loop."""


class Window(NamedTuple):
    bays: tuple[Bay, ...]
    ends: tuple[End, End] | None
    core: range
    """The bays whose results are taken from this window."""


def ends_of(held: Holds) -> tuple[End, End] | None:
    return None if held is None else (End(held[0]), End(held[1]))


def windows(bays: tuple[Bay, ...], rail: Rail, held: Holds) -> Iterator[Window]:
    count = len(bays)
    # A beam on an elastic foundation of stiffness k forgets a load over lengths of (4 E I / k)^(1/4).
    softest = max(bay.solved.line.deflection for bay in bays)
    reach = _DECAY_LENGTHS * (4 * rail.bending * softest) ** 0.25

    def margin(start: int, step: int) -> int:
        taken, length = 0, 0.0
        while (length < reach or taken < 3) and taken < count:
            if held is not None and not 0 <= start + step * taken < count:
                break
            length += bays[(start + step * taken) % count].length
            taken += 1
        return taken

    if count <= _CORE + 2 * margin(0, 1):
        yield Window(bays, ends_of(held), range(count))
        return
    behind = _axial_springs(bays, [bay.turn for bay in bays], rail)
    ahead = _axial_springs(bays[::-1], [0.0, *(bay.turn for bay in bays[:0:-1])], rail)[::-1]
    for start in range(0, count, _CORE):
        stop = min(count, start + _CORE)
        low, high = start - margin(start - 1, -1), stop + margin(stop, 1)
        first = End(held[0]) if held and low == 0 else End(spring=behind[low % count])
        last = End(held[1]) if held and high == count else End(spring=ahead[(high - 1) % count])
        inside = tuple(bays[index % count] for index in range(low, high))
        yield Window(inside, (first, last), range(start - low, stop - low))


def _axial_springs(bays: Sequence[Bay], turns: list[float], rail: Rail) -> list[float]:
    """For each bay, the stiffness along the rail of the straight run that leads up to it."""
    springs, spring = [], 0.0
    for bay, turn in zip(bays, turns, strict=True):
        spring = 0.0 if abs(turn) > DEGREE or bay.link == "parted" else spring
        # Rounding lets the windows of a long even run be recognised as the same.
        springs.append(float(f"{spring:.3g}"))
        spring = 1 / (bay.length / rail.axial + 1 / (spring + bay.racking))
    return springs
