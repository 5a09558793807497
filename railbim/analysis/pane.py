"""One light, solved once for a set of unit loads from which every design case is combined."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import ceil, hypot
from typing import NamedTuple

import numpy as np

from railbim.analysis import brackets
from railbim.analysis.brackets import Bracket
from railbim.analysis.hermite import Array
from railbim.analysis.holes import Concentration, at_bore
from railbim.analysis.laminate import Laminate
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.plate import Plate, Slip, flexural_rigidity, principal
from railbim.analysis.supports import Supports
from railbim.core.units import FOOT, INCH, PSI

# The unit loads, as columns. A unit force at each station of the top edge follows them, and then any brackets' loads.
LINE, UNIFORM, TILTED = 0, 1, 2
SQUARE_FEET = slice(3, 6)
STATIONS = slice(6, None)
# Not a column, but a sum of the brackets' own.
HANDRAIL_LINE = -1

WIND_ARM = 0.55
_CLEAR_OF_LOAD = 2 * INCH
_STATION_SPACING = 10 * INCH
# Up to this width over height, a level laminate twists so little that a slip with no curl still covers a solid model.
_WIDE = 1.2
# Plies on this are within 0.1% of loose. On a softer interlayer, rounding would let them slide apart.
_SOFTEST = 0.1 * PSI
_PLAIN = Concentration()


class Pane(NamedTuple):
    """The glass as it is analysed: from its supports up to the line of the top loads."""

    width: float
    height: float
    slope: float
    section: float | Laminate
    """The thickness of a single ply, or a laminate."""
    supports: Supports
    line_height: float | None = None
    """Where the line load acts, if not on the top."""
    halvings: int = 0
    brackets: tuple[Bracket, ...] = ()

    @property
    def thickness(self) -> float:
        """Of the glass alone."""
        return self.section.first + self.section.second if isinstance(self.section, Laminate) else self.section

    @property
    def stations(self) -> Array:
        """Where the cap rail is tied and the point load stops. There is one at each corner and the middle."""
        count = 2 * max(3, ceil(self.width / (2 * _STATION_SPACING) - 1e-9)) + 1 if self.supports.cantilever else 0
        return np.linspace(0, self.width, count)


@dataclass(frozen=True, eq=False)
class Response:
    """The worst of several arrangements of one load of unit size."""

    pane: Pane
    stress: float
    """The greatest principal stress, as it is read."""
    ply_stresses: tuple[float, ...]
    """The same in each ply that differs."""
    unfactored: tuple[float, float]
    """The greatest away from the supports, with brackets on hard gaskets; and the greatest at them with no factor."""
    deflection: float
    weights: Array
    """The unit loads that make up the arrangement with the greatest stress."""
    forces: Array
    """(support, arrangement)"""
    moments: Array
    along: Array
    """The force that the cap rail puts along the top edge, in each arrangement."""

    def stress_with(self, factor: float) -> float:
        """With another factor at the supports."""
        return max(self.unfactored[0], factor * self.unfactored[1])


@dataclass(frozen=True, eq=False)
class SolvedPane:
    """The last index of each array is the unit load."""

    pane: Pane
    stresses: Array
    """Mohr's circles: (component, ply, reading, load). The readings are of the field, the hot spots, and any bores."""
    hot_spots: slice
    hot_spot_factor: float
    deflections: Array
    at_stations: Array
    forces: Array
    moments: Array

    @cached_property
    def edge_stiffness(self) -> Array:
        """The light condensed to its stations."""
        stiffness: Array = np.linalg.inv(self.at_stations @ self.on_stations).astype(float)
        return stiffness

    @cached_property
    def unit(self) -> Array:
        return np.eye(self.forces.shape[1])

    @cached_property
    def on_stations(self) -> Array:
        """A unit force at each, as weights on the unit loads."""
        return self.unit[:, STATIONS][:, : len(self.at_stations)]

    @cached_property
    def on_handrail(self) -> Array:
        """The same for each arrangement of a point load on a handrail."""
        return self._on_brackets(brackets.under_point_load(self.pane.brackets))

    def spread(self, case: int) -> Array:
        """The same for a load that is spread, as one column."""
        if case != HANDRAIL_LINE:
            return self.unit[:, [case]]
        return self._on_brackets(brackets.under_line_load(self.pane.brackets)[:, None])

    def _on_brackets(self, weights: Array) -> Array:
        return self.unit[:, len(self.unit) - len(weights) :] @ weights

    def respond(self, weights: Array, along: Array | None = None, support_weights: Array | None = None) -> Response:
        """Each column of `weights` is an arrangement. The supports may take other weights than the glass."""
        read = principal(self.stresses @ weights)
        away, at_supports = read[:, : self.hot_spots.start].max(axis=1), read[:, self.hot_spots].max(axis=1)
        on_bores = read[:, self.hot_spots.stop :].max(axis=1, initial=0.0)
        if on_discs := brackets.ON_RIM * len(self.pane.brackets):
            away = np.maximum(away, brackets.ON_HARD_GASKETS * read[:, -on_discs:].max(axis=1))
        peaks = np.maximum(np.maximum(away, on_bores), self.hot_spot_factor * at_supports)
        worst, on_supports = peaks.max(axis=0).argmax(), weights if support_weights is None else support_weights
        plies = tuple(peaks.max(axis=1).tolist())
        return Response(
            self.pane,
            max(plies),
            plies,
            (float(away.max()), float(at_supports.max())),
            float(np.abs(self.deflections @ weights).max()),
            weights[:, worst].copy(),
            self.forces @ on_supports,
            self.moments @ on_supports,
            np.zeros(weights.shape[1]) if along is None else np.abs(along),
        )

    @cached_property
    def line(self) -> Response:
        return self.respond(self.unit[:, [LINE]])

    @cached_property
    def point(self) -> Response:
        return self.respond(np.hstack([self.on_stations, self.on_handrail]))

    @cached_property
    def square_foot(self) -> Response:
        return self.respond(self.unit[:, SQUARE_FEET])

    @cached_property
    def pressure(self) -> Response:
        return self.respond(self.unit[:, [UNIFORM]])

    @cached_property
    def wind(self) -> Response:
        """Uniform on the glass; for the supports, its resultant is raised to `WIND_ARM`."""
        return self.respond(self.unit[:, [UNIFORM]], support_weights=self.unit[:, [TILTED]])


