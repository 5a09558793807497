"""One light on its supports, solved for a unit force at each port where the rest of the guard meets it."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import linalg, sparse

from tests.judge import ccx
from tests.judge.mesh import ACROSS, ALONG, GLASS, UP, Mesh, gauss_points, graded

HELD = 1e9
OWN_LOADS = "even wind", "raised wind", "weight"
_UNDER_THE_RAIL = 2 * 25.4
"""No stress is read closer to the top than this."""
_CIRCLE = np.linspace(0, 2 * np.pi, 16, endpoint=False)


class Sheet(NamedTuple):
    """A light from its supports up to the top of the guard. Places are (x, v), as in `mesh`."""

    width: float
    height: float
    slope: float
    plies: tuple
    interlayer: tuple | None
    """Its thickness and shear modulus."""
    held_by: str
    """ "points", "patches" or "edge"."""
    columns: tuple
    """Where the standoffs, patches or setting blocks are."""
    rows: tuple
    """The standoffs' levels."""
    size: tuple
    """A patch's width and height, or a standoff's diameter."""
    spring: float
    """Of a standoff, or of the edge for each unit of length."""
    bearing: float
    """In the plane of the glass."""
    reading: float
    brackets: tuple
    """Each as x, v and the radius of its disc."""
    fineness: float = 1.0

    @property
    def stations(self):
        """Where the rail is tied to it. They close up at the edges, where the rail leaves the glass."""
        even = np.linspace(0, self.width, 2 * round(6 * self.fineness) + 1)
        return np.sort([*even, even[1] / 3, self.width - even[1] / 3])


def mesh_of(sheet):
    lines, levels = [], []
    # The rail's forces enter at the top corners, and the stress is read not far below them.
    across, up = [(0, 5), (sheet.width, 5)], [(sheet.height, 6), (sheet.height - _UNDER_THE_RAIL, 10)]
    if sheet.held_by == "points":
        lines, levels = sheet.columns, sheet.rows
    elif sheet.held_by == "patches":
        lines, levels = [x + side * sheet.size[0] / 2 for x in sheet.columns for side in (-1, 1)], [sheet.size[1]]
    else:
        up.append((0, 6))
    finest = 4 if sheet.held_by == "points" else 3
    across += [(x, finest) for x in lines] + [(x, 25) for x, _, _ in sheet.brackets]
    up += [(v, finest) for v in levels] + [(v, 25) for _, v, _ in sheet.brackets]
    layers = [(ply, GLASS) for ply in sheet.plies]
    if sheet.interlayer:
        thickness, shear_modulus = sheet.interlayer
        layers.insert(1, (thickness, (2 * 1.45 * shear_modulus, 0.45)))
    across = graded(sheet.width, lines, across, sheet.width / 12, sheet.fineness)
    return Mesh(across, graded(sheet.height, levels, up, 150, sheet.fineness), sheet.slope, layers)


def supports_of(sheet, mesh):
    """Springs to the ground by name, each as its stiffnesses and the rows that give their stretch."""
    outer = np.array(sheet.columns)[[0, -1]]
    level = np.mean(sheet.rows) if sheet.rows else 0.0
    springs = {"along": (sheet.bearing, mesh.moved(outer, level, ALONG))}
    springs["vertical"] = sheet.bearing, mesh.moved(outer, level, UP)
    if sheet.held_by == "points":
        springs["force"] = sheet.spring, mesh.moved(*np.meshgrid(sheet.columns, sheet.rows, indexing="ij"), ACROSS)
    elif sheet.held_by == "patches":
        springs["force"] = HELD, mesh.of_nodes(np.any(_patches(sheet, mesh), axis=0), ACROSS)
    else:
        x, lengths = gauss_points(mesh.across)
        stretch = math.hypot(1, sheet.slope)
        about_x, about_z = mesh.sheared(x, 0, UP), -mesh.sheared(x, 0, ALONG)
        springs["force"] = HELD, mesh.moved(x, 0, ACROSS)
        springs["base"] = sheet.spring * stretch * lengths, (about_x + sheet.slope * about_z) / stretch
        # The glass goes on into the shoe, which keeps its edge from twisting.
        springs["twist"] = HELD * lengths, (about_z - sheet.slope * about_x) / stretch
    return {name: (np.broadcast_to(size, rows.shape[0]), rows) for name, (size, rows) in springs.items()}


