"""What the design of anchors shares, whatever they are set in."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railbim.analysis.rigid_plate import Balance, Outline, crushing_moment
from railbim.codes import aisc360
from railbim.codes.aci318.factors import load_factor
from railbim.codes.aci318.groups import Box
from railbim.components.anchor_working import Mode, Sketch
from railbim.core.check import Check, Load, Status, rule
from railbim.core.text import Text, text
from railbim.core.units import FORCE, LENGTH, MOMENT, RATIO, STRESS
from railbim.systems.anchorage.footing import NO_FORCES, Action, Fixing, Forces


class Outcome(NamedTuple):
    """Of one combination of loads."""

    load: Load
    forces: Forces
    factors: tuple[float, float]
    """On the load, and on dead load."""
    tensions: tuple[float, ...]
    modes: dict[str, tuple[Mode, ...]]
    """By the id of the check that they belong to."""


class Method(ABC):
    """It is made once for each fixing, so it can keep what does not depend on the load."""

    dead_factors: tuple[float, ...] = (1.0, 0.6)
    """Where weight adds to the load, and where it helps."""
    factored = False
    ways: int | None = 1
    """How many of `Fixing.ways` can govern. Where no edge bears on strength, the first is the worst."""

    def __init__(self, fixing: Fixing) -> None:
        self.fixing, self.footing, self.substrate = fixing, fixing.footing, fixing.substrate
        self.fastener, self.dead = fixing.fastener, fixing.dead

    @abstractmethod
    def balance(self, outline: Outline, anchors: tuple[float, ...], pull: float, moment: float) -> Balance:
        """The rigid plate on this substrate."""

    @abstractmethod
    def modes(
        self, load: Load, forces: Forces, heading: float, tensions: tuple[float, ...]
    ) -> dict[str, tuple[Mode, ...]]: ...

    def standing_checks(self) -> Iterator[Check]:
        """Those that no live load or wind bears on."""
        return iter(())

    def qualified(self, check: Check) -> Check:
        """A check of strength, with the doubts that its capacity carries."""
        return check

    def sketch(self, tensions: tuple[float, ...]) -> Sketch | None:
        return None

    def outcomes(self, action: Action, scale: float = 1.0) -> Iterator[Outcome]:
        """Each load takes its factor before the anchors' forces are found, since those are not in proportion."""
        factor = load_factor(action.load) if self.factored else 1.0
        for live in self.fixing.ways(action.forces)[: self.ways]:
            for dead_factor in self._dead_factors(live):
                forces = live.factored(scale * factor, self.dead, dead_factor)
                tensions = self.tensions(forces, action.heading)
                modes = self.modes(action.load, forces, action.heading, tensions)
                yield Outcome(action.load, forces, (factor, dead_factor), tensions, modes)

    def _dead_factors(self, live: Forces) -> tuple[float, ...]:
        dead = self.dead
        opposed = live.moment * dead.moment < 0 or live.across * dead.across < 0
        return self.dead_factors if opposed else self.dead_factors[:1]

    def tensions(self, forces: Forces, heading: float = 0.0) -> tuple[float, ...]:
        """In each anchor. What racking adds is found apart, and goes to the side toward +x."""
        levers = self.levers(heading if forces.moment >= 0 else heading + math.pi)
        found = self.balance(self.footing.outline(), levers, forces.pull, abs(forces.moment)).tensions
        if not forces.racking:
            return found
        racked = self.balance(self.footing.outline(along=True), self.levers(math.pi / 2), 0.0, forces.racking)
        return tuple(one + other for one, other in zip(found, racked.tensions, strict=True))

    def levers(self, heading: float) -> tuple[float, ...]:
        """From the centre toward the side that lifts, as the foot tips toward y turned by `heading`."""
        cos, sin = math.cos(heading), math.sin(heading)
        return tuple(round(x * sin - y * cos, 6) for x, y in self.footing.anchors)

    def shear_on_one(self, forces: Forces) -> float:
        return math.hypot(forces.across, forces.along) / self.footing.in_shear

    def bearing(self, forces: Forces, heading: float, stress: float, clause: str, symbol: str) -> tuple[Mode, ...]:
        """Whether a block of stress between the toe and the farthest anchors can balance the load at all."""
        outline, levers = self.footing.outline(), self.levers(heading if forces.moment >= 0 else heading + math.pi)
        demand = max(0.0, abs(forces.moment) - forces.pull * max(levers))
        working = text(
            "M about the farthest anchors, against a block of {} = {} that reaches them", symbol, STRESS(stress)
        )
        tipping = Mode("Bearing at the toe", clause, demand, crushing_moment(outline, levers, stress), working, MOMENT)
        if forces.pull >= 0:
            return (tipping,)
        area, working = outline.contact(outline.depth / 2)[0], text("{} = {} on the whole foot", symbol, STRESS(stress))
        return tipping, Mode("Bearing under a push", clause, -forces.pull, stress * area, working)

    def prying(self, load: Load, tensions: tuple[float, ...]) -> dict[str, tuple[Mode, ...]]:
        """A plate that is too thin levers on its tip, and is no rigid plate."""
        leaf, strength = self.footing.leaf, self.footing.metal_strength
        if leaf is None or leaf.arm <= 0:
            return {}
        terms = LENGTH(leaf.width), STRESS(strength), LENGTH(leaf.thickness), LENGTH(leaf.arm)
        working = text("Tu up to 0.9 p Fu t^2 / 4 b' causes none, p = {}, Fu = {}, t = {}, b' = {}", *terms)
        factored = max(tensions) * (1.0 if self.factored else load_factor(load))
        capacity = aisc360.tension_without_prying(*leaf, strength)
        return {"anchor.prying": (Mode("Prying", "AISC Manual part 9", factored, capacity, working),)}

    def drawn(self, tensions: tuple[float, ...], edges: Box, strip: Box, reach: float = 0.0) -> Sketch:
        footing = self.footing
        anchors, in_face = footing.placed(footing.anchors), footing.level is not None
        return Sketch(footing.rim(), anchors, self.fastener.diameter, tensions, edges, strip, reach, in_face)

    def forces_text(self, outcome: Outcome) -> Text:
        forces, (factor, dead_factor) = outcome.forces, outcome.factors
        on_foot = text(
            "M = {}, N = {} and V = {} on a rigid foot",
            MOMENT(abs(forces.moment)),
            FORCE(max(0.0, forces.pull)),
            FORCE(math.hypot(forces.across, forces.along)),
        )
        if not self.factored:
            return on_foot
        weight = text(" + {} D", RATIO(dead_factor)) if self.dead != NO_FORCES else ""
        return text("{}, under {} {}{}", on_foot, RATIO(factor), "W" if outcome.load == "wind" else "L", weight)


