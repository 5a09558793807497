"""Plane figures of straight lines and arcs, with their areas by closed form."""

import math
from collections.abc import Iterator
from typing import NamedTuple

Point2 = tuple[float, float]

# A sliver thinner than this, in millimetres, is not drawn.
THINNEST = 0.02


class Moments(NamedTuple):
    """An area, and the integrals of x and of y over it."""

    area: float
    x: float
    y: float


class Corner(NamedTuple):
    x: float
    y: float
    arc: float = 0.0
    """The angle through which the edge to the next corner turns, anticlockwise. It is straight at zero."""


class Edge(NamedTuple):
    start: Point2
    end: Point2
    arc: float

    @property
    def radius(self) -> float:
        return math.dist(self.start, self.end) / (2 * abs(math.sin(self.arc / 2)))

    @property
    def middle(self) -> Point2:
        return self._beside(math.tan(self.arc / 4) / 2)

    @property
    def centre(self) -> Point2:
        return self._beside(-0.5 / math.tan(self.arc / 2))

    def _beside(self, chords: float) -> Point2:
        """To the right of the middle of the chord."""
        (x0, y0), (x1, y1) = self.start, self.end
        return (x0 + x1) / 2 + chords * (y1 - y0), (y0 + y1) / 2 - chords * (x1 - x0)

    def moments(self) -> Moments:
        """Signed: of the triangle from the origin to the chord, and of the segment beyond the chord."""
        (x0, y0), (x1, y1) = self.start, self.end
        triangle = (x0 * y1 - x1 * y0) / 2
        area, x, y = triangle, triangle * (x0 + x1) / 3, triangle * (y0 + y1) / 3
        if self.arc:
            segment = self.radius**2 * (self.arc - math.sin(self.arc)) / 2
            # About its centre, a segment's first moment is a twelfth of the cube of its chord.
            lever = math.dist(self.start, self.end) ** 2 / 12
            area += segment
            x += segment * self.centre[0] + lever * (y1 - y0)
            y += segment * self.centre[1] - lever * (x1 - x0)
        return Moments(area, x, y)


class Circle(NamedTuple):
    diameter: float
    x: float = 0.0
    y: float = 0.0

    def moments(self) -> Moments:
        area = math.pi * self.diameter**2 / 4
        return Moments(area, area * self.x, area * self.y)

    @property
    def reach(self) -> float:
        """No point is farther than this from the origin."""
        return math.hypot(self.x, self.y) + self.diameter / 2


class Outline(NamedTuple):
    """A closed figure that does not cross itself. It may run either way round."""

    corners: tuple[Corner, ...]

    def edges(self) -> Iterator[Edge]:
        for here, there in zip(self.corners, (*self.corners[1:], self.corners[0]), strict=True):
            yield Edge((here.x, here.y), (there.x, there.y), here.arc)

    def moments(self) -> Moments:
        area, x, y = map(sum, zip(*(edge.moments() for edge in self.edges()), strict=True))
        return Moments(area, x, y) if area > 0 else Moments(-area, -x, -y)

    def anticlockwise(self) -> "Outline":
        edges = list(self.edges())
        if sum(edge.moments().area for edge in edges) > 0:
            return self
        return Outline(tuple(Corner(*edge.end, -edge.arc + 0.0) for edge in reversed(edges)))

    @property
    def curved(self) -> bool:
        return any(corner.arc for corner in self.corners)

    @property
    def reach(self) -> float:
        """No point is farther than this from the origin."""
        return max(
            math.hypot(*edge.centre) + edge.radius if edge.arc else math.hypot(*edge.start) for edge in self.edges()
        )


Loop = Circle | Outline


class Profile(NamedTuple):
    """The voids lie inside the outer loop, and clear of one another."""

    outer: Loop
    voids: tuple[Loop, ...] = ()

    def moments(self) -> Moments:
        area, x, y = self.outer.moments()
        for void in self.voids:
            lost = void.moments()
            area, x, y = area - lost.area, x - lost.x, y - lost.y
        return Moments(area, x, y)


def outline(*corners: Point2 | tuple[float, float, float]) -> Outline:
    """From (x, y) for a corner, or (x, y, arc) where an arc leaves it."""
    return Outline(tuple(Corner(*corner) for corner in corners))


def rectangle(x: tuple[float, float], y: tuple[float, float]) -> Outline:
    return outline((x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1]))


def hexagon(across_corners: float) -> Outline:
    turns = (step * math.pi / 3 for step in range(6))
    return outline(*((across_corners / 2 * math.cos(turn), across_corners / 2 * math.sin(turn)) for turn in turns))


def channel(half_width: float, half_slot: float, back: float, floor: float, lips: float) -> Outline:
    """A U about the y axis. The last three are the levels of its back, its slot's floor and its open side."""
    right = [(half_width, back), (half_width, lips), (half_slot, lips), (half_slot, floor)]
    return outline(*right, *((-x, y) for x, y in reversed(right)))


def segment(circle: Circle, toward: Point2, beyond: float) -> Loop | None:
    """What lies more than `beyond` from the centre, in the direction `toward`: all, a part or nothing."""
    radius, heading = circle.diameter / 2, math.atan2(toward[1], toward[0])
    if abs(beyond) > radius - THINNEST:
        return circle if beyond < 0 else None
    half = math.acos(beyond / radius)
    first, last = (
        (circle.x + radius * math.cos(turn), circle.y + radius * math.sin(turn))
        for turn in (heading - half, heading + half)
    )
    return outline((*first, 2 * half), last)
