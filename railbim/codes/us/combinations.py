"""How loads act together on a guard: IBC 1605, with earthquake from ASCE 7 chapter 13.

Metal, glass and wood are checked at allowable-stress level, and anchors in concrete at strength level. The wind
comes in at allowable-stress level, which is 0.6 W, and the earthquake at strength level.
"""

from railbim.codes.code import Material
from railbim.codes.loads import in_words
from railbim.codes.us.directions import LEANS, PUSHES, in_other_directions
from railbim.codes.us.wind import ALLOWABLE_STRESS_FACTOR
from railbim.core.check import Doubt, Load
from railbim.core.forces import Case, Combination, Loading
from railbim.core.text import Text, text
from railbim.core.units import FORCE, RATIO

# ICC AC439, as ARA states it.
LOST_LIGHT_FACTOR = 1.67
# Equation 13.3-1, Fp = 0.4 ap SDS Wp (1 + 2 z/h) Ip / Rp, for a cantilevered component (ap = Rp = 2.5) at the roof.
SEISMIC_COEFFICIENT = 1.2
# Section 13.3.1.2: the vertical force that acts with it, on SDS Wp.
_VERTICAL_SEISMIC = 0.2
# Table 13.5-1, for anchors in concrete.
_OVERSTRENGTH = 2.0

LOST_LIGHT = Doubt(
    "lost_light",
    "With one light broken, it carries the concentrated load with a factor of safety of at least 1.67, but less than "
    "the usual one. Strengthen this part, or lower `max_width`.",
    "the engineer's acceptance of that factor",
)
# With a light lost, each share of a turned load may be worst with another light gone, so their sum is a bound.
DIRECTION = Doubt(
    "direction",
    "With one light broken, it is over only when the concentrated load acts at an angle. That figure is an upper "
    "bound. Strengthen this part, or lower `max_width`.",
    "a calculation for that load",
)
_OUR_READING = ", on the wind's allowable stress, which is our own reading"
_ASSEMBLY = "; an assembly area may need 1.0 L"


def with_glass_whole(material: Material, loading: Loading, wind_with_live: bool) -> list[Combination]:
    factored = material == "concrete"
    live, wind = (1.6, 1 / ALLOWABLE_STRESS_FACTOR) if factored else (1.0, 1.0)
    base = Combination("line", (), text(""), *((1.2, 0.9) if factored else (1.0, 0.6)))

    def alone(load: Load, *cases: Case) -> Combination:
        words = _words(cases[0], loading)
        words = text("1.2 D + 1.6 L, L = {}", words) if factored else words
        return base._replace(load=load, factors=tuple((case, live) for case in cases), words=words)

    pressure = alone("infill", "pressure")
    if loading.pressure_doubt:
        # SRS and CRS hold the glass to the wind's stress under it.
        doubts = frozenset([loading.pressure_doubt])
        pressure = pressure._replace(doubts=doubts, brief=material == "glass", deflection="advised")
    gust = text("1.2 D + 1.0 W, 0.6 W = {}", _words("wind", loading)) if factored else _words("wind", loading)
    combinations = [
        *(alone("line", case, "with line") for case in LEANS),
        *(alone("point", case) for case in PUSHES),
        alone("infill", "infill"),
        pressure,
        alone("vertical", "vertical"),
        base._replace(load="wind", factors=(("wind", wind),), words=gust, brief=True, deflection="advised"),
        _earthquake(base, factored, loading.size("earthquake")),
    ]
    if wind_with_live:
        combinations += (_wind_with(base, material, loading, "wind+line", case, "with line") for case in LEANS)
        combinations += (_wind_with(base, material, loading, "wind+point", case) for case in PUSHES)
    return [*combinations, *(turned for each in combinations for turned in in_other_directions(each))]


def _wind_with(base: Combination, material: Material, loading: Loading, load: Load, *cases: Case) -> Combination:
    """IBC 1605.2, and ASCE 7 2.4.1's combination 6."""
    sizes = _words(cases[0], loading), _words("wind", loading)
    if material == "concrete":
        live, wind = 0.5, 1 / ALLOWABLE_STRESS_FACTOR
        words = text("1.2 D + 1.0 W + 0.5 L, L = {}, 0.6 W = {}{}", *sizes, _ASSEMBLY)
    else:
        live = wind = 0.75
        words = text("0.75 L + 0.75 (0.6 W), L = {}, 0.6 W = {}{}", *sizes, _OUR_READING * (material == "glass"))
    factors: tuple[tuple[Case, float], ...] = (*((case, live) for case in cases), ("wind", wind))
    return base._replace(load=load, factors=factors, words=words, brief=True, deflection="none")


def _earthquake(base: Combination, factored: bool, sds: float) -> Combination:
    """The case is the guard's weight times SDS, sideways. ASCE 7 2.3.6 and 2.4.5."""
    level = 1.0 if factored else 0.7
    sideways, upward = SEISMIC_COEFFICIENT * level * (_OVERSTRENGTH if factored else 1), level * _VERTICAL_SEISMIC * sds
    words = text(
        "{}, Fp = 1.2 SDS Wp, SDS = {}",
        "(1.2 + 0.2 SDS) D + 2 Fp" if factored else "(1 + 0.14 SDS) D + 0.7 Fp",
        RATIO(sds),
    )
    return base._replace(
        load="earthquake",
        factors=(("earthquake", sideways),),
        words=words,
        dead=base.dead + upward,
        helping_dead=base.helping_dead - upward,
        brief=True,
        deflection="none",
    )


def with_a_light_lost(material: Material, loading: Loading) -> list[Combination]:
    """It passes under the point load with the usual factors, and fails only past a nominal strength."""
    usual = [each for each in with_glass_whole(material, loading, False) if each.load in ("point", "vertical")]
    words = text("1.67 x {}, against the nominal strength", FORCE(loading.size("point")))
    tests = [
        Combination(each.load, ((each.factors[0][0], LOST_LIGHT_FACTOR),), words, 1, 1, False, True, "none")
        for each in usual
        if not each.turned
    ]
    return [
        *(each._replace(doubts=frozenset([LOST_LIGHT]), deflection="none") for each in usual),
        *tests,
        *(turned._replace(doubts=frozenset([DIRECTION])) for each in tests for turned in in_other_directions(each)),
    ]


def _words(case: Case, loading: Loading) -> Text:
    return text("the live load acting vertically") if case == "vertical" else in_words(case, loading, "a square foot")
