"""A handrail on brackets through the glass."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from railbim.analysis.brackets import Bracket
from railbim.components.glass.light import hole_for
from railbim.components.rails.handrail import HandrailSection
from railbim.core.units import INCH
from railbim.layout.runs import RunLayout
from railbim.systems.glass_borne.lights import LaidLight
from railbim.systems.handrail.route import Backing, Route, Straight, Unfitted, centre_height, chains_of, route_of
from railbim.systems.handrail.spans import FittedHandrail, Spot, bracket_under, top_of_arm
from railbim.systems.joints import frame_at, snapped, toward_structure
from railbim.systems.system import HandrailFit

_FROM_AN_EDGE = 5 * INCH
# The reading at a hole was fitted with this disc. A larger one earns nothing more.
_LARGEST_DISC = 2 * INCH


class Glazed(NamedTuple):
    """A run's lights, drilled for its handrails."""

    laid: list[LaidLight]
    handrails: list[FittedHandrail]
    fit: HandrailFit
    spots: dict[int, list[Spot]]
    """By light, in the order of its `brackets`."""


def with_handrails(run: RunLayout, laid: list[LaidLight]) -> Glazed:
    laid, handrails, faults = list(laid), [], []
    spots: dict[int, list[Spot]] = {}
    for section, legs in chains_of(run):
        thickest = max(run.legs[index].design.glass.thickness for index in legs)
        try:
            route = route_of(run, section, legs, Backing(thickest, INCH))
            places = [place for straight in route.straights for place in _places(route, straight, laid)]
            fitted = FittedHandrail.on(route, [spot for _, _, spot in places])
        except Unfitted as fault:
            faults += [(index, f"The handrail is not built. {fault}") for index in legs]
            continue
        handrails.append(fitted)
        faults += [(index, HandrailFit.CUT_SHORT) for index in legs if route.cut_short]
        for at, x, spot in places:
            level, disc = snapped(spot.height - laid[at].seat.pane_bottom), min(section.disc_diameter, _LARGEST_DISC)
            hole = hole_for(
                laid[at].light.glass, section.hole_diameter, section.disc_diameter, laid[at].leg.design.code
            )
            laid[at] = _drilled(laid[at], Bracket(x, level, hole, disc), spot)
            spots.setdefault(at, []).append(spot)
    attached = not run.legs[0].design.cap_rail and len(handrails) == 1 and all(light.brackets for light in laid)
    return Glazed(_with_their_like(laid), handrails, HandrailFit(tuple(faults), attached), spots)


def _with_their_like(laid: list[LaidLight]) -> list[LaidLight]:
    """Lights differ in which edge is drilled, and a plate with holes is slow to solve."""
    keys = [(replace(each.light, bracket_holes=()), *{hole[1:] for hole in each.brackets}) for each in laid]
    holes: dict[object, set[Bracket]] = {}
    for key, each in zip(keys, laid, strict=True):
        holes.setdefault(key, set()).update(each.brackets)
    return [each._replace(on_its_like=tuple(sorted(holes[key]))) for key, each in zip(keys, laid, strict=True)]


def _drilled(laid: LaidLight, load: Bracket, spot: Spot) -> LaidLight:
    hole = load.x, snapped(spot.height - laid.seat.glass_bottom + laid.light.slope * load.x), load.hole_diameter
    return laid._replace(
        light=replace(laid.light, bracket_holes=(*laid.light.bracket_holes, hole)), brackets=(*laid.brackets, load)
    )


def _places(route: Route, straight: Straight, laid: list[LaidLight]) -> Iterator[tuple[int, float, Spot]]:
    """Each bracket beside one leg, with its light and its place along that light."""
    leg, section = route.run.legs[straight.leg_index], route.section
    design, stretch = leg.design, math.hypot(1, leg.slope)
    cap = design.cap_rail.drawn_size(design.glass.thickness)[1] if design.cap_rail else INCH
    centre, highest = centre_height(leg, section), design.height - (cap + section.disc_diameter / 2 + 1) * stretch
    levels = centre, top_of_arm(section, centre, leg.slope), highest
    lights = [at for at, light in enumerate(laid) if light.leg_index == straight.leg_index]
    for number, at in enumerate(lights):
        light = laid[at]
        # Each light is drilled at the edge toward the nearer end of the leg, so that the spans are even and the lights
        # alike. With no cap rail it must stay when a light is lost, so then both edges are.
        middle = (len(lights) - 1) / 2
        at_edges = number <= middle or not design.cap_rail, number >= middle or not design.cap_rail
        for x in _across(light, section, straight, at_edges):
            bracket, bolt = bracket_under(section, design.glass.thickness, abs(route.offset), levels, True)
            placement = frame_at(leg, light.start + x, up=bolt, turn=toward_structure(leg))
            station = route.station_on(straight, light.start + x)
            yield at, x, Spot(straight.leg_index, station, bracket, placement, bolt, route.line_at(station))


def _across(laid: LaidLight, section: HandrailSection, straight: Straight, at_edges: tuple[bool, bool]) -> list[float]:
    """At one edge of a light or both, with more between if it is wide; and only where the rail runs straight."""
    width, margin = laid.light.width, min(_FROM_AN_EDGE, laid.light.width / 2)
    first = max(margin, straight.start + section.arm_diameter - laid.start)
    last = min(width - margin, straight.end - section.arm_diameter - laid.start)
    if last - first < 2 * section.disc_diameter:
        return [snapped((first + last) / 2)] if last >= first else []
    pitch = (last - first) if all(at_edges) else laid.before + width + laid.after
    spaces = math.ceil(pitch * math.hypot(1, laid.light.slope) / section.widest_spacing)
    steps = [pitch * number / spaces for number in range(spaces + all(at_edges))]
    return sorted({snapped(min(last, first + step) if at_edges[0] else max(first, last - step)) for step in steps})
