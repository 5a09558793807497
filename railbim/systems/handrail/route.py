"""The centre line of a handrail: beside its legs, round their joints, and on to its extensions and returns."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

import numpy as np

from railbim.analysis.hermite import Array
from railbim.components.form import Reach, Tube
from railbim.components.rails.handrail import HandrailSection
from railbim.core.geometry import Point
from railbim.core.units import DEGREE, INCH
from railbim.layout.runs import Leg, RunLayout
from railbim.systems.joints import Joint, frame_at, joints_of, slope_of

# Where two lengths do not meet at one level, each stops this far short, and an easing joins them.
_EASING = 3 * INCH
_RETURN_DEPTH = 8 * INCH
_SHORT_OF_THE_GUARD = INCH / 4
_SAMPLING = 0.25
_SHORTEST_CHORD = INCH / 2


class Unfitted(Exception):
    """A handrail that cannot be made by these rules. It says why, and what to change."""


class Backing(NamedTuple):
    """What the brackets are fixed to."""

    thickness: float
    return_at: float
    """How far inside its last leg a plain end turns in."""


class Straight(NamedTuple):
    """The part of the rail that runs true beside one leg."""

    leg_index: int
    start: float
    """In plan, along the leg."""
    end: float
    station: float
    """Along the tube, to its start."""


class Route(NamedTuple):
    run: RunLayout
    section: HandrailSection
    offset: float
    """From the guard's centre line, to the left."""
    tube: Tube
    reaches: list[Reach]
    starts: list[float]
    """The station of each of the tube's reaches."""
    straights: list[Straight]
    pieces: list[tuple[Point, ...]]
    """The path of one piece for each leg."""
    tips: tuple[float, float]
    """The stations between which a hand can load it."""
    cut_short: bool
    """An extension had no room."""
    fixed: tuple[bool, bool] = (False, False)
    """At which ends it runs into the wall or post that holds it."""

    def station_on(self, straight: Straight, along: float) -> float:
        return straight.station + (along - straight.start) * math.hypot(1, self.run.legs[straight.leg_index].slope)

    def points_between(self, first: float, last: float) -> list[Point]:
        """On the centre line between two stations: at its eighths, and at the ends and middle of each bend."""
        near = slice(max(0, bisect_right(self.starts, first) - 1), bisect_right(self.starts, last))
        bends = (
            start + part * each.length
            for each, start in zip(self.reaches[near], self.starts[near], strict=True)
            if each.centre
            for part in (0, 0.5, 1)
        )
        inside = np.array([each for each in bends if first + _SHORTEST_CHORD < each < last - _SHORTEST_CHORD])
        # Those that crowd together count as one, so that it is the same from either end.
        crowds = np.split(inside, np.flatnonzero(np.diff(inside) > _SHORTEST_CHORD) + 1)
        kept = [float(each.mean()) for each in crowds if len(each)]
        eighths = np.linspace(first, last, 9)[1:-1].tolist() if last - first > 8 * _SHORTEST_CHORD else []
        clear = [each for each in eighths if all(abs(each - other) > _SHORTEST_CHORD for other in kept)]
        return [self.point_at(station) for station in sorted(kept + clear)]

    def point_at(self, station: float) -> Point:
        at = max(0, bisect_left(self.starts, station) - 1)
        reach = self.reaches[at]
        x, y, z = _points_on(reach, np.array([(station - self.starts[at]) / reach.length]))[0].tolist()
        return x, y, z

    def line_at(self, station: float) -> Point:
        """The way that the tube runs there."""
        x, y, z = np.subtract(self.point_at(station + 0.5), self.point_at(station - 0.5)).tolist()
        return x, y, z

    def straight_on(self, leg_index: int) -> Straight:
        return self.straights[leg_index - self.straights[0].leg_index]

    def samples_near(self, x: float, y: float, within: float) -> tuple[Array, Array]:
        """Closely spaced points of the centre line near a place in plan, and their stations."""
        points, stations = [np.empty((0, 3))], [np.empty(0)]
        for reach, station in zip(self.reaches, self.starts, strict=True):
            if math.dist(reach.start[:2], (x, y)) < within + reach.length:
                parts = _parts_near(reach, x, y, within)
                points.append(_points_on(reach, parts))
                stations.append(station + parts * reach.length)
        found, along = np.concatenate(points), np.concatenate(stations)
        keep = (np.hypot(found[:, 0] - x, found[:, 1] - y) < within) & (along >= self.tips[0]) & (along <= self.tips[1])
        return found[keep], along[keep]


