"""From the forces on a foot to those on each anchor, for every combination and every way in which it may act."""

import math
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railbim.analysis import rigid_plate
from railbim.analysis.rigid_plate import Block, Elastic, RigidPlate
from railbim.codes.anchorage import Assessed, BaseMaterial, Evaluation, Group, GroupLoads, Resistance, Rod, Shank
from railbim.codes.code import DesignCode
from railbim.components.anchors.edges import ground_of
from railbim.components.anchors.fastener import LAG_SCREW, PLATED_BOLT, TAPPED, THROUGH_BOLT, Fastener
from railbim.components.anchors.footing import QUANTITIES, Fixing
from railbim.core.forces import Combinations, Floats
from railbim.core.rating import Demands, Mask
from railbim.core.text import Text, text
from railbim.core.units import FORCE, LENGTH, MOMENT, STRESS

Indices = NDArray[np.intp]
_Bases = tuple[tuple[RigidPlate, Block], ...]

_KINDS: dict[str, Literal["lag", "bolt", "plated bolt", "tapped"]] = {
    LAG_SCREW.name: "lag",
    THROUGH_BOLT.name: "bolt",
    PLATED_BOLT.name: "plated bolt",
    TAPPED.name: "tapped",
}
# The least structure that is counted on beside an anchor, to keep its tension finite.
_SLIVER = 1.0
_INWARD = np.array([1.0, -1.0, -1.0, 1.0, 1.0, 1.0])[:, None]
# In the face, as (out, down). Outward and downward comes first.
_WAYS = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1)], dtype=float).T[..., None]


class Loads(NamedTuple):
    """On one foot, with a row for each combination."""

    live: Floats
    """(quantity, row): those of `QUANTITIES`, and then the pull on a pair."""
    weight: Floats
    """(quantity)"""
    factors: Floats
    """(2, row) On weight that adds to the load, and on weight that helps."""
    flags: Mask
    """(4, row) Nominal, brief, earthquake and lasting, as a `GroupLoads` has them."""

    def rows(self, chosen: Indices) -> "Loads":
        return Loads(self.live[:, chosen], self.weight, self.factors[:, chosen], self.flags[:, chosen])


def loads_of(demands: Demands, lasting: float = 1.0) -> Loads:
    """The last row is the weight alone, with that factor. A gate's leaf is part of it, though it may act either way."""
    names, (factors, flags, _) = demands.forces.names, _rows(demands.combinations, lasting)
    own = *QUANTITIES, "pair" if "pair" in names else "pull"
    table, live = demands.forces.table[:, [*map(names.index, own)]], np.zeros((len(own), flags.shape[1]))
    live[:, :-1] = [*map(demands.live, own)]
    if demands.forces.loading.size("gate"):
        leaf = [row for row, state in enumerate(demands.forces.loading.states) if state.case == "gate"]
        live[:, -1] = lasting * table[leaf].max(axis=0, initial=0.0)
    return Loads(live, table[-1], factors, flags)


def undominated(demands: Demands, loads: Loads) -> Indices:
    """The rows that apply, less those that a like one equals or exceeds in every force; and last the weight alone."""
    rows, every_kind = np.flatnonzero(demands.applies), _rows(demands.combinations, 1.0)[2]
    # With the heaviest of each kind first, a row can be outdone only by one before it.
    weights = (1 / np.maximum(loads.live.max(axis=1), 1e-9)) @ loads.live
    rows = rows[np.lexsort((-weights[rows], every_kind[rows]))]
    kinds, forces = every_kind[rows], loads.live.take(rows, axis=1).astype(np.float32)
    # The very first outdoes most, which spares comparing every pair.
    firsts = kinds.searchsorted(kinds)
    left = (forces > forces.take(firsts, axis=1)).any(axis=0) | (firsts == np.arange(len(rows)))
    rows, forces, own = rows[left], forces.compress(left, axis=1), np.arange(left.sum())
    outdone_by = own.copy()
    for first, stop in pairwise([0, *(np.flatnonzero(np.diff(kinds[left])) + 1).tolist(), len(rows)]):
        if stop - first > 1:
            alike = forces[:, first:stop]
            outdone_by[first:stop] = first + (alike[:, :, None] <= alike[:, None]).all(axis=0).argmax(axis=1)
    return np.append(np.sort(rows[outdone_by == own]), len(demands.applies))


