"""One light as a plate, under a set of unit loads from which every design case is combined."""

from functools import lru_cache
from math import ceil, hypot
from typing import NamedTuple

import numpy as np

from railbim.analysis import brackets
from railbim.analysis.brackets import Bracket
from railbim.analysis.hermite import Array, Axis
from railbim.analysis.laminate import Laminate
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.plate import Plate, Slip, flexural_rigidity
from railbim.analysis.supports import Supports
from railbim.core.units import FOOT, INCH, PSI

# The unit loads, as columns. Those at the ports follow them: a force at each tie on the top edge, four torques spread
# along that edge, and then any brackets' loads.
LINE, UNIFORM, TILTED = 0, 1, 2
SQUARE_FEET = slice(3, 6)
PORTS = slice(6, None)

WIND_ARM = 0.55
_STATION_SPACING = 10 * INCH
_BESIDE_A_CORNER = 1 / 32
# The top edge's twist runs straight between these shares of its length. A rail's torque enters near a corner.
_TWIST_KNOTS = np.array([0, 1 / 6, 5 / 6, 1])
# Plies on this are within 0.1% of loose. On a softer interlayer, rounding would let them slide apart.
_SOFTEST = 0.1 * PSI


class Pane(NamedTuple):
    """The glass as it is analysed: from its supports up to the line of the top loads."""

    width: float
    height: float
    slope: float
    section: float | Laminate
    """The thickness of a single ply, or a laminate."""
    supports: Supports
    line_height: float | None = None
    """Where the line load acts, if not on the top. One above the top reaches it as a force and a moment."""
    halvings: int = 0
    brackets: tuple[Bracket, ...] = ()
    patch: float = FOOT
    """The side of the square on which the infill's concentrated load acts."""
    meshed_for: tuple[Bracket, ...] = ()
    """Its own and those of the lights like it, if they are to share one mesh and one solution."""

    @property
    def thickness(self) -> float:
        """Of the glass alone."""
        return self.section.first + self.section.second if isinstance(self.section, Laminate) else self.section

    @property
    def stations(self) -> Array:
        """Where the point load stops. There is one at each corner and the middle."""
        count = 2 * max(3, ceil(self.width / (2 * _STATION_SPACING) - 1e-9)) + 1 if self.supports.cantilever else 0
        return self.width * (np.arange(count) / (count - 1))

    @property
    def ties(self) -> Array:
        """Where the cap rail is tied: at each station, and then beside each corner, where the glass clamps it."""
        beside = [_BESIDE_A_CORNER, 1 - _BESIDE_A_CORNER] if self.supports.cantilever else []
        return np.concatenate([self.stations, self.width * np.array(beside)])


def under_unit_loads(pane: Pane) -> tuple[Plate, Array, Array, Array, Array]:
    """The plate, and for each unit load: its nodal forces, its fields, its reactions and the ports' movements."""
    if not pane.brackets:
        plate, loads, fields, nodal = _solved_plate(pane)
        return plate, loads, fields, nodal, np.tensordot(loads[..., PORTS], fields[0], ((0, 1), (0, 1)))
    every = pane.meshed_for or pane.brackets
    plate, loads, fields, nodal = _shared_plate(pane._replace(brackets=every, meshed_for=()))
    # The last loads are three at the middle of each bracket, and then the same through each one's disc.
    first = loads.shape[-1] - 6 * len(every)
    at_middles = [first + 3 * every.index(each) + load for each in pane.brackets for load in range(3)]
    own, with_discs = ([*range(first), *(at + shift for at in at_middles)] for shift in (0, 3 * len(every)))
    at_ports = np.tensordot(loads.take(with_discs[PORTS], axis=-1), fields[0], ((0, 1), (0, 1)))[:, with_discs]
    return plate, loads.take(own, axis=-1), fields.take(own, axis=-1), nodal.take(own, axis=-1), at_ports


def _solved_plate(pane: Pane) -> tuple[Plate, Array, Array, Array]:
    x, y = pane.supports.axes(pane.width, pane.height, pane.slope, isinstance(pane.section, Laminate))
    if pane.brackets:
        radius = pane.brackets[0].disc_diameter / 2
        x = brackets.refined(x, [each.x for each in pane.brackets], radius)
        y = brackets.refined(y, [each.y for each in pane.brackets], radius)
    for _ in range(pane.halvings):
        x, y = x.halved(), y.halved()
    if isinstance(section := pane.section, Laminate):
        bond = section._replace(shear_modulus=max(section.shear_modulus, _SOFTEST)).bond
        slip = Slip(section.coupled_rigidity, bond)
        plate = Plate(x, y, section.loose_rigidity, POISSON, pane.slope, slip)
    else:
        plate = Plate(x, y, flexural_rigidity(YOUNGS_MODULUS, section, POISSON), POISSON, pane.slope)
    loads = _unit_loads(pane, plate)
    return plate, loads, *plate.solve_fields(pane.supports.restraints(x, y), loads)


