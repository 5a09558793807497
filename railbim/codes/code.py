"""What a run asks of its design code. Each family of standards answers in its own folder."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, chain, product
from typing import ClassVar, Literal, NamedTuple, Self

from scipy.sparse import csr_array

from railbim.codes.anchorage import Anchorage, BaseMaterial, Fasteners, Group, Grout, Shank
from railbim.codes.loads import LiveLoads as LiveLoads
from railbim.codes.rules import GuardRules
from railbim.codes.site import SiteBounds, WindRules
from railbim.codes.tubes import TubeDesign
from railbim.core.check import Check, Doubt
from railbim.core.forces import Alike, Case, Combination, Combinations, Forces, Loading, Situation, judged_as
from railbim.core.rating import Demands, Strength
from railbim.core.spelling import Spelling
from railbim.core.text import Text, text
from railbim.core.units import PSF

Material = Literal["metal", "glass", "concrete", "wood", "anchor", "service"]
"""`service` is for loads with no partial factors: reactions, and whatever has only a maker's allowable value."""
LimitState = Literal[
    "bending", "plate bending", "weld", "fillet", "bearing", "wall bearing", "screw tension", "screw shear",
    "screw group", "rod tension", "rod shear", "thread", "grout", "aluminum bending", "adhesive",
]  # fmt: skip

# Demand is convex in the wind, so a straight line from calm to here errs on the safe side below it.
GALE = 100 * PSF


class Limit(NamedTuple):
    """On a deflection."""

    deflection: float
    working: Text
    source: str
    advisory: Doubt | None = None
    """Where it is only usual, and the code itself sets none."""


class Least(NamedTuple):
    length: float
    rule: Text


class HoleRules(NamedTuple):
    """For a hole in a ply that is to be tempered. Distances are from its rim."""

    to_edge: Least
    to_corner: Least
    to_rim: Least
    diameter: Least
    source: str


class Bridging(NamedTuple):
    """The test of a rail over a lost light: loads that it must carry within its nominal strength."""

    force: float
    deflection: float
    source: str
    line: float = 0.0


