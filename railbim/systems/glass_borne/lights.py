"""Lights laid out along a run whose glass carries the rail."""

import cmath
import math
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import NamedTuple, Protocol

from railbim.analysis.brackets import Bracket
from railbim.components.fittings.shoe import ShoeMount
from railbim.components.glass.light import Light
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.core.units import INCH
from railbim.layout.defaults import USUAL_END_GAP
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.model.part import Placement
from railbim.systems.cut_sizes import Division, cut_to_size, height_to_cut, is_too_wide
from railbim.systems.joints import Ends, Joint, frame_at, slope_of, snapped, unbroken_joints
from railbim.systems.spacing import ADDING_UP, divide, refuse_narrow
from railbim.systems.system import Opening
from railbim.systems.top_rail import refuse_collision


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
    on_face: bool = False
    """It hangs on the face of the structure, with no such gap."""


class Seating(Protocol):
    def seat(self, leg: Leg) -> Seat: ...

    def has_room(self, leg: Leg, joints: Ends) -> bool: ...

    def holes(self, design: Design, width: float, slope: float) -> tuple[tuple[tuple[float, float], ...], float]: ...


class Flap(NamedTuple):
    """Of a gate's hinge or latch, on the light beside it."""

    gate: int
    """Its leg."""
    pin: int
    x: float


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
    turn: float = 0.0
    """Of the run, from the light before it."""
    offset: bool = False
    """The rail reaches it over a step or a bare leg."""
    brackets: tuple[Bracket, ...] = ()
    """Of a handrail; and then the two bolts of each of its `flaps`."""
    flaps: tuple[Flap, ...] = ()
    on_its_like: tuple[Bracket, ...] = ()
    """The handrail's brackets on all the run's lights of its size."""

    @property
    def placement(self) -> Placement:
        return frame_at(self.leg, self.start, up=self.seat.glass_bottom)

    @property
    def top(self) -> float:
        """The level of the top loads. Glass with no rail may have been cut a little taller than the guard."""
        return max(self.leg.design.height, self.seat.glass_bottom + self.light.height - 0.001)

    @property
    def free_height(self) -> float:
        """The height of the top loads above the level about which the glass tips."""
        return self.top - self.seat.held_at

    @property
    def span(self) -> float:
        """Along the slope, from joint to joint."""
        return (self.before + self.light.width + self.after) * math.hypot(1, self.light.slope)


def support_positions(width: float, count: int, edge_fraction: float) -> tuple[float, ...]:
    """Unrounded, so that the light is its own mirror image."""
    edge = width * edge_fraction
    return tuple(edge + (width - 2 * edge) * index / (count - 1) for index in range(count))


def lay_lights(run: RunLayout, system: Seating) -> list[LaidLight]:
    """Lights are cut down to round sizes, or up where that would open a joint as far as the code's limit."""
    joints, seats = unbroken_joints(run), [system.seat(leg) for leg in run.legs]
    divisions = _divisions(run, system, joints, seats)

    def cut(up: Collection[int]) -> list[LaidLight]:
        sized = {at: _cut(run, at, exact, joints, seats[at], at in up) for at, exact in divisions.items()}
        return _linked(run, [x for at, each in sized.items() for x in _laid(run, at, each, seats[at], system)], joints)

    laid = cut(())
    if too_wide := {
        opening.leg for opening in _joints_in(run, laid) if is_too_wide(opening.size, run.legs[opening.leg])
    }:
        rounded_up = cut(too_wide)
        still = {
            opening.leg for opening in _joints_in(run, rounded_up) if is_too_wide(opening.size, run.legs[opening.leg])
        }
        return cut(too_wide - still) if still else rounded_up
    return laid


def _divisions(run: RunLayout, system: Seating, joints: list[Joint | None], seats: list[Seat]) -> dict[int, Division]:
    """By leg, before any rounding. One that is too short for a light has none, and the rail runs on alone."""
    fixed = {at: leg for at, leg in enumerate(run.legs) if not leg.gate}
    filled = {
        at: _filled(leg, seats[at], (joints[at], joints[at + 1]), _end_gaps(run, at)) for at, leg in fixed.items()
    }
    bare = {
        at: len(filled[at].widths) == 1
        and not leg.widths
        and not leg.facet
        and (filled[at].widths[0] < seats[at].narrowest or not system.has_room(leg, (joints[at], joints[at + 1])))
        for at, leg in fixed.items()
    }
    divisions = {}
    for at, leg in fixed.items():
        if bare[at] and not all(bare.values()):
            _refuse_collision(run, at, (joints[at], joints[at + 1]), seats)
        else:
            refuse_narrow(leg, min(filled[at].widths), seats[at].narrowest)
            divisions[at] = _clear_of_walls(
                leg, filled[at], _end_gaps(run, at), seats[at], (joints[at], joints[at + 1])
            )
    return divisions


