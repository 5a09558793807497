"""A rail between two joints with nothing under it; a wall or post that holds one; and a handrail's bracket."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from railbim.analysis.beam import Section, axes_along
from railbim.analysis.frame import RIGID, RIGID_TURN, UP, Frame, Node, about, in_plan
from railbim.analysis.hermite import Array
from railbim.analysis.scenario import Scenario
from railbim.analysis.structure import Piece
from railbim.core.geometry import Point

RAIL = "sideways", "upright", "twist", "sway", "sag"
"""What is read along a rail: its moments under level and under vertical load, its torque, and how far it moves."""
BOW = "level bow", "upright bow"
BRACKET = "moment", "swing", "pull", "along", "vertical"
"""At the face of what a bracket is fixed to. `swing` is the moment about the vertical."""
HOLD = "square", "along"

# What a broken light still holds, so that a rail with nothing else under it falls far, but not for ever.
REMNANT = (1e-3,) * 3 + (1e3,) * 3


def lay_rail(frame: Frame, nodes: Node, section: Section | None, spread: Array | None = None) -> Array:
    """Beams from node to node, in one upright plane. It gives `RAIL` at each. With no section, it is left out."""
    readings = np.zeros((len(nodes), len(RAIL), len(frame.nothing)))
    if section is not None:
        at_ends = _moments_in(frame, nodes, section, spread)
        readings[:-1, :3], readings[-1, :3] = at_ends[:, 0], at_ends[-1, 1]
        readings[:, 3:] = np.array([axes_along(nodes.point[-1] - nodes.point[0])[1], UP]) @ nodes.motion[:, :3]
    return readings


def _moments_in(frame: Frame, nodes: Node, section: Section, spread: Array | None) -> Array:
    """Of beams from node to node: the first three of `RAIL`, by (beam, end)."""
    return frame.beam(nodes[:-1], nodes[1:], section, spread)[:, :, 5:2:-1]


def _push_any_way(frame: Frame, nodes: Node, axes: Array) -> None:
    """A hand at each place on a handrail, in any direction that these three axes make up (ASCE 7 4.5.1)."""
    frame.push(nodes, axes.T @ frame.loads("handrail point", times=3 * len(nodes)).reshape(len(nodes), 3, -1))


def twisting(section: Section, scenario: Scenario) -> Section:
    """No source gives a cap rail's torsion constant, so it is assumed help."""
    return section._replace(torsion=section.torsion * scenario.help)


@dataclass(frozen=True)
class BareRail(Piece):
    """Its joints are its first point and its last."""

    feels = "cap_rail", "handrail", "bonded"

    points: tuple[Point, ...]
    section: Section
    loads: Literal["none", "point", "cap rail", "handrail"] = "none"
    """Across a gap the lights take its line load, and it has a point load only at a corner."""
    side: float = 1.0
    """For a handrail: 1 if it stands to the left of its guard, and -1 if to the right."""

    def frame(self, scenario: Scenario) -> Frame:
        first, *between, last = self.points
        frame = Frame([first, last, *between], 2, loads=4 * len(self.points))
        nodes, handrail = frame.nodes[[0, *range(2, len(self.points)), 1]], self.loads == "handrail"
        there = float(scenario.handrail if handrail else scenario.cap_rail)
        squares = np.array([axes_along(line)[1] for line in np.diff(nodes.point, axis=0)])
        if self.loads != "none":
            if handrail:
                frame.visit(nodes, "handrail point down", -there * UP)
                _push_any_way(frame, nodes, there * np.eye(3))
            else:
                frame.visit(nodes, "point down", -there * UP)
                frame.visit(nodes, "point", there * squares[0])
        spread = self._spread(frame, squares)
        if handrail:
            frame.read("rail", self._lay_handrail(frame, nodes, squares, spread, bool(there)))
        else:
            frame.read("rail", lay_rail(frame, nodes, twisting(self.section, scenario) if there else None, spread))
        return frame

    def _spread(self, frame: Frame, squares: Array) -> Array | None:
        """On each length."""
        if self.loads in ("none", "point"):
            return None
        handrail = self.loads == "handrail"
        level, down = frame.loads("handrail line", "handrail down") if handrail else frame.loads("line", "line down")
        spread: Array = (
            self.section.weight * frame.weight_and_inertia() - np.outer(UP, down) + squares[..., None] * level
        )
        if handrail:
            # Away from the guard and downward, both parts of the load bend a bracket the same way.
            for dip, size in zip(np.radians([30, 60]), frame.loads("handrail at 30", "handrail at 60"), strict=True):
                spread += (np.cos(dip) * self.side * squares - np.sin(dip) * UP)[..., None] * size
        return spread

    def _lay_handrail(self, frame: Frame, nodes: Node, squares: Array, spread: Array | None, there: bool) -> Array:
        """`RAIL` and `BOW` at both ends of each length, since a node's moments differ on the two sides of a bend."""
        ends = np.add.outer(range(len(squares)), (0, 1))
        readings = np.zeros((*ends.shape, len(RAIL + BOW), len(frame.nothing)))
        moved, lengths = nodes.motion[:, :3], np.cumsum([0.0, *(math.dist(*pair) for pair in pairwise(self.points))])
        if not there:
            return readings
        readings[:, :, :3] = _moments_in(frame, nodes, self.section, spread)
        readings[:, :, 3:5] = _level_and_up(squares)[:, None] @ moved[ends]
        # A bow is from the line between its two ends, and midway between the squares on a node's two sides.
        shares, midway = (lengths / lengths[-1])[:, None, None], squares[[0, *ends[:, 0]]] + squares[[*ends[:, 0], -1]]
        bows = moved - (1 - shares) * moved[0] - shares * moved[-1]
        readings[:, :, 5:] = (_level_and_up(midway / np.linalg.norm(midway, axis=1, keepdims=True)) @ bows)[ends]
        return readings


