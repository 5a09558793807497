"""A gate in any system: its leaf between two jambs, and the hinges and latch that join it to them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from railbim.analysis.brackets import Bracket
from railbim.analysis.glass_stress import ON_CARRIED_GLASS, ON_GLASS
from railbim.analysis.pane import Pane
from railbim.analysis.pieces.leaf import ON_A_PIN, Datum, HungLeaf, Pin
from railbim.analysis.structure import GLASS, Term, Weights
from railbim.codes.loads import LiveLoads
from railbim.components.deflection import Sway
from railbim.components.fittings.gate import FixedTo, GateFitting, Hinge, Latch
from railbim.components.glass.glazing import Glazing
from railbim.components.glass.laminate import reports_method
from railbim.components.glass.light import Light
from railbim.components.glass.makeup import Glass
from railbim.core.errors import InputError
from railbim.core.geometry import Point
from railbim.core.text import text
from railbim.core.units import DEGREE, GRAVITY, INCH
from railbim.layout.geometry.route import in_both_units
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.layout.wind import wind_over
from railbim.model.part import Placement
from railbim.systems.cut_sizes import rounded
from railbim.systems.joinery import Joinery
from railbim.systems.joints import frame_at, snapped, toward_structure
from railbim.systems.system import BuiltShape, LatchRelease, Opening, Placed, Read

# Surveyed points put a straight line out by less than this.
IN_LINE = DEGREE / 4
_NARROWEST_LEAF = 12 * INCH
_CLOSEST_HINGES = 12 * INCH
# The latch takes up no more than this of a leaf's rounding, so that its gap stays small.
_COARSEST_CUT = INCH / 16
_RELEASE_KNOB = 0.75 * INCH
# The reading at a hole was fitted with this disc. A larger one earns nothing more.
_LARGEST_DISC = 2 * INCH
_LOWER, _UPPER, _LATCH = range(3)
_ONLY_VERTICAL = Weights(np.diag([0.0, 0.0, 1.0]))


class GateSide(NamedTuple):
    """What stands at one end of a gate. Levels are the run's own, and not heights above the floor."""

    fixed_to: FixedTo
    face: float
    """Along the gate's leg."""
    lowest: float = -math.inf
    highest: float = math.inf
    """The part of it that can take a fitting."""


class Gate(NamedTuple):
    leg_index: int
    leg: Leg
    leaf: Light
    start: float
    """Of the leaf, along the leg."""
    bottom: float
    """Its level."""
    under: float
    """The widest opening below it, less any fall of the floor under a level top."""
    levels: tuple[float, float, float]
    """Of its pins: the lower hinge, the upper one, and the latch."""
    hinge: Hinge
    latch: Latch

    @property
    def placement(self) -> Placement:
        return frame_at(self.leg, self.start)._replace(z=self.bottom)

    def pins_at(self, end: int) -> dict[int, float]:
        """The levels of those at its start, 0, or its end, 1; by their numbers."""
        return {pin: level for pin, level in enumerate(self.levels) if self._end_of(pin) == end}

    def _end_of(self, pin: int) -> int:
        return int((self.leg.gate == "end") != (pin == _LATCH))

    def fitting(self, pin: int) -> tuple[GateFitting, Placement]:
        """In the leaf's frame."""
        fitting = self.latch if pin == _LATCH else self.hinge
        x = self.leaf.width + fitting.gap / 2 if self._end_of(pin) else -fitting.gap / 2
        return fitting, Placement(x, 0.0, snapped(self.levels[pin] - self.bottom), _facing(self.leg, pin == _LATCH))

    def openings(self) -> Iterator[Opening]:
        for pin, where in ((_LOWER, "at the gate's hinges"), (_LATCH, "at the gate's latch")):
            fitting, at = self.fitting(pin)
            yield Opening(self.leg_index, fitting.gap, text(where), self.placement.then(at)[:2])
        yield Opening(self.leg_index, self.under + max(self.leg.fall), text("under the gate"))

    def release(self) -> LatchRelease:
        at, level = self.placement.then(self.fitting(_LATCH)[1]), self.levels[_LATCH] + self.latch.release
        return LatchRelease(self.leg_index, at[:2], level - _floor(self.leg), self.bottom + self.leaf.height - level)


