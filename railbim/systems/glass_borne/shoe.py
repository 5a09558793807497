"""Base shoe guards (RG): glass cantilevered from a continuous channel."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from railbim.analysis.pane import Pane
from railbim.analysis.supports import ClampedEdge
from railbim.codes import deflection
from railbim.components.anchor import Anchors, bolts_on_slope, rate_anchor
from railbim.components.glass import Glass
from railbim.components.interlayer import Duration
from railbim.components.light import Light
from railbim.components.mount import Substrate
from railbim.components.shoe import Shoe, ShoeMount
from railbim.core.check import Assessment, Check, Load, Reaction
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.core.units import FOOT, FORCE, INCH, LENGTH, MOMENT
from railbim.layout.route import in_both_units
from railbim.layout.runs import Design, Leg
from railbim.systems.demands import Demand, LoadCases, assess, governing, merged, rounded_up
from railbim.systems.glass_borne.bounds import Analysis
from railbim.systems.glass_borne.lights import LaidLight, Seat
from railbim.systems.glass_borne.load_path import GlassBorne, LoadedLight
from railbim.systems.glass_borne.rocking import Rocking
from railbim.systems.joints import Ends, Joint, cut_between, frame_at, slope_of, snapped
from railbim.systems.light_checks import GlassRules
from railbim.systems.light_loads import LightCase
from railbim.systems.spacing import refuse_short
from railbim.systems.system import Placed

# RG takes this span in the deflection limit of ASTM E985.
_NOTIONAL_SPAN = 4 * FOOT
_DIFFERS: dict[Load, str] = {
    "line": "RG's greatest loads use stresses with less than the code's factor of 4 (RG-2).",
    "point": "RG overstates the section and spreads the point load evenly over 4 ft (RG-1, RG-8).",
}


class ShoeLength(NamedTuple):
    first: int
    stop: int
    """It holds the leg's lights from `first` up to this one."""
    start: float
    """In plan, along the leg."""
    shoe: Shoe
    tributary: float
    """The most shoe that one bolt holds."""


class ShoeSystem(GlassBorne[ShoeMount]):
    mount_type = ShoeMount
    # It was fitted to narrow strips. It spreads a point load, so a shoe that gives less is worse.
    base_gives = True

    def seat(self, leg: Leg) -> Seat:
        design, mount, stretch = leg.design, self.mount(leg.design), math.hypot(1, slope_of(leg))
        # The shoe goes up or down with the glass.
        base = 0.0 if design.glass_bottom is None else design.glass_bottom - mount.floor * stretch
        top = base + mount.height * stretch
        refuse_short(leg, design.height - top)
        underside = base - min(max(base, 0.0), design.substrate.upstand)
        return Seat(base + mount.floor * stretch, top, top, underside, 6 * INCH, grip=(mount.floor, mount.height))

    def supports(self, design: Design, width: float) -> ClampedEdge:
        mount = self.mount(design)
        return ClampedEdge(mount.base_stiffness, mount.reading_distance, mount.bolt_spacing, mount.leg_length)

    def pane(
        self, design: Design, light: Light, height: float, analysis: Analysis, duration: Duration = "live"
    ) -> Pane:
        pane = super().pane(design, light, height, analysis, duration)
        if not analysis.stiff:
            return pane
        stiffest = replace(self.supports(design, light.width), base_stiffness=self.mount(design).stiffest_base)
        return pane._replace(supports=stiffest)

    def glass_rules(self, design: Design, pane: Pane) -> GlassRules:
        limit = deflection.between_supports(design.height, _NOTIONAL_SPAN)
        limit = deflection.overridden(limit, design.deflection_limit)
        return replace(super().glass_rules(design, pane), deflection=limit, differs=_DIFFERS)

    def refuse_misfit(self, lights: list[LaidLight], joints: Ends) -> None:
        self._lengths(lights, joints)

    def _lengths(self, lights: list[LaidLight], joints: Ends) -> list[ShoeLength]:
        """No longer than stock, with their joints under gaps in the glass."""
        leg = lights[0].leg
        design, mount, slope = leg.design, self.mount(leg.design), slope_of(leg)
        pieces = min(len(lights), math.ceil(leg.length * math.hypot(1, slope) / mount.stock_length - 1e-6))
        diameter, embedment = mount.anchor_size(design.substrate)
        lengths = []
        for piece in range(pieces):
            first, stop = len(lights) * piece // pieces, len(lights) * (piece + 1) // pieces
            start, last = lights[first].start - lights[first].before, lights[stop - 1]
            ends = joints[0] if piece == 0 else None, joints[1] if piece == pieces - 1 else None
            cut = cut_between(leg, last.start + last.light.width + last.after - start, *ends)
            margins = [_end_distance(mount, joint, slope, diameter, embedment) for joint in ends]
            bolts, tributary = _bolt_row(leg, cut.true_length, margins, mount.bolt_spacing)
            shoe = Shoe(mount, design.glass.thickness, cut, bolts, diameter)
            lengths.append(ShoeLength(first, stop, start, shoe, tributary))
        return lengths

    def fittings(self, lights: list[LoadedLight], joints: Ends) -> Iterator[tuple[int, Placed]]:
        leg, index, seat = lights[0].laid.leg, lights[0].laid.leg_index, lights[0].laid.seat
        design, mount, slope = leg.design, self.mount(leg.design), slope_of(leg)
        diameter, embedment = mount.anchor_size(design.substrate)
        base = seat.glass_bottom - mount.floor * math.hypot(1, slope)
        for first, stop, start, shoe, tributary in self._lengths([each.laid for each in lights], joints):
            bolts = bolts_on_slope(((x, 0.0, 0.0) for x in shoe.bolts), slope)
            anchors = Anchors(diameter, embedment, bolts, mount.floor)
            demands = governing(merged(_on_shoe(each.cases, _rocking(each), tributary) for each in lights[first:stop]))
            at = frame_at(leg, start, up=base)
            yield stop - 1, Placed(index, shoe, at, _shoe(shoe, design.glass, tributary, demands))
            dead = tributary * (shoe.weight + max(each.dead / each.laid.span for each in lights[first:stop]))
            yield stop - 1, Placed(index, anchors, at, _bolts(shoe, anchors, design.substrate, base, dead, demands))


