"""A guard whose glass carries the rail: its lights, the rail over them, and the fittings that each system adds."""

import math
from abc import abstractmethod
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

from railbim.analysis.glass_stress import ON_GLASS
from railbim.analysis.pane import Pane
from railbim.analysis.pieces.light import StandingLight
from railbim.analysis.pieces.rail import RAIL
from railbim.analysis.structure import GLASS, Term
from railbim.analysis.supports import Supports
from railbim.codes.loads import LiveLoads
from railbim.components.deflection import Sway
from railbim.components.fittings.mount import GlassMount
from railbim.components.glass.glazing import Column, Glazing
from railbim.components.glass.laminate import reports_method
from railbim.components.glass.light import Light
from railbim.components.rails.bridging import Bridge
from railbim.components.rails.cap_rail import RailSite
from railbim.core.check import Check
from railbim.core.units import GRAVITY, INCH
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.layout.wind import wind_over
from railbim.systems.gate import join_gate, shaped_by
from railbim.systems.glass_borne.gates import Gated, with_gates
from railbim.systems.glass_borne.handrail import Glazed, with_handrails
from railbim.systems.glass_borne.lights import LaidLight, Seat, lay_lights, openings_of, support_positions
from railbim.systems.handrail.spans import Spot, join_handrail
from railbim.systems.joinery import Joinery
from railbim.systems.joints import Ends, frame_at, joints_of, snapped
from railbim.systems.system import BuiltShape, Guard, Placed, Read, System, Traits
from railbim.systems.top_rail import gauges_on, join_bare_rail, join_gooseneck, join_holds, rail_lengths, top_rail_beam

M = TypeVar("M", bound=GlassMount)

# Assumed: the glass in the slot resists the rail's turning as the bond would on this area, for each unit of length.
GRIP_AREA = 30 * INCH**2


class JoinedLight(NamedTuple):
    laid: LaidLight
    member: int

    def bearings_under(self, support: int, count: int) -> tuple[int, ...]:
        """Those whose forces one of its supports may take. Slack in the holes may leave an inner one with either."""
        return (0,) if support == 0 else (1,) if support == count - 1 else (0, 1)


