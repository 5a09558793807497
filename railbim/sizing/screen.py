"""The checks that need no analysis, which turn most choices away."""

from railbim.sizing.choices import Choice
from railbim.sizing.trial import Trial


class Screen:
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
        ("guard.handrail", ("cap_rail",)),
        ("guard.opening", ("glass", "max_width", "mount")),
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
