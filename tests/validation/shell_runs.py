"""Whole standoff runs in CalculiX, beside the demands that `railbim.load` reports for them.

The model takes only the placed parts and the catalogue from railbim. Lights are shells on springs, the rail is a
beam tied to every node of their top edges, and nothing is condensed. Legs must lie along x or y.
"""

import math
from functools import cache
from typing import NamedTuple
from unittest import mock

import numpy as np

from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.core.units import INCH, PLF, POUND
from railbim.systems.glass_borne import run_model
from tests.validation.calculix import Deck, along_edge, with_midpoints
from tests.validation.guards import CATALOG, checked, mount, parts, worst
from tests.validation.published import Spread

_HEIGHT = 42 * INCH
_TIE = 1e7
_MOUNT, _RAIL = mount("standoff", "stud"), CATALOG.rails["GR20"]


def _corner(legs=84):
    return checked("standoff", legs, {"length": legs, "turn": 90}, glass="3/4")


def _bonded_corner():
    """A report takes the worse of a bonded rail and a sliding one. Here the second keeps all its bond too."""
    with mock.patch.object(run_model, "_SLIDING", 1.0):
        # Checked runs are cached, so this one has a length that no other test uses.
        return _corner(84.125)


# The runs of four lights are their own mirror images, so only the first half needs loading.
RUNS = {
    "raked light": lambda: checked("standoff", 44, rise=28, riser=7, glass="3/4", cap_rail="none"),
    "straight run": lambda: checked("standoff", 157.5, widths=[48, 30, 30, 48], glass="3/4"),
    "corner, rail bonded": _bonded_corner,
    "corner, rail bonded or sliding": _corner,
}


class Shell(NamedTuple):
    top: np.ndarray
    """Nodes along the top edge."""
    lengths: np.ndarray
    """Of that edge, for each node."""
    standoffs: list
    along: int
    normal: int
    left: int
    """The sign that makes `normal` point to the left of the run."""


def _add_light(deck, part, fine):
    light, at = part.component, part.placement
    columns = sorted({x for x, _ in light.holes})
    rows = sorted(z - light.slope * x for x, z in light.holes if x == columns[0])
    top = _HEIGHT - at.z
    across = np.interp(np.arange(7), [0, 1, 5, 6], [0, *columns, light.width])
    up = [0, *rows, *(rows[1] + (top - rows[1]) * np.array([0.06, 0.2, 0.45, 0.75, 1]))]
    across, up = (with_midpoints(lines) if fine else lines for lines in (across, up))

    def place(x, z):
        return at.point(x, 0, z + light.slope * x)

    grid = deck.shell(across, up, place, light.glass.plies[0].minimum, YOUNGS_MODULUS, POISSON)
    across, up = with_midpoints(across), with_midpoints(up)

    def node(x, z):
        return grid[np.abs(across - x).argmin(), np.abs(up - z).argmin()]

    along, normal, left = (1, 2, 1) if abs(at.heading) < 1e-6 else (2, 1, -1)
    standoffs = [node(x, z) for x in columns for z in rows]
    for standoff in standoffs:
        deck.spring([standoff], normal, _MOUNT.spring)
    for x in columns:
        deck.spring([node(x, sum(rows) / 2)], 3, _MOUNT.vertical_stiffness)
        deck.hold(node(x, sum(rows) / 2), along)
    return Shell(grid[:, -1], along_edge(across * math.hypot(1, light.slope)), standoffs, along, normal, left)


def _add_rail(deck, shells, bond):
    """Bonded in shear along each light, and rigidly tied square to it."""
    nodes, previous = [], None
    for shell in shells:
        start = np.array(deck.points[shell.top[0] - 1])
        if previous:
            end = np.array(deck.points[nodes[-1] - 1])
            corner = np.array([start[0], end[1], end[2]])
            straight = previous.along == shell.along
            nodes += map(
                deck.node, [(end + start) / 2] if straight else [(end + corner) / 2, corner, (corner + start) / 2]
            )
        for glass, length in zip(shell.top, shell.lengths, strict=True):
            nodes.append(deck.node(deck.points[glass - 1]))
            deck.spring([glass, nodes[-1]], shell.normal, _TIE)
            deck.spring([glass, nodes[-1]], shell.along, bond * length)
        previous = shell
    deck.level_beam(nodes, _RAIL.area, _RAIL.inertia_horizontal, _RAIL.elastic_modulus)
    for node in nodes[::2]:
        deck.hold(node, 3)
    if shells[0].along == shells[-1].along:
        deck.hold(nodes[0], 4)


def _load_cases(shells):
    """200 lb at each sixth of a light in turn; 50 plf on the whole run, on one leg, and on opposite faces."""

    def line(loaded, face=1):
        return [
            (n, s.normal, face * s.left * 50 * PLF * length)
            for s in loaded
            for n, length in zip(s.top, s.lengths, strict=True)
        ]

    first_half, first_leg = shells[: (len(shells) + 1) // 2], [shell for shell in shells if shell.along == 1]
    second_leg = shells[len(first_leg) :]
    by_leg = [line(first_leg), line(first_leg) + line(second_leg, -1)] if second_leg else []
    return {
        "point": [[(node, s.normal, 200 * POUND)] for s in first_half for node in s.top[:: len(s.top) // 6]],
        "line": [line(shells), *by_leg],
    }


def _solve(lights, bond=None, fine=False):
    """For each load, each light's greatest deflection and each standoff's greatest reaction. No `bond`, no rail."""
    deck = Deck()
    shells = [_add_light(deck, part, fine) for part in lights]
    if bond:
        _add_rail(deck, shells, bond)
    cases = _load_cases(shells)
    for forces in (*cases["point"], *cases["line"]):
        deck.load_case(forces)
    moved, found = np.split(np.abs(deck.displacements()), [len(cases["point"])]), {}
    for load, results in zip(cases, moved, strict=True):
        sway = np.array([results[:, shell.top, shell.normal - 1].max() for shell in shells])
        pull = _MOUNT.spring * np.concatenate([results[:, s.standoffs, s.normal - 1].max(axis=0) for s in shells])
        found[load] = sway, pull
    return found


def _railed(lights, bonds):
    """The worst of each bond and of both halves of the run. An end light also takes the point load alone."""
    solved, found = [_solve(lights, bond) for bond in bonds], {}
    for load in ("point", "line"):
        sway, pull = (np.max(each, axis=0) for each in zip(*(results[load] for results in solved), strict=True))
        if load == "point":
            alone = _solve(lights[:1])[load][1]
            pull[: len(alone)] = np.maximum(pull[: len(alone)], alone)
        by_pair = pull.reshape(-1, 2)
        found[load] = np.maximum(sway, sway[::-1]), np.maximum(by_pair, by_pair[::-1]).ravel()
    return found


@cache
def comparison(name):
    """Ours over CalculiX's: each light's greatest deflection, and each standoff's greatest reaction."""
    run = RUNS[name]()
    lights, studs = parts(run, "light"), parts(run, "anchor")
    bonds = _RAIL.bond_stiffness * np.array([1, 1e-6] if "sliding" in name else [1])
    found = _railed(lights, bonds) if parts(run, "cap_rail") else _solve(lights, fine=True)
    deflections, reactions = [], []
    for load, (sway, pull) in found.items():
        deflections += list([worst(light, "glass.deflection", load).demand for light in lights] / sway)
        ours = [each.horizontal for stud in studs for each in stud.assessment.reactions if each.load == load]
        reactions += list(ours / pull)
    return Spread.of(deflections), Spread.of(reactions)
