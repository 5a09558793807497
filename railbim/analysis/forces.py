"""The forces stage: a structure and its loads into what each gauge reads, by scenario and case, unfactored."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from railbim.analysis.arrangements import PLACINGS, STATES, Placing, governing, pushed_any_way, under_patterns
from railbim.analysis.condensing import as_felt
from railbim.analysis.gauging import GaugeSet, Gauging
from railbim.analysis.glass_stress import aimed_at, patterned, worst_of
from railbim.analysis.hermite import Array, Singles
from railbim.analysis.loading import Arranger, StretchLoads
from railbim.analysis.scenario import Scenario
from railbim.analysis.solution import Solution
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.stretches import Numbering
from railbim.analysis.structure import Piece, Structure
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
    scenarios: tuple[Scenario, ...]
    """Of each state."""
    table: Singles
    """A row for each state and a last for the weight, and a column for each quantity of each gauge."""
    shapes: dict[int, Singles]
    """For each gauge on glass: the unit loads' weights that stress it most, in each state."""


@lru_cache(maxsize=4)
def _numbering(structure: Structure, scenario: Scenario) -> Numbering:
    return Numbering(structure, scenario)


_gauging = lru_cache(maxsize=8)(Gauging)


@lru_cache(maxsize=16)
def forces_on(structure: Structure, sizes: tuple[Sizes, ...], studies: tuple[Study, ...]) -> RunForces:
    """`sizes` has the loads on each member."""
    numbering = _numbering(structure, studies[0].scenario)
    on_members = dict(zip(Sizes._fields, np.array(sizes).T, strict=True))
    on_members["down_point"] = np.maximum(on_members["down_point"], on_members["point"])
    on_members["raised wind"] = on_members["raised"] * on_members["wind"]
    envelopes = list(_envelopes(studies, numbering, on_members))
    solved_as = _stand_ins(envelopes, numbering, on_members)
    # Scenarios that differ only in what no piece feels share a solution.
    by_scenario: dict[Scenario, list[int]] = {}
    for at in dict.fromkeys(solved_as):
        by_scenario.setdefault(as_felt(numbering.feels, envelopes[at].study.scenario), []).append(at)
    found = _Found(numbering, on_members, envelopes)
    for scenario, cases in by_scenario.items():
        found.add(Solution(numbering, scenario, on_members), cases)
    return found.whole(solved_as)


class _Envelope(NamedTuple):
    """The placings of one case whose effects are enveloped together."""

    study: Study
    case: Case
    placings: tuple[Placing, ...]


def _envelopes(studies: tuple[Study, ...], numbering: Numbering, sizes: dict[str, Array]) -> Iterator[_Envelope]:
    kinds, of_case = set(numbering.kinds_of_shapes.ravel().tolist()), dict[Case, list[tuple[Placing, ...]]]()
    for case in {case for study in studies for case in study.cases}:
        first, *others = PLACINGS[case]
        placings = first, *(each for each in others if each.kind in kinds and sizes[each.size].any())
        # Each downward load is also a share of one that dips, so by itself it need not be solved again.
        of_case[case] = [(each,) for each in placings] if case == "vertical" else [placings]
    return (_Envelope(study, case, each) for study in studies for case in study.cases for each in of_case[case])


def _stand_ins(envelopes: list[_Envelope], numbering: Numbering, sizes: dict[str, Array]) -> list[int]:
    """For each, the first that puts the same loads on the same structure. An even wind is often the site's."""

    @cache
    def load(placing: Placing) -> Hashable:
        loaded = (numbering.kinds_of_shapes == placing.kind).any(axis=1)[numbering.shape_of]
        return placing._replace(size=""), sizes[placing.size][loaded].tobytes()

    firsts: dict[Hashable, int] = {}
    return [
        firsts.setdefault((study.scenario, study.only, study.situation.light_lost, *map(load, placings)), at)
        for at, (study, _, placings) in enumerate(envelopes)
    ]


