"""Base shoe guards (RG): glass cantilevered from a continuous channel."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from railbim.analysis.pane import Pane
from railbim.analysis.supports import ClampedEdge
from railbim.components.anchors.anchor import Anchors, Bolt
from railbim.components.anchors.fastener import Fastener
from railbim.components.deflection import Sway
from railbim.components.extrusion import PLUMB, Cut
from railbim.components.fittings.shoe import Shoe, ShoeMount
from railbim.components.glass.glazing import Glazing
from railbim.components.glass.light import Light
from railbim.core.check import Load
from railbim.core.errors import InputError
from railbim.core.units import FOOT, INCH
from railbim.layout.geometry.route import in_both_units
from railbim.layout.runs import Design, Leg
from railbim.systems.glass_borne.lights import LaidLight, Seat
from railbim.systems.glass_borne.placing import GlassBorne, JoinedLight
from railbim.systems.glass_borne.shoe_bolts import BoltRow, gauge_on_legs
from railbim.systems.joinery import Joinery
from railbim.systems.joints import Ends, Joint, cut_between, frame_at, slope_of, snapped
from railbim.systems.spacing import refuse_short
from railbim.systems.splices import cut_length_of, in_stock_lengths
from railbim.systems.system import Placed, Read

# RG takes this span in its limit on deflection.
_NOTIONAL_SPAN = 4 * FOOT
_DIFFERS: tuple[tuple[Load, str], ...] = (
    ("line", "RG's greatest loads use stresses with less than the code's factor of 4 (RG-2)."),
    ("point", "RG overstates the section and spreads the concentrated load evenly over 4 ft (RG-1, RG-8)."),
)


class ShoeLength(NamedTuple):
    first: int
    stop: int
    """It holds the leg's lights from `first` up to this one."""
    start: float
    """In plan, along the leg."""
    shoe: Shoe
    ends: Ends
    """The joints that it ends at; None at an open end, and at a splice."""


class ShoeSystem(GlassBorne[ShoeMount]):
    mount_type = ShoeMount

    def seat(self, leg: Leg) -> Seat:
        design, mount, stretch = leg.design, self.mount(leg.design), math.hypot(1, slope_of(leg))
        # The shoe goes up or down with the glass.
        usual = -mount.height * stretch if mount.in_face else 0.0
        base = usual if design.glass_bottom is None else design.glass_bottom - mount.floor * stretch
        top = base + mount.height * stretch
        refuse_short(leg, design.height - top)
        underside = base - min(max(base, 0.0), design.substrate.upstand)
        grip = (0.0, 0.0) if mount.in_face else (mount.floor, mount.height)
        return Seat(base + mount.floor * stretch, top, top, underside, 6 * INCH, grip=grip, on_face=mount.in_face)

    def _spacing(self, design: Design) -> float:
        return design.bolt_spacing or self.mount(design).bolt_spacing

    def supports(self, design: Design, width: float) -> ClampedEdge:
        """Its bolts read the base strip by strip, so the plate is the same at any `bolt_spacing`."""
        mount = self.mount(design)
        return ClampedEdge(mount.base_stiffness, mount.reading_distance, mount.bolt_spacing, mount.leg_length)

    def stiffest_supports(self, design: Design, width: float) -> ClampedEdge:
        """The give was fitted to narrow strips. It spreads a point load, so a shoe that gives less is worse."""
        return replace(self.supports(design, width), base_stiffness=self.mount(design).stiffest_base, glass_gives=False)

    def base_weight(self, design: Design) -> float:
        return self.mount(design).weight(design.glass.thickness)

    def glazing(self, design: Design, light: Light, pane: Pane) -> Glazing:
        return Glazing(Sway(design.height, _NOTIONAL_SPAN, design.deflection_limit), differs=_DIFFERS)

    def has_room(self, leg: Leg, joints: Ends) -> bool:
        design, mount, slope = leg.design, self.mount(leg.design), slope_of(leg)
        margins = (_end_distance(design, mount, mount.fastener(design.substrate), joint, slope) for joint in joints)
        return cut_between(leg, leg.length, *joints).true_length - sum(margins) >= 2 * INCH - 0.01

    def refuse_misfit(self, lights: list[LaidLight], joints: Ends) -> None:
        self._lengths(lights, joints)

    def _lengths(self, lights: list[LaidLight], joints: Ends) -> list[ShoeLength]:
        """No longer than stock, with their joints under gaps in the glass."""
        leg = lights[0].leg
        design, mount, slope = leg.design, self.mount(leg.design), slope_of(leg)
        fastener, side = mount.fastener(design.substrate), -1 if mount.in_face and design.drop == "left" else 1

        def under(held: range) -> tuple[float, Cut, Ends]:
            start, last = lights[held[0]].start - lights[held[0]].before, lights[held[-1]]
            ends = joints[0] if held.start == 0 else None, joints[1] if held.stop == len(lights) else None
            cut = cut_between(leg, last.start + last.light.width + last.after - start, *ends)
            return start, _cut_plumb(cut, ends) if mount.in_face else cut, ends

        def cut_length(held: range) -> float:
            return cut_length_of(Shoe(mount, design.glass.thickness, under(held)[1]))

        lengths = []
        for held in in_stock_lengths(len(lights), cut_length, mount.stock_length):
            start, cut, ends = under(held)
            margins = [_end_distance(design, mount, fastener, joint, slope) for joint in ends]
            bolts = _bolt_row(leg, cut.true_length, margins, self._spacing(design))
            shoe = Shoe(mount, design.glass.thickness, cut, bolts, fastener.diameter, side)
            lengths.append(ShoeLength(held.start, held.stop, start, shoe, ends))
        return lengths

    def fittings(self, joinery: Joinery, lights: list[JoinedLight], joints: Ends) -> Iterator[tuple[int, Placed]]:
        leg, index, seat = lights[0].laid.leg, lights[0].laid.leg_index, lights[0].laid.seat
        design, mount = leg.design, self.mount(leg.design)
        base = snapped(seat.glass_bottom - mount.floor * math.hypot(1, slope_of(leg)))
        scope = self.scope_check(design).referred(mount.shallow_grip(), "a test of the shoe", "grip")
        scope = scope.referred(mount.untested_stiffness(), "a load test of the shoe", "stiffness")
        for first, stop, start, shoe, ends in self._lengths([each.laid for each in lights], joints):
            held, at = lights[first:stop], frame_at(leg, start, up=base)
            on_legs = Read(tuple(gauge_on_legs(joinery, light, self._spacing(design)) for light in held), (scope,))
            yield stop - 1, Placed(index, shoe, at, (on_legs,))
            anchors = Anchors(mount.fastener(design.substrate), tuple(Bolt(*hole) for hole in shoe.holes), mount.grip)
            anchors = anchors if mount.in_face else anchors.packed(design.substrate.packing)
            row = BoltRow(shoe, leg, start, base, held, ends, (first == 0, stop == len(lights)))
            yield stop - 1, Placed(index, anchors, at, row.reads(joinery))


