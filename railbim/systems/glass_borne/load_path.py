"""The load path of a guard whose glass carries the rail, as far as its fittings.

1. `lay_lights` divides each leg into lights, and `with_handrails` drills them for any brackets.
2. `analyse` solves each light as a plate, and the rail shares the loads among them.
3. Each light is assessed, and hands its reactions to the system's `fittings`.
4. The rail is assessed for what it carried, and for the loss of a light.
5. `within_bounds` turns a failure that rests on an assumed stiffness into a review.
"""

import math
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Generic, NamedTuple, TypeVar

from railbim.analysis.frame import Bay, Link, Rail
from railbim.analysis.pane import Pane, solve_pane
from railbim.analysis.sharing import share_loads
from railbim.analysis.supports import Supports
from railbim.codes import deflection
from railbim.codes.loads import LiveLoads
from railbim.components.cap_rail import CapRail
from railbim.components.interlayer import Duration
from railbim.components.laminate import section_of
from railbim.components.light import Light
from railbim.components.mount import GlassMount
from railbim.core.check import Check, Status, worst_of_each
from railbim.core.units import GRAVITY, INCH
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.systems.bare_rail import assess_bare_rail, gooseneck_at
from railbim.systems.demands import LoadCases, merged
from railbim.systems.glass_borne.bounds import Analysis, within_bounds
from railbim.systems.glass_borne.handrail import handrails_on_glass, with_handrails
from railbim.systems.glass_borne.lights import LaidLight, Seat, lay_lights, openings_of, support_positions
from railbim.systems.glass_borne.lost_light import Breakage, lost_light_checks
from railbim.systems.glass_borne.rail import assess_rail, end_stiffnesses, rail_holds, stiffness_of
from railbim.systems.glass_borne.rocking import Rocking
from railbim.systems.joints import Ends, frame_at, joints_of, rail_cut_between, snapped
from railbim.systems.light_checks import GlassRules, assess_light, stress_picture
from railbim.systems.light_loads import LightCase, buckling_loads, cases_on, with_neighbour_lost
from railbim.systems.system import Assembly, HandrailFit, Outline, Placed, System

M = TypeVar("M", bound=GlassMount)

# A rail that slides keeps this part of its bond, so that the frame is not a mechanism.
_SLIDING = 1e-3
_HIGH = 0.65

# Many lights of a long run have the very same share of load.
_cases_on = lru_cache(maxsize=2048)(cases_on)


class Analysed(NamedTuple):
    """One light in one analysis of its run."""

    bay: Bay
    cases: LoadCases[LightCase]


class LoadedLight(NamedTuple):
    laid: LaidLight
    results: tuple[Analysed, ...]
    """The usual analysis, and then those that bound it."""
    cases: LoadCases[LightCase]
    """Of all the analyses."""
    dead: float

    @classmethod
    def of(cls, laid: LaidLight, *results: Analysed) -> "LoadedLight":
        return cls(laid, results, merged(each.cases for each in results), _dead_load(laid))

    def rocking(self, supports: Sequence[float]) -> Rocking:
        """On supports at these distances along its bottom edge."""
        return Rocking(self.dead, self.laid.light.width, supports[-1] - supports[0], self.laid.free_height)


