"""The forces stage: a structure and its loads into what each gauge reads, by scenario and case, unfactored."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from railbim.analysis.arrangements import (
    PLACINGS,
    STATES,
    Placing,
    from_every_side,
    governing,
    on_other_face,
    pushed_any_way,
    under_patterns,
)
from railbim.analysis.band import Indices
from railbim.analysis.frame import Kind
from railbim.analysis.glass_stress import ReportsMethod, aimed_at, patterned, worst_of
from railbim.analysis.hermite import Array
from railbim.analysis.pane import Pane, SolvedPane, solve_pane
from railbim.analysis.scenario import Scenario
from railbim.analysis.solution import Solution, condensed
from railbim.analysis.stretches import GLASS, Neighbourhood, Numbering
from railbim.analysis.structure import Structure
from railbim.core.forces import Case, Situation, State


class Sizes(NamedTuple):
    """Of the loads on one member."""

    line: float = 0.0
    with_line: float = 0.0
    downward: float = 0.0
    point: float = 0.0
    infill: float = 0.0
    pressure: float = 0.0
    wind: float = 0.0
    lost: float = 0.0
    """For a light that may be lost: the point load that the rest must then carry."""
    lost_down: float = 0.0
    """The same, downward."""
    one: float = 1.0
    down_point: float = 0.0
    """A point load that acts only downward. `point` acts downward too."""
    handrail_down: float = 0.0
    lost_line: float = 0.0
    """For a light that may be lost: the part of the line load that the guard must then carry."""
    infill_line: float = 0.0
    """The line load, where it acts on the glass below a top rail."""
    raised: float = 1.0
    """Of the wind, the part that acts with its resultant raised too."""


class Study(NamedTuple):
    """Some load cases, on the structure in one scenario."""

    situation: Situation
    scenario: Scenario
    cases: tuple[Case, ...]
    only: tuple[tuple[str, ...], ...] = ()
    """The quantities of the only gauges that it can govern, if it cannot govern them all."""


@dataclass(frozen=True, eq=False)
class RunForces:
    states: tuple[State, ...]
    tables: tuple[Array, ...]
    """For each gauge: a row for each state and a last for the weight, and a column for each quantity."""
    shapes: dict[int, Array]
    """For each gauge on glass: the unit loads' weights that stress it most, in each state."""


_OF_MASS: tuple[Kind, ...] = "weight", "inertia x", "inertia y"


class _Effects(NamedTuple):
    """One placing of a load: the stretch's readings in each column."""

    placing: Placing
    readings: Array
    headings: Array


@lru_cache(maxsize=4)
def _numbering(structure: Structure, scenario: Scenario) -> Numbering:
    return Numbering(structure, [condensed(member, scenario) for member in structure.members])


