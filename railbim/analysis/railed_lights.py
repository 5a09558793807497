"""The lights of one window, tied by the rail, under each load in all its arrangements."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from railbim.analysis.frame import UNYIELDING, Bay, Frame, Rail
from railbim.analysis.hermite import Array
from railbim.analysis.pane import HANDRAIL_LINE, LINE, TILTED, UNIFORM, Response
from railbim.analysis.patterns import load_patterns
from railbim.analysis.windows import Window

# Places of the point load that give a light less than this part of its greatest share cannot govern it.
_NEGLIGIBLE = 0.2


class Effect(NamedTuple):
    """What one load of unit size does to one bay."""

    glass: Response
    rail_moment: float = 0.0
    end_forces: tuple[float, float] = (0.0, 0.0)
    """On a wall or post that holds the rail before this bay, and on one after the run's last."""


class Share(NamedTuple):
    point: Effect
    line: Effect
    pressure: Effect
    wind: Effect
    """With each bay's own share of the greatest wind."""
    even_wind: Effect
    """With the same wind on every bay, from which the allowable wind follows."""


def line_share(bay: Bay) -> float:
    """The glass also takes the load over the gaps beside it."""
    return bay.line * bay.length / bay.solved.pane.width


def _even(bay: Bay) -> float:
    return 1.0


def _line(bay: Bay) -> float:
    return bay.line


def _wind(bay: Bay) -> float:
    return bay.wind


Scale = Callable[[Bay], float]


class _Solved(NamedTuple):
    """One load in all its arrangements."""

    weights: list[Array]
    """For each light of the core, on its unit loads."""
    along: list[Array]
    rail_moments: Array
    end_forces: Array


