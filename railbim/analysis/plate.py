"""A thin plate of bicubic Hermite (Bogner-Fox-Schmit) elements on a tensor grid.

A parallelogram is the same grid under a shear: the point (x, y) of the grid lies at (x, y + slope x).
Arrays over the unknowns have the shape (x unknown, y unknown, case).

A laminate has a second field, q, on the same mesh. The plies stretch as if they were bent to w + q, so its gradient
is the interlayer's shear. With k for curvature, the energy for each unit of area is

    D0/2 k(w):C:k(w) + A d^2/2 k(w + q):C:k(w + q) + G d^2/(2 tv) |grad q|^2

A stiff interlayer drives q to nought, which the mesh can do exactly, so it does not lock.

A gradient has no curl, which makes plies that twist too stiff, and hides up to 9% of the stress and 4% of the
deflection. A third field, u, restores it: the shear becomes grad q + (u, 0), and the stretch gains that term's strain.
Curl arises only at the edges, and not at a support, so u needs fewer nodes up the plate than the others.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import hypot, inf
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from railbim.analysis import chain, jaws
from railbim.analysis.hermite import Array, Axis, Indices, in_full

# A derivative is written as weights on the grid's own: (order along x, order along y).
_GRID = np.eye(9).reshape(3, 3, 3, 3)
# A held unknown gets a spring this many times its own stiffness, so that every reaction is a spring's force.
_RIGID = 1e10
# For each millimetre: glass that does not give in a shoe turns there as a hundredth of a millimetre of it would bend.
_BUILT_IN = 100.0
_SIDEWAYS = np.array([_GRID[0, 0], 0 * _GRID[0, 0]])
_CURL_ELEMENTS = 4

_Float = TypeVar("_Float", np.float32, np.float64)


class _Terms(NamedTuple):
    """Of the stiffness. Each is the Kronecker product of some blocks along x, and a matrix over one upright line."""

    along_x: Array
    on_line: Array
    borne: Indices
    on_w: Array
    """From each field to the forces on those unknowns of w that are `borne`: (term, field, borne, unknown)."""


class Gripped(NamedTuple):
    """Jaws bear on the elements that are marked both along the plate and up it."""

    along: NDArray[np.bool_]
    up: NDArray[np.bool_]
    turns: Callable[[float], Array]
    """From the plate's slope, how each fitting's jaws move as it turns a radian: (x unknown, y unknown, fitting)."""
    turning: float
    """The moment that takes."""


@dataclass(frozen=True, eq=False)
class Restraints:
    springs: Array
    held: NDArray[np.bool_]
    base_stiffness: float = 0.0
    """Against rotation about the bottom edge, for each unit of its length."""
    embedment: float = 0.0
    """Of glass below the bottom edge that is held flat, while its plies may slip."""
    gripped: Gripped | None = None
    glass_gives: bool = True
    """Between a shoe's jaws."""
    side_beams: float = 0.0
    """The rigidity of a beam that goes with each side edge."""

    @classmethod
    def none(cls, x: Axis, y: Axis, base_stiffness: float = 0.0, embedment: float = 0.0) -> "Restraints":
        shape = x.unknowns, y.unknowns
        return cls(np.zeros(shape), np.zeros(shape, dtype=bool), base_stiffness, embedment)

    @property
    def is_symmetric(self) -> bool:
        by_line = [each.reshape(len(each) // 2, -1) for each in (self.springs, self.held)]
        return all(
            np.array_equal(each, each[::-1]) for each in by_line + ([self.gripped.along] if self.gripped else [])
        )


class Slip(NamedTuple):
    """What a laminate adds to the rigidity of its loose plies."""

    rigidity: float
    bond: float


@dataclass(frozen=True, eq=False)
class Plate:
    x: Axis
    y: Axis
    rigidity: float
    poisson: float
    slope: float = 0.0
    slip: Slip | None = None

    @property
    def fields(self) -> int:
        return 3 if self.slip else 1

    @property
    def _gradient(self) -> Array:
        """True derivatives along x and z."""
        return np.array([_GRID[1, 0] - self.slope * _GRID[0, 1], _GRID[0, 1]])

    @property
    def _curvatures(self) -> Array:
        """True curvatures xx, zz and xz."""
        xx, xy, yy, slope = _GRID[2, 0], _GRID[1, 1], _GRID[0, 2], self.slope
        return np.array([xx - 2 * slope * xy + slope**2 * yy, yy, xy - slope * yy])

    @property
    def _sideways_strains(self) -> Array:
        """What u adds to those."""
        along_x, along_z = self._gradient
        return np.array([along_x, 0 * along_x, along_z / 2])

    def solve(self, restraints: Restraints, loads: Array) -> tuple[Array, Array]:
        """The unknowns of the deflection, and the force that each gives to its support."""
        fields, forces = self.solve_fields(restraints, loads)
        return fields[0], forces

    def solve_fields(self, restraints: Restraints, loads: Array) -> tuple[Array, Array]:
        """The same, with a first index on the unknowns: w, then a laminate's q and u. Loads and supports act on w."""
        gripped = restraints.gripped
        if gripped is None or gripped.turning == inf:
            return self._solve_on_still_supports(restraints, loads)
        # A fitting's turn is one more load on the glass. Each then turns until its spring balances its jaws' moment.
        turns, cases = gripped.turns(self.slope), [loads.shape[-1]]
        pushes = _on_supports(self._jaw_terms(gripped), turns)
        fields, forces = self._solve_on_still_supports(restraints, np.concatenate([loads, pushes], axis=-1))
        (fields, by_turns), (forces, on_jaws) = np.split(fields, cases, -1), np.split(forces, cases, -1)
        on_jaws = on_jaws - pushes
        stiffness = gripped.turning * np.eye(turns.shape[-1]) - np.tensordot(turns, on_jaws, ((0, 1), (0, 1)))
        angles = np.linalg.solve(stiffness, np.tensordot(turns, forces, ((0, 1), (0, 1))))
        return fields + by_turns @ angles, forces + on_jaws @ angles

    def _solve_on_still_supports(self, restraints: Restraints, loads: Array) -> tuple[Array, Array]:
        lines, free, spreads = len(self.x.nodes), self.y.free, _spreads(self.y, self.fields)
        of_w, of_supports = slice(int(free.sum())), self._support_terms(restraints)
        terms = self._glass_terms(), *of_supports
        along_x, on_line = np.concatenate([x.along_x for x in terms]), np.concatenate([x.on_line for x in terms])

        held = np.zeros((self.x.unknowns, on_line.shape[1]))
        held[:, of_w] = restraints.held[:, free]
        if self.slip:
            # Only the shear means anything. A constant in q makes none, nor does any q(x) with u = -q'(x).
            held[2 * (lines // 2), 2 * of_w.stop - 2] = held[:, -2] = 1
        diagonal = np.einsum("klss->lsk", along_x[:, :, :, 1]) @ np.einsum("kii->ki", on_line)
        springs = _RIGID * held * diagonal.reshape(held.shape)
        springs[:, of_w] += restraints.springs[:, free]

        moved = np.zeros((*held.shape, loads.shape[-1]))
        moved[:, of_w] = loads if free.all() else spreads[0].T @ loads
        mirrored = not self.slope and self.x.is_symmetric and restraints.is_symmetric
        # In a mirror, u changes its sign, as does any slope along x.
        signs = np.outer([1, -1], np.where(np.arange(held.shape[1]) < 2 * of_w.stop, 1.0, -1.0)) if mirrored else None
        chain.solve(along_x, on_line, springs, moved, signs)

        fields, forces, first = np.empty((self.fields, *loads.shape)), np.zeros_like(loads), 0
        for field, spread in zip(fields, spreads, strict=True):
            np.matmul(spread, moved[:, first : first + spread.shape[1]], out=field)
            first += spread.shape[1]
        forces[:, free] = springs[:, of_w, None] * moved[:, of_w]
        for each in of_supports:
            forces += _on_supports(each, *fields)
        return fields, forces

    def _glass_terms(self) -> _Terms:
        poisson, curvatures, gradient = self.poisson, self._curvatures, self._gradient
        elasticity = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, 2 * (1 - poisson)]])
        energy = self._energy(self.rigidity * elasticity, curvatures)
        if self.slip:
            energy += self._energy(self.slip.rigidity * elasticity, curvatures, curvatures, self._sideways_strains)
            energy += self._energy(self.slip.bond * np.eye(2), 0 * gradient, gradient, _SIDEWAYS)
        return self._terms(energy, self.x.products(), self.y.products())

    def _jaw_terms(self, gripped: Gripped) -> _Terms:
        energy = self._energy(np.array([[jaws.bed_modulus(self.rigidity)]]), _GRID[0, :1])
        return self._terms(energy, self.x.products(gripped.along), self.y.products(gripped.up))

    def _support_terms(self, restraints: Restraints) -> list[_Terms]:
        terms = [self._jaw_terms(restraints.gripped)] if restraints.gripped else []
        if restraints.side_beams:
            on_sides = np.zeros_like(self.x.products())
            on_sides[0, 0, [0, -1], 0, 1, 0] = 1.0
            energy = self._energy(np.array([[restraints.side_beams]]), _GRID[0, 2:])
            terms.append(self._terms(energy, on_sides, self.y.products()))
        if restraints.base_stiffness:
            slip, gradient, nothing = self.slip, self._gradient, 0 * _SIDEWAYS
            lap = jaws.lap_joint(slip.rigidity, slip.bond, restraints.embedment) if slip else (0.0, 0.0)
            in_jaws = self.rigidity / jaws.give(self.rigidity) if restraints.glass_gives else _BUILT_IN * self.rigidity
            stiffness = jaws.in_shoe(restraints.base_stiffness, in_jaws, lap, self.slope)
            turns = map(np.concatenate, ((gradient, nothing), (nothing, gradient), (nothing, _SIDEWAYS)))
            # On the bottom edge, a field's first two unknowns are its value and its slope.
            up = np.zeros_like(self.y.products())
            up[:2, :2, 0, :, 1] = np.eye(4).reshape(2, 2, 2, 2)
            terms.append(self._terms(self._energy(stiffness, *turns), self.x.products(), up))
        return terms

    def _energy(self, stiffness: Array, *of_fields: Array) -> Array:
        """From the strains that each field makes: (two orders along x, two fields, two orders along y)."""
        fields = self.fields
        strains = np.zeros((len(stiffness), fields, 3, 3))
        strains[:, : len(of_fields)] = np.stack(of_fields[:fields], axis=1)
        flat = strains.reshape(len(stiffness), -1)
        return (flat.T @ stiffness @ flat).reshape(fields, 3, 3, fields, 3, 3).transpose(1, 4, 0, 3, 2, 5)

    def _terms(self, energy: Array, along_x: Array, along_y: Array) -> _Terms:
        """One for each pair of orders along x that has any energy."""
        orders, on_line, borne, on_w = _up_a_line(self.y, energy.shape, energy.tobytes(), along_y.tobytes())
        return _Terms(along_x[orders], on_line, borne, on_w)

    def base_moments(self, nodal: Array, starts: Array, ends: Array) -> Array:
        """About the bottom edge, on the supports between each of `starts` and its end: (interval, case)."""
        moments: Array = self.x.integrals(starts, ends) @ _to_intensity(self.x) @ nodal[:, 1] / hypot(1, self.slope)
        return moments

    def deflections(self, unknowns: Array, x: Array, y: Array) -> Array:
        """On the grid of points x by y: (x, y, case)."""
        deflections: Array = self.y.basis(y)[0] @ _times(self.x.basis(x)[0], unknowns)
        return deflections

    def moments_on_grid(self, unknowns: Array, x: Array, y: Array, sideways: Array | None = None) -> Array:
        """Mohr's circle of bending moment on the grid of points x by y: (component, x, y, case).

        `sideways` is a field like u, whose strain counts as curvature.
        """
        along_x, along_y = self.x.basis(x), self.y.basis(y)
        return self._mohr(unknowns, sideways, lambda field, i, j: along_y[j, None] @ _each_times(along_x[i], field))

    def moments_at(self, unknowns: Array, x: Array, y: Array, sideways: Array | None = None) -> Array:
        """The same at scattered points: (component, point, case)."""
        (across, along_x), (up, along_y) = self.x.near(x), self.y.near(y)
        about = (across[:, :, None] * self.y.unknowns + up[:, None]).reshape(len(across), 36)

        def derivatives(field: Array, i: Indices, j: Indices) -> Array:
            shapes = np.einsum("dpa,dpb->pdab", along_x[i], along_y[j]).reshape(len(about), len(i), 36)
            values: Array = shapes @ field.reshape(-1, field.shape[-1]).take(about, axis=0)
            return values.swapaxes(0, 1)

        return self._mohr(unknowns, sideways, derivatives)

    def _mohr(
        self, unknowns: Array, sideways: Array | None, derivatives: Callable[[Array, Indices, Indices], Array]
    ) -> Array:
        """The mean moment, half the difference, and the twist."""
        mean, split = (1 + self.poisson) / 2, (1 - self.poisson) / 2
        circle = self.rigidity * np.array([[mean, mean, 0], [split, -split, 0], [0, 0, 2 * split]])

        def of(field: Array, strains: Array) -> Array:
            along_x, along_y = np.nonzero(strains.any(axis=0))
            return _times(circle @ strains[:, along_x, along_y], derivatives(field, along_x, along_y))

        bending = of(unknowns, self._curvatures)
        return bending if sideways is None else bending + of(sideways, self._sideways_strains)


@lru_cache(maxsize=32)
def _spreads(y: Axis, fields: int) -> tuple[Array, ...]:
    """For each field: from the unknowns that are solved for on one upright line, to those at every node of it."""
    if fields == 1:
        return (y.from_free,)
    values_and_slopes = y.thinned(_CURL_ELEMENTS).basis(y.nodes)[:2]
    return *[y.from_free] * 2, values_and_slopes.swapaxes(0, 1).reshape(y.unknowns, -1)


@lru_cache(maxsize=32)
def _up_a_line(
    y: Axis, shape: tuple[int, ...], of_energy: bytes, of_products: bytes
) -> tuple[tuple[Indices, ...], Array, Indices, Array]:
    """The part of some `_Terms` that lights of one height and make-up share, after the orders along x of each."""
    energy, products = np.frombuffer(of_energy).reshape(shape), np.frombuffer(of_products).reshape(9, -1, 2, 3, 2)
    orders, fields, up = np.nonzero(energy.any(axis=(2, 3, 4, 5))), shape[2], y.unknowns
    whole = (energy[orders].reshape(-1, 9) @ in_full(products).reshape(9, -1)).reshape(-1, fields, fields, up, up)
    spreads = _spreads(y, fields)
    on_line = np.block([[x.T @ whole[:, i, j] @ z for j, z in enumerate(spreads)] for i, x in enumerate(spreads)])
    borne = np.flatnonzero(whole[:, 0].any(axis=(0, 1, 3)))
    return orders, on_line, borne, whole[:, 0][:, :, borne]


def _on_supports(terms: _Terms, *fields: Array) -> Array:
    """The forces on w that these terms need, for these movements of the first fields."""
    forces = np.zeros_like(fields[0])
    up = sum(terms.on_w[:, at].reshape(-1, field.shape[1]) @ field for at, field in enumerate(fields))
    across = in_full(terms.along_x).transpose(1, 2, 0).reshape(len(forces), -1)
    forces[:, terms.borne] = _times(across, np.reshape(up, (-1, len(terms.borne), forces.shape[2])))
    return forces


@lru_cache(maxsize=8)
def _to_intensity(axis: Axis) -> Array:
    """From forces on its unknowns to the load along it that makes them."""
    inverse: Array = np.linalg.inv(in_full(axis.products()[0, 0])).astype(float)
    return inverse


def principal(moments: NDArray[_Float]) -> NDArray[_Float]:
    """The greater principal moment, on whichever face is in tension. It overwrites Mohr's circle."""
    mean, radius, twist = moments
    np.square(moments[1:], out=moments[1:])
    radius += twist
    np.sqrt(radius, out=radius)
    greatest: NDArray[_Float] = np.add(radius, np.abs(mean, out=mean), out=radius)
    return greatest


def flexural_rigidity(modulus: float, thickness: float, poisson: float) -> float:
    return modulus * thickness**3 / (12 * (1 - poisson**2))


def _times(matrix: Array, unknowns: Array) -> Array:
    """Over the first index."""
    return (matrix @ unknowns.reshape(len(unknowns), unknowns[0].size)).reshape(len(matrix), *unknowns.shape[1:])


def _each_times(matrices: Array, unknowns: Array) -> Array:
    return _times(matrices.reshape(-1, len(unknowns)), unknowns).reshape(*matrices.shape[:2], *unknowns.shape[1:])
