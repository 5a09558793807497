"""What any rail on glass must do when a light breaks: carry the code's test load within its nominal strength."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from railbim.codes.code import DesignCode
from railbim.core.check import Check, Load
from railbim.core.forces import Combination
from railbim.core.rating import Demands, Rating, if_the_rail_is_needed
from railbim.core.text import Text, sentences, text
from railbim.core.units import FORCE, LENGTH, LINE_LOAD, MOMENT

Direction = Literal["horizontal", "vertical"]

# Times the limit. Past it, the model's figure measures only the slack that keeps a mechanism solvable.
_FALLEN = 10
_HOLD_IT = "Fix the rail's ends to a wall or post (`start`, `end`), lower `max_width`, or use a stronger `cap_rail`."


class Bridge(NamedTuple):
    """The widest light under one length of rail."""

    span: float
    point_load: float
    stays_standing: bool
    """A broken laminate stays in place, and still bears a vertical load."""
    line_load: float = 0.0


def with_glass_whole(combination: Combination) -> bool:
    return not combination.situation.light_lost


def _is_the_test(combination: Combination) -> bool:
    """It is made level or downward. A rail that passes both carries the code's own load in any direction."""
    return combination.nominal and not combination.turned


def rate_bridging(
    demands: Demands,
    strengths: tuple[float, float, float],
    bridges: tuple[Bridge, ...],
    code: DesignCode,
    differs: str | None = None,
) -> Iterator[Rating]:
    """`strengths` are the nominal moments against horizontal load, against vertical load, and in twist."""
    note = sentences(_HOLD_IT, code.beside_report(differs))
    test, tested = code.bridging(demands.forces.loading.size("point")), demands.where(_is_the_test)
    level, upright, twist = demands["sideways"], demands["upright"], demands["twist"]
    nominal = np.where(demands.under("vertical"), strengths[1], strengths[0])

    def moments(row: int) -> Text:
        terms = nominal[row], level[row], strengths[0], upright[row], strengths[1], twist[row], strengths[2]
        words = "M = Mn (Mh / Mnh + Mv / Mnv) = {} x ({} / {} + {} / {}), as a vector with Mn T / Tn, T = {}, Tn = {}"
        return text(words, *map(MOMENT, terms))

    share = np.hypot(level / strengths[0] + upright / strengths[1], twist / strengths[2])
    fallen = _FALLEN * test.deflection
    moved = np.minimum(np.hypot(demands["sway"], demands["sag"]), fallen)

    def movement(row: int) -> Text:
        return text("from the run model" if moved[row] < fallen else "the rail falls, since nothing supports it")

    bent = demands.against("rail.light_lost", share * nominal, nominal, MOMENT, moments, test.source)
    yield bent.only(tested).if_failing(note)
    yield demands.against("rail.light_lost_deflection", moved, test.deflection, LENGTH, movement, test.source).only(
        tested
    )
    # The test itself counts on no fixity at the ends of the span.
    for bridge in bridges:
        for load, moment, formula in _on_a_simple_span(bridge, code):
            strength = strengths[load == "vertical"]
            check = Check("rail.light_lost", load, moment, strength, MOMENT, formula, test.source)
            yield if_the_rail_is_needed(check.if_failing(note))


def _on_a_simple_span(bridge: Bridge, code: DesignCode) -> Iterator[tuple[Load, float, Text]]:
    test, span, over = (
        code.bridging(bridge.point_load, bridge.line_load),
        bridge.span,
        "a simple span over the lost light",
    )
    forces: dict[Load, float] = {
        "point": test.force,
        "vertical": 0.0 if bridge.stays_standing else test.force,
    }
    for load, force in forces.items():
        if force:
            yield load, force * span / 4, text("M = P L / 4 = {} x {} / 4, " + over, FORCE(force), LENGTH(span))
    if test.line:
        working = text("M = q L^2 / 8 = {} x ({})^2 / 8, " + over, LINE_LOAD(test.line), LENGTH(span))
        yield "line", test.line * span**2 / 8, working
