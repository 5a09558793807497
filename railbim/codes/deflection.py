"""Limits on deflection. The IBC sets none."""

from typing import NamedTuple

from railbim.core.check import Check, Load
from railbim.core.text import Text, text
from railbim.core.units import LENGTH


class Limit(NamedTuple):
    deflection: float
    working: Text
    source: str = "ASTM E985"
    under_wind: "Limit | None" = None

    def check(self, id: str, load: Load, deflection: float, working: Text) -> Check:
        """No standard limits deflection under wind, so there an excess only calls for a review."""
        if load == "wind" and self.under_wind:
            return self.under_wind.check(id, load, deflection, working)
        formula = text("{}; limit {}", working, self.working)
        if load == "wind" and deflection > self.deflection:
            doubt = text(
                "Wind moves it more than {}. No standard limits this: accept it or stiffen it.",
                LENGTH(self.deflection),
            )
            return Check(id, load, deflection, None, LENGTH, formula, self.source, doubt)
        return Check(id, load, deflection, self.deflection, LENGTH, formula, self.source)


def at_a_support(height: float) -> Limit:
    return Limit(height / 12, text("h / 12 = {} / 12", LENGTH(height)))


def between_supports(height: float, span: float) -> Limit:
    working = text("h / 24 + l / 96 = {} / 24 + {} / 96", LENGTH(height), LENGTH(span))
    return Limit(height / 24 + span / 96, working, under_wind=at_a_support(height))


def overridden(limit: Limit, given: float | None) -> Limit:
    return limit if given is None else Limit(given, text("{}, from the layout", LENGTH(given)), "the layout")
