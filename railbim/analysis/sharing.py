"""How a run's lights share load through the cap rail, with each light's worst arrangement of each load."""

from collections.abc import Sequence
from functools import cache, lru_cache

from railbim.analysis.frame import Bay, Rail
from railbim.analysis.pane import LINE, STATIONS, TILTED, UNIFORM
from railbim.analysis.railed_lights import Effect, RailedLights, Share, line_share
from railbim.analysis.windows import Window, ends_of, windows


def standing_alone(bay: Bay) -> Share:
    solved = bay.solved

    def scaled(columns: slice | list[int], scale: float, on_supports: list[int] | None = None) -> Effect:
        weights = scale * solved.unit
        return Effect(solved.respond(weights[:, columns], support_weights=weights[:, on_supports or columns]))

    return Share(
        Effect(solved.point) if bay.point == 1 else scaled(STATIONS, bay.point),
        scaled([LINE], line_share(bay)),
        Effect(solved.pressure),
        Effect(solved.wind) if bay.wind == 1 else scaled([UNIFORM], bay.wind, [TILTED]),
        Effect(solved.wind),
    )


def share_loads(bays: Sequence[Bay], rail: Rail | None, held: tuple[bool, bool] | None) -> list[Share]:
    """`held` says which ends of the rail are held, and is None for a closed loop."""
    if rail is None:
        alone = {bay: standing_alone(bay) for bay in set(bays)}
        return [alone[bay] for bay in bays]
    parts = list(windows(tuple(bays), rail, held))
    if len(parts) == 1 or not any(bay.turn for bay in bays):
        return [share for window in parts for share in _shares(rail, window)]
    # Force along the rail gathers over the whole of a curve, which no window can see. One more solution,
    # of the whole run loaded everywhere, tells each window what the load beyond it adds.
    whole = RailedLights(rail, Window(tuple(bays), ends_of(held), range(len(bays))), patterned=False)
    everywhere = cache(whole.spread)
    shares: list[Share] = []
    uneven_wind = any(bay.wind != 1 for bay in bays)
    for window in parts:
        shares += RailedLights(rail, window, beyond=(everywhere, len(shares))).shares(uneven_wind)
    return shares


@lru_cache(maxsize=512)
def _shares(rail: Rail, window: Window) -> list[Share]:
    return RailedLights(rail, window).shares(any(bay.wind != 1 for bay in window.bays))