def _level_and_up(squares: Array) -> Array:
    return np.stack([squares, np.broadcast_to(UP, squares.shape)], axis=1)


def share_along(turn: float) -> float:
    """How far a support at a turn holds the rail along the mean of its two lines: not at all where it is straight."""
    return min(1.0, 1 - math.cos(turn))


@dataclass(frozen=True)
class Hold(Piece):
    """A wall or a post by others. It is not relied on along the rail, which would let a slight curve act as an arch."""

    feels = ("holds",)

    stiffness: float
    turn: float = 0.0

    def frame(self, scenario: Scenario) -> Frame:
        frame = Frame([(0.0, 0.0, 0.0)], 1)
        square = 10 * RIGID if scenario.holds == "rigid" else min(10 * RIGID, self.stiffness)
        along = square * (share_along(self.turn) if scenario.holds == "square" else 1.0)
        wrench = frame.spring(frame.nodes[0], None, (along + REMNANT[0], square, RIGID, 0, 0, 0))
        frame.read("hold", wrench[[1, 0]])
        return frame


class BracketArm(NamedTuple):
    """A handrail's bracket. It is fixed to the glass or a post, and holds the tube in place and against twist."""

    root: Point
    heading: float
    """Of the rail. The arm points to the left of it."""
    reach: float
    drop: float
    face: float
    """From the root to the face of the glass or the post."""
    section: Section
    slope: float = 0.0
    """Of the rail, toward its heading."""

    @property
    def saddle(self) -> Point:
        x, y, z = self.root
        return x - self.reach * math.sin(self.heading), y + self.reach * math.cos(self.heading), z + self.drop

    @property
    def points(self) -> tuple[Point, Point]:
        """Where it turns up, and its tip."""
        return (*self.saddle[:2], self.root[2]), self.saddle

    def join(self, frame: Frame, root: Node, own: Node, saddle: Node, scenario: Scenario) -> None:
        """It is read as "bracket". A point load that stands right over it is its own, with the rail or without.

        `own` are the nodes at its `points`.
        """
        axes, (elbow, tip) = in_plan(self.heading), own
        to_face = self.face * axes[1]
        at_face = Node(root.point + to_face, about(to_face).T @ root.motion)
        (pull, along, vertical, _, moment, swing), _ = frame.beam(at_face, elbow, self.section)
        frame.beam(elbow, tip, self.section)
        frame.read("bracket", np.array([moment, swing, pull, along, vertical]))
        tube = axes_along(axes[0] + self.slope * UP)
        if scenario.handrail:
            held = REMNANT if scenario.lost else (10 * RIGID,) * 3 + (RIGID_TURN, 0, 0)
            frame.spring(saddle, tip, held, about=tube)
        loaded, there = (saddle if scenario.handrail else tip)[None], float(scenario.handrail or not scenario.lost)
        frame.visit(loaded, "handrail point down", -there * UP)
        # A push along the tube reaches a bracket only through the tube, which then shares it.
        _push_any_way(frame, loaded, there * tube * [[scenario.handrail], [1], [1]])