_shared_plate = lru_cache(maxsize=6)(_solved_plate)


def _unit_loads(pane: Pane, plate: Plate) -> Array:
    x, y, width, height = plate.x, plate.y, pane.width, pane.height
    # The last three intervals make the patch, at each side and the middle, where it bends the glass most.
    wide, tall = min(pane.patch, width), min(pane.patch, height)
    lefts, low = np.array([0, 0.5, 1]) * (width - wide), (height - tall) * (1 if pane.supports.cantilever else 0.5)
    whole, *patches = x.integrals([0, *lefts], [width, *lefts + wide])
    # A pressure that rises evenly from 1 - t to 1 + t has its resultant at 1/2 + t/6 of the height.
    even, tilted, band = y.integrals([0, 0, low], [height, height, low + tall], [0, 6 * (WIND_ARM - 0.5), 0])
    level = pane.line_height or height
    (top, line), (slope_at_top, _), _ = y.basis([height, min(level, height)])
    line = line + max(0.0, level - height) * slope_at_top
    loads = [(whole * hypot(1, pane.slope), line), (whole, even), (whole, tilted)]
    loads += [(patch / (wide * tall), band) for patch in patches]
    loads += [(tie, top) for tie in _at_ties(pane, x)]
    torques = _torques_on_top(pane, plate) if pane.supports.cantilever else []
    own = pane.supports.own_loads(plate)
    holes = pane.brackets
    on_brackets = [*brackets.unit_loads(holes, plate), *brackets.through_discs(holes, plate)] if holes else []
    along, up = map(np.array, zip(*loads, strict=True))
    return np.array([*along[:, :, None] * up[:, None], *torques, *own, *on_brackets]).transpose(1, 2, 0).copy()


def _at_ties(pane: Pane, x: Axis) -> Array:
    """A unit force at each. One that is spread stays centered on its tie, so it is shorter near a corner."""
    forces: Array = x.basis(pane.ties)[0].copy()
    half = np.minimum(pane.supports.load_length / 2, np.minimum(pane.ties, pane.width - pane.ties))
    if (spread := half > 0).any():
        ties, half = pane.ties[spread], half[spread]
        forces[spread] = x.integrals(ties - half, ties + half) / (2 * half[:, None])
    return forces


def _torques_on_top(pane: Pane, plate: Plate) -> list[Array]:
    """About the top edge. Each is greatest at one knot, and falls to nothing at the next on either side."""
    knots, stretch = pane.width * _TWIST_KNOTS, hypot(1, pane.slope)
    (top,), (slope_up,), _ = plate.y.basis([pane.height])
    falling, rising = (plate.x.integrals(knots[:-1], knots[1:], tilt) for tilt in (-1, 1))
    weights = np.array([falling[0], *falling[1:] + rising[:-1], rising[-1]]) / 2
    # By parts, the same weights on the slope along the edge. On a rake, that turns the glass about it too.
    first, last = plate.x.basis([0, pane.width])[0]
    slopes_along = np.diff([first, *(falling + rising) / 2 / np.diff(knots)[:, None], last], axis=0)
    return [
        (pane.slope / stretch * np.outer(along, top) - stretch * np.outer(weight, slope_up)) / pane.width
        for weight, along in zip(weights, slopes_along, strict=True)
    ]


@lru_cache(maxsize=64)
def twists_at(shares: tuple[float, ...]) -> Array:
    """From the movements at the torques' ports to the top edge's twist at these shares of its length."""
    lengths = np.diff(_TWIST_KNOTS)
    overlaps = np.diag(np.convolve(lengths, [2, 2])) + np.diag(lengths, 1) + np.diag(lengths, -1)
    at_shares = np.array([np.interp(shares, _TWIST_KNOTS, knot) for knot in np.eye(len(_TWIST_KNOTS))])
    twists: Array = np.linalg.solve(overlaps / 6, at_shares).T
    return twists