def _end_gaps(run: RunLayout, index: int) -> tuple[float, float]:
    gap, last = 0.0 if run.closed else run.legs[index].design.end_gap, len(run.legs) - 1
    return gap * (index == 0 and run.start == "wall"), gap * (index == last and run.end == "wall")


def _filled(leg: Leg, seat: Seat, ends: Ends, gaps: tuple[float, float]) -> Division:
    """From wall to wall, unless its typed widths already allow for the gaps there."""
    if any(gaps) and leg.widths and None not in leg.widths:
        with suppress(InputError):
            clear = _divided(leg, seat, ends, gaps)
            if leg.as_ordered or abs(sum(clear.widths) - sum(filter(None, leg.widths))) <= ADDING_UP:
                return clear
    return _divided(leg, seat, ends)


def _clear_of_walls(leg: Leg, filled: Division, gaps: tuple[float, float], seat: Seat, ends: Ends) -> Division:
    """Where typed widths were measured to the walls, the end lights give up the gaps."""
    if filled.first >= gaps[0] and filled.last >= gaps[1]:
        return filled
    if leg.widths and None not in leg.widths:
        widths = list(filled.widths)
        widths[0] -= gaps[0]
        widths[-1] -= gaps[1]
        clear = Division(widths, filled.joint, filled.first + gaps[0], filled.last + gaps[1])
    else:
        clear = _divided(leg, seat, ends, gaps)
    if min(clear.widths) < seat.narrowest and max(gaps) <= USUAL_END_GAP["us"]:
        # The light has no width to spare.
        return filled
    refuse_narrow(leg, min(clear.widths), seat.narrowest)
    return clear


def _divided(leg: Leg, seat: Seat, ends: Ends, gaps: tuple[float, float] = (0.0, 0.0)) -> Division:
    first, last = (
        gaps[0] + _glass_setback(ends[0], leg, seat, True),
        gaps[1] + _glass_setback(ends[1], leg, seat, False),
    )
    # A sharp corner can bring the end fittings together, and narrower lights move those outward.
    widths = divide(leg, leg.design.gap, (first, last))
    for _ in range(6):
        needed = _fitting_setback(ends[0], seat, widths[0]), _fitting_setback(ends[1], seat, widths[-1])
        if needed[0] <= first and needed[1] <= last:
            break
        first, last = max(first, needed[0]), max(last, needed[1])
        widths = divide(leg, leg.design.gap, (first, last))
    return Division(widths, leg.design.gap, first, last)


def _cut(run: RunLayout, index: int, exact: Division, joints: list[Joint | None], seat: Seat, up: bool) -> Division:
    gaps = _end_gaps(run, index)
    cut = cut_to_size(run.legs[index], exact, (bool(joints[index] or gaps[0]), bool(joints[index + 1] or gaps[1])), up)
    return cut if min(cut.widths) >= seat.narrowest - 0.01 else exact


def _laid(run: RunLayout, index: int, division: Division, seat: Seat, system: Seating) -> Iterator[LaidLight]:
    leg, (widths, joint, first, last) = run.legs[index], division
    design, slope = leg.design, slope_of(leg)
    top = design.height - (design.cap_rail.cover * math.hypot(1, slope) if design.cap_rail else 0.0)
    start, height, lights = first, height_to_cut(leg, top - seat.glass_bottom), {}
    for number, exact in enumerate(widths):
        width, opening, closing = snapped(exact), number == 0, number == len(widths) - 1
        if width not in lights:
            lights[width] = Light(design.glass, width, height, slope, *system.holes(design, width, slope))
        before, after = (snapped(end if at else joint / 2) for end, at in ((first, opening), (last, closing)))
        yield LaidLight(index, leg, seat, lights[width], start, before, after)
        start += exact + joint


def _refuse_collision(run: RunLayout, index: int, ends: Ends, seats: list[Seat]) -> None:
    def half_width(at: int) -> float:
        design, seat = run.legs[at % len(seats)].design, seats[at % len(seats)]
        if isinstance(design.mount, ShoeMount) and not seat.floor_gap:
            return design.mount.width(design.glass.thickness) / 2
        turning = [joint for joint in ends if joint and joint.turn]
        return max([design.glass.thickness / 2, *(_reach_inside(joint, seat) for joint in turning)])

    what = f"{run.legs[index].design.system}s"
    refuse_collision(run.legs[index], ends, (half_width(index - 1), half_width(index + 1)), what)


