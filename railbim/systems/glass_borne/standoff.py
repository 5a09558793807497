"""Standoff guards (SRS): glass held off the edge of the floor by vertical pairs of standoffs.

The plate model's reactions go to each standoff, and from there to its stud or weld, or to a bracket and its anchors.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from railbim.analysis.pane import Pane
from railbim.analysis.supports import PointSprings
from railbim.components.anchor import (
    UNKNOWN_SUBSTRATE,
    Anchors,
    Bolt,
    Rating,
    rate_anchor,
    tension_from_moment,
    top_edge_doubt,
    unrated,
)
from railbim.components.cap_rail import CapRail
from railbim.components.catalog.tables import published_wind
from railbim.components.component import Component
from railbim.components.glass import Glass
from railbim.components.light import Light
from railbim.components.mount import Substrate
from railbim.components.standoff import Standoff, StandoffMount
from railbim.components.standoff_bracket import StandoffBracket
from railbim.core.check import Assessment, Check, Load, Reaction
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.core.units import INCH
from railbim.layout.route import in_both_units
from railbim.layout.runs import Design, Leg
from railbim.model.part import Placement
from railbim.systems.demands import Demand, LoadCases, assess, governing, merged, rounded_up
from railbim.systems.glass_borne.lights import LaidLight, Seat, support_positions
from railbim.systems.glass_borne.load_path import GlassBorne, LoadedLight
from railbim.systems.glass_borne.rocking import Rocking
from railbim.systems.joints import Ends, frame_at, snapped, toward_structure
from railbim.systems.light_checks import GlassRules, tall_light_note
from railbim.systems.light_loads import LightCase
from railbim.systems.spacing import refuse_short
from railbim.systems.system import Placed

_INTO_STRUCTURE = (0.0, 1.0, 0.0)
_DIFFERS: dict[Load, str] = {
    "line": "SRS's height tables allow some sizes that its own analysis overstresses (SRS-1).",
    "point": "SRS's height tables allow some sizes that its own analysis overstresses (SRS-2).",
    "infill": "SRS lists the uniform infill load but never checks it at the live-load stress (SRS-16).",
}


class Pair(NamedTuple):
    """Where one vertical pair stands."""

    standoffs: tuple[Placement, ...]
    """The lower and the upper, at their holes."""
    studs: tuple[Placement, ...]
    """Behind each, on the face of the structure."""
    top: Placement
    """On that face, as high as the pair needs structure. A bracket's top edge is here."""
    top_level: float


