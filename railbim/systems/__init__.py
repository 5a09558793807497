"""A system places its parts along a run, and passes the loads down the path."""

from railbim.systems.glass_borne.clamp import ClampSystem
from railbim.systems.glass_borne.shoe import ShoeSystem
from railbim.systems.glass_borne.spigot import SpigotSystem
from railbim.systems.glass_borne.standoff import StandoffSystem
from railbim.systems.post.load_path import PostSystem
from railbim.systems.system import System

BUILDERS: dict[str, System] = {
    "standoff": StandoffSystem(),
    "spigot": SpigotSystem(),
    "clamp": ClampSystem(),
    "shoe": ShoeSystem(),
    "post": PostSystem(),
}
