"""How a run's lights share load through the cap rail, with each light's worst arrangement of each load."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import accumulate

import numpy as np

from railbim.analysis.frame import Bay, Rail
from railbim.analysis.pane import HANDRAIL_LINE, LINE, TILTED, UNIFORM
from railbim.analysis.railed_lights import Effect, RailedLights, Share, line_share
from railbim.analysis.windows import Holds, Window, ends_of, windows


@lru_cache(maxsize=1024)
def standing_alone(bay: Bay, in_wind: Bay) -> Share:
    live, wind = bay.solved, in_wind.solved
    on_top, on_handrail = line_share(bay) * live.spread(LINE), bay.line * live.spread(HANDRAIL_LINE)
    gust = wind.respond(bay.wind * wind.spread(UNIFORM), support_weights=bay.wind * wind.spread(TILTED))
    return Share(
        Effect(
            live.point if bay.point == 1 else live.respond(bay.point * np.hstack([live.on_stations, live.on_handrail]))
        ),
        Effect(live.respond(np.hstack([on_top, on_handrail]) if live.pane.brackets else on_top)),
        Effect(live.pressure),
        Effect(wind.wind if bay.wind == 1 else gust),
        Effect(wind.wind),
    )


def share_loads(
    bays: Sequence[Bay], rail: Rail | None, held: Holds, in_wind: Sequence[Bay] | None = None
) -> list[Share]:
    """`in_wind` are the same bays as a gust finds them, when an interlayer has no time to creep."""
    bays, in_wind = tuple(bays), tuple(in_wind or bays)
    if rail is None:
        return list(map(standing_alone, bays, in_wind))
    stretches = _stretches(bays, rail, held)
    live = [effects for stretch in stretches for effects in stretch.under_live_load]
    if in_wind != bays:
        stretches = _stretches(in_wind, rail, held)
    wind = [effects for stretch in stretches for effects in stretch.under_wind]
    return [Share(*one, *other) for one, other in zip(live, wind, strict=True)]


def _stretches(bays: tuple[Bay, ...], rail: Rail, held: Holds) -> list[RailedLights]:
    parts = list(windows(bays, rail, held))
    if len(parts) == 1 or not any(bay.turn for bay in bays):
        return [_railed(rail, window) for window in parts]
    # Force along the rail gathers over the whole of a curve, which no window can see. One more solution,
    # of the whole run loaded everywhere, tells each window what the load beyond it adds.
    whole = RailedLights(rail, Window(bays, ends_of(held), range(len(bays))), patterned=False)
    everywhere = cache(whole.spread)
    firsts = accumulate((len(window.core) for window in parts), initial=0)
    return [
        RailedLights(rail, window, beyond=(everywhere, first)) for window, first in zip(parts, firsts, strict=False)
    ]


_railed = lru_cache(maxsize=64)(RailedLights)
