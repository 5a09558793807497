"""What the four systems share whose glass carries the rail: lights, load sharing and the rail itself."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Generic, NamedTuple, TypeVar

from railbim.analysis.frame import Bay, Rail
from railbim.analysis.laminate import effective_thickness
from railbim.analysis.pane import Pane, solve_pane
from railbim.analysis.sharing import share_loads
from railbim.analysis.supports import Supports
from railbim.analysis.railed_lights import Share
from railbim.codes import deflection
from railbim.codes.loads import LiveLoads
from railbim.components.cap_rail import CapRail
from railbim.core.check import Check, worst_of_each
from railbim.components.light import Light
from railbim.components.mount import GlassMount
from railbim.core.units import GRAVITY
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.systems import glass_rail
from railbim.systems.demands import LoadCases, merged
from railbim.systems.glass_borne.lights import LaidLight, Seat, lay_lights, openings_of, support_positions
from railbim.systems.system import Assembly, Outline, Placed, System
from railbim.systems.light_loads import LightCase, buckling_loads, cases_on
from railbim.systems.light_checks import GlassRules, assess_light, stress_picture, within_bound
from railbim.systems.joints import Joint, cut_between, frame_at, joints_of, snapped

M = TypeVar("M", bound=GlassMount)

# Many lights of a long run have the very same share of load.
_cases_on = lru_cache(maxsize=2048)(cases_on)


class Analysis(NamedTuple):
    """A way to analyse a run. With `words`, it is a bound on something that the usual way leaves uncertain."""

    words: str = ""
    layered: bool = False
    """The plies of a laminate slide on each other."""
    stiff: bool = False
    """The supports are as stiff as they can be."""


class LoadedLight(NamedTuple):
    """A light with its cases. Those of any bounding analysis are among them."""

    laid: LaidLight
    cases: LoadCases[LightCase]
    dead: float


class GlassBorne(System, Generic[M]):
    mount_type: type[M]

    @abstractmethod
    def seat(self, leg: Leg) -> Seat: ...

    @abstractmethod
    def supports(self, design: Design, width: float) -> Supports: ...

    @abstractmethod
    def fittings(self, lights: list[LoadedLight], joints: tuple[Joint | None, Joint | None]) -> Iterable[tuple[int, Placed]]:
        """The hardware under one leg's lights, each piece with the index of the light that it follows."""

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]:
        return (), 0.0

    def refuse_misfit(self, lights: list[LaidLight], joints: tuple[Joint | None, Joint | None]) -> None:
        """Raise InputError if one leg's hardware cannot be built, for a reason that `seat` cannot know."""

    def bounds(self, designs: Iterable[Design]) -> list[Analysis]:
        return []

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

    def pane(self, design: Design, light: Light, height: float, analysis: Analysis) -> Pane:
        thickness = effective_thickness(light.glass, light.shorter_side, analysis.layered).deflection
        return Pane(light.width, snapped(height), light.slope, thickness, self.supports(design, light.width))

    def outline(self, run: RunLayout) -> Outline:
        laid = lay_lights(run, self)
        for _, over, joints in _by_leg(run, laid):
            self.refuse_misfit(laid[over.start : over.stop], joints)
        return self._outline(run, laid)

    def _outline(self, run: RunLayout, laid: list[LaidLight]) -> Outline:
        undersides = {each.leg_index: each.seat.underside for each in laid}
        # A windscreen's light has not been checked as a support for a guard's rail.
        guarding = sum(each.leg.design.use != "windscreen" for each in laid)
        return Outline(tuple(openings_of(run, laid)), tuple(undersides.values()), guarding)

    def plain_checks(self, run: RunLayout) -> Iterator[tuple[int, str, Check]]:
        laid = lay_lights(run, self)
        for index, over, joints in _by_leg(run, laid):
            design = run.legs[index].design
            yield index, design.system, self.scope_check(design)
            for light in {laid[number].light for number in over}:
                yield from (
                    (index, "light", check) for check in (*light.hole_checks(), *self.light_checks(design, light))
                )
            if rail := _rail_on(run.legs[index], joints):
                yield from ((index, "cap_rail", check) for check in self._plain_rail_checks(run, laid, over, rail))

    def build(self, run: RunLayout) -> Assembly:
        laid = lay_lights(run, self)
        ways = [Analysis(), *self.bounds(leg.design for leg in run.legs)]
        analyses = [self._analyse(run, laid, way) for way in ways]
        loaded = [
            LoadedLight(each, merged(cases for _, cases in results), _dead_load(each))
            for each, *results in zip(laid, *analyses, strict=True)
        ]
        parts: list[Placed] = []
        assessed: dict[object, Placed] = {}
        for index, over, joints in _by_leg(run, laid):
            hardware: dict[int, list[Placed]] = {}
            for number, piece in self.fittings(loaded[over.start : over.stop], joints):
                hardware.setdefault(over.start + number, []).append(piece)
            for number in over:
                results = tuple(analysis[number] for analysis in analyses)
                key = index, laid[number].light, results
                if key not in assessed:
                    assessed[key] = self._light(laid[number], dict(zip(ways, results, strict=True)))
                parts += [assessed[key]._replace(placement=laid[number].placement), *hardware.get(number, ())]
            leg = run.legs[index]
            if rail := _rail_on(leg, joints):
                cases = merged(loaded[number].cases for number in over)
                always = self._plain_rail_checks(run, laid, over, rail)
                assessment = glass_rail.assess_rail(rail, cases, always)
                parts.append(Placed(index, rail, frame_at(leg, 0, up=leg.design.height), assessment))
        reactions = glass_rail.end_reactions(run, loaded[0].cases, loaded[-1].cases)
        return Assembly(tuple(parts), self._outline(run, laid), tuple(reactions))

    def _plain_rail_checks(self, run: RunLayout, laid: list[LaidLight], over: range, rail: CapRail) -> list[Check]:
        design = laid[over.start].leg.design
        lost = glass_rail.lost_light_checks(run, laid, over, rail, self.loads(design).point)
        return [*lost, *self.rail_checks(design, rail), rail.scope_check(design.glass)]

    def _analyse(self, run: RunLayout, laid: list[LaidLight], analysis: Analysis) -> list[tuple[Bay, LoadCases[LightCase]]]:
        loads = [self.loads(leg.design) for leg in run.legs]
        greatest = LiveLoads(max(each.line for each in loads), max(each.point for each in loads))
        wind = max(leg.design.wind or 0.0 for leg in run.legs)
        bays, made = [], {}
        for each in laid:
            design, own = each.leg.design, loads[each.leg_index]
            if (each.leg_index, each.light.width) not in made:
                pane = self.pane(design, each.light, design.height - each.seat.pane_bottom, analysis)
                if own.line_height is not None and own.line_height < design.height:
                    pane = pane._replace(line_height=snapped(max(own.line_height - each.seat.pane_bottom, 1.0)))
                shares = ((own.point, greatest.point), (own.line, greatest.line), (design.wind or 0.0, wind))
                made[each.leg_index, each.light.width] = Bay(
                    solve_pane(pane), 0, 0, 0, self._racking(each), *(a / b if b else 1.0 for a, b in shares)
                )
            bays.append(
                made[each.leg_index, each.light.width]._replace(before=each.before, after=each.after, turn=each.turn)
            )
        section = run.legs[0].design.cap_rail
        rail = Rail(section.rigidity(), section.elastic_modulus * section.area) if section else None
        held = None if run.closed else (run.start != "free", run.end != "free")

        # The rail brings each light some of its neighbours' wind, so one unknown wind leaves all of them open.
        unknown = rail is not None and any(leg.design.wind is None for leg in run.legs)

        def cases(each: LaidLight, bay: Bay, share: Share) -> tuple[Bay, LoadCases[LightCase]]:
            found = _cases_on(
                bay, share, loads[each.leg_index], greatest, (each.leg.design.wind, wind), each.free_height
            )
            return bay, found._replace(wind_known=False) if unknown else found

        return list(map(cases, laid, bays, share_loads(bays, rail, held)))

    def _racking(self, laid: LaidLight) -> float:
        """The light rocks on its two outer supports, in series with the rail's bond to it."""
        design, width = laid.leg.design, laid.light.width
        first, last = support_positions(width, 2, laid.seat.edge_fraction or 0.25)
        rocking = self.mount(design).vertical_stiffness * (last - first) ** 2 / (2 * laid.free_height**2)
        return 1 / (1 / rocking + 1 / (design.cap_rail.bond_stiffness * width)) if design.cap_rail else rocking

    def _light(self, laid: LaidLight, results: dict[Analysis, tuple[Bay, LoadCases[LightCase]]]) -> Placed:
        """The first result is the usual one, and the rest bound it."""
        design, light, placed = laid.leg.design, laid.light, None
        for analysis, (bay, cases) in results.items():
            pane = bay.solved.pane
            rules, always = self.glass_rules(design, pane), self.light_checks(design, light)
            thickness = effective_thickness(light.glass, light.shorter_side, analysis.layered).stress
            buckling = buckling_loads(bay, cases, laid.free_height)
            always += worst_of_each(light.buckling_check(*each) for each in buckling)
            found = assess_light(light, thickness, rules, cases, design.wind, always)
            if placed:
                placed = placed._replace(assessment=within_bound(placed.assessment, found, analysis.words))
            else:
                picture = stress_picture(
                    pane, thickness, rules, cases, light, laid.seat.pane_bottom - laid.seat.glass_bottom
                )
                placed = Placed(laid.leg_index, light, laid.placement, found, picture)
        assert placed
        return placed


def _by_leg(run: RunLayout, laid: list[LaidLight]) -> Iterator[tuple[int, range, tuple[Joint | None, Joint | None]]]:
    joints, start = joints_of(run), 0
    for index, lights in groupby(laid, key=lambda each: each.leg_index):
        stop = start + len(list(lights))
        yield index, range(start, stop), (joints[index], joints[index + 1])
        start = stop


def _rail_on(leg: Leg, joints: tuple[Joint | None, Joint | None]) -> CapRail | None:
    section = leg.design.cap_rail
    return CapRail(section, leg.design.glass.thickness, cut_between(leg, leg.length, *joints)) if section else None


def _dead_load(laid: LaidLight) -> float:
    rail = laid.leg.design.cap_rail
    return laid.light.mass * GRAVITY + (rail.weight * laid.span if rail else 0.0)
