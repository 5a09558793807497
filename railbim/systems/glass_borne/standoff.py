"""Standoff guards (SRS): glass held off the edge of the floor by vertical pairs of standoffs.

This places the pairs; `standoff_pair` joins each to its light and to the structure.
"""

import math
from collections.abc import Iterator

from railbim.analysis.pane import Pane
from railbim.analysis.supports import PointSprings
from railbim.components.anchors.footing import Side
from railbim.components.catalog.tables import published_wind
from railbim.components.fittings.standoff import Standoff, StandoffMount
from railbim.components.glass.glazing import Glazing
from railbim.components.glass.light import Light, hole_for
from railbim.components.rails.cap_rail import RailSite
from railbim.core.check import Load
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.core.units import INCH, LENGTH, PSF
from railbim.layout.geometry.route import in_both_units
from railbim.layout.runs import Design, Leg
from railbim.systems.glass_borne.lights import LaidLight, Seat, support_positions
from railbim.systems.glass_borne.placing import GlassBorne, JoinedLight
from railbim.systems.glass_borne.standoff_pair import Pair, pair_pieces
from railbim.systems.joinery import Joinery
from railbim.systems.joints import Ends, frame_at, slope_of, snapped, toward_structure
from railbim.systems.sides import sides_along
from railbim.systems.spacing import refuse_short
from railbim.systems.system import Placed

_DIFFERS: tuple[tuple[Load, str], ...] = (
    ("line", "SRS's height tables allow some sizes that its own analysis overstresses (SRS-1)."),
    ("point", "SRS's height tables allow some sizes that its own analysis overstresses (SRS-2)."),
)


class StandoffSystem(GlassBorne[StandoffMount]):
    mount_type = StandoffMount
    infill_pressure = 25 * PSF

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
        reading = mount.reading_radius, mount.stress_factor, (self._hole(design), mount.body_diameter)
        return PointSprings(columns, self._rows(design), mount.spring, *reading)

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]:
        springs = self.supports(design, width)
        holes = tuple((x, snapped(z + slope * x)) for x in map(snapped, springs.columns) for z in springs.rows)
        return holes, self._hole(design)

    def _hole(self, design: Design) -> float:
        mount = self.mount(design)
        return hole_for(design.glass, mount.hole_diameter, mount.body_diameter, design.code)

    def hole_factor(self, design: Design) -> float:
        return self.mount(design).stress_factor

    def glazing(self, design: Design, light: Light, pane: Pane) -> Glazing:
        mount, guard = self.mount(design), design.use != "windscreen"
        scope = (mount.scope_check("glass.scope", light.glass),)
        if not design.code.of_the_reports:
            return super().glazing(design, light, pane)._replace(conditions=scope)
        key = mount.source, design.glass, design.supports, design.pair_spacing, pane.width, pane.height
        published, tall = None if pane.slope else published_wind(*key), pane.height > mount.tallest_tabulated + 0.5
        tabulated = guard and published and not tall and design.glass.size in ("3/4", "3/8+3/8")
        beyond = "{} tabulates guards only up to {} of glass, so the plate model decides."
        return (
            super()
            .glazing(design, light, pane)
            ._replace(
                published=(published, mount.source) if published else None,
                note=text(beyond, mount.source, LENGTH(mount.tallest_tabulated)) if guard and tall else None,
                differs=_DIFFERS if tabulated else (),
                conditions=scope,
            )
        )

    def rail_site(self, design: Design) -> RailSite:
        mount = self.mount(design)
        asked = design.use != "windscreen" and design.code.of_the_reports
        least = (mount.least_rail_rigidity, mount.source) if asked else None
        return RailSite(design.glass, least_rigidity=least)

    def fittings(self, joinery: Joinery, lights: list[JoinedLight], joints: Ends) -> Iterator[tuple[int, Placed]]:
        leg = lights[0].laid.leg
        design, standoff = leg.design, self._standoff(leg.design)
        mount = standoff.mount
        on_lights = [support_positions(each.laid.light.width, design.supports, mount.edge_fraction) for each in lights]
        places = [light.laid.start + x for light, columns in zip(lights, on_lights, strict=True) for x in columns]
        inset = mount.edge_offset(design.glass, design.substrate, standoff.length)
        sides = iter(sides_along(leg, joints, places, inset))
        for number, (light, columns) in enumerate(zip(lights, on_lights, strict=True)):
            for column, x in enumerate(columns):
                pair = self._place_pair(light.laid, standoff, x, next(sides))
                pieces = pair_pieces(joinery, light, standoff, pair, column)
                yield from ((number, Placed(light.laid.leg_index, *piece)) for piece in pieces)

    def _place_pair(self, laid: LaidLight, standoff: Standoff, x: float, sides: tuple[Side, Side]) -> Pair:
        leg, mount, turn = laid.leg, standoff.mount, toward_structure(laid.leg)
        levels = [laid.seat.glass_bottom + row for row in self._rows(leg.design)]
        top = snapped(levels[1] + mount.below_surface)
        face = (-1 if turn else 1) * (standoff.reach + (mount.bracket.thickness if mount.bracket else 0.0))
        return Pair(
            standoffs=tuple(frame_at(leg, laid.start + x, 0, level, turn) for level in levels),
            studs=tuple(frame_at(leg, laid.start + x, face, level, turn) for level in levels),
            top=frame_at(leg, laid.start + x, face, top, turn),
            top_level=top,
            levels=tuple(map(snapped, levels)),
            slope=slope_of(leg),
            sides=sides,
            riser=leg.riser or 0.0,
        )
