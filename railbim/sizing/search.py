"""Two walks over the same choices: a thorough one for `size`, and a short one for the remedies."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import product
from typing import Any

from railbim.analysis.laminate import effective_thickness
from railbim.components.check import Check
from railbim.components.glass import Glass
from railbim.sizing.choices import Choice, CostOrder, Space, light_count
from railbim.sizing.trial import Trial

# More supports or a stiffer rail can add a few per cent to a stress, but not this much.
_HOPELESS = 1.15
_GUESSES = 5
_SCREENS = 120

Search = Callable[[Trial, Space], Choice | None]


def lightest(trial: Trial, space: Space) -> Choice | None:
    """The first choice in order of cost that passes.

    A glass and width are skipped whole if their glass is well overstressed even on the most supports, at the
    widest spacing, under the stiffest rail.
    """
    options, screen = space.options(trial.legs), _Screen(trial)
    stiffest = max(options["cap_rail"], key=lambda rail: rail.rigidity() if rail else 0.0)
    holds = sorted(product(options["supports"], options["pair_spacing"]), reverse=True)

    @cache
    def hopeless(glass: Glass, width: float) -> bool:
        strongest = trial.present._replace(glass=glass, max_width=width, cap_rail=stiffest)
        strongest = strongest._replace(supports=holds[0][0], pair_spacing=holds[0][1])
        return None not in trial.plain_obstacles(strongest) and _overstressed(trial.checks(strongest))

    # The mount changes neither the glass's stress nor the rail's, except where posts or a shoe stand on it.
    alike: set[Choice] = set()
    for choice in space.ranked(trial.legs):
        key = choice._replace(mount=trial.present.mount) if trial.legs[0].design.system == "standoff" else choice
        if key in alike or screen.ruled_out(choice) or hopeless(choice.glass, choice.max_width):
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
    # The worst utilisation of the glass and of the hardware, under a point load and under spread loads.
    worst = dict.fromkeys(product((True, False), repeat=2), 0.0)
    for check in trial.checks(known):
        if check.load and not check.id.startswith("rail.light_lost"):
            key = check.id.startswith("glass."), check.load == "point"
            worst[key] = max(worst[key], check.utilisation or 0.0)
    span = min(known.max_width, legs[0].design.height)
    strength = cache(lambda glass: effective_thickness(glass, span).stress ** 2)
    lights = cache(lambda width: light_count(legs, width))
    order, on_posts = CostOrder(legs, options), bool(legs[0].design.bottom_rail)

    def expected(choice: Choice) -> float:
        held = math.sqrt(known.supports / choice.supports * (known.pair_spacing / choice.pair_spacing) ** 0.8)
        spread, glass = (
            lights(known.max_width) / lights(choice.max_width),
            strength(known.glass) / strength(choice.glass),
        )
        return max(
            worst[True, True] * glass * held,
            worst[True, False] * glass * held * (1.0 if on_posts else spread**0.8),
            worst[False, True] * held**1.5,
            worst[False, False] * held**1.8 * spread,
        )

    plain = [
        Choice._make((*first, present.mount, present.cap_rail))
        for first in product(*(options[column] for column in Choice._fields[:4]))
    ]
    plain = [
        each
        for each in plain
        if each.glass.thickness >= present.glass.thickness - 2 and each.supports >= present.supports
    ]
    yield from sorted((each for each in plain if expected(each) <= 0.98), key=order)
    # No rule of thumb covers another mount or rail, so they are tried on what would serve the glass.
    for column in ("cap_rail", "mount"):
        yield from (known._replace(**{column: value}) for value in options[column])
