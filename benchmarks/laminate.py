"""One laminated light, from mesh to stress, in railbim and as a layered solid in CalculiX.

The light is 48 x 42 in of 9/16 in ionoplast laminate at 50 C, on two spigots. Both programs solve the line load and
the point load at four places along the top, at the live modulus, and the wind at its own. railbim solves its other
unit loads too. CalculiX has half the thickness, by antisymmetry, and half the width under wind.

Time is that of the processor. CalculiX's leaves out the writing of its input and the reading of its results. Each
program's error is its greatest, over the six loads, against a fine solid.
"""

import os
import time
from collections.abc import Callable

import numpy as np

from benchmarks.plate import or_failure
from railbim.analysis.hermite import Array
from railbim.analysis.solved_pane import solve_pane
from railbim.analysis.threads import one_thread
from tests.validation.calculix import CCX
from tests.validation.layered import SPIGOTS, pane_for, read_plate
from tests.validation.solid_deck import MakeUp
from tests.validation.solid_lights import Light, Mesh, solve

LOADS = {
    Light(MakeUp((0.219, 0.219), 1638.9), SPIGOTS): ("line", "corner", "sixth", "third", "middle"),
    Light(MakeUp((0.219, 0.219), 3829), SPIGOTS): ("wind",),
}
# The quickest of twelve graded meshes that is about as accurate as railbim, even by a lucky cancelling of errors.
COARSE, FINE = Mesh(0.75, 1, 48, bricks=1), Mesh(0.12, 0.5, 8, bricks=2)


def laminated_light() -> dict[str, tuple[float, float] | str]:
    """As `plate.one_light`. It is empty without CalculiX, which gives the stresses that both are judged by."""
    if not CCX:
        return {}
    results: dict[str, tuple[float, float] | str] = {}

    def both() -> tuple[float, float]:
        settled = _calculix(FINE)
        results["railbim"] = _measure(_railbim, time.process_time, settled, repeats=20)
        return _measure(lambda: _calculix(COARSE), _children_time, settled, repeats=5)

    with one_thread():
        results["CalculiX"] = or_failure(both)
    return results


def _measure(
    stresses: Callable[[], Array], clock: Callable[[], float], settled: Array, repeats: int
) -> tuple[float, float]:
    times = []
    for _ in range(repeats):
        start = clock()
        found = stresses()
        times.append(clock() - start)
    return min(times), float(np.abs(found / settled - 1).max())


def _children_time() -> float:
    spent = os.times()
    return spent.children_user + spent.children_system


def _railbim() -> Array:
    solved = {light: solve_pane.__wrapped__(pane_for(light)) for light in LOADS}
    return np.array([read_plate(solved[light], load).stress for light, loads in LOADS.items() for load in loads])


def _calculix(mesh: Mesh) -> Array:
    return np.array([result.stress for light, loads in LOADS.items() for result in solve(light, loads, mesh)])
