"""One element of a building as plain data, and the building as whatever can find those near a place."""

from collections.abc import Collection, Iterable, Set
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

import numpy as np

from railbim.host.mesh import UP, Floats, crossings
from railbim.parsing.words import quoted

Role = Literal["floor", "stair", "finish", "wall", "frame", "glazing", "railing", "ground", "other"]
"""Columns count as walls; doors, windows and curtain walls as glazing; beams, plates and footings as frame."""
Material = Literal["concrete", "steel", "wood", "masonry"]

WALLS: tuple[Role, ...] = ("wall",)
RAILINGS: tuple[Role, ...] = ("railing",)
STRUCTURE: tuple[Role, ...] = ("floor", "stair", "wall", "frame")
UNDERFOOT: tuple[Role, ...] = ("floor", "stair", "finish", "frame", "ground", "other")


class Core(NamedTuple):
    """What an element is made of, where that holds an anchor."""

    material: Material | None = None
    thickness: float | None = None
    """Of that layer, if it has several."""


@dataclass(frozen=True, eq=False)
class Solid:
    guid: str
    entity: str
    name: str
    role: Role
    owners: tuple[str, ...]
    """Its own GlobalId, and then those of the assemblies that it is a part of."""
    whole: str
    """The GlobalId of the railing that it is a part of, or else its own."""
    triangles: Floats
    """In project coordinates and millimetres. There are none if it cannot be meshed."""
    core: Core

    @property
    def meshed(self) -> bool:
        return len(self.triangles) > 0

    def __str__(self) -> str:
        return " ".join(filter(None, (self.entity, self.name and quoted(self.name), self.guid)))


class Fabric(Protocol):
    def near(self, box: Floats, roles: Collection[Role] | None = None, besides: Set[str] = frozenset()) -> list[Solid]:
        """Those that may reach into the box, which is a least and a greatest corner; `besides` are GlobalIds."""

    def has_building_near(self, box: Floats) -> bool:
        """Anything but railings and the ground."""

    def has(self, guid: str) -> bool: ...


def surfaces_under(solids: Iterable[Solid], points: Floats, depth: float) -> tuple[Floats, list[Solid | None]]:
    """The highest level within `depth` below each point, or minus infinity; and whose it is."""
    levels = np.full(len(points), -np.inf)
    owners: list[Solid | None] = [None] * len(points)
    for solid in solids:
        lines, distances, _ = crossings(solid.triangles, points, UP)
        below = (distances <= 0) & (distances >= -depth)
        own = np.full(len(points), -np.inf)
        np.maximum.at(own, lines[below], points[lines[below], 2] + distances[below])
        for line in np.flatnonzero(own > levels):
            owners[line] = solid
        levels = np.maximum(levels, own)
    return levels, owners
