"""Which anchor to name, or which size of it, where a layout leaves that blank in concrete."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache

from railbim.components.catalog import builtin_catalog
from railbim.core.check import Assessment, Status
from railbim.core.text import Text, text
from railbim.core.units import LENGTH
from railbim.systems.anchorage.choices import Connection, connections_for, sizes_left_open
from railbim.systems.anchorage.concrete import InConcrete
from railbim.systems.anchorage.footing import Action, Fixing, Forces, undominated
from railbim.systems.anchorage.method import Method
from railbim.systems.anchorage.substrates import methods_for

_ROUGH = 1.05
# Nearer than this, a neighbour may bear on the least spacing, and is left where it is.
_NEAR = 160.0


def with_advice(found: Assessment, fixing: Fixing, actions: tuple[Action, ...]) -> Assessment:
    advice = _advice(_roughly_placed(fixing), undominated(map(_roughly, actions)))
    return replace(found, checks=tuple(check.noted(advice) if check.demand else check for check in found.checks))


def with_other_size(found: Assessment, fixing: Fixing, actions: tuple[Action, ...]) -> Assessment:
    """A blank depth is the deepest, which between near edges or close neighbours is not the strongest."""
    if fixing.substrate.anchor_embedment:
        return found
    advice = _other_size(_roughly_placed(fixing), undominated(map(_roughly, actions)))
    return replace(found, checks=tuple(check.if_failing(advice) for check in found.checks))


@lru_cache(maxsize=4096)
def _other_size(fixing: Fixing, actions: tuple[Action, ...]) -> Text | None:
    for method in _allowed(fixing, sizes_left_open(fixing.mount, fixing.substrate)):
        if all(_holds(method, action) for action in actions):
            return text(
                "No depth is given, so the deepest is taken. An `anchor_diameter` of {} with an `anchor_embedment` "
                "of {} would pass here{}.",
                LENGTH(method.fastener.diameter),
                LENGTH(method.fastener.depth),
                method.proviso(),
            )
    return None


def _roughly(action: Action) -> Action:
    """Rounded up in coarse steps, and with one name for the live loads, so that many fittings share one search."""
    return Action("wind" if action.load == "wind" else "line", Forces(*map(_coarse, action.forces)), action.heading)


def _roughly_placed(fixing: Fixing) -> Fixing:
    """Likewise with its neighbours a little nearer, and a little more weight."""

    def nearer(length: float) -> float:
        return _ROUGH ** math.floor(math.log(length, _ROUGH)) if _NEAR < length < math.inf else length

    before, after = (side._replace(share=nearer(side.share)) for side in fixing.footing.sides)
    footing = fixing.footing._replace(sides=(before, after), behind=nearer(fixing.footing.behind))
    return fixing._replace(footing=footing, weight=_coarse(fixing.weight))


def _coarse(force: float) -> float:
    return force and math.pow(_ROUGH, math.ceil(math.log(max(force, 10.0), _ROUGH)))


@lru_cache(maxsize=1024)
def _allowed_here(fixing: Fixing) -> tuple[InConcrete, ...]:
    return _allowed(fixing, connections_for(fixing.mount, fixing.substrate, builtin_catalog()))


def _allowed(fixing: Fixing, connections: Iterable[Connection]) -> tuple[InConcrete, ...]:
    """Those that the edges, spacing and thickness allow."""
    methods = (methods_for(fixing._replace(substrate=each.applied(fixing.substrate)))[0] for each in connections)
    named = (each for each in methods if isinstance(each, InConcrete))
    return tuple(each for each in named if all(check.status is not Status.FAIL for check in each.placing_checks()))


@lru_cache(maxsize=16384)
def _holds(method: Method, action: Action) -> bool:
    return method.utilisation([action]) <= 1


@lru_cache(maxsize=4096)
def _advice(fixing: Fixing, actions: tuple[Action, ...]) -> Text:
    """The first built-in anchor that passes here; or else what the concrete lacks."""
    substrate = fixing.substrate
    for method in _allowed_here(fixing):
        if all(_holds(method, action) for action in actions):
            diameter, depth, name, _ = method.fastener
            return text("{} at {} x {} would pass here{}.", name, LENGTH(diameter), LENGTH(depth), method.proviso())
    if _allowed_here(fixing):
        return text("No built-in anchor has strength to spare here. `railbim size` tries other spacings and mounts.")
    anywhere = connections_for(fixing.mount, replace(substrate, thickness=None, curb_width=None), builtin_catalog())
    sizes = {size for each in anywhere for size in each.anchor.sizes if size.diameter == each.diameter}
    return text(
        "No built-in anchor fits here. They need at least {} to an edge and {} of thickness; see `railbim catalog`.",
        LENGTH(min((size.least_edge for size in sizes), default=0.0)),
        LENGTH(min((size.thickness_needed(size.depths[0]) for size in sizes), default=0.0)),
    )