def _patches(sheet, mesh):
    """The nodes on the two faces that each one holds. Only their deflection is held."""
    low = mesh.on_a_face & (mesh.v <= sheet.size[1] + 1e-6)
    return np.array([low & (abs(mesh.x - x) <= sheet.size[0] / 2 + 1e-6) for x in sheet.columns])


def _circle(sheet, x, v, radius):
    along, up = radius * np.cos(_CIRCLE), radius * np.sin(_CIRCLE)
    return x + along, v + up - sheet.slope * along


def _borne_on_top(sheet, mesh, direction):
    """The top edge's movement in its own plane, as the broken line through the stations that fits it best.

    So the rail bears all along it. Under a force at one point, the edge would give more with every finer mesh.
    """
    x, lengths = gauss_points(np.union1d(mesh.across, sheet.stations))
    shapes = np.array([np.interp(x, sheet.stations, each) for each in np.eye(len(sheet.stations))])
    fit = np.linalg.solve(shapes * lengths @ shapes.T, shapes * lengths)
    return sparse.csr_array(fit) @ mesh.moved(x, sheet.height, direction)


def ports_of(sheet, mesh):
    """Four blocks for the stations: along, across, up, and the turn about the top edge. Then six for each bracket."""
    x, top, slope, step = sheet.stations, sheet.height, sheet.slope, 20.0
    across = mesh.moved(x, top, ACROSS)
    by_v = (across - mesh.moved(x, top - step, ACROSS)) / step
    before, after = np.maximum(x - step, 0), np.minimum(x + step, sheet.width)
    by_x = sparse.diags_array(1 / (after - before)) @ (mesh.moved(after, top, ACROSS) - mesh.moved(before, top, ACROSS))
    along, up = (_borne_on_top(sheet, mesh, direction) for direction in (ALONG, UP))
    ports = [along, across, up, (slope * by_x - (1 + slope**2) * by_v) / math.hypot(1, slope)]
    for x, v, radius in sheet.brackets:
        # The disc follows the rigid motion that best fits its rim.
        along, across, up = (mesh.moved(*_circle(sheet, x, v, radius), each) for each in (ALONG, ACROSS, UP))
        mean, cos, sin = (each[None] / 16 for each in (np.ones(16), np.cos(_CIRCLE) / radius, np.sin(_CIRCLE) / radius))
        rigid = mean @ along, mean @ across, mean @ up, -2 * sin @ across, sin @ along - cos @ up, 2 * cos @ across
        ports.append(sparse.csr_array(np.vstack(rigid)))
    return sparse.vstack(ports, format="csr")


def own_loads_of(sheet, mesh):
    """A unit pressure; the same with its resultant at 0.55 of the height; and a unit weight."""
    (x, widths), (v, heights) = gauss_points(mesh.across), gauss_points(mesh.up)
    x, v = np.meshgrid(x, v, indexing="ij")
    areas, pushed = np.outer(widths, heights).ravel(), mesh.moved(x, v, ACROSS)
    raised = 1 + 0.6 * (v.ravel() / sheet.height - 0.5)
    return np.array([areas @ pushed, areas * raised @ pushed, -areas / areas.sum() @ mesh.moved(x, v, UP)])


