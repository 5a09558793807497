"""How a run's lights share load through the cap rail, with each light's worst arrangement of each load."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railbim.analysis.frame import Bay, Frame, Rail
from railbim.analysis.hermite import Array
from railbim.analysis.pane import LINE, STATIONS, TILTED, UNIFORM, Response
from railbim.analysis.patterns import load_patterns
from railbim.analysis.windows import Window, windows

# Places of the point load that give a light less than this part of its greatest share cannot govern it.
_NEGLIGIBLE = 0.2


class Effect(NamedTuple):
    """What one load of unit size does to one bay."""

    glass: Response
    rail_moment: float = 0.0
    end_forces: tuple[float, float] = (0.0, 0.0)
    """On the run's start and end, where this bay is at one that is held."""


class Share(NamedTuple):
    point: Effect
    line: Effect
    pressure: Effect
    wind: Effect
    """With each bay's own share of the greatest wind."""
    even_wind: Effect
    """With the same wind on every bay, from which the allowable wind follows."""


def standing_alone(bay: Bay) -> Share:
    solved = bay.solved

    def scaled(columns: slice | list[int], scale: float, on_supports: list[int] | None = None) -> Effect:
        weights = scale * solved.unit
        return Effect(solved.respond(weights[:, columns], support_weights=weights[:, on_supports or columns]))

    return Share(
        Effect(solved.point) if bay.point == 1 else scaled(STATIONS, bay.point),
        scaled([LINE], bay.line * bay.length / solved.pane.width),
        Effect(solved.pressure),
        Effect(solved.wind) if bay.wind == 1 else scaled([UNIFORM], bay.wind, [TILTED]),
        Effect(solved.wind),
    )


def share_loads(bays: Sequence[Bay], rail: Rail | None, held: tuple[bool, bool] | None) -> list[Share]:
    """`held` says which ends of the rail are held, and is None for a closed loop."""
    if rail is None:
        alone = {bay: standing_alone(bay) for bay in set(bays)}
        return [alone[bay] for bay in bays]
    return [share for window in windows(tuple(bays), rail, held) for share in _shares(rail, window)]


@lru_cache(maxsize=512)
def _shares(rail: Rail, window: Window) -> list[Share]:
    tied, bays = _Tied(rail, window), window.bays
    even, winds = [1.0] * len(bays), [bay.wind for bay in bays]
    line = tied.spread(LINE, [bay.line * bay.length / bay.solved.pane.width for bay in bays])
    uniform = tied.spread(UNIFORM, even)
    wind = even_wind = tied.effects(uniform, tied.spread(TILTED, even))
    if winds != even:
        wind = tied.effects(tied.spread(UNIFORM, winds), tied.spread(TILTED, winds))
    point = tied.point()
    return list(map(Share, *(tied.effects(each, each) for each in (point, line, uniform)), wind, even_wind))


class _Solved(NamedTuple):
    """One load in all its arrangements."""

    weights: list[Array]
    """For each light of the core, on its unit loads."""
    along: list[Array]
    rail_moments: Array
    end_forces: Array


class _Tied:
    """The lights of one window, tied by the rail."""

    def __init__(self, rail: Rail, window: Window) -> None:
        self.bays, ends, self.core = window
        self.frame = Frame(self.bays, rail, ends)
        self.patterns = load_patterns(self.frame, self.core)
        self.held = np.zeros((len(self.bays), 2))
        self.fixed = None
        if ends:
            self.held[0, 0], self.held[-1, 1] = ends[0].held, ends[1].held
            # A held end is not relied on along the rail. If it is built so, it draws thrust from a turn.
            if self.held[self.core].any() and self.frame.headings.any():
                self.fixed = Frame(self.bays, rail, (ends[0].fixed(), ends[1].fixed()))

    def _solve(self, forces: Array) -> tuple[Array, Array, Array]:
        moved = self.frame.solve(forces)
        on_ends = self.frame.end_forces(moved)
        if self.fixed:
            on_ends = np.maximum(on_ends, self.fixed.end_forces(self.fixed.solve(forces)))
        return moved, self.frame.rail_moments(moved).max(axis=1), on_ends.max(axis=1)

    def point(self) -> _Solved:
        shares = np.zeros(self.frame.nodes)
        for bay, at in zip(self.bays, self.frame.stations, strict=True):
            shares[at] = bay.point
        moved, *worst = self._solve(np.diag(shares))
        solved = _Solved([], [], *worst)
        for index in self.core:
            forces, along = self.frame.on_light(index, moved)
            taken = np.abs(forces).sum(axis=0) + np.abs(along)
            matter = taken >= _NEGLIGIBLE * taken.max()
            solved.weights.append(self.bays[index].solved.unit[:, STATIONS] @ forces[:, matter])
            solved.along.append(along[matter])
        return solved

    def spread(self, case: int, scales: list[float]) -> _Solved:
        """The load acts on the glass, and the rail passes on what the lights' unequal movement makes it."""
        loaded = self.patterns * np.array(scales)[:, None]
        equivalent = self.frame.equivalent(case, loaded)
        moved, *worst = self._solve(equivalent)
        solved = _Solved([], [], *worst)
        for index in self.core:
            unit, (forces, along) = self.bays[index].solved.unit, self.frame.on_light(index, moved)
            from_rail = forces - equivalent[self.frame.stations[index]]
            weights = unit[:, [case]] * loaded[index] + unit[:, STATIONS] @ from_rail
            # The rail's help never applies to a pressure, though its harm does.
            if case != LINE:
                weights, along = np.hstack([unit[:, [case]] * scales[index], weights]), np.append(0.0, along)
            solved.weights.append(weights)
            solved.along.append(along)
        return solved

    def effects(self, on_glass: _Solved, on_the_rest: _Solved) -> list[Effect]:
        effects = []
        for at, index in enumerate(self.core):
            glass = self.bays[index].solved.respond(
                on_glass.weights[at], on_the_rest.along[at], on_the_rest.weights[at]
            )
            start, end = (on_the_rest.end_forces * self.held[index]).tolist()
            effects.append(Effect(glass, float(on_the_rest.rail_moments[index]), (start, end)))
        return effects