SOLVED_AHEAD: dict[Pane, SolvedPane] = {}
"""From another process, on their way into the cache."""


@lru_cache(maxsize=2048)
def solve_pane(pane: Pane) -> SolvedPane:
    if pane in SOLVED_AHEAD:
        return SOLVED_AHEAD[pane]
    plate, fields, nodal = _solve(pane)
    supports, stations, unknowns = pane.supports, pane.stations, fields[0]
    x, y = _reading_lines(pane, plate)
    grid = np.meshgrid(x, y, indexing="ij")
    readable = supports.readable(plate, *grid) & brackets.clear_of(pane.brackets, grid[0], grid[1], pane.slope)
    if len(stations):
        from_station = np.abs(x[:, None] - stations).min(axis=1)[:, None]
        readable &= np.hypot(from_station, y - pane.height) >= _CLEAR_OF_LOAD * (1 - 1e-9)
    spots, faces, first_spot = supports.hot_spots(plate), _faces(pane, plate, fields), int(readable.sum())
    stresses = [
        [plate.moments_on_grid(shape, x, y, sideways)[:, readable] for shape, sideways in faces],
        [plate.moments_at(shape, *spots, sideways) for shape, sideways in faces],
    ]
    if rims := supports.rims(plate):
        raised = _faces(pane, plate, fields, at_bore(pane.thickness, rims.hole_diameter))
        stresses.append([plate.moments_at(shape, rims.x, rims.y, sideways) for shape, sideways in raised])
    if pane.brackets:
        factors = (brackets.TWIST_ALLOWANCE * each for each in at_bore(pane.thickness, pane.brackets[0].hole_diameter))
        raised, round_discs = _faces(pane, plate, fields, Concentration(*factors)), brackets.rims(pane.brackets, plate)
        eased = brackets.easing(len(pane.brackets), fields.shape[-1])
        stresses.append([eased * plate.moments_at(shape, *round_discs, sideways) for shape, sideways in raised])
    heights = np.linspace(0, pane.height, 5 if supports.cantilever else 13)
    return SolvedPane(
        pane,
        np.concatenate([np.stack(plies, axis=1) for plies in stresses], axis=2),
        slice(first_spot, first_spot + len(spots[0])),
        supports.hot_spot_factor(plate),
        plate.deflections(unknowns, np.linspace(0, pane.width, 13), heights).reshape(-1, unknowns.shape[-1]),
        plate.deflections(unknowns, stations, heights[-1:])[:, 0],
        *supports.reactions(plate, unknowns, nodal),
    )


