"""One fitting's group of anchors."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from railbim.codes.anchorage import Rod
from railbim.codes.code import DesignCode
from railbim.components.anchors import advice, conditions, rating, reported
from railbim.components.anchors.fastener import Fastener
from railbim.components.anchors.footing import Fixing
from railbim.components.anchors.product import AnchorSize
from railbim.components.anchors.rating import Setting
from railbim.components.component import STAINLESS, STEEL, Component, Material
from railbim.components.fittings.clamp import ClampMount
from railbim.components.fittings.juliet import JulietMount
from railbim.components.fittings.spigot import SpigotMount
from railbim.components.fittings.standoff import StandoffMount
from railbim.components.form import Form, Prism, along, facing, rod
from railbim.components.profile import Profile, hexagon
from railbim.core.check import Check, Doubt, Status
from railbim.core.errors import InputError, Problem
from railbim.core.forces import Forces
from railbim.core.geometry import Point
from railbim.core.rating import Rating, Ratings
from railbim.core.text import Term, text
from railbim.core.units import AREA, LENGTH, STRESS


class Bolt(NamedTuple):
    at: Point
    """On the face of the structure."""
    inward: Point = (0.0, 0.0, -1.0)


def bolts_on_slope(holes: Iterable[Point], slope: float) -> tuple[Bolt, ...]:
    """Through a plate that is tilted to the slope, and square to it."""
    cos = 1 / math.hypot(1, slope)
    return tuple(Bolt((x * cos, y, x * slope * cos), (slope * cos, 0.0, -cos)) for x, y, _ in holes)


@dataclass(frozen=True)
class Anchors(Component):
    """`grip` is the thickness of what they hold down. With no nut, the head is countersunk."""

    kind = "anchor"

    fastener: Fastener
    bolts: tuple[Bolt, ...]
    grip: float = 0.0
    nuts: bool = False
    packing: float = 0.0
    """The part of the grip that is solid packing under the fitting, in place of the floor's finish."""

    def packed(self, depth: float) -> "Anchors":
        """The same anchors, carried on down through packing."""
        bolts = tuple(Bolt(along(at, inward, depth), inward) for at, inward in self.bolts)
        return replace(self, bolts=bolts, grip=self.grip + depth, packing=depth) if depth else self

    @property
    def diameter(self) -> float:
        return self.fastener.diameter

    @property
    def embedment(self) -> float:
        return self.fastener.depth

    @property
    def product(self) -> str:
        """As the `anchor` column names it; empty where none is known."""
        return self.fastener.name

    @property
    def size(self) -> AnchorSize | None:
        return self.fastener.size

    @property
    def specified_by(self) -> str | None:
        """The report whose words alone say what they are. Their size and number are then only drawn."""
        return None

    @property
    def name(self) -> str:
        return f"Anchors, {self.product}" if self.product else "Anchors"

    @property
    def material(self) -> Material:
        return STEEL if self.size and self.size.anchor.metal != "stainless steel" else STAINLESS

    @property
    def sizes(self) -> dict[str, Term]:
        packing: dict[str, Term] = {"SolidPacking": LENGTH(self.packing)} if self.packing else {}
        return {
            "AnchorCount": len(self.bolts),
            "AnchorDiameter": LENGTH(self.diameter),
            "AnchorEmbedment": LENGTH(self.embedment),
            **packing,
        }

    def form(self) -> Form:
        pieces = []
        for at, inward in self.bolts:
            head = along(at, inward, -self.grip)
            pieces.append(rod(self.diameter, self.grip + self.embedment, head, inward))
            if self.nuts:
                outward = facing(head, (-inward[0], -inward[1], -inward[2]))
                pieces.append(Prism(Profile(hexagon(1.6 * self.diameter)), 0.6 * self.diameter, outward))
        return tuple(pieces)

    def rate(self, forces: Forces, code: DesignCode) -> Ratings:
        """`forces` are those of `footing.QUANTITIES`, and their `site` is a `Fixing`."""
        if forces.site is None:
            raise InputError(Problem("Anchors cannot be checked apart from a structure", "Check them in a layout."))
        return _rated(self.fastener, forces, code)

    def allowable_wind(self, forces: Forces, code: DesignCode) -> float | None:
        return _allowable_wind(self.fastener, forces, code)