def _cut_plumb(cut: Cut, ends: Ends) -> Cut:
    """A fascia shoe hangs from its top, so lengths on two slopes have no underside in common to mitre about."""
    first, last = (joint.mitres(stepped=True) if joint else (PLUMB, PLUMB) for joint in ends)
    return replace(cut, start=first[1], end=last[0])


def _end_distance(design: Design, mount: ShoeMount, fastener: Fastener, joint: Joint | None, slope: float) -> float:
    """A bolt stays inside its own shoe's mitre, and as far from the next shoe's bolts as its kind needs."""
    diameter, depth, turn = fastener.diameter, fastener.depth, joint.turn if joint else 0.0
    apart = 5 * diameter if design.substrate.material == "wood" and fastener.name else 0.0
    if fastener.size:
        apart = fastener.size.spacing_at_least_edge
    least = max(mount.least_end_distance, apart / 2 / math.cos(turn / 2) + 0.1)
    at_an_edge = joint.step if joint else mount.in_face
    if at_an_edge and fastener.name and design.substrate.material != "steel":
        # A riser is an edge; and no `edge_distance` need say how far a slab's face runs on past the shoe.
        least = max(
            least, 2 * fastener.size.least_edge if fastener.size else design.code.fasteners.end_in_wood * diameter
        )
    # How far above the underside the bolt's head is.
    head = mount.height / 2 if mount.in_face else mount.floor
    if joint is None:
        return least + abs(slope) * head
    steepest = max(abs(joint.before.slope), abs(joint.after.slope))
    reach = head if mount.in_face else max(head, depth)
    lean = reach * (steepest + math.tan(joint.kink / 2)) if joint.kink or turn else 0.0
    across = diameter
    if mount.in_face and (turn > 0) == (design.drop == "right"):
        # Round an outside corner, the two rows of bolts point at each other.
        across = mount.width(design.glass.thickness) / 2 + max(depth, apart)
    return max(least, diameter + joint.clear_of_mitre(across)) + max(lean, abs(slope) * head)


def _bolt_row(leg: Leg, length: float, margins: list[float], spacing: float) -> tuple[float, ...]:
    """Bolts from one margin to the other, no more than `spacing` apart."""
    room = length - sum(margins)
    if room < 2 * INCH:
        needed = in_both_units(sum(margins) + 2 * INCH)
        raise InputError(leg.problem("length", f"The shoe needs {needed} to take two bolts", "Lengthen the segment."))
    # Whole spacings are used where they leave no end longer than half of one.
    count = max(1, math.floor(room / spacing + 1e-6))
    pitch, spare = spacing, (room - count * spacing) / 2
    if spare < 0 or max(margins) + spare > spacing / 2:
        count = math.ceil(room / spacing - 1e-6)
        pitch, spare = room / count, 0.0
    return tuple(snapped(margins[0] + spare + pitch * number) for number in range(count + 1))
