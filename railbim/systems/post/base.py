"""What a post stands on: a base plate or a fascia bracket, and its anchors."""

import math
from collections.abc import Iterator

from railbim.components.anchor import (
    Anchors,
    Bolt,
    Rating,
    bolts_on_slope,
    rate_anchor,
    tension_from_moment,
    top_edge_doubt,
)
from railbim.components.base_plate import BasePlate, PlatePattern
from railbim.components.fascia_bracket import FasciaBracket, FasciaPattern
from railbim.components.mount import Substrate
from railbim.core.check import Check, Reaction, Status, rule
from railbim.core.text import Text, text
from railbim.core.units import DEGREE, FORCE, LENGTH, STRESS
from railbim.systems.demands import assess
from railbim.systems.post.site import Piece, Site
from railbim.systems.post.statics import OnPost

# Below this turn a post counts as standing in a straight line.
_CORNER = 5 * DEGREE


def _ratings(site: Site, spacing: float) -> list[Rating]:
    """A post between two segments must pass on the substrate of each."""
    return [rate_anchor(each, *site.kit.mount.anchor_size(each), spacing) for each in site.substrates]


def on_base_plate(site: Site, pattern: PlatePattern) -> Iterator[Piece]:
    diameter, embedment = site.kit.mount.anchor_size(site.substrates[-1])
    plate = BasePlate(pattern, diameter, site.slope)
    anchors = Anchors(diameter, embedment, bolts_on_slope(plate.holes, site.slope), pattern.thickness, not site.slope)
    corner, bolts = abs(site.wrap) > _CORNER, len(plate.holes)
    ratings = _ratings(site, pattern.bolt_spacing if pattern.holes == "four" else math.inf)
    if corner and pattern.holes == "two":
        ratings = [
            rating.doubted(_sideways_doubt(pattern, substrate))
            for rating, substrate in zip(ratings, site.substrates, strict=True)
        ]

    def tension(case: OnPost) -> tuple[float, Text]:
        if case.load == "vertical":
            return case.downward / bolts, text(
                "T = U / n = {} / {}, for the load acting upward", FORCE(case.downward), bolts
            )
        return max(tension_from_moment(site.moment(case), pattern.levers(any_way)) for any_way in {False, corner})

    def on_anchors(case: OnPost) -> list[Check]:
        pull, working = tension(case)
        # The anchors on the compressed side take the shear, but all are checked as if they did.
        shear = case.force / (bolts // 2)
        return [check for rating in ratings for check in anchors.checks(case.load, pull, shear, working, rating)]

    def reaction(case: OnPost) -> Reaction:
        return Reaction(case.load, case.force, site.dead + case.downward, site.moment(case))

    fit = rule(
        "plate.holes",
        Status.FAIL,
        text("holes of {} must fit in the plate", LENGTH(diameter)),
        pattern.source,
        "Use a smaller `anchor_diameter`, or a larger plate.",
    )
    always = [] if plate.holes_fit else [fit]
    yield Piece(
        plate, 0.0, assess(site.demands, lambda case: [plate.bending_check(case.load, tension(case)[0])], always)
    )
    yield Piece(anchors, 0.0, assess(site.demands, on_anchors, reaction_under=reaction))


def _sideways_doubt(pattern: PlatePattern, substrate: Substrate) -> Text | None:
    if substrate.material != "concrete" or substrate.concrete_strength >= pattern.sideways_concrete_strength:
        return None
    return text(
        "A corner loads a two-hole plate sideways, which {} allows only on steel or on concrete of {}.",
        pattern.source,
        STRESS(pattern.sideways_concrete_strength),
    )


def on_fascia(site: Site, pattern: FasciaPattern) -> Iterator[Piece]:
    pipe, (diameter, embedment) = site.kit.mount.pipe, site.kit.mount.anchor_size(site.substrates[-1])
    bracket = FasciaBracket(pattern, pipe.diameter, pipe.bore, diameter, embedment, site.wrap)
    anchors = Anchors(diameter, embedment, tuple(Bolt(*hole) for hole in bracket.holes), pattern.thickness, True)
    spacing = min(pattern.anchor_gauge, pattern.upper_anchors - pattern.lower_anchors)
    ratings = [
        rating.doubted(top_edge_doubt(substrate, pattern.upper_anchors - pattern.height, diameter))
        for rating, substrate in zip(_ratings(site, spacing), site.substrates, strict=True)
    ]

    def reaction(case: OnPost) -> Reaction:
        """The moment is about the bottom edge of the back plate (CRS-15)."""
        downward = site.dead + case.downward
        moment = site.moment(case) + case.force * pattern.height + downward * bracket.eccentricity
        return Reaction(case.load, case.force, downward, moment)

    def on_bracket(case: OnPost) -> list[Check]:
        return bracket.checks(case.load, case.force, site.moment(case), site.dead + case.downward)

    def on_anchors(case: OnPost) -> list[Check]:
        _, force, downward, moment = reaction(case)
        pull, working = tension_from_moment(moment, pattern.levers)
        shear = math.hypot(downward, force * math.sin(site.wrap / 2)) / len(anchors.bolts)
        return [check for rating in ratings for check in anchors.checks(case.load, pull, shear, working, rating)]

    too_tall = site.height > pattern.tallest_guard + 0.5
    scope = rule(
        "fascia.scope",
        Status.REVIEW if too_tall else Status.PASS,
        text("{} covers guards up to {} above the bracket", pattern.source, LENGTH(pattern.tallest_guard)),
        pattern.source,
        "An engineer must accept a taller one." if too_tall else None,
    )
    yield Piece(bracket, 0.0, assess(site.demands, on_bracket, [scope]), True)
    yield Piece(anchors, 0.0, assess(site.demands, on_anchors, reaction_under=reaction), True)