@lru_cache(maxsize=64)
def _rated(fastener: Fastener, forces: Forces, code: DesignCode) -> tuple[Rating | Check, ...]:
    by_its_report = tuple(_by_its_report(fastener, forces, code))
    if isinstance(forces.site.mount, ClampMount):
        return by_its_report
    setting = _setting(fastener, forces.site, code)
    fixing = setting.fixing
    unrated = setting.seated().anchorage.unrated or conditions.doubt_on_strength(fastener, fixing.substrate)
    doubts = unrated, conditions.unsupported(fixing), _misfit(fixing)
    found = [each.doubted(*doubts) if isinstance(each, Rating) else each for each in rating.ratings(setting, forces)]
    found += _standing_checks(setting)
    found += conditions.in_an_earthquake(fastener) if forces.loading.size("earthquake") else ()
    if fixing.substrate.material == "concrete":
        found = [_advised(each, fastener, forces, code) for each in found]
    return (*found, *by_its_report)


@lru_cache(maxsize=256)
def _standing_checks(setting: Setting) -> tuple[Check, ...]:
    return tuple(conditions.standing_checks(setting))


@lru_cache(maxsize=256)
def _allowable_wind(fastener: Fastener, forces: Forces, code: DesignCode) -> float | None:
    winds = [reported.wind_allowed_by(_by_its_report(fastener, forces, code.under_gale()))]
    if not isinstance(forces.site.mount, ClampMount):
        winds.append(rating.allowable_wind(_setting(fastener, forces.site, code), forces))
    return min((wind for wind in winds if wind is not None), default=None)


def _by_its_report(fastener: Fastener, forces: Forces, code: DesignCode) -> Iterator[Rating | Check]:
    mount, substrate, _ = forces.site
    if isinstance(mount, ClampMount):
        yield from reported.in_a_socket(mount, fastener, forces, code)
    elif (
        isinstance(mount, SpigotMount)
        and substrate.material == "concrete"
        and fastener.size in (None, mount.usual_anchor)
    ):
        yield from reported.on_its_own_anchors(mount, forces, code)


def _setting(fastener: Fastener, fixing: Fixing, code: DesignCode) -> Setting:
    """Without a bracket, a standoff's anchor in steel or wood is its own stud."""
    mount = fixing.mount.holder if isinstance(fixing.mount, JulietMount) else fixing.mount
    if not isinstance(mount, StandoffMount) or mount.bracket:
        return Setting(fastener, fixing, code)
    area = mount.stud_area * min(1.0, fastener.diameter / mount.anchor_diameter) ** 2
    breaking, figures = mount.stud_strength * area, text("{} x {}", STRESS(mount.stud_strength), AREA(area))
    pulled = code.metal("rod tension", breaking, text("Fu At = {}, for the rod", figures), mount.source)
    slid = code.metal("rod shear", 0.6 * breaking, text("0.6 Fu At = 0.6 x {}, for the rod", figures), mount.source)
    return Setting(fastener, fixing, code, Rod(pulled, slid))


def _misfit(fixing: Fixing) -> Doubt | None:
    """Of a diameter that the holes of a maker's own fitting cannot take."""
    mount = fixing.mount
    own_holes = isinstance(mount, SpigotMount | JulietMount) or (isinstance(mount, StandoffMount) and not mount.bracket)
    reason = own_holes and not mount.takes_anchor(fixing.fastener.diameter) and mount.other_anchor(fixing.substrate)
    return Doubt("input", reason) if reason else None


def _advised(found: Rating | Check, fastener: Fastener, forces: Forces, code: DesignCode) -> Rating | Check:
    """An anchor that fails, or has no name, is told one that would pass. That is searched for only when it is shown."""
    mount = forces.site.mount

    def amend(check: Check, _: int) -> Check:
        if fastener.size and check.status is not Status.FAIL:
            return check
        if isinstance(mount, SpigotMount) and fastener.size is mount.usual_anchor:
            check = check.noted(text("{}'s value applies only in uncracked concrete, far from any edge.", mount.source))
        return check.noted(advice.other_anchor(forces, code))

    return found.worded(amend) if isinstance(found, Rating) and not found.rests_on else found
