"""Writes data/solid_brackets.csv, the stress at a handrail bracket's hole: python -m tests.validation.bracket_sweep

It takes about a minute. Sizes are in inches and forces in pounds. Nothing here uses railbim.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from tests.validation.hole_sweep import write
from tests.validation.solid_deck import MakeUp, SolidDeck
from tests.validation.solid_lights import Edges, Holes, Light, Mesh, Shoe, nodal_forces

SOFT, NYLON = 20000, 5e6
_MESH = Mesh(growth=0.9, largest=10)
# A force and a couple on the discs, and whether the light has its own load: 200 lb on a top corner, or wind on infill.
LOADS = (200, 0, 0), (0, 450, 0), (200, 450, 0), (200, -450, 0), (276, 830, 0), (140, 900, 0), (0, 0, 1)


class Case(NamedTuple):
    ply: float
    plies: int
    shear_modulus_psi: float
    held: str
    x: float
    y: float
    slope: float = 0
    gasket: float = SOFT

    @property
    def light(self):
        make_up = MakeUp((self.ply,) * int(self.plies), self.shear_modulus_psi)
        return Light(make_up, Shoe() if self.held == "shoe" else Edges(), slope=self.slope)

    @property
    def own_load(self):
        return "corner" if self.held == "shoe" else "wind"


def cases():
    everyday = (0.719, 1, 0), (0.292, 2, 1638.9)
    others = (0.469, 1, 0), (0.219, 2, 28282), (0.355, 2, 42), (0.469, 2, 15954)
    for glass, place in product(everyday + others, (("shoe", 4, 34), ("shoe", 24, 34))):
        yield Case(*glass, *place)
    for glass, place in product(everyday, (("shoe", 10, 37), ("infill", 4, 30), ("infill", 24, 21))):
        yield Case(*glass, *place)
    for glass, x in product(everyday, (4, 44)):
        yield Case(*glass, "shoe", x, 34, slope=0.6364)
    for glass, x in product(everyday, (4, 24)):
        yield Case(*glass, "shoe", x, 34, gasket=NYLON)


def bore_stresses(case):
    """Under each of `LOADS`."""
    light, hole = case.light, Holes((case.x,), (case.y,))
    face = hole.face(light, [0, light.width], [-light.support.embedded, 0, light.height], _MESH)
    ((centre, under_discs),) = hole.drill(light, face).items()
    deck = SolidDeck(face, light.make_up)
    disc, tilt = deck.discs(under_discs, centre, case.gasket, stiffness=1e-3)
    light.support.attach(light, deck)
    # Half the thickness is modelled, and takes half of each unit load.
    deck.load_case([(disc, 3, 0.5)])
    deck.load_case([(tilt, 2, 0.5)])
    deck.push(nodal_forces(light, face, case.own_load))
    stresses = np.array([each.stress for each in deck.solve()])
    return [hole.stress(light, face, np.tensordot(load, stresses, 1)) for load in LOADS]


def main():
    rows = [
        (*case, *load, round(stress, 1))
        for case in cases()
        for load, stress in zip(LOADS, bore_stresses(case), strict=True)
    ]
    write("solid_brackets", (*Case._fields, "force_lb", "couple_in_lb", "own_load", "stress_psi"), rows)


if __name__ == "__main__":
    main()