def chains_of(run: RunLayout) -> Iterator[tuple[HandrailSection, range]]:
    """Neighbouring legs with one kind of handrail."""
    for section, legs in groupby(range(len(run.legs)), key=lambda index: run.legs[index].design.handrail):
        if isinstance(section, HandrailSection):
            indices = list(legs)
            yield section, range(indices[0], indices[-1] + 1)


def centre_height(leg: Leg, section: HandrailSection) -> float:
    return leg.design.handrail_height - section.diameter / 2 * math.hypot(1, slope_of(leg))


def slope_rise(run: RunLayout, index: int) -> float:
    """The rise of the whole slope that a leg is part of, up to the nearest level legs."""
    if not slope_of(run.legs[index]):
        return 0.0
    rise = 0.0
    for sense, legs in groupby(range(len(run.legs)), key=lambda at: np.sign(slope_of(run.legs[at]))):
        indices = list(legs)
        if index in indices and sense:
            rise = sum(run.legs[at].slope * run.legs[at].length for at in indices)
    return rise


def route_of(run: RunLayout, section: HandrailSection, legs: range, backing: Backing) -> Route:
    """Raises Unfitted."""
    return _Router(run, section, legs, backing).route()


class _Router:
    def __init__(self, run: RunLayout, section: HandrailSection, legs: range, backing: Backing) -> None:
        self.run, self.section, self.legs, self.backing, self.joints = run, section, legs, backing, joints_of(run)
        self.side = 1 if run.legs[0].design.drop == "right" else -1
        beside = max(backing.thickness / 2, *(self._cap_rail_beside(run.legs[index]) for index in legs))
        self.offset = beside + section.clearance + section.diameter / 2
        self.cut_short = False

    def _cap_rail_beside(self, leg: Leg) -> float:
        """Half its width, if it is low enough to be in the way of a hand."""
        if (cap := leg.design.cap_rail) is None:
            return 0.0
        width, depth = cap.drawn_size(leg.design.glass.thickness)
        above = (leg.design.height - leg.design.handrail_height) / math.hypot(1, leg.slope) - depth
        return width / 2 if above < self.section.clearance else 0.0

    def _point(self, index: int, along: float, offset: float | None = None) -> Point:
        leg = self.run.legs[index]
        x, y, z, _ = frame_at(leg, along, self.side * (offset or self.offset), centre_height(leg, self.section))
        return x, y, z

    def _shortening(self, joint: Joint | None) -> float:
        """What a corner takes from each length beside it. The outside of a turn gains."""
        return self.offset * math.tan(self.side * joint.turn / 2) if joint else 0.0

    def _limits(self, index: int) -> tuple[float, float]:
        joints = (
            self.joints[index] if index > self.legs[0] else None,
            self.joints[index + 1] if index < self.legs[-1] else None,
        )
        first, last = self._shortening(joints[0]), self.run.legs[index].length - self._shortening(joints[1])
        if last <= first:
            raise Unfitted(
                "A segment is too short for it to turn the corner. Ease the corner, or set `handrail` to none there."
            )
        return first, last

    def route(self) -> Route:
        start, end = self._end(self.legs[0], -1), self._end(self.legs[-1], 1)
        corners = [start[0][::-1], *(self._round(index) for index in self.legs[1:]), end[0]]
        path = tuple(point for group in corners for point in group)
        tube = self._tube(path)
        reaches = tube.reaches()
        stations = list(accumulate((reach.length for reach in reaches), initial=0.0))
        straights: list[Straight] = []
        for index, (behind, ahead) in zip(self.legs, pairwise(corners), strict=True):
            passed = max(0, bisect_left(stations, straights[-1].station) - 1) if straights else 0
            onward = ((reaches[at], stations[at]) for at in range(passed, len(reaches)))
            straights.append(self._straight(index, onward, behind[-1], ahead[0]))
        # Each piece but the first starts a little way into its own straight.
        cuts = [
            [self._point(each.leg_index, min(each.start + 1, (each.start + each.end) / 2))] for each in straights[1:]
        ]
        pieces = [
            (*first, *middle, *last)
            for first, middle, last in zip([corners[0], *cuts], corners[1:], [*cuts, []], strict=True)
        ]
        last = straights[-1]
        reached = last.station + math.dist(
            self._point(last.leg_index, last.start), self._point(last.leg_index, last.end)
        )
        tips = max(0.0, straights[0].station - start[1]), min(stations[-1], reached + end[1])
        offset, fixed = self.side * self.offset, (len(start[0]) == 1, len(end[0]) == 1)
        return Route(
            self.run, self.section, offset, tube, reaches, stations[:-1], straights, pieces, tips, self.cut_short, fixed
        )

    def _tube(self, path: tuple[Point, ...]) -> Tube:
        for radius in (self.section.diameter, 0.6 * self.section.diameter):
            tube = Tube(path, self.section.diameter, self.section.bore, radius)
            try:
                tube.reaches()
            except (ValueError, ZeroDivisionError):
                continue
            return tube
        raise Unfitted("Its bends do not fit between the corners. Ease them, or set `handrail` to none there.")

    def _along(self, index: int, point: Point) -> float:
        leg = self.run.legs[index]
        return (point[0] - leg.start[0]) * math.cos(leg.heading) + (point[1] - leg.start[1]) * math.sin(leg.heading)

    def _straight(self, index: int, onward: Iterator[tuple[Reach, float]], start: Point, end: Point) -> Straight:
        """What the bends leave between two corners of the path. Legs in line share one reach of the tube."""
        for reach, station in onward:
            own, theirs = ([self._along(index, point) for point in ends] for ends in ((start, end), reach[:2]))
            first, last = max(own[0], theirs[0]), min(own[1], theirs[1])
            beside = all(
                math.dist(point, self._point(index, at)) < 0.05 for point, at in zip(reach[:2], theirs, strict=True)
            )
            if reach.centre is None and beside and last > first:
                return Straight(index, first, last, station + math.dist(reach.start, self._point(index, first)))
        raise Unfitted("A segment has no straight length for a bracket. Lengthen it, or set `handrail` to none there.")

    def _round(self, index: int) -> list[Point]:
        """The corners of the path at the joint before a leg."""
        (before_first, before_last), (first, last) = self._limits(index - 1), self._limits(index)
        arriving, leaving = self._point(index - 1, before_last), self._point(index, first)
        joint, step = Joint(*self.run.legs[index - 1 : index + 1]), leaving[2] - arriving[2]
        room, kink = min(before_last - before_first, last - first) / 3, slope_of(joint.before) - slope_of(joint.after)
        if abs(step) < 0.01:
            return [arriving]
        if not joint.turn and kink and abs(step / kink) <= min(2 * _EASING, room):
            return [self._point(index, first + step / kink)]
        easing = min(_EASING, room)
        corner = [(*arriving[:2], arriving[2] + step / 2)] if joint.turn else []
        return [self._point(index - 1, before_last - easing), *corner, self._point(index, first + easing)]

    def _extension_wanted(self, way: int) -> float:
        """How far past this end the code asks it to run, less any level legs that lie between here and the slope."""
        level = 0.0
        for at in self.legs[::-way]:
            leg = self.run.legs[at]
            rules = leg.design.code.rules.handrails
            if rules.extension and rules.is_needed(leg.riser, leg.slope, slope_rise(self.run, at)):
                tread = leg.riser / abs(leg.slope) if leg.riser and way * leg.slope < 0 else 0.0
                return max(rules.extension, tread) - level
            level += leg.length - sum(max(0.0, self._shortening(joint)) for joint in self.joints[at : at + 2])
        return -math.inf

    def _end(self, index: int, way: int) -> tuple[list[Point], float]:
        """The corners from a leg's straight outward, and how far past that straight a hand can reach."""
        leg, joint = self.run.legs[index], self.joints[index + (way > 0)]
        limit, radius = leg.length if way > 0 else 0.0, self.section.diameter
        other = joint and (joint.after if way > 0 else joint.before)
        blocked = bool(
            joint
            and other
            and (self.side * joint.turn > 5 * DEGREE or isinstance(other.design.handrail, HandrailSection))
        )
        inside = self.backing.return_at
        if blocked:
            inside = INCH + radius + max(0.0, self._shortening(joint)) * (1 + radius / self.offset)
        at_the_guard = self.backing.thickness / 2 + _SHORT_OF_THE_GUARD
        wanted = self._extension_wanted(way)
        extends = wanted > -inside - radius
        self.cut_short |= extends and blocked
        support = "free" if joint else self.run.end if way > 0 else self.run.start
        # A wall or post holds it where it is the only rail, or where a wall takes the place of its last bracket's post.
        alone, postless = leg.design.cap_rail is None, support == "wall" and leg.design.clips_to_walls
        if support != "free" and not extends and (alone or postless):
            return [self._point(index, limit)], 0.0
        if blocked or not extends:
            return [
                self._point(index, limit - way * inside),
                self._point(index, limit - way * inside, at_the_guard),
            ], radius
        # At the foot of a stair it slopes on for one tread. Otherwise it runs level.
        sloping = leg.riser is not None and way * leg.slope < 0
        # The loop's bend begins where the length that the code asks for ends.
        rake = math.atan(abs(leg.slope))
        bend = radius * math.tan(math.pi / 4 + rake / 2) * math.cos(rake) if sloping else radius
        length = bend + (leg.riser / abs(leg.slope) if sloping and leg.riser else max(wanted, 0.0))

        def beyond(distance: float, down: float = 0.0, offset: float | None = None) -> Point:
            x, y, z = self._point(index, limit + way * distance, offset)
            return x, y, (z if sloping else self._point(index, limit)[2]) - down

        loop = [beyond(length), beyond(length, _RETURN_DEPTH), beyond(-INCH, _RETURN_DEPTH)]
        loop.append(beyond(-INCH, _RETURN_DEPTH, at_the_guard))
        return (loop, radius) if sloping else ([beyond(0.0), *loop], length + radius / 2)


def _parts_near(reach: Reach, x: float, y: float, within: float) -> Array:
    """Even shares of its length. Of a long straight, only those that are level with a place in plan."""
    count, start = math.ceil(reach.length / _SAMPLING), complex(*reach.start[:2])
    first, last, line = 0, count, complex(*reach.end[:2]) - start
    if reach.centre is None and abs(line) > within:
        share, margin = ((complex(x, y) - start) / line).real, within / abs(line)
        first, last = max(0, math.floor((share - margin) * count)), min(count, math.ceil((share + margin) * count))
    return np.arange(first, last + 1) / count


def _points_on(reach: Reach, parts: Array) -> Array:
    start, end = np.array(reach.start), np.array(reach.end)
    if reach.centre is None:
        straight: Array = start + parts[:, None] * (end - start)
        return straight
    centre = np.array(reach.centre)
    turn = reach.length / math.dist(reach.start, reach.centre)
    weights = np.sin(np.column_stack([1 - parts, parts]) * turn) / math.sin(turn)
    bend: Array = centre + weights @ np.array([start - centre, end - centre])
    return bend
