"""A railing as it is seen from above."""

import numpy as np
from scipy.spatial import KDTree

from railbim.host.mesh import Floats, Indices

# More clear air than this in a column, and what is above belongs to the next flight or turn.
HEADROOM = 1250.0  # mm, as are all below
_CELL = 10.0
_RIM = 15.0
_MOST_SAMPLES = 1_500_000


class Skyline:
    """For each small column, the `points` with no part of the railing close above them, and the `feet` below."""

    def __init__(self, triangles: Floats) -> None:
        samples, self.cell = _samples(triangles)
        cells = np.floor((samples[:, :2] - samples[:, :2].min(axis=0)) / self.cell).astype(np.int64)
        keys = cells[:, 0] << 32 | cells[:, 1]
        order = np.lexsort((samples[:, 2], keys))
        samples, keys = samples[order], keys[order]
        last = np.flatnonzero(np.append((np.diff(keys) != 0) | (np.diff(samples[:, 2]) > HEADROOM), True))
        self.points: Floats = samples[last]
        self.feet: Floats = samples[np.append(0, last[:-1] + 1), 2]
        self._in_plan = KDTree(self.points[:, :2])
        columns = np.repeat(np.arange(len(last)), np.diff(last, prepend=-1))
        high = samples[:, 2] > self.points[columns, 2] - _RIM
        self._rim, self._rim_counts = samples[high], np.bincount(columns[high])
        self._rim_ends = np.cumsum(self._rim_counts)

    def rim(self, members: Indices) -> Floats:
        """All the samples at the tops of these columns. They show an edge more finely than the columns do."""
        counts = self._rim_counts[members]
        return np.asarray(
            self._rim[np.repeat(self._rim_ends[members] - np.cumsum(counts), counts) + np.arange(counts.sum())]
        )

    def around(self, point: Floats, radius: float) -> Indices:
        """The columns within a radius in plan, that belong to the same flight."""
        near = np.array(self._in_plan.query_ball_point(point[:2], radius), np.intp)
        above = self.points[near, 2] - point[2]
        return np.asarray(near[(above > -HEADROOM - 250) & (above < 300)])


def _samples(triangles: Floats) -> tuple[Floats, float]:
    """Points on every edge, and across every face that is wide in plan; and the size of cell that they fill."""
    sides = np.linalg.norm(np.roll(triangles, -1, axis=1)[..., :2] - triangles[..., :2], axis=2)
    first, rows = sides.argmax(axis=1), np.arange(len(triangles))
    a, b, c = (triangles[rows, (first + step) % 3] for step in range(3))
    areas = np.abs(np.cross(b - a, c - a)[:, 2])
    cell = _CELL
    while sides.sum() / (1.5 * cell) + areas.sum() / cell**2 > _MOST_SAMPLES:
        cell *= 1.5
    step = 0.7 * cell
    owners, shares = _shares(np.ceil(areas / sides.max(axis=1).clip(1e-6) / step))
    inner = (shares > 0) & (shares < 1)
    owners, shares = owners[inner], shares[inner, None]
    across = np.stack([each[owners] + shares * (c - each)[owners] for each in (a, b)], axis=1)
    edges = np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    # Two faces share each edge.
    edges = edges[
        np.unique(np.hstack([edges.sum(axis=1), np.ptp(edges, axis=1)]).round(2), axis=0, return_index=True)[1]
    ]
    lines = np.concatenate([edges, across])
    ways = lines[:, 1] - lines[:, 0]
    counts = np.maximum(np.linalg.norm(ways[:, :2], axis=1) / step, np.abs(ways[:, 2]) / (30 * cell))
    owners, shares = _shares(np.ceil(counts))
    return lines[owners, 0] + shares[:, None] * ways[owners], cell


def _shares(parts: Floats) -> tuple[Indices, Floats]:
    """For each count, the ends of that many equal parts of 0 to 1, beside the count's index."""
    sizes = parts.clip(1).astype(np.intp) + 1
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, (np.arange(len(owners)) - (np.cumsum(sizes) - sizes)[owners]) / (sizes[owners] - 1)