class RailedLights:
    """The lights of one window, tied by the rail."""

    def __init__(
        self,
        rail: Rail,
        window: Window,
        patterned: bool = True,
        beyond: tuple[Callable[[int, Scale], _Solved], int] | None = None,
    ) -> None:
        """`beyond` solves the whole run, and says which of its bays starts this window's core."""
        self.bays, ends, self.core = window
        self.beyond = beyond
        self.frame = Frame(self.bays, rail, ends)
        self.patterns = load_patterns(self.frame, self.core) if patterned else np.ones((len(self.bays), 1))
        self.held = np.array([(bay.hold, 0.0) for bay in self.bays])
        if ends:
            self.held[0, 0], self.held[-1, 1] = ends[0].held, ends[1].held
        # A post may be stiffer than it need be, and a fixing may not slide. Either draws more force to it.
        self.fixed = None
        gives = ((self.held > 0) & (self.held < UNYIELDING)).any()
        if gives or (self.held[self.core].any() and self.frame.headings.any()):
            rigid = [bay._replace(hold=UNYIELDING) if bay.hold else bay for bay in self.bays]
            self.fixed = Frame(rigid, rail, ends and (ends[0].fixed(), ends[1].fixed()))

    @cached_property
    def under_live_load(self) -> list[tuple[Effect, ...]]:
        """For each light of the core: point load, line load and pressure."""
        solved = self.point(), self._line(), self._uniform
        return list(zip(*(self.effects(each, each) for each in solved), strict=True))

    @cached_property
    def under_wind(self) -> list[tuple[Effect, ...]]:
        """For each light of the core: the wind as it is, and the same wind everywhere."""
        wind = even_wind = self.effects(self._uniform, self.spread(TILTED, _even))
        # A window's own bays may all have the run's greatest wind while those beyond it do not, which errs safe.
        if any(bay.wind != 1 for bay in self.bays):
            wind = self.effects(self.spread(UNIFORM, _wind), self.spread(TILTED, _wind))
        return list(zip(wind, even_wind, strict=True))

    @cached_property
    def _uniform(self) -> _Solved:
        return self.spread(UNIFORM, _even)

    def _solve(self, forces: Array) -> tuple[Array, Array, Array]:
        moved = self.frame.solve(forces)
        in_rail, on_ends = self.frame.rail_moments(moved), self.frame.hold_forces(moved)
        if self.fixed:
            rigid = self.fixed.solve(forces)
            in_rail = np.maximum(in_rail, self.fixed.rail_moments(rigid))
            on_ends = np.maximum(on_ends, self.fixed.hold_forces(rigid))
        return moved, in_rail.max(axis=1), on_ends.max(axis=2)

    def point(self) -> _Solved:
        shares = np.zeros(self.frame.nodes)
        for bay, at in zip(self.bays, self.frame.stations, strict=True):
            shares[at] = bay.point
        # The load stops at each station of the rail, and then at each bracket of a handrail.
        on_glass = [bay.point * bay.solved.on_handrail for bay in self.bays]
        firsts = list(accumulate((each.shape[1] for each in on_glass), initial=len(shares)))
        applied = np.zeros((len(shares), firsts[-1]))
        applied[:, : len(shares)] = np.diag(shares)
        for bay, at, loads, first in zip(self.bays, self.frame.stations, on_glass, firsts, strict=False):
            applied[at, first : first + loads.shape[1]] = bay.solved.edge_stiffness @ (bay.solved.at_stations @ loads)
        moved, *worst = self._solve(applied)
        solved = _Solved([], [], *worst)
        for index in self.core:
            light, own = self.bays[index].solved, slice(firsts[index], firsts[index + 1])
            forces, along = self.frame.on_light(index, moved)
            taken = np.abs(forces).sum(axis=0) + np.abs(along)
            matter = taken >= _NEGLIGIBLE * taken.max()
            matter[own] = True
            weights = light.on_stations @ forces
            weights[:, own] += on_glass[index] - light.on_stations @ applied[self.frame.stations[index], own]
            solved.weights.append(weights[:, matter])
            solved.along.append(along[matter])
        return solved

    def _line(self) -> _Solved:
        """On the top, or else on a handrail. The two do not act together."""
        on_top = self.spread(LINE, line_share)
        if not any(bay.solved.pane.brackets for bay in self.bays):
            return on_top
        on_handrail = self.spread(HANDRAIL_LINE, _line)
        weights, along = (
            [np.hstack(pair) for pair in zip(*lists, strict=True)]
            for lists in zip(on_top[:2], on_handrail[:2], strict=True)
        )
        return _Solved(
            weights,
            along,
            np.maximum(on_top.rail_moments, on_handrail.rail_moments),
            np.maximum(on_top.end_forces, on_handrail.end_forces),
        )

    def spread(self, case: int, scale: Scale) -> _Solved:
        """The load acts on the glass, and the rail passes on what the lights' unequal movement makes it."""
        scales = list(map(scale, self.bays))
        loaded = self.patterns * np.array(scales)[:, None]
        equivalent = self.frame.equivalent(case, loaded)
        moved, *worst = self._solve(equivalent)
        solved = _Solved([], [], *worst)
        for index in self.core:
            light, (forces, along) = self.bays[index].solved, self.frame.on_light(index, moved)
            from_rail = forces - equivalent[self.frame.stations[index]]
            weights = light.spread(case) * loaded[index] + light.on_stations @ from_rail
            # The rail's help never applies to a pressure, though its harm does.
            if case not in (LINE, HANDRAIL_LINE):
                weights, along = np.hstack([light.spread(case) * scales[index], weights]), np.append(0.0, along)
            solved.weights.append(weights)
            solved.along.append(along)
        return self._with_load_beyond(solved, self.beyond[0](case, scale), self.beyond[1]) if self.beyond else solved

    def _with_load_beyond(self, own: _Solved, whole: _Solved, first: int) -> _Solved:
        """Each arrangement as it is, and again with the rest of the run loaded. The last of each loads every bay."""

        def both(local: list[Array], everywhere: list[Array]) -> list[Array]:
            pairs = zip(local, everywhere[first:], strict=False)
            return [np.concatenate([each, each + full[..., -1:] - each[..., -1:]], axis=-1) for each, full in pairs]

        in_rail = own.rail_moments.copy()
        in_rail[self.core] = np.maximum(in_rail[self.core], whole.rail_moments[first : first + len(self.core)])
        on_ends = own.end_forces.copy()
        on_ends[self.core] = np.maximum(on_ends[self.core], whole.end_forces[first : first + len(self.core)])
        return _Solved(both(own.weights, whole.weights), both(own.along, whole.along), in_rail, on_ends)

    def effects(self, on_glass: _Solved, on_the_rest: _Solved) -> list[Effect]:
        effects = []
        for at, index in enumerate(self.core):
            glass = self.bays[index].solved.respond(
                on_glass.weights[at], on_the_rest.along[at], on_the_rest.weights[at]
            )
            start, end = (on_the_rest.end_forces[index] * (self.held[index] > 0)).tolist()
            effects.append(Effect(glass, float(on_the_rest.rail_moments[index]), (start, end)))
        return effects
