"""One light, solved once for a set of unit loads from which every design case is combined."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from math import ceil, hypot
from typing import NamedTuple

import numpy as np

from railbim.analysis import brackets
from railbim.analysis.arrangements import greatest_of
from railbim.analysis.brackets import Bracket
from railbim.analysis.hermite import Array, Axis, Singles
from railbim.analysis.holes import Concentration, at_bore
from railbim.analysis.jaws import give
from railbim.analysis.laminate import Laminate
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.plate import Plate, Slip, flexural_rigidity, principal
from railbim.analysis.supports import ClampedEdge, Supports
from railbim.core.units import FOOT, INCH, PSI

# The unit loads, as columns. Those at the ports follow them: a force at each tie on the top edge, four torques spread
# along that edge, and then any brackets' loads.
LINE, UNIFORM, TILTED = 0, 1, 2
SQUARE_FEET = slice(3, 6)
PORTS = slice(6, None)

BASE_STRIPS = 24
WIND_ARM = 0.55
_CLEAR_OF_LOAD = 2 * INCH
_NEAR_A_CORNER = 3.5 * INCH
_STATION_SPACING = 10 * INCH
_BESIDE_A_CORNER = 1 / 32
# The top edge's twist runs straight between these shares of its length. A rail's torque enters near a corner.
_TWIST_KNOTS = np.array([0, 1 / 6, 5 / 6, 1])
# Plies on this are within 0.1% of loose. On a softer interlayer, rounding would let them slide apart.
_SOFTEST = 0.1 * PSI
# The stresses under this many arrangements fit in a processor's cache.
_AT_ONCE = 96
# Deflection is read at this many places across a light.
_ACROSS = 13
_PLAIN = Concentration()
# From Mohr's circle.
_NORMALS = np.array([(1.0, np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4], np.float32)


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


class Peaks(NamedTuple):
    """The greatest principal stress in the worse ply, as it is read, under each arrangement of load."""

    field: Array
    support: Array
    """At the reading distance from a support, with its factor."""
    bore: Array
    """On the bore of a support's hole, between soft gaskets."""
    bracket: Array
    """The same at a handrail's bracket."""

    @property
    def on_soft_gaskets(self) -> Array:
        worst: Array = np.maximum.reduce(self)
        return worst

    @property
    def on_hard_gaskets(self) -> Array:
        """A support's bore then has about the plate's own stress."""
        worst: Array = np.maximum.reduce([self.field, self.support, brackets.ON_HARD_GASKETS * self.bracket])
        return worst


