"""A spigot: a slotted block on a base plate, gripping the bottom edge of the glass."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from railbim.components.entry import Length, Moment, Ratio
from railbim.components.floor_fitting import FloorFitting
from railbim.components.mount import FloorMount
from railbim.core.check import Check, Load
from railbim.core.geometry import Point
from railbim.core.text import Text
from railbim.core.units import MOMENT

if TYPE_CHECKING:
    import cadquery as cq


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class SpigotMount(FloorMount):
    allowable_moment: Moment
    least_edge_distance: Length
    wind_stress_factor: Ratio
    base_width: Length
    base_thickness: Length
    anchor_spacing: Length

    def moment_check(self, load: Load, moment: float, working: Text) -> Check:
        """ARA gives one value for the spigot and its concrete anchors."""
        return Check("spigot.moment", load, moment, self.allowable_moment, MOMENT, working, self.source).if_failing(
            "ARA's installation table does not follow from its own allowable moment (ARA-2)."
            if load == "wind"
            else "ARA does not check its spigots and anchors under live load (ARA-7)."
        )


@dataclass(frozen=True)
class Spigot(FloorFitting[SpigotMount]):
    """The origin is under the middle of the base. The body is plumb, and the base and slot follow the slope."""

    kind = "spigot"

    @property
    def name(self) -> str:
        return f"Spigot {self.mount.name}"

    @property
    def half_depth(self) -> float:
        """Of the base, across the guard. It grows if thick glass needs a deeper body."""
        rim = (self.mount.base_width - self.mount.anchor_spacing) / 2
        return max(self.mount.base_width / 2, self.glass_thickness / 2 + self.mount.jaw_thickness + 2 * rim)

    @property
    def holes(self) -> list[Point]:
        """Before the base is tilted."""
        along = self.mount.anchor_spacing / 2
        across = self.half_depth - (self.mount.base_width / 2 - along)
        return [(x, y, 0.0) for x in (-along, along) for y in (-across, across)]

    def build(self) -> "cq.Shape":
        from railbim.components.cad import block, cylinder, joined, raked, tilted

        mount, slot = self.mount, self.glass_thickness / 2
        half, jaw, top = (
            mount.patch_width / 2,
            slot + mount.jaw_thickness,
            self.glass_bottom + mount.patch_height,
        )
        plate = block(
            (-mount.base_width / 2, mount.base_width / 2),
            (-self.half_depth, self.half_depth),
            (0, mount.base_thickness),
        )
        holes = tuple(cylinder(mount.anchor_diameter, mount.base_thickness, hole) for hole in self.holes)
        return joined(
            tilted(joined(plate, less=holes), self.slope),
            raked((-half, half), (-jaw, jaw), (mount.base_thickness / 2, top), self.slope),
            less=(raked((-2 * half, 2 * half), (-slot, slot), (self.glass_bottom, 2 * top), self.slope),),
        )