def governing(modes: Sequence[Mode]) -> Mode:
    return modes[0] if len(modes) == 1 else max(modes, key=lambda mode: mode.ratio)


def interaction(tension: Sequence[Mode], shear: Sequence[Mode], limit: float, clause: str) -> Mode:
    pulled, slid = governing(tension), governing(shear)
    working = text(
        "{} in tension ({}) + {} in shear ({})",
        RATIO(pulled.ratio),
        pulled.name.lower(),
        RATIO(slid.ratio),
        slid.name.lower(),
    )
    return Mode("Tension with shear", clause, pulled.ratio + slid.ratio, limit, working, RATIO)


def at_least(id: str, needed: float, there: float | None, what: Text | str, source: str, column: str = "") -> Check:
    """A least distance. `there` is None where the layout's `column` is blank."""
    formula = text("{} must be at least {}", what, LENGTH(needed))
    check = Check(id, None, needed, there if there is None else max(there, 0.0), LENGTH, formula, source)
    return check.doubted(text("It is not given. Fill in `{}`.", column) if there is None else None)


def room_for(id: str, needed: float, there: float | None, what: Text | str, source: str, column: str = "") -> Check:
    """The same for a size that is chosen to fit. Where it does, it has no utilisation, lest that hide the load's."""
    check = at_least(id, needed, there, what, source, column)
    if there is None or check.status is not Status.PASS:
        return check
    return rule(id, Status.PASS, text("{}, and is {}", check.formula, LENGTH(there)), source)