@dataclass(frozen=True, eq=False)
class SolvedPane:
    """The last index of its other arrays is the unit load."""

    pane: Pane
    stresses: Singles
    """Mohr's circles in each ply: (component, load, reading)."""
    firsts: tuple[int, ...]
    """The first reading of each of the `Peaks`."""
    movements: Singles
    """(2, load, place): its deflections, and the same less what the supports' own movement adds."""
    hot_spot_factor: float
    deflections: Array
    at_ports: Array
    """The movement on which each port's load does work."""
    forces: Array
    moments: Array
    along_base: Array
    """In a shoe: the moment about the bottom edge in each of `BASE_STRIPS` equal strips."""
    resultants: Array
    """Of each unit load: three forces and three moments about the first bottom corner."""
    reactions: Array
    """The same for what it puts on the supports."""

    @property
    def unit_loads(self) -> int:
        return int(self.forces.shape[1])

    @cached_property
    def port_stiffness(self) -> Array:
        """The light condensed to its ports."""
        stiffness: Array = np.linalg.inv(self.at_ports[:, PORTS]).astype(float)
        return stiffness

    @cached_property
    def severity(self) -> Singles:
        """What is `read` under each unit load alone."""
        return self.read(np.eye(self.unit_loads, dtype=np.float32)).T

    @cached_property
    def tell_tales(self) -> Singles:
        """Under each unit load: what each end support takes, how far each top corner sways, and its twist each way."""
        first, last = self.at_ports[[0, len(self.pane.stations) - 1]] if len(self.at_ports) else self.deflections[:2]
        if self.pane.supports.movements and not self.pane.supports.warp:
            # Its edges move with their rails, so it goes farthest up its middle: halfway, or at the top.
            middle = self.deflections.reshape(_ACROSS, -1, self.unit_loads)[_ACROSS // 2]
            first, last = middle[[len(middle) // 2, -1]]
        supports = self.moments if self.moments.any() else self.forces
        return np.array([supports[0], supports[-1], first, last, first - last, last - first], np.float32)

    def unit(self, *loads: int) -> Array:
        """Each of these unit loads alone, as weights."""
        return np.eye(self.unit_loads)[:, loads]

    def station(self, *stations: int) -> Array:
        """The same for a unit force at each of these stations of the top edge."""
        return self.unit(*(PORTS.start + at % len(self.pane.stations) for at in stations))

    def peaks(self, weights: Array) -> Peaks:
        """Each column of `weights`, on the unit loads, is an arrangement."""
        return Peaks(*self.read(weights.T.astype(np.float32)).T[: len(Peaks._fields)].astype(float))

    def read(self, weights: Singles) -> Singles:
        """For each row of weights: its `Peaks`, its deflection, and the glass's own part of that."""
        kinds = len(Peaks._fields)
        found = np.empty((len(weights), kinds + len(self.movements)), np.float32)
        for first in range(0, len(weights), _AT_ONCE):
            some = slice(first, first + _AT_ONCE)
            found[some, :kinds] = greatest_of(principal(weights[some] @ self.stresses), self.firsts)
            moved = weights[some] @ self.movements
            found[some, kinds:] = greatest_of(np.abs(moved, out=moved), [0])[..., 0].T
        return found

    @cached_property
    def at_brackets(self) -> Singles:
        """The normal stress in each of eight directions, round each bracket's hole."""
        stresses: Singles = np.tensordot(_NORMALS, self.stresses[:, :, self.firsts[-1] :], 1)
        return stresses.swapaxes(1, 2).reshape(-1, self.unit_loads)

    def deflection(self, weights: Array) -> Array:
        """The greatest anywhere, under each arrangement."""
        greatest: Array = np.abs(self.deflections @ weights).max(axis=0)
        return greatest


@lru_cache(maxsize=256)
def solve_pane(pane: Pane) -> SolvedPane:
    plate, loads, fields, nodal, at_ports = _solve(pane)
    supports, stations, unknowns = pane.supports, pane.stations, fields[0]
    x, y = _reading_lines(pane, plate)
    grid = np.meshgrid(x, y, indexing="ij")
    readable = supports.readable(plate, *grid) & brackets.clear_of(pane.brackets, grid[0], grid[1], pane.slope)
    if len(stations) and not supports.load_length:
        from_station = np.abs(x[:, None] - pane.ties).min(axis=1)[:, None]
        near_a_corner = np.minimum(x, pane.width - x)[:, None] <= _NEAR_A_CORNER * (1 + 1e-9)
        clear = np.where(near_a_corner, _clear_near_a_corner(plate), _CLEAR_OF_LOAD)
        readable &= np.hypot(from_station, y - pane.height) >= clear * (1 - 1e-9)
    spots, faces, rims = supports.hot_spots(plate), _faces(pane, plate, fields), supports.rims(plate)
    factor, nowhere = supports.hot_spot_factor(plate), [np.zeros((3, 1, unknowns.shape[-1]))]
    field = [plate.moments_on_grid(shape, x, y, sideways)[:, readable] for shape, sideways in faces]
    at_spots = [factor * plate.moments_at(shape, *spots, sideways) for shape, sideways in faces]
    on_bores = at_brackets = nowhere
    if rims:
        raised = _faces(pane, plate, fields, at_bore(pane.thickness, rims.hole_diameter))
        on_bores = [plate.moments_at(shape, rims.x, rims.y, sideways) for shape, sideways in raised]
    if pane.brackets:
        factors = (brackets.TWIST_ALLOWANCE * each for each in at_bore(pane.thickness, pane.brackets[0].hole_diameter))
        raised, round_discs = _faces(pane, plate, fields, Concentration(*factors)), brackets.rims(pane.brackets, plate)
        eased = brackets.easing(pane.brackets, fields.shape[-1])
        at_brackets = [eased * plate.moments_at(shape, *round_discs, sideways) for shape, sideways in raised]
    kinds = field + nowhere, at_spots + nowhere, on_bores, at_brackets
    stresses = np.concatenate([ply for kind in kinds for ply in kind], axis=1, dtype=np.float32)
    places = np.linspace(0, pane.width, _ACROSS), np.linspace(0, pane.height, 5 if supports.cantilever else 13)
    on_grid = supports.with_movements(plate.deflections(unknowns, *places))
    deflections, flexes = (
        each.reshape(-1, unknowns.shape[-1])
        for each in (on_grid, supports.held_still(on_grid, plate, unknowns, places))
    )
    return SolvedPane(
        pane,
        stresses.swapaxes(1, 2),
        tuple(accumulate((sum(ply.shape[1] for ply in kind) for kind in kinds[:-1]), initial=0)),
        np.array([deflections, flexes], np.float32).swapaxes(1, 2),
        factor,
        deflections,
        at_ports,
        *supports.reactions(plate, unknowns, nodal),
        _along_base(pane, plate, nodal),
        _resultants(plate, loads),
        _resultants(plate, nodal),
    )


def _along_base(pane: Pane, plate: Plate, nodal: Array) -> Array:
    edges = np.linspace(0, pane.width, (BASE_STRIPS if isinstance(pane.supports, ClampedEdge) else 0) + 1)
    return plate.base_moments(nodal, edges[:-1], edges[1:]) if len(edges) > 1 else np.zeros((0, nodal.shape[-1]))


def _resultants(plate: Plate, nodal: Array) -> Array:
    """From the work that nodal forces do as the plate moves, tips and swings as a whole."""
    forces = nodal[::2, ::2]
    swinging = plate.x.nodes @ forces.sum(axis=1) + nodal[1::2, ::2].sum(axis=(0, 1))
    tipping = plate.y.nodes @ forces.sum(axis=0) + nodal[::2, 1::2].sum(axis=(0, 1)) + plate.slope * swinging
    resultants = np.zeros((6, nodal.shape[-1]))
    resultants[[1, 3, 5]] = forces.sum(axis=(0, 1)), -tipping, swinging
    return resultants


def stress_field(pane: Pane, weights: Array) -> tuple[Array, Array, Array]:
    """For a picture: x and z over the light, and the principal stress in the worse ply, with no factor or mask."""
    plate, _, fields, *_ = _solve(pane)
    x, y = plate.x.halved().samples(), plate.y.halved().samples()
    grid_x, grid_y = np.meshgrid(x, y, indexing="ij")
    faces = _faces(pane, plate, fields @ weights[:, None])
    plies = [principal(plate.moments_on_grid(shape, x, y, sideways)) for shape, sideways in faces]
    return grid_x, grid_y + pane.slope * grid_x, np.max(plies, axis=0)[..., 0]


def _faces(pane: Pane, plate: Plate, fields: Array, times: Concentration = _PLAIN) -> list[tuple[Array, Array | None]]:
    """For each ply, the shape and sideways slip whose moment in the plate equals the stress on its outer face."""
    modulus = YOUNGS_MODULUS / (1 - POISSON**2) / plate.rigidity
    bending, stretch = modulus * times.bending, modulus * times.stretch
    if not isinstance(pane.section, Laminate):
        return [(bending * pane.section / 2 * fields[0], None)]
    deflection, slip, sideways = fields
    return [
        (bending * half * deflection + stretch * arm * (deflection + slip), stretch * arm * sideways)
        for half, arm in pane.section.outer_faces()
    ]


def _clear_near_a_corner(plate: Plate) -> float:
    """Glass shears beside a free side, so a thin plate reads low there. It is read closer, by the glass's give."""
    return _CLEAR_OF_LOAD - give(plate.rigidity)


def _reading_lines(pane: Pane, plate: Plate) -> tuple[Array, Array]:
    if pane.supports.load_length or not pane.supports.cantilever:
        return plate.x.samples(), plate.y.samples()
    # Stress is smooth away from the hot spots, so even lines serve there, with those beside each point load.
    beside = np.add.outer(pane.stations, [-_CLEAR_OF_LOAD, 0, _CLEAR_OF_LOAD]).ravel()
    near_ends = np.add.outer([0, pane.width], np.array([-1, -0.36, 0.36, 1]) * _NEAR_A_CORNER).ravel()
    x = np.concatenate([beside, near_ends, (pane.stations[1:] + pane.stations[:-1]) / 2])
    under_the_top = np.array([_CLEAR_OF_LOAD, _clear_near_a_corner(plate)])
    y = np.append(np.linspace(0, 1, 9) ** 1.5 * pane.height, pane.height - under_the_top)
    return x[(x >= 0) & (x <= pane.width)], y


def _solve(pane: Pane) -> tuple[Plate, Array, Array, Array, Array]:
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
