"""Post guards: posts of any section, with glass in the channels of two rails or on clips."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from scipy.linalg import block_diag

from railbim.analysis.forces import Sizes
from railbim.analysis.frame import in_plan
from railbim.analysis.pieces.post import MIDSPAN, POST, StandingPost
from railbim.analysis.pieces.rail import RAIL
from railbim.analysis.structure import Term, Weights
from railbim.components.deflection import Sway
from railbim.components.fittings.fascia_bracket import FasciaPattern
from railbim.components.fittings.post import Post, PostSite, Socket
from railbim.components.fittings.rail_fitting import TopFitting
from railbim.components.fittings.square_base import SquarePlate
from railbim.components.rails.cap_rail import RailSection, RailSite
from railbim.core.geometry import Point
from railbim.core.units import PSF
from railbim.layout.runs import RunLayout
from railbim.model.model import RailHold
from railbim.systems.gate import join_gate, shaped_by
from railbim.systems.handrail.spans import Spot, join_handrail
from railbim.systems.joinery import Joinery
from railbim.systems.joints import frame_at, snapped, toward_structure
from railbim.systems.post.base import on_base_plate, on_fascia
from railbim.systems.post.gates import Hanging, hang_gates
from railbim.systems.post.handrail import handrails_on_posts
from railbim.systems.post.infill import SpanJoiner, at_midspan
from railbim.systems.post.kit import Kit
from railbim.systems.post.site import PostName, PostPart, PostPlace, PostStation, beside, site_of
from railbim.systems.post.spans import Bay, Row, clearance_under, lay_rows, openings_of
from railbim.systems.system import BuiltShape, Guard, HandrailFit, Placed, Read, System, Traits
from railbim.systems.top_rail import gauges_on, join_bare_rail, join_gooseneck, join_hold, rail_lengths


class _Upright(NamedTuple):
    """A post, once it is joined."""

    member: int
    parts: list[Placed]


class PostSystem(System):
    infill_pressure = 25 * PSF

    def refuse_faults(self, run: RunLayout) -> None:
        rows = lay_rows(run)
        hang_gates(run, rows)
        handrails_on_posts(run, rows)

    def place(self, run: RunLayout) -> Guard:
        rows, joinery = lay_rows(run), Joinery(run, [self.loads(leg.design) for leg in run.legs])
        railed, kit = handrails_on_posts(run, rows), Kit.of(run.legs[0].design)
        gates, hangings = hang_gates(run, rows)
        parts: list[Placed] = []
        on_leg: list[list[tuple[Bay, int]]] = [[] for _ in run.legs]
        arms: dict[Spot, tuple[int, int]] = {}
        for at, row in enumerate(rows):
            spots = {post: railed.on_posts.get((at, post)) for post in row.posts}
            posts = {post: _join_post(joinery, row, (at, post), spot, hangings) for post, spot in spots.items()}
            arms |= {spot: (posts[post].member, 0) for post, spot in spots.items() if spot}
            in_line = row.posts_in_line()
            for number, span in enumerate(row.spans):
                following = (number + 1) % len(row.spans) if row.closed else number + 1
                joiner, member = SpanJoiner(joinery, span, ((at, number), (at, following))), None
                if kit.top:
                    ends = _under_top_rail(joinery, row, number), _under_top_rail(joinery, row, following)
                    splices = row.closed or number > 0, row.closed or span is not row.spans[-1]
                    member = joiner.top_rail(ends, splices, in_line[number])
                    on_leg[span.leg_index].append((span, member))
                parts += posts[number].parts if number in posts else ()
                parts += joiner.parts(member)
            parts += posts[len(row.spans)].parts if len(row.spans) in posts else ()
        if kit.top:
            for index, spans in ((index, spans) for index, spans in enumerate(on_leg) if not run.legs[index].gate):
                rail, *more = _join_top_rail(joinery, index, spans)
                # A gooseneck's id does not depend on how many pieces the rail has.
                parts += (rail, *join_gooseneck(joinery, index), *more)
            _join_walls(joinery, rows)
        for fitted in railed.handrails:
            parts += (_on_its_post(part, kit) for part in join_handrail(joinery, fitted, arms, {}))
        for gate in gates:
            own = (each for each in hangings if each.gate is gate)
            parts += join_gate(joinery, gate, {x.pin: (joinery.joint("seat", x.post, x.seat), x.point) for x in own})
        outline = shaped_by(gates, _outline(run, rows, railed.fit))
        traits = Traits(on_posts=True, cap_rail=bool(kit.top), handrail=bool(railed.handrails), clipped=bool(kit.clip))
        return joinery.guard(parts, outline, traits, min(leg.design.height for leg in run.legs))


def _outline(run: RunLayout, rows: list[Row], fit: HandrailFit) -> BuiltShape:
    """With no top rail, it is judged as any other glass that has none."""
    kit, undersides = Kit.of(run.legs[0].design), (clearance_under(leg) * math.hypot(1, leg.slope) for leg in run.legs)
    over_the_edge = (kit.mount.in_face,) * len(run.legs)
    return BuiltShape(tuple(openings_of(run, rows)), tuple(undersides), None if kit.top else 0, over_the_edge, fit)


def _on_its_post(part: Placed, kit: Kit) -> Placed:
    """A handrail's bracket is tapped into a tube's wall."""
    if part.component.kind != "handrail_bracket" or not kit.tube:
        return part
    return part._replace(reads=tuple(read._replace(site=kit.post) for read in part.reads))


def _under_top_rail(joinery: Joinery, row: Row, post: int) -> int:
    """The rail's joint at this post, or at the wall that stands in its place."""
    place = PostPlace.of(row, post)
    return joinery.on_top_rail(place.span.leg_index, place.along)


