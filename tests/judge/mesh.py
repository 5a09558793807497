"""A light as twenty-node bricks, one through each layer, and how to read its displacements and stress anywhere.

A place on the light is (x, v): x is in plan along the run, and v is straight up from the bottom edge, which may slope.
Directions 0, 1 and 2 are along the run, to its left, and up.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from tests.judge import ccx

PSI = 0.00689475729
GLASS = 10.4e6 * PSI, 0.22
ALONG, ACROSS, UP = range(3)
GAUSS = np.array([-1, 1]) / 3**0.5

_GROWTH = 0.95
_CORNERS, _SIDES = [(-1, -1), (1, -1), (1, 1), (-1, 1)], [(0, -1), (1, 0), (0, 1), (-1, 0)]
# A brick's nodes in CalculiX's order, as (along x, up v, through the glass toward the right).
_NODES = np.array(
    [(*at, face) for places in (_CORNERS, _SIDES) for face in (-1, 1) for at in places] + [(*at, 0) for at in _CORNERS]
)


def graded(length, lines, fine, largest, fineness):
    """Grid lines from 0 to `length` that include `lines`. `fine` has places, each with the size of element there."""
    found = [0.0]
    for start, end in pairwise(sorted({0.0, length, *lines})):
        places = np.linspace(start, end, 2001)
        sizes = np.min([np.full_like(places, largest), *(size + _GROWTH * abs(places - at) for at, size in fine)], 0)
        counted = np.concatenate([[0], np.cumsum(np.diff(places) * 2 / (sizes[1:] + sizes[:-1]))])
        count = max(1, round(counted[-1] * fineness))
        found += [*np.interp(np.arange(1, count) / count * counted[-1], counted, places), end]
    return np.array(found)


def gauss_points(lines):
    """Two in each element, and the length that each stands for."""
    middles, halves = (lines[1:] + lines[:-1]) / 2, np.diff(lines) / 2
    return (middles[:, None] + halves[:, None] * GAUSS).ravel(), np.repeat(halves, 2)


def _shapes(*place):
    """(place, node)"""
    at = np.stack(np.broadcast_arrays(*place), axis=-1)[..., None, :]
    factors = np.where(_NODES == 0, 1 - at**2, (1 + at * _NODES) / 2).prod(axis=-1)
    return factors * np.where((_NODES == 0).any(axis=1), 1, (at * _NODES).sum(axis=-1) - 2)


def _through(known, wanted):
    """Weights of a cubic through the four known places nearest to each wanted one."""
    first = np.clip(np.searchsorted(known, wanted) - 2, 0, len(known) - 4)
    near = first[:, None] + np.arange(4)
    places = known[near]
    others = [np.delete(places, each, axis=1) for each in range(4)]
    weights = [((wanted[:, None] - rest) / (places[:, [each]] - rest)).prod(axis=1) for each, rest in enumerate(others)]
    return near, np.transpose(weights)


class Mesh:
    def __init__(self, across, up, slope, layers):
        """`layers` are (thickness, (modulus, Poisson's ratio)), from the left face."""
        self.across, self.up, self.slope, self.layers = across, up, slope, layers
        depths = np.cumsum([0, *(thickness for thickness, _ in layers)])
        self.thickness = depths[-1]
        x, v, depth = (np.interp(np.arange(0, len(at) - 0.9, 0.5), range(len(at)), at) for at in (across, up, depths))
        grid = np.indices((len(x), len(v), len(depth)))
        present = (grid % 2).sum(axis=0) < 2
        numbers = np.cumsum(present).reshape(present.shape) - 1
        i, j, k = (each[present] for each in grid)
        self.x, self.v, self.on_a_face = x[i], v[j], (k == 0) | (k == len(depth) - 1)
        self.points = np.column_stack([self.x, self.thickness / 2 - depth[k], self.v + slope * self.x])
        middles = grid[:, 1::2, 1::2, 1::2, None] + _NODES.T[:, None, None, None]
        self.bricks = numbers[tuple(middles)]
        self.size = 3 * len(self.points)

    def cards(self, name="G", first_element=1, first_node=1):
        cards = ccx.node_cards(self.points, first_node)
        for layer, (_, material) in enumerate(self.layers):
            bricks = self.bricks[:, :, layer].reshape(-1, 20)
            cards += ccx.brick_cards(
                f"{name}L{layer}", bricks, material, first_element + layer * len(bricks), first_node
            )
        return cards

    def _at(self, x, v, layer, depth, direction):
        x, v = (np.ravel(each) for each in np.broadcast_arrays(x, v))
        cells, within = [], []
        for lines, places in ((self.across, x), (self.up, v)):
            cell = np.clip(np.searchsorted(lines, places) - 1, 0, len(lines) - 2)
            cells.append(cell)
            within.append(2 * (places - lines[cell]) / np.diff(lines)[cell] - 1)
        columns = 3 * self.bricks[cells[0], cells[1], layer] + direction
        rows = np.repeat(np.arange(len(x)), 20)
        return sparse.csr_array((_shapes(*within, depth).ravel(), (rows, columns.ravel())), shape=(len(x), self.size))

    def moved(self, x, v, direction):
        """A row for each place, which gives its displacement as the mean through the thickness.

        In the plane of the glass that is of the plies alone, since nothing bears on an interlayer's edge.
        """
        layers = {
            layer: thickness
            for layer, (thickness, material) in enumerate(self.layers)
            if direction == ACROSS or material == GLASS
        }
        return sum(
            self._at(x, v, layer, depth, direction) * (thickness / 2 / sum(layers.values()))
            for layer, thickness in layers.items()
            for depth in GAUSS
        )

    def sheared(self, x, v, direction):
        """The left face's displacement less the right's, over the thickness."""
        return (self._at(x, v, 0, -1, direction) - self._at(x, v, -1, 1, direction)) / self.thickness

    def of_nodes(self, chosen, direction):
        return sparse.eye_array(self.size, format="csr")[3 * np.flatnonzero(chosen) + direction]

    def bending_stress(self, fields, x, v):
        """On the left face, as (the mean and two deviators, place, field). In-plane stress is left out.

        It is found at the Gauss points, where it is most accurate, and interpolated between them.
        """
        (xs, _), (vs, _), step = gauss_points(self.across), gauss_points(self.up), 1e-3
        grid_x, grid_v = np.meshgrid(xs, vs, indexing="ij")

        def gradient(direction):
            by_x, by_v = (
                (self.sheared(grid_x + a, grid_v + b, direction) - self.sheared(grid_x - a, grid_v - b, direction))
                @ fields
                * (self.thickness / 4 / step)
                for a, b in ((step, 0), (0, step))
            )
            return by_x - self.slope * by_v, by_v

        (xx, xz), (zx, zz) = gradient(ALONG), gradient(UP)
        modulus, poisson = GLASS
        stress = np.array([(xx + zz) / (1 - poisson), (xx - zz) / (1 + poisson), (xz + zx) / (1 + poisson)])
        stress = stress.reshape(3, len(xs), len(vs), -1) * modulus / 2
        (columns, by_x), (rows, by_v) = _through(xs, x), _through(vs, v)
        return sum(
            stress[:, columns[:, a], rows[:, b]] * (by_x[:, a] * by_v[:, b])[:, None] for a, b in np.ndindex(4, 4)
        )