@dataclass(frozen=True, kw_only=True)
class DesignCode(ABC):
    """Loads, combinations, strengths and limits. Forces stay unfactored until `combine`."""

    spelling: ClassVar[Spelling] = Spelling.US
    metric: ClassVar[bool] = False
    """Whether its trade builds with metric glass, hardware and spacings."""
    of_the_reports: ClassVar[bool] = False
    """Whether the makers' reports were written to it, so that their own tables, loads and limits count."""
    site: ClassVar[SiteBounds]
    fasteners: ClassVar[Fasteners]
    usual_height: ClassVar[float]
    nominal_glass: ClassVar[bool] = False
    """Whether a ply is checked at its nominal thickness, and not its minimum."""
    glass_modulus: ClassVar[float | None] = None
    """E / (1 - v^2), where it is not the plate model's own."""
    sway_includes_supports: ClassVar[bool] = False
    """Glass between posts is held to the limit together with them, and to `infill_limit` alone."""
    raises_wind: ClassVar[bool] = True
    """What holds the glass takes the wind's resultant above its middle too."""
    loads_dip: ClassVar[bool] = False
    """The line and point loads on the top may act at any angle between level and downward."""
    wind_level: ClassVar[str]
    """What kind of pressure `wind` is."""
    reaction_level: ClassVar[str]
    """How a reaction is to be taken."""

    in_gale: bool = False
    """It combines only a calm and `GALE` on every light, from which a part's allowable wind follows."""

    def combine(self, forces: Forces, material: Material) -> Demands:
        return Demands(forces, _combinations(self, forces.loading, material))

    def under_gale(self) -> Self:
        return _under_gale(self)  # type: ignore[return-value]

    @property
    @abstractmethod
    def name(self) -> str:
        """With its edition."""

    @property
    @abstractmethod
    def rules(self) -> GuardRules: ...

    @property
    @abstractmethod
    def wind(self) -> WindRules: ...

    @property
    @abstractmethod
    def leniency(self) -> tuple[float, ...]:
        """Among the codes of one run's segments, the least governs."""

    @property
    @abstractmethod
    def combines_wind(self) -> bool:
        """With the live load."""

    @property
    def occupancies(self) -> tuple[str, ...]:
        """What a blank `occupancy` could be, the most demanding first."""
        return ()

    @property
    def fixing_factor(self) -> float | None:
        """Times the loads on anchors, where the code has such a factor."""
        return None

    @property
    def live_duration(self) -> Literal["live", "crowd"]:
        """For an interlayer's modulus."""
        return "live"

    def beside_report(self, note: Text | str | None) -> Text | str | None:
        """A note on how a maker's report differs. Under another code than its own, it would only mislead."""
        return note if self.of_the_reports else None

    def refusal(self, cells: Mapping[str, object]) -> tuple[str, str, str] | None:
        """The column, the message and the remedy, where a row's cells cannot stand under this code."""
        return None

    @abstractmethod
    def reads(self, column: str) -> bool:
        """Of the columns that only some codes use: `sds`, `inspected`, `occupancy`, and the factors."""

    @abstractmethod
    def standards(self, anchored_in: Collection[str | None]) -> list[tuple[str, str]]:
        """Each with what it is used for."""

    @abstractmethod
    def combinations_in_words(self, anchored_in: Collection[str | None]) -> list[tuple[str, str]]:
        """What is checked, and the combinations for it."""

    @abstractmethod
    def method(self) -> list[str]:
        """For a deliverable: how loads act, and how glass is analysed."""

    @abstractmethod
    def basis(self, anchored_in: Collection[str | None]) -> list[str]:
        """For a deliverable: the standards that are followed, and how far they are confirmed."""

    @abstractmethod
    def live_loads(self) -> LiveLoads: ...

    @abstractmethod
    def combinations(self, material: Material, loading: Loading) -> list[Combination]:
        """With the glass whole. A case that the run does not have is left out of them afterwards."""

    def weight_alone(self, wind: Combination) -> Combination:
        """For a run with a gate, whose leaf's weight is added to this as to every other combination."""
        words = text("dead load alone, with the gate's leaf{}", f", times {wind.dead:g}" * (wind.dead != 1))
        return Combination("gate", (), words, wind.dead, wind.helping_dead, deflection="none")

    @abstractmethod
    def accidents(self, material: Material, loading: Loading) -> list[Combination]:
        """With a light lost."""

    @abstractmethod
    def metal(self, limit_state: LimitState, nominal: float, working: Text, source: str | None = None) -> Strength:
        """`working` gives the nominal strength. `source` is that of the method, if it is not the code's own."""

    @abstractmethod
    def by_its_report(self, limit_state: LimitState, reported: Strength, working: Text) -> Strength:
        """For a strength to which a report gives its own factor. `working` gives the nominal one."""

    @abstractmethod
    def is_compact_tube(self, slenderness: float, modulus: float, yield_strength: float) -> bool:
        """Whether a round steel tube of this D / t reaches its plastic moment."""

    @abstractmethod
    def anchorage(self, shank: Shank, group: Group, structure: BaseMaterial) -> Anchorage:
        """The method for a group of anchors in this structure."""

    @abstractmethod
    def tubes(self) -> TubeDesign: ...

    @abstractmethod
    def grout(self) -> Grout: ...

    def reported_anchorage(self, source: str) -> Doubt | None:
        """On an anchorage that only a maker's report rates."""
        return None

    @abstractmethod
    def rated(self, allowable: float, source: str) -> Strength:
        """For a maker's allowable value. Its factor of safety is not known, so the least that is usual is taken.

        It is for the `service` combinations.
        """

    @abstractmethod
    def tension_with_shear(self) -> float:
        """The most that a fastener's two ratios may add up to."""

    @abstractmethod
    def glass(self, treatment: str, brief: bool, finish: str | None = None) -> Strength:
        """At an edge. `brief` is as in a combination."""

    def glass_under_weight(self, treatment: str, finish: str | None = None) -> Strength:
        """Under a load that never lifts."""
        return self.glass(treatment, False, finish)

    def beside_the_plate(self, plies: tuple[float, float], interlayer: float, family: str) -> Text | None:
        """For comparison under live load: what the code's own simpler method makes of a laminate."""
        return None

    @abstractmethod
    def finish_checks(self, treatment: str, finish: str) -> list[Check]:
        """For a surface that `glass` does not allow for."""

    @abstractmethod
    def holes_in(self, ply: float) -> HoleRules: ...

    def interlayer_sway(self) -> Doubt | None:
        """For a laminate that would be within its limit if its plies acted as one, where a test may show it."""
        return None

    def looser_sway(self) -> Doubt | None:
        """For a deflection that only the layout's own limit allows, where the code's limit binds."""
        return None

    def infill_limit(self, span: float) -> Limit | None:
        """On glass between fixings, where that has a limit of its own."""
        return None

    @abstractmethod
    def glass_buckling(self, critical: float, working: Text) -> Strength: ...

    @abstractmethod
    def bridging(self, point_load: float, line_load: float = 0.0) -> Bridging: ...

    @abstractmethod
    def with_a_light_lost(self, used: LiveLoads) -> LiveLoads:
        """The loads that the rest of a guard must then carry."""

    @abstractmethod
    def sway_limit(self, height: float, span: float | None = None) -> Limit:
        """At a support, or at the middle of a span between two."""

    @abstractmethod
    def sag_limit(self, span: float) -> Limit: ...

    @abstractmethod
    def advisory_sway(self) -> Doubt:
        """For a deflection past its limit under a load that no standard limits it for."""