class StandoffSystem(GlassBorne[StandoffMount]):
    mount_type = StandoffMount
    infill_pressure = True

    def _standoff(self, design: Design) -> Standoff:
        mount = self.mount(design)
        return Standoff(mount, design.glass.thickness, design.standoff_length or mount.body_length)

    def _rows(self, design: Design) -> tuple[float, float]:
        lower = self.mount(design).above_glass_edge
        return lower, snapped(lower + design.pair_spacing)

    def seat(self, leg: Leg) -> Seat:
        design, mount, standoff = leg.design, self.mount(leg.design), self._standoff(leg.design)
        lower, upper = self._rows(design)
        bottom = -mount.below_surface - upper if design.glass_bottom is None else design.glass_bottom
        refuse_short(leg, design.height - bottom - upper - mount.body_diameter)
        size = mount.body_diameter + 2 * mount.weld_leg
        widest = mount.bracket.height - mount.below_surface - size / 2 if mount.bracket else math.inf
        if not size <= design.pair_spacing <= widest:
            limit = (
                f"at least {in_both_units(size)}" if design.pair_spacing < size else f"at most {in_both_units(widest)}"
            )
            raise InputError(leg.problem("pair_spacing", "The pair does not fit this mount", f"Make it {limit}."))
        size = max(size, mount.bracket.width) if mount.bracket else size
        plate = mount.bracket.thickness if mount.bracket else 0.0
        depth = standoff.reach + plate + (0.0 if mount.fixing == "welded" else mount.anchor_size(design.substrate)[1])
        narrowest = max(6 * INCH, size * (design.supports - 1) / (1 - 2 * mount.edge_fraction))
        return Seat(
            glass_bottom=bottom,
            pane_bottom=bottom,
            held_at=bottom + (lower + upper) / 2,
            underside=bottom - design.substrate.upstand,
            narrowest=narrowest,
            edge_fraction=mount.edge_fraction,
            footprint=(size / 2, depth),
            floor_gap=standoff.length + plate,
        )

    def supports(self, design: Design, width: float) -> PointSprings:
        mount = self.mount(design)
        columns = support_positions(width, design.supports, mount.edge_fraction)
        reading = mount.reading_radius, mount.stress_factor, (mount.hole_diameter, mount.body_diameter)
        return PointSprings(columns, self._rows(design), mount.spring, *reading)

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]:
        springs = self.supports(design, width)
        holes = tuple((x, snapped(z + slope * x)) for x in springs.columns for z in springs.rows)
        return holes, self.mount(design).hole_diameter

    def glass_rules(self, design: Design, pane: Pane) -> GlassRules:
        mount, guard = self.mount(design), design.use != "windscreen"
        key = mount.source, design.glass, design.supports, design.pair_spacing, pane.width, pane.height
        published = None if pane.slope else published_wind(*key)
        tall = tall_light_note(pane.height, mount.tallest_tabulated, mount.source)
        tabulated = guard and published and not tall and design.glass.size in ("3/4", "3/8+3/8")
        return replace(
            super().glass_rules(design, pane),
            published=(published, mount.source) if published else None,
            note=tall if guard else None,
            hole_factor=mount.stress_factor,
            differs=_DIFFERS if tabulated else {},
        )

    def light_checks(self, design: Design, light: Light) -> list[Check]:
        return [self.mount(design).scope_check("glass.scope", light.glass)]

    def rail_checks(self, design: Design, rail: CapRail) -> list[Check]:
        mount = self.mount(design)
        return [] if design.use == "windscreen" else [rail.stiffness_check(mount.least_rail_rigidity, mount.source)]

    def fittings(self, lights: list[LoadedLight], joints: Ends) -> Iterator[tuple[int, Placed]]:
        design = lights[0].laid.leg.design
        standoff = self._standoff(design)
        for number, light in enumerate(lights):
            columns = support_positions(light.laid.light.width, design.supports, standoff.mount.edge_fraction)
            rocking = light.rocking(columns)
            demands = on_standoffs(standoff, light.cases, rocking)
            for column, x in enumerate(columns):
                pair, on_pair = self._place_pair(light.laid, standoff, x), demands[2 * column : 2 * column + 2]
                pieces = list(_standoffs_and_studs(design, standoff, pair, on_pair))
                if standoff.mount.bracket:
                    bracket = StandoffBracket(standoff.mount.bracket, standoff.mount.anchor_size(design.substrate)[0])
                    tipping = on_bracket(standoff, bracket, design.pair_spacing, column, light.cases, rocking)
                    pieces += _bracket_and_anchors(design, standoff, bracket, pair, on_pair, tipping)
                yield from ((number, Placed(light.laid.leg_index, *piece)) for piece in pieces)

    def _place_pair(self, laid: LaidLight, standoff: Standoff, x: float) -> Pair:
        leg, mount, turn = laid.leg, standoff.mount, toward_structure(laid.leg)
        levels = [laid.seat.glass_bottom + row for row in self._rows(leg.design)]
        top = snapped(levels[1] + mount.below_surface)
        face = (-1 if turn else 1) * (standoff.reach + (mount.bracket.thickness if mount.bracket else 0.0))
        return Pair(
            standoffs=tuple(frame_at(leg, laid.start + x, 0, level, turn) for level in levels),
            studs=tuple(frame_at(leg, laid.start + x, face, level, turn) for level in levels),
            top=frame_at(leg, laid.start + x, face, top, turn),
            top_level=top,
        )


Piece = tuple[Component, Placement, Assessment]


def _standoffs_and_studs(
    design: Design, standoff: Standoff, pair: Pair, on_pair: list[LoadCases[Demand]]
) -> Iterator[Piece]:
    mount, substrate = standoff.mount, design.substrate
    stud = Anchors(*mount.anchor_size(substrate), (Bolt((0.0, 0.0, 0.0), _INTO_STRUCTURE),))
    for at, behind, demands in zip(pair.standoffs, pair.studs, on_pair, strict=True):
        yield standoff, at, assess_standoff(standoff, design.glass, substrate, pair.top_level, demands)
        if mount.fixing == "stud" and not mount.bracket:
            yield stud, behind, assess_stud(standoff, stud, substrate, demands)


def _bracket_and_anchors(
    design: Design,
    standoff: Standoff,
    bracket: StandoffBracket,
    pair: Pair,
    on_pair: list[LoadCases[Demand]],
    tipping: LoadCases[Demand],
) -> Iterator[Piece]:
    bolts = tuple(Bolt((x, 0.0, z), _INTO_STRUCTURE) for x, z in bracket.holes)
    anchors = Anchors(*standoff.mount.anchor_size(design.substrate), bolts, bracket.plate.thickness)
    yield bracket, pair.top, assess_bracket(standoff, bracket, governing(merged(on_pair)))
    yield anchors, pair.top, assess_bracket_anchors(bracket, anchors, design.substrate, pair.top_level, tipping)


@lru_cache(maxsize=2048)
def on_standoffs(standoff: Standoff, cases: LoadCases[LightCase], rocking: Rocking) -> list[LoadCases[Demand]]:
    """Loads act on either face, so each reaction counts as a tension."""
    prising = 2 * standoff.reach / standoff.mount.body_diameter
    # Weights on the shear that pick the worst arrangement for the cap's stud, for the mounting stud,
    # for their interaction, and for shear alone.
    weights = np.array([0, prising, prising + standoff.mount.thread_tension / standoff.mount.rod_shear, 1e6])

    def under(case: LightCase) -> tuple[list[list[Demand]]]:
        forces, shears = case.size * np.abs(case.response.forces), rocking.shear(case)
        worst = (forces[:, None] + weights[:, None] * shears).argmax(axis=2).tolist()
        shear = shears.tolist()
        return (
            [
                [Demand(case.load, rounded_up(row[at]), rounded_up(shear[at])) for at in sorted(set(picks))]
                for row, picks in zip(forces.tolist(), worst, strict=True)
            ],
        )

    by_case = cases.each(under)
    return [governing(by_case.each(itemgetter(at))) for at in range(len(by_case.calm[0]))]


