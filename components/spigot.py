"""A spigot: a slotted block on a base plate, gripping the bottom edge of the glass."""

import math
from dataclasses import dataclass

from railbim.components.entry import Length, Moment, Ratio
from railbim.components.floor_fitting import FloorFitting
from railbim.components.form import Form, Prism, tilted
from railbim.components.mount import FloorMount
from railbim.components.profile import Circle, Profile, rectangle
from railbim.core.check import Check, Load
from railbim.core.geometry import Point
from railbim.core.text import Text
from railbim.core.units import MOMENT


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

    def form(self) -> Form:
        mount = self.mount
        base = rectangle((-mount.base_width / 2, mount.base_width / 2), (-self.half_depth, self.half_depth))
        holes = tuple(Circle(mount.anchor_diameter, x, y) for x, y, _ in self.holes)
        return (
            Prism(Profile(base, holes), mount.base_thickness, tilted(self.slope)),
            self._jaws(mount.base_thickness * math.hypot(1, self.slope)),
        )