class GlassBorne(System, Generic[M]):
    mount_type: type[M]
    base_gives = False
    """Whether its supports have a give that was fitted, and may help."""

    @abstractmethod
    def seat(self, leg: Leg) -> Seat: ...

    @abstractmethod
    def supports(self, design: Design, width: float) -> Supports: ...

    @abstractmethod
    def fittings(self, lights: list[LoadedLight], joints: Ends) -> Iterable[tuple[int, Placed]]:
        """The hardware under one leg's lights, each piece with the index of the light that it follows."""

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]:
        return (), 0.0

    def refuse_misfit(self, lights: list[LaidLight], joints: Ends) -> None:
        """Raise InputError if one leg's hardware cannot be built, for a reason that `seat` cannot know."""

    def glass_rules(self, design: Design, pane: Pane) -> GlassRules:
        return GlassRules(deflection.overridden(deflection.at_a_support(design.height), design.deflection_limit))

    def scope_check(self, design: Design) -> Check:
        """On the fittings."""
        return design.mount.scope_check(f"{design.system}.scope", design.glass)

    def light_checks(self, design: Design, light: Light) -> list[Check]:
        """Those that its report adds, and that need no analysis."""
        return []

    def rail_checks(self, design: Design, rail: CapRail) -> list[Check]:
        return []

    def mount(self, design: Design) -> M:
        if not isinstance(design.mount, self.mount_type):
            raise TypeError(f"{design.mount.name} is not a mount of the {design.system} system")
        return design.mount

    def pane(
        self, design: Design, light: Light, height: float, analysis: Analysis, duration: Duration = "live"
    ) -> Pane:
        section = section_of(light.glass, duration, design.temperature)
        return Pane(light.width, snapped(height), light.slope, section, self.supports(design, light.width))

    def outline(self, run: RunLayout) -> Outline:
        laid, _, fit = with_handrails(run, lay_lights(run, self))
        for _, over, joints in _by_leg(run, laid):
            if over:
                self.refuse_misfit(laid[over.start : over.stop], joints)
        return self._outline(run, laid, fit)

    def _outline(self, run: RunLayout, laid: list[LaidLight], fit: HandrailFit) -> Outline:
        seats = [self.seat(leg) for leg in run.legs]
        undersides = (
            math.hypot(seat.underside, seat.floor_gap) if seat.underside > 0 else seat.underside for seat in seats
        )
        # A windscreen's light has not been checked as a support for a guard's rail.
        guarding = sum(each.leg.design.use != "windscreen" for each in laid)
        hanging = (
            bool(seat.floor_gap) and leg.design.substrate.upstand < 36 * INCH
            for seat, leg in zip(seats, run.legs, strict=True)
        )
        return Outline(tuple(openings_of(run, laid)), tuple(undersides), guarding, tuple(hanging), fit)

    def plain_checks(self, run: RunLayout) -> Iterator[tuple[int, str, Check]]:
        laid = with_handrails(run, lay_lights(run, self)).laid
        for index, over, joints in _by_leg(run, laid):
            design = run.legs[index].design
            if over:
                yield index, design.system, self.scope_check(design)
            for light in {laid[number].light for number in over}:
                yield from (
                    (index, "light", check) for check in (*light.hole_checks(), *self.light_checks(design, light))
                )
            if over and (rail := _rail_on(run.legs[index], joints)):
                yield from ((index, "cap_rail", check) for check in self._plain_rail_checks(run, laid, over, rail))

    def build(self, run: RunLayout) -> Assembly:
        laid, _, fit = glazed = with_handrails(run, lay_lights(run, self))
        analyses = self._analyses(run, laid)
        results = [self.analyse(run, laid, each) for each in analyses]
        lights = list(map(LoadedLight.of, laid, *results))
        parts = self._assess(run, lights)
        if len(analyses) > 1 and any(part.assessment.status is Status.FAIL for part in parts):
            usual = self._assess(run, list(map(LoadedLight.of, laid, results[0])))
            parts = within_bounds(parts, usual, analyses)
        parts += handrails_on_glass(run, glazed, [self.loads(leg.design) for leg in run.legs])
        parts.sort(key=lambda part: part.leg)
        railed = run.legs[0].design.cap_rail or fit.attached
        reactions = rail_holds(run, laid, [light.cases for light in lights]) if railed else ()
        return Assembly(tuple(parts), self._outline(run, laid, fit), tuple(reactions))

    def _analyses(self, run: RunLayout, laid: list[LaidLight]) -> list[Analysis]:
        """The usual one first, and then each assumed help taken away, alone and together."""
        braced = run.legs[0].design.cap_rail and any(light.turn or light.offset for light in laid)
        return [
            Analysis(*each)
            for each in product(dict.fromkeys([False, self.base_gives]), dict.fromkeys([False, bool(braced)]))
        ]

    def _assess(self, run: RunLayout, lights: list[LoadedLight]) -> list[Placed]:
        laid = [light.laid for light in lights]
        parts: list[Placed] = []
        for index, over, joints in _by_leg(run, laid):
            leg, on_leg = run.legs[index], lights[over.start : over.stop]
            loads, span = self.loads(leg.design), laid[min(over.start, len(laid) - 1)].span
            parts += self._lights_and_fittings(on_leg, joints) if on_leg else ()
            if rail := _rail_on(leg, joints):
                if on_leg:
                    carried = merged(light.cases for light in on_leg)
                    assessment = assess_rail(rail, carried, self._plain_rail_checks(run, laid, over, rail))
                else:
                    assessment = assess_bare_rail(rail, leg, joints, loads, _bare_length(laid, over.start, run.closed))
                parts.append(Placed(index, rail, frame_at(leg, 0, up=leg.design.height), assessment))
            parts += gooseneck_at(joints[0], index, loads, span)
        return parts

    def _lights_and_fittings(self, lights: list[LoadedLight], joints: Ends) -> Iterator[Placed]:
        """In order along one leg: each light, and then the hardware that holds it."""
        hardware: dict[int, list[Placed]] = {}
        for number, piece in self.fittings(lights, joints):
            hardware.setdefault(number, []).append(piece)
        alike: dict[object, Placed] = {}
        for number, light in enumerate(lights):
            key = light.laid.light, light.results
            if key not in alike:
                alike[key] = self._assess_light(light)
            yield alike[key]._replace(placement=light.laid.placement)
            yield from hardware.get(number, ())

    def _plain_rail_checks(self, run: RunLayout, laid: list[LaidLight], over: range, rail: CapRail) -> list[Check]:
        design = laid[over.start].leg.design
        bridges = map(Breakage.of(run, laid).bridge, over)
        lost = lost_light_checks(bridges, design, self.loads(design).point, rail.lost_light_checks)
        return [*lost, *self.rail_checks(design, rail), rail.scope_check(design.glass)]

    def analyse(self, run: RunLayout, laid: list[LaidLight], analysis: Analysis) -> list[Analysed]:
        """Each light's design cases, once the rail has shared the loads among them."""
        loads = [self.loads(leg.design) for leg in run.legs]
        greatest = LiveLoads(max(each.line for each in loads), max(each.point for each in loads))
        greatest_wind = max(leg.design.wind or 0.0 for leg in run.legs)
        bays = in_wind = self._bays(laid, analysis, "wind", greatest, greatest_wind)
        if any(each != LiveLoads() for each in loads):
            bays = self._bays(laid, analysis, "live", greatest, greatest_wind)
        section = run.legs[0].design.cap_rail
        rail = Rail(section.rigidity(), section.elastic_modulus * section.area) if section else None
        held = None if run.closed else end_stiffnesses(run, laid)
        # The rail brings each light some of its neighbours' wind, so one unknown wind leaves all of them open.
        wind_unknown = rail is not None and any(leg.design.wind is None for leg in run.legs)
        breakage, results = Breakage.of(run, laid), []
        for at, (light, bay, share) in enumerate(zip(laid, bays, share_loads(bays, rail, held, in_wind), strict=True)):
            winds = light.leg.design.wind, greatest_wind
            cases = _cases_on(bay, share, loads[light.leg_index], greatest, winds, light.free_height)
            if rail and breakage.holds_an_end_alone(at):
                cases = with_neighbour_lost(cases, bay, loads[light.leg_index].point)
            results.append(Analysed(bay, cases._replace(wind_known=False) if wind_unknown else cases))
        return results

    def _bays(
        self, laid: list[LaidLight], analysis: Analysis, duration: Duration, greatest: LiveLoads, wind: float
    ) -> list[Bay]:
        """Each light as a solved plate, with its own loads as shares of the run's greatest."""

        def bay_of(light: LaidLight) -> Bay:
            design, bottom = light.leg.design, light.seat.pane_bottom
            own, pane = self.loads(design), self.pane(design, light.light, design.height - bottom, analysis, duration)
            # So high on a light, wind has under a fifth of its moment left, and a hole does not treble that.
            if duration == "live" or any(each.y < _HIGH * pane.height for each in light.brackets):
                pane = pane._replace(brackets=light.brackets)
            if own.line_height is not None and own.line_height < design.height:
                pane = pane._replace(line_height=snapped(max(own.line_height - bottom, 1.0)))
            pairs = (own.point, greatest.point), (own.line, greatest.line), (design.wind or 0.0, wind)
            point, line, gust = (size / most if most else 1.0 for size, most in pairs)
            racking = self._racking(light) * (_SLIDING if analysis.sliding else 1.0)
            return Bay(solve_pane(pane), racking=racking, point=point, line=line, wind=gust)

        distinct = {(each.leg_index, each.light.width, each.brackets): each for each in laid}
        solved = {key: bay_of(each) for key, each in distinct.items()}
        return [_in_place(solved[each.leg_index, each.light.width, each.brackets], each, analysis) for each in laid]

    def _racking(self, laid: LaidLight) -> float:
        """The light rocks on its two outer supports, in series with the rail's bond to it."""
        design, width = laid.leg.design, laid.light.width
        first, last = support_positions(width, 2, laid.seat.edge_fraction or 0.25)
        rocking = self.mount(design).vertical_stiffness * (last - first) ** 2 / (2 * laid.free_height**2)
        return 1 / (1 / rocking + 1 / (design.cap_rail.bond_stiffness * width)) if design.cap_rail else rocking

    def _assess_light(self, loaded: LoadedLight) -> Placed:
        laid = loaded.laid
        design, light = laid.leg.design, laid.light
        rules = self.glass_rules(design, loaded.results[0].bay.solved.pane)
        downward = (each for bay, cases in loaded.results for each in buckling_loads(bay, cases, laid.free_height))
        always = [*self.light_checks(design, light), *worst_of_each(light.buckling_check(*each) for each in downward)]
        picture = stress_picture(light, rules, loaded.cases, laid.seat.pane_bottom - laid.seat.glass_bottom)
        return Placed(
            laid.leg_index, light, laid.placement, assess_light(light, design, rules, loaded.cases, always), picture
        )


