"""Where a run's posts stand, and the infill between them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, groupby
from typing import NamedTuple

from railbim.components.fittings.fascia_bracket import FasciaPattern
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.core.units import INCH
from railbim.layout.geometry.route import in_both_units
from railbim.layout.runs import Leg, RunLayout
from railbim.systems.joints import Ends, Joint, frame_at, slope_of, snapped, unbroken_joints
from railbim.systems.post import channel, clips
from railbim.systems.post.kit import Kit
from railbim.systems.spacing import divide, refuse_narrow
from railbim.systems.system import Opening
from railbim.systems.top_rail import refuse_collision

_NARROWEST = 4 * INCH
# The post on top of a step stands as far from the riser as the opening beside it allows.
_FROM_A_RISER = 3.25 * INCH

Infill = channel.BetweenRails | clips.OnClips
OnPosts = tuple[bool, bool]
"""Whether a post stands at the start, and at the end. Where none does, the glass is clipped to a wall."""


class Bay(NamedTuple):
    """From one post to the next."""

    leg_index: int
    leg: Leg
    start: float
    """In plan, along the leg."""
    length: float
    joint: Joint | None
    """At its first post, if a leg starts there."""
    infill: Infill | None
    """None where the posts stand too close for glass."""
    on_posts: OnPosts = (True, True)

    @property
    def slope(self) -> float:
        return slope_of(self.leg)

    @property
    def true_length(self) -> float:
        return self.length * math.hypot(1, self.slope)


class Row(NamedTuple):
    """Spans that share their posts. A run has one, and another after each step or leg too short for two posts."""

    spans: list[Bay]
    closed: bool

    @property
    def posts(self) -> range:
        """Each is numbered as the span that it starts."""
        return range(not self.spans[0].on_posts[0], len(self.spans) + (self.spans[-1].on_posts[1] and not self.closed))

    def posts_in_line(self) -> list[int]:
        """For each span: how many stand in the straight that it is part of."""
        counts: list[int] = []
        for _, group in groupby(self.spans, key=lambda span: round(span.leg.heading, 3)):
            spans = list(group)
            counts += [max(1, len(spans) - 1 + spans[0].on_posts[0] + spans[-1].on_posts[1])] * len(spans)
        return counts


def lay_rows(run: RunLayout) -> list[Row]:
    joints, count = unbroken_joints(run), len(run.legs)
    postless = [bool(leg.gate) or (leg.length < 2 * _footprint(leg)[0] and not leg.facet) for leg in run.legs]
    if all(postless) and (gates := [leg for leg in run.legs if leg.gate]):
        remedy = "Add a fixed row beside it; or, between two walls, use the `spigot` system."
        raise InputError(gates[0].problem("gate", "A gate's posts belong to the rows beside it", remedy))
    if all(postless):
        refuse_narrow(run.legs[0], 0.0, _NARROWEST)

    def shared(at: int) -> bool:
        """Whether one post serves both legs at a joint."""
        joint = joints[at]
        return bool(joint and not (joint.step or joint.rail_step or postless[at - 1] or postless[at % count]))

    def setback(at: int, leg: Leg, starts: bool) -> float:
        """A post that is not shared keeps to its own side, unless only a bare return lies beyond it."""
        joint, beyond = joints[at], postless[:at] if starts else postless[at:]
        if joint is None or shared(at) or (not run.closed and all(beyond)):
            return 0.0
        along, across = _footprint(leg)
        on_top = joint.step and (joint.step > 0) == starts
        return snapped(max(along + joint.clear_of_mitre(across), _FROM_A_RISER if on_top else 0.0))

    groups: list[list[Bay]] = []
    for index, leg in enumerate(run.legs):
        if leg.gate:
            continue
        if postless[index]:
            widths = [_footprint(run.legs[at % count])[1] for at in (index - 1, index + 1)]
            refuse_collision(leg, (joints[index], joints[index + 1]), (widths[0], widths[1]), "posts")
            continue
        ends = joints[index] if shared(index) else None, joints[index + 1] if shared(index + 1) else None
        if not groups or not ends[0]:
            groups.append([])
        setbacks = setback(index, leg, True), setback(index + 1, leg, False)
        groups[-1] += _spans_of(index, leg, ends, setbacks, _posts_at_ends(run, index))
    if len(groups) > 1 and shared(0):
        groups[0] = groups.pop() + groups[0]
    closed = all(map(shared, range(count)))
    return [Row(spans, closed) for spans in groups]


def _posts_at_ends(run: RunLayout, index: int) -> OnPosts:
    """A wall at an end of the run takes the place of the post there, unless a bottom rail needs one."""
    to_walls = run.legs[index].design.clips_to_walls and not run.closed
    first, last = index == 0 and run.start == "wall", index == len(run.legs) - 1 and run.end == "wall"
    return not (to_walls and first), not (to_walls and last)


def _footprint(leg: Leg) -> tuple[float, float]:
    """Half the room that a post's base and anchors take in plan: along the run, and across it."""
    kit = Kit.of(leg.design)
    base, (diameter, embedment) = kit.mount.base, kit.mount.anchor_size(leg.design.substrate)
    if isinstance(base, FasciaPattern):
        return base.anchor_gauge / 2 + 1.6 * diameter + 1, base.offset + embedment
    return base.width / 2 + 1 + abs(leg.slope) * embedment / 2, base.width / 2 + 1


