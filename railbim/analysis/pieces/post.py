"""A post, and the span of rails and glass between two of them."""

import math
from dataclasses import dataclass, replace
from itertools import compress, pairwise

import numpy as np

from railbim.analysis.beam import Section, axes_along
from railbim.analysis.frame import RIGID, RIGID_TURN, SQUARE, UP, Frame, Node, about
from railbim.analysis.hermite import Array
from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import LINE, WIND_ARM, Pane
from railbim.analysis.pieces.light import loads_on_glass
from railbim.analysis.pieces.rail import BracketArm, lay_rail, share_along, twisting
from railbim.analysis.scenario import SLACK, Scenario
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.structure import GLASS, Piece
from railbim.core.geometry import Point

POST = "moment", "racking", "deflection", "drift"
"""Along a post: its moments across the guard and along it, and how far it moves each way."""

# Of a pin, so that nothing is left free to spin.
_PINNED = 10.0
# Along a span. Its moment peaks in the middle, or nearer to an end that is free to turn. A load prises most
# on two close posts from nearer still.
_NODES = np.array([0, 0.24, 0.385, 0.5, 0.615, 0.76, 1])
MIDSPAN = len(_NODES) // 2
# In plan, from square to the guard. Posts share what acts along it, so a push both ways is worst near square.
_ASLANT, _DIAGONAL, _ALONG = math.radians(30), math.radians(45), math.radians(90)


@dataclass(frozen=True, kw_only=True)
class StandingPost(Piece):
    """The origin is on its axis, at the walking surface. Its joints are any top rail, each seat, and any saddle.

    It reads "foot" as what it puts on its base, about the origin, and "top" as what the rail puts on it.
    """

    feels = "handrail", "bonded", "soft_posts", "soft_base", "stiff_base"

    section: Section
    height: float
    seats: tuple[float, ...]
    """The heights at which bottom rails and clips meet it."""
    backspan: float = 0.0
    """In a fascia bracket it is pinned at the origin, and again this far below."""
    turn: float = 0.0
    rail_line: Point | None = (1.0, 0.0, 0.0)
    """The mean direction of the top rail. With none, the point load stands on its own top."""
    arm: BracketArm | None = None
    extremes: tuple[Section, Section] | None = None
    """Where its section is not known: the softest that it can be, and the stiffest."""
    aslant: float | None = None
    """From square, of the push on its own top that is worst for its section, if that is known."""

    def frame(self, scenario: Scenario) -> Frame:
        if self.extremes and (scenario.soft_base or scenario.stiff_base):
            return replace(self, section=self.extremes[scenario.stiff_base], extremes=None).frame(scenario)
        saddles, on_arm = ([self.arm.saddle], self.arm.points) if self.arm else ([], ())
        under_rail = [self.height] if self.rail_line else []
        joints = [(0.0, 0.0, level) for level in (*under_rail, *self.seats)] + saddles
        others = {0.0, -self.backspan + 0.0, self.height, *([self.arm.root[2]] if self.arm else [])} - {*self.seats}
        frame = Frame([*joints, *on_arm, *((0.0, 0.0, level) for level in others)], len(joints), loads=4)
        on_axis = [*frame.nodes[len(under_rail) :][: len(self.seats)], *frame.nodes[len(joints) + len(on_arm) :]]
        at_level = {float(node.point[2]): node for node in sorted(on_axis, key=lambda node: node.point[2])}
        own_weight = self.section.weight * frame.weight_and_inertia()
        # Its top has no moment to tell which way it sways, and its base no sway. So they are read together.
        sways = {level: node.motion[[1, 0]] for level, node in at_level.items()}
        sways[0.0], sways[self.height] = sways[self.height], 0 * sways[0.0]
        for ends in pairwise(at_level):
            on_ends = frame.beam(at_level[ends[0]], at_level[ends[1]], self.section, own_weight)
            for level, forces in zip(ends, on_ends, strict=True):
                frame.read("post", np.concatenate([forces[[5, 4]], sways[level]]))
        frame.read("foot", self._fix(frame, at_level, scenario))
        if self.rail_line:
            frame.read("top", self._hold_rail(frame, at_level[self.height], scenario)[[1, 0, 2]])
        else:
            self._load_top(frame, at_level[self.height])
        if self.arm:
            saddle, own = frame.nodes[len(joints) - 1], frame.nodes[len(joints) :][:2]
            self.arm.join(frame, at_level[self.arm.root[2]], own, saddle, scenario)
        return frame

    def _hold_rail(self, frame: Frame, head: Node, scenario: Scenario) -> Array:
        """It holds the rail along its line as far as a turn lets it, even with no bond."""
        held, sway_stiffness = share_along(self.turn), 3 * self.section.upright / self.height**3
        along, twist = min(RIGID, sway_stiffness * (held + SLACK) / (1 - held + 1e-9)), 10 * _PINNED
        if scenario.bonded:
            along, twist = RIGID, RIGID_TURN
        fitting, about_rail = (along, RIGID, 10 * RIGID, twist, 0, 0), axes_along(np.array(self.rail_line))
        return frame.spring(frame.nodes[0], head, fitting, about=about_rail)

    def _load_top(self, frame: Frame, head: Node) -> None:
        """Square to each of its spans, and toward each face and corner of its section."""
        aslant, squares = self.aslant or _DIAGONAL, _level(*dict.fromkeys((self.turn / 2, -self.turn / 2)))
        frame.visit(head[None][[0] * len(squares)], "point", squares)
        frame.visit(head[None][[0] * 4], "point aslant", _level(-aslant, 0.0, aslant, _ALONG))
        frame.visit(head[None], "point down", -UP)

    def _fix(self, frame: Frame, at_level: dict[float, Node], scenario: Scenario) -> Array:
        rigidities = self.section.sideways, self.section.upright
        across, along = (3 * each / self.height if scenario.soft_posts else RIGID_TURN for each in rigidities)
        if not self.backspan:
            return frame.spring(at_level[0.0], None, (RIGID, RIGID, 1e2 * RIGID, across, along, RIGID_TURN))
        ring = frame.spring(at_level[0.0], None, (along / self.backspan**2, across / self.backspan**2, 0, 0, 0, 0))
        pin = frame.spring(at_level[-self.backspan], None, (1e2 * RIGID,) * 3 + (0, 0, RIGID_TURN))
        foot: Array = ring + about((0, 0, -self.backspan)) @ pin
        return foot


