"""What is read of a light under each of its unit loads: its stresses, movements and reactions."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from railbim.analysis import brackets
from railbim.analysis.arrangements import greatest_of
from railbim.analysis.hermite import Array, Singles
from railbim.analysis.holes import Concentration, at_bore
from railbim.analysis.jaws import give
from railbim.analysis.laminate import Laminate
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.pane import PORTS, Pane, under_unit_loads
from railbim.analysis.plate import Plate, principal
from railbim.analysis.supports import ClampedEdge
from railbim.core.units import INCH

BASE_STRIPS = 24
_CLEAR_OF_LOAD = 2 * INCH
_NEAR_A_CORNER = 3.5 * INCH
# The stresses under this many arrangements fit in a processor's cache.
_AT_ONCE = 192
# Deflection is read at this many places across a light.
_ACROSS = 13
_PLAIN = Concentration()
# From Mohr's circle.
_NORMALS = np.array([(1.0, np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4], np.float32)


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

    def bounds(self, arranged: Singles) -> Singles:
        """No less than is `read`: from (light, unit load, arrangement) to (light, quantity, arrangement)."""
        modes, severity = self._modes
        bounds: Singles = severity @ np.abs(modes @ arranged)
        return bounds

    @cached_property
    def _modes(self) -> tuple[Singles, Singles]:
        """Mixtures of the unit loads whose stresses do not cancel one another, and what is read under each."""
        stresses = self.stresses.astype(float)
        modes = np.linalg.eigh((stresses @ stresses.swapaxes(1, 2)).sum(axis=0))[1].T.astype(np.float32)
        return modes, self.read(modes).T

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

    def flex(self, load: int) -> float:
        """The glass's own part of its greatest deflection, under one unit load."""
        return float(np.abs(self.movements[-1, load]).max())

    def deflection(self, weights: Array) -> Array:
        """The greatest anywhere, under each arrangement."""
        greatest: Array = np.abs(self.deflections @ weights).max(axis=0)
        return greatest


@lru_cache(maxsize=256)
def solve_pane(pane: Pane) -> SolvedPane:
    plate, loads, fields, nodal, at_ports = under_unit_loads(pane)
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
    plate, _, fields, *_ = under_unit_loads(pane)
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
