"""How a run's lights share load through the cap rail, with each light's worst arrangement of each load."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railbim.analysis.frame import Bay, End, Frame, Rail
from railbim.analysis.hermite import Array
from railbim.analysis.pane import LINE, STATIONS, TILTED, UNIFORM, Response
from railbim.components.units import DEGREE

# A load dies away along the rail, so a long run is solved a few bays at a time, with a margin on each side.
_CORE = 12
_DECAY_LENGTHS = 7
# Bays that head this nearly the same way are one side, which may be loaded while the others are not.
_SAME_SIDE = 20 * DEGREE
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
    return [share for window in _windows(tuple(bays), rail, held) for share in _solve_window(rail, *window)]


Window = tuple[tuple[Bay, ...], tuple[End, End] | None, range]


def _windows(bays: tuple[Bay, ...], rail: Rail, held: tuple[bool, bool] | None) -> Iterator[Window]:
    count = len(bays)
    # A beam on an elastic foundation of stiffness k forgets a load over lengths of (4 E I / k)^(1/4).
    softest = max(bay.solved.line.deflection for bay in bays)
    reach = _DECAY_LENGTHS * (4 * rail.bending * softest) ** 0.25

    def margin(start: int, step: int) -> int:
        taken, length = 0, 0.0
        while (length < reach or taken < 3) and taken < count:
            if held is not None and not 0 <= start + step * taken < count:
                break
            length += bays[(start + step * taken) % count].length
            taken += 1
        return taken

    if count <= _CORE + 2 * margin(0, 1):
        yield bays, None if held is None else (End(held[0]), End(held[1])), range(count)
        return
    first_held, last_held = held or (False, False)
    behind = _axial_springs(bays, [bay.turn for bay in bays], rail, first_held)
    ahead = _axial_springs(bays[::-1], [0.0, *(bay.turn for bay in bays[:0:-1])], rail, last_held)[::-1]
    for start in range(0, count, _CORE):
        stop = min(count, start + _CORE)
        low, high = start - margin(start - 1, -1), stop + margin(stop, 1)
        first = End(first_held) if held and low == 0 else End(spring=behind[low % count])
        last = End(last_held) if held and high == count else End(spring=ahead[(high - 1) % count])
        yield tuple(bays[index % count] for index in range(low, high)), (first, last), range(start - low, stop - low)


def _axial_springs(bays: Sequence[Bay], turns: list[float], rail: Rail, held: bool) -> list[float]:
    """For each bay, the stiffness along the rail of the straight run that leads up to it."""
    springs, spring = [], float("inf") if held else 0.0
    for bay, turn in zip(bays, turns, strict=True):
        spring = 0.0 if abs(turn) > DEGREE else spring
        # Rounding lets the windows of a long even run be recognised as the same.
        springs.append(float(f"{spring:.3g}") if np.isfinite(spring) else rail.axial / bay.length)
        spring = 1 / (bay.length / rail.axial + 1 / (spring + bay.racking))
    return springs


def _patterns(frame: Frame, closed: bool) -> Array:
    """Which bays carry a spread load, (bay, arrangement): all of them, or the side that one bay is on."""
    count = len(frame.bays)
    alike = np.cos(frame.headings[:, None] - frame.headings) > np.cos(_SAME_SIDE)
    sides = {tuple(range(count))}
    for index in range(count if not alike.all() else 0):
        side = {index}
        for step in (-1, 1):
            other = index + step
            while (closed or 0 <= other < count) and alike[index, other % count] and other % count not in side:
                side.add(other % count)
                other += step
        sides.add(tuple(sorted(side)))
    patterns = np.zeros((count, len(sides)))
    for column, loaded in enumerate(sorted(sides)):
        patterns[loaded, column] = 1
    return patterns


@lru_cache(maxsize=512)
def _solve_window(rail: Rail, bays: tuple[Bay, ...], ends: tuple[End, End] | None, core: range) -> list[Share]:
    frame = Frame(bays, rail, ends)
    patterns = _patterns(frame, closed=ends is None)
    held = np.zeros((len(bays), 2))
    if ends:
        held[0, 0], held[-1, 1] = ends[0].held, ends[1].held

    def effect(index: int, glass: Response, rail_moments: Array, end_forces: Array) -> Effect:
        start, end = (end_forces * held[index]).tolist()
        return Effect(glass, float(rail_moments[index]), (start, end))

    def point() -> list[Effect]:
        shares = np.zeros(frame.nodes)
        for bay, at in zip(bays, frame.stations, strict=True):
            shares[at] = bay.point
        moved = frame.solve(np.diag(shares))
        worst = frame.rail_moments(moved).max(axis=1), frame.end_forces(moved).max(axis=1)
        effects = []
        for index in core:
            forces, along = frame.on_light(index, moved)
            taken = np.abs(forces).sum(axis=0) + np.abs(along)
            matter = taken >= _NEGLIGIBLE * taken.max()
            solved = bays[index].solved
            glass = solved.respond(solved.unit[:, STATIONS] @ forces[:, matter], along[matter])
            effects.append(effect(index, glass, *worst))
        return effects

    def spread(case: int, scales: list[float]) -> tuple[list[tuple[Array, Array]], Array, Array]:
        """The load acts on the glass, and the rail passes on what the lights' unequal movement makes it."""
        loaded = patterns * np.array(scales)[:, None]
        equivalent = np.zeros((frame.nodes, patterns.shape[1]))
        for bay, at, row in zip(bays, frame.stations, loaded, strict=True):
            equivalent[at] = (bay.solved.edge_stiffness @ bay.solved.at_stations[:, [case]]) * row
        moved, on_lights = frame.solve(equivalent), []
        for index in core:
            unit, (forces, along) = bays[index].solved.unit, frame.on_light(index, moved)
            weights = unit[:, [case]] * loaded[index] + unit[:, STATIONS] @ (forces - equivalent[frame.stations[index]])
            # The rail's help never applies to a pressure, though its harm does.
            if case != LINE:
                weights, along = np.hstack([unit[:, [case]] * scales[index], weights]), np.append(0.0, along)
            on_lights.append((weights, along))
        return on_lights, frame.rail_moments(moved).max(axis=1), frame.end_forces(moved).max(axis=1)

    def effects(
        on_glass: list[tuple[Array, Array]], on_supports: tuple[list[tuple[Array, Array]], Array, Array]
    ) -> list[Effect]:
        return [
            effect(index, bays[index].solved.respond(weights, along, support_weights), *on_supports[1:])
            for index, (weights, _), (support_weights, along) in zip(core, on_glass, on_supports[0], strict=True)
        ]

    even, winds = [1.0] * len(bays), [bay.wind for bay in bays]
    line = spread(LINE, [bay.line * bay.length / bay.solved.pane.width for bay in bays])
    uniform = spread(UNIFORM, even)
    even_wind = effects(uniform[0], spread(TILTED, even))
    wind = even_wind if winds == even else effects(spread(UNIFORM, winds)[0], spread(TILTED, winds))
    return list(map(Share, point(), effects(line[0], line), effects(uniform[0], uniform), wind, even_wind))
