"""One group of anchors under all of its loads: its ratings, and the wind that it allows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from railbim.codes.anchorage import Resistance, Resistances, Rod
from railbim.codes.code import GALE, DesignCode, Material
from railbim.components.anchors.edges import notch
from railbim.components.anchors.fastener import Fastener
from railbim.components.anchors.foot_working import FootWorking, cases_on
from railbim.components.anchors.footing import QUANTITIES, Fixing
from railbim.components.anchors.statics import Indices, Loads, Outcome, Seated, loads_of, seated, undominated
from railbim.components.anchors.working import Mode, Sketch, Working
from railbim.core.check import FULLY_USED, Check, Doubt
from railbim.core.forces import Combinations, Floats, Forces
from railbim.core.rating import NOT_RATED, Demands, Mask, Rating, is_at_rest, under_words
from railbim.core.text import text

_PRYING = Doubt(
    "prying",
    "The plate is thin enough to pry on its anchors, which adds to their tension. Use a thicker one.",
    "an engineer's calculation",
)
# In gales.
_WINDS = np.r_[0, np.geomspace(1 / 32, 64, 12)]


def slab_end(fixing: Fixing, otherwise: str = "use stronger anchors") -> Doubt:
    if notch(fixing.footing, fixing.substrate):
        reason = "It passes only if the concrete fills the steps to the nosing line. Fill in the stringer's `upstand`"
    else:
        reason = (
            "It passes only if the concrete continues past the guard's end. "
            "Give the least distance to any edge, that one included, as `edge_distance`"
        )
    return Doubt("slab_end", f"{reason}, or {otherwise}.", "a drawing that shows the concrete there")


class Setting(NamedTuple):
    """Anchors as they are built, in their place, under one design code."""

    fastener: Fastener
    fixing: Fixing
    code: DesignCode
    rod: Rod | None = None

    def seated(self, may_end: bool = False) -> Seated:
        return seated(*self, may_end)

    @property
    def near_an_end(self) -> bool:
        """Whether the concrete could stop nearer than the layout shows. In wood that is for the framing's drawing."""
        ground = self.seated().ground
        return self.fastener.size is not None and ground.nearest != ground.known

    @property
    def may_end(self) -> bool:
        return self.near_an_end and not self.fixing.substrate.runs_on

    @property
    def guesses(self) -> tuple[Doubt, ...]:
        guesses = self.seated().anchorage.guesses
        return (slab_end(self.fixing), *guesses) if self.may_end else guesses

    def under(self, loads: Loads, feared: tuple[Doubt, ...], *known: "Supposition") -> "Supposition":
        """Those that are `known` are under the same loads. A guess changes strengths, and seldom the statics."""
        on = self.seated(any(doubt.name == "slab_end" for doubt in feared))
        outcome = next((each.outcome for each in known if each.on.stands_as(on)), None) or on.outcome(loads)
        resistances = on.anchorage.resistances(outcome.carried, frozenset(feared))
        return Supposition(on, outcome, loads.live.shape[1], resistances | {"anchor.bearing": outcome.bearing})

    def governing(self, forces: Forces) -> tuple["Rows", Loads]:
        """The combinations that can govern, and their loads with the weight alone after them."""
        anchorage = self.seated().anchorage
        return _governing(replace(forces, site=None), self.code, anchorage.combined_as, anchorage.lasting[0])


@lru_cache(maxsize=32)
def _governing(forces: Forces, code: DesignCode, material: Material, lasting: float) -> tuple["Rows", Loads]:
    demands = code.combine(forces, material)
    loads = loads_of(demands, lasting)
    kept = undominated(demands, loads)
    return Rows(forces, demands.combinations, kept[:-1]), loads.rows(kept)


class Rows(NamedTuple):
    forces: Forces
    combinations: Combinations
    rated: Indices

    def rating(self, named: str, trial: "Supposition", id: str | None = None, only: Mask | None = None) -> Rating:
        """Of one check; or with no `id`, of whichever governs."""
        found, ratios = trial.ratios[id] if id else trial.worst, np.full(len(self.combinations), NOT_RATED)
        ratios[self.rated] = (found if only is None else np.where(only, found, NOT_RATED))[:-1]

        def describe(combination: int) -> Check:
            row = int(np.searchsorted(self.rated, combination))
            return trial.check(named, id or trial.worst_id(row), row, self, combination)

        return Rating(named, self.combinations, ratios, describe)


