"""The last step of every load path: from a fitting's foot, through its anchors, into the structure.

A system describes the foot as a `Footing` and its loads as `Action`s, and calls `assess_anchors`. Each substrate has a
`Method`, which finds the force in every anchor and sets it against each way to fail.
"""

from railbim.systems.anchorage.assessment import assess_anchors, pruned, together, worst_tension
from railbim.systems.anchorage.choices import Connection, connections_for
from railbim.systems.anchorage.edges import LEAST_CORNER, side_at, sides_along
from railbim.systems.anchorage.footing import Action, Fixing, Footing, Forces, Leaf, Side, sine_of

__all__ = [
    "LEAST_CORNER",
    "Action",
    "Connection",
    "Fixing",
    "Footing",
    "Forces",
    "Leaf",
    "Side",
    "assess_anchors",
    "connections_for",
    "pruned",
    "side_at",
    "sides_along",
    "sine_of",
    "together",
    "worst_tension",
]
