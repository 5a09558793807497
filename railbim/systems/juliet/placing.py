"""A Juliet's light and cap rail, joined to what holds them."""

from railbim.analysis.forces import Sizes
from railbim.analysis.glass_stress import ON_GLASS
from railbim.analysis.pane import Pane
from railbim.analysis.pieces.light import StandingLight
from railbim.analysis.pieces.rail import HOLD, RAIL, Hold
from railbim.analysis.structure import GLASS, Term
from railbim.codes.loads import LiveLoads
from railbim.components.deflection import Sway
from railbim.components.extrusion import Cut
from railbim.components.fittings.standoff import StandoffMount
from railbim.components.glass.glazing import Glazing
from railbim.components.glass.laminate import reports_method
from railbim.components.rails.bridging import Bridge
from railbim.components.rails.cap_rail import CapRail, RailSite
from railbim.core.units import GRAVITY, INCH, POUND
from railbim.layout.runs import RunLayout
from railbim.layout.wind import wind_over
from railbim.model.model import RailHold
from railbim.systems.glass_borne.placing import GRIP_AREA, with_a_light_lost
from railbim.systems.joinery import Joinery
from railbim.systems.joints import frame_at, snapped
from railbim.systems.juliet.holders import InChannels, OnStandoffs, holders_of
from railbim.systems.juliet.opening import Juliet, juliet_of
from railbim.systems.system import BuiltShape, Guard, Placed, Read, System, Traits
from railbim.systems.top_rail import top_rail_beam

# Assumed. It only shares a push along the opening between the two sides.
_BEARING = 10_000 * POUND / INCH
# The least that a rail's wall flange must have. So soft a one leaves the glass's own fixings all but the whole load.
_FLANGE = 250 * POUND / INCH


class JulietSystem(System):
    def refuse_faults(self, run: RunLayout) -> None:
        juliet_of(run)

    def place(self, run: RunLayout) -> Guard:
        juliet = juliet_of(run)
        design, holders = juliet.leg.design, holders_of(juliet)
        joinery = Joinery(run, [self.loads(design)])
        lost = with_a_light_lost(design, joinery.loads[0])
        member, light = _join_light(joinery, juliet, holders, lost)
        parts = [light, *holders.parts(joinery, member)]
        if design.cap_rail:
            parts.append(_join_rail(joinery, juliet, member))
        traits = Traits(cap_rail=bool(design.cap_rail), line_over_lost_light=bool(lost.line))
        return joinery.guard(parts, _outline(juliet), traits, juliet.top - juliet.bottom)


def _outline(juliet: Juliet) -> BuiltShape:
    underside = juliet.bottom - juliet.leg.design.substrate.upstand
    return BuiltShape(tuple(juliet.openings()), (underside,), 1, (True,))


def _join_light(
    joinery: Joinery, juliet: Juliet, holders: InChannels | OnStandoffs, lost: LiveLoads
) -> tuple[int, Placed]:
    leg, design, light, loads = juliet.leg, juliet.leg.design, juliet.light, joinery.loads[0]
    line, bond = loads.line_level(design.height), design.cap_rail.bond_stiffness if design.cap_rail else 0.0
    pane = Pane(
        light.width,
        snapped(juliet.top - juliet.bottom),
        0.0,
        design.section("live"),
        holders.supports,
        None if line is None else snapped(max(line - juliet.bottom, 1.0)),
        patch=loads.infill_patch,
    )
    piece = StandingLight(
        pane=pane,
        brief_section=design.section("wind"),
        stiff_supports=pane.supports,
        bearings=holders.bearings,
        bearing_stiffness=_BEARING,
        weight=light.mass * GRAVITY,
        base_weight=holders.weight,
        rail=top_rail_beam(design) if design.cap_rail else None,
        bond=bond,
        grip=bond * GRIP_AREA,
    )
    wind, at = wind_over(joinery.run, 0, 0.0, leg.length), frame_at(leg, juliet.start, up=juliet.bottom)
    sizes = joinery.sizes_on(0)._replace(
        wind=wind or 0.0,
        lost=lost.point,
        lost_line=float(bool(lost.line)),
        lost_down=0.0 if light.glass.laminated else lost.downward_point,
    )
    joints = [joinery.joint("top rail", end) for end in ("start", "end") if design.cap_rail]
    member = joinery.add(piece, at, joints, (juliet.start, juliet.start + light.width), sizes)
    holder, span = juliet.mount.holder, snapped(min(light.width, juliet.sides[1] - juliet.sides[0]))
    method = reports_method(
        light.glass, light.shorter_side, holder.stress_factor if isinstance(holder, StandoffMount) else 1.0
    )
    site = Glazing(
        Sway(design.height, span, design.deflection_limit),
        design.temperature,
        pane,
        piece.brief_section,
        wind=wind,
        conditions=(juliet.mount.scope_check("glass.scope", light.glass),),
        span=span,
    )
    gauge = joinery.gauge(ON_GLASS, [Term(member, GLASS)], reports_method=method)
    return member, Placed(0, light, at, (Read((gauge,), site),))


def _join_rail(joinery: Joinery, juliet: Juliet, member: int) -> Placed:
    """Its ends are fixed to the wall, or through the channels, unless the layout says that they are free."""
    run, leg, design = joinery.run, juliet.leg, juliet.leg.design
    assert design.cap_rail
    for end, support, along in (("start", run.start, juliet.start), ("end", run.end, leg.length - juliet.start)):
        if support == "wall":
            at, joint = frame_at(leg, along, up=juliet.top), joinery.joint("top rail", end)
            flange = joinery.add(Hold(_FLANGE), at, [joint], (along, along), Sizes())
            hold = RailHold("start" if end == "start" else "end", "wall", "point", 0.0, leg.segment)
            joinery.holds.append((hold._replace(stiffness=_FLANGE), joinery.gauge(HOLD, [Term(flange, "hold", 0)])))
    (first, last), loads = juliet.rail_ends, joinery.loads[0]
    rail = CapRail(design.cap_rail, design.glass.thickness, Cut(snapped(last - first)))
    bridges = (Bridge(rail.cut.length, loads.point, design.glass.laminated, loads.line),)
    site = RailSite(design.glass, bridges=() if design.use == "windscreen" else bridges)
    return Placed(0, rail, frame_at(leg, first, up=design.height), (joinery.read(member, "rail", RAIL, site),))
