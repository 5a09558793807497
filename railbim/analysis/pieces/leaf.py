"""A gate's leaf: a light on two hinges and a latch."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from railbim.analysis.frame import ALONG, RIGID, UP, Frame, Node, about
from railbim.analysis.hermite import Array, Axis, graded
from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import LINE, PORTS, UNIFORM, Pane
from railbim.analysis.pieces.light import loads_on_glass
from railbim.analysis.plate import Plate, Restraints
from railbim.analysis.scenario import Scenario
from railbim.analysis.solved_pane import SolvedPane, solve_pane
from railbim.analysis.structure import GLASS, Piece
from railbim.analysis.supports import Mask, Supports
from railbim.core.geometry import Point
from railbim.core.units import INCH

ON_A_PIN = "along", "across", "vertical"
"""What the leaf puts on a hinge or a latch, in the axes of the shut leaf."""

_LARGEST = 6 * INCH
_DATUM_STIFFNESS = 1e3
# At each pin, along the leaf and up. A hinge has end float, so the lower one alone carries the weight.
_HOLDS = (RIGID, RIGID), (RIGID, 0), (0, 0)


@dataclass(frozen=True)
class Datum(Supports):
    """Three points from which a free plate's movement is measured. Its loads balance, so they carry nothing."""

    points: tuple[tuple[float, float], ...]

    def _axes(self, width: float, height: float, slope: float, layered: bool) -> tuple[Axis, Axis]:
        columns, rows = zip(*self.points, strict=True)
        return graded(width, columns, [_LARGEST], _LARGEST), graded(height, rows, [_LARGEST], _LARGEST)

    def restraints(self, x: Axis, y: Axis) -> Restraints:
        restraints = Restraints.none(x, y)
        for along, up in self.points:
            restraints.springs[2 * x.nearest(along), 2 * y.nearest(up)] = _DATUM_STIFFNESS
        return restraints

    def held_still(self, deflections: Array, plate: Plate, unknowns: Array, places: tuple[Array, Array]) -> Array:
        """From the plane through the three points."""
        moved = np.array([plate.deflections(unknowns, np.array([x]), np.array([y]))[0, 0] for x, y in self.points])
        level, along, up = np.linalg.solve(np.array([(1.0, *point) for point in self.points]), moved)
        flexes: Array = deflections - level - places[0][:, None, None] * along - places[1][:, None] * up
        return flexes

    def readable(self, plate: Plate, x: Array, y: Array) -> Mask:
        return np.ones(x.shape, dtype=bool)

    def hot_spots(self, plate: Plate) -> tuple[Array, Array]:
        """The two side edges, which the fittings bend."""
        x, y = np.meshgrid(plate.x.nodes[[0, -1]], plate.y.nodes[:-1])
        return x.ravel(), y.ravel()


class Pin(NamedTuple):
    """Where a hinge turns, or a latch catches."""

    point: Point
    jamb: Point | None
    """The joint with the light or the post that carries it. A wall has none."""
    stiffness: float
    """Square to the leaf."""


def carried_to(node: Node, point: Point) -> Node:
    """A point that moves with a node, as on one rigid body."""
    return Node(np.array(point), about(np.array(point) - node.point).T @ node.motion)


