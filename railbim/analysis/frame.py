"""One piece of a structure, such as a light with the rail over it: nodes, beams, springs, and loads of unit size.

Every movement and force is a row of coefficients on the piece's unknowns and then on its loads. So one sum serves
for every load, and the piece can be condensed to the joints by which it meets the next.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from railbim.analysis import beam
from railbim.analysis.beam import Section
from railbim.analysis.hermite import Array
from railbim.core.geometry import Point

Kind = Literal[
    "weight", "inertia x", "inertia y", "point", "point aslant", "point down", "square foot", "line", "line down",
    "handrail point", "handrail line", "handrail aslant", "handrail down", "pressure", "raised pressure", "leaf",
    "infill line",
]  # fmt: skip
"""Of a unit load. Inertia is the weight, acting sideways. A raised pressure has its resultant above mid-height.
A handrail's point load is three in a row at each place, square to one another, which make up any direction."""

ALONG, SQUARE, UP = _OWN_AXES = np.eye(3)
RIGID = 1e6  # N/mm
RIGID_TURN = 1e12  # N mm for each radian
_MOST_OTHER_LOADS = 16


class Node(NamedTuple):
    point: Array
    motion: Array
    """Its three displacements and three rotations."""


@dataclass(frozen=True, eq=False)
class Condensed:
    """The columns of each array are the joints' movements, six to a joint, and then the loads."""

    joints: int
    kinds: tuple[Kind, ...]
    on_joints: Array
    """The forces that the joints must put on the piece."""
    readings: Array
    places: dict[str, tuple[int, int, int]]
    """For each reading: its first row, how many spots it has, and how many quantities at each."""
    unbalanced: Array
    """The loads less the reactions, as forces and moments about the origin."""
    applied: Array
    """The size of each load."""