def _rocking(loaded: LoadedLight) -> Rocking:
    """The glass rests on two setting blocks, at its quarter points."""
    width = loaded.laid.light.width
    return Rocking(loaded.dead, width, width / 2, loaded.laid.free_height / math.hypot(1, loaded.laid.light.slope))


def _end_distance(mount: ShoeMount, joint: Joint | None, slope: float, diameter: float, embedment: float) -> float:
    """A bolt stays inside its own shoe's mitre, and clear of the next shoe's bolts."""
    if joint is None:
        return mount.least_end_distance + abs(slope) * mount.floor
    steepest = max(abs(joint.before.slope), abs(joint.after.slope))
    lean = max(mount.floor, embedment) * (steepest + math.tan(joint.kink / 2)) if joint.kink or joint.turn else 0.0
    return max(mount.least_end_distance, diameter + joint.clear_of_mitre(diameter)) + max(
        lean, abs(slope) * mount.floor
    )


def _bolt_row(leg: Leg, length: float, margins: list[float], spacing: float) -> tuple[tuple[float, ...], float]:
    """Bolts from one margin to the other, no more than `spacing` apart; and the most shoe that one holds."""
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
    bolts = tuple(snapped(margins[0] + spare + pitch * number) for number in range(count + 1))
    return bolts, max(spacing, max(margins) + spare + pitch / 2)


@lru_cache(maxsize=2048)
def _on_shoe(cases: LoadCases[LightCase], rocking: Rocking, tributary: float) -> LoadCases[Demand]:
    """On one bolt's length of shoe, at the top of the shoe. The shear goes where the moment does."""

    def on_one_bolt(case: LightCase) -> list[Demand]:
        moment = case.size * tributary * float(abs(case.response.moments).max())
        in_plane = float(rocking.live(case).max() + rocking.along(case).max())
        return [Demand(case.load, *map(rounded_up, (moment / (case.arm * rocking.top), in_plane, moment)))]

    return cases.each(on_one_bolt)


def _shoe(shoe: Shoe, glass: Glass, tributary: float, demands: LoadCases[Demand]) -> Assessment:
    def checks(demand: Demand) -> list[Check]:
        if demand.load == "vertical":
            return []
        return [shoe.bending_check(demand.load, demand.moment / tributary, demand.force / tributary)]

    return assess(demands, checks, [shoe.mount.scope_check("shoe.scope", glass)])


def _bolts(
    shoe: Shoe, anchors: Anchors, substrate: Substrate, level: float, dead: float, demands: LoadCases[Demand]
) -> Assessment:
    """The dead load on a bolt's length is reported, but is not counted on to hold the shoe down."""
    mount, lever = shoe.mount, shoe.mount.width(shoe.glass_thickness) / 2
    rating = rate_anchor(substrate, anchors.diameter, anchors.embedment, shoe.bolts[1] - shoe.bolts[0])
    rating = rating.doubted(substrate.absent_at(level))

    def reaction(demand: Demand) -> Reaction:
        return Reaction(demand.load, demand.force, dead + demand.shear, demand.moment + demand.force * mount.height)

    def checks(demand: Demand) -> list[Check]:
        moment = reaction(demand).moment
        working = text(
            "T = M / (b/2) + U = {} / {} + {}, on one bolt", MOMENT(moment), LENGTH(lever), FORCE(demand.shear)
        )
        return anchors.checks(demand.load, moment / lever + demand.shear, demand.force + demand.shear, working, rating)

    return assess(demands, checks, reaction_under=reaction)
