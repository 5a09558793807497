"""Standoff guards (SRS): glass held off the edge of the floor by vertical pairs of standoffs."""

import math
from collections.abc import Iterator
from dataclasses import replace

from railbim.analysis.pane import Pane
from railbim.analysis.supports import PointSprings
from railbim.components.anchor import (
    Anchors,
    Bolt,
)
from railbim.components.cap_rail import CapRail
from railbim.components.catalog.tables import published_wind
from railbim.core.check import Check, Load
from railbim.core.errors import InputError
from railbim.components.light import Light
from railbim.components.standoff import Standoff, StandoffMount
from railbim.components.standoff_bracket import StandoffBracket
from railbim.core.units import INCH
from railbim.layout.route import in_both_units
from railbim.layout.runs import Design, Leg
from railbim.systems import standoff_path as path
from railbim.systems.demands import governing, merged
from railbim.systems.glass_borne.lights import Seat, support_positions
from railbim.systems.system import Placed
from railbim.systems.glass_borne.load_path import GlassBorne, LoadedLight
from railbim.systems.light_checks import GlassRules, tall_light_note
from railbim.systems.glass_borne.rocking import Rocking
from railbim.systems.joints import Joint, frame_at, snapped, toward_structure
from railbim.systems.spacing import refuse_short

_INTO_STRUCTURE = (0.0, 1.0, 0.0)
_DIFFERS: dict[Load, str] = {
    "line": "SRS's height tables allow some sizes that its own analysis overstresses (SRS-1).",
    "point": "SRS's height tables allow some sizes that its own analysis overstresses (SRS-2).",
    "infill": "SRS lists the uniform infill load but never checks it at the live-load stress (SRS-16).",
}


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
        return PointSprings(columns, self._rows(design), mount.spring, mount.reading_radius, mount.stress_factor)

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
            differs=_DIFFERS if tabulated else {},
        )

    def light_checks(self, design: Design, light: Light) -> list[Check]:
        return [self.mount(design).scope_check("glass.scope", light.glass)]

    def rail_checks(self, design: Design, rail: CapRail) -> list[Check]:
        mount = self.mount(design)
        return [] if design.use == "windscreen" else [rail.stiffness_check(mount.least_rail_rigidity, mount.source)]

    def fittings(self, lights: list[LoadedLight], joints: tuple[Joint | None, Joint | None]) -> Iterator[tuple[int, Placed]]:
        leg, seat = lights[0].laid.leg, lights[0].laid.seat
        design, standoff, rows, turn = (
            leg.design,
            self._standoff(leg.design),
            self._rows(leg.design),
            toward_structure(leg),
        )
        mount, side = standoff.mount, -1 if turn else 1
        diameter, embedment = mount.anchor_size(design.substrate)
        stud = Anchors(diameter, embedment, (Bolt((0.0, 0.0, 0.0), _INTO_STRUCTURE),))
        if bracket := mount.bracket and StandoffBracket(mount.bracket, diameter):
            bolts = tuple(Bolt((x, 0.0, z), _INTO_STRUCTURE) for x, z in bracket.holes)
            bracket_anchors = Anchors(diameter, embedment, bolts, bracket.plate.thickness)
        face = side * (standoff.reach + (bracket.plate.thickness if bracket else 0.0))
        top = snapped(seat.glass_bottom + rows[1] + mount.below_surface)
        for number, loaded in enumerate(lights):
            laid = loaded.laid
            columns = support_positions(laid.light.width, design.supports, mount.edge_fraction)
            rocking = Rocking(loaded.dead, laid.light.width, columns[-1] - columns[0], loaded.laid.free_height)
            demands = path.on_standoffs(standoff, loaded.cases, rocking)
            for column, x in enumerate(columns):
                pair = demands[2 * column : 2 * column + 2]
                for z, demands in zip(rows, pair, strict=True):
                    at = frame_at(leg, laid.start + x, 0, seat.glass_bottom + z, turn)
                    yield (
                        number,
                        Placed(
                            laid.leg_index,
                            standoff,
                            at,
                            path.assess_standoff(standoff, design.glass, design.substrate, top, demands),
                        ),
                    )
                    if mount.fixing == "stud" and not bracket:
                        at = frame_at(leg, laid.start + x, face, seat.glass_bottom + z, turn)
                        yield (
                            number,
                            Placed(
                                laid.leg_index, stud, at, path.assess_stud(standoff, stud, design.substrate, demands)
                            ),
                        )
                if bracket:
                    at = frame_at(leg, laid.start + x, face, top, turn)
                    yield (
                        number,
                        Placed(
                            laid.leg_index, bracket, at, path.assess_bracket(standoff, bracket, governing(merged(pair)))
                        ),
                    )
                    tipping = path.on_bracket(standoff, bracket, design.pair_spacing, column, loaded.cases, rocking)
                    assessment = path.assess_bracket_anchors(bracket, bracket_anchors, design.substrate, top, tipping)
                    yield number, Placed(laid.leg_index, bracket_anchors, at, assessment)
