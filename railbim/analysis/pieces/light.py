"""A light that stands on its own supports, with the rail over it and any handrail's brackets through it."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot

import numpy as np

from railbim.analysis.beam import Section, axes_along
from railbim.analysis.frame import ALONG, RIGID, RIGID_TURN, SQUARE, UP, Frame, Node
from railbim.analysis.hermite import Array
from railbim.analysis.laminate import Laminate
from railbim.analysis.material import YOUNGS_MODULUS
from railbim.analysis.pane import LINE, SQUARE_FEET, TILTED, UNIFORM, Pane, twists_at
from railbim.analysis.pieces.rail import REMNANT, BracketArm, lay_rail, twisting
from railbim.analysis.scenario import Scenario
from railbim.analysis.solved_pane import SolvedPane, solve_pane
from railbim.analysis.structure import GLASS, Piece
from railbim.analysis.supports import Mask, Supports
from railbim.core.geometry import Point

Spot = tuple[float, float]

# Of the glass's edge under a tie, in its own plane, for each unit of thickness. It is fitted to solids.
_EDGE_STIFFNESS = YOUNGS_MODULUS * 0.37


def loads_on_glass(frame: Frame, solved: SolvedPane, inertia: Array) -> Array:
    """The loads that act on its face, as weights on the plate's unit loads. `inertia` is a pressure."""
    weights = np.zeros((solved.unit_loads, len(frame.nothing)))
    weights[UNIFORM], weights[TILTED] = frame.load("pressure") + inertia, frame.load("raised pressure")
    weights[SQUARE_FEET] = frame.loads("square foot", times=len(weights[SQUARE_FEET]))
    return weights


