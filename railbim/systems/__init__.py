"""One file a system: it places its parts along a run, and passes the loads down the path."""

from railbim.systems.built import System
from railbim.systems.clamp import ClampSystem
from railbim.systems.post import PostSystem
from railbim.systems.shoe import ShoeSystem
from railbim.systems.spigot import SpigotSystem
from railbim.systems.standoff import StandoffSystem

BUILDERS: dict[str, System] = {
    "standoff": StandoffSystem(),
    "spigot": SpigotSystem(),
    "clamp": ClampSystem(),
    "shoe": ShoeSystem(),
    "post": PostSystem(),
}
