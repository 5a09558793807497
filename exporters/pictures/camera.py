"""Where to stand to see some parts."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railbim.components.component import Component
from railbim.core.geometry import Point
from railbim.core.units import DEGREE
from railbim.exporters.meshes import mesh_of
from railbim.model.part import Part, Placement

Floats = NDArray[np.float64]

_MARGIN = 1.1


class Camera(NamedTuple):
    """In project coordinates and millimetres, held level. The field of view is vertical, in radians."""

    eye: Point
    target: Point
    field_of_view: float = 30 * DEGREE

    def axes(self) -> Floats:
        """Rows: to the right, up, and forward."""
        forward = np.subtract(self.target, self.eye) / math.dist(self.target, self.eye)
        level = math.hypot(forward[0], forward[1])
        right = np.array([forward[1], -forward[0], 0]) / level if level > 1e-9 else np.array([1.0, 0, 0])
        return np.array([right, np.cross(right, forward), forward])

    def moved(self, placement: Placement) -> "Camera":
        return self._replace(eye=placement.point(*self.eye), target=placement.point(*self.target))


def placed(points: Floats, placements: Sequence[Placement], *, turn_only: bool = False) -> Floats:
    """A copy of the points for each placement."""
    frames = np.array(placements)
    cos, sin = np.cos(frames[:, 3:]), np.sin(frames[:, 3:])
    x, y, z = points.T
    turned = np.stack([x * cos - y * sin, x * sin + y * cos, np.broadcast_to(z, (len(frames), len(z)))], axis=-1)
    return turned if turn_only else turned + frames[:, None, :3]


def by_component(parts: Iterable[Part]) -> Iterator[tuple[Component, list[Part]]]:
    groups: dict[Component, list[Part]] = {}
    for part in parts:
        groups.setdefault(part.component, []).append(part)
    return iter(groups.items())


def framing(
    parts: Iterable[Part],
    *,
    bearing: float | None = None,
    elevation: float = 22 * DEGREE,
    field_of_view: float = 30 * DEGREE,
    aspect: float = 4 / 3,
    least_size: float = 0.0,
) -> Camera:
    """A camera that just holds all the parts, and at least a cube of `least_size`.

    It stands at `bearing`, anticlockwise from +x; by default, aslant on the right of the way that most parts run.
    """
    boxes = []
    lengths: dict[float, float] = {}
    for component, alike in by_component(parts):
        vertices = mesh_of(component).vertices
        corners = np.array(list(product(*zip(vertices.min(axis=0), vertices.max(axis=0), strict=True))))
        placements = [part.placement for part in alike]
        boxes.append(placed(corners, placements).reshape(-1, 3))
        for placement in placements:
            heading = round(placement.heading, 6)
            lengths[heading] = lengths.get(heading, 0.0) + float(np.ptp(corners[:, 0]))
    points = np.concatenate(boxes)
    target = (points.min(axis=0) + points.max(axis=0)) / 2
    points = np.vstack([points, target + least_size * np.array(list(product((-0.5, 0.5), repeat=3)))])
    if bearing is None:
        bearing = max(lengths, key=lambda heading: round(lengths[heading])) - 120 * DEGREE
    backward = Placement(heading=bearing).point(math.cos(elevation), 0, math.sin(elevation))
    axes = Camera(backward, (0, 0, 0)).axes()
    seen = (points - target) @ axes.T
    # Each pair of opposite sides of the view closes on the points; the eye is where the wider pair meets.
    spread = math.tan(field_of_view / 2) * np.array([aspect, 1]) / _MARGIN
    high = (seen[:, :2] - seen[:, 2:] * spread).max(axis=0)
    low = (seen[:, :2] + seen[:, 2:] * spread).min(axis=0)
    target = target + (high + low) / 2 @ axes[:2]
    eye = target - axes[2] * ((high - low) / 2 / spread).max()
    return Camera(tuple(eye.tolist()), tuple(target.tolist()), field_of_view)
