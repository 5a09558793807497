"""US practice: the IBC or IRC, with the standards and the makers' methods that go with them."""

from collections.abc import Collection
from dataclasses import dataclass

from railbim.codes.anchorage import Anchorage, BaseMaterial, Fasteners, Group, Grout, Shank
from railbim.codes.code import Bridging, DesignCode, HoleRules, Limit, LimitState, LiveLoads, Material
from railbim.codes.us import aisc360, anchorage, asce8, basis, combinations, glazing, site, threads
from railbim.codes.us.anchorage.grout import InGrout
from railbim.codes.us.guard import UsRules
from railbim.codes.us.loads import POINT_LOAD, live_loads
from railbim.codes.us.nds.adjustment import FULL_END
from railbim.codes.us.nds.materials import LAGS
from railbim.codes.us.tubes import AmericanTubes
from railbim.codes.us.wind import Asce7Wind, profile_for
from railbim.core.check import Check, Doubt
from railbim.core.forces import Combination, Loading
from railbim.core.rating import Strength
from railbim.core.text import Text, text
from railbim.core.units import INCH, LENGTH, PSI, STRESS

# IBC 2407.1.1: glass keeps a factor of 4 on its modulus of rupture.
_GLASS_FACTOR = 4
_RUPTURE = {"tempered": 24_000 * PSI, "heat-strengthened": 12_000 * PSI, "annealed": 6000 * PSI}
# ASTM E1300: allowable edge stress under a load of three seconds.
_BRIEF_EDGE_STRESS = {"tempered": 10_600 * PSI, "heat-strengthened": 5300 * PSI, "annealed": 2900 * PSI}
# ICC AC439.
_SAG_OVER_A_LOST_LIGHT = 12 * INCH
_DEFLECTION = "ASTM E985"
_NO_LIMIT = Doubt(
    "sway",
    "No standard limits deflection under this load, so the limit is advisory. Use thicker glass or a stiffer part.",
    "the designer's acceptance",
)


@dataclass(frozen=True, kw_only=True)
class UnitedStates(DesignCode):
    use: str = "commercial"
    year: int = 2021
    wind_with_live: bool = True

    of_the_reports = True
    loads_dip = True
    site = site.BOUNDS
    fasteners = Fasteners(
        "evaluation report",
        tuple(threads.STRESS_AREAS),
        tuple(threads.THREADS),
        tuple(LAGS),
        tuple(depth * INCH for depth in (3.5, 4.5, 6, 8)),
        tuple(depth * INCH for depth in (3, 4, 5, 6, 8)),
        FULL_END,
    )
    usual_height = 42 * INCH
    wind_level = "allowable-stress pressure, 0.6 W"
    reaction_level = (
        "unfactored, with the wind at 0.6 W and the earthquake at 0.7 E. "
        "A live load may also act at any angle between level and downward"
    )

    @property
    def name(self) -> str:
        return f"{'IRC' if self.use == 'dwelling' else 'IBC'} {self.year}"

    @property
    def rules(self) -> UsRules:
        return UsRules(self.use, self.year)

    @property
    def wind(self) -> Asce7Wind:
        return Asce7Wind(self.year)

    @property
    def leniency(self) -> tuple[float, ...]:
        return self.use != "commercial", self.use == "windscreen", not self.wind_with_live

    @property
    def combines_wind(self) -> bool:
        return self.wind_with_live and self.use != "windscreen"

    def reads(self, column: str) -> bool:
        return column in ("sds", "inspected")

    def standards(self, anchored_in: Collection[str | None]) -> list[tuple[str, str]]:
        own = (
            (self.name, "Loads, heights, openings and glass"),
            (profile_for(self.year).standard, "Wind and earthquake"),
        )
        return [*own, *basis.standards(anchored_in)]

    def combinations_in_words(self, anchored_in: Collection[str | None]) -> list[tuple[str, str]]:
        return basis.combinations(anchored_in, self.combines_wind)

    def method(self) -> list[str]:
        return list(basis.METHOD)

    def basis(self, anchored_in: Collection[str | None]) -> list[str]:
        return basis.statements(anchored_in)

    def live_loads(self) -> LiveLoads:
        return live_loads(self.use)

    def combinations(self, material: Material, loading: Loading) -> list[Combination]:
        return combinations.with_glass_whole(material, loading, self.combines_wind)

    def accidents(self, material: Material, loading: Loading) -> list[Combination]:
        return combinations.with_a_light_lost(material, loading)

    def metal(self, limit_state: LimitState, nominal: float, working: Text, source: str | None = None) -> Strength:
        share, words = asce8.allowable_share(limit_state)
        return Strength(share * nominal, nominal, text("Ra = {}, Rn = {}", words, working), source or asce8.SOURCE)

    def by_its_report(self, limit_state: LimitState, reported: Strength, working: Text) -> Strength:
        return reported

    def is_compact_tube(self, slenderness: float, modulus: float, yield_strength: float) -> bool:
        return aisc360.is_compact_tube(slenderness, modulus, yield_strength)

    def anchorage(self, shank: Shank, group: Group, structure: BaseMaterial) -> Anchorage:
        return anchorage.anchorage(shank, group, structure)

    def tubes(self) -> AmericanTubes:
        return AmericanTubes()

    def grout(self) -> Grout:
        return InGrout()

    def rated(self, allowable: float, source: str) -> Strength:
        nominal = combinations.LOST_LIGHT_FACTOR * allowable
        return Strength(allowable, nominal, text("the allowable value of {}", source), source)

    def tension_with_shear(self) -> float:
        return asce8.INTERACTION_LIMIT

    def glass(self, treatment: str, brief: bool, finish: str | None = None) -> Strength:
        rupture = _RUPTURE[treatment]
        if brief:
            allowed = _BRIEF_EDGE_STRESS[treatment]
            return Strength(allowed, rupture, text("Fa = {}", STRESS(allowed)), "ASTM E1300, edge stress")
        return Strength(rupture / _GLASS_FACTOR, rupture, text("Fa = {} / 4", STRESS(rupture)), "IBC 2407.1.1")

    def finish_checks(self, treatment: str, finish: str) -> list[Check]:
        return [glazing.finish_check(finish)]

    def holes_in(self, ply: float) -> HoleRules:
        return glazing.holes_in(ply)

    def glass_buckling(self, critical: float, working: Text) -> Strength:
        return Strength(critical / _GLASS_FACTOR, critical, text("P <= Pcr / 4, {}", working), "IBC 2407.1.1")

    def bridging(self, point_load: float, line_load: float = 0.0) -> Bridging:
        force = combinations.LOST_LIGHT_FACTOR * max(POINT_LOAD, point_load)
        clause = self.rules.source("top rail")
        return Bridging(force, _SAG_OVER_A_LOST_LIGHT, f"{clause}; ICC AC439")

    def with_a_light_lost(self, used: LiveLoads) -> LiveLoads:
        return LiveLoads(point=max(used.point, self.live_loads().point))

    def sway_limit(self, height: float, span: float | None = None) -> Limit:
        """The IBC sets none."""
        if span is None:
            return Limit(height / 12, text("h / 12 = {} / 12", LENGTH(height)), _DEFLECTION)
        working = text("h / 24 + l / 96 = {} / 24 + {} / 96", LENGTH(height), LENGTH(span))
        return Limit(height / 24 + span / 96, working, _DEFLECTION)

    def sag_limit(self, span: float) -> Limit:
        return Limit(span / 96, text("l / 96 = {} / 96", LENGTH(span)), _DEFLECTION)

    def advisory_sway(self) -> Doubt:
        return _NO_LIMIT
