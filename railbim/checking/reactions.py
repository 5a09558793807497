"""What a guard puts on the building, with no partial factors: through its anchors, and through the rail's holds."""

from collections.abc import Iterable, Iterator

import numpy as np

from railbim.checking.loaded import Loaded
from railbim.codes.code import DesignCode
from railbim.components.anchors.footing import Fixing
from railbim.components.component import Component
from railbim.components.fittings.clip import Clip
from railbim.components.fittings.standoff import Standoff
from railbim.core.check import Load, Reaction
from railbim.core.forces import Combination, Floats, Forces
from railbim.core.rating import Demands
from railbim.model.model import RailHold
from railbim.systems.feet import WHOLE_FOOT
from railbim.systems.system import Read


def reactions_of(component: Component, forces: Forces, code: DesignCode) -> Iterator[Reaction]:
    """Only for the last part of a load path."""
    if component.kind == "anchor" and not forces.site.footing.part_of_a_row:
        demands = code.combine(forces, "service")
        yield from _by_load(demands, *_at_foot(demands, forces.site))
    elif isinstance(component, Standoff) and component.mount.fixing == "welded":
        demands = code.combine(forces, "service")
        shear = np.hypot(demands["shear"], demands["along"])
        yield from _by_load(demands, demands["reaction"], shear, shear * component.reach)
    elif isinstance(component, Clip) and component.on_wall:
        demands = code.combine(forces, "service")
        push, weight = demands["across"], demands["vertical"]
        yield from _by_load(demands, np.hypot(push, demands["along"]), weight, np.hypot(push, weight) * component.arm)


def _at_foot(demands: Demands, fixing: Fixing) -> tuple[Floats, Floats, Floats]:
    """In the face of the structure, a plate's moment is about the edge that it tips on."""
    names = WHOLE_FOOT if WHOLE_FOOT[0] in demands.forces.names else ("pull", "along", "across", "moment")
    footing, (pull, along, across, moment) = fixing.footing, map(demands.__getitem__, names)
    if footing.wall:
        return np.hypot(pull, across), along, np.hypot(moment, demands["racking"])
    if footing.level is None:
        packing = fixing.substrate.packing
        return np.hypot(across, along), pull, np.hypot(moment + across * packing, demands["racking"] + along * packing)
    to_edge = 0.0 if footing.round else footing.width / 2
    return np.hypot(pull, along), across, moment + pull * to_edge + across * footing.arm


def _is_reported(combination: Combination) -> bool:
    """A live load is given level and downward, since the greatest forces of other directions do not act together."""
    return not (combination.nominal or combination.turned)


def _by_load(demands: Demands, *quantities: Floats) -> Iterator[Reaction]:
    counted, table = demands.applies & demands.where(_is_reported), np.column_stack(quantities)
    for load in _loads(demands):
        if (rows := counted & demands.under(load)).any():
            yield Reaction(load, *table[rows].max(axis=0).tolist())


def _loads(demands: Demands) -> Iterable[Load]:
    return dict.fromkeys(load for (load, _, _, unknown), _ in demands.combinations.groups if load and not unknown)


def holds_of(as_built: Iterable[RailHold], readings: Iterable[Loaded], code: DesignCode) -> Iterator[RailHold]:
    """The greatest horizontal force on each wall or post, under each load."""
    for at, hold in enumerate(as_built):
        forces: dict[Load, float] = {}
        for loaded in readings:
            demands = code.combine(loaded.reading(Read((loaded.guard.holds[at][1],)), 0), "service")
            horizontal = np.hypot(demands.live("square"), demands.live("along"))
            for load, force, _, _ in _by_load(demands, horizontal, horizontal, horizontal):
                # A support takes all of a point load that is next to it, whatever the run model counts on.
                forces[load] = max(force, forces.get(load, 0.0), loaded.sizes["point"] * (load == "point"))
        yield from (hold._replace(load=load, force=force) for load, force in forces.items() if load != "vertical")
