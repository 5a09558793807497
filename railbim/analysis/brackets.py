"""A handrail's brackets on a light: the mesh about them, their loads, and where their holes are read."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railbim.analysis.hermite import Array, Axis
from railbim.analysis.plate import Plate
from railbim.core.units import INCH

# Node distances from a bracket, in radii of its disc, each with how near another node may be and still serve.
_STEPS = ((0.0, 0.15), (0.55, 0.2), (1.6, 0.4), (4.5, 1.5))
ON_RIM = 16
# An open hole in a twisting field is this much worse than a standoff's reading makes it (docs/validation.md).
TWIST_ALLOWANCE = 1.1
# A couple's stress changes sign across its own hole, which raises it less than it does an even one. A narrow gasket
# brings the couple close to the bore, and earns nothing. Both are fitted to discs that lift off, as on a slack bolt.
_GASKET_WIDTHS, OWN_COUPLE = (0.375 * INCH, 0.625 * INCH), (1.0, 0.75)
# Of the stress on soft ones: as at a standoff, where the report's 1.5 stands for a factor of about 2.2.
ON_HARD_GASKETS = 0.68


class Bracket(NamedTuple):
    x: float
    y: float
    """On the plate's grid."""
    hole_diameter: float
    disc_diameter: float


def refined(axis: Axis, places: Iterable[float], radius: float) -> Axis:
    nodes = list(axis.nodes)
    for step, slack in _STEPS:
        for node in (place + side * step * radius for place in set(places) for side in (-1, 1)):
            if 0 < node < axis.nodes[-1] and min(abs(node - each) for each in nodes) > slack * radius:
                nodes.append(node)
    return Axis(sorted(nodes))


def unit_loads(brackets: Sequence[Bracket], plate: Plate) -> list[Array]:
    """For each bracket: a force, a couple about the run's line, and a couple about the vertical."""
    along_x, along_y = plate.x.basis([each.x for each in brackets]), plate.y.basis([each.y for each in brackets])
    loads = []
    for at in range(len(brackets)):
        force, tipping = (np.outer(along_x[0, at], along_y[order, at]) for order in (0, 1))
        loads += [force, tipping, np.outer(along_x[1, at], along_y[0, at]) - plate.slope * tipping]
    return loads


def through_discs(brackets: Sequence[Bracket], plate: Plate) -> list[Array]:
    """The same loads, spread round the rim of each disc. A bracket's stiffness comes from these: a couple at one
    point would turn the glass by more."""
    radius, angles = brackets[0].disc_diameter / 2, np.arange(ON_RIM) * 2 * np.pi / ON_RIM
    shares = np.array([np.ones(ON_RIM), 2 * np.sin(angles) / radius, 2 * np.cos(angles) / radius]) / ON_RIM
    x, y = (
        axis.basis(places)[0].reshape(len(brackets), ON_RIM, -1)
        for axis, places in zip((plate.x, plate.y), rims(brackets, plate), strict=True)
    )
    return [along.T * share @ up for along, up in zip(x, y, strict=True) for share in shares]


def rims(brackets: Sequence[Bracket], plate: Plate) -> tuple[Array, Array]:
    angles, radius = np.arange(ON_RIM) * 2 * np.pi / ON_RIM, brackets[0].disc_diameter / 2
    across, up = radius * np.cos(angles), radius * np.sin(angles)
    x = np.add.outer([each.x for each in brackets], across).ravel()
    y = np.add.outer([each.y for each in brackets], up - plate.slope * across).ravel()
    return x.clip(0, plate.x.nodes[-1]), y.clip(0, plate.y.nodes[-1])


def easing(brackets: Sequence[Bracket], loads: int) -> Array:
    """A factor for each reading round the discs, under each of the pane's loads, of which theirs come last."""
    factors = np.ones((len(brackets), ON_RIM, loads))
    for at, each in enumerate(brackets):
        force, gasket = loads - 3 * (len(brackets) - at), (each.disc_diameter - each.hole_diameter) / 2
        factors[at, :, force + 1 : force + 3] = np.interp(gasket, _GASKET_WIDTHS, OWN_COUPLE)
    return factors.reshape(-1, loads)


def clear_of(brackets: Sequence[Bracket], x: Array, y: Array, slope: float) -> NDArray[np.bool_]:
    """Outside every disc, under which the plate's stress is only that of a point load."""
    outside = [np.hypot(x - each.x, y - each.y + slope * (x - each.x)) >= each.disc_diameter / 2 for each in brackets]
    clear: NDArray[np.bool_] = np.logical_and.reduce([np.ones(x.shape, dtype=bool), *outside])
    return clear