@dataclass(frozen=True, kw_only=True)
class HungLeaf(Piece):
    """The origin is the first bottom corner of the shut leaf. Its joints are the `jamb` of each pin that has one.

    Its three pins are just enough to hold it, so it braces nothing, and its own bending changes no force.
    It reads "pins" as `ON_A_PIN` at each.
    """

    feels = "brief", "gate_open"

    pane: Pane
    """Its `brackets` are two bolts for each pin in turn. The first of each pair is a point of its `Datum`."""
    brief_section: float | Laminate
    weight: float
    pins: tuple[Pin, Pin, Pin]
    """The lower hinge, the upper one, and the latch."""

    def pane_in(self, scenario: Scenario) -> Pane:
        return self.pane._replace(section=self.brief_section) if scenario.brief else self.pane

    def frame(self, scenario: Scenario) -> Frame:
        solved, shut = solve_pane(self.pane_in(scenario)), float(not scenario.gate_open)
        jambs = [pin.jamb for pin in self.pins if pin.jamb]
        frame = Frame([*jambs, (0.0, 0.0, 0.0)], len(jambs), loads=2 * len(self.pane.stations))
        *joints, leaf = frame.nodes
        self._hang(frame, leaf, scenario.gate_open)
        on_plate = self._load(frame, leaf, solved, shut)
        at_pins, on_pins, next_joint = [carried_to(leaf, pin.point) for pin in self.pins], [], iter(joints)
        for pin, node, (along, up) in zip(self.pins, at_pins, _HOLDS, strict=True):
            jamb = carried_to(next(next_joint), pin.point) if pin.jamb else None
            on_pins.append(frame.spring(node, jamb, (along, pin.stiffness, up, 0, 0, 0))[:3])
        frame.read("pins", np.array(on_pins))
        # Open, it hangs in its own plane, as it does shut with no load on it.
        frame.read(GLASS, shut * self._on_glass(solved, on_plate, on_pins, at_pins))
        return frame

    def _hang(self, frame: Frame, leaf: Node, opened: bool) -> None:
        """Its weight, as a force on the hinges' line and a couple. Open, it has the couples of a shut leaf and of one
        that stands square as separate loads, whose worst pattern covers every angle between."""
        (x, y, _), level = self.pins[0].point, self.pane.height / 2
        reach = self.pane.width / 2 - x
        on_line, shut = (x, y, level), (x + reach, 0.0, level)
        square = (x + math.copysign(y, reach), y + math.copysign(reach, y), level)
        moves = [(None, on_line), (on_line, shut), (on_line, square)] if opened else [(None, shut), *[(None, None)] * 2]
        for taken_from, put_at in moves:
            weight = np.outer(-self.weight * UP, frame.load("leaf"))
            for point, force in ((taken_from, -weight), (put_at, weight)):
                if point:
                    frame.push(carried_to(leaf, point), force)

    def _load(self, frame: Frame, leaf: Node, solved: SolvedPane, shut: float) -> Array:
        """An open leaf takes only an earthquake. It gives what bends a shut one, as weights on its unit loads."""
        width, height = self.pane.width, self.pane.height
        inertia = self.weight * frame.weight_and_inertia()
        frame.push(carried_to(leaf, (width / 2, 0.0, height / 2)), inertia * np.array([[1], [1], [0]]))
        weights = loads_on_glass(frame, solved, frame.nothing)
        weights[LINE] = frame.load("line")
        top = carried_to(leaf, (width / 2, 0.0, height))
        frame.push(top, shut * width * np.outer(-UP, frame.load("line down")))
        frame.push(top, shut * np.outer(ALONG, frame.load("point along")))
        for at, x in enumerate(self.pane.stations.tolist()):
            weights[PORTS.start + at] = frame.load("point")
            frame.push(carried_to(leaf, (x, 0.0, height)), shut * np.outer(-UP, frame.load("point down")))
        frame.push(leaf, shut * solved.resultants @ weights)
        weights[UNIFORM] += inertia[1] / (width * height)
        return weights

    def _on_glass(self, solved: SolvedPane, on_plate: Array, on_pins: list[Array], at_pins: list[Node]) -> Array:
        """With the pins' reactions; and then moved bodily, until each pin is where the frame has it."""
        through = self._through_bolts(solved)
        weights = on_plate - np.einsum("pfu,pfc->uc", through, np.array(on_pins))
        at_each_pin = through[:, 1, PORTS] @ solved.at_ports
        datum = solved.unit_loads - 6 * np.arange(len(self.pins), 0, -1)
        short = np.array([node.motion[1] for node in at_pins]) - at_each_pin @ weights
        weights[datum] += np.linalg.solve(at_each_pin[:, datum], short)
        moved: Array = weights
        return moved

    def _through_bolts(self, solved: SolvedPane) -> Array:
        """From a force at a pin to the plate's unit loads at its two bolts: (pin, force, unit load)."""
        bolts = self.pane.brackets
        through = np.zeros((len(self.pins), 3, solved.unit_loads))
        for at, (pin, lower, upper) in enumerate(zip(self.pins, bolts[::2], bolts[1::2], strict=True)):
            lever = np.array(pin.point) - (lower.x, 0.0, (lower.y + upper.y) / 2)
            _, square, _, tipping, _, swinging = about(lever)[:, :3]
            first = solved.unit_loads - 3 * (len(bolts) - 2 * at)
            through[at, :, first : first + 6] = np.tile(np.column_stack([square, -tipping, swinging]), 2) / 2
        return through
