"""Lights laid out along a run whose glass carries the rail."""

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

from railbim.components.light import Light
from railbim.core.text import text
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.model.part import Placement
from railbim.systems.joints import Joint, frame_at, joints_of, slope_of, snapped
from railbim.systems.spacing import divide, refuse_narrow
from railbim.systems.system import Opening


class Seat(NamedTuple):
    """How a system holds the glass of one leg. Heights are vertical, from the walking surface."""

    glass_bottom: float
    pane_bottom: float
    """Where the analysed plate starts."""
    held_at: float
    """The height about which the glass tips."""
    underside: float
    narrowest: float
    """The least width of light that takes the fittings."""
    edge_fraction: float = 0.0
    footprint: tuple[float, float] = (0.0, 0.0)
    """Half the size of a fitting in plan: along the run, and across it."""
    grip: tuple[float, float] = (0.0, 0.0)
    """For a shoe: the metal under the glass, and its whole height."""
    floor_gap: float = 0.0
    """Between the glass and the edge of the floor."""


class Seating(Protocol):
    def seat(self, leg: Leg) -> Seat: ...

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]: ...


class LaidLight(NamedTuple):
    leg_index: int
    leg: Leg
    seat: Seat
    light: Light
    start: float
    """In plan, along the leg."""
    before: float
    """From the middle of the gap, or from the corner, to the glass."""
    after: float
    turn: float

    @property
    def placement(self) -> Placement:
        return frame_at(self.leg, self.start, up=self.seat.glass_bottom)

    @property
    def free_height(self) -> float:
        """The height of the top loads above the level about which the glass tips."""
        return self.leg.design.height - self.seat.held_at

    @property
    def span(self) -> float:
        """Along the slope, from joint to joint."""
        return (self.before + self.light.width + self.after) * math.hypot(1, self.light.slope)


def support_positions(width: float, count: int, edge_fraction: float) -> tuple[float, ...]:
    edge = width * edge_fraction
    return tuple(snapped(edge + (width - 2 * edge) * index / (count - 1)) for index in range(count))


def lay_lights(run: RunLayout, system: Seating) -> list[LaidLight]:
    joints, laid = joints_of(run), []
    for index, leg in enumerate(run.legs):
        design, seat, slope = leg.design, system.seat(leg), slope_of(leg)
        ends = joints[index], joints[index + 1]
        first, last = _glass_setback(ends[0], leg, seat, True), _glass_setback(ends[1], leg, seat, False)
        # A sharp corner can bring the end fittings together, and narrower lights move those outward.
        for _ in range(6):
            widths = divide(leg, design.gap, (first, last))
            first = max(first, _fitting_setback(ends[0], seat, widths[0]))
            last = max(last, _fitting_setback(ends[1], seat, widths[-1]))
        widths = divide(leg, design.gap, (first, last))
        refuse_narrow(leg, min(widths), seat.narrowest)
        top = design.height - (design.cap_rail.cover * math.hypot(1, slope) if design.cap_rail else 0.0)
        start, lights = first, {}
        for number, exact in enumerate(widths):
            width, opening, closing = snapped(exact), number == 0, number == len(widths) - 1
            if width not in lights:
                holes = system.holes(design, width, slope)
                lights[width] = Light(design.glass, width, snapped(top - seat.glass_bottom), slope, *holes)
            before, after = (snapped(end if at else design.gap / 2) for end, at in ((first, opening), (last, closing)))
            turn = ends[0].turn if opening and ends[0] else 0.0
            laid.append(LaidLight(index, leg, seat, lights[width], start, before, after, turn))
            start += exact + design.gap
    return laid


def _glass_setback(joint: Joint | None, leg: Leg, seat: Seat, starts: bool) -> float:
    """The inner corners of the two lights end one gap apart, and clear the mitres of rail and shoe."""
    if joint is None:
        return 0.0
    design, before, after = leg.design, joint.before.design, joint.after.design
    setback = design.gap / 2 / math.cos(joint.turn / 2) + joint.clear_of_mitre(design.glass.thickness / 2)
    if joint.turn or not joint.kink:
        return setback
    # Between two slopes a mitre leans: the shoe's toward the lower light, and the rail's toward the upper.
    # The glass must clear it as far as the floor of the slot, or all the way if the next slot is another size.
    same_slot = before.glass.thickness == after.glass.thickness
    shoe, rail = seat.grip[0 if same_slot and before.mount is after.mount else 1], 0.0
    if design.cap_rail:
        rail = design.cap_rail.cover if same_slot else design.cap_rail.drawn_size(design.glass.thickness)[1]
    tilt = (math.atan(joint.before.slope) + math.atan(joint.after.slope)) / 2
    lean = abs(math.sin(tilt)) / math.cos(joint.kink / 2)
    own, other = (rail, shoe) if starts == (tilt > 0) else (shoe, rail)
    return max(own * lean, min(setback, design.gap - other * lean))


def _fitting_setback(joint: Joint | None, seat: Seat, width: float) -> float:
    if joint is None or not seat.edge_fraction:
        return 0.0
    along, across = seat.footprint
    return 1.02 * (along + joint.clear_of_mitre(across)) - width * seat.edge_fraction


def openings_of(run: RunLayout, laid: list[LaidLight]) -> Iterator[Opening]:
    """Measured from the placed lights."""
    for one, other in zip(laid, laid[1:] + laid[:1] if run.closed else laid[1:], strict=False):
        where = "at the corner" if other.turn else "between lights"
        yield Opening(other.leg_index, _distance(_end_face(one, one.light.width), _end_face(other, 0.0)), text(where))
        # Round an outside corner of the floor, a sphere has more room than along either edge.
        if other.seat.floor_gap and (other.turn > 0) == (other.leg.design.drop == "right") and other.turn:
            gap = max(one.seat.floor_gap, other.seat.floor_gap)
            room = 2 * gap / (1 + math.cos(other.turn / 2))
            yield Opening(other.leg_index, room, text("between the glass and the corner of the floor"))
    if not run.closed:
        yield Opening(0, laid[0].start, text("at the start"))
        last = laid[-1]
        yield Opening(last.leg_index, max(0.0, last.leg.length - last.start - last.light.width), text("at the end"))
    for each in {each.leg_index: each for each in laid}.values():
        under = max(0.0, each.seat.underside) / math.hypot(1, each.light.slope)
        yield Opening(each.leg_index, math.hypot(under, each.seat.floor_gap), text("between the glass and the floor"))


Face = tuple[complex, complex]


def _end_face(laid: LaidLight, x: float) -> Face:
    placement, half = laid.placement, laid.light.glass.thickness / 2
    return complex(*placement.point(x, -half, 0)[:2]), complex(*placement.point(x, half, 0)[:2])


def _distance(one: Face, other: Face) -> float:
    def from_point(point: complex, face: Face) -> float:
        along = min(1.0, max(0.0, ((point - face[0]) / (face[1] - face[0])).real))
        return abs(point - face[0] - along * (face[1] - face[0]))

    return snapped(min(from_point(point, face) for ends, face in ((one, other), (other, one)) for point in ends))