def _level(*from_square: float) -> Array:
    return np.array([(math.sin(angle), math.cos(angle), 0.0) for angle in from_square])


@dataclass(frozen=True, kw_only=True)
class PostSpan(Piece):
    """The origin is at the first post's foot. Its joints are the top rail's two ends, and then the two seats.

    The glass hands its load to the two rails and adds no stiffness. A pressure acts on the guard's whole height.
    It reads the top rail as "rail", the bottom one as "bottom rail", and what that puts on each seat as "seats".
    """

    feels = "bonded", "spliced"

    length: float
    slope: float
    height: float
    rail: Section
    splices: tuple[bool, bool]
    """Where the rail goes on to another span, and so could be hinged."""
    pane: Pane | None = None
    brief_section: float | Laminate = 0.0
    weight: float = 0.0
    """Of the glass."""
    bottom_rail: Section | None = None
    seat: float = 0.0
    line_level: float | None = None
    """From the floor, of a line load that acts on the pane."""
    exposed: float = 0.0
    """Over glass on clips: the rail's own depth, straight up, on which a pressure acts."""
    on_posts: tuple[bool, bool] = (True, True)
    """An end that is not is at a wall, which takes a push beside it directly."""
    aslant: float | None = None
    """From square, of the push that is worst for its posts' section, if that is known."""

    def pane_in(self, scenario: Scenario) -> Pane | None:
        return self.pane._replace(section=self.brief_section) if self.pane and scenario.brief else self.pane

    def frame(self, scenario: Scenario) -> Frame:
        levels, along = [self.height, self.seat][: 1 + bool(self.pane)], self.length * _NODES
        lines = [[(x, 0.0, level + self.slope * x) for x in along.tolist()] for level in levels]
        joints = [end for line in lines for end in (line[0], line[-1])]
        frame = Frame([*joints, *(point for line in lines for point in line)], len(joints), loads=5 * len(along))
        top, bottom = frame.nodes[len(joints) :][: len(along)], frame.nodes[len(joints) + len(along) :]
        axes, on_weight = axes_along(top[-1].point - top[0].point), frame.weight_and_inertia()
        for end, joint, splice in zip((top[0], top[-1]), frame.nodes, self.splices, strict=False):
            bending = _PINNED if splice and scenario.spliced else RIGID_TURN
            frame.spring(end, joint, (RIGID, RIGID, 10 * RIGID, RIGID_TURN, bending, bending), about=axes)
        frame.visit(top, "point", SQUARE)
        frame.visit(top, "point down", -UP)
        aslant = self.aslant or _ASLANT
        for at in compress((0, -1), self.on_posts):
            frame.visit(top[[at] * 3], "point aslant", _level(-aslant, aslant, _ALONG))
        if not any(self.on_posts):
            frame.spring(top[0], None, (0, 0, 0, _PINNED, 0, 0), about=axes)
        on_top = np.outer(SQUARE, frame.load("line")) - np.outer(UP, frame.load("line down"))
        on_top += self.rail.weight * on_weight
        if pane := self.pane_in(scenario):
            on_top += self._infill(frame, pane, top, bottom, on_weight)
        elif self.exposed:
            on_top += _pressed(frame, self.exposed, self.slope)
        frame.read("rail", lay_rail(frame, top, twisting(self.rail, scenario), on_top))
        return frame

    def _infill(self, frame: Frame, pane: Pane, top: Node, bottom: Node, on_weight: Array) -> Array:
        """The glass and the bottom rail. It gives the load that they spread along the top rail."""
        assert self.bottom_rail
        stretch, rail = math.hypot(1, self.slope), self.bottom_rail
        weights = loads_on_glass(frame, solve_pane(pane), self.weight / (pane.width * pane.height) * on_weight[1])
        if pane.line_height:
            weights[LINE] = frame.load("infill line")
        if movements := pane.supports.movements:
            weights[-movements:] = [*bottom.motion[::MIDSPAN, 1], *top.motion[::MIDSPAN, 1]]
        frame.read(GLASS, weights)
        # A square foot may be pushed right beside either rail.
        for nodes in (top, bottom):
            frame.visit(nodes[::MIDSPAN], "square foot", SQUARE)
        uniform, raised = frame.last("pressure"), frame.last("raised pressure")
        on_top, on_bottom = (
            np.outer(SQUARE, self.height / stretch * (uniform / 2 + share * raised))
            for share in (WIND_ARM, 1 - WIND_ARM)
        )
        if pane.line_height and self.line_level:
            to_top = (self.line_level - self.seat) / (self.height - self.seat)
            on_top += np.outer(SQUARE, to_top * weights[LINE])
            on_bottom += np.outer(SQUARE, (1 - to_top) * weights[LINE])
        glass = self.weight / (self.length * stretch) * on_weight
        on_top += np.outer(SQUARE, glass[1] / 2)
        on_bottom += rail.weight * on_weight + np.outer(SQUARE, glass[1] / 2) + np.outer(UP, glass[2])
        # Along the run the glass bears on its own two posts, and not on a rail that may slide.
        racking = about((0, 0, (self.height - self.seat) / 2))[:, 0]
        for seat in frame.nodes[2:4]:
            frame.push(seat, np.outer(racking, self.weight / 2 * on_weight[0]))
        _seat_rail(frame, bottom, frame.nodes[2:4], rail, on_bottom)
        return on_top


