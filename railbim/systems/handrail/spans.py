"""A handrail's brackets, and its tube from each to the next."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from railbim.analysis.forces import Sizes
from railbim.analysis.pieces.rail import BOW, BRACKET, RAIL, BareRail, BracketArm
from railbim.analysis.structure import Term
from railbim.components.fittings.handrail_bracket import HandrailBracket
from railbim.components.rails.bridging import Bridge
from railbim.components.rails.handrail import Handrail, HandrailSection, HandrailSite
from railbim.core.geometry import Point
from railbim.core.units import INCH
from railbim.model.model import RailHold
from railbim.model.part import Placement
from railbim.systems.handrail.lengths import handrail_lengths
from railbim.systems.handrail.route import Route, Unfitted
from railbim.systems.joinery import Joinery
from railbim.systems.joints import frame_at, slope_of, snapped
from railbim.systems.system import Placed, Read
from railbim.systems.top_rail import join_hold

# The top of a bracket's arm lies this far below the rail.
_FINGER_ROOM = 1.5 * INCH
_LONGEST_DROP = 6 * INCH
_LOWEST_BOLT = 16 * INCH


class Spot(NamedTuple):
    """A bracket in its place."""

    leg_index: int
    station: float
    bracket: HandrailBracket
    placement: Placement
    height: float
    """Of its bolt, above the walking surface."""
    line: Point
    """The way that the tube runs over it."""

    @property
    def saddle(self) -> Point:
        """The middle of the tube, over it."""
        return self.placement.point(0.0, self.bracket.reach, self.bracket.drop)

    def arm(self, root: Point, heading: float) -> BracketArm:
        """In the piece that it is fixed to, which heads this way."""
        bracket, turn = self.bracket, round(math.remainder(self.placement.heading - heading, math.tau), 7)
        along, _, rise = Placement(heading=-self.placement.heading).point(*self.line)
        return BracketArm(
            root,
            abs(turn) if abs(turn) > 3.14159 else turn,
            bracket.reach,
            bracket.drop,
            bracket.backing / 2,
            bracket.arm,
            round(math.tan(math.atan2(rise, along)), 4) + 0.0,
        )


class FittedHandrail(NamedTuple):
    """One continuous handrail on its brackets, which are in order along it."""

    route: Route
    spots: Sequence[Spot]

    @classmethod
    def on(cls, route: Route, spots: Sequence[Spot]) -> "FittedHandrail":
        if len(spots) < 2:
            raise Unfitted("It would have fewer than two brackets. Lengthen it.")
        return cls(route, spots)


class _Stop(NamedTuple):
    """A bracket, or an end of the tube."""

    station: float
    point: Point
    leg_index: int
    joint: int


def bracket_under(
    section: HandrailSection, backing: float, reach: float, levels: tuple[float, float, float], through_glass: bool
) -> tuple[HandrailBracket, float]:
    """With the height of its bolt. `levels` are of the rail's centre, the top of the arm, and the highest bolt."""
    centre, top, highest = levels
    bolt = min(top - _FINGER_ROOM - section.arm_diameter / 2, highest)
    if (
        centre - bolt > _LONGEST_DROP
        or bolt < _LOWEST_BOLT
        or reach < backing / 2 + section.disc_thickness + section.arm_diameter
    ):
        raise Unfitted("Its brackets would miss the guard. Change `handrail_height`, or raise `height`.")
    return HandrailBracket(
        section, backing, snapped(reach), snapped(top - bolt), snapped(centre - bolt), through_glass
    ), bolt


def top_of_arm(section: HandrailSection, centre: float, slope: float) -> float:
    """Where its flat end touches a straight rail."""
    return centre - section.diameter / 2 * math.hypot(1, slope) - section.arm_diameter / 2 * abs(slope)