def _linked(run: RunLayout, laid: list[LaidLight], joints: list[Joint | None]) -> list[LaidLight]:
    """Each leg's first light learns how the rail comes to it, over any bare legs on the way."""
    count = len(run.legs)
    for at, light in enumerate(laid):
        behind = laid[at - 1].leg_index if at else laid[-1].leg_index - count if run.closed else -1
        if behind == light.leg_index:
            continue
        if at or run.closed:
            passed = [joint for index in range(behind + 1, light.leg_index + 1) if (joint := joints[index % count])]
            offset = len(passed) > 1 or any(joint.rail_step for joint in passed)
            laid[at] = light._replace(turn=round(sum(joint.turn for joint in passed), 7), offset=offset)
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
    if joint.step or joint.rail_step:
        return max(own * lean, setback)
    return max(own * lean, min(setback, design.gap - other * lean))


def _fitting_setback(joint: Joint | None, seat: Seat, width: float) -> float:
    if joint is None or not seat.edge_fraction:
        return 0.0
    along, across = seat.footprint[0], _reach_inside(joint, seat)
    return 1.02 * (along + joint.clear_of_mitre(across)) - width * seat.edge_fraction


def _reach_inside(joint: Joint, seat: Seat) -> float:
    """How far a fitting reaches toward the inside of a turn. One on the face of the structure reaches only into it."""
    structure_is_inside = (joint.turn > 0) == (joint.after.design.drop == "right")
    return max(seat.footprint[1], seat.floor_gap) if structure_is_inside or not seat.floor_gap else 1.5 * INCH


def openings_of(run: RunLayout, laid: list[LaidLight]) -> Iterator[Opening]:
    """Measured from the placed lights."""
    yield from _joints_in(run, laid)
    for one, other in zip(laid, laid[1:] + laid[:1] if run.closed else laid[1:], strict=False):
        # Round an outside corner of the floor, a sphere has more room than along either edge.
        if other.seat.floor_gap and (other.turn > 0) == (other.leg.design.drop == "right") and other.turn:
            gap = max(one.seat.floor_gap, other.seat.floor_gap)
            room = 2 * gap / (1 + math.cos(other.turn / 2))
            where = "between the glass and the corner of the floor"
            yield from (Opening(index, room, text(where)) for index in {one.leg_index, other.leg_index})
    for each in {each.leg_index: each for each in laid}.values():
        under = max(0.0, each.seat.underside + max(each.leg.fall)) / math.hypot(1, each.light.slope)
        yield Opening(each.leg_index, math.hypot(under, each.seat.floor_gap), text("between the glass and the floor"))


def _joints_in(run: RunLayout, laid: list[LaidLight]) -> Iterator[Opening]:
    """The openings beside each light."""
    starts, ends = zip(*map(_end_faces, laid), strict=True) if laid else ((), ())
    for at in range(len(laid) - (not run.closed)):
        after = (at + 1) % len(laid)
        one, other = laid[at], laid[after]
        if not _has_a_gate_between(run, one, other):
            where = text("at the corner" if other.turn else "at the step" if other.offset else "between lights")
            apart = _distance(ends[at], starts[after])
            yield Opening(one.leg_index, apart, where, _middle(ends[at]))
            yield Opening(other.leg_index, apart, where, _middle(starts[after]))
    for index, point, faces, end in (
        (0, run.legs[0].start, starts[:1], "at the start"),
        (len(run.legs) - 1, run.legs[-1].end, ends[-1:], "at the end"),
    ):
        if not run.closed and not run.legs[index].gate:
            limit = complex(*point[:2])
            yield Opening(index, _distance((limit, limit), faces[0]), text(end), _middle(faces[0]))


def _has_a_gate_between(run: RunLayout, one: LaidLight, other: LaidLight) -> bool:
    return one.leg_index != other.leg_index and bool(run.legs[(one.leg_index + 1) % len(run.legs)].gate)


Face = tuple[complex, complex]


def _end_faces(laid: LaidLight) -> tuple[Face, Face]:
    """In plan: at its start, and at its end."""
    x, y, _, heading = laid.placement
    start, along = complex(x, y), cmath.rect(1, heading)
    end, aside = start + laid.light.width * along, 0.5j * laid.light.glass.thickness * along
    return (start - aside, start + aside), (end - aside, end + aside)


def _middle(face: Face) -> tuple[float, float]:
    middle = sum(face) / 2
    return middle.real, middle.imag


def _distance(one: Face, other: Face) -> float:
    def from_point(point: complex, face: Face) -> float:
        along = min(1.0, max(0.0, ((point - face[0]) / (face[1] - face[0] or 1)).real))
        return abs(point - face[0] - along * (face[1] - face[0]))

    return snapped(min(from_point(point, face) for ends, face in ((one, other), (other, one)) for point in ends))
