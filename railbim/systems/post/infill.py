"""What lies between two posts, joined to them: the top rail's span, the glass, and any bottom rail."""

import math
from collections.abc import Iterator
from dataclasses import replace

from railbim.analysis.forces import Sizes
from railbim.analysis.glass_stress import ON_CARRIED_GLASS, ON_GLASS
from railbim.analysis.pane import Pane
from railbim.analysis.pieces.clipped import ClippedLight, PinnedClips
from railbim.analysis.pieces.post import MIDSPAN, EmptyBottomRail, PostSpan
from railbim.analysis.pieces.rail import RAIL
from railbim.analysis.structure import GLASS, Piece, Term
from railbim.analysis.supports import CarriedEdges, SimpleEdges
from railbim.components.deflection import Sway
from railbim.components.glass.glazing import Column, Glazing
from railbim.components.glass.laminate import reports_method
from railbim.components.rails.cap_rail import RailSite
from railbim.core.check import Check
from railbim.core.units import GRAVITY
from railbim.layout.wind import wind_over
from railbim.systems.joinery import Joinery
from railbim.systems.joints import frame_at, snapped
from railbim.systems.post.channel import BetweenRails, SeatedRail
from railbim.systems.post.clips import OnClips, depth_of
from railbim.systems.post.kit import Kit
from railbim.systems.post.site import PostName
from railbim.systems.post.spans import Bay, Infill
from railbim.systems.system import Placed, Read
from railbim.systems.top_rail import top_rail_beam


def at_midspan(span: Bay) -> RailSite:
    design = span.leg.design
    glass = None if design.infill else design.glass
    return RailSite(glass, Sway(design.height, snapped(span.true_length), design.deflection_limit))


