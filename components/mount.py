"""What a layout's `mount` names, and what it is fixed to."""

from dataclasses import dataclass
from typing import Literal

from railbim.components.entry import Entry, Length, Ratio, Stiffness, Stress
from railbim.components.glass import NOMINAL_TOLERANCE, Glass
from railbim.core.check import Check, Status, rule
from railbim.core.text import Text, text
from railbim.core.units import LENGTH, PSI


@dataclass(frozen=True)
class Substrate:
    """The structure and its anchors. None means not given."""

    material: Literal["steel", "concrete", "wood", "masonry"] | None = None
    concrete_strength: float = 3000 * PSI
    edge_distance: float | None = None
    inspected: bool = False
    anchor_diameter: float | None = None
    anchor_embedment: float | None = None
    upstand: float = 0.0
    """How far the structure rises above the walking surface."""
    thickness: float | None = None
    cracked: bool = True
    curb_width: float | None = None
    species: Literal["southern pine", "Douglas fir", "hem-fir", "SPF"] = "SPF"

    def absent_at(self, level: float) -> Text | None:
        """A doubt, for hardware that `glass_bottom` lifts off the structure."""
        if level <= self.upstand + 1:
            return None
        return text("It needs structure up to {} above the walking surface. Give `upstand`.", LENGTH(level))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Mount(Entry):
    anchor_diameter: Length
    anchor_embedment: Length
    takes: tuple[str, ...] = ()
    """Make-ups in inch sizes that the source covers; none listed means any."""
    thinnest_glass: Length | None = None
    thickest_glass: Length | None = None
    treatments: Literal["any", "tempered"] = "any"
    laminates: Literal["any", "ionoplast"] = "any"

    def scope_check(self, id: str, glass: Glass) -> Check:
        """Hardware used with glass outside its report is for an engineer to accept."""
        limit = self._limit_passed(glass)
        note = limit and text(
            "{} covers only {}. Use such glass, or have an engineer accept {}.",
            self.source,
            limit,
            glass.name,
        )
        status = Status.REVIEW if limit else Status.PASS
        return rule(id, status, text("{} must be glass that {} covers", glass.name, self.source), self.source, note)

    def _limit_passed(self, glass: Glass) -> Text | None:
        if self.takes and glass.size not in self.takes:
            return text("plies of {} in", " or ".join(self.takes))
        if self.thinnest_glass and glass.thickness < self.thinnest_glass - NOMINAL_TOLERANCE:
            return text("glass of {} or more", LENGTH(self.thinnest_glass))
        if self.thickest_glass and glass.thickness > self.thickest_glass + NOMINAL_TOLERANCE:
            return text("glass up to {}", LENGTH(self.thickest_glass))
        if glass.treatment == "annealed" or (glass.treatment != "tempered" and not glass.laminated):
            return text("safety glass")
        if self.treatments not in ("any", glass.treatment):
            return text("{} glass", self.treatments)
        if glass.interlayer and self.laminates not in ("any", glass.interlayer.family):
            return text("laminates with an {} interlayer", self.laminates)
        return None

    def anchor_size(self, substrate: Substrate) -> tuple[float, float]:
        """Diameter and embedment: the layout's, or else this mount's own."""
        return (
            substrate.anchor_diameter or self.anchor_diameter,
            substrate.anchor_embedment or self.anchor_embedment,
        )

    def other_anchor(self, substrate: Substrate) -> Text | None:
        """A doubt, for a mount that takes only its own diameter of anchor."""
        if abs(self.anchor_size(substrate)[0] - self.anchor_diameter) < 0.01:
            return None
        return text("{} covers only anchors of {}. Clear `anchor_diameter`.", self.source, LENGTH(self.anchor_diameter))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class GlassMount(Mount):
    """A mount that holds the glass itself, which then carries the cap rail."""

    vertical_stiffness: Stiffness
    """Of one support, in the plane of the glass. It sets how far a return leg restrains a corner."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class FloorMount(GlassMount):
    """A fitting that stands on the floor and grips a patch of the bottom edge."""

    glass_bottom: Length
    highest_glass: Length
    """Above the foot. A taller fitting is not the one that was rated."""
    edge_fraction: Ratio
    patch_width: Length
    patch_height: Length
    reading_distance: Length
    jaw_thickness: Length
    least_concrete_strength: Stress