def _in_place(bay: Bay, laid: LaidLight, analysis: Analysis) -> Bay:
    """With its joints. A load on a bare leg twists the light more than one at its corner does, by the longer lever."""
    link: Link = "continuous" if not laid.offset else "parted" if analysis.sliding else "hinged"
    return bay._replace(
        before=laid.before + laid.bare[0],
        after=laid.after + laid.bare[1],
        turn=laid.turn,
        point=bay.point * (1 + 2 * max(laid.bare) / laid.light.width if laid.leg.design.cap_rail else 1),
        hold=stiffness_of(laid.hold, laid.leg.design, at_a_joint=True),
        link=link,
    )


def _by_leg(run: RunLayout, laid: list[LaidLight]) -> Iterator[tuple[int, range, Ends]]:
    """Each leg, with the places of its lights among the run's."""
    joints, counts, start = joints_of(run), Counter(each.leg_index for each in laid), 0
    for index in range(len(run.legs)):
        yield index, range(start, start + counts[index]), (joints[index], joints[index + 1])
        start += counts[index]


def _bare_length(laid: list[LaidLight], ahead: int, closed: bool) -> float:
    """Of the rail with no glass under it before the light `ahead`, which is one past the last at the run's end."""
    behind = [laid[ahead - 1].bare[1], laid[ahead - 1].after] if ahead or closed else [0.0, 0.0]
    onward = (
        [laid[ahead % len(laid)].bare[0], laid[ahead % len(laid)].before] if ahead < len(laid) or closed else [0.0, 0.0]
    )
    return behind[0] + onward[0] + max(behind[1], onward[1])


def _rail_on(leg: Leg, joints: Ends) -> CapRail | None:
    section = leg.design.cap_rail
    return CapRail(section, leg.design.glass.thickness, rail_cut_between(leg, leg.length, *joints)) if section else None


def _dead_load(laid: LaidLight) -> float:
    rail = laid.leg.design.cap_rail
    return laid.light.mass * GRAVITY + (rail.weight * laid.span if rail else 0.0)