class SpanJoiner:
    """`posts` names those at the span's two ends, whether or not they stand."""

    def __init__(self, joinery: Joinery, span: Bay, posts: tuple[PostName, PostName]) -> None:
        self._joinery, self._span, self._design, self._kit = joinery, span, span.leg.design, Kit.of(span.leg.design)
        self._posts = [post for post, there in zip(posts, span.on_posts, strict=True) if there]
        self._line_level = joinery.loads[span.leg_index].line_level(self._design.height)

    def top_rail(self, joints: tuple[int, int], splices: tuple[bool, bool], posts_in_line: int) -> int:
        """It gives the member, which includes any glass that stands in the rail's channel."""
        span, design, infill = self._span, self._design, self._span.infill
        piece = PostSpan(
            length=span.length,
            slope=span.slope,
            height=design.height,
            rail=top_rail_beam(design),
            splices=splices,
            exposed=depth_of(design.cap_rail, span.leg) if design.infill else 0.0,
            on_posts=span.on_posts,
            aslant=self._kit.worst_push(posts_in_line),
        )
        if not isinstance(infill, BetweenRails):
            return self._add(piece, list(joints))
        piece = replace(
            piece,
            pane=self._in_channels(infill),
            brief_section=design.section("wind"),
            weight=infill.light.mass * GRAVITY,
            bottom_rail=infill.bottom.rail.section.beam(design.glass_in_rails),
            seat=infill.seats[0],
            line_level=self._line_level,
        )
        return self._add(piece, [*joints, *self._seats(infill.seats)])

    def parts(self, top_rail: int | None) -> Iterator[Placed]:
        """`top_rail` is its member."""
        infill = self._span.infill
        if isinstance(infill, OnClips):
            yield from self._on_clips(infill)
        elif infill and top_rail is not None:
            scope = self._design.mount.scope_check("glass.scope", infill.light.glass)
            yield self._light(infill, top_rail, self._in_channels(infill), scope)
            yield from self._bottom_rail(infill.bottom, top_rail)

    def _add(self, piece: Piece, joints: list[int]) -> int:
        joinery, span, index = self._joinery, self._span, self._span.leg_index
        ends = span.start, span.start + span.length
        sizes = self._with_line_at_its_level(joinery.sizes_on(index))._replace(
            wind=wind_over(joinery.run, index, *ends) or 0.0
        )
        extent = joinery.station(index, ends[0]), joinery.station(index, ends[1])
        return joinery.add(piece, frame_at(span.leg, span.start), joints, extent, sizes)

    def _with_line_at_its_level(self, sizes: Sizes) -> Sizes:
        """Where a code sets that level, the top rail takes what bends the posts as much. Glass that stands at the
        level takes the load itself, as another placing."""
        level, height, on_glass = self._line_level, self._design.height, self._line_in_the_pane() is not None
        if not (level and self._design.cap_rail and (on_glass or level > height)):
            return sizes
        return sizes._replace(line=sizes.line * level / height, infill_line=sizes.line * on_glass)

    def _line_in_the_pane(self) -> float | None:
        """From the glass's lower edge, where the line load acts on it and not on the top of the guard."""
        if not (self._line_level and (infill := self._span.infill)):
            return None
        above_edge = snapped(max(self._line_level - infill.glass_bottom, 1.0))
        return None if self._design.cap_rail and above_edge >= infill.light.height else above_edge

    def _seats(self, levels: tuple[float, ...]) -> list[int]:
        return [self._joinery.joint("seat", post, level) for post in self._posts for level in levels]

    def _in_channels(self, infill: BetweenRails) -> Pane:
        light, patch = infill.light, self._joinery.loads[self._span.leg_index].infill_patch
        section, line_height = self._design.section("live"), self._line_in_the_pane()
        edges = CarriedEdges() if self._design.code.sway_includes_supports else SimpleEdges()
        return Pane(light.width, light.height, light.slope, section, edges, line_height, patch=patch)

    def _light(self, infill: Infill, member: int, pane: Pane, scope: Check) -> Placed:
        """With no top rail, its edge may move as far as a rail might."""
        span, design, light = self._span, self._design, infill.light
        sizes = self._joinery.sizes_on(span.leg_index)
        # Between its upper and lower clips, it tips about its own middle.
        loaded_on_top = Column(light.height / 2, sizes.downward, max(sizes.point, sizes.down_point))
        glazing = Glazing(
            Sway(design.height, None if design.cap_rail else snapped(span.true_length), design.deflection_limit),
            design.temperature,
            pane,
            design.section("wind"),
            column=None if design.cap_rail else loaded_on_top,
            conditions=(scope,),
            span=light.width if design.infill else light.height,
        )
        method = reports_method(light.glass, light.shorter_side)
        names = ON_CARRIED_GLASS if design.code.sway_includes_supports else ON_GLASS
        read = Read((self._joinery.gauge(names, [Term(member, GLASS)], reports_method=method),), glazing)
        return Placed(
            span.leg_index, light, frame_at(span.leg, span.start + infill.start, up=infill.glass_bottom), (read,)
        )

    def _bottom_rail(self, seated: SeatedRail, member: int) -> Iterator[Placed]:
        joinery, span, index = self._joinery, self._span, self._span.leg_index
        on_rail = joinery.read(member, "bottom rail", RAIL, at_midspan(span), MIDSPAN)
        start = frame_at(span.leg, span.start + seated.fittings[0].reach, up=seated.underside)
        yield Placed(index, seated.rail, start, (on_rail,))
        for end, fitting in enumerate(seated.fittings):
            read = joinery.read(member, "seats", fitting.carries, self._kit.post, end)
            at = frame_at(span.leg, span.start + end * span.length, 0, seated.seat, end * math.pi)
            yield Placed(index, fitting, at, (read,))

    def _on_clips(self, infill: OnClips) -> Iterator[Placed]:
        span, piece = self._span, self._clipped_light(infill)
        member = self._add(piece, self._seats(infill.seats[:2]))
        yield self._light(infill, member, piece.pane, infill.pattern.scope_check(infill.light.glass))
        for end, side in enumerate(infill.sides):
            along = span.start + (span.length - side.face if end else side.face)
            for row, (clip, level) in enumerate(infill.clips(end)):
                post = self._kit.post if side.on_post else None
                read = self._joinery.read(member, "clips", clip.carries, post, 2 * end + row)
                yield Placed(span.leg_index, clip, frame_at(span.leg, along, 0, level, end * math.pi), (read,))
        if seated := infill.bottom:
            section, seat = seated.rail.section.beam(seated.rail.glass_thickness), infill.seats[2]
            rail = EmptyBottomRail(
                length=span.length, slope=span.slope, section=section, seat=seat, exposed=seated.depth
            )
            yield from self._bottom_rail(seated, self._add(rail, self._seats((seat,))))

    def _clipped_light(self, infill: OnClips) -> ClippedLight:
        span, design, light, loads = self._span, self._design, infill.light, self._joinery.loads[self._span.leg_index]
        size = infill.pattern.bite, infill.pattern.height
        supports = PinnedClips.on(light.width, infill.rows, size, loads.infill_patch)
        section, line_height = design.section("live"), self._line_in_the_pane()
        rails = [(depth_of(design.cap_rail, span.leg), design.height)]
        rails += [(infill.bottom.depth, infill.seats[2])] if infill.bottom else []
        return ClippedLight(
            length=span.length,
            height=design.height,
            pane=Pane(light.width, light.height, light.slope, section, supports, line_height, patch=loads.infill_patch),
            brief_section=design.section("wind"),
            corner=(snapped(infill.start), infill.glass_bottom),
            weight=light.mass * GRAVITY,
            on_posts=span.on_posts,
            rails=tuple(rails),
            on_top=design.cap_rail is None,
        )