@lru_cache(maxsize=16)
def forces_on(structure: Structure, sizes: tuple[Sizes, ...], studies: tuple[Study, ...]) -> RunForces:
    """`sizes` has the loads on each member."""
    numbering = _numbering(structure, studies[0].scenario)
    on_members = dict(zip(Sizes._fields, np.array(sizes).T, strict=True))
    on_members["down_point"] = np.maximum(on_members["down_point"], on_members["point"])
    on_members["raised wind"] = on_members["raised"] * on_members["wind"]
    cases = list(dict.fromkeys(State(study.situation, case) for study in studies for case in study.cases))
    if any("handrail point" in piece.kinds for piece in numbering.pieces):
        # A hand on the handrail has states of its own, next to the top rail's, so that their forces are not merged.
        cases = [state for state in cases for _ in range(1 + (state.case == "point"))]
    found = [np.zeros((len(cases) + 1, STATES, len(gauge.names))) for gauge in structure.gauges]
    shapes: dict[int, Array] = {}
    same_as = _even_winds(numbering, on_members["wind"], cases)
    for scenario in dict.fromkeys(study.scenario for study in studies):
        needed_cases = [
            study._replace(cases=tuple(case for case in study.cases if State(study.situation, case) not in same_as))
            for study in studies
            if study.scenario == scenario
        ]
        solved = _Solved(Solution(numbering, scenario), on_members, needed_cases)
        for stretch in numbering.stretches:
            effects: dict[int, list[_Effects]] = {}
            for state, placed in solved.effects(stretch):
                for each in placed:
                    effects.setdefault(cases.index(state) + (each.placing.how == "any way"), []).append(each)
            _read_sums(stretch, effects | {-1: solved.weight(stretch)}, solved.only, found)
            if effects and not solved.only:
                _read_glass(structure, scenario, stretch, effects, found, shapes)
        # A long run has room for one factorisation at a time.
        del solved
    copies, originals = ([cases.index(state) for state in each] for each in (same_as.keys(), same_as.values()))
    for table in (*found, *shapes.values()):
        table[copies] = table[originals]
    # A state that no gauge needs is left out.
    needed = np.logical_or.reduce([each[:-1].any(axis=2) for each in found])
    rows = np.flatnonzero(needed)
    return RunForces(
        tuple(cases[row // STATES] for row in rows),
        tuple(np.concatenate([each[:-1][needed], each[-1:].max(axis=1)]) for each in found),
        {gauge: weights[rows // STATES] for gauge, weights in shapes.items()},
    )


def _even_winds(numbering: Numbering, winds: Array, states: list[State]) -> dict[State, State]:
    """Where the wind is the same on every light, each of its states is that of the even wind."""
    if any(wind != 1 and "pressure" in piece.kinds for wind, piece in zip(winds, numbering.pieces, strict=True)):
        return {}
    pairs = ((state, state._replace(case="even wind")) for state in states if state.case == "wind")
    return {state: even for state, even in pairs if even in states}


class _Solved:
    """One scenario's solution, and the studies that are made on it."""

    def __init__(self, solution: Solution, sizes: dict[str, Array], studies: list[Study]) -> None:
        self._solution, self._sizes, self._studies = solution, sizes, studies
        self.only = studies[0].only if all(study.only for study in studies) else ()
        # A case's first placing always stands, so that it has a state.
        self._placings = {
            case: [first, *(each for each in others if sizes[each.size].any())]
            for case, (first, *others) in PLACINGS.items()
        }
        placings = (each for study in studies for case in study.cases for each in self._placings[case])
        spread = dict.fromkeys((each.kind, each.size) for each in placings if each.how in ("either face", "one way"))
        whole_glass = (study for study in studies if not study.situation.light_lost)
        self._kinds = {each.kind for study in whole_glass for case in study.cases for each in self._placings[case]}
        lumps = solution.numbering.lumps
        lumped = [(kind, size, lump) for kind, size in spread for lump in np.unique(lumps).tolist()]
        self._lumped = {load: at for at, load in enumerate(lumped, len(_OF_MASS))}
        loads = [(kind, sizes["one"]) for kind in _OF_MASS]
        loads += [(kind, sizes[size] * (lumps == lump)) for kind, size, lump in lumped]
        self._everywhere = solution.under_whole_loads(loads)

    def weight(self, stretch: Neighbourhood) -> list[_Effects]:
        readings = np.concatenate([self._everywhere[member][:, :1] for member in stretch.read])
        return [_Effects(Placing("weight", "one", "moving"), readings, np.zeros(1))]

    def effects(self, stretch: Neighbourhood) -> Iterator[tuple[State, list[_Effects]]]:
        whole = np.concatenate([self._everywhere[member] for member in stretch.read])
        each_load = self._under_each_load(stretch)
        for situation, _, cases, _ in self._studies:
            for case in cases:
                placings = self._placings[case]
                if situation.light_lost and case == "line":
                    found = [each for placing in placings for each in self._over_a_lost_light(stretch, placing)]
                elif situation.light_lost:
                    points = (placing for placing in placings if placing.how in ("moving", "any way"))
                    found = [each for placing in points for each in self._with_light_lost(stretch, placing)]
                else:
                    found = [each for placing in placings for each in self._placed(stretch, placing, each_load, whole)]
                if found:
                    yield State(situation, case), found

    def _under_each_load(self, stretch: Neighbourhood) -> dict[Kind, Array]:
        """Of each kind that the studies place."""
        kinds = sorted(self._kinds)
        if not kinds:
            return {}
        columns = [stretch.of_kind(kind) for kind in kinds]
        readings = self._solution.under_each_load(stretch, np.concatenate(columns))
        edges = pairwise(accumulate(map(len, columns), initial=0))
        return {kind: readings[:, first:last] for kind, (first, last) in zip(kinds, edges, strict=True)}

    def _placed(
        self, stretch: Neighbourhood, placing: Placing, each_load: dict[Kind, Array], whole: Array
    ) -> Iterator[_Effects]:
        if placing.how == "turning":
            yield _Effects(placing, whole[:, 1:3], np.zeros(0))
            return
        columns = stretch.of_kind(placing.kind)
        readings, sizes = each_load[placing.kind], self._sizes[placing.size][stretch.owners[columns]]
        if not sizes.all():
            readings, columns, sizes = readings[:, sizes != 0], columns[sizes != 0], sizes[sizes != 0]
        readings, headings = readings * sizes, stretch.headings[columns]
        if placing.how in ("either face", "one way") and (far := stretch.far_headings):
            lumped = whole[:, [self._lumped[placing.kind, placing.size, lump] for lump in far]]
            rest = lumped - readings @ np.equal.outer(stretch.lumps[columns], [*far])
            readings, headings = np.column_stack([readings, rest]), np.append(headings, [*far.values()])
        if readings.size:
            yield _Effects(placing, readings, headings)

    def _with_light_lost(self, stretch: Neighbourhood, placing: Placing) -> Iterator[_Effects]:
        """Each light in turn, with the point load anywhere near it."""
        sizes = self._sizes["lost_down" if placing.kind == "point down" else "lost"]
        loads = stretch.kinds == placing.kind
        braced = self._solution.scenario.bonded or bool(np.ptp(stretch.headings))
        lost = [(each, np.flatnonzero(loads & stretch.beside(each, braced))) for each in stretch.near if sizes[each]]
        if lost := [(member, columns) for member, columns in lost if len(columns)]:
            readings = self._solution.with_light_lost(stretch, lost)
            readings *= np.concatenate([np.full(len(columns), sizes[member]) for member, columns in lost])
            yield _Effects(placing, readings, np.zeros(0))

    def _over_a_lost_light(self, stretch: Neighbourhood, placing: Placing) -> Iterator[_Effects]:
        """Each light in turn, with the line load on each unbroken stretch of the spans beside it."""
        loads = (stretch.kinds == placing.kind) & (self._sizes[placing.size][stretch.owners] > 0)
        braced = self._solution.scenario.bonded or bool(np.ptp(stretch.headings))
        for member in stretch.near:
            share = self._sizes["lost_line"][member]
            if share and len(columns := np.flatnonzero(loads & stretch.beside(member, braced))):
                sizes = share * self._sizes[placing.size][stretch.owners[columns]]
                sums = np.pad(self._solution.with_light_lost(stretch, [(member, columns)]) * sizes, ((0, 0), (1, 0)))
                first, last = np.triu_indices(len(columns) + 1, 1)
                sums = sums.cumsum(axis=1)
                yield _Effects(placing._replace(how="moving"), sums[:, last] - sums[:, first], np.zeros(0))


def _reversed_share(effects: _Effects, own: Array) -> Array:
    """A far span that has no one heading is loaded or not."""
    if effects.placing.how != "either face":
        return np.zeros((len(own), len(effects.headings)))
    share: Array = np.fmax(0.0, on_other_face(own, effects.headings))
    return share


def _read_sums(
    stretch: Neighbourhood, effects: dict[int, list[_Effects]], only: tuple[tuple[str, ...], ...], found: list[Array]
) -> None:
    sets, to_gauges = stretch.gauging
    sets = [each for each in sets if not only or each.gauge.names in only]
    states = [np.zeros((len(each.headings), len(effects), STATES, len(each.gauge.names))) for each in sets]
    for at, placings in enumerate(effects.values()):
        gauged = [to_gauges @ each.readings for each in placings]
        for (gauge, _, rows, _, headings), worst in zip(sets, states, strict=True):
            apart = gauge.apart and (gauge.names.index(gauge.apart[0]), gauge.names.index(gauge.apart[1]))
            arranged = []
            for each, values in zip(placings, gauged, strict=True):
                values = values[rows].reshape(len(headings), len(gauge.names), -1)
                if each.placing.how == "turning":
                    values = from_every_side(values, headings)
                if each.placing.how == "any way":
                    values = pushed_any_way(values, apart)
                spread = each.placing.how in ("either face", "one way")
                arranged.append(under_patterns(values, _reversed_share(each, headings), apart) if spread else values)
            worst[:, at] = governing(np.concatenate(arranged, axis=2) if arranged[1:] else arranged[0], apart)
    cases = list(effects)
    for alike, worst in zip(sets, states, strict=True):
        for index, table in zip(alike.indices, np.maximum.reduceat(worst, alike.firsts), strict=True):
            found[index][cases] = np.maximum(found[index][cases], table)


def _read_glass(
    structure: Structure,
    scenario: Scenario,
    stretch: Neighbourhood,
    effects: dict[int, list[_Effects]],
    found: list[Array],
    shapes: dict[int, Array],
) -> None:
    """Equal lights are read together."""
    equal: dict[tuple[Pane, ReportsMethod], list[int]] = {}
    for index in stretch.lights:
        gauge = structure.gauges[index]
        pane = structure.members[gauge.member].piece.pane_in(scenario)
        assert pane and gauge.reports_method
        equal.setdefault((pane, gauge.reports_method), []).append(index)
    states = list(effects)
    for (pane, method), indices in equal.items():
        solved, members = solve_pane(pane), [structure.gauges[index].member for index in indices]
        rows = np.add.outer([stretch.rows_of(member, GLASS).start for member in members], np.arange(solved.unit_loads))
        own = np.array([structure.members[member].heading for member in members])
        cases = [
            np.concatenate([_on_glass(solved, each, rows, own) for each in case if each.placing.on_glass], axis=2)
            for case in effects.values()
        ]
        for index, stresses, weights in zip(indices, *worst_of(solved, cases, method), strict=True):
            found[index][states, 0] = stresses[:, : found[index].shape[2]]
            shapes.setdefault(index, np.zeros((len(found[index]), solved.unit_loads)))[states] = weights


def _on_glass(solved: SolvedPane, effects: _Effects, rows: Indices, headings: Array) -> Array:
    """The arrangements of one placing: (light, unit load, arrangement)."""
    if effects.placing.how in ("either face", "one way"):
        return patterned(solved, effects.readings[rows], _reversed_share(effects, headings))
    if effects.placing.how == "turning":
        return from_every_side(effects.readings[rows], headings)
    if effects.placing.how == "any way":
        return aimed_at(solved, effects.readings[rows])
    return effects.readings[rows]
