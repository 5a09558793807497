"""A rail between two joints with nothing under it; a wall or post that holds one; and a handrail's bracket."""

import math
from collections.abc import Sequence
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


def lay_rail(frame: Frame, nodes: Sequence[Node], section: Section | None, spread: Sequence[Array | None]) -> Array:
    """Beams from node to node. It gives `RAIL` at each node. With no section, the scenario has left the rail out."""
    readings = np.zeros((len(nodes), len(RAIL), len(frame.nothing)))
    if section is None:
        return readings
    squares = _at_nodes([axes_along(end.point - start.point)[1] for start, end in pairwise(nodes)])
    readings[:, 3:] = [(square @ node.motion[:3], node.motion[2]) for node, square in zip(nodes, squares, strict=True)]
    for at, (start, end) in enumerate(pairwise(nodes)):
        readings[at : at + 2, :3] = frame.beam(start, end, section, spread[at])[:, 5:2:-1]
    return readings


def _at_nodes(squares: Sequence[Array]) -> list[Array]:
    """From the direction that is square to each length of a rail, to that at each node: midway, where it bends."""
    sums = (before + after for before, after in pairwise([squares[0], *squares, squares[-1]]))
    return [each / np.sqrt(each @ each) for each in sums]


def _push_any_way(frame: Frame, node: Node, axes: Array) -> None:
    """A hand on a handrail, in any direction that these three axes make up (ASCE 7 4.5.1)."""
    frame.push(node, axes.T @ np.array([frame.load("handrail point") for _ in axes]))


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
    aslant: tuple[float, float] = (0.0, 0.0)
    """For a handrail: the direction of line load, to the left and up, that bends its brackets most."""

    def frame(self, scenario: Scenario) -> Frame:
        first, *between, last = self.points
        frame = Frame([first, last, *between], 2, loads=4 * len(self.points))
        nodes, handrail = [frame.nodes[0], *frame.nodes[2:], frame.nodes[1]], self.loads == "handrail"
        there = float(scenario.handrail if handrail else scenario.cap_rail)
        squares = [axes_along(end.point - start.point)[1] for start, end in pairwise(nodes)]
        for node in nodes if self.loads != "none" else ():
            frame.push(node, there * np.outer(-UP, frame.load("point down")))
            if handrail:
                _push_any_way(frame, node, there * np.eye(3))
            else:
                frame.push(node, there * np.outer(squares[0], frame.load("point")))
        section, spread = self.section if handrail else twisting(self.section, scenario), self._spread(frame, squares)
        if not handrail:
            frame.read("rail", *lay_rail(frame, nodes, section if there else None, spread))
            return frame
        # Where it bends, a node's moments differ on its two sides.
        bows = self._bow(nodes, squares)
        for at, load in enumerate(spread):
            readings = lay_rail(frame, nodes[at : at + 2], section if there else None, [load])
            frame.read("rail", *np.hstack([readings, bows[at : at + 2]]))
        return frame

    def _aslant(self, square: Array) -> Array:
        direction: Array = self.aslant[0] * square + self.aslant[1] * UP
        return direction

    def _spread(self, frame: Frame, squares: list[Array]) -> Sequence[Array | None]:
        if self.loads in ("none", "point"):
            return [None] * len(squares)
        handrail = self.loads == "handrail"
        level, down = (
            frame.load("handrail line" if handrail else "line"),
            frame.load("handrail down" if handrail else "line down"),
        )
        aslant = frame.load("handrail aslant") if handrail else frame.nothing
        others = self.section.weight * frame.weight_and_inertia() - np.outer(UP, down)
        return [others + np.outer(square, level) + np.outer(self._aslant(square), aslant) for square in squares]

    def _bow(self, nodes: list[Node], squares: list[Array]) -> Array:
        """How far each node moves from the line between the two ends."""
        lengths, bows = np.cumsum([0.0, *(math.dist(*pair) for pair in pairwise(self.points))]), []
        for node, share, square in zip(nodes, lengths / lengths[-1], _at_nodes(squares), strict=True):
            bow = node.motion[:3] - (1 - share) * nodes[0].motion[:3] - share * nodes[-1].motion[:3]
            bows.append((square @ bow, bow[2]))
        return np.array(bows)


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

    def join(self, frame: Frame, root: Node, own: Sequence[Node], saddle: Node, scenario: Scenario) -> None:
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
        loaded, there = saddle if scenario.handrail else tip, float(scenario.handrail or not scenario.lost)
        frame.push(loaded, there * np.outer(-UP, frame.load("point down")))
        # A push along the tube reaches a bracket only through the tube, which then shares it.
        _push_any_way(frame, loaded, there * tube * [[scenario.handrail], [1], [1]])