class Supposition:
    """Every way to fail, under every row of loads, on one set of guesses."""

    def __init__(self, on: Seated, outcome: Outcome, rows: int, resistances: Resistances) -> None:
        self.on, self.outcome, self._rows = on, outcome, rows
        self.creep = tuple(each.only(outcome.carried.lasting) for each in resistances.pop("anchor.sustained", ()))
        self.resistances = {id: modes for id, modes in resistances.items() if modes}
        self._ratios = {id: self._by_mode(modes) for id, modes in self.resistances.items()}
        self.ratios: dict[str, Floats] = {id: each.max(axis=(0, 1)) for id, each in self._ratios.items()}

    def _by_mode(self, modes: tuple[Resistance, ...]) -> Floats:
        """(mode, way, row)"""
        return np.array([mode.ratios for mode in modes]).reshape(len(modes), -1, self._rows)

    @cached_property
    def worst(self) -> Floats:
        """In each row, of all but prying, which is a doubt and no failure."""
        found: Floats = np.max([each for id, each in self.ratios.items() if id != "anchor.prying"], axis=0)
        if self.creep:
            found[-1] = max(found[-1], self._by_mode(self.creep).max())
        return found

    def worst_id(self, row: int) -> str:
        return max((id for id in self.ratios if id != "anchor.prying"), key=lambda id: self.ratios[id][row])

    def worked(self, id: str, row: int) -> tuple[Mode, tuple[Mode, ...], int]:
        """The mode that governs, all of that check's modes, and their place in the outcome."""
        ratios = self._ratios[id][:, :, row]
        at = int(ratios.max(axis=0).argmax()) * self._rows + row
        modes = tuple(_at(each, at) for each in self.resistances[id] if each.demand[at] >= 0)
        return max(modes, key=lambda mode: mode.ratio), modes, at

    def check(self, named: str, id: str, row: int, rows: Rows, place: int) -> Check:
        """`place` is that of the row's combination among them all."""
        (mode, modes, at), combination = self.worked(id, row), rows.combinations[place]
        situation = combination.situation.words
        under = text("{}, {}", combination.words, situation) if situation else combination.words
        formula = text("{}: {}", mode.name, mode.working)
        detail, on_foot = None, partial(self.on.forces_text, self.outcome, at)
        if id == "anchor.tension":
            formula = text("{}; from {}", formula, on_foot())
            detail = Working(modes, self._sketch(at), self.on.fastener.size, under, self._foot(at, rows, place))
        elif len(modes) > 1:
            detail = Working(modes, under=text("{}, which gives {}", under, on_foot()))
        numbers = mode.demand, mode.capacity, mode.dimension
        return Check(named, combination.load, *numbers, under_words(formula, combination), mode.clause, detail=detail)

    def sustained(self) -> Check:
        """Under the guard's weight alone, which has factors of its own."""
        row = len(self.worst) - 1
        creep = [_at(each, int(each.ratios.argmax())) for each in self.creep]
        mode = max((*creep, self.worked(self.worst_id(row), row)[0]), key=lambda each: each.ratio)
        working = text("{}, under {}: {}", mode.name, self.on.anchorage.lasting[1], mode.working)
        detail = Working(tuple(dict.fromkeys((mode, *creep))))
        return Check(
            "anchor.sustained", None, mode.demand, mode.capacity, mode.dimension, working, mode.clause, detail=detail
        )

    def _foot(self, at: int, rows: Rows, place: int) -> FootWorking:
        footing, combination = self.on.footing, rows.combinations[place]
        return FootWorking(
            footing,
            self.on.packing,
            cases_on(footing, rows.forces, combination, rows.combinations.factors[[place]].toarray()[0]),
            tuple(self.outcome.on_foot[: len(QUANTITIES), at].tolist()),
            tuple(self.outcome.carried.tensions[at].tolist()),
        )

    def _sketch(self, at: int) -> Sketch | None:
        footing, anchorage, tensions = self.on.footing, self.on.anchorage, self.outcome.carried.tensions[at]
        if not anchorage.crushes:
            return None
        rim, group, diameter = footing.placed(footing.outline.corners()), anchorage.group, self.on.fastener.diameter
        pulled = tuple(tensions.tolist())
        return Sketch(
            rim, group.spots, diameter, pulled, group.edges, group.own, anchorage.cone(tensions), not group.on_floor
        )


def _at(resistance: Resistance, at: int) -> Mode:
    name, clause, demand, capacity, working, dimension = resistance
    return Mode(
        name, clause, float(demand[at]), None if capacity is None else float(capacity[at]), working(at), dimension
    )


def ratings(setting: Setting, forces: Forces) -> Iterator[Rating | Check]:
    """No PASS and no FAIL rests on a guess. Where all holds with every guess unfavourable, that is what is shown."""
    (rows, loads), guesses = setting.governing(forces), setting.guesses
    shown = feared = setting.under(loads, guesses)
    if guesses and feared.worst.max() > FULLY_USED:
        shown = setting.under(loads, (), feared)
        yield from _in_doubt(setting, rows, loads, shown, feared)
    for id in shown.ratios:
        rating = rows.rating(id, shown, id)
        yield from _without_prying(rating) if id == "anchor.prying" else (rating,)
    hangs_in_a_face, carries_a_gate = setting.fixing.footing.level is not None, loads.live[:, -1].any()
    if carries_a_gate or (hangs_in_a_face and shown.on.anchorage.crushes and loads.weight.any()):
        yield shown.sustained()


