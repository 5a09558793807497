"""A light: one pane of glass, rectangular or raked, with its holes."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

from railbim.components.component import GLASS, Component, Material
from railbim.components.glass import Glass
from railbim.core.check import Check, Load
from railbim.core.text import Term, Text, text
from railbim.core.units import (
    ANGLE,
    FORCE,
    INCH,
    LENGTH,
    MASS,
    MOMENT_PER_LENGTH,
    PRESSURE,
    STRESS,
)

if TYPE_CHECKING:
    import cadquery as cq

SAFETY_FACTOR = 4


@dataclass(frozen=True)
class Light(Component):
    """The origin is the first bottom corner, on the mid-plane. Width is in plan; height is vertical."""

    kind = "light"

    glass: Glass
    width: float
    height: float
    slope: float = 0.0
    holes: tuple[tuple[float, float], ...] = ()
    hole_diameter: float = 0.0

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
        return self.width * self.height - len(self.holes) * math.pi * self.hole_diameter**2 / 4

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
            "HoleCount": len(self.holes),
            "LightMass": MASS(self.mass),
        }

    def build(self) -> "cq.Shape":
        from railbim.components.cad import Y, cq

        face = -self.glass.thickness / 2
        outline = cq.Wire.makePolygon([(x, face, z) for x, z in self.outline], close=True)
        holes = [cq.Wire.makeCircle(self.hole_diameter / 2, (x, face, z), Y) for x, z in self.holes]
        return cq.Solid.extrudeLinear(outline, holes, cq.Vector(0, self.glass.thickness, 0))

    def stress_check(
        self,
        load: Load,
        stress: float,
        thickness: float,
        case: Text,
        allowed: tuple[float, str] | None = None,
    ) -> Check:
        """`thickness` is the effective one for stress; `allowed` is a report's own limit and its source."""
        if load == "wind":
            limit, source = allowed or (self.glass.wind_stress, "ASTM E1300, edge stress")
        else:
            limit, source = allowed or (self.glass.live_stress, "IBC 2407.1.1")
        moment = MOMENT_PER_LENGTH(stress * thickness**2 / 6)
        formula = text("f = 6 m / t^2 = 6 x {} / ({})^2; m from the plate model, {}", moment, LENGTH(thickness), case)
        return Check("glass.stress", load, stress, limit, STRESS, formula, source)

    def allowable_wind_check(self, wind: float, modelled: float, published: float, report: str) -> Check:
        formula = text(
            "the lesser of the plate model's {} and the published {}", PRESSURE(modelled), PRESSURE(published)
        )
        check = Check("glass.allowable_wind", "wind", wind, min(modelled, published), PRESSURE, formula, report)
        if wind <= published:
            return check.if_failing(
                text("The table in {} allows this wind, but the plate model of this light does not.", report)
            )
        return check

    def buckling_check(self, downward: float, critical: float) -> Check:
        """A light that carries the rail is a slender column under a downward load."""
        formula = text("P <= Pcr / 4 = {} / 4; Pcr from the light's sway stiffness", FORCE(critical))
        return Check("glass.buckling", "vertical", downward, critical / SAFETY_FACTOR, FORCE, formula, "IBC 2407.1.1")

    def hole_checks(self) -> list[Check]:
        """ASTM C1048. The demand is the distance needed, and the capacity the distance there is."""
        if not self.holes:
            return []
        ply, radius = max(ply.nominal for ply in self.glass.plies), self.hole_diameter / 2
        to_edge = min(self._edge_distance(*hole) for hole in self.holes)
        to_corner = min(math.dist(hole, corner) for hole in self.holes for corner in self.outline)
        rules = [
            (text("rim to edge >= 2 t and {}", LENGTH(INCH / 4)), max(2 * ply, INCH / 4), to_edge - radius),
            (text("rim to corner >= 6.5 t"), 6.5 * ply, to_corner - radius),
        ]
        if len(self.holes) > 1:
            least, apart = 3 * INCH / 8, min(math.dist(*pair) for pair in combinations(self.holes, 2))
            rules.append((text("rim to rim >= 2 t and {}", LENGTH(least)), max(2 * ply, least), apart - 2 * radius))
        checks = (
            Check("glass.holes", None, needed, there, LENGTH, text("{}, t = {}", words, LENGTH(ply)), "ASTM C1048")
            for words, needed, there in rules
        )
        return [max(checks, key=lambda check: check.rank)]

    def _edge_distance(self, x: float, z: float) -> float:
        above_bottom = z - self.slope * x
        return min(x, self.width - x, min(above_bottom, self.height - above_bottom) / math.hypot(1, self.slope))
