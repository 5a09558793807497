"""The cap rail as a frame in plan, continuous over the lights and tied to their top edges."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import atan, hypot
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_solve_banded, cholesky_banded

from railbim.analysis.hermite import Array
from railbim.analysis.pane import SolvedPane
from railbim.core.units import DEGREE

# Shorter elements would spoil the arithmetic, and change nothing else.
_SHORTEST = 3.0
UNYIELDING = 1e9  # N/mm
# Past this turn, a support holds the rail square to both its lengths.
_CORNER = 45 * DEGREE
# Past this change of slope, bending in one length is twist in the next, so the joint is taken as a hinge.
_KINK = 5 * DEGREE

_CONTINUOUS = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], dtype=float)
_HINGED_END = np.array([[3, 3, -3, 0], [3, 3, -3, 0], [-3, -3, 3, 0], [0, 0, 0, 0]], dtype=float)
_AXIAL = np.array([[1, -1], [-1, 1]], dtype=float)

# Several matrices of one size, and the unknowns that each joins.
Block = tuple[NDArray[np.intp], Array]


def is_hinge(slope: float, next_slope: float) -> bool:
    return abs(atan(next_slope) - atan(slope)) > _KINK


Link = Literal["continuous", "hinged", "parted"]


class Rail(NamedTuple):
    bending: float
    """E I, against horizontal load."""
    axial: float
    """E A."""


class Bay(NamedTuple):
    """A light and the rail over it, from one joint to the next."""

    solved: SolvedPane
    before: float = 0.0
    """In plan, from the joint to the glass."""
    after: float = 0.0
    turn: float = 0.0
    """To the left, at the joint before."""
    racking: float = 1.0
    """Stiffness of the top edge along its own line."""
    point: float = 1.0
    """The load on this bay, as a share of the run's greatest."""
    line: float = 1.0
    wind: float = 1.0
    hold: float = 0.0
    """The stiffness of a wall or post at the joint before."""
    link: Link = "continuous"
    """How the rail passes that joint."""

    @property
    def length(self) -> float:
        return self.before + self.solved.pane.width + self.after


class End(NamedTuple):
    held: float = 0.0
    """Its stiffness square to the rail. Nothing is counted on along it, which would make a slight curve an arch."""
    spring: float = 0.0
    """Along the rail; it stands for a length of run beyond this end."""

    def fixed(self) -> "End":
        """A held end that can neither give nor slide."""
        return End(UNYIELDING, UNYIELDING) if self.held else self