@lru_cache(maxsize=2048)
def on_bracket(
    standoff: Standoff,
    bracket: StandoffBracket,
    spacing: float,
    column: int,
    cases: LoadCases[LightCase],
    rocking: Rocking,
) -> LoadCases[Demand]:
    """The moment is about whichever edge of the plate is worse: the bottom in a pull, or the top in a push."""
    plate = bracket.plate
    above_bottom = plate.height - standoff.mount.below_surface - np.array([spacing, 0])

    def under(case: LightCase) -> list[Demand]:
        pair, shear = case.size * case.response.forces[2 * column : 2 * column + 2], rocking.shear(case)
        moment = np.maximum(np.abs(above_bottom @ pair), np.abs((plate.height - above_bottom) @ pair))
        moment += shear * (standoff.reach + plate.thickness)
        net = np.abs(pair.sum(axis=0))
        picks = sorted({int(moment.argmax()), int(shear.argmax())})
        return [Demand(case.load, *(rounded_up(float(each[at])) for each in (net, shear, moment))) for at in picks]

    return governing(cases.each(under))


@lru_cache(maxsize=4096)
def assess_standoff(
    standoff: Standoff, glass: Glass, substrate: Substrate, top: float, demands: LoadCases[Demand]
) -> Assessment:
    """`top` is the level up to which its pair needs structure behind it."""
    welded, doubt = standoff.mount.fixing == "welded", None
    if welded and substrate.material != "steel":
        doubt = text("A weld needs steel. An engineer must design a plate for the reactions shown.")
        doubt = doubt if substrate.material else UNKNOWN_SUBSTRATE

    def checks(demand: Demand) -> list[Check]:
        found = standoff.checks(demand.load, demand.force, demand.shear)
        return [check.doubted(doubt) if check.id == "standoff.weld" else check for check in found]

    scope = [standoff.mount.scope_check("standoff.scope", glass).doubted(substrate.absent_at(top))]
    return assess(demands, checks, scope, (lambda demand: _reaction(standoff, demand)) if welded else None)


def _reaction(standoff: Standoff, demand: Demand) -> Reaction:
    return Reaction(demand.load, demand.force, demand.shear, demand.shear * standoff.reach)


@lru_cache(maxsize=4096)
def assess_stud(standoff: Standoff, stud: Anchors, substrate: Substrate, demands: LoadCases[Demand]) -> Assessment:
    mount = standoff.mount
    rating = unrated(substrate, mount.source)
    if substrate.material == "steel":
        working = text("Ta = 0.6 Fu At and Va = 0.3 Fu At, for the rod")
        rating = Rating(mount.rod_tension, mount.rod_shear, working, mount.source, mount.other_anchor(substrate))

    def checks(demand: Demand) -> list[Check]:
        tension, working = standoff.tension(demand.force, demand.shear)
        return stud.checks(demand.load, tension, demand.shear, working, rating)

    return assess(demands, checks, reaction_under=lambda demand: _reaction(standoff, demand))


@lru_cache(maxsize=4096)
def assess_bracket(standoff: Standoff, bracket: StandoffBracket, demands: LoadCases[Demand]) -> Assessment:
    return assess(demands, lambda each: [bracket.bending_check(each.load, standoff.tension(each.force, each.shear)[0])])


@lru_cache(maxsize=4096)
def assess_bracket_anchors(
    bracket: StandoffBracket, anchors: Anchors, substrate: Substrate, top: float, demands: LoadCases[Demand]
) -> Assessment:
    """`top` is the level of the bracket's top edge."""
    plate = bracket.plate
    levers = [z + plate.height for _, z in bracket.holes]
    spacing = min(math.dist(one, other) for one in bracket.holes for other in bracket.holes if one != other)
    rating = rate_anchor(substrate, anchors.diameter, anchors.embedment, spacing)
    # SRS names an expansion bolt for concrete, and gives it no capacity.
    if substrate.material == "concrete" and not (substrate.anchor_diameter and substrate.anchor_embedment):
        advice = "Or give `anchor_diameter` and `anchor_embedment`, for a screw anchor from the CRS tables."
        rating = unrated(substrate, plate.source, advice)
    rating = rating._replace(if_failing="SRS's example shares the load among more anchors (SRS-7, SRS-8).")
    rating = rating.doubted(top_edge_doubt(substrate, top + max(z for _, z in bracket.holes), anchors.diameter))

    def checks(demand: Demand) -> list[Check]:
        tension, working = tension_from_moment(demand.moment, levers)
        return anchors.checks(demand.load, tension, demand.shear / len(levers), working, rating)

    return assess(demands, checks, reaction_under=lambda demand: Reaction(*demand))