class GlassBorne(System, Generic[M]):
    mount_type: type[M]

    @abstractmethod
    def seat(self, leg: Leg) -> Seat: ...

    @abstractmethod
    def supports(self, design: Design, width: float) -> Supports: ...

    @abstractmethod
    def fittings(self, joinery: Joinery, lights: list[JoinedLight], joints: Ends) -> Iterable[tuple[int, Placed]]:
        """The hardware under one leg's lights, each piece with the index of the light that it follows."""

    def stiffest_supports(self, design: Design, width: float) -> Supports:
        """With none of a give that was fitted to tests, and may help."""
        return self.supports(design, width)

    def base_weight(self, design: Design) -> float:
        """Of hardware that runs along under the glass, for each unit of length."""
        return 0.0

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]:
        return (), 0.0

    def hole_factor(self, design: Design) -> float:
        """Its report's, on the stress at a support."""
        return 1.0

    def has_room(self, leg: Leg, joints: Ends) -> bool:
        """For its hardware, on a leg that is long enough for a light."""
        return True

    def refuse_misfit(self, lights: list[LaidLight], joints: Ends) -> None:
        """Raise InputError if one leg's hardware cannot be built, for a reason that `seat` cannot know."""

    def glazing(self, design: Design, light: Light, pane: Pane) -> Glazing:
        """What its report adds to the checks on a light."""
        return Glazing(Sway(design.height, given=design.deflection_limit))

    def rail_site(self, design: Design) -> RailSite:
        return RailSite(design.glass)

    def scope_check(self, design: Design) -> Check:
        """On the fittings."""
        return design.mount.scope_check(f"{design.system}.scope", design.glass)

    def mount(self, design: Design) -> M:
        if not isinstance(design.mount, self.mount_type):
            raise TypeError(f"{design.mount.name} is not a mount of the {design.system} system")
        return design.mount

    def pane(self, design: Design, light: Light, height: float) -> Pane:
        """Under live load."""
        supports, patch = self.supports(design, light.width), self.loads(design).infill_patch
        return Pane(light.width, snapped(height), light.slope, design.section("live"), supports, patch=patch)

    def _laid_out(self, run: RunLayout) -> tuple[Glazed, Gated]:
        glazed = with_handrails(run, lay_lights(run, self))
        gated = with_gates(run, glazed.laid, self)
        return glazed._replace(laid=gated.laid), gated

    def _outline(self, run: RunLayout, glazed: Glazed) -> BuiltShape:
        seats = [self.seat(leg) for leg in run.legs]
        undersides = (
            math.hypot(seat.underside, seat.floor_gap) if seat.underside > 0 else seat.underside for seat in seats
        )
        # A windscreen's light has not been checked as a support for a guard's rail.
        guarding = sum(each.leg.design.use != "windscreen" for each in glazed.laid)
        hanging = (
            (bool(seat.floor_gap) or seat.on_face) and leg.design.substrate.upstand < 36 * INCH
            for seat, leg in zip(seats, run.legs, strict=True)
        )
        return BuiltShape(tuple(openings_of(run, glazed.laid)), tuple(undersides), guarding, tuple(hanging), glazed.fit)

    def refuse_faults(self, run: RunLayout) -> None:
        glazed, _ = self._laid_out(run)
        for _, over, joints in _by_leg(run, glazed.laid):
            if over:
                self.refuse_misfit(glazed.laid[over.start : over.stop], joints)

    def place(self, run: RunLayout) -> Guard:
        (glazed, gated), first = self._laid_out(run), run.legs[0].design
        joinery = Joinery(run, [self.loads(leg.design) for leg in run.legs])
        lights = list(self._join_lights(joinery, glazed))
        bridges = _bridges(joinery, glazed.laid) if first.cap_rail or glazed.fit.attached else {}
        parts: list[Placed] = []
        for index, over, joints in _by_leg(run, glazed.laid):
            on_leg = lights[over.start : over.stop]
            hardware: dict[int, list[Placed]] = {}
            for number, piece in self.fittings(joinery, [light for light, _ in on_leg], joints) if on_leg else ():
                hardware.setdefault(number, []).append(piece)
            parts += (part for number, (_, light) in enumerate(on_leg) for part in (light, *hardware.get(number, ())))
            if first.cap_rail:
                rail, *more = self._join_rail(joinery, index, [light for light, _ in on_leg], bridges.get(index, ()))
                # A gooseneck's id does not depend on how many pieces the rail has.
                parts += (rail, *join_gooseneck(joinery, index), *more)
        if first.cap_rail:
            join_holds(joinery)
        arms = {spot: (lights[at][0].member, n) for at, spots in glazed.spots.items() for n, spot in enumerate(spots)}
        for fitted in glazed.handrails:
            parts += join_handrail(joinery, fitted, arms, {} if first.cap_rail else bridges)
        for gate in gated.gates:
            jambs = {flap.pin: (joinery.joint("flap", flap), point) for flap, point in gated.flaps_of(gate)}
            parts += join_gate(joinery, gate, jambs)
        traits = Traits(
            cap_rail=bool(first.cap_rail),
            handrail=bool(glazed.handrails),
            attached_handrail=glazed.fit.attached,
            line_over_lost_light=any(
                with_a_light_lost(leg.design, each).line for leg, each in zip(run.legs, joinery.loads, strict=True)
            ),
            base_gives=self.stiffest_supports(first, first.max_width) != self.supports(first, first.max_width),
        )
        free_height = min((each.free_height for each in glazed.laid), default=first.height)
        return joinery.guard(parts, shaped_by(gated.gates, self._outline(run, glazed)), traits, free_height)

    def _join_lights(self, joinery: Joinery, glazed: Glazed) -> Iterator[tuple[JoinedLight, Placed]]:
        """Equal lights of one leg share a piece."""
        pieces: dict[Hashable, StandingLight] = {}
        for at, laid in enumerate(glazed.laid):
            spots = glazed.spots.get(at, [])
            if (key := (laid.leg_index, laid.light, laid.brackets, *spots)) not in pieces:
                pieces[key] = self._piece(laid, spots, joinery.loads[laid.leg_index].line_level(laid.leg.design.height))
            yield self._join_light(joinery, laid, pieces[key], spots)

    def _join_light(
        self, joinery: Joinery, laid: LaidLight, piece: StandingLight, spots: list[Spot]
    ) -> tuple[JoinedLight, Placed]:
        index, leg, light, design = laid.leg_index, laid.leg, laid.light, laid.leg.design
        loads, ends = joinery.loads[index], (laid.start, laid.start + light.width)
        joints = [joinery.on_top_rail(index, along) for along in ends if design.cap_rail]
        joints += [joinery.joint("saddle", spot) for spot in spots]
        joints += [joinery.joint("flap", flap) for flap in laid.flaps]
        # It takes the spread load over the gaps beside it too.
        sizes, gaps = joinery.sizes_on(index), round(1 + (laid.before + laid.after) / light.width, 6)
        wind, lost = wind_over(joinery.run, index, *ends), with_a_light_lost(design, loads)
        sizes = sizes._replace(
            line=gaps * sizes.line,
            with_line=gaps * sizes.with_line,
            downward=gaps * sizes.downward,
            wind=wind or 0.0,
            lost=lost.point,
            lost_line=float(bool(lost.line)),
            # A broken laminate stays in place, and still bears a vertical load.
            lost_down=0.0 if light.glass.laminated else lost.downward_point,
        )
        extent = joinery.station(index, ends[0]), joinery.station(index, ends[1])
        member = joinery.add(piece, frame_at(leg, laid.start, up=laid.seat.pane_bottom), joints, extent, sizes)
        method = reports_method(light.glass, light.shorter_side, self.hole_factor(design))
        gauge = joinery.gauge(ON_GLASS, [Term(member, GLASS)], reports_method=method)
        site = self.glazing(design, light, piece.pane)._replace(
            temperature=design.temperature,
            pane=piece.pane,
            brief_section=piece.brief_section,
            column=Column(laid.free_height, sizes.downward, loads.point),
            wind=wind,
            under_flaps=bool(laid.flaps),
        )
        return JoinedLight(laid, member), Placed(index, light, laid.placement, (Read((gauge,), site),))

    def _piece(self, laid: LaidLight, spots: list[Spot], line_height: float | None) -> StandingLight:
        design, light, seat = laid.leg.design, laid.light, laid.seat
        pane = self.pane(design, light, laid.top - seat.pane_bottom)
        pane = pane._replace(brackets=laid.brackets, meshed_for=() if laid.flaps else laid.on_its_like)
        if line_height is not None:
            pane = pane._replace(line_height=snapped(max(line_height - seat.pane_bottom, 1.0)))
        # In a shoe it rests on two setting blocks, at its quarter points.
        first, last = support_positions(light.width, 2, seat.edge_fraction or 0.25)
        level = snapped(seat.held_at - seat.pane_bottom)
        roots = ((each.x, 0.0, each.y + light.slope * each.x) for each in laid.brackets[: len(spots)])
        bond = design.cap_rail.bond_stiffness if design.cap_rail else 0.0
        return StandingLight(
            pane=pane,
            brief_section=design.section("wind"),
            stiff_supports=self.stiffest_supports(design, light.width),
            bearings=((first, level + light.slope * first), (last, level + light.slope * last)),
            bearing_stiffness=self.mount(design).vertical_stiffness,
            weight=light.mass * GRAVITY,
            base_weight=self.base_weight(design) * light.width * math.hypot(1, light.slope),
            rail=top_rail_beam(design) if design.cap_rail else None,
            bond=bond,
            grip=bond * GRIP_AREA,
            arms=tuple(spot.arm(root, laid.leg.heading) for spot, root in zip(spots, roots, strict=True)),
        )

    def _join_rail(
        self, joinery: Joinery, index: int, lights: list[JoinedLight], bridges: tuple[Bridge, ...]
    ) -> Iterator[Placed]:
        """It is spliced over joints in the glass."""
        leg = joinery.run.legs[index]
        carried = [(laid.start, laid.start + laid.light.width) for laid, _ in lights]
        between = [(before[1] + after[0]) / 2 for before, after in pairwise(carried)]
        lengths = rail_lengths(leg, (joinery.joints[index], joinery.joints[index + 1]), between)
        bare = join_bare_rail(joinery, index, carried, True, {length.bays.start for length in lengths[1:]})
        for length in lengths:
            under = lights[length.bays.start : length.bays.stop]
            gauges = [gauge for light in under for gauge in joinery.read(light.member, "rail", RAIL).gauges]
            read = Read((*gauges, *gauges_on(length, bare)), self.rail_site(leg.design)._replace(bridges=bridges))
            yield Placed(index, length.rail, length.placement, (read,))