class Frame:
    """Each node moves along x and y, and turns. `ends` is None for a closed loop."""

    def __init__(self, bays: Sequence[Bay], rail: Rail, ends: tuple[End, End] | None) -> None:
        self.bays = bays
        self.headings = np.array([0.0, *accumulate(bay.turn for bay in bays[1:])])
        self.tangents = np.column_stack([np.cos(self.headings), np.sin(self.headings)])
        self.normals = self.tangents[:, ::-1] * [-1, 1]
        # A joint node follows each bay's stations, except at the end of an open run.
        counts = [len(bay.solved.at_stations) for bay in bays]
        firsts = [0, *accumulate(count + 1 for count in counts)]
        self.stations = [slice(first, first + count) for first, count in zip(firsts, counts, strict=False)]
        self.nodes = firsts[-1] - (ends is not None)
        self._lay_elements(rail, ends is None)
        self._end_springs = np.zeros((2, 2, 2))
        for end, index in zip(ends or (), (0, -1), strict=False):
            normal, tangent = (np.outer(each[index], each[index]) for each in (self.normals, self.tangents))
            self._end_springs[index] = end.held * normal + end.spring * tangent
        at_ends = 3 * np.array([[0], [self.nodes - 1]]) + [0, 1]
        self._holds = {
            index: self._hold_spring(index) for index, bay in enumerate(bays) if bay.hold and (index or not ends)
        }
        blocks = [(self._unknowns, self._elements), (at_ends, self._end_springs), *self._light_springs()]
        blocks += [(3 * self._joint(index) + np.array([[0, 1]]), spring[None]) for index, spring in self._holds.items()]
        # A loop is numbered out along both its sides at once, so that its two ends are neighbours in the band.
        order = np.arange(self.nodes)
        if ends is None:
            order = np.where(2 * order < self.nodes, 2 * order, 2 * (self.nodes - order) - 1)
        self._place = (3 * order[:, None] + np.arange(3)).ravel()
        self._factor = _factorised([(self._place[unknowns], block) for unknowns, block in blocks], 3 * self.nodes)

    def _joint(self, index: int) -> int:
        """The node before a bay."""
        return int(self.stations[index].start - 1) % self.nodes

    def _hold_spring(self, index: int) -> Array:
        bay = self.bays[index]
        heading = self.headings[index] - bay.turn / 2
        normal = np.array([-np.sin(heading), np.cos(heading)])
        return bay.hold * (np.eye(2) if abs(np.sin(bay.turn)) > np.sin(_CORNER) else np.outer(normal, normal))

    def _lay_elements(self, rail: Rail, closed: bool) -> None:
        members: list[tuple[int, int, float, Link]] = []  # Bay, first node, plan length, and how it ends.
        for index, (bay, stations) in enumerate(zip(self.bays, self.stations, strict=True)):
            pane, last = bay.solved.pane, stations.stop - 1
            if closed or index > 0:
                members.append((index, stations.start - 1, bay.before, "continuous"))
            spacing = pane.width / (last - stations.start)
            members += [(index, node, spacing, "continuous") for node in range(stations.start, last)]
            if closed or index < len(self.bays) - 1:
                ahead = self.bays[(index + 1) % len(self.bays)]
                kinked = ahead.link == "continuous" and is_hinge(pane.slope, ahead.solved.pane.slope)
                members.append((index, last, bay.after, "hinged" if kinked else ahead.link))
        self.owners, first, length, links = map(np.array, zip(*members, strict=True))
        hinged = links == "hinged"
        length = np.maximum(length, _SHORTEST)
        self._stretch = np.array([hypot(1, bay.solved.pane.slope) for bay in self.bays])[self.owners]
        nodes = np.column_stack([first, first + 1]) % self.nodes
        self._unknowns = (3 * nodes[:, :, None] + np.arange(3)).reshape(-1, 6)
        across, along = np.zeros((len(length), 4, 6)), np.zeros((len(length), 2, 6))
        for end in (0, 1):
            across[:, 2 * end, 3 * end : 3 * end + 2] = self.normals[self.owners]
            across[:, 2 * end + 1, 3 * end + 2] = length
            along[:, end, 3 * end : 3 * end + 2] = self.tangents[self.owners]
        # A sloping rail bends over its true length.
        true_length = (length * self._stretch)[:, None, None]
        bending = rail.bending / true_length**3 * np.where(hinged[:, None, None], _HINGED_END, _CONTINUOUS)
        self._elements = across.mT @ bending @ across + along.mT @ (rail.axial / true_length * _AXIAL) @ along
        self._elements[links == "parted"] = 0

    def _light_springs(self) -> Iterator[Block]:
        for bay, at, normal, tangent in zip(self.bays, self.stations, self.normals, self.tangents, strict=True):
            across, count = bay.solved.edge_stiffness, at.stop - at.start
            along = np.eye(count) * bay.racking / count
            block = across[:, None, :, None] * (normal[:, None] * normal)[:, None]
            block += along[:, None, :, None] * (tangent[:, None] * tangent)[:, None]
            unknowns = np.arange(3 * at.start, 3 * at.stop).reshape(-1, 3)[:, :2]
            yield unknowns.reshape(1, -1), block.reshape(1, 2 * count, -1)

    def solve(self, forces: Array) -> Array:
        """From forces square to each bay at its stations, (node, case), to movements, (node, unknown, case)."""
        loads = np.zeros((self.nodes, 3, forces.shape[1]))
        for at, normal in zip(self.stations, self.normals, strict=True):
            loads[at, :2] = normal[:, None] * forces[at, None]
        numbered = np.empty((3 * self.nodes, forces.shape[1]), order="F")
        numbered[self._place] = loads.reshape(numbered.shape)
        solution = cho_solve_banded((self._factor, True), numbered, overwrite_b=True, check_finite=False)
        moved: Array = solution[self._place].reshape(loads.shape)
        return moved

    def equivalent(self, case: int, factors: Array) -> Array:
        """The station forces that move each top edge as a unit load on its glass does, times (bay, case) factors."""
        forces = np.zeros((self.nodes, factors.shape[1]))
        for bay, at, row in zip(self.bays, self.stations, factors, strict=True):
            forces[at] = (bay.solved.edge_stiffness @ (bay.solved.at_stations @ bay.solved.spread(case))) * row
        return forces

    def on_light(self, index: int, moved: Array) -> tuple[Array, Array]:
        """The station forces that hold a light in this shape, and the force along its top edge."""
        bay, edge = self.bays[index], moved[self.stations[index], :2]
        along = bay.racking * (self.tangents[index] @ edge).mean(axis=0)
        return bay.solved.edge_stiffness @ (self.normals[index] @ edge), along

    def rail_moments(self, moved: Array) -> Array:
        """The greatest in each bay: (bay, case)."""
        ends = self._elements[:, [2, 5]] @ moved.reshape(3 * self.nodes, -1)[self._unknowns]
        starts = np.searchsorted(self.owners, np.arange(len(self.bays)))
        moments: Array = np.maximum.reduceat(np.abs(ends).max(axis=1) * self._stretch[:, None], starts)
        return moments

    def end_forces(self, moved: Array) -> Array:
        """On the two ends' springs: (end, case)."""
        forces: Array = np.linalg.norm(self._end_springs @ moved[[0, -1], :2], axis=1)
        return forces

    def hold_forces(self, moved: Array) -> Array:
        """On whatever holds the rail before each bay, and after the last: (bay, before or after, case)."""
        forces = np.zeros((len(self.bays), 2, moved.shape[-1]))
        forces[0, 0], forces[-1, 1] = self.end_forces(moved)
        for index, spring in self._holds.items():
            forces[index, 0] = np.linalg.norm(spring @ moved[self._joint(index), :2], axis=0)
        return forces


def _factorised(blocks: list[Block], size: int) -> Array:
    """The Cholesky factor of their sum, in LAPACK's lower band storage."""
    below = np.concatenate([(unknowns[:, :, None] - unknowns[:, None, :]).ravel() for unknowns, _ in blocks])
    columns = np.concatenate([np.repeat(unknowns, unknowns.shape[1], axis=0).ravel() for unknowns, _ in blocks])
    values, lower, depth = np.concatenate([block.ravel() for _, block in blocks]), below >= 0, below.max() + 1
    band = np.bincount((columns * depth + below)[lower], values[lower], size * depth).reshape(size, depth).T
    factor: Array = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
    return factor
