"""What a length of shoe and each of its bolts read of the glass above them."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from railbim.analysis.hermite import Array
from railbim.analysis.solved_pane import BASE_STRIPS
from railbim.analysis.structure import Term, Weights
from railbim.components.anchors.footing import QUANTITIES, Fixing, Footing, Side
from railbim.components.fittings.shoe import Shoe
from railbim.core.plan import Spot
from railbim.core.units import INCH, PSI
from railbim.layout.runs import Leg
from railbim.systems.feet import FX, FZ
from railbim.systems.glass_borne.placing import JoinedLight
from railbim.systems.joinery import Joinery
from railbim.systems.joints import Ends, snapped
from railbim.systems.sides import side_at
from railbim.systems.system import Read

# 6063-T5 and T52.
_ALUMINIUM_TENSILE = 22_000 * PSI
_WINDOWS = 5
# Long enough that a point load has died away within it.
_LONGEST_GROUP = 60 * INCH


def gauge_on_legs(joinery: Joinery, light: JoinedLight, spacing: float) -> int:
    """The channel spreads a peak over about one spacing of its bolts."""
    laid, stretch = light.laid, math.hypot(1, light.laid.light.slope)
    window = min(1.0, spacing / stretch / laid.light.width)
    weights = _on_legs(round(window, 4), window * laid.light.width * stretch, laid.free_height / stretch)
    return joinery.gauge(Shoe.carries, *([Term(light.member, "base", 0, each)] for each in weights))


@lru_cache(maxsize=256)
def _on_legs(window: float, length: float, height: float) -> list[Weights]:
    return [Weights(_over(first, first + window, height) / length) for first in np.linspace(0, 1 - window, _WINDOWS)]


def _over(first: float, last: float, height: float) -> Array:
    """From a light's "base" to the moment and the push on the shoe between two shares of its width.

    The push is spread as the moment is: what one length has more than its share is on the lever of the top.
    """
    edges = np.linspace(0, 1, BASE_STRIPS + 1)
    covered = np.diff(edges.clip(first, last)) * BASE_STRIPS
    return np.array([[0.0, *covered], [covered.mean(), *(covered - covered.mean()) / height]])


@lru_cache(maxsize=1024)
def _on_bolts(first: float, last: float, height: float, depth: float, in_face: bool) -> Weights:
    """`depth` is from the top of the shoe to the level about which its bolts are rated."""
    moment, push = _over(first, last, height)
    tipping, nothing = moment + depth * push, 0 * push
    return Weights(
        [push, tipping, nothing, nothing, nothing] if in_face else [nothing, tipping, push, nothing, nothing]
    )


@lru_cache(maxsize=64)
def _under_a_block(slope: float, in_face: bool) -> Weights:
    cos, sin = 1 / math.hypot(1, slope), slope / math.hypot(1, slope)
    vertical, along, nothing = cos * FZ - sin * FX, cos * FX + sin * FZ, 0 * FX
    return Weights(
        [nothing, nothing, vertical, along, nothing] if in_face else [vertical, nothing, nothing, along, nothing]
    )


class BoltRow(NamedTuple):
    """The bolts of one length of shoe. Each holds the shoe as far as halfway to the next."""

    shoe: Shoe
    leg: Leg
    start: float
    """In plan, along the leg."""
    base: float
    """The level of the shoe's underside."""
    lights: list[JoinedLight]
    ends: Ends
    outermost: tuple[bool, bool]
    """At which of its ends the leg ends too."""

    def reads(self, joinery: Joinery) -> tuple[Read, ...]:
        """In concrete, each bolt alone and then in groups of 2, 4, 8 and so on, each with all the concrete round it.

        The longest groups have it only as far as halfway to the next bolt, and so stand for any longer one.
        """
        bolts, design = self.shoe.bolts, self.leg.design
        counts = [1]
        if design.substrate.material == "concrete":
            while counts[-1] < len(bolts) and counts[-1] * (bolts[1] - bolts[0]) < _LONGEST_GROUP:
                counts.append(min(2 * counts[-1], len(bolts)))
        return tuple(read for count in counts for read in self._in_groups_of(joinery, count, count == counts[-1]))

    def _in_groups_of(self, joinery: Joinery, count: int, longest: bool) -> Iterator[Read]:
        """The inner groups share a site, as do the two at the ends if they are mirror images."""
        bolts, length = self.shoe.bolts, self.shoe.cut.true_length
        pitch, last = snapped(bolts[1] - bolts[0]), len(bolts) - count
        bounds = [-math.inf, *((one + other) / 2 for one, other in pairwise(bolts)), math.inf]
        half = pitch * (count - 1) / 2
        inner = pitch / 2, Side(half + pitch / 2) if longest else Side()
        ends = [self._end(end, margin, half) for end, margin in enumerate((bolts[0], snapped(length - bolts[-1])))]
        sites: dict[tuple[tuple[float, Side], ...], list[int]] = {}
        for first in sorted({*range(0, last, max(1, count // 4)), last}):
            if (gauge := self._gauge(joinery, bounds[first], bounds[first + count])) is not None:
                beside = inner if first else ends[0], inner if first < last else ends[1]
                sites.setdefault((min(beside), max(beside)), []).append(gauge)
        spots = tuple((snapped(at * pitch - half), 0.0) for at in range(count))
        for ((before, first_side), (after, last_side)), gauges in sites.items():
            yield Read(tuple(gauges), self._fixing(before + 2 * half + after, spots, (first_side, last_side)))

    def _end(self, end: int, margin: float, half: float) -> tuple[float, Side]:
        """The shoe beyond an end bolt, and what lies there for a group whose middle is `half` farther in."""
        inset = self.shoe.mount.width(self.shoe.glass_thickness) / 2 if self.shoe.mount.in_face else 0.0
        at_a_splice = not self.outermost[end]
        return margin, Side(margin + half) if at_a_splice else side_at(self.leg, self.ends[end], margin + half, inset)

    def _gauge(self, joinery: Joinery, first: float, last: float) -> int | None:
        """Between two distances along the shoe. A setting block that stands there is on these bolts alone."""
        mount, slope = self.shoe.mount, self.shoe.cut.slope
        stretch, depth, terms = math.hypot(1, slope), mount.height / (2 if mount.in_face else 1), []
        for laid, member in self.lights:
            low, high = ((self.start + each / stretch - laid.start) / laid.light.width for each in (first, last))
            if high > 0 and low < 1:
                low, high = round(max(low, 0.0), 4), round(min(high, 1.0), 4)
                weights = _on_bolts(low, high, laid.free_height / stretch, depth, mount.in_face)
                blocks = (at for at, share in enumerate((0.25, 0.75)) if low <= share <= high)
                terms.append(Term(member, "base", 0, weights))
                terms += [Term(member, "bearings", at, _under_a_block(slope, mount.in_face)) for at in blocks]
        return joinery.gauge(QUANTITIES, terms, apart=("moment", "along")) if terms else None

    def _fixing(self, held: float, spots: tuple[Spot, ...], sides: tuple[Side, Side]) -> Fixing:
        mount, slope, width = self.shoe.mount, self.shoe.cut.slope, self.shoe.mount.width(self.shoe.glass_thickness)
        footing = Footing(held, width, spots, mount.grip, False, _ALUMINIUM_TENSILE, slope=slope, sides=sides)
        footing = footing._replace(part_of_a_row=len(spots) > 1)
        if mount.in_face:
            level = self.base + mount.height * math.hypot(1, slope) / 2
            footing = footing._replace(width=mount.height, level=level, arm=width / 2, riser=self.leg.riser or 0.0)
        return Fixing(mount, self.leg.design.substrate, footing)