@dataclass(frozen=True, kw_only=True)
class EmptyBottomRail(Piece):
    """Under glass on clips. Its origin, readings and two seats are as those of a `PostSpan`."""

    feels = ()

    length: float
    slope: float
    section: Section
    seat: float
    exposed: float

    def frame(self, scenario: Scenario) -> Frame:
        line = [(x, 0.0, self.seat + self.slope * x) for x in (self.length * _NODES).tolist()]
        frame = Frame([line[0], line[-1], *line], 2)
        seats, rail = frame.nodes[:2], frame.nodes[2:]
        frame.visit(rail[::MIDSPAN], "square foot", SQUARE)
        spread = self.section.weight * frame.weight_and_inertia() + _pressed(frame, self.exposed, self.slope)
        _seat_rail(frame, rail, seats, self.section, spread)
        return frame


def _pressed(frame: Frame, depth: float, slope: float) -> Array:
    """A pressure on a rail, for each unit of its length."""
    return np.outer(SQUARE, depth / math.hypot(1, slope) * (frame.load("pressure") + frame.load("raised pressure")))


def _seat_rail(frame: Frame, rail: Node, seats: Node, section: Section, spread: Array) -> None:
    frame.read("bottom rail", lay_rail(frame, rail, section, spread))
    # Its screws have slack along the rail, so it does not tie the posts together.
    pinned = RIGID * SLACK, RIGID, RIGID, _PINNED, _PINNED, _PINNED
    frame.read("seats", frame.spring(rail[[0, -1]], seats, pinned)[:, 1:3])
