"""One piece of a structure, such as a light with the rail over it: nodes, beams, springs, and loads of unit size.

Every movement and force is a row of coefficients on the piece's unknowns and then on its loads. So one sum serves
for every load, and the piece can be condensed to the joints by which it meets the next.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from railbim.analysis import beam
from railbim.analysis.beam import Section
from railbim.analysis.hermite import Array
from railbim.core.geometry import Point

Kind = Literal[
    "weight", "inertia x", "inertia y", "point", "point along", "point aslant", "point down", "square foot", "line",
    "line down", "handrail point", "handrail point down", "handrail line", "handrail at 30", "handrail at 60",
    "handrail down", "pressure", "raised pressure", "leaf", "infill line",
]  # fmt: skip
"""Of a unit load. Inertia is the weight, acting sideways. A raised pressure has its resultant above mid-height.
A handrail's point load is three in a row at each place, square to one another, which make up any direction."""

ALONG, SQUARE, UP = _OWN_AXES = np.eye(3)
RIGID = 1e6  # N/mm
RIGID_TURN = 1e12  # N mm for each radian
_MOST_OTHER_LOADS = 16
_WEIGHT_IS_DOWN = np.array([[1.0], [1.0], [-1.0]])
# From a force to its part in a resultant, by (force, resultant): as it is, and for each unit of its point's x, y and z.
_SUM = np.eye(3, 6)
_CROSS = np.pad(np.cross(_OWN_AXES[:, None], _OWN_AXES), ((0, 0), (0, 0), (3, 0)))


class Node:
    """One, or a row of them: each array then has a first index more, as does all that a `Frame` gives for them."""

    def __init__(self, point: Array, motion: Array) -> None:
        self.point, self.motion = point, motion
        """Its three displacements and three rotations."""

    def __getitem__(self, which: int | slice | list[int] | NDArray[Any] | None) -> "Node":
        return Node(self.point[which], self.motion[which])

    def __iter__(self) -> Iterator["Node"]:
        return map(Node, self.point, self.motion)

    def __len__(self) -> int:
        return len(self.point)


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

    @cached_property
    def idle(self) -> frozenset[Kind]:
        """The kinds of load that the scenario leaves nothing to act on."""
        acting = np.any(np.concatenate([self.on_joints, self.readings])[:, 6 * self.joints :], axis=0)
        return frozenset(self.kinds) - {self.kinds[at] for at in np.flatnonzero(acting)}

    @cached_property
    def is_read(self) -> bool:
        return bool(self.readings.any())


