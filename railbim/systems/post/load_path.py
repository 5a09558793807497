"""Post guards (CRS): pipe posts and rails, with glass as infill."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import get_args

from railbim.analysis.pane import Pane, solve_pane
from railbim.analysis.railed_lights import Effect
from railbim.analysis.supports import SimpleEdges
from railbim.codes import deflection
from railbim.codes.loads import LiveLoads
from railbim.components.cap_rail import BottomRail, CapRail
from railbim.components.extrusion import PLUMB
from railbim.components.interlayer import Duration
from railbim.components.laminate import section_of
from railbim.components.light import Light
from railbim.components.rail_fitting import Arm, BottomFitting
from railbim.core.check import Assessment, Check
from railbim.core.geometry import Point
from railbim.core.text import text
from railbim.core.units import GRAVITY, LENGTH
from railbim.layout.runs import Design, RunLayout
from railbim.model.part import StressField
from railbim.systems.demands import LoadCases, assess
from railbim.systems.joints import Ends, cut_between, frame_at, joints_of, snapped, toward_structure
from railbim.systems.light_checks import GlassRules, assess_light, stress_picture
from railbim.systems.light_loads import infill_cases, with_wind
from railbim.systems.post.site import Site
from railbim.systems.post.spans import Kit, Span, lay_spans, openings_of
from railbim.systems.post.statics import OnPost, Push, Side, on_post, pushes, span_deflection, span_moment
from railbim.systems.post.upright import post_pieces
from railbim.systems.system import Assembly, Outline, Placed, System

_on_post = lru_cache(maxsize=1024)(on_post)


class PostSystem(System):
    infill_pressure = True

    def outline(self, run: RunLayout) -> Outline:
        return _outline(lay_spans(run))

    def plain_checks(self, run: RunLayout) -> Iterator[tuple[int, str, Check]]:
        for index, leg in enumerate(run.legs):
            yield index, "light", leg.design.mount.scope_check("glass.scope", leg.design.glass)

    def build(self, run: RunLayout) -> Assembly:
        spans, joints = lay_spans(run), joints_of(run)
        loads = [self.loads(leg.design) for leg in run.legs]
        on_legs = [
            pushes(load, leg.design.wind, leg.design.height, leg.slope)
            for load, leg in zip(loads, run.legs, strict=True)
        ]
        behind = [spans[-1] if run.closed else None, *spans]
        ahead = [*spans, spans[0] if run.closed else None]
        sites = [_site(one, other, on_legs) for one, other in zip(behind, ahead, strict=True)]
        parts: list[Placed] = []
        first = 0
        for number, span in enumerate(spans):
            parts += _post(span, span.start, sites[number], span.joint.turn if span.joint else 0.0)
            parts += _infill(span, loads[span.leg_index], on_legs[span.leg_index])
            if number == len(spans) - 1 and not run.closed:
                parts += _post(span, span.leg.length, sites[-1], 0.0)
            if number == len(spans) - 1 or spans[number + 1].leg_index != span.leg_index:
                ends = joints[span.leg_index], joints[span.leg_index + 1]
                parts.append(
                    _top_rail(spans[first : number + 1], sites[first : number + 2], ends, on_legs[span.leg_index])
                )
                first = number + 1
        return Assembly(tuple(parts), _outline(spans))


def _outline(spans: list[Span]) -> Outline:
    return Outline(tuple(openings_of(spans)), tuple({span.leg_index: span.underside for span in spans}.values()), None)


def _dead_load(span: Span) -> float:
    """On the bottom rail."""
    return span.light.mass * GRAVITY + span.rail.section.weight * span.rail.cut.true_length


def _site(behind: Span | None, ahead: Span | None, on_legs: list[LoadCases[Push]]) -> Site:
    spans = [span for span in (behind, ahead) if span]
    designs, kit = [span.leg.design for span in spans], Kit.of(spans[-1].leg.design)
    joint = ahead.joint if behind and ahead else None
    turn = joint.turn if joint else 0.0
    arms, sides = [], []
    if behind:
        arms.append(Arm(math.pi - turn / 2, -behind.light.slope + 0.0, _reversed(joint.ending) if joint else PLUMB))
        sides.append(Side(on_legs[behind.leg_index], behind.true_length, 0.0))
    if ahead:
        arms.append(Arm(turn / 2, ahead.light.slope, joint.starting if joint else PLUMB))
        sides.append(Side(on_legs[ahead.leg_index], ahead.true_length, turn))
    slopes = {span.light.slope for span in spans}
    limits = [design.deflection_limit for design in designs if design.deflection_limit is not None]
    return Site(
        kit=kit,
        height=designs[-1].height,
        substrates=tuple(dict.fromkeys(design.substrate for design in designs)),
        arms=tuple(arms),
        slot=min(kit.top.slot(design.glass.thickness) for design in designs),
        # Where the slope changes or turns, the post stands on a level pad.
        slope=slopes.pop() if len(slopes) == 1 and not turn else 0.0,
        wrap=(turn if designs[-1].drop == "right" else -turn) + 0.0,
        dead=sum(_dead_load(span) + kit.top.weight * span.true_length for span in spans) / 2,
        deflection_limit=min(limits) if len(limits) == len(designs) else None,
        demands=_on_post(tuple(sides)),
        spans=tuple(snapped(span.length) for span in spans),
    )


def _reversed(normal: Point) -> Point:
    """A mitre's normal as it is seen looking back along the leg."""
    return normal[0], normal[1], -normal[2] + 0.0


