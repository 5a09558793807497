"""The checks on a light, in any system."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from railbim.analysis.pane import Pane, moment_field
from railbim.codes.deflection import Limit
from railbim.components.light import Light
from railbim.core.check import Assessment, Check, Load, Status
from railbim.core.text import Text, text
from railbim.core.units import LENGTH
from railbim.model.part import StressField
from railbim.systems.demands import LoadCases, assess, rounded_up
from railbim.systems.light_loads import LightCase


@dataclass(frozen=True)
class GlassRules:
    """What a system's report adds to the checks that all glass gets."""

    deflection: Limit
    wind_factor: float = 1.0
    allowed: tuple[float, str] | None = None
    """The report's own allowable stress, and its source."""
    published: tuple[float, str] | None = None
    """The report's allowable wind for this light, and its source."""
    note: Text | None = None
    differs: dict[Load, str] = field(default_factory=dict)
    """Why a failure under each load may not be one in the report."""

    def factor(self, load: Load) -> float:
        """On the plate model's stress."""
        return self.wind_factor if load == "wind" else 1.0


def light_checks(light: Light, thickness: float, rules: GlassRules, case: LightCase) -> list[Check]:
    """`thickness` is the effective one for stress."""
    if case.load == "vertical":
        return []
    factor = rules.factor(case.load)
    words = case.words if factor == 1 else text("{}, times {}", case.words, f"{factor:g}")
    stress = rounded_up(6 * factor * case.size * case.response.moment / thickness**2)
    deflection = rounded_up(case.size * case.sway * case.response.deflection)
    return [
        light.stress_check(case.load, stress, thickness, words, rules.allowed)
        .noted(rules.note)
        .if_failing(rules.differs.get(case.load)),
        rules.deflection.check("glass.deflection", case.load, deflection, text("from the plate model, {}", case.words)),
    ]


def assess_light(
    light: Light,
    thickness: float,
    rules: GlassRules,
    cases: LoadCases[LightCase],
    wind: float | None,
    always: Iterable[Check],
) -> Assessment:
    """Where a report's table covers the light, the stricter of it and the plate model governs."""
    found = assess(cases, lambda case: light_checks(light, thickness, rules, case), [*light.hole_checks(), *always])
    if rules.published is None or found.allowable_wind is None:
        return found
    compared = [light.allowable_wind_check(wind, found.allowable_wind, *rules.published)] if wind else []
    published = rules.published[0]
    return Assessment((*found.checks, *compared), min(found.allowable_wind, published), published)


def within_bound(found: Assessment, bound: Assessment, words: str) -> Assessment:
    """A check passes only if it also passes in a bounding analysis. Between the two, calculation cannot say."""
    beyond = {(check.id, check.load): check for check in bound.checks if check.status is not Status.PASS}

    def bounded(check: Check) -> Check:
        worse = beyond.get((check.id, check.load))
        if worse is None or worse.demand is None or check.status is not Status.PASS:
            return check
        return check.doubted(
            text(
                "{} it would be {}, which is too much, and the truth lies between. A finer analysis or a test "
                "would settle it.",
                words,
                worse.dimension(worse.demand),
            )
        )

    winds = [wind for wind in (found.allowable_wind, bound.allowable_wind) if wind is not None]
    return replace(found, checks=tuple(map(bounded, found.checks)), allowable_wind=min(winds, default=None))


def stress_picture(
    pane: Pane, thickness: float, rules: GlassRules, cases: LoadCases[LightCase], light: Light, below: float
) -> Callable[[], StressField] | None:
    """Solved again only when asked for. `below` is the height of glass under the pane that is analysed."""

    def stress_of(case: LightCase) -> float:
        return case.size * rules.factor(case.load) * 6 / thickness**2

    def severity(case: LightCase) -> float:
        limit = light.glass.wind_stress if case.load == "wind" else light.glass.live_stress
        return stress_of(case) * case.response.moment / (rules.allowed[0] if rules.allowed else limit)

    case = max((case for case in cases.design if case.size), key=severity, default=None)
    if case is None:
        return None
    load, weights, scale = case.load, case.response.weights, stress_of(case)

    def picture() -> StressField:
        x, z, moment = moment_field(pane, weights)
        # The pane runs up to the line of load, a little past the top of the glass.
        return StressField(load, x, np.minimum(z + below, light.height + light.slope * x), scale * moment)

    return picture


def tall_light_note(height: float, tallest: float, source: str) -> Text | None:
    if height <= tallest + 0.5:
        return None
    return text("{} tabulates guards only up to {} of glass, so the plate model decides.", source, LENGTH(tallest))