class Frame:
    """The first `joints` of its points are shared with other pieces. `extra` unknowns belong to no node."""

    def __init__(self, points: Sequence[Point], joints: int, extra: int = 0, loads: int = 0) -> None:
        self._joints, self._unknowns = joints, 6 * len(points) + extra
        width = self._unknowns + loads + _MOST_OTHER_LOADS
        self._rows, self.nothing = _identity(width), np.zeros(width)
        self.nodes = Node(np.reshape(points, (-1, 3)), self._rows[: 6 * len(points)].reshape(-1, 6, width))
        self.extra = self._rows[6 * len(points) : self._unknowns]
        self._kinds: list[Kind] = []
        self._strains, self._forces = [self._rows[:0]], [self._rows[:0]]
        self._loads: list[tuple[Array, Array]] = []
        self._reactions: list[tuple[Array, Array]] = []
        self._readings: dict[str, list[Array]] = {}

    def loads(self, *kinds: Kind, times: int = 1) -> Array:
        """New loads, each as the row of its size."""
        kinds *= times
        first = self._unknowns + len(self._kinds)
        self._kinds += kinds
        return self._rows[first : first + len(kinds)]

    def load(self, kind: Kind) -> Array:
        size: Array = self.loads(kind)[0]
        return size

    def last(self, kind: Kind) -> Array:
        """The size of the latest load of this kind."""
        size: Array = self._rows[self._unknowns + len(self._kinds) - 1 - self._kinds[::-1].index(kind)]
        return size

    def weight_and_inertia(self) -> Array:
        """Three loads, as the force that they put on a unit of weight."""
        forces: Array = self.loads("inertia x", "inertia y", "weight") * _WEIGHT_IS_DOWN
        return forces

    def visit(self, nodes: Node, kind: Kind, direction: Array) -> None:
        """A new load at each node in turn. It may have a direction for each."""
        self.push(nodes, direction[..., None] * self.loads(kind, times=len(nodes))[:, None])

    def push(self, node: Node, force: Array) -> None:
        """Three forces, and perhaps three moments."""
        self.resist(node.motion[..., : force.shape[-2], :], -force)
        self.count_load(node.point, force)

    def resist(self, movements: Array, forces: Array) -> None:
        """An element that needs these forces to make these movements."""
        self._strains.append(movements.reshape(-1, len(self.nothing)))
        self._forces.append(forces.reshape(-1, len(self.nothing)))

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
        axes = np.zeros((6, 6))
        axes[:3, :3], axes[3:, 3:] = along, about
        stretch = axes @ (node.motion if other is None else node.motion - other.motion)
        wrench: Array = np.asarray(stiffness)[..., None] * stretch
        self.resist(stretch, wrench)
        if other is None:
            self.count_reaction(node.point, axes.T @ wrench)
        return wrench

    def beam(self, start: Node, end: Node, section: Section, spread: Array | None = None) -> Array:
        """`spread` is a force for each unit of its length. It gives the forces on each end, in the beam's own axes."""
        line, row = end.point - start.point, start.point.shape[:-1]
        to_own, stiffness, fixed_end_forces, lengths = beam.elements(section, line)
        movements = to_own @ np.concatenate([start.motion, end.motion], axis=-2)
        forces: Array = stiffness @ movements
        if spread is not None:
            forces += fixed_end_forces @ spread
            self.count_load(start.point + line / 2, lengths[:, None, None] * spread)
        self.resist(movements, forces)
        return forces.reshape(*row, 2, 6, -1)

    def read(self, name: str, spots: Array) -> None:
        """Quantities that some part is rated for, at one spot or a row of them."""
        self._readings.setdefault(name, []).append(spots.reshape(-1, *spots.shape[-2:]))

    def condensed(self) -> Condensed:
        outer, unknowns, width = 6 * self._joints, self._unknowns, self._unknowns + len(self._kinds)
        equations = np.concatenate(self._strains)[:, :unknowns].T @ np.concatenate(self._forces)[:, :width]
        among_inner = equations[outer:, outer:unknowns]
        # An unknown that nothing resists belongs to something which this scenario leaves out.
        diagonal = np.einsum("ii->i", among_inner)
        diagonal[diagonal == 0] = 1.0
        # From the joints' movements and the loads, to every unknown and load.
        whole = np.concatenate([self._rows[:width, :outer], self._rows[:width, unknowns:width]], axis=1)
        if unknowns > outer:
            whole[outer:unknowns] = -np.linalg.solve(among_inner, equations[outer:] @ whole)
        places, readings, first = {}, [self._rows[:0]], 0
        for name, spots in self._readings.items():
            places[name] = first, sum(map(len, spots)), spots[0].shape[1]
            readings += (each.reshape(-1, each.shape[2]) for each in spots)
            first += places[name][1] * places[name][2]
        unbalanced, applied = self._statics()
        return Condensed(
            self._joints,
            tuple(self._kinds),
            equations[:outer] @ whole,
            np.concatenate(readings)[:, :width] @ whole,
            places,
            unbalanced[:, :width] @ whole,
            applied[unknowns:width],
        )

    def _statics(self) -> tuple[Array, Array]:
        """The loads less the reactions, about the origin; and the size of the loads."""
        total, points, forces = (
            np.zeros((6, len(self.nothing))),
            [np.zeros((0, 3))],
            [np.zeros((0, 3, len(self.nothing)))],
        )
        for point, wrench in (*self._loads, *((point, -wrench) for point, wrench in self._reactions)):
            wrench = wrench.reshape(-1, *wrench.shape[-2:])
            points.append(point.reshape(-1, 3))
            forces.append(wrench[:, :3])
            if wrench.shape[1] > 3:
                total[3:] += wrench[:, 3:].sum(axis=0)
        every, loads = (
            np.concatenate(forces).reshape(-1, total.shape[1]),
            3 * sum(map(len, points[: len(self._loads) + 1])),
        )
        levers = (np.concatenate(points) @ _CROSS.reshape(3, -1) + _SUM.ravel()).reshape(-1, 6)
        return total + levers.T @ every, np.abs(every[:loads]).sum(axis=0)


@lru_cache(maxsize=16)
def _identity(size: int) -> Array:
    rows = np.eye(size)
    rows.flags.writeable = False
    return rows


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
