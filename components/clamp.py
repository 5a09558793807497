"""A windscreen clamp: two side plates screwed together about the glass, on a rod grouted into concrete."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from railbim.codes.asce8 import plastic_modulus, service
from railbim.components.entry import Force, Length, Moment, Stress
from railbim.components.floor_fitting import FloorFitting
from railbim.components.mount import FloorMount
from railbim.core.check import Check, Load
from railbim.core.text import Text, text
from railbim.core.units import INCH, MOMENT, POUND, PSI

if TYPE_CHECKING:
    import cadquery as cq


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class ClampMount(FloorMount):
    pieces: Literal["three", "one"]
    yield_strength: Stress
    side_plate_width: Length
    centre_bar_thickness: Length
    centre_bar_depth: Length
    large_screw_strength: Force
    small_screw_strength: Force
    top_screw: Length
    middle_screw: Length
    low_screws: Length
    rod_yield: Stress
    rod_shear_yield: Stress
    grout_strength: Stress
    bearing_width: Length
    bearing_arm: Length
    confirmed_anchorage: Moment
    full_edge_distance: Length
    longest_panel: Length
    tallest_guard: Length
    guard_rail_span: Length
    windscreen_stress: Stress

    @property
    def side_plate_moment(self) -> float:
        """Both plates, counted once (AFWC-1)."""
        return service(2 * plastic_modulus(self.side_plate_width, self.jaw_thickness) * self.yield_strength, 0.9)

    @property
    def screw_moment(self) -> float:
        """Each screw's tension is in proportion to its distance from the lowest."""
        large = self.large_screw_strength * (self.top_screw**2 + self.middle_screw**2)
        return service((large + 2 * self.small_screw_strength * self.low_screws**2) / self.top_screw, 0.8)

    @property
    def bar_moment(self) -> float:
        """The centre bar, or the round bar of a one-piece clamp, whose plastic modulus is d^3 / 6 (AFWC-14)."""
        flat = plastic_modulus(self.patch_width, self.centre_bar_thickness)
        return service((flat if self.pieces == "three" else self.anchor_diameter**3 / 6) * self.yield_strength, 0.9)

    @property
    def grout_bearing(self) -> float:
        """ACI 318 bearing, doubled for confinement."""
        return 0.85 * 2 * self.grout_strength

    @property
    def grouted_moment(self) -> float:
        """Three pieces: the side plate bears against the rod's tension, and the centre bar bears in the grout.

        The rod has its real area (AFWC-13) and the interaction keeps its root (AFWC-9). The result is held
        to the value that needs no unconfirmed geometry (AFWC-8, AFWC-10).
        """
        area, depth = math.pi * self.anchor_diameter**2 / 4, self.centre_bar_depth
        couple = min(self.bearing_width * self.patch_width * self.grout_bearing, area * self.rod_yield)
        shear = area * self.rod_shear_yield * math.sqrt(1 - (couple / (area * self.rod_yield)) ** 2)
        bearing = self.patch_width * self.grout_bearing
        block = (depth + shear / bearing) / 2
        centre_bar = (depth - block / 2) * shear + (depth - block) / 2 * (block * bearing - shear)
        return min(service(self.bearing_arm * couple + centre_bar, 0.75), self.confirmed_anchorage)

    def breakout_moment(self, concrete_strength: float, edge_distance: float) -> float:
        """One piece: ACI 318 D.6.2 in inches and pounds, uncracked, at the real edge distance.

        AFWC's unexplained factor of root 1.5 is left out (AFWC-12).
        """
        diameter, depth = self.anchor_diameter, self.anchor_embedment
        edge = min(edge_distance, self.full_edge_distance) / INCH
        basic = 7 * (depth / diameter) ** 0.2 * math.sqrt(diameter / INCH * concrete_strength / PSI) * edge**1.5
        return service(0.85 * 1.4 * basic * POUND * depth * 2 / 3, 0.75)

    def moment_check(self, load: Load, moment: float, working: Text) -> Check:
        """The least of the limit states governs (AFWC-2)."""
        limits = self.side_plate_moment, self.screw_moment, self.bar_moment
        formula = text("{}; Ma = the least of side plates {}, cap screws {} and bar {}", working, *map(MOMENT, limits))
        return Check("clamp.moment", load, moment, min(limits), MOMENT, formula, self.source).if_failing(
            "AFWC counts the side plates twice (AFWC-1), and does not check a guard's point load (AFWC-4)."
        )


@dataclass(frozen=True)
class Clamp(FloorFitting[ClampMount]):
    """The origin is under the middle of the clamp, on the floor. The slot follows the slope."""

    kind = "clamp"

    @property
    def name(self) -> str:
        return f"Clamp, {self.mount.name}"

    @property
    def half_depth(self) -> float:
        return max(self.glass_thickness / 2 + 1.25 * self.mount.jaw_thickness, self.mount.patch_width / 2)

    @property
    def foot(self) -> float:
        """The level at which the rod starts."""
        sunk = abs(self.slope) * self.mount.patch_width / 2
        return -sunk - (self.mount.centre_bar_depth if self.mount.pieces == "three" else 0.0)

    def build(self) -> "cq.Shape":
        from railbim.components.cad import Y, block, cylinder, joined, raked

        mount, slot = self.mount, self.glass_thickness / 2
        half, jaw, top = (
            mount.patch_width / 2,
            slot + mount.jaw_thickness,
            self.glass_bottom + mount.patch_height,
        )
        pieces = [raked((-half, half), (-jaw, jaw), (0, top), self.slope)]
        stub = abs(self.slope) * half + self.glass_bottom / 4
        if mount.pieces == "three":
            bar = mount.centre_bar_thickness / 2
            pieces.append(block((-half, half), (-bar, bar), (self.foot, stub)))
        else:
            pieces.append(cylinder(0.98 * mount.patch_width, stub - self.foot, (0, 0, self.foot)))
        head, lowest = mount.jaw_thickness / 4, top - half - mount.top_screw
        for height, diameter in ((mount.top_screw, 0.8), (mount.middle_screw, 0.8), (mount.low_screws, 0.4)):
            pieces.append(cylinder(diameter * half, 2 * (jaw + head), (0, -jaw - head, lowest + height), Y))
        gap = raked((-2 * half, 2 * half), (-slot, slot), (self.glass_bottom, 2 * top), self.slope)
        return joined(*pieces, less=(gap,))