@lru_cache(maxsize=64)
def _under_gale(code: DesignCode) -> DesignCode:
    return replace(code, in_gale=True)


@lru_cache(maxsize=128)
def _combinations(code: DesignCode, loading: Loading, material: Material) -> Combinations:
    """Each of the code's combinations, in each situation, for each choice among the states of its cases."""
    states: dict[Situation, dict[Case, list[int]]] = {}
    for row, (situation, case) in enumerate(loading.states):
        states.setdefault(situation, {}).setdefault(case, []).append(row)
    whole, lost = code.combinations(material, loading), code.accidents(material, loading)
    wind = next(each for each in whole if each.load == "wind")
    at_rest = wind._replace(factors=(), deflection="none")
    if code.in_gale:
        whole, lost = [_as_a_gale(each) for each in whole if each.load == "wind"], []
    elif loading.size("gate"):
        whole = [*whole, code.weight_alone(wind)]
    groups: dict[Alike, list[tuple[Combination, tuple[int, ...]]]] = {}
    for situation, own in states.items():
        for placed in _in_situation(situation, own.keys(), lost if situation.light_lost else whole):
            choices = product(*(own[case] for case, _ in placed.factors))
            groups.setdefault(judged_as(placed), []).extend((placed, rows) for rows in choices)
    found = list(chain(*groups.values()))
    if code.in_gale:
        found.append((at_rest, ()))
    elif not loading.wind_known:
        found.append((at_rest._replace(unknown=True, words=text("a wind that is not given")), ()))
    rows, of_rows = tuple(each for each, _ in found), [each for _, each in found]
    factors = [factor for each in rows for _, factor in each.factors]
    entries = factors, list(chain(*of_rows)), list(accumulate(map(len, of_rows), initial=0))
    return Combinations(rows, csr_array(entries, (len(rows), len(loading.states)), dtype=float))


def _as_a_gale(wind: Combination) -> Combination:
    """A limit on deflection that is only advised does not lower the allowable wind."""
    factors: tuple[tuple[Case, float], ...] = (("even wind", dict(wind.factors)["wind"]),)
    return wind._replace(factors=factors, deflection="limited" if wind.deflection == "limited" else "none")


def _in_situation(
    situation: Situation, states: Collection[Case], combinations: list[Combination]
) -> Iterator[Combination]:
    for combination in combinations:
        factors = tuple(each for each in combination.factors if each[0] != "with line" or each[0] in states)
        factors += (("gate", combination.dead),) if "gate" in states else ()
        if not factors or any(case not in states for case, _ in factors):
            continue
        with_a_leaf = "gate" in states and combination.load != "gate"
        yield combination._replace(
            words=text("{}, and any gate's weight", combination.words) if with_a_leaf else combination.words,
            factors=factors,
            situation=situation,
            doubts=combination.doubts | situation.doubts,
            deflection=combination.deflection if situation.deflects else "none",
        )