def _stress_places(sheet, mesh):
    """By name: where the catalogue says to read it, and the rest of the light."""
    x, v = (each.ravel() for each in np.meshgrid(mesh.across, mesh.up))
    highest, row = sheet.height - _UNDER_THE_RAIL, np.linspace(0, sheet.width, 101)
    x, v = np.append(x, row), np.append(v, np.full_like(row, highest))
    clear = v <= highest
    # A bracket's hole is for a solid model of its own.
    for at, level, radius in sheet.brackets:
        clear &= np.hypot(x - at, v - level) > 4 * radius
    if sheet.held_by == "points":
        centres = [(column, row) for column in sheet.columns for row in sheet.rows]
        for at, level in centres:
            clear &= np.maximum(abs(x - at), abs(v - level)) > 3 * sheet.reading
        return {
            "stress at a hole": np.hstack([_circle(sheet, *centre, sheet.reading) for centre in centres]),
            "stress at a rim": np.hstack([_circle(sheet, *centre, sheet.size[0] / 2) for centre in centres]),
            "stress": (x[clear], v[clear]),
        }
    if sheet.held_by == "patches":
        level, reach = sheet.size[1] + sheet.reading, sheet.size[0] / 2 + sheet.reading
        line = np.add.outer(sheet.columns, np.linspace(-reach, reach, 31)).ravel().clip(0, sheet.width)
        near = np.array([line, np.full_like(line, level)])
        clear &= v > level
    else:
        rake = math.atan(sheet.slope)
        angles = np.linspace(rake, rake + np.pi, 13)
        along, up = sheet.reading * np.cos(angles), sheet.reading * np.sin(angles)
        near = np.array([along % sheet.width, up - sheet.slope * along])
        for end in (0, sheet.width):
            clear &= np.hypot(x - end, v + sheet.slope * (x - end)) > sheet.reading
    return {"stress": np.hstack([near, [x[clear], v[clear]]])}


class Solved(NamedTuple):
    """The last axis of each array is a unit force at each port, and then each of `OWN_LOADS`."""

    ports: np.ndarray
    reactions: dict
    """The force on each support by name, and a patch's moment about the level of the glass's edge at its middle."""
    edge: np.ndarray
    """The places between which the `base` moments act."""
    deflection: np.ndarray
    stresses: dict


@lru_cache(maxsize=2)
def _free_stiffness(sheet):
    mesh = mesh_of(sheet)
    return mesh, ccx.stiffness(mesh.cards(), len(mesh.points))


def _solve(matrix, loads):
    upper = sparse.triu(matrix, format="coo")
    width = (upper.col - upper.row).max()
    band = np.zeros((width + 1, matrix.shape[0]), order="F")
    band[upper.col - upper.row, upper.row] = upper.data
    return linalg.solveh_banded(band, loads, overwrite_ab=True, lower=True, check_finite=False)


@lru_cache(maxsize=32)
def solve(sheet):
    mesh, stiffness = _free_stiffness(sheet._replace(spring=0.0))
    supports, ports = supports_of(sheet, mesh), ports_of(sheet, mesh)
    held = stiffness + sum(rows.T @ sparse.diags_array(sizes) @ rows for sizes, rows in supports.values())
    fields = _solve(held, np.vstack([ports.toarray(), own_loads_of(sheet, mesh)]).T)
    reactions = {name: sizes[:, None] * (rows @ fields) for name, (sizes, rows) in supports.items()}
    if sheet.held_by == "patches":
        patches = _patches(sheet, mesh)
        gripped = patches.any(axis=0)
        levers = mesh.points[gripped, 2] - sheet.slope * np.array(sheet.columns)[:, None]
        shares, forces = patches[:, gripped], reactions["force"]
        reactions |= {"force": shares @ forces, "moment": (shares * levers) @ forces}
    elif sheet.held_by == "edge":
        reactions["force"] = reactions["force"].sum(axis=0, keepdims=True)
        del reactions["twist"]
    sampled = np.meshgrid(np.linspace(0, sheet.width, 13), np.linspace(0, sheet.height, 7))
    places = _stress_places(sheet, mesh)
    stresses = mesh.bending_stress(fields, *np.hstack(list(places.values())))
    ends = np.cumsum([len(x) for x, _ in places.values()])
    return Solved(
        ports @ fields,
        reactions,
        np.concatenate([[0], np.cumsum(gauss_points(mesh.across)[1])]),
        mesh.moved(*sampled, ACROSS) @ fields,
        dict(zip(places, np.split(stresses.astype(np.float32), ends[:-1], axis=1), strict=True)),
    )