def join_handrail(
    joinery: Joinery,
    fitted: FittedHandrail,
    arms: Mapping[Spot, tuple[int, int]],
    bridges: Mapping[int, tuple[Bridge, ...]],
) -> Iterator[Placed]:
    """`arms` has each bracket's member, and its place among that member's. `bridges` are by leg."""
    route, spots = fitted
    for spot in spots:
        member, number = arms[spot]
        read = Read((joinery.gauge(BRACKET, [Term(member, "bracket", number)], apart=("moment", "swing")),))
        yield Placed(spot.leg_index, spot.bracket, spot.placement, (read,))
    stops = [_Stop(spot.station, spot.saddle, spot.leg_index, joinery.joint("saddle", spot)) for spot in spots]
    first, last = (_end(joinery, route, stops[-end], end) for end in (0, 1))
    lengths = list(handrail_lengths(route, [spot.station for spot in spots]))
    splices, spans = {length.start for length in lengths if length.spliced}, []
    for start, end in pairwise([*first, *stops, *last]):
        between = (start not in first or route.fixed[0]) and (end not in last or route.fixed[1])
        gauge = _join_span(joinery, route, _past_a_splice(joinery, start) if start.station in splices else start, end)
        spans.append((start.station, end.station, gauge, snapped(end.station - start.station) if between else 0.0))
    for index, path, begins, stops_at, _ in lengths:
        frame = frame_at(route.run.legs[index], 0.0)
        rail = Handrail(route.section, tuple(_seen_from(frame, point) for point in path), route.tube.bend_radius)
        gauges: dict[float, list[int]] = {}
        for _, _, gauge, span in [each for each in spans if each[1] > begins and each[0] < stops_at] or spans[-1:]:
            gauges.setdefault(span, []).append(gauge)
        reads = (Read(tuple(each), HandrailSite(span, bridges.get(index, ()))) for span, each in gauges.items())
        yield Placed(index, rail, frame, tuple(reads))


def _past_a_splice(joinery: Joinery, stop: _Stop) -> _Stop:
    leg = joinery.run.legs[stop.leg_index]
    station = joinery.station(stop.leg_index, _seen_from(frame_at(leg, 0.0), stop.point)[0])
    at = Placement(*stop.point, leg.heading)
    return stop._replace(joint=joinery.splice("handrail", stop.joint, at, slope_of(leg), station))


def _end(joinery: Joinery, route: Route, nearest: _Stop, end: int) -> list[_Stop]:
    """As far past the last bracket as a hand can load it; or at the wall or post that holds it."""
    station, index, run = route.tips[end], route.straights[-end].leg_index, route.run
    if (station - nearest.station) * (1 if end else -1) < 1:
        return []
    stop = _Stop(station, route.point_at(station), index, joinery.joint("handrail's end", index, end))
    if route.fixed[end]:
        leg = run.legs[index]
        hold = RailHold("end" if end else "start", run.end if end else run.start, "point", 0.0, leg.segment)
        held = [(stop.joint, Placement(*stop.point, leg.heading))]
        join_hold(joinery, hold, [leg.design], held, joinery.station(index, leg.length * end))
    return [stop]


def _join_span(joinery: Joinery, route: Route, start: _Stop, end: _Stop) -> int:
    """It gives the gauge."""
    legs = route.run.legs
    at = Placement(*start.point, math.atan2(end.point[1] - start.point[1], end.point[0] - start.point[0]))
    points = start.point, *route.points_between(start.station, end.station), end.point
    side = math.copysign(1.0, route.offset)
    piece = BareRail(tuple(_seen_from(at, point, 3) for point in points), route.section.beam, "handrail", side)
    first, last = (
        joinery.station(each.leg_index, _seen_from(frame_at(legs[each.leg_index], 0.0), each.point)[0])
        for each in (start, end)
    )
    # The loads of any leg that it passes may stand on it.
    first_leg, last_leg = sorted((start.leg_index, end.leg_index))
    on_legs = map(joinery.sizes_on, range(first_leg, last_leg + 1))
    sizes = Sizes(*map(max, zip(*on_legs, strict=True)))
    member = joinery.add(piece, at, (start.joint, end.joint), (min(first, last), max(first, last)), sizes)
    return joinery.gauge(RAIL + BOW, [Term(member, "rail")], apart=("sideways", "upright"))


def _seen_from(frame: Placement, point: Point, digits: int = 6) -> Point:
    x, y, z = Placement(heading=-frame.heading).point(point[0] - frame.x, point[1] - frame.y, point[2] - frame.z)
    return round(x, digits) + 0.0, round(y, digits) + 0.0, round(z, digits) + 0.0