def _spans_of(index: int, leg: Leg, ends: Ends, setbacks: tuple[float, float], on_posts: OnPosts) -> Iterator[Bay]:
    lengths = divide(_by_spacings(leg, ends, on_posts) if leg.as_ordered else leg, 0.0, setbacks)
    for number, (start, length) in enumerate(zip(accumulate([setbacks[0], *lengths]), lengths, strict=False)):
        own, held = _of_one_span(number, len(lengths), ends, on_posts)
        _refuse_crowded(leg, length, own, held)
        width = snapped(length - _beside_the_glass(leg, own, held))
        may_be_bare = len(lengths) == 1 and not leg.widths and not leg.facet and length >= 2 * _footprint(leg)[0]
        infill: Infill | None = None
        if width >= _NARROWEST or not (may_be_bare and all(held)):
            refuse_narrow(leg, width, _NARROWEST)
            infill = (
                clips.on_clips(leg, length, own, held) if leg.design.infill else channel.in_channels(leg, length, own)
            )
        yield Bay(index, leg, start, snapped(length), own[0], infill, held)


def _refuse_crowded(leg: Leg, length: float, ends: Ends, on_posts: OnPosts) -> None:
    kit = Kit.of(leg.design)
    needed = sum(kit.plate_toward(kit.face(ends[end], not end)) for end in (0, 1) if on_posts[end])
    if length < needed:
        column, remedy = "widths" if leg.widths else "length", f"They must be at least {in_both_units(needed)} apart."
        raise InputError(leg.problem(column, "The base plates of two posts would overlap", remedy))


def _of_one_span(number: int, count: int, ends: Ends, on_posts: OnPosts) -> tuple[Ends, OnPosts]:
    """From what is at the ends of its leg."""
    first, last = number == 0, number == count - 1
    return (ends[0] if first else None, ends[1] if last else None), (on_posts[0] or not first, on_posts[1] or not last)


def _beside_the_glass(leg: Leg, ends: Ends, on_posts: OnPosts) -> float:
    """How much longer a span is than its light."""
    if leg.design.infill:
        return sum(clips.reach_at(leg, ends[end], not end, on_posts[end]) for end in (0, 1))
    return sum(channel.reach_at(leg, ends[end], not end) for end in (0, 1))


def _by_spacings(leg: Leg, ends: Ends, on_posts: OnPosts) -> Leg:
    """With the spacings of the posts that take its lights."""
    widths = leg.widths or ()
    beside = (_beside_the_glass(leg, *_of_one_span(at, len(widths), ends, on_posts)) for at in range(len(widths)))
    return replace(leg, widths=tuple(each and each + more for each, more in zip(widths, beside, strict=True)))


def clearance_under(leg: Leg) -> float:
    """Square to the infill's lower edge."""
    if leg.design.infill:
        return clips.clearance_under(leg)
    return channel.clearance_under_rail(leg, channel.levels(leg)[0] + max(leg.fall))


def openings_of(run: RunLayout, rows: list[Row]) -> Iterator[Opening]:
    kit = Kit.of(run.legs[0].design)
    diameter = kit.narrowest
    for span in (span for row in rows for span in row.spans):
        if span.infill is None:
            yield Opening(span.leg_index, span.length - diameter, text("between two posts with no glass"))
            continue
        yield Opening(span.leg_index, span.infill.beside, text("between a post and the glass"))
        under = text("under the bottom rail" if kit.bottom else "under the glass")
        yield Opening(span.leg_index, clearance_under(span.leg), under)
        if kit.clip and kit.top:
            over = span.leg.design.height - span.infill.glass_bottom - span.infill.light.height
            gap = (over - clips.depth_of(kit.top, span.leg)) / math.hypot(1, span.slope)
            yield Opening(span.leg_index, gap, text("between the glass and the top rail"))
    if rows[0].closed:
        return
    firsts = [frame_at(row.spans[0].leg, row.spans[0].start)[:2] for row in rows]
    lasts = [frame_at(span.leg, span.start + span.length)[:2] for span in (row.spans[-1] for row in rows)]
    for at in range(not run.closed, len(rows)):
        apart, legs = math.dist(lasts[at - 1], firsts[at]) - diameter, (rows[at - 1].spans[-1], rows[at].spans[0])
        if not run.legs[legs[1].leg_index - 1].gate:
            yield from (Opening(span.leg_index, apart, text("at the step")) for span in legs)
    if not run.closed and not run.legs[0].gate:
        yield Opening(0, math.dist(run.legs[0].start[:2], firsts[0]) - diameter / 2, text("at the start"))
    if not run.closed and not run.legs[-1].gate:
        yield Opening(len(run.legs) - 1, math.dist(run.legs[-1].end[:2], lasts[-1]) - diameter / 2, text("at the end"))
