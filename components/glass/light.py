"""A light: one pane of glass, rectangular or raked, with its holes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import LINE
from railbim.analysis.solved_pane import Peaks, solve_pane
from railbim.codes.code import DesignCode
from railbim.components import profile
from railbim.components.component import GLASS, Component, Material
from railbim.components.deflection import Sway
from railbim.components.form import Form, Prism, upright
from railbim.components.glass.bowing import rate_deflection
from railbim.components.glass.glazing import Glazing
from railbim.components.glass.makeup import Glass
from railbim.components.profile import Circle, Profile
from railbim.core.check import Check, Doubt, referral
from railbim.core.forces import CONCENTRATED, Combination, Floats, Forces
from railbim.core.rating import Demands, Mask, Rating, Ratings, Strength, is_at_rest
from railbim.core.text import Term, Text, text
from railbim.core.units import (
    ANGLE,
    FORCE,
    LENGTH,
    MASS,
    MOMENT_PER_LENGTH,
    PRESSURE,
    STRESS,
    TEMPERATURE,
)

# RG attachment 3: a moment M at the top of a cantilever moves it 1.5 times as far as a force M / h does.
TIP_MOMENT_SWAY = 1.5
_LIVE, _GUST, _WEIGHT = range(3)

SOFT_GASKET = Doubt(
    "gasket",
    "It passes on hard gaskets, and by the maker's method, but not on soft ones. Use thicker glass.",
    "the gasket's stiffness or a test",
)
_BY_THE_REPORTS = (
    "For comparison, the makers' effective thickness gives {}. It misses the peak at a support, where the plies slip."
)


@dataclass(frozen=True)
class Light(Component):
    """The origin is the first bottom corner, on the mid-plane. Width is in plan; height is vertical."""

    kind = "light"
    carries = "stress", "deflection"
    positive = "width", "height"

    glass: Glass
    width: float
    height: float
    slope: float = 0.0
    holes: tuple[tuple[float, float], ...] = ()
    hole_diameter: float = 0.0
    bracket_holes: tuple[tuple[float, float, float], ...] = ()
    """For a handrail: each as x, z and diameter."""

    @property
    def bores(self) -> tuple[tuple[float, float, float], ...]:
        """Every hole, as x, z and diameter."""
        return (*((x, z, self.hole_diameter) for x, z in self.holes), *self.bracket_holes)

    @property
    def name(self) -> str:
        return f"Glass {self.glass.name}"

    @property
    def material(self) -> Material:
        return GLASS

    @property
    def outline(self) -> tuple[tuple[float, float], ...]:
        """Corners as (x, z), anticlockwise from the origin."""
        rise = self.slope * self.width
        return (0.0, 0.0), (self.width, rise), (self.width, rise + self.height), (0.0, self.height)

    @property
    def shorter_side(self) -> float:
        """The least distance between opposite edges."""
        return min(self.width, self.height / math.hypot(1, self.slope))

    @property
    def area(self) -> float:
        """Of one face, less the holes."""
        return self.width * self.height - sum(math.pi * size**2 / 4 for _, _, size in self.bores)

    @property
    def mass(self) -> float:
        """The interlayer counts as glass, which errs heavy by a few per cent."""
        return self.area * self.glass.thickness * GLASS.density

    @property
    def sizes(self) -> dict[str, Term]:
        return {
            "LightWidth": LENGTH(self.width),
            "LightHeight": LENGTH(self.height),
            "LightThickness": LENGTH(self.glass.thickness),
            "Rake": ANGLE(math.atan(self.slope)),
            "HoleCount": len(self.bores),
            "LightMass": MASS(self.mass),
        }

    def form(self) -> Form:
        face = Profile(profile.outline(*self.outline), tuple(Circle(size, x, z) for x, z, size in self.bores))
        return (Prism(face, self.glass.thickness, upright(self.glass.thickness / 2)),)

    def rate(self, forces: Forces, code: DesignCode) -> Ratings:
        """From the run model its forces are `ON_GLASS`. A script may give the stress itself."""
        site: Glazing = forces.site or Glazing(Sway(self.height))
        demands = code.combine(forces, "glass")
        stresses = list(self._rate_stress(demands, site, code))
        yield from stresses
        yield from rate_deflection(demands, site, code)
        if code.in_gale:
            return
        yield from (*self.hole_checks(code), *self.material_checks(site.temperature, code), *site.conditions)
        yield from self._buckling(forces, site, code)
        if site.published and site.wind:
            yield self._published_wind(site.wind, *site.published, stresses, demands)

    def allowable_wind(self, forces: Forces, code: DesignCode) -> float | None:
        """Where a report's table covers the light, the stricter of it and the plate model."""
        modelled, published = super().allowable_wind(forces, code), forces.site and forces.site.published
        return min(modelled, published[0]) if modelled is not None and published else modelled

    def _rate_stress(self, demands: Demands, site: Glazing, code: DesignCode) -> Iterator[Rating]:
        brief, lost = demands.where(_is_brief), demands.where(_has_a_light_lost)
        strengths, lasting = strengths_by_duration(self.glass, demands, code)
        if site.allowed:
            strengths = [each._replace(design=site.allowed[0], source=site.allowed[1]) for each in strengths]
        allowed = np.choose(lasting, [demands.capacities(each) for each in strengths])
        factor = np.where(demands.under("wind", "wind+line", "wind+point", "wind+infill"), site.wind_factor, 1.0)

        @cache
        def reported() -> Floats:
            return factor * demands.combined(demands.forces.reported()) if demands.forces.reported else soft

        if "stress" in demands.forces.names:
            soft = hard = demands["stress"]
        else:
            peaks = Peaks(*(factor * demands[name] for name in Peaks._fields))
            soft = hard = peaks.on_soft_gaskets
            if (peaks.bore.any() or peaks.bracket.any()) and (soft > allowed).any() and not code.in_gale:
                hard = np.maximum(peaks.on_hard_gaskets, peaks.bracket * site.under_flaps)
                # The report's method can only add to that, which matters only where it holds.
                if site.by_its_report and ((hard <= allowed) & (soft > allowed)).any():
                    hard = np.minimum(soft, np.maximum(hard, reported()))

        def worded(check: Check, row: int) -> Check:
            check = replace(check, source=strengths[lasting[row]].source).noted(site.note)
            if not code.of_the_reports:
                return check.noted(self._beside_the_code(code) if lasting[row] == _LIVE else None)
            differs = dict(site.differs).get(check.load) if check.load and not lost[row] else None
            return self._beside_the_report(check, float(reported()[row])).if_failing(differs)

        def rating(id: str, stress: Floats, rows: Mask) -> Rating:
            def formula(row: int) -> Text:
                working = self._stress_working(stress[row], site, bool(brief[row]), factor[row])
                return working if site.allowed else text("{}; {}", working, strengths[lasting[row]].working)

            return demands.against(id, stress, allowed, STRESS, formula, "").only(rows & (soft > 0) | rows & at_rest)

        at_rest = demands.where(is_at_rest)
        for id, rows in (("glass.stress", ~lost), ("glass.light_lost", lost)):
            yield rating(id, hard, rows).worded(worded)
            if hard is not soft:
                yield rating(id, soft, rows).worded(worded).resting_on(SOFT_GASKET)

    def _stress_working(self, stress: float, site: Glazing, brief: bool, factor: float) -> Text:
        section = site.brief_section if brief else site.pane and site.pane.section
        if isinstance(section, Laminate):
            working = text(
                "f = bending + stretch, in the worse ply; from the layered plate with G = {}",
                STRESS(section.shear_modulus),
            )
        elif section:
            moment = MOMENT_PER_LENGTH(stress * section**2 / 6)
            working = text("f = 6 m / t^2 = 6 x {} / ({})^2; m from the plate model", moment, LENGTH(section))
        else:
            working = text("f as given")
        return working if factor == 1 else text("{}, times {}", working, f"{factor:g}")

    def _beside_the_code(self, code: DesignCode) -> Text | None:
        glass = self.glass
        if glass.interlayer is None:
            return None
        plies = glass.plies[0].nominal, glass.plies[-1].nominal
        return code.beside_the_plate(plies, glass.interlayer_thickness, glass.interlayer.family)

    def _beside_the_report(self, check: Check, reported: float) -> Check:
        """With the stress that the maker's method gives under the same loads, where ours differs from it."""
        if self.glass.laminated:
            return replace(check, reported=reported).noted(text(_BY_THE_REPORTS, STRESS(reported)))
        if not check.demand or check.demand <= reported * 1.001 or not self.bores:
            return check
        note = text("For comparison, the maker's method gives {}. It leaves out a soft gasket.", STRESS(reported))
        return replace(check, reported=reported).noted(note)

    def _buckling(self, forces: Forces, site: Glazing, code: DesignCode) -> Iterator[Check]:
        """A spread load is on the neighbours too, but under a point load they brace the light through the rail."""
        if not (site.column and site.pane and forces.loading.states):
            return
        (height, line, point), top = site.column, self.width * math.hypot(1, self.slope)
        sways = []
        if line:
            solved = solve_pane(site.pane)
            sways.append((line * top, line * float(solved.deflection(solved.unit(LINE))[0])))
        sways.append((point, max(forces.greatest("deflection", case) for case in CONCENTRATED)))
        for downward, sway in sways:
            if downward and sway:
                critical = downward * height / (TIP_MOMENT_SWAY * sway)
                working = text("Pcr = {}, from the light's sway stiffness", FORCE(critical))
                strength = code.glass_buckling(critical, working)
                yield Check("glass.buckling", "vertical", downward, strength.design, FORCE, *strength[2:])

    def _published_wind(
        self, wind: float, published: float, report: str, stresses: list[Rating], demands: Demands
    ) -> Check:
        rows = demands.under("wind")
        used = max(float(each.ratios[rows].max(initial=0.0)) for each in stresses)
        if not 0 < used <= 1:
            formula = text("the published {}; the plate model decides under glass.stress", PRESSURE(published))
            return Check("glass.allowable_wind", "wind", wind, published, PRESSURE, formula, report)
        terms = PRESSURE(wind / used), PRESSURE(published)
        formula = text("the lesser of the plate model's {} and the published {}", *terms)
        return Check("glass.allowable_wind", "wind", wind, min(wind / used, published), PRESSURE, formula, report)

    def material_checks(self, temperature: float, code: DesignCode) -> list[Check]:
        """Only for glass whose strength or interlayer is outside what is known."""
        glass, checks = self.glass, []
        if glass.weakened_by:
            checks += code.finish_checks(glass.treatment, glass.weakened_by)
        if glass.interlayer and temperature > (hottest := glass.interlayer.hottest) + 0.01:
            formula = text("{} has a known modulus up to {}", glass.interlayer.name, TEMPERATURE(hottest))
            hot = (
                "The glass is hotter than the interlayer's data go. Correct `temperature`, or add data with --catalog."
            )
            checks.append(
                referral(
                    "glass.interlayer",
                    formula,
                    "NCSEA" if code.of_the_reports else "railbim",
                    hot,
                    "a calculation at this temperature",
                )
            )
        return checks

    def hole_checks(self, code: DesignCode) -> list[Check]:
        """The demand is the distance needed, and the capacity the distance there is."""
        if not (bores := self.bores):
            return []
        ply = max(ply.nominal for ply in self.glass.plies)
        holes = code.holes_in(ply)
        to_edge = min(self._edge_distance(x, z) - size / 2 for x, z, size in bores)
        to_corner = min(math.dist((x, z), corner) - size / 2 for x, z, size in bores for corner in self.outline)
        rules = [(holes.to_edge, to_edge), (holes.to_corner, to_corner)]
        # A hole of just the least size is not thereby fully used.
        if (smallest := min(size for _, _, size in bores)) < holes.diameter.length - 0.001:
            rules.append((holes.diameter, smallest))
        if len(bores) > 1:
            apart = min(math.dist(a[:2], b[:2]) - (a[2] + b[2]) / 2 for a, b in combinations(bores, 2))
            rules.append((holes.to_rim, apart))
        checks = (
            Check("glass.holes", None, needed, there, LENGTH, text("{}, t = {}", rule, LENGTH(ply)), holes.source)
            for (needed, rule), there in rules
        )
        return [max(checks, key=lambda check: check.rank)]

    def _edge_distance(self, x: float, z: float) -> float:
        above_bottom = z - self.slope * x
        return min(x, self.width - x, min(above_bottom, self.height - above_bottom) / math.hypot(1, self.slope))


def strengths_by_duration(glass: Glass, demands: Demands, code: DesignCode) -> tuple[list[Strength], NDArray[np.intp]]:
    """Under live load, a gust, and a gate's weight alone; and which of them each combination takes."""
    strengths = [code.glass(glass.treatment, brief, glass.weakened_by) for brief in (False, True)]
    strengths.append(code.glass_under_weight(glass.treatment, glass.weakened_by))
    return strengths, np.select([demands.where(_is_brief), demands.under("gate")], [_GUST, _WEIGHT], _LIVE)


def hole_for(glass: Glass, wanted: float, cap: float, code: DesignCode) -> float:
    """A fitting's hole is opened out to the least that can be tempered, if its cap then still covers it well."""
    needed = code.holes_in(max(ply.nominal for ply in glass.plies)).diameter.length
    least = math.ceil(needed) if glass.plies[0].metric else round(needed, 4)
    return float(least) if wanted < needed - 0.001 and least <= cap / 2 + 0.001 else wanted


def _is_brief(combination: Combination) -> bool:
    return combination.brief


def _has_a_light_lost(combination: Combination) -> bool:
    return combination.situation.light_lost