@lru_cache(maxsize=128)
def _rows(combinations: Combinations, lasting: float) -> tuple[Floats, Mask, Indices]:
    """Their factors and flags; and for each, the first that a verdict would treat alike."""
    rows = [(row.dead, row.helping_dead, row.nominal, row.brief, row.load == "earthquake", 0) for row in combinations]
    table = np.array([*rows, (lasting, lasting, 0, 0, 0, 1)], dtype=float).T
    kinds, firsts = np.empty(len(rows), np.intp), dict[object, int]()
    for _, group in combinations.groups:
        kinds[group] = [firsts.setdefault((group.start, row), at) for at, row in enumerate(rows[group], group.start)]
    return table[:2], table[2:] > 0, kinds


class Outcome(NamedTuple):
    """Each array runs through the rows once for each way in which they may act."""

    on_foot: Floats
    """(quantity, way and row): signed, and with the weight."""
    carried: GroupLoads
    bearing: tuple[Resistance, ...]


class Seated:
    """One foot on its structure. It is made once, and keeps what does not depend on the load."""

    def __init__(self, fastener: Fastener, fixing: Fixing, code: DesignCode, rod: Rod | None, may_end: bool) -> None:
        mount, substrate, footing = fixing
        self.fastener, self.footing, self.code = fastener, footing, code
        self.ground = ground_of(footing, substrate, fastener.depth)
        self.packing = substrate.packing if footing.level is None else 0.0
        thickness = mount.room_for_anchor(substrate) or math.inf
        structure = BaseMaterial(
            substrate.material,
            thickness,
            substrate.concrete_strength,
            substrate.cracked,
            substrate.concrete_kind == "lightweight",
            substrate.species,
            bool(substrate.outdoors),
            substrate.hot,
            substrate.warm,
        )
        group = Group(
            footing.placed(footing.anchors),
            self.ground.nearest if may_end else self.ground.known,
            self.ground.own,
            footing.spacing,
            footing.grip,
            footing.metal_strength,
            # A length of shoe bears on as far as the next.
            math.inf if any(side.share <= footing.length for side in footing.sides) else footing.length,
            footing.turn,
            footing.leaf,
            footing.level is None,
            self.packing,
            self.ground.known if may_end else None,
        )
        kind = fastener.size.evaluated(fastener.depth) if fastener.size else _KINDS.get(fastener.name)
        depth = min(fastener.depth, thickness) if kind == "tapped" else fastener.depth
        self.anchorage = code.anchorage(Shank(kind, fastener.diameter, depth, rod), group, structure)
        self._edges_matter = isinstance(kind, Evaluation | Assessed)

    @cached_property
    def _bases(self) -> _Bases:
        """Under the usual factors, and at nominal strength. The foot bears only where there is structure."""
        footing, anchorage, body = self.footing, self.anchorage, self.footing.body
        outline = footing.outline
        if self.ground.half_width < footing.width / 2:
            outermost = max(abs(y) for _, y in footing.anchors)
            outline = outline._replace(held_within=round(max(self.ground.half_width, outermost + _SLIVER), 3))
        plates = [RigidPlate(outline, footing.anchors)] * 2
        if body:
            plastic = self.code.metal(
                body.limit_state, body.plate_yield * body.plate_thickness**2 / 4, text("Fy t^2 / 4")
            )
            strengths = plastic.design * anchorage.level, plastic.nominal
            plates = [RigidPlate(outline, footing.anchors, body.corners, each) for each in strengths]
        blocks = (Block(stress, anchorage.least_lever) for stress in anchorage.bearing[:2])
        return tuple(zip(plates, blocks, strict=True))

    def stands_as(self, other: "Seated") -> bool:
        """For one foot on two guesses at its structure: whether the same loads give its anchors the same forces."""
        return self._bases == other._bases and self.anchorage.spring == other.anchorage.spring

    @cached_property
    def _area(self) -> float:
        return self._bases[0][0].outline.area

    @cached_property
    def _mirrors(self) -> tuple[list[int], list[int]]:
        """Each anchor's place among them, once mirrored in x, and in y."""
        spots = self.footing.anchors

        def nearest(to: tuple[float, float]) -> int:
            return min(range(len(spots)), key=lambda at: math.dist(spots[at], to))

        return [nearest((-x, y)) for x, y in spots], [nearest((x, -y)) for x, y in spots]

    def on_foot(self, loads: Loads) -> Floats:
        """(quantity, way and row). On the floor, weight is not counted on to hold the foot down."""
        adverse: Floats = loads.live + loads.weight[:, None] * loads.factors[0]
        if self.footing.level is None:
            adverse[0] = adverse[5] = loads.live[0]
            if self.packing:
                adverse[1] += self.packing * adverse[2]
                # A shoe is too long to rock on its packing.
                adverse[4] += self.packing * adverse[3] * (adverse[4] > 0)
            return adverse
        out, down = _WAYS
        # Weight helps where the load is upward, or where it tips the foot inward and has no vertical part.
        helps = np.where(loads.live[2] > 0, down < 0, out < 0)
        across = down * loads.live[2] + loads.weight[2] * np.where(helps, loads.factors[1], loads.factors[0])
        ways = np.empty((len(adverse), *across.shape))
        ways[:] = adverse[:, None]
        ways[[0, 1, 5]] *= out
        ways[1] += across * self.footing.arm
        ways[2] = across
        return ways.reshape(len(adverse), -1)

    def tipping(self, on_foot: Floats) -> Floats:
        """As the plate's statics takes them. A round foot on one anchor is the same whichever way it tips."""
        pull, moment, racking = on_foot[0], np.abs(on_foot[1]), on_foot[4]
        plate = self._bases[0][0]
        if plate.outline.round and len(plate.anchors) == 1 and plate.outline.held_within == math.inf:
            return rigid_plate.loads(pull, np.hypot(moment, racking), 0 * racking)
        return rigid_plate.loads(pull, moment, racking)

    def tensions(self, tipping: Floats, nominal: Mask) -> Floats:
        """(row, anchor). Feet that differ only in what lies beside them share the work."""
        return _tensions(self._bases, self.anchorage.spring, tipping.tobytes(), nominal.tobytes())

    def outcome(self, loads: Loads) -> Outcome:
        """Each load takes its factor before the anchors' forces are found, since those are not in proportion."""
        on_foot, count = self.on_foot(loads), loads.live.shape[1]
        tipping, flags = self.tipping(on_foot), _repeated(loads.flags, on_foot.shape[1] // count)
        tensions, several = self.tensions(tipping, flags[0]), len(self.footing.anchors) > 1
        bearing = self._bearing(tipping, flags[0]) if self.anchorage.crushes else ()
        if several:
            # A foot that tips toward +y lifts the other side.
            tensions = np.where(on_foot[1, :, None] > 0, tensions[:, self._mirrors[1]], tensions)
        if self._edges_matter and self.footing.level is None:
            on_foot = np.concatenate([on_foot, on_foot * _INWARD], axis=1)
            tensions = np.concatenate([tensions, tensions[:, self._mirrors[1]]])
        if self._edges_matter and several and on_foot[4].any():
            on_foot, tensions = _repeated(on_foot, 2), np.concatenate([tensions, tensions[:, self._mirrors[0]]])
        pull, moment, across, along, _, pair = on_foot
        shear = np.hypot(across, along) / self.footing.in_shear
        if twisting := self.footing.twisting_shear:
            # Our rule for a twist: the shear on the group, each way, that is at least as hard on its worst anchor.
            on_group = np.abs(moment) * twisting * max(2.0, len(self.footing.anchors) / math.sqrt(2))
            shear += np.abs(moment) * twisting
            across, along = np.copysign(np.abs(across) + on_group, across), along + on_group
        beside = np.maximum(0.0, pair - pull) * (pull > 0)
        carried = GroupLoads(tensions, beside, shear, across, along, *_repeated(flags, len(pull) // len(tipping)))
        return Outcome(on_foot, carried, bearing)

    def _bearing(self, tipping: Floats, nominal: Mask) -> tuple[Resistance, ...]:
        """Whether a block of stress between the toe and the farthest anchors can balance the load at all."""
        strength = self.anchorage.bearing
        about, resisted = rigid_plate.crushing(*self._bases[0], tipping)
        if nominal.any():
            about[nominal], resisted[nominal] = rigid_plate.crushing(*self._bases[1], tipping[nominal])
        stress = np.where(nominal, strength.nominal, strength.design)

        def block(row: int) -> Text:
            shown = "its nominal strength" if nominal[row] else strength.working
            return text("{} = {}", shown, STRESS(float(stress[row])))

        def tipped(row: int) -> Text:
            return text("M about the farthest anchors, against a block of {} that reaches them", block(row))

        at_toe = Resistance("Bearing at the toe", strength.source, about, resisted, tipped, MOMENT)
        if self.footing.level is None:
            return (at_toe,)
        pushed, whole = np.maximum(0.0, -tipping[:, 1]), stress * self._area
        return at_toe, Resistance(
            "Bearing in compression",
            strength.source,
            pushed,
            whole,
            lambda row: text("{} on the whole foot", block(row)),
        )

    def forces_text(self, outcome: Outcome, at: int) -> Text:
        pull, moment, across, along, racking, _ = outcome.on_foot[:, at].tolist()
        on_foot = text(
            "M = {}{}, N = {} and V = {} on a stiff foot{}",
            MOMENT(abs(moment)),
            text(" with {} along the guard", MOMENT(racking)) if racking > 1e-3 * abs(moment) else "",
            FORCE(max(0.0, pull)),
            FORCE(math.hypot(across, along)),
            text(", under {} of shims", LENGTH(self.packing)) if self.packing else "",
        )
        if twisting := abs(moment) * self.footing.twisting_shear:
            return text("{}, which the slope twists, adding a shear of {} to each anchor", on_foot, FORCE(twisting))
        return on_foot


@lru_cache(maxsize=16)
def _tensions(bases: _Bases, spring: float | None, of_loads: bytes, of_nominal: bytes) -> Floats:
    """Where the base is elastic but its toe would crush, they grow to those of a stress block."""
    tipping, nominal = np.frombuffer(of_loads).reshape(-1, 4), np.frombuffer(of_nominal, bool)
    found = rigid_plate.tensions(*bases[0], tipping)
    if nominal.any():
        found[nominal] = rigid_plate.tensions(*bases[1], tipping[nominal])
    if not spring:
        return found
    elastic = rigid_plate.tensions(RigidPlate(*bases[0][0][:2]), Elastic(spring), tipping)
    worst = elastic.max(axis=1, keepdims=True)
    grown = elastic * np.maximum(1.0, found.max(axis=1, keepdims=True) / np.maximum(worst, 1e-9))
    return np.where(worst > 1e-9, grown, found)


def _repeated(rows: NDArray[Any], times: int) -> NDArray[Any]:
    return rows if times == 1 else np.concatenate([rows] * times, axis=1)


@lru_cache(maxsize=4096)
def seated(
    fastener: Fastener, fixing: Fixing, code: DesignCode, rod: Rod | None = None, may_end: bool = False
) -> Seated:
    """`may_end` takes the structure to stop wherever it could."""
    return Seated(fastener, fixing, code, rod, may_end)