def _floor(leg: Leg) -> float:
    """The leaf is level, so it clears the higher end."""
    return max(leg.start[2], leg.end[2])


def _facing(leg: Leg, latch: bool) -> float:
    """The turn that points a fitting's pin the right way. A leaf swings to its hinges' side: away from a pool, and
    otherwise away from the drop. Its latch is on the other."""
    return (toward_structure(leg) + math.pi * (leg.design.pool != latch)) % math.tau


def bolts_of(design: Design, glass: Glass, x: float, level: float) -> tuple[Bracket, Bracket]:
    """A flap's two, about this place on a plate."""
    hardware = design.gate_hardware
    hole, disc = hardware.hole_in(glass, design.code), min(hardware.gasket_diameter, _LARGEST_DISC)
    lower, upper = (snapped(level + side * hardware.bolt_spacing / 2) for side in (-1, 1))
    return Bracket(snapped(x), lower, hole, disc), Bracket(snapped(x), upper, hole, disc)


def at_a_wall(run: RunLayout, leg: Leg, end: int) -> GateSide:
    """For a gate at the run's start, 0, or its end, 1. A post by others is taken as a wall."""
    if (run.start, run.end)[end] == "free":
        column = ("start", "end")[end]
        remedy = f"Add a fixed row beside it, or give `{column}` as wall or post."
        raise InputError(leg.problem("gate", f"The gate has nothing at its {column} to fix to", remedy))
    return GateSide("wall", end * leg.length)


def lay_gate(
    run: RunLayout,
    index: int,
    sides: tuple[GateSide, GateSide],
    gap_below: float | None = None,
    floor_gap: float = 0.0,
    release_height: float = 0.0,
) -> Gate:
    """`gap_below` is that of the lights beside it, and `floor_gap` how far they hang past the floor's edge.
    The latch's release is carried up to `release_height`, if it would be lower."""
    leg = run.legs[index]
    design, hardware = leg.design, leg.design.gate_hardware
    below = gap_below or hardware.clearance
    bottom = _floor(leg) + below + (0.0 if gap_below else design.substrate.upstand)
    height = snapped(rounded(_floor(leg) + design.height - bottom, design.round_to, up=True))
    room = sides[1].face - sides[0].face - 2 * hardware.gap
    width = snapped(rounded(room, min(design.round_to, _COARSEST_CUT)))
    if width < _NARROWEST_LEAF:
        message = f"The gate's leaf would be {in_both_units(max(0.0, width))} wide"
        raise InputError(leg.problem("length", message, f"Make room for at least {in_both_units(_NARROWEST_LEAF)}."))
    hung, latched = sides[:: 1 if leg.gate == "start" else -1]
    lower = max(bottom, hung.lowest) + hardware.inset
    upper = min(bottom + height, hung.highest, latched.highest) - hardware.inset
    if upper - max(lower, latched.lowest + hardware.inset) < _CLOSEST_HINGES:
        message = f"The gate's hinges need {in_both_units(_CLOSEST_HINGES + 2 * hardware.inset)} of clear glass"
        raise InputError(leg.problem("height", message, "Raise `height`, on the gate and the rows beside it."))
    toward_latch = 1 if leg.gate == "start" else -1
    hands = [toward_latch * way * (-1 if _facing(leg, way < 0) else 1) for way in (1, -1)]
    release = max(hardware.flap_height / 2 + _RELEASE_KNOB, _floor(leg) + release_height - upper)
    latch_gap = snapped(hardware.gap + room - width)
    latch = Latch(hardware, design.glass, latched.fixed_to, latch_gap, hands[1], release=snapped(release))
    edges = (hardware.bolt_edge, width - hardware.bolt_edge)[::toward_latch]
    places = (edges[0], lower), (edges[0], upper), (edges[1], upper)
    bolts = (bolt for x, level in places for bolt in bolts_of(design, design.glass, x, level - bottom))
    leaf = Light(design.glass, width, height, bracket_holes=tuple(bolt[:3] for bolt in bolts))
    hinge = Hinge(hardware, design.glass, hung.fixed_to, hardware.gap, hands[0], leaf_width=width, leaf_mass=leaf.mass)
    start = sides[0].face + (hardware.gap if leg.gate == "start" else latch_gap)
    under = math.hypot(below + abs(leg.end[2] - leg.start[2]), floor_gap)
    return Gate(index, leg, leaf, start, bottom, snapped(under), (lower, upper, upper), hinge, latch)


