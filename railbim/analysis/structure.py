"""A run's one structural model: pieces that meet at joints, and the gauges at which its parts read their forces."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import ClassVar, NamedTuple

import numpy as np

from railbim.analysis.frame import Frame
from railbim.analysis.glass_stress import ReportsMethod
from railbim.analysis.hermite import Array
from railbim.analysis.pane import Pane
from railbim.analysis.scenario import Scenario
from railbim.core.geometry import Point

GLASS = "glass"
"""What a gauge on a light reads: the weights on its plate's unit loads."""


class Piece(ABC):
    """A frozen description of a small frame, in axes with x along the run, y to its left and z up.

    In every scenario it has the same joints, loads and readings. Equal pieces are condensed once.
    """

    feels: ClassVar[tuple[str, ...]]
    """The fields of a scenario that bear on it."""

    @abstractmethod
    def frame(self, scenario: Scenario) -> Frame: ...

    def pane_in(self, scenario: Scenario) -> Pane | None:
        """Its glass, which it reads as `GLASS`."""
        return None


class Member(NamedTuple):
    """A piece in its place."""

    piece: Piece
    origin: Point
    heading: float
    joints: tuple[int, ...]
    extent: tuple[float, float]
    """Along the run."""


class Weights:
    """From the quantities of a reading to those of a gauge."""

    def __init__(self, rows: Array | Sequence[Array]) -> None:
        self.matrix = matrix = np.round(np.array(rows, dtype=float), 9) + 0.0
        self.rows, self.columns = np.nonzero(matrix)
        self.values: Array = matrix[self.rows, self.columns]
        self._key = matrix.shape, matrix.tobytes()
        self._hash = zlib.crc32(self._key[1])

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Weights) and self._key == other._key


class Term(NamedTuple):
    member: int
    reading: str
    spot: int | None = None
    """None stands for each spot in turn, in a sum that has no other term."""
    weights: Weights | None = None
    """None takes the reading's quantities as they are."""


class Gauge(NamedTuple):
    """Forces that act together on one part. Each of its `sums` is a way in which they may reach it."""

    names: tuple[str, ...]
    sums: tuple[tuple[Term, ...], ...]
    apart: tuple[str, str] | None = None
    """Two quantities that peak under different arrangements of a load."""
    reports_method: ReportsMethod | None = None
    """For one on glass."""

    @property
    def member(self) -> int:
        return self.sums[0][0].member


@dataclass(frozen=True)
class Structure:
    members: tuple[Member, ...]
    gauges: tuple[Gauge, ...]
    loop: float = 0.0
    """The length of a run that closes on itself."""

    @cached_property
    def first_quantities(self) -> list[int]:
        """The gauges' quantities are numbered in one row. This has each one's first, and then their count."""
        return list(accumulate((len(gauge.names) for gauge in self.gauges), initial=0))

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.members, self.gauges))