@dataclass(frozen=True, kw_only=True)
class StandingLight(Piece):
    """The origin is the first bottom corner of the pane. Its joints are the rail's two ends, each saddle, and
    then the middle of each flap.

    Square to its face it is the plate, condensed to its ports. In its own plane it is rigid, and rests on two
    bearings however many supports it has (SRS).

    It reads "supports" and "bearings" as what each puts on its fitting. In a shoe, "base" stands for "supports".
    """

    feels = "cap_rail", "handrail", "bonded", "stiff_base", "soft_base", "brief", "lost"

    pane: Pane
    brief_section: float | Laminate
    stiff_supports: Supports
    soft_supports: Supports | None = None
    bearings: tuple[Spot, Spot]
    bearing_stiffness: float
    weight: float
    base_weight: float = 0.0
    """Of a shoe under it."""
    rail: Section | None = None
    bond: float = 0.0
    """For each unit of length: along the rail."""
    grip: float = 0.0
    """The same against the rail's turning on the glass."""
    arms: tuple[BracketArm, ...] = ()
    """Each is on one of the pane's brackets. Those that are left over are the bolts of a gate's flaps, two to each."""

    def pane_in(self, scenario: Scenario) -> Pane:
        pane = self.pane._replace(section=self.brief_section) if scenario.brief else self.pane
        if scenario.soft_base and self.soft_supports:
            return pane._replace(supports=self.soft_supports)
        return pane._replace(supports=self.stiff_supports) if scenario.stiff_base else pane

    def frame(self, scenario: Scenario) -> Frame:
        pane, solved = self.pane, solve_pane(self.pane_in(scenario))
        ties = pane.ties
        in_order = np.argsort(ties)
        on_edge = [(x, 0.0, pane.height + pane.slope * x) for x in ties[in_order].tolist()]
        ends = [on_edge[0], on_edge[-1]] if self.rail else []
        between = on_edge[1:-1] if self.rail and scenario.cap_rail else []
        saddles = [arm.saddle for arm in self.arms]
        bolts = [(each.x, 0.0, each.y + pane.slope * each.x) for each in pane.brackets[len(self.arms) :]]
        flaps = [(x, y, (low + high) / 2) for (x, y, low), (*_, high) in zip(bolts[::2], bolts[1::2], strict=True)]
        joints, on_arms = [*ends, *saddles, *flaps], [point for arm in self.arms for point in arm.points]
        loads = 2 * len(pane.stations) + 2 + 4 * len(self.arms)
        frame = Frame([*joints, *on_arms, *between], len(joints), 3 + len(solved.at_ports), loads)
        twists = twists_at(tuple((ties[in_order] / pane.width).round(12).tolist()))
        squares, torques = frame.extra[3:][: len(ties)], frame.extra[3 + len(ties) :][: twists.shape[1]]
        on_discs = frame.extra[3 + len(ties) + len(torques) :]
        on_top = self._on_top(frame, on_edge, squares[in_order], twists @ torques)
        line_load = self._join_rail(frame, on_top, in_order < len(pane.stations), scenario)
        for at, arm in enumerate(self.arms):
            root = self._node(frame, arm.root, *on_discs[3 * at : 3 * at + 3])
            arm.join(frame, root, frame.nodes[len(joints) + 2 * at :][:2], frame.nodes[len(ends) + at], scenario)
        self._join_flaps(frame, frame.nodes[len(joints) - len(flaps) : len(joints)], on_discs[3 * len(self.arms) :])
        self._stand(frame, solved, line_load)
        return frame

    def _join_flaps(self, frame: Frame, flaps: Node, on_bolts: Array) -> None:
        """Each moves as the mean of its two bolts, which therefore share its load."""
        for at, flap in enumerate(flaps):
            first, second = np.split(on_bolts[6 * at : 6 * at + 6], 2)
            glass = self._node(frame, flap.point.tolist(), *(first + second) / 2)
            frame.spring(flap, glass, (RIGID,) * 3 + (RIGID_TURN,) * 3)

    def _node(self, frame: Frame, point: Sequence[float] | Sequence[Point], *port: Array) -> Node:
        """One or a row, on the light. A port gives the movement square to the glass, and its slopes up and along."""
        points, (along, up, rocking) = np.array(point), frame.extra[:3]
        motion = np.zeros((*points.shape[:-1], 6, len(along)))
        motion[..., 0, :], motion[..., 2, :] = along + points[..., 2:] * rocking, up - points[..., :1] * rocking
        motion[..., 4, :] = rocking
        if port:
            motion[..., 1, :], motion[..., 3, :], motion[..., 5, :] = port[0], -port[1], port[2]
        return Node(points, motion)

    def _on_top(self, frame: Frame, points: Sequence[Point], squares: Array, twists: Array) -> Node:
        """`twists` are about the top edge."""
        level = twists / hypot(1, self.pane.slope)
        return self._node(frame, points, squares, -level, self.pane.slope * level)

    def _join_rail(self, frame: Frame, on_top: Node, stations: Mask, scenario: Scenario) -> Array:
        """The rail bears on the glass, and is bonded to it. The point load visits each station."""
        railed, loaded = self.rail is not None and scenario.cap_rail, on_top
        along = on_top.point[:, 0] * hypot(1, self.pane.slope)
        tributary = np.diff([0, *((along[1:] + along[:-1]) / 2).tolist(), along[-1]])
        if self.rail and not railed:
            frame.read("rail", lay_rail(frame, on_top, None))
        elif self.rail:
            rail = frame.nodes[[0, *range(len(frame.nodes) - len(on_top) + 2, len(frame.nodes)), 1]]
            frame.read("rail", lay_rail(frame, rail, twisting(self.rail, scenario)))
            by_length = np.outer(scenario.help * tributary, (self.bond, 0, 0, self.grip, 0, 0))
            loaded, ties = rail, np.add(by_length, (0, RIGID, _EDGE_STIFFNESS * self.pane.thickness, 0, 0, 0))
            edge = axes_along(on_top.point[-1] - on_top.point[0])
            frame.spring(rail, on_top, np.minimum(REMNANT, ties) if scenario.lost else ties, about=edge)
            # The grip is continuous, so where the rail's turn on the glass varies it resists less than those springs.
            # This makes theirs the consistent matrix, k h / 6 [[2, 1], [1, 2]].
            varying = np.diff(edge[0] @ (rail.motion - on_top.motion)[:, 3:], axis=0)
            grip = 0.0 if scenario.lost else scenario.help * self.grip
            frame.resist(varying, -grip * np.diff(along)[:, None] / 6 * varying)
        there, at_stations = float(railed or not scenario.lost), loaded[stations]
        frame.visit(at_stations, "point", there * SQUARE)
        frame.visit(at_stations, "point down", -there * UP)
        # A push along the top racks a light most at a corner. A rail that slides passes none on.
        frame.visit(loaded[:: len(loaded) - 1], "point along", float(scenario.bonded or not railed) * ALONG)
        line_load = frame.load("line")
        if not scenario.lost:
            return line_load
        # With the light lost, the rail alone takes the line load over it.
        frame.push(loaded, float(railed) * tributary[:, None, None] * np.outer(SQUARE, line_load))
        return frame.nothing

    def _stand(self, frame: Frame, solved: SolvedPane, line_load: Array) -> None:
        """The plate and the bearings, with the loads that are spread over the light."""
        pane, on_weight = self.pane, frame.weight_and_inertia()
        top, rise = pane.width * hypot(1, pane.slope), pane.slope * pane.width / 2
        rail_weight = self.rail.weight if self.rail else 0.0
        in_plane = on_weight * np.array([[1], [0], [1]])
        on_top = top * (rail_weight * in_plane - np.outer(UP, frame.load("line down")))
        middle, bearings = pane.width / 2, [(x, 0.0, z) for x, z in self.bearings]
        nodes = self._node(frame, [(middle, 0, rise + pane.height / 2), (middle, 0, rise + pane.height), *bearings])
        frame.push(nodes, np.array([self.weight * in_plane, on_top, *[self.base_weight / 2 * in_plane] * 2]))
        stiffness = self.bearing_stiffness, 0, self.bearing_stiffness, 0, 0, 0
        frame.read("bearings", frame.spring(nodes[2:], None, stiffness))

        weights = loads_on_glass(frame, solved, self.weight / (pane.width * pane.height) * on_weight[1])
        weights[LINE] = line_load + rail_weight * on_weight[1]
        frame.count_load(np.zeros(3), solved.resultants @ weights)
        ports = frame.extra[3:]
        on_ports = solved.port_stiffness @ (ports - solved.at_ports @ weights)
        frame.resist(ports, on_ports)
        weights[-len(ports) :] += on_ports
        frame.count_reaction(np.zeros(3), solved.reactions @ weights)
        frame.read(GLASS, weights)
        if len(solved.along_base):
            frame.read("base", np.concatenate([solved.forces[:1], solved.along_base]) @ weights)
        else:
            on_supports = np.zeros((len(solved.forces), 6, len(frame.nothing)))
            on_supports[:, 1], on_supports[:, 3] = solved.forces @ weights, -solved.moments @ weights
            frame.read("supports", on_supports)
