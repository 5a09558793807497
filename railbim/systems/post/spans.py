"""Where a run's posts stand, and the infill between them."""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from railbim.components.cap_rail import BottomRail, RailSection
from railbim.components.extrusion import Cut
from railbim.components.light import Light
from railbim.components.post import PostMount
from railbim.components.rail_fitting import BottomFitting
from railbim.core.errors import InputError
from railbim.core.text import text
from railbim.core.units import INCH
from railbim.layout.route import in_both_units
from railbim.layout.runs import Design, Leg, RunLayout
from railbim.systems.joints import Joint, joints_of, slope_of, snapped
from railbim.systems.spacing import divide, refuse_narrow, refuse_short
from railbim.systems.system import Opening


class Kit(NamedTuple):
    mount: PostMount
    top: RailSection
    bottom: RailSection

    @classmethod
    def of(cls, design: Design) -> "Kit":
        if not isinstance(design.mount, PostMount) or design.cap_rail is None or design.bottom_rail is None:
            raise TypeError("a post guard needs a post mount, a cap rail and a bottom rail")
        return cls(design.mount, design.cap_rail, design.bottom_rail)


class Span(NamedTuple):
    """From one post to the next."""

    leg_index: int
    leg: Leg
    start: float
    """In plan, along the leg."""
    length: float
    joint: Joint | None
    """At its first post, if a leg starts there."""
    light: Light
    glass_bottom: float
    rail: BottomRail
    underside: float
    fittings: tuple[BottomFitting, BottomFitting]
    """Their reach is also how far the glass stops short of each post's centre."""

    @property
    def true_length(self) -> float:
        return self.length * math.hypot(1, self.light.slope)


def lay_spans(run: RunLayout) -> list[Span]:
    joints, spans = joints_of(run), []
    for index, leg in enumerate(run.legs):
        design, kit, slope = leg.design, Kit.of(leg.design), slope_of(leg)
        stretch = math.hypot(1, slope)
        cover = kit.bottom.cover * stretch
        bottom = kit.mount.bottom_rail_clearance + cover if design.glass_bottom is None else design.glass_bottom
        if bottom - cover < INCH:
            remedy = f"Make it at least {in_both_units(INCH + cover)}."
            raise InputError(leg.problem("glass_bottom", "The bottom rail would foul the post's base", remedy))
        height = snapped(design.height - kit.top.cover * stretch - bottom)
        refuse_short(leg, height - 4 * INCH)
        lengths = divide(leg, 0.0)
        for number, (start, length) in enumerate(zip(accumulate([0.0, *lengths]), lengths, strict=False)):
            behind, ahead = (
                joints[index] if number == 0 else None,
                joints[index + 1] if number == len(lengths) - 1 else None,
            )
            fittings = _fitting(leg, kit, behind, slope), _fitting(leg, kit, ahead, -slope)
            width = snapped(length - fittings[0].reach - fittings[1].reach)
            refuse_narrow(leg, width, 4 * INCH)
            light, rail = (
                Light(design.glass, width, height, slope),
                BottomRail(kit.bottom, design.glass.thickness, Cut(width, slope)),
            )
            spans.append(
                Span(index, leg, start, snapped(length), behind, light, bottom, rail, bottom - cover, fittings)
            )
    return spans


def _fitting(leg: Leg, kit: Kit, joint: Joint | None, slope: float) -> BottomFitting:
    """The glass and the bottom rail stop clear of the post, of the top fitting's bar, and of the next leg."""
    fittings, radius, thickness = kit.mount.fittings, kit.mount.pipe.diameter / 2, leg.design.glass.thickness
    width = kit.bottom.drawn_size(thickness)[0]
    stem, bar = 2 * fittings.screw_diameter, fittings.bar_length / 2 + INCH / 16
    reach = max(radius + leg.design.gap, radius + 2 * fittings.screw_diameter, bar + (INCH / 2 if slope else 0.0))
    if joint:
        steepest = max(abs(joint.before.slope), abs(joint.after.slope))
        leaning = 0.0 if joint.turn or not joint.kink else kit.top.depth * (math.tan(joint.kink / 2) + steepest)
        reach = max(reach, leaning, joint.clear_of_mitre(width / 2) + 2 * fittings.screw_diameter)
        stem = min(stem, 1.9 * radius / max(1e-9, joint.clear_of_mitre(1.0)))
    return BottomFitting(fittings, 2 * radius, snapped(reach), snapped(stem), width, slope + 0.0)


def openings_of(spans: list[Span]) -> Iterator[Opening]:
    for span in spans:
        beside = max(fitting.reach - fitting.post_diameter / 2 for fitting in span.fittings)
        yield Opening(span.leg_index, beside, text("between a post and the glass"))
        yield Opening(span.leg_index, span.underside / math.hypot(1, span.light.slope), text("under the bottom rail"))
