"""A straight Timoshenko beam in space. Its own x runs along it, and its own y is level."""

from collections.abc import Sequence
from functools import lru_cache
from math import hypot, inf, pi
from typing import NamedTuple

import numpy as np

from railbim.analysis.hermite import Array

_END_TO_END = np.array([[1, -1], [-1, 1]])


class Section(NamedTuple):
    axial: float
    """E A."""
    sideways: float
    """E I, against a load along its y."""
    upright: float
    """E I, against a load along its z."""
    torsion: float
    """G J."""
    shear: float = inf
    """G As."""
    weight: float = 0.0
    """For each unit of length."""


def round_section(diameter: float, bore: float, modulus: float, poisson: float = 0.3) -> Section:
    area, inertia = pi * (diameter**2 - bore**2) / 4, pi * (diameter**4 - bore**4) / 64
    shear_modulus = modulus / (2 + 2 * poisson)
    shear_area = area * (0.5 if bore else 0.9)
    return Section(
        modulus * area, modulus * inertia, modulus * inertia, shear_modulus * 2 * inertia, shear_modulus * shear_area
    )


def axes_along(line: Array | Sequence[float]) -> Array:
    """The beam's x, y and z as rows. A plumb one takes the y of the frame that it stands in."""
    x, y, z = line.tolist() if isinstance(line, np.ndarray) else line
    length = hypot(x, y, z)
    x, y, z = x / length, y / length, z / length
    level = (x * x + y * y) ** 0.5
    cos, sin = (x / level, y / level) if level > 1e-9 else (1.0, 0.0)
    return np.array([[x, y, z], [-sin, cos, 0.0], [-z * cos, -z * sin, x * cos + y * sin]])


class Elements(NamedTuple):
    """Some beams of one section. Each array's first index is the beam."""

    to_own: Array
    """From the movements of its two ends to those in its own axes."""
    stiffness: Array
    fixed_end_forces: Array
    """Under a uniform load along each of the frame's axes."""
    lengths: Array


def elements(section: Section, lines: Array) -> Elements:
    """`lines` lead from each one's start to its end."""
    return _elements(section, tuple(map(tuple, lines.reshape(-1, 3).round(9).tolist())))


@lru_cache(maxsize=256)
def _elements(section: Section, lines: tuple[tuple[float, ...], ...]) -> Elements:
    return Elements(*map(np.array, zip(*(_element(section, line) for line in lines), strict=True)))


@lru_cache(maxsize=256)
def _element(section: Section, line: tuple[float, ...]) -> tuple[Array, Array, Array, float]:
    axes, length, to_own = axes_along(line), hypot(*line), np.zeros((12, 12))
    for first in range(0, 12, 3):
        to_own[first : first + 3, first : first + 3] = axes
    return to_own, _stiffness(section, length), _fixed_end_forces(length) @ axes, length


def _stiffness(section: Section, length: float) -> Array:
    """From the six movements of each end to the six forces on the beam there."""
    matrix = np.zeros((12, 12))
    for unknown, rigidity in ((0, section.axial), (3, section.torsion)):
        matrix[unknown::6, unknown::6] = rigidity / length * _END_TO_END
    for moves, turns, arm, rigidity in ((1, 5, length, section.sideways), (2, 4, -length, section.upright)):
        shear = 12 * rigidity / (section.shear * length**2)
        near, far = (4 + shear) * arm**2, (2 - shear) * arm**2
        bending = [
            [12, 6 * arm, -12, 6 * arm],
            [6 * arm, near, -6 * arm, far],
            [-12, -6 * arm, 12, -6 * arm],
            [6 * arm, far, -6 * arm, near],
        ]
        unknowns = np.array([moves, turns, moves + 6, turns + 6])
        matrix[unknowns[:, None], unknowns] = rigidity / ((1 + shear) * length**3) * np.array(bending)
    return matrix


def _fixed_end_forces(length: float) -> Array:
    """On a beam whose ends are held, under a uniform load of unit size along each of its axes: (force, axis)."""
    forces = np.zeros((12, 3))
    forces[:3] = forces[6:9] = -length / 2 * np.eye(3)
    forces[[5, 11, 4, 10], [1, 1, 2, 2]] = length**2 / 12 * np.array([-1, 1, 1, -1])
    return forces
