"""The forces in anchors that hold a rigid plate to a base which takes no tension.

Distances run from the plate's centre toward the side that lifts, so the toe is at minus half the depth. `pull` acts at
the centre, away from the base, and `moment` is not negative. The anchors' centroid is taken to be near the centre.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

_TOLERANCE = 1e-10
_MOST_STEPS = 60


class Outline(NamedTuple):
    depth: float
    """In the direction of tipping."""
    width: float
    round: bool = False

    def contact(self, to: float) -> tuple[float, float, float]:
        """The area from the toe as far as `to`, and its first and second moments about the centre."""
        radius = self.depth / 2
        if not self.round:
            return (
                self.width * (to + radius),
                self.width * (to**2 - radius**2) / 2,
                self.width * (to**3 + radius**3) / 3,
            )
        half_chord = math.sqrt(max(0.0, radius**2 - to**2))
        angle = math.atan2(half_chord, -to)
        second = radius**4 * angle / 4 + to * (2 * to**2 - radius**2) * half_chord / 4
        return radius**2 * angle + to * half_chord, -2 * half_chord**3 / 3, second


class Balance(NamedTuple):
    tensions: tuple[float, ...]
    contact: float = 0.0
    """The length in compression."""
    stress: float = 0.0
    """The greatest, at the toe."""


def elastic(outline: Outline, anchors: Sequence[float], spring: float, pull: float, moment: float) -> Balance:
    """Plane sections. `spring` is the area of base that is as stiff as one anchor: its own, times the modular ratio."""
    toe, farthest = -outline.depth / 2, max(anchors)

    def resultants(axis: float) -> tuple[float, float]:
        """Pull and moment, for a unit gradient of stress about this neutral axis."""
        area, first, second = outline.contact(axis)
        force, couple = first - axis * area, second - axis * first
        for at in anchors:
            if at > axis:
                force, couple = force + spring * (at - axis), couple + spring * (at - axis) * at
        return force, couple

    def misfit(axis: float) -> float:
        force, couple = resultants(axis)
        return pull * couple - moment * force

    if lifted := lifted_off(outline, anchors, pull, moment):
        return lifted
    if misfit(farthest) <= 0:
        return Balance((0.0,) * len(anchors))
    axis = _root(misfit, toe, farthest)
    force, couple = resultants(axis)
    gradient = (moment * couple + pull * force * toe**2) / (couple**2 + (force * toe) ** 2)
    return Balance(
        tuple(gradient * spring * max(0.0, at - axis) for at in anchors), axis - toe, gradient * (axis - toe)
    )


def lifted_off(outline: Outline, anchors: Sequence[float], pull: float, moment: float) -> Balance | None:
    """Where the pull is so nearly central that even the toe leaves the base."""
    count = len(anchors)
    centroid = sum(anchors) / count
    inertia, about = sum((at - centroid) ** 2 for at in anchors), moment - pull * centroid
    if pull <= 0 or about * (outline.depth / 2 + centroid) > pull / count * inertia + _TOLERANCE * pull:
        return None
    gradient = about / inertia if inertia > _TOLERANCE else 0.0
    return Balance(tuple(max(0.0, pull / count + gradient * (at - centroid)) for at in anchors))


def crushing_moment(outline: Outline, anchors: Sequence[float], stress: float) -> float:
    """About the farthest anchor: the most that a uniform bearing stress can resist."""
    area, first, _ = outline.contact(max(anchors))
    return stress * (area * max(anchors) - first)


def on_block(outline: Outline, anchors: Sequence[float], stress: float, pull: float, moment: float) -> Balance:
    """A block of uniform stress at the toe, with tensions that grow from its end.

    Past `crushing_moment` the block reaches the farthest anchor, and its stress is then more than was given.
    """
    toe, farthest = -outline.depth / 2, max(anchors)
    about_farthest = moment - pull * farthest
    if lifted := lifted_off(outline, anchors, pull, moment):
        return lifted
    stress *= max(1.0, about_farthest / crushing_moment(outline, anchors, stress))

    if min(anchors) == farthest and (end := _block_for_one_row(outline, farthest, about_farthest / stress)) is not None:
        total = max(0.0, stress * outline.contact(end)[0] + pull)
        return Balance((total / len(anchors),) * len(anchors), end - toe, stress)

    def shares(end: float) -> list[float]:
        stretches = [max(0.0, at - min(end, farthest - 1e-6)) for at in anchors]
        return [each / sum(stretches) for each in stretches]

    def misfit(end: float) -> float:
        area, first, _ = outline.contact(end)
        lever = sum(share * at for share, at in zip(shares(end), anchors, strict=True))
        return (stress * area + pull) * lever - stress * first - moment

    end = _root(misfit, toe, farthest)
    total = max(0.0, stress * outline.contact(end)[0] + pull)
    return Balance(tuple(total * share for share in shares(end)), end - toe, stress)


def _block_for_one_row(outline: Outline, row: float, moment: float) -> float | None:
    """Where a block of unit stress ends, if it has this moment about the row, and a closed form gives it."""
    radius, moment = outline.depth / 2, max(0.0, moment)
    if not outline.round:
        return row - math.sqrt(max(0.0, (row + radius) ** 2 - 2 * moment / outline.width))
    return None if row else -math.sqrt(max(0.0, radius**2 - math.cbrt(1.5 * moment) ** 2))


def on_toe(outline: Outline, anchors: Sequence[float], pull: float, moment: float, least_lever: float = 0.0) -> Balance:
    """On steel, which bears at the very edge. Anchors nearer to the toe than `least_lever` are not counted on."""
    if lifted := lifted_off(outline, anchors, pull, moment):
        return lifted
    levers = [lever if (lever := at + outline.depth / 2) >= least_lever else 0.0 for at in anchors]
    gradient = max(0.0, moment + pull * outline.depth / 2) / sum(lever**2 for lever in levers)
    return Balance(tuple(gradient * lever for lever in levers))


def _root(function: Callable[[float], float], low: float, high: float) -> float:
    """Of a function that rises through nought, by false position with the Illinois rule.

    SciPy's root finders take longer to import than a whole check takes to run.
    """
    at_low, at_high = function(low), function(high)
    if at_low >= 0 or at_high <= 0:
        return low if at_low >= 0 else high
    small, side = _TOLERANCE * (at_high - at_low), 0
    for _ in range(_MOST_STEPS):
        middle = (low * at_high - high * at_low) / (at_high - at_low)
        value = function(middle)
        if abs(value) <= small:
            break
        if value > 0:
            high, at_high, at_low, side = middle, value, at_low / 2 if side > 0 else at_low, 1
        else:
            low, at_low, at_high, side = middle, value, at_high / 2 if side < 0 else at_high, -1
    return middle
