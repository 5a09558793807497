"""What lies along the guard to each side of a fitting."""

import math
from collections.abc import Sequence
from itertools import pairwise

from railbim.components.anchors.footing import Side
from railbim.layout.runs import Leg
from railbim.systems.joints import Ends, Joint


def sides_along(leg: Leg, joints: Ends, places: Sequence[float], inset: float = 0.0) -> list[tuple[Side, Side]]:
    """For fittings at these distances along a leg, in plan. `inset` runs from its line to the face that holds them.

    A foot and its loads are the same mirrored, so each pair is put in one order, and mirror images are rated once.
    """
    between = [Side(_whole((far - near) / 2)) for near, far in pairwise(places)]
    first = side_at(leg, joints[0], places[0], inset)
    last = side_at(leg, joints[1], leg.length - places[-1], inset)
    return [(min(pair), max(pair)) for pair in pairwise([first, *between, last])]


def side_at(leg: Leg, joint: Joint | None, distance: float, inset: float = 0.0) -> Side:
    """Toward an end of a leg that is this far away. The structure ends at a riser, and may where it changes."""
    if joint is None:
        return Side(reach=_whole(distance))
    if joint.step and (joint.step < 0) == (leg is joint.before):
        return Side(reach=_whole(distance), riser=True)
    turn = joint.turn if leg.design.drop == "right" else -joint.turn + 0.0
    distance = _whole(distance - inset * math.tan(turn / 2))
    changes = joint.before.design.substrate.material != joint.after.design.substrate.material
    mitre = 0.0 if changes or leg.design.mount.in_face else math.tan(turn / 2)
    return Side(distance, distance if turn > 0 or changes else math.inf, turn, mitre=mitre, changes=changes)


def _whole(length: float) -> float:
    """To a tenth of a millimetre, so that fittings which stand alike share an assessment."""
    return round(length, 1)
