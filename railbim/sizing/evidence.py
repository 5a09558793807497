"""What the designs that were tried say of those that were not: for each, a floor under its utilization.

A design is passed over only if its floor is above 1. Where the code lets a laminate go without its rail, a design needs
two such floors: one with a light lost, and one with the rail off.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from railbim.checking.look import Unmet
from railbim.core.check import FULLY_USED, Status
from railbim.core.forces import Floats
from railbim.sizing.aims import RELIEF_OF_AN_ANCHOR, Judge
from railbim.sizing.choices import USUAL, AnchorChoice, Choice
from railbim.sizing.grid import Factors, Grid, Place
from railbim.sizing.relief import Overload, Reliefs

BROKEN = 1e3
"""The utilization of a rule that is broken, which no lighter load mends."""

# The usual columns that a rule reads, by the end of its id. Any other may read them all.
_READS = {
    "guard.height": (),
    "guard.glass_type": ("glass",),
    "rail.scope": ("glass", "cap_rail"),
    "rail.stiffness": ("cap_rail", "mount"),
    "rail.light_lost": ("glass", "max_width", "cap_rail"),
    "guard.top_rail": ("glass", "max_width", "cap_rail"),
    "clamp.panel_length": ("glass", "max_width"),
    "guard.handrail": ("glass", "cap_rail"),
    "anchor.spacing": ("max_width", "supports", "pair_spacing", "mount"),
    "anchor.slab_end": USUAL,
    ".scope": ("glass", "mount"),
}
# These read none of the columns that only one system has.
_WHATEVER_THE_SYSTEM = "guard.height", "guard.glass_type", "guard.top_rail"

Way = Literal["always", "lost", "bare"]
"""`lost` counts only if the guard needs its rail, which `bare` shows that it does."""


class Sighting(NamedTuple):
    """Some of the findings on one design. It serves every aim."""

    choice: Choice
    found: Sequence[Unmet]
    bare: bool = False


def way_of(unmet: Unmet, strict: bool) -> Way:
    causes = unmet.causes
    lost = causes and (causes.worst if strict else causes.firm).situation.light_lost
    return "lost" if lost or unmet.check.id == "guard.top_rail" else "always"


def reads(unmet: Unmet) -> Sequence[str] | None:
    """The usual columns that a rule reads, if that is known."""
    if unmet.kind == "anchor" and unmet.check.id not in _READS:
        return "mount", "pair_spacing"
    return next((columns for id, columns in _READS.items() if unmet.check.id.endswith(id)), None)


class _Floors:
    """Each array has a length of 1 along the columns that it does not yet vary with."""

    def __init__(self, dimensions: int) -> None:
        nothing = np.zeros([1] * dimensions, np.float32)
        self.of: dict[Way, Floats] = dict.fromkeys(("always", "lost", "bare"), nothing)  # type: ignore[arg-type]

    def lift(self, way: Way, floor: Floats) -> None:
        self.of[way] = np.maximum(self.of[way], floor, dtype=np.float32)


def _at(floor: Floats, place: Place) -> float:
    return float(floor[tuple(at if length > 1 else 0 for at, length in zip(place, floor.shape, strict=True))])


class Evidence:
    """For one aim. `needs_rail` is infinite for each design that cannot be excused its rail, and otherwise nought."""

    def __init__(self, grid: Grid, reliefs: Reliefs, judge: Judge, group: Sequence[int], needs_rail: Floats) -> None:
        self._grid, self._reliefs, self._judge, self._group = grid, reliefs, judge, group
        self._above = _Floors(len(grid.shape))
        self._above.lift("bare", needs_rail)
        self._on_foot: dict[tuple[object, ...], _Floors] = {}
        """By mount and fixing; and by mount, diameter and spacing, for the parts that the anchors hold down."""

    def add(self, sighting: Sighting) -> None:
        choice, worst = sighting.choice, dict[tuple[Way, tuple[object, ...], Overload], float]()
        for unmet in filter(self._judge.stands_in_the_way, sighting.found):
            if sighting.bare and (unmet.check.status is not Status.FAIL or self._judge.rail_is_in_doubt):
                continue
            way = "bare" if sighting.bare else way_of(unmet, self._judge.strict)
            firm = sighting.bare or not self._judge.strict
            ratio, causes = _ratio(unmet, firm), unmet.causes
            combination = causes and (causes.firm if firm else causes.worst)
            if combination and combination.factors and ratio > FULLY_USED and unmet.leg in self._group:
                loaded = self._reliefs.loaded(choice, unmet, combination, sighting.bare)
                for foot, share in self._feet(choice, unmet):
                    worst[way, foot, loaded] = max(worst.get((way, foot, loaded), 0.0), share * ratio)
            else:
                # A leg outside the group may be overloaded, and then has no law.
                known = None if unmet.leg not in self._group and combination and combination.factors else reads(unmet)
                own = () if unmet.check.id in _WHATEVER_THE_SYSTEM else (column for column, _ in choice.own)
                columns = (*(USUAL if known is None else known), *own)
                on_foot = unmet.kind == "anchor" or (unmet.on_the_foot and known is None)
                self.rule_out(choice, columns, ratio if ratio > FULLY_USED and causes else BROKEN, way, on_foot)
        for (way, foot, loaded), ratio in worst.items():
            self._lift(way, foot, ratio, self._reliefs.of(choice, loaded))

    def rule_out(
        self, choice: Choice, columns: Iterable[str], ratio: float = BROKEN, way: Way = "always", on_foot: bool = False
    ) -> None:
        """Every design that is the same in these columns."""
        values = choice.columns
        factors = {column: self._grid.only(column, values[column]) for column in columns}
        self._lift(way, (choice.mount, choice.fixing) if on_foot else (), ratio, factors)

    def _lift(self, way: Way, foot: tuple[object, ...], ratio: float, factors: Factors) -> None:
        if foot:
            factors = {column: values for column, values in factors.items() if column != "mount"}
        floors = self._on_foot.setdefault(foot, _Floors(len(self._grid.shape))) if foot else self._above
        # Rounded to single precision, a design that is just over must stay so.
        floors.lift(way, (ratio + 1e-6) * self._grid.product(factors))

    @staticmethod
    def _feet(choice: Choice, unmet: Unmet) -> Iterator[tuple[tuple[object, ...], float]]:
        yield (choice.mount, choice.fixing) if unmet.on_the_foot else (), 1.0
        if unmet.on_the_foot and unmet.kind != "anchor":
            yield _holes(choice), RELIEF_OF_AN_ANCHOR

    def above_the_foot(self, choice: Choice) -> float:
        """The floor, whatever its connection."""
        place = self._grid.place_of(choice)
        always, lost, bare = (_at(floor, place) for floor in self._above.of.values())
        return max(always, min(lost, bare))

    def on_the_foot(self, choice: Choice) -> float:
        """The floor that comes of its connection."""
        always, lost, bare = self._of_foot(choice)
        place = self._grid.place_of(choice)
        lost_above, bare_above = _at(self._above.of["lost"], place), _at(self._above.of["bare"], place)
        return max(always, min(lost, max(bare, bare_above)), min(lost_above, bare))

    def awaits_the_bare_glass(self, choice: Choice) -> bool:
        """Whether it is an obstacle that the rail does not stay, if the glass turns out to need one."""
        place, (_, lost, bare) = self._grid.place_of(choice), self._of_foot(choice)
        return max(lost, _at(self._above.of["lost"], place)) > 1 >= max(bare, _at(self._above.of["bare"], place))

    def _floors_under(self, choice: Choice) -> list[_Floors]:
        return [self._on_foot[key] for key in ((choice.mount, choice.fixing), _holes(choice)) if key in self._on_foot]

    def _of_foot(self, choice: Choice) -> list[float]:
        place, floors = self._grid.place_of(choice), self._floors_under(choice)
        return [max((_at(each.of[way], place) for each in floors), default=0.0) for way in self._above.of]

    def floors(self) -> Floats:
        """Of every design, whatever its connection."""
        always, lost, bare = self._above.of.values()
        return np.broadcast_to(np.maximum(always, np.minimum(lost, bare)), self._grid.shape)

    def add_connections(self, choice: Choice, fixings: Sequence[AnchorChoice]) -> None:
        """A design is no better than on the best of the fixings, which must be all that its mount takes."""
        least = np.full([1] * len(self._grid.shape), BROKEN)
        for fixing in fixings:
            both = _Floors(len(self._grid.shape))
            for floors in self._floors_under(choice.on(fixing)):
                for way, floor in floors.of.items():
                    both.lift(way, floor)
            always, lost, bare = both.of.values()
            lost, bare = np.maximum(lost, self._above.of["lost"]), np.maximum(bare, self._above.of["bare"])
            least = np.minimum(least, np.maximum(always, np.minimum(lost, bare)))
        self._above.lift("always", least * self._grid.along("mount", self._grid.only("mount", choice.mount)))


def _holes(choice: Choice) -> tuple[object, ...]:
    return choice.mount, choice.fixing.anchor_diameter, choice.fixing.bolt_spacing


def _ratio(unmet: Unmet, firm: bool) -> float:
    """If `firm`, with every doubt turning out well."""
    check = unmet.check
    demand = check.favourable if firm and check.favourable is not None else check.demand
    return min(BROKEN, demand / check.capacity) if demand and check.capacity else 0.0
