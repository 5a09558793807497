"""Sites, buildings and storeys as plain data, and those that a layout makes when there is no host."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from railbim.core.units import FOOT, METRE
from railbim.exporters.ifc.file import derived_id
from railbim.exporters.spf import Field
from railbim.model.model import Model, Run

Matrix = NDArray[np.float64]

STOREY = "IfcBuildingStorey"


@dataclass(eq=False)
class Place:
    entity: str
    guid: str
    name: str | None
    matrix: Matrix
    """Its frame in project coordinates, in millimetres."""
    attributes: dict[str, Field] = field(default_factory=dict)
    children: list["Place"] = field(default_factory=list)
    boxes: Matrix = field(default_factory=lambda: np.empty((0, 2, 3)))
    """Around each element of a building that has neighbours."""

    @property
    def level(self) -> float:
        return float(self.matrix[2, 3])


def walk(places: Sequence[Place]) -> Iterator[Place]:
    for place in places:
        yield place
        yield from walk(place.children)


def level_of(run: Run) -> float:
    """The lowest point of its walking surface, so that a stair belongs to the storey at its foot."""
    return min(min(each.start[2], each.end[2]) for each in run.stretches)


def buildings_of(places: Sequence[Place]) -> list[Place]:
    """Whatever holds storeys, each facility that has none, and each storey that nothing holds; or else the sites."""
    every = list(walk(places))
    holders = [each for each in every if each.entity != STOREY and any(c.entity == STOREY for c in each.children)]
    facilities = [each for each in every if each.entity not in (STOREY, "IfcSite") and not each.children]
    strays = [each for each in places if each.entity == STOREY]
    return [*holders, *facilities, *strays] or list(places)


def name_key(name: str) -> str:
    """Letter case and spacing do not tell storeys apart; punctuation does, as in `Level -1`."""
    return "".join(name.casefold().split())


def places_from_layout(model: Model) -> tuple[list[Place], dict[Run, Place]]:
    """A storey for each name, at its lowest run, and one for each other level at which a run stands."""

    def place(entity: str, name: str, key: str, level: float = 0.0) -> Place:
        matrix = np.eye(4)
        matrix[2, 3] = level
        return Place(entity, derived_id(model.project, entity, key), name, matrix, {"Elevation": float(level)})

    storeys: dict[str, Place] = {}
    by_level: dict[int, Place] = {}
    homes = {}
    for run in sorted(model.runs, key=lambda run: (not run.storey, level_of(run), run.storey or "")):
        level = level_of(run)
        if run.storey:
            name, key = run.storey, name_key(run.storey)
        else:
            name = f"Level {level / FOOT:+z.3f} ft" if model.units == "us" else f"Level {level / METRE:+z.3f} m"
            key = f" {round(level)}"
        if key not in storeys and (run.storey or round(level) not in by_level):
            storeys[key] = place(STOREY, name, key, level)
            by_level.setdefault(round(level), storeys[key])
        homes[run] = storeys[key] if run.storey else by_level[round(level)]
    site, building = place("IfcSite", "Site", ""), place("IfcBuilding", "Building", "")
    site.children, building.children = [building], sorted(storeys.values(), key=lambda storey: storey.level)
    return [site], homes
