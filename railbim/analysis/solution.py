"""A structure in one scenario: one factorisation, with every load a right-hand side of it."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from railbim.analysis.band import Band
from railbim.analysis.condensing import Stack, stacked
from railbim.analysis.frame import Kind
from railbim.analysis.gauging import Gauging
from railbim.analysis.hermite import Array, Indices, Singles
from railbim.analysis.loading import OF_MASS, Lump, StretchLoads
from railbim.analysis.scenario import Scenario
from railbim.analysis.stretches import Neighbourhood, Numbering

# Of the load. Rounding leaves far less, even where a guard is all but a mechanism; a fault in a piece leaves far more.
_OUT_OF_BALANCE = 5e-3


class Unbalanced(AssertionError):
    """The reactions do not balance the loads, which is a fault in railbim."""


class Solution:
    def __init__(self, numbering: Numbering, scenario: Scenario, sizes: Mapping[str, Array]) -> None:
        self.numbering, self.scenario, self._sizes = numbering, scenario, sizes
        self.pieces, pieces = stacked(numbering.shapes, scenario)
        self.idle, self._is_read = tuple(each.idle for each in pieces), np.array([each.is_read for each in pieces])
        width = numbering.width
        self._band = Band(numbering.band, self.pieces.on_joints[:, :, :width].ravel()[numbering.stiffness_terms])
        self._fixed_end_forces = self.pieces.on_joints[:, :, width:]
        self._from_movement = numbering.shifts @ self.pieces.unbalanced[numbering.shape_of, :, :width]
        # By reciprocity, six solutions give the sum of the reactions under a force at any joint.
        self._from_force = self._moved(self._from_movement.swapaxes(1, 2))[numbering.unknowns].swapaxes(1, 2)
        self._under_mass = self.under_whole_loads([(kind, sizes["one"]) for kind in OF_MASS])
        self._under_lumps: dict[Lump, Array] = {}

    def _moved(self, forces: Array) -> Array:
        """From those on each member's joints: (member, unknown, case)."""
        return self._band.solve(self.numbering.assembly @ forces.reshape(-1, forces.shape[2]))

    def under_whole_loads(self, loads: Sequence[tuple[Kind, Array]]) -> Array:
        """The movements, (unknown, load), under loads of one kind on every member, each at its own size."""
        numbering, (kinds, sizes) = self.numbering, map(np.array, zip(*loads, strict=True))
        of_kind, sizes = (numbering.kinds_of_shapes[:, :, None] == kinds).astype(float), sizes.T[:, None]
        forces, unbalanced, applied = (
            (each @ of_kind)[numbering.shape_of] * sizes
            for each in (
                self._fixed_end_forces,
                self.pieces.unbalanced[:, :, numbering.width :],
                self.pieces.applied[:, None],
            )
        )
        moved = self._moved(-forces)
        unbalanced = numbering.shifts @ unbalanced + self._from_movement @ moved[numbering.unknowns]
        self._assert_balance(unbalanced.sum(axis=0), applied.sum(axis=0))
        return moved

    def reads(self, stretch: Neighbourhood) -> NDArray[np.bool_]:
        """For each member, whether the scenario leaves it anything to read."""
        return self._is_read[self.numbering.shape_of[stretch.near]]

    def read(self, stretch: Neighbourhood, gauging: Gauging, loads: StretchLoads) -> Singles:
        """Each of the gauging's terms and a last of noughts, under each of the loads' columns."""
        width, local, is_read = self.numbering.width, stretch.local, self.reads(stretch).tolist()
        flexibility = self._band.flexibility(stretch.unknowns)[local]
        moved = self._movements(stretch, loads, flexibility)
        lost = {each: self._lose(stretch, each, loads, moved, local[each], flexibility[each]) for each in loads.lost}
        terms = gauging.to_terms @ self.pieces.readings
        changes = gauging.to_terms @ self._change.readings if lost else terms
        by_term = np.empty((len(terms) + 1, len(moved)), np.float32)
        by_term[-1] = 0
        for member, rows in gauging.blocks.items():
            if not is_read[member]:
                by_term[rows] = 0
                continue
            own, (columns, which, sizes) = terms[rows], loads.own[member]
            block = own[:, :width] @ moved[:, local[member]].T
            if len(columns):
                block[:, columns] += own[:, width + which] * sizes
            if member in lost:
                block[:, lost[member][0]] += changes[rows] @ lost[member][1]
            by_term[rows] = block
        return by_term

    def _movements(self, stretch: Neighbourhood, loads: StretchLoads, flexibility: Array) -> Array:
        """With the glass whole: (column, unknown)."""
        shapes = self.numbering.shape_of[stretch.near]
        forces = -self._fixed_end_forces[shapes]
        unbalanced = self.numbering.shifts[stretch.near] @ self.pieces.unbalanced[shapes, :, self.numbering.width :]
        self._assert_balance(unbalanced + self._from_force[stretch.near] @ forces, self.pieces.applied[shapes, None])
        used, which = loads.used
        under_each_load = forces.swapaxes(1, 2)[:, used] @ flexibility
        moved = np.zeros((loads.count + len(loads.lumps) + len(OF_MASS) + 1, flexibility.shape[2]))
        near, far = moved[: loads.count], moved[loads.count : loads.count + len(loads.lumps)]
        np.multiply(under_each_load[loads.members, which], loads.sizes[:, None], out=near)
        if unsolved := [each for each in dict.fromkeys(loads.lumps) if each not in self._under_lumps]:
            whole = [(kind, self._sizes[size] * (self.numbering.lumps == lump)) for kind, size, lump in unsolved]
            self._under_lumps |= zip(unsolved, self.under_whole_loads(whole).T, strict=True)
        if loads.lumps:
            far[:] = [self._under_lumps[each][stretch.unknowns] for each in loads.lumps] - loads.near_in_lumps @ near
        moved[-len(OF_MASS) - 1 : -1] = self._under_mass[stretch.unknowns].T
        return moved

    @cached_property
    def _change(self) -> Stack:
        """What is added to each piece when it breaks. It then holds next to nothing, so one base serves for all."""
        broken, _ = stacked(self.numbering.shapes, self.scenario._replace(lost=True, stiff_base=False))
        return Stack(*map(np.subtract, broken, self.pieces))

    def _lose(
        self, stretch: Neighbourhood, lost: int, loads: StretchLoads, moved: Array, local: Indices, flexibility: Array
    ) -> tuple[Indices, Array]:
        """Corrects the movements in the columns where this member is broken. It gives those, and its own state in them.

        Breaking it changes the stiffness at its own joints only, so it is an update of low rank (Woodbury).
        """
        member, width, columns = stretch.near[lost], len(local), loads.lost[lost]
        shape, sizes, whole = self.numbering.shape_of[member], loads.sizes[columns], moved[columns]
        change = self._change.on_joints[shape]
        state = np.zeros((change.shape[1], len(columns)))
        state[:width] = whole[:, local].T
        state[width + loads.loads[columns], np.arange(len(columns))] = sizes * (loads.members[columns] == lost)
        forces = -np.linalg.solve(np.eye(width) + change[:, :width] @ flexibility[:, local], change @ state)
        moved[columns] = whole = whole + forces.T @ flexibility
        state[:width] = whole[:, local].T
        lost_reactions = self.numbering.shifts[member] @ self._change.unbalanced[shape] @ state
        loaded = self.numbering.shape_of[stretch.near[loads.members[columns]]]
        applied = sizes * self.pieces.applied[loaded, loads.loads[columns]]
        self._assert_balance(self._from_force[member] @ forces + lost_reactions, applied)
        return columns, state

    def _assert_balance(self, unbalanced: Array, applied: Array) -> None:
        """Three forces and three moments, on the last axis but one."""
        if not (np.abs(unbalanced) <= (_OUT_OF_BALANCE * applied + 1e-9) * self.numbering.levers).all():
            raise Unbalanced(f"Reactions do not balance the loads in {self.scenario}")
