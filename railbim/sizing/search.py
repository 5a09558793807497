"""Two walks over the same choices: a thorough one for `size`, and a short one for the remedies."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product
from typing import Any

from railbim.components.glass import NOMINAL_TOLERANCE, Glass
from railbim.components.laminate import effective_thickness
from railbim.components.mount import Mount
from railbim.core.check import Check
from railbim.sizing.choices import Choice, CostOrder, Space, light_count
from railbim.sizing.trial import Trial

# More supports or a stiffer rail can add a few per cent to a stress, but not this much.
_HOPELESS = 1.15
_GUESSES = 5
_SCREENS = 120
_EXPECTED = 0.98
_OF_THE_MOUNT = ("anchor", "bracket", "clamp", "fascia", "plate", "shoe")

Search = Callable[[Trial, Space], Choice | None]


def lightest(trial: Trial, space: Space) -> Choice | None:
    """The first choice in order of cost that passes.

    A glass and width are skipped whole if they are well over capacity even with the stiffest interlayer, on the
    most supports, at the widest spacing, under the stiffest rail.
    """
    options, screen = space.options(trial.legs), _Screen(trial)
    stiffest = max(options["cap_rail"], key=lambda rail: rail.rigidity() if rail else 0.0)
    best = trial.present._replace(
        supports=max(options["supports"]), pair_spacing=max(options["pair_spacing"]), cap_rail=stiffest
    )
    by_bond = sorted(options["glass"], key=lambda glass: effective_thickness(glass, trial.present.max_width).stress)
    strongest = {(glass.plies, glass.treatment): glass for glass in by_bond}
    # Under a spread load, statics sets the demand on the bolts of a shoe or spigot, for any one report's mounts.
    settled = trial.legs[0].design.system in ("shoe", "spigot") and len({each.source for each in options["mount"]}) == 1

    @cache
    def hopeless(glass: Glass, width: float) -> bool:
        choice = best._replace(glass=glass, max_width=width)
        if None in trial.plain_obstacles(choice):
            return False
        checks = list(trial.checks(choice))
        on_anchors = (check for check in checks if check.id.startswith("anchor.") and check.load in ("line", "wind"))
        return _overstressed(checks) or (
            settled and any((check.utilisation or 0.0) > _HOPELESS for check in on_anchors)
        )

    # The mount changes neither the glass's stress nor the rail's, except where posts or a shoe stand on it.
    alike: set[Choice] = set()
    for choice in space.ranked(trial.legs):
        key = choice._replace(mount=trial.present.mount) if trial.legs[0].design.system == "standoff" else choice
        if (
            key in alike
            or screen.ruled_out(choice)
            or hopeless(strongest[choice.glass.plies, choice.glass.treatment], choice.max_width)
        ):
            continue
        if not screen.passes(choice):
            continue
        obstacles = trial.obstacles(choice)
        if not obstacles:
            return choice
        if _overstressed(obstacles, 1.0):
            alike.add(key)
    return None


def _overstressed(checks: Iterable[Check], limit: float = _HOPELESS) -> bool:
    return any(check.id == "glass.stress" and (check.utilisation or 0.0) > limit for check in checks)


class _Screen:
    """Runs the checks that need no analysis, and remembers which columns each failure turned on."""

    _TURNS_ON = (
        ("guard.height", ()),
        ("guard.glass_type", ("glass",)),
        ("rail.scope", ("glass", "cap_rail")),
        ("rail.stiffness", ("cap_rail",)),
        ("rail.light_lost", ("glass", "max_width", "cap_rail")),
        ("guard.top_rail", ("glass", "max_width", "cap_rail")),
        ("clamp.panel_length", ("glass", "max_width")),
        (".scope", ("glass", "mount")),
    )

    def __init__(self, trial: Trial) -> None:
        self._trial = trial
        self._failed: dict[tuple[int, ...], set[tuple[object, ...]]] = {}

    def ruled_out(self, choice: Choice) -> bool:
        return any(tuple([choice[at] for at in columns]) in failed for columns, failed in self._failed.items())

    def passes(self, choice: Choice) -> bool:
        obstacles = self._trial.plain_obstacles(choice)
        for check in filter(None, obstacles):
            columns = next((columns for id, columns in self._TURNS_ON if check.id.endswith(id)), Choice._fields)
            places = tuple(map(Choice._fields.index, columns))
            self._failed.setdefault(places, set()).add(tuple(choice[at] for at in places))
        return not obstacles


def nearby(trial: Trial, space: Space) -> Choice | None:
    """A choice that passes, found in a few full checks. It keeps the mount and rail if it can, and need not be the
    lightest. Each guess scales the last one's utilisations by rules of thumb; only the full check is believed."""
    options, screen = space.options(trial.legs), _Screen(trial)
    known, tried, screens = trial.present, {trial.present}, 0
    for _ in range(_GUESSES):
        for guess in _promising(trial, options, known):
            if guess not in tried and not screen.ruled_out(guess):
                tried.add(guess)
                screens += 1
                if screen.passes(guess):
                    break
                if screens > _SCREENS:
                    return None
        else:
            return None
        if not trial.obstacles(guess):
            return guess
        known = guess
    return None


def _promising(trial: Trial, options: dict[str, list[Any]], known: Choice) -> Iterator[Choice]:
    """Choices that are expected to pass, cheapest first; never thinner glass or fewer supports than the layout's."""
    present, legs = trial.present, trial.legs
    # The worst utilisation of each link in the load path, under a point load and under spread loads.
    worst: dict[tuple[str, bool], float] = defaultdict(float)
    for check in trial.checks(known):
        if check.load and not check.id.startswith("rail.light_lost"):
            family = check.id.partition(".")[0]
            key = (
                "glass" if family == "glass" else "mount" if family in _OF_THE_MOUNT else "other",
                check.load == "point",
            )
            worst[key] = max(worst[key], check.utilisation or 0.0)
    span = min(known.max_width, legs[0].design.height)
    order, on_posts = CostOrder(legs, options), bool(legs[0].design.bottom_rail)
    weaker = {
        glass: (effective_thickness(known.glass, span).stress / effective_thickness(glass, span).stress) ** 2
        for glass in options["glass"]
        if glass.thickness >= present.glass.thickness - NOMINAL_TOLERANCE
    }
    supports = [count for count in options["supports"] if count >= present.supports]

    def likely(links: list[str], mount: Mount) -> Iterator[Choice]:
        point, spread = (max(worst[link, under_point] for link in links) for under_point in (True, False))
        for width, count, spacing in product(options["max_width"], supports, options["pair_spacing"]):
            held = math.sqrt(known.supports / count * (known.pair_spacing / spacing) ** 0.8)
            narrower = light_count(legs, known.max_width) / light_count(legs, width)
            glass = held * max(worst["glass", True], worst["glass", False] * (1.0 if on_posts else narrower**0.8))
            if max(point * held**1.5, spread * held**1.8 * narrower) <= _EXPECTED:
                strong = (each for each, factor in weaker.items() if glass * factor <= _EXPECTED)
                yield from (Choice(each, width, count, spacing, mount, known.cap_rail) for each in strong)

    yield from sorted(likely(["mount", "other"], known.mount), key=order)
    # No rule of thumb covers another mount or rail, so each is tried on what would serve the rest.
    for mount in options["mount"]:
        yield from sorted(likely(["other"], mount), key=order)[:_GUESSES] if mount is not known.mount else ()
    yield from (known._replace(cap_rail=rail) for rail in options["cap_rail"])
