"""Writes data/solid_holes.csv, the stress at the bores of solid lights: python -m tests.validation.hole_sweep

It takes about seven minutes. Sizes are in inches, and loads as in solid_lights.py. Nothing here uses railbim.
"""

import csv
import random
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tests.validation.solid_deck import MakeUp
from tests.validation.solid_lights import Holes, Light, Mesh, solve

# On this mesh the stress is about 0.6% under the converged one.
MESH = Mesh(growth=0.9, largest=12)
_LOWER_HOLE = 2


class Case(NamedTuple):
    ply: float
    other_ply: float
    """Zero in monolithic glass."""
    shear_modulus_psi: float
    spacing: float
    pairs: int = 2
    width: float = 48
    overhang: float = 36
    """Above the upper holes."""
    slope: float = 0
    hole: float = 0.75
    disc: float = 2

    @property
    def light(self):
        plies = (self.ply, self.other_ply) if self.other_ply else (self.ply,)
        columns = tuple(np.linspace(self.width / 6, self.width * 5 / 6, int(self.pairs)).tolist())
        rows = _LOWER_HOLE, _LOWER_HOLE + self.spacing
        make_up = MakeUp(plies, self.shear_modulus_psi)
        holes = Holes(columns, rows, radius=self.hole / 2, disc_radius=self.disc / 2)
        return Light(make_up, holes, self.width, rows[1] + self.overhang, self.slope)


_THIN, _THICK, _LAMINATE = (0.355, 0, 0), (0.719, 0, 0), (0.355, 0.355, 1638.9)
_EXTREMES = (
    (0.219, 0, 0),
    (0.969, 0, 0),
    (0.219, 0.219, 42),
    (0.219, 0.219, 1638.9),
    (0.219, 0.219, 30600),
    (0.355, 0.355, 42),
    (0.355, 0.355, 30600),
    (0.719, 0.719, 42),
    (0.719, 0.719, 1638.9),
    (0.719, 0.719, 30600),
)
# A hole's diameter and its disc's, as a user's catalogue might have them.
_OTHER_FITTINGS = (0.5, 1.25), (0.5, 2), (1, 1.5), (1.25, 2), (0.75, 3), (1.5, 3)


def _drawn(count):
    """Lights at random, so that a rule cannot be fitted to the rows and columns of a table."""
    draw = random.Random(1).choice
    for _ in range(count):
        ply, modulus = draw((0.219, 0.292, 0.355, 0.469, 0.595)), draw((0, 42, 238, 528, 1639, 3829, 15954, 28282))
        width = draw((18, 24, 30, 36, 48, 60, 72, 96))
        pairs = draw([pairs for pairs in (2, 2, 3, 4, 6) if width / pairs >= 5])
        spacing, overhang = draw((2.5, 3, 4, 5, 6, 8, 10, 16, 24)), draw((12, 24, 36, 44, 60))
        yield Case(ply, ply if modulus else 0, modulus, spacing, pairs, width, overhang)


def cases():
    """Each with its loads."""
    even, every = ("line", "wind"), ("line", "wind", "corner")
    for glass, spacing in product((_THICK, _LAMINATE), (2.25, 3, 4, 6, 8, 12, 20, 36)):
        yield Case(*glass, spacing), every if spacing in (2.25, 4, 12, 36) else even
    for glass, spacing, pairs in product((_THICK, _LAMINATE), (2.25, 4, 12, 36), (4, 8)):
        yield Case(*glass, spacing, pairs), every if glass == _THICK and pairs == 4 else ("line",)
    for glass, (spacing, pairs) in product((_THIN, *_EXTREMES), ((4, 2), (12, 4), (36, 2))):
        yield Case(*glass, spacing, pairs), even if pairs == 2 else ("line",)
    for glass, width, spacing in product((_THICK, _LAMINATE), (12, 96), (4, 12)):
        yield Case(*glass, spacing, width=width), ("line", "corner")
    for glass, (spacing, slope) in product((_THICK, _LAMINATE), ((4, 0.6364), (12, 0.6364), (6, 1))):
        yield Case(*glass, spacing, slope=slope), ("line", "corner", "far corner")
    for modulus, spacing in product((42, 1638.9, 30600), (4, 12)):
        yield Case(0.219, 0.469, modulus, spacing), ("line",)
    for glass, spacing, (hole, disc) in product((_THICK, _LAMINATE), (4, 12), _OTHER_FITTINGS):
        yield Case(*glass, spacing, hole=hole, disc=disc), ("line",)
    for ply, modulus in ((0.219, 238), (0.219, 15954), (0.469, 238)):
        # Wide and low, so that a load on the corner twists the plies most.
        yield Case(ply, ply, modulus, 4, width=84, overhang=18), ("line", "corner")
    for case in _drawn(24):
        yield case, ("wind", "corner") if case.pairs < 4 else even


def write(name, headings, rows):
    with (Path(__file__).with_name("data") / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([headings, *rows])


def main():
    rows = [
        (*case, load, round(result.stress, 1))
        for case, loads in cases()
        for load, result in zip(loads, solve(case.light, loads, MESH), strict=True)
    ]
    write("solid_holes", (*Case._fields, "load", "stress_psi"), rows)


if __name__ == "__main__":
    main()
