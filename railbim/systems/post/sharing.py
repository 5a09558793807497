"""How the posts in a straight line share the loads on their top rail.

The rail is a continuous beam, and each post a spring. A corner or a change of slope ends the beam, and gives no help.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from railbim.analysis.beam import on_springs
from railbim.analysis.frame import is_hinge
from railbim.core.units import DEGREE
from railbim.systems.demands import LoadCases, rounded_up
from railbim.systems.post.spans import Kit, Span
from railbim.systems.post.statics import Push, post_flexibility

_STRAIGHT = 5 * DEGREE
# Spans further off than this are left out, which can only raise a post's share.
_REACH = 6
# A base that turns makes its post softer, and the rail's moment greater.
_SOFTEST_POST = 0.5


class Share(NamedTuple):
    """What the rail of one line hands to one of its posts."""

    point: float
    """The greatest force, wherever the point load is."""
    spread: float
    """On half of each span's spread load. It is never less than 1."""


class Shared(NamedTuple):
    at_start: Share
    at_end: Share
    rail_moment: float
    """In this span, under the point load."""


def share_along(spans: Sequence[Span], on_legs: Sequence[LoadCases[Push]]) -> list[Shared]:
    return [shared for line in _lines(spans) for shared in _share_line(line, on_legs)]


def _lines(spans: Sequence[Span]) -> Iterator[list[Span]]:
    line, turned = [spans[0]], 0.0
    for span in spans[1:]:
        turned += abs(span.joint.turn) if span.joint else 0.0
        if turned > _STRAIGHT or is_hinge(line[-1].slope, span.slope):
            yield line
            line, turned = [], 0.0
        line.append(span)
    yield line


def _share_line(line: list[Span], on_legs: Sequence[LoadCases[Push]]) -> Iterator[Shared]:
    design, kit = line[0].leg.design, Kit.of(line[0].leg.design)
    spring = 1 / post_flexibility(kit.mount, design.height)
    lengths = [round(span.true_length, 1) for span in line]
    loads = [on_legs[span.leg_index] for span in line]
    points = np.array(
        [max((push.top_point for push in each.design if push.load == "point"), default=0.0) for each in loads]
    )

    def near(at: int) -> slice:
        return slice(max(0, at - _REACH), at + _REACH)

    def share(post: int) -> Share:
        window = near(post)
        influence, own = on_springs(tuple(lengths[window]), kit.top.rigidity(), spring), post - window.start
        halves = np.array([length / 2 * (at in (own - 1, own)) for at, length in enumerate(lengths[window])])
        # Every span is loaded; or, where segments' loads differ, only those of one.
        patterns = [
            np.ones(len(halves)),
            *(np.array([each == one for each in loads[window]]) for one in loads[max(0, post - 1) : post + 1]),
        ]
        spread = max(influence.spread[own] @ loaded / (halves @ loaded) for loaded in patterns)
        return Share(
            rounded_up(float((influence.point[own].max(axis=1) * points[window]).max())),
            round(max(1.0, float(spread)), 4),
        )

    shares = [share(post) for post in range(len(line) + 1)]
    for at in range(len(line)):
        window = near(at)
        moments = on_springs(tuple(lengths[window]), kit.top.rigidity(), _SOFTEST_POST * spring).point_moments
        moment = float((moments[at - window.start].max(axis=1) * points[window]).max())
        yield Shared(shares[at], shares[at + 1], rounded_up(moment))
