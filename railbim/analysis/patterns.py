"""Where a spread load is put, and which way it pushes.

A run is divided into sides at its turns. A side is loaded whole or not at all, and one that faces a different way
may be pushed on either face. A load on every side alike is a curve's best case, and cancels across a U.
"""

import numpy as np

from railbim.analysis.frame import Frame
from railbim.analysis.hermite import Array
from railbim.analysis.pane import UNIFORM
from railbim.core.units import DEGREE

_NEW_SIDE = 4 * DEGREE
_FACING_AWAY = 60 * DEGREE
# A side with less than this part of the greatest influence is left unloaded, which keeps the patterns few.
_NEGLIGIBLE = 0.01


def load_patterns(frame: Frame, core: range) -> Array:
    """Factors of 1, 0 or -1, (bay, arrangement): each side alone; the worst for each light; and last, every bay."""
    side_of, headings = _sides(frame.headings)
    if len(headings) == 1:
        return np.ones((len(side_of), 1))
    alone = np.eye(len(headings))
    moved = frame.solve(frame.equivalent(UNIFORM, alone[side_of]))
    chosen = [np.ones((1, len(headings))), alone]
    for index in core:
        own, edge = side_of[index], moved[frame.stations[index], :2]
        sway, slide = frame.normals[index] @ edge, frame.tangents[index] @ edge[0]
        influence = np.array([sway[0], sway.mean(axis=0), sway[-1], slide, -slide])
        signs = np.sign(influence) * (np.abs(influence) > _NEGLIGIBLE * np.abs(influence).max(axis=1, keepdims=True))
        signs = np.where(np.cos(headings - headings[own]) > np.cos(_FACING_AWAY), signs.clip(0), signs)
        signs[:, own] = 1
        chosen.append(signs)
    patterns: Array = np.array(sorted(set(map(tuple, np.concatenate(chosen).tolist())))).T[side_of]
    return patterns


def _sides(headings: Array) -> tuple[list[int], Array]:
    """Each bay's side, and each side's heading."""
    side_of, firsts = [], [headings[0]]
    for heading in headings:
        if abs(heading - firsts[-1]) > _NEW_SIDE:
            firsts.append(heading)
        side_of.append(len(firsts) - 1)
    return side_of, np.array(firsts)