def _join_walls(joinery: Joinery, rows: list[Row]) -> None:
    """One that takes the place of an end post holds the top rail too."""
    for end, span in enumerate((rows[0].spans[0], rows[-1].spans[-1])):
        if not span.on_posts[end]:
            leg, index, along = span.leg, span.leg_index, end * span.leg.length
            hold = RailHold("end" if end else "start", "wall", "point", 0.0, leg.segment)
            held = [(joinery.on_top_rail(index, along), frame_at(leg, along, up=leg.design.height))]
            join_hold(joinery, hold, [leg.design], held, joinery.station(index, along))


def _mean_line(before: float, after: float, turn: float) -> Point:
    """Of two rails with these slopes, seen from midway between their headings."""
    one, other = math.atan(before), math.atan(after)
    along, across = math.cos(one) + math.cos(other), math.cos(other) - math.cos(one)
    return along * math.cos(turn / 2), across * math.sin(turn / 2) + 0.0, math.sin(one) + math.sin(other)


def _join_post(joinery: Joinery, row: Row, name: PostName, spot: Spot | None, hangings: list[Hanging]) -> _Upright:
    (behind, ahead), place = beside(row, name[1]), PostPlace.of(row, name[1])
    site, span, at = site_of(behind, ahead, joinery.joints), place.span, place.frame()
    kit, base = site.kit, site.kit.mount.base
    hung = [each for each in hangings if each.post == name]
    seats = sorted(
        {level for each in (behind, ahead) if each and each.infill for level in each.infill.seats}
        | {each.seat for each in hung}
    )
    if hung and hung[0].in_line and hung[0].gate.leg.design.substrate == span.leg.design.substrate:
        # The floor goes on under the gate.
        site = site._replace(spans=(*site.spans, snapped(hung[0].gate.leg.length)))
    piece = StandingPost(
        section=kit.post.beam,
        height=site.height,
        seats=tuple(seats),
        backspan=base.couple if isinstance(base, FasciaPattern) else 0.0,
        turn=abs(place.turn),
        rail_line=_mean_line((behind or span).slope, span.slope, place.turn) if kit.top else None,
        arm=spot.arm((0.0, 0.0, snapped(spot.height)), at.heading) if spot else None,
        aslant=None if kit.top else kit.worst_push(1),
    )
    joints = [_under_top_rail(joinery, row, name[1])] if kit.top else []
    joints += [joinery.joint("seat", name, level) for level in seats]
    joints += [joinery.joint("saddle", spot)] if spot else []
    # The point load may stand over its handrail's bracket; or, with no rail, on its top.
    loaded = [spot] if kit.top else [spot, behind, ahead]
    loads = [joinery.loads[each.leg_index] for each in loaded if each]
    sizes = Sizes(
        point=max((each.point for each in loads), default=0.0),
        down_point=max((each.down_point for each in loads), default=0.0),
    )
    station = joinery.station(span.leg_index, place.along)
    member = joinery.add(piece, at, joints, (station, station), sizes)
    parts = []
    for component, level, reads, faces_structure, spin in _post_pieces(joinery, site, member):
        facing = toward_structure(span.leg) if faces_structure else spin
        parts.append(Placed(span.leg_index, component, place.frame(level, facing), reads))
    return _Upright(member, parts)