def _in_doubt(
    setting: Setting, rows: Rows, loads: Loads, hoped: Supposition, feared: Supposition
) -> Iterator[Rating | Check]:
    """For the rows that hold only if some guesses turn out well: the fewest that overturn each."""
    guesses, unsettled = setting.guesses, (hoped.worst <= FULLY_USED) & (feared.worst > FULLY_USED)
    for count in range(1, len(guesses) + 1):
        settled = np.zeros_like(unsettled)
        for some in combinations(guesses, count) if unsettled.any() else ():
            trial = feared if some == guesses else setting.under(loads, some, hoped, feared)
            overturned, id = unsettled & (trial.worst > FULLY_USED), f"anchor.{some[0].name}"
            if overturned[:-1].any():
                yield rows.rating(id, hoped, only=overturned)
                yield rows.rating(id, trial, only=overturned)._replace(rests_on=frozenset(some))
            if overturned[-1]:
                yield open_because(id, trial.sustained(), some[0])
            settled |= overturned
        unsettled &= ~settled


def open_because(id: str, failure: Check, doubt: Doubt) -> Check:
    """For a failure that no live load bears on, and that only a doubt's unfavourable end gives."""
    assert failure.demand is not None and failure.capacity is not None
    found = text(
        "{}; that is {} against {}", failure.formula, *map(failure.dimension, (failure.demand, failure.capacity))
    )
    return Check(id, None, None, None, failure.dimension, found, failure.source).with_doubt(doubt)


def _without_prying(rating: Rating) -> Iterator[Rating]:
    """Prying is no failure in itself, so past its limit the check has no capacity."""
    if not (pries := rating.ratios > FULLY_USED).any():
        yield rating
        return
    yield rating.resting_on(_PRYING)
    yield rating._replace(ratios=np.where(pries, 0.0, rating.ratios)).worded(
        lambda check, row: _unlimited(check) if pries[row] else check
    )


def _unlimited(check: Check) -> Check:
    return Check(check.id, check.load, None, None, check.dimension, check.formula, check.source)


def allowable_wind(setting: Setting, forces: Forces) -> float | None:
    """The mode that governs changes with the wind, and so does the lever; so the wind is searched for.

    The answer lies on a chord below a utilisation that curves upward.
    """
    _, loads = setting._replace(code=setting.code.under_gale()).governing(forces)
    gales = np.flatnonzero(loads.live.any(axis=0))

    def used(winds: Floats) -> Floats:
        tried = loads.rows(np.tile(gales, len(winds)))
        trial = setting.under(tried._replace(live=tried.live * winds.repeat(len(gales))), setting.guesses)
        found: Floats = np.max(list(trial.ratios.values()), axis=0).reshape(len(winds), -1).max(axis=1)
        return found

    def crossing(winds: Floats, ratios: Floats) -> tuple[float, Floats]:
        first = max(1, int((ratios > 1).argmax()))
        return float(np.interp(1.0, ratios[first - 1 : first + 1], winds[first - 1 : first + 1])), winds[first - 1 :][
            :2
        ]

    if not len(gales) or (ratios := used(_WINDS)).max() <= 1:
        return None
    if ratios[0] > 1:
        return 0.0
    near, (low, high) = crossing(_WINDS, ratios)
    winds = np.array([low, near, min(1.02 * near, high), (near + high) / 2, high])
    return GALE * crossing(winds, used(winds))[0]


def worst_tension(demands: Demands, code: DesignCode) -> Floats:
    """On any one anchor, in each of a fitting's combinations that can govern. The forces' `site` is the `Fixing`."""
    fixing: Fixing = demands.forces.site
    on, every = seated(fixing.fastener, fixing, code), loads_of(demands)
    # The calm never governs, but an allowable wind is measured from it.
    kept = np.union1d(undominated(demands, every), np.flatnonzero(demands.where(is_at_rest)))
    loads, worst = every.rows(kept), np.zeros(every.live.shape[1])
    on_foot = on.on_foot(loads)
    nominal = np.tile(loads.flags[0], on_foot.shape[1] // len(kept))
    # The structure's stress and the plate's strength are at the anchors' level of load, which may be another.
    level = np.where(nominal, 1.0, on.anchorage.level)
    by_way = on.tensions(on.tipping(on_foot * level), nominal).max(axis=1) / level
    worst[kept] = by_way.reshape(-1, len(kept)).max(axis=0)
    return worst[:-1]