class Frame:
    """The first `joints` of its points are shared with other pieces. `extra` unknowns belong to no node."""

    def __init__(self, points: Sequence[Point], joints: int, extra: int = 0, loads: int = 0) -> None:
        self._joints, self._unknowns = joints, 6 * len(points) + extra
        self._rows = np.eye(self._unknowns + loads + _MOST_OTHER_LOADS)
        self.nodes = [Node(np.array(point), self._rows[6 * at : 6 * at + 6]) for at, point in enumerate(points)]
        self.extra = self._rows[6 * len(points) : self._unknowns]
        self.nothing = np.zeros(len(self._rows))
        self._kinds: list[Kind] = []
        self._strains: list[Array] = []
        self._forces: list[Array] = []
        self._loads: list[tuple[Array, Array]] = []
        self._reactions: list[tuple[Array, Array]] = []
        self._readings: dict[str, list[Array]] = {}

    def load(self, kind: Kind) -> Array:
        """A new load, as the row of its size."""
        self._kinds.append(kind)
        size: Array = self._rows[self._unknowns + len(self._kinds) - 1]
        return size

    def last(self, kind: Kind) -> Array:
        """The size of the latest load of this kind."""
        size: Array = self._rows[self._unknowns + len(self._kinds) - 1 - self._kinds[::-1].index(kind)]
        return size

    def weight_and_inertia(self) -> Array:
        """Three loads, as the force that they put on a unit of weight."""
        return np.array([self.load("inertia x"), self.load("inertia y"), -self.load("weight")])

    def push(self, node: Node, force: Array) -> None:
        """Three forces, and perhaps three moments."""
        self.resist(node.motion[: len(force)], -force)
        self.count_load(node.point, force)

    def resist(self, movements: Array, forces: Array) -> None:
        """An element that needs these forces to make these movements."""
        self._strains.append(movements)
        self._forces.append(forces)

    def count_load(self, point: Array, wrench: Array) -> None:
        """For the check of equilibrium: three forces, and perhaps three moments."""
        self._loads.append((point, wrench))

    def count_reaction(self, point: Array, wrench: Array) -> None:
        """The same for what the piece puts on the building."""
        self._reactions.append((point, wrench))

    def spring(
        self,
        node: Node,
        other: Node | None,
        stiffness: Sequence[float] | Array,
        along: Array = _OWN_AXES,
        about: Array = _OWN_AXES,
    ) -> Array:
        """Along three axes and about three, to another node at the same point or to the building. It gives what
        `node` puts on that, in those axes."""
        moved = node.motion if other is None else node.motion - other.motion
        stretch = np.concatenate([along @ moved[:3], about @ moved[3:]])
        wrench: Array = np.array(stiffness)[:, None] * stretch
        self.resist(stretch, wrench)
        if other is None:
            self.count_reaction(node.point, np.concatenate([along.T @ wrench[:3], about.T @ wrench[3:]]))
        return wrench

    def beam(self, start: Node, end: Node, section: Section, spread: Array | None = None) -> Array:
        """`spread` is a force for each unit of its length. It gives the forces on each end, in the beam's own axes."""
        line = end.point - start.point
        axes, length = beam.axes_along(line), round(float(np.sqrt(line @ line)), 9)
        movements = turned(np.concatenate([start.motion, end.motion]), axes)
        forces: Array = beam.stiffness(section, length) @ movements
        if spread is not None:
            forces += beam.fixed_end_forces(length) @ axes @ spread
            self.count_load(start.point + line / 2, length * spread)
        self.resist(movements, forces)
        return forces.reshape(2, 6, -1)

    def read(self, name: str, *spots: Array) -> None:
        """Quantities that some part is rated for, at one spot or several."""
        self._readings.setdefault(name, []).extend(spots)

    def condensed(self) -> Condensed:
        outer, unknowns, width = 6 * self._joints, self._unknowns, self._unknowns + len(self._kinds)
        equations = np.zeros((unknowns, width))
        if self._strains:
            equations = np.concatenate(self._strains)[:, :unknowns].T @ np.concatenate(self._forces)[:, :width]
        among_inner = equations[outer:, outer:unknowns].copy()
        # An unknown that nothing resists belongs to something which this scenario leaves out.
        idle = np.flatnonzero(among_inner.diagonal() == 0)
        among_inner[idle, idle] = 1.0
        kept = np.r_[:outer, unknowns:width]
        inner = -np.linalg.solve(among_inner, equations[outer:, kept])

        def reduced(rows: Array) -> Array:
            condensed: Array = rows[:, kept] + rows[:, outer:unknowns] @ inner
            return condensed

        places, first = {}, 0
        for name, spots in self._readings.items():
            places[name] = first, len(spots), len(spots[0])
            first += len(spots) * len(spots[0])
        readings = np.concatenate([self._rows[:0], *(spot for spots in self._readings.values() for spot in spots)])
        loads, reactions = (self._resultant(each) for each in (self._loads, self._reactions))
        sizes = sum((np.abs(wrench[:3]).sum(axis=0) for _, wrench in self._loads), self.nothing)[unknowns:width]
        return Condensed(
            self._joints,
            tuple(self._kinds),
            reduced(equations[:outer]),
            reduced(readings),
            places,
            reduced(loads - reactions),
            sizes,
        )

    def _resultant(self, wrenches: list[tuple[Array, Array]]) -> Array:
        total = np.zeros((6, len(self._rows)))
        if wrenches:
            points, forces = np.array([point for point, _ in wrenches]), np.array([each[:3] for _, each in wrenches])
            first_moments = np.tensordot(points, forces, (0, 0))
            total[:3], total[3:] = forces.sum(axis=0), first_moments[[1, 2, 0], [2, 0, 1]]
            total[3:] += sum(each[3:] for _, each in wrenches if len(each) > 3) - first_moments[[2, 0, 1], [1, 2, 0]]
        return total


def turned(rows: Array, axes: Array) -> Array:
    """Vectors, three rows to each, in other axes."""
    result: Array = (axes @ rows.reshape(-1, 3, rows.shape[-1])).reshape(rows.shape)
    return result


def about(lever: Sequence[float] | Array) -> Array:
    """From forces and moments at one point to the same about another, from which `lever` leads to the first."""
    x, y, z = lever
    shift = np.eye(6)
    shift[3:, :3] = [[0, -z, y], [z, 0, -x], [-y, x, 0]]
    return shift


def in_plan(heading: float) -> Array:
    """The axes of a frame that is turned about the vertical, as rows."""
    cos, sin = np.cos(heading), np.sin(heading)
    return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