def _post(span: Span, along: float, site: Site, turn: float) -> Iterator[Placed]:
    for piece in post_pieces(site):
        facing = toward_structure(span.leg) if piece.faces_structure else 0.0
        yield Placed(
            span.leg_index,
            piece.component,
            frame_at(span.leg, along, 0, piece.level, facing - turn / 2),
            piece.assessment,
        )


def _infill(span: Span, loads: LiveLoads, cases: LoadCases[Push]) -> Iterator[Placed]:
    leg, rail, dead = span.leg, span.rail, _dead_load(span)
    start = span.start + span.fittings[0].reach
    yield Placed(
        span.leg_index, span.light, frame_at(leg, start, up=span.glass_bottom), *_light(span.light, leg.design, loads)
    )
    assessment = _bottom_rail(rail, leg.design, span.true_length, dead, cases)
    yield Placed(span.leg_index, rail, frame_at(leg, start, up=span.underside), assessment)
    axis = span.underside + rail.section.drawn_size(rail.glass_thickness)[1] / 2 * math.hypot(1, span.light.slope)
    for fitting, along, turn in zip(span.fittings, (span.start, span.start + span.length), (0.0, math.pi), strict=True):
        assessment = _bottom_fitting(fitting, Kit.of(leg.design), span.true_length, dead, cases)
        yield Placed(span.leg_index, fitting, frame_at(leg, along, 0, axis, turn), assessment)


@lru_cache(maxsize=1024)
def _light(light: Light, design: Design, loads: LiveLoads) -> tuple[Assessment, Callable[[], StressField] | None]:
    live, in_wind = (
        solve_pane(
            Pane(
                light.width, light.height, light.slope, section_of(light.glass, each, design.temperature), SimpleEdges()
            )
        )
        for each in get_args(Duration)
    )
    infill, wind = infill_cases(Effect(live.square_foot), Effect(live.pressure), loads), Effect(in_wind.pressure)
    cases = with_wind(infill, wind, wind, design.wind, design.wind or 0.0)
    rules = GlassRules(deflection.overridden(deflection.at_a_support(design.height), design.deflection_limit))
    scope = [design.mount.scope_check("glass.scope", light.glass)]
    return assess_light(light, design, rules, cases, scope), stress_picture(light, rules, cases, 0.0)


@lru_cache(maxsize=1024)
def _bottom_rail(rail: BottomRail, design: Design, span: float, dead: float, cases: LoadCases[Push]) -> Assessment:
    """It carries the glass. The top rail keeps the top loads from it."""
    limit = deflection.overridden(deflection.between_supports(design.height, span), design.deflection_limit)
    working = text("M = w l^2 / 8 + P l / 4, l = {}", LENGTH(span))

    def checks(push: Push) -> list[Check]:
        if push.load not in ("infill", "wind"):
            return []
        moment = span_moment(push.bottom, push.bottom_point, span)
        sway = span_deflection(push.bottom, push.bottom_point, span, rail.section.rigidity())
        return [
            rail.bending_check(push.load, moment, span_moment(dead / span, 0.0, span), working),
            limit.check("rail.deflection", push.load, sway, text("a simple span of {}", LENGTH(span))),
        ]

    return assess(cases, checks, [rail.scope_check(design.glass)])


@lru_cache(maxsize=1024)
def _bottom_fitting(fitting: BottomFitting, kit: Kit, span: float, dead: float, cases: LoadCases[Push]) -> Assessment:
    pipe = kit.mount.pipe

    def checks(push: Push) -> list[Check]:
        shear = math.hypot(push.bottom * span / 2 + push.bottom_point, dead / 2)
        return (
            fitting.checks(push.load, shear, pipe.wall, pipe.yield_strength) if push.load in ("infill", "wind") else []
        )

    return assess(cases, checks)


def _top_rail(spans: list[Span], sites: list[Site], joints: Ends, cases: LoadCases[Push]) -> Placed:
    leg, site = spans[0].leg, sites[0]
    design, section = leg.design, site.kit.top
    # At an open end the rail runs on to the far side of the post.
    before, after = (0.0 if joint else site.kit.mount.pipe.diameter / 2 for joint in joints)
    rail = CapRail(section, design.glass.thickness, cut_between(leg, before + leg.length + after, *joints))
    bays = dict.fromkeys(zip((snapped(span.true_length) for span in spans), pairwise(sites), strict=True))

    def post_sway(post: Site, push: Push) -> float:
        """Each post takes half of a point load at midspan, and its own share of a spread one."""
        if not push.top:
            return post.sway(OnPost(push.load, push.top_point / 2, 0.0, 0.0))
        return max((post.sway(case) for case in post.demands.design if case.load == push.load), default=0.0)

    def checks(push: Push) -> Iterator[Check]:
        for span, posts in bays:
            horizontal = span_moment(push.top, push.top_point, span)
            vertical = span_moment(push.downward + section.weight, push.downward_point, span)
            yield rail.bending_check(
                push.load, horizontal, vertical, text("M = w l^2 / 8 + P l / 4, l = {}", LENGTH(span))
            )
            if push.load == "vertical":
                own, given = (
                    span_deflection(push.downward, push.downward_point, span, section.rigidity("vertical")),
                    0.0,
                )
            else:
                own = span_deflection(push.top, push.top_point, span, section.rigidity())
                given = sum(post_sway(post, push) for post in posts) / 2
            limit = deflection.overridden(deflection.between_supports(design.height, span), design.deflection_limit)
            working = text("at midspan, {} in the rail and {} in its posts", LENGTH(own), LENGTH(given))
            yield limit.check("rail.deflection", push.load, own + given, working)

    at = frame_at(leg, -before, up=design.height)
    return Placed(spans[0].leg_index, rail, at, assess(cases, checks, [rail.scope_check(design.glass)]))
