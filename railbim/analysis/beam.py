"""A continuous rail on a row of springs, which are its posts."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railbim.analysis.hermite import Array

# A point load stops at each post and at these parts of each span.
STOPS = np.array([0.0, 0.25, 0.5, 0.75, 1.0])

_STIFFNESS = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], dtype=float)
# The end forces of a fixed span under a unit force at each stop, and last under a unit load along it.
_FIXED_ENDS = np.column_stack(
    [
        [
            (1 - STOPS) ** 2 * (1 + 2 * STOPS),
            STOPS * (1 - STOPS) ** 2,
            STOPS**2 * (3 - 2 * STOPS),
            STOPS**2 * (STOPS - 1),
        ],
        [1 / 2, 1 / 12, 1 / 2, -1 / 12],
    ]
)


class Influence(NamedTuple):
    """Under a unit force at each stop of each span, and under a load of unit intensity along each span."""

    point: Array
    """On the posts: (post, loaded span, stop)."""
    spread: Array
    """(post, loaded span)"""
    point_moments: Array
    """The greatest in each span of the rail: (span, loaded span, stop)."""


@lru_cache(maxsize=4096)
def on_springs(spans: tuple[float, ...], rigidity: float, spring: float) -> Influence:
    count = len(spans)
    stiffness, loads = np.zeros((2 * count + 2, 2 * count + 2)), np.zeros((2 * count + 2, count, len(STOPS) + 1))
    elements = []
    for index, length in enumerate(spans):
        ends, scale = slice(2 * index, 2 * index + 4), np.array([1, length, 1, length])
        elements.append((ends, rigidity / length**3 * _STIFFNESS * np.outer(scale, scale)))
        stiffness[ends, ends] += elements[-1][1]
        loads[ends, index] = scale[:, None] * _FIXED_ENDS
        loads[ends, index, -1] *= length
    stiffness[::2, ::2] += spring * np.eye(count + 1)
    moved = np.linalg.solve(stiffness, loads.reshape(len(loads), -1)).reshape(loads.shape)
    moments = []
    for index, (ends, element) in enumerate(elements):
        end_forces = np.tensordot(element, moved[ends, :, :-1], 1)
        end_forces[:, index] -= loads[ends, index, :-1]
        greatest = np.abs(end_forces[[1, 3]]).max(axis=0)
        under_load = end_forces[1, index] - end_forces[0, index] * STOPS * spans[index]
        greatest[index] = np.maximum(greatest[index], np.abs(under_load))
        moments.append(greatest)
    return Influence(spring * moved[::2, :, :-1], spring * moved[::2, :, -1], np.array(moments))