def _post_pieces(joinery: Joinery, site: PostStation, member: int) -> Iterator[PostPart]:
    kit, base = site.kit, site.kit.mount.base
    drop = _under_the_rail(site, kit.top) if kit.top else 0.0
    on_fascia_bracket = isinstance(base, FasciaPattern)
    foot = -base.couple if isinstance(base, FasciaPattern) else snapped(base.thickness * math.hypot(1, site.slope))
    post = Post(kit.post, snapped(site.height - drop - foot), 0.0 if on_fascia_bracket else site.slope, not kit.top)
    # Each pair of readings is across the guard and then along it, so it turns the other way.
    in_its_axes = Weights(block_diag(*[in_plan(-site.spin)[:2, :2]] * 2)) if site.spin else None
    along_post = joinery.gauge(POST, [Term(member, "post", None, in_its_axes)], apart=("moment", "racking"))
    yield PostPart(post, foot, (Read((along_post,), _post_site(site)),), spin=site.spin)
    if kit.top:
        size, bore = kit.narrowest, kit.narrowest - 2 * kit.post.wall
        fitting = TopFitting(
            kit.mount.fittings, size, bore, drop, kit.top.cover, site.slot, site.arms, kit.tube, abs(site.spin)
        )
        on_top = joinery.gauge(fitting.carries, [Term(member, "top")], apart=("across", "along"))
        yield PostPart(fitting, site.height - drop, (Read((on_top,), kit.post if kit.tube else None),))
    if isinstance(base, FasciaPattern):
        yield from on_fascia(joinery, site, member, base)
    else:
        yield from on_base_plate(joinery, site, member, base)


def _under_the_rail(site: PostStation, rail: RailSection) -> float:
    """How far the post stops under the top of the rail, so as to clear one that slopes."""
    steepest, tube = max(abs(arm.slope) for arm in site.arms), site.kit.post.hollow
    size = 2 * max(tube.extent(arm.heading - site.spin) for arm in site.arms)
    clear = rail.drawn_size(site.slot)[1] * math.hypot(1, steepest) + size * (steepest / 2 + 0.25)
    return snapped(max(site.kit.mount.fittings.rise, clear))


def _post_site(site: PostStation) -> PostSite:
    mount, base = site.kit.mount, site.kit.mount.base
    held = PostSite(Sway(site.height, given=site.deflection_limit), mount.welds_the_post)
    if isinstance(base, FasciaPattern) and mount.takes_tubes:
        return held._replace(socket=Socket(base.couple, base.ring_height))
    if not isinstance(base, SquarePlate):
        return held
    if held.welded:
        return held._replace(weld_leg=base.weld_leg or 0.0)
    # It bears on the top quarter of its stub, and on the bottom quarter.
    stub = base.stub_length or 0.0
    return held._replace(socket=Socket(0.75 * stub, 0.25 * stub))


def _join_top_rail(joinery: Joinery, index: int, spans: list[tuple[Bay, int]]) -> Iterator[Placed]:
    """It is spliced over posts."""
    leg, joints = joinery.run.legs[index], (joinery.joints[index], joinery.joints[index + 1])
    # At an open end the rail runs on to the far side of the post.
    past = Kit.of(leg.design).post.hollow.width / 2
    before, after = (past if spans and not joints[end] and spans[-end][0].on_posts[end] else 0.0 for end in (0, 1))
    bare = join_bare_rail(joinery, index, [(span.start, span.start + span.length) for span, _ in spans], on_glass=False)
    for length in rail_lengths(leg, joints, [span.start for span, _ in spans[1:]], (before, after)):
        under = spans[length.bays.start : length.bays.stop]
        whole_length = [gauge for _, member in under for gauge in joinery.read(member, "rail", RAIL).gauges]
        glass = None if leg.design.infill else leg.design.glass
        reads = [Read((*whole_length, *gauges_on(length, bare)), RailSite(glass))]
        middles: dict[RailSite, list[int]] = {}
        for span, member in under:
            middles.setdefault(at_midspan(span), []).extend(joinery.read(member, "rail", RAIL, spot=MIDSPAN).gauges)
        reads += [Read(tuple(gauges), site) for site, gauges in middles.items()]
        yield Placed(index, length.rail, length.placement, tuple(reads))