def shaped_by(gates: Sequence[Gate], outline: BuiltShape) -> BuiltShape:
    """A run's outline, with its gates' openings and latches."""
    under = {gate.leg_index: gate.under for gate in gates}
    return replace(
        outline,
        openings=(*outline.openings, *(opening for gate in gates for opening in gate.openings())),
        undersides=tuple(under.get(at, each) for at, each in enumerate(outline.undersides)),
        releases=tuple(gate.release() for gate in gates),
    )


def join_gate(joinery: Joinery, gate: Gate, jambs: dict[int, tuple[int, Point]]) -> Iterator[Placed]:
    """`jambs` has, by its number, the joint of each pin that a light or a post carries, and where that joint is."""
    index, design, leaf, at = gate.leg_index, gate.leg.design, gate.leaf, gate.placement
    ends = gate.start, gate.start + leaf.width
    piece, wind = _piece(gate, jambs, joinery.loads[index]), wind_over(joinery.run, index, *ends)
    # It takes the spread load over the gaps beside it too.
    sizes, gaps = joinery.sizes_on(index), round(1 + (gate.hinge.gap + gate.latch.gap) / leaf.width, 6)
    spread = {name: gaps * getattr(sizes, name) for name in ("line", "with_line", "downward")}
    extent = joinery.station(index, ends[0]), joinery.station(index, ends[1])
    joints = [jambs[pin][0] for pin in sorted(jambs)]
    member = joinery.add(piece, at, joints, extent, sizes._replace(wind=wind or 0.0, **spread))
    method = reports_method(leaf.glass, leaf.shorter_side)
    sway = Sway(design.height, given=design.deflection_limit)
    glazing = Glazing(
        sway, design.temperature, piece.pane, piece.brief_section, wind=wind, under_flaps=True, span=leaf.width
    )
    names = ON_CARRIED_GLASS if design.code.sway_includes_supports else ON_GLASS
    gauge = joinery.gauge(names, [Term(member, GLASS)], reports_method=method)
    yield Placed(index, leaf, at, (Read((gauge,), glazing),))
    for pin in range(len(gate.levels)):
        # As it is hung, the upper hinge may be the one that takes the weight.
        other = [Term(member, "pins", _LOWER, _ONLY_VERTICAL)] if pin == _UPPER else []
        gauge, (fitting, on_leaf) = joinery.gauge(ON_A_PIN, [Term(member, "pins", pin), *other]), gate.fitting(pin)
        yield Placed(index, fitting, at.then(on_leaf), (Read((gauge,)),))


def _piece(gate: Gate, jambs: dict[int, tuple[int, Point]], loads: LiveLoads) -> HungLeaf:
    design, leaf, at = gate.leg.design, gate.leaf, gate.placement
    disc = min(design.gate_hardware.gasket_diameter, _LARGEST_DISC)
    bolts = tuple(Bracket(*hole, disc) for hole in leaf.bracket_holes)
    datum = Datum(tuple((bolt.x, bolt.y) for bolt in bolts[::2]))
    pane = Pane(leaf.width, leaf.height, 0.0, design.section("live"), datum, brackets=bolts, patch=loads.infill_patch)
    if (line_height := loads.line_level(design.height)) is not None:
        pane = pane._replace(line_height=snapped(max(_floor(gate.leg) + line_height - gate.bottom, 1.0)))
    unturn = Placement(heading=-at.heading)

    def pin(number: int) -> Pin:
        fitting, on_leaf = gate.fitting(number)
        jamb = jambs[number][1] if number in jambs else None
        local = jamb and unturn.point(jamb[0] - at.x, jamb[1] - at.y, jamb[2] - at.z)
        return Pin(_to_a_micron(on_leaf.point(*fitting.pin, 0.0)), local and _to_a_micron(local), fitting.stiffness)

    pins = pin(_LOWER), pin(_UPPER), pin(_LATCH)
    return HungLeaf(pane=pane, brief_section=design.section("wind"), weight=leaf.mass * GRAVITY, pins=pins)


def _to_a_micron(point: Sequence[float]) -> Point:
    return snapped(point[0]), snapped(point[1]), snapped(point[2])