class _Found:
    """The worst so far: by quantity, by envelope with the weight last, and by which of a pair leads."""

    def __init__(self, numbering: Numbering, sizes: dict[str, Array], envelopes: list[_Envelope]) -> None:
        self._numbering, self._envelopes = numbering, envelopes
        self._worst = np.zeros((numbering.structure.first_quantities[-1], len(envelopes) + 1, STATES), np.float32)
        self._shapes: dict[tuple[int, ...], Singles] = {}
        self._loads = lru_cache(maxsize=12)(partial(StretchLoads, numbering, sizes))

    def add(self, solution: Solution, cases: list[int]) -> None:
        own = [self._envelopes[at] for at in cases]
        wanted = tuple((each.study.situation.light_lost, each.placings) for each in own)
        only = own[0].study.only if all(each.study.only for each in own) else ()
        bonded = any(each.study.situation.light_lost and each.study.scenario.bonded for each in own)
        for stretch in self._numbering.stretches:
            gauging, loads = (
                _gauging(self._numbering, stretch, only),
                self._loads(stretch, wanted, bonded, solution.idle),
            )
            by_term, is_read = solution.read(stretch, gauging, loads), solution.reads(stretch)
            for each in gauging.sets:
                if is_read[each.members].any():
                    self._read_sums(each, each.values(by_term), loads, cases)
            for piece, each in gauging.lights.items():
                self._read_glass(piece, each, each.values(by_term), loads, cases)

    def _read_sums(self, sums: GaugeSet, values: Singles, loads: StretchLoads, cases: list[int]) -> None:
        arranger = Arranger(partial(under_patterns, apart=sums.apart), partial(pushed_any_way, apart=sums.apart))
        effects, counts = loads.arranged(values, sums.members, arranger)
        states = governing(effects, [*counts.values()], sums.apart)
        # Magnitudes order as their bits do, and a gauge takes the worst of its sums.
        envelopes = np.array([*cases, len(self._envelopes)])[[*counts], None] * STATES + np.arange(states.shape[-1])
        places = np.add.outer(sums.targets * self._worst[0].size, envelopes.ravel())
        np.maximum.at(self._worst.ravel().view(np.int32), places.ravel(), states.ravel().view(np.int32))

    def _read_glass(
        self, piece: Piece, lights: GaugeSet, values: Singles, loads: StretchLoads, cases: list[int]
    ) -> None:
        by_scenario: dict[Scenario, list[int]] = {}
        for at, case in enumerate(cases):
            by_scenario.setdefault(self._envelopes[case].study.scenario, []).append(at)
        for scenario, own in by_scenario.items():
            pane = piece.pane_in(scenario)
            assert pane
            solved = solve_pane(pane)
            arranger = Arranger(partial(patterned, solved), partial(aimed_at, solved), on_glass=True)
            weights, counts = loads.arranged(values, lights.members, arranger, own)
            if counts:
                (read, shapes), found = worst_of(solved, weights, [*counts.values()]), [cases[at] for at in counts]
                targets = lights.targets.reshape(len(read), -1, 1)
                self._worst[targets, found, 0] = read[:, : targets.shape[1]]
                if (gauges := tuple(lights.gauges)) not in self._shapes:
                    self._shapes[gauges] = np.zeros((len(gauges), len(self._envelopes), solved.unit_loads), np.float32)
                self._shapes[gauges][:, found] = shapes

    def whole(self, solved_as: list[int]) -> RunForces:
        """A state that no gauge needs is left out."""
        needed, leading = np.nonzero(self._worst.max(axis=0, initial=0.0)[solved_as])
        envelopes, rows = [self._envelopes[at] for at in needed.tolist()], np.array(solved_as, np.intp)[needed]
        table = np.empty((len(rows) + 1, len(self._worst)), np.float32)
        for row, case, state in zip(table, rows, leading, strict=False):
            row[:] = self._worst[:, case, state]
        table[-1] = self._worst[:, -1].max(axis=1)
        return RunForces(
            tuple(State(each.study.situation, each.case) for each in envelopes),
            tuple(each.study.scenario for each in envelopes),
            table,
            {x: own for gauges, shapes in self._shapes.items() for x, own in zip(gauges, shapes[:, rows], strict=True)},
        )
