"""A base shoe: an aluminium channel, bolted down, from which the glass cantilevers."""

from dataclasses import dataclass

from railbim.components.component import ALUMINIUM, Component, Material
from railbim.components.entry import Force, Length, Ratio, Stress
from railbim.components.extrusion import Cut
from railbim.components.form import Form, rod, tilted
from railbim.components.mount import GlassMount
from railbim.components.profile import Profile, channel
from railbim.core.check import Check, Load
from railbim.core.text import Term, text
from railbim.core.units import GRAVITY, LENGTH, MOMENT_PER_LENGTH, RATIO, STIFFNESS, STRESS


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ShoeMount(GlassMount):
    height: Length
    leg_length: Length
    leg_thickness: Length
    yield_strength: Stress
    safety_factor: Ratio
    base_stiffness: Force
    """Moment for each unit of length and each radian of base rotation."""
    stiffest_base: Force
    """The same where only the leg bends, and the glass is set hard in it."""
    reading_distance: Length
    bolt_spacing: Length
    least_end_distance: Length
    stock_length: Length

    @property
    def floor(self) -> float:
        """The metal under the glass."""
        return self.height - self.leg_length

    def width(self, glass_thickness: float) -> float:
        return glass_thickness + 2 * self.leg_thickness


@dataclass(frozen=True)
class Shoe(Component):
    """The reference line is the middle of the underside. `bolts` are distances along it."""

    kind = "shoe"

    mount: ShoeMount
    glass_thickness: float
    cut: Cut
    bolts: tuple[float, ...] = ()
    hole_diameter: float = 0.0

    @property
    def name(self) -> str:
        return f"Base shoe {self.mount.name}"

    @property
    def material(self) -> Material:
        return ALUMINIUM

    @property
    def weight(self) -> float:
        """For each unit of length."""
        area = self.mount.width(self.glass_thickness) * self.mount.height - self.glass_thickness * self.mount.leg_length
        return area * ALUMINIUM.density * GRAVITY

    @property
    def sizes(self) -> dict[str, Term]:
        sizes = self.cut.sizes(self.mount.width(self.glass_thickness), self.mount.height)
        return sizes | {"Slot": LENGTH(self.glass_thickness), "HoleCount": len(self.bolts)}

    def form(self) -> Form:
        mount, slot = self.mount, self.glass_thickness / 2
        section = Profile(channel(slot + mount.leg_thickness, slot, 0.0, mount.floor, mount.height))
        underside = tilted(self.cut.slope)
        holes = (rod(self.hole_diameter, mount.floor, underside.point(x, 0, 0), underside.z) for x in self.bolts)
        return (self.cut.prism(section)._replace(holes=tuple(holes)),)

    def bending_check(self, load: Load, moment: float, shear: float) -> Check:
        """RG attachment 3: one leg takes it all. Moment and shear are at the top of the shoe, per unit length."""
        mount = self.mount
        stress = 6 * (moment + shear * mount.leg_length) / mount.leg_thickness**2
        formula = text(
            "f = 6 (m + v a) / t^2 = 6 x ({} + {} x {}) / ({})^2; Fa = {} / {}",
            MOMENT_PER_LENGTH(moment),
            STIFFNESS(shear),
            LENGTH(mount.leg_length),
            LENGTH(mount.leg_thickness),
            STRESS(mount.yield_strength),
            RATIO(mount.safety_factor),
        )
        allowed = mount.yield_strength / mount.safety_factor
        return Check("shoe.bending", load, stress, allowed, STRESS, formula, mount.source)
