"""Which method a substrate and its anchor call for."""

from functools import lru_cache

from railbim.systems.anchorage.concrete import InConcrete
from railbim.systems.anchorage.edges import edges_of
from railbim.systems.anchorage.footing import Fixing
from railbim.systems.anchorage.method import Method
from railbim.systems.anchorage.steel import InSteel
from railbim.systems.anchorage.unrated import InMasonry, Unknown, UnnamedInConcrete, UnnamedInWood
from railbim.systems.anchorage.wood import InWood


@lru_cache(maxsize=2048)
def methods_for(fixing: Fixing) -> tuple[Method, ...]:
    """One; or, where the slab may end beside the anchors, one with that end and one without."""
    material, fastener = fixing.substrate.material, fixing.fastener
    if material == "concrete" and fastener.size:
        edges = edges_of(fixing.footing, fixing.substrate)
        return tuple(
            InConcrete(fixing, fastener.size, edges, each) for each in dict.fromkeys((edges.nearest, edges.known))
        )
    if material == "concrete":
        return (UnnamedInConcrete(fixing),)
    if material == "wood":
        return (InWood(fixing) if fastener.name else UnnamedInWood(fixing),)
    if material == "masonry":
        return (InMasonry(fixing),)
    return (InSteel(fixing) if fastener.name else Unknown(fixing),)
