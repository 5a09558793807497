"""A run's distinct pieces, condensed to their joints and turned to its axes."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railbim.analysis.frame import Condensed, in_plan
from railbim.analysis.hermite import Array
from railbim.analysis.scenario import Scenario
from railbim.analysis.structure import Piece


class Headed:
    """A piece on one heading. Its arrays are padded with noughts, to so many movements and so many loads."""

    def __init__(self, piece: Piece, heading: float, movements: int, loads: int) -> None:
        self.piece, self.heading, self.movements, self.loads = self._key = piece, heading, movements, loads
        self._hash = hash(self._key)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Headed) and self._key == other._key


class Stack(NamedTuple):
    """The arrays of some `Condensed` pieces, in the run's axes. Their first index is the piece."""

    on_joints: Array
    unbalanced: Array
    applied: Array
    readings: Array
    """Those of each piece in turn."""


def stacked(shapes: Sequence[Headed], scenario: Scenario) -> tuple[Stack, list[Condensed]]:
    """With each as it is in its own axes."""
    turned = (_turned(each, as_felt(each.piece.feels, scenario)) for each in shapes)
    own, on_joints, unbalanced, applied, readings = zip(*turned, strict=True)
    return Stack(np.array(on_joints), np.array(unbalanced), np.array(applied), np.concatenate(readings)), list(own)


def condensed(piece: Piece, scenario: Scenario) -> Condensed:
    return _condensed(piece, as_felt(piece.feels, scenario))


@lru_cache(maxsize=1024)
def as_felt(fields: tuple[str, ...], scenario: Scenario) -> Scenario:
    return Scenario(**{name: getattr(scenario, name) for name in fields})


@lru_cache(maxsize=512)
def _condensed(piece: Piece, scenario: Scenario) -> Condensed:
    return piece.frame(scenario).condensed()


@lru_cache(maxsize=512)
def _turned(shape: Headed, scenario: Scenario) -> tuple[Condensed, Array, Array, Array, Array]:
    own = _condensed(shape.piece, scenario)
    outer, inertia = 6 * own.joints, own.kinds.index("inertia x") if "inertia x" in own.kinds else None
    to_run, to_own = _axes(shape.heading, (outer, shape.movements), (len(own.kinds), shape.loads), inertia)
    on_joints, applied = to_own[:outer, : shape.movements].T @ own.on_joints @ to_own, np.zeros(shape.loads)
    applied[: len(own.kinds)] = own.applied
    return own, on_joints, to_run @ own.unbalanced @ to_own, applied, own.readings @ to_own


@lru_cache(maxsize=128)
def _axes(
    heading: float, movements: tuple[int, int], loads: tuple[int, int], inertia: int | None
) -> tuple[Array, Array]:
    """For a wrench, from the piece's to the run's; and the other way for its padded movements and loads."""
    axes, (own, padded) = in_plan(heading), movements
    to_own = np.zeros((own + loads[0], padded + loads[1]))
    to_own[:own, :own], to_own[own:, padded:] = np.kron(np.eye(own // 3), axes), np.eye(*loads)
    if inertia is not None:
        # An earthquake has one direction for the whole run.
        to_own[own + inertia :][:2, padded + inertia :][:, :2] = axes[:2, :2]
    return np.kron(np.eye(2), axes.T).astype(float), to_own