def stress_field(pane: Pane, weights: Array) -> tuple[Array, Array, Array]:
    """For a picture: x and z over the light, and the principal stress in the worse ply, with no factor or mask."""
    plate, fields, _ = _solve(pane)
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
    deflection, slip, *sideways = fields
    return [
        (
            bending * half * deflection + stretch * arm * (deflection + slip),
            stretch * arm * sideways[0] if sideways else None,
        )
        for half, arm in pane.section.outer_faces()
    ]


def _reading_lines(pane: Pane, plate: Plate) -> tuple[Array, Array]:
    if not pane.supports.cantilever:
        return plate.x.samples(), plate.y.samples()
    # Stress is smooth away from the hot spots, so even lines serve there, with those beside each point load.
    beside = np.add.outer(pane.stations, [-_CLEAR_OF_LOAD, 0, _CLEAR_OF_LOAD]).ravel()
    near_ends = np.add.outer([0, pane.width], np.array([-3.5, -1.25, 1.25, 3.5]) * INCH).ravel()
    x = np.concatenate([beside, near_ends, (pane.stations[1:] + pane.stations[:-1]) / 2])
    y = np.append(np.linspace(0, 1, 9) ** 1.5 * pane.height, pane.height - _CLEAR_OF_LOAD)
    return x[(x >= 0) & (x <= pane.width)], y


def _solve(pane: Pane) -> tuple[Plate, Array, Array]:
    x, y = pane.supports.axes(pane.width, pane.height, pane.slope, isinstance(pane.section, Laminate))
    if pane.brackets:
        radius = pane.brackets[0].disc_diameter / 2
        x = brackets.refined(x, [each.x for each in pane.brackets], radius)
        y = brackets.refined(y, [each.y for each in pane.brackets], radius)
    for _ in range(pane.halvings):
        x, y = x.halved(), y.halved()
    if isinstance(section := pane.section, Laminate):
        twists = bool(pane.slope or pane.brackets) or pane.width > _WIDE * pane.height
        bond = section._replace(shear_modulus=max(section.shear_modulus, _SOFTEST)).bond
        slip = Slip(section.coupled_rigidity, bond, curls=twists)
        plate = Plate(x, y, section.loose_rigidity, POISSON, pane.slope, slip)
    else:
        plate = Plate(x, y, flexural_rigidity(YOUNGS_MODULUS, section, POISSON), POISSON, pane.slope)
    return plate, *plate.solve_fields(pane.supports.restraints(x, y), _unit_loads(pane, plate))


def _unit_loads(pane: Pane, plate: Plate) -> Array:
    x, y, width, height = plate.x, plate.y, pane.width, pane.height
    # The last three intervals make a square foot, at each side and the middle, where it bends the glass most.
    wide, tall = min(FOOT, width), min(FOOT, height)
    lefts, low = np.array([0, 0.5, 1]) * (width - wide), (height - tall) * (1 if pane.supports.cantilever else 0.5)
    whole, *patches = x.integrals([0, *lefts], [width, *lefts + wide])
    # A pressure that rises evenly from 1 - t to 1 + t has its resultant at 1/2 + t/6 of the height.
    even, tilted, band = y.integrals([0, 0, low], [height, height, low + tall], [0, 6 * (WIND_ARM - 0.5), 0])
    top, line = y.basis([height, pane.line_height or height])[0]
    loads = [(whole * hypot(1, pane.slope), line), (whole, even), (whole, tilted)]
    loads += [(patch / (wide * tall), band) for patch in patches]
    loads += [(station, top) for station in x.basis(pane.stations)[0]]
    loads += brackets.unit_loads(pane.brackets, plate) if pane.brackets else []
    along_x, along_y = (np.array(factors).T for factors in zip(*loads, strict=True))
    product: Array = along_x[:, None] * along_y
    return product