def with_a_light_lost(design: Design, loads: LiveLoads) -> LiveLoads:
    """A windscreen guards no fall, so the loss of its light is no accident."""
    return LiveLoads() if design.use == "windscreen" else design.code.with_a_light_lost(loads)


def _bridges(joinery: Joinery, laid: list[LaidLight]) -> dict[int, tuple[Bridge, ...]]:
    """For each leg of a guard, the widest gap that the loss of one light would leave under its rail."""
    run = joinery.run

    def beyond(at: int, way: int) -> float:
        """From the joint to where the next light first holds the rail, unless a wall or post is at the joint."""
        if not run.closed and not 0 <= at + way < len(laid):
            return 0.0
        own, other = laid[at], laid[(at + way) % len(laid)]
        later = other if way > 0 else own
        if own.leg_index != other.leg_index and (later.leg.start_support if later.leg_index else run.start) != "free":
            return 0.0
        inset = (
            0.0
            if own.leg.design.cap_rail
            else other.brackets[0].x
            if way > 0
            else other.light.width - other.brackets[-1].x
        )
        return ((other.before if way > 0 else other.after) + inset) * math.hypot(1, other.light.slope)

    spans: dict[int, float] = {}
    for at, light in enumerate(laid):
        if light.leg.design.use != "windscreen":
            span = snapped(light.span + beyond(at, -1) + beyond(at, 1))
            spans[light.leg_index] = max(span, spans.get(light.leg_index, 0.0))
    return {
        index: (
            Bridge(span, joinery.loads[index].point, run.legs[index].design.glass.laminated, joinery.loads[index].line),
        )
        for index, span in spans.items()
    }


def _by_leg(run: RunLayout, laid: list[LaidLight]) -> Iterator[tuple[int, range, Ends]]:
    """Each leg, with the places of its lights among the run's."""
    joints, counts, start = joints_of(run), Counter(each.leg_index for each in laid), 0
    for index in range(len(run.legs)):
        yield index, range(start, start + counts[index]), (joints[index], joints[index + 1])
        start += counts[index]
