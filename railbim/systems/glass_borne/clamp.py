"""Windscreen clamps (AFWC): glass in tall clamps that are grouted into concrete."""

from dataclasses import replace

from railbim.analysis.pane import Pane
from railbim.codes.loads import LiveLoads
from railbim.components.anchor import Anchors, Bolt, edge_doubt, unrated, weak_concrete_doubt
from railbim.components.clamp import Clamp, ClampMount
from railbim.components.light import Light
from railbim.components.mount import Substrate
from railbim.core.check import Assessment, Check, Load, Reaction, Status, rule
from railbim.core.text import Text, sentences, text
from railbim.core.units import LENGTH, METRE
from railbim.layout.runs import Design
from railbim.systems.demands import Demand, LoadCases, assess
from railbim.systems.glass_borne.floor_fitting import FloorFittingSystem, Hardware, moment_working
from railbim.systems.light_checks import GlassRules

# AFWC: 0.73 kN/m at no more than 1.2 m on a windscreen; and on a guard's rail, that or 0.89 kN.
_LINE_LOAD, _LINE_HEIGHT, _POINT_LOAD = 0.73, 1.2 * METRE, 890.0

_SPREAD = "AFWC spreads the moment over more glass than a clamp has (AFWC-3)."
_DIFFERS: dict[Load, str] = {"line": _SPREAD, "wind": _SPREAD, "point": "AFWC does not calculate this load (AFWC-4)."}


class ClampSystem(FloorFittingSystem[ClampMount]):
    mount_type = ClampMount

    def standard_loads(self, use: str) -> LiveLoads:
        return (
            LiveLoads(line=_LINE_LOAD, line_height=_LINE_HEIGHT) if use == "windscreen" else super().standard_loads(use)
        )

    def hardware(self, design: Design, stand: float, slope: float) -> Hardware:
        mount = self.mount(design)
        clamp = Clamp(mount, design.glass.thickness, stand, slope)
        rod = Anchors(mount.anchor_diameter, mount.anchor_size(design.substrate)[1], (Bolt((0.0, 0.0, clamp.foot)),))
        return Hardware(clamp, rod, (mount.patch_width / 2, clamp.half_depth), mount.bearing_arm)

    def glass_rules(self, design: Design, pane: Pane) -> GlassRules:
        mount = self.mount(design)
        relaxed = design.use == "windscreen" and design.glass.treatment == "tempered"
        allowed = (mount.windscreen_stress, mount.source) if relaxed else None
        return replace(super().glass_rules(design, pane), allowed=allowed, differs=_DIFFERS)

    def light_checks(self, design: Design, light: Light) -> list[Check]:
        mount = self.mount(design)
        formula = text("at most {}", LENGTH(mount.longest_panel))
        return [Check("clamp.panel_length", None, light.width, mount.longest_panel, LENGTH, formula, mount.source)]

    def assess(self, design: Design, hardware: Hardware, demands: LoadCases[Demand]) -> tuple[Assessment, Assessment]:
        mount, rod = self.mount(design), hardware.anchors
        allowed, how, doubt = _anchorage(mount, design.substrate)

        def on_rod(demand: Demand) -> list[Check]:
            working = text("{}; {}", moment_working(demand), how)
            return [rod.moment_check(demand.load, demand.moment, allowed, working, mount.source).doubted(doubt)]

        def on_clamp(demand: Demand) -> list[Check]:
            return [mount.moment_check(demand.load, demand.moment, moment_working(demand))]

        always = [self.scope_check(design)]
        if design.use != "windscreen":
            always.append(_guard_use_check(mount, design))
        return (
            assess(demands, on_clamp, always),
            assess(
                demands, on_rod, rod.embedment_check(mount.anchor_embedment, mount.source), lambda each: Reaction(*each)
            ),
        )


def _anchorage(mount: ClampMount, substrate: Substrate) -> tuple[float | None, Text, Text | None]:
    """The allowable moment, how it was found, and any doubt."""
    if substrate.material != "concrete":
        return None, text("no capacity"), unrated(substrate, mount.source).doubt
    weak = weak_concrete_doubt(substrate, mount.least_concrete_strength, mount.source)
    doubt = sentences(mount.other_anchor(substrate), weak)
    if mount.pieces == "three":
        how = text("Ma = 0.75 Mn / 1.6, from the rod and the centre bar bearing in grout")
        return (
            mount.grouted_moment,
            how,
            sentences(doubt, edge_doubt(substrate, mount.full_edge_distance, mount.source)),
        )
    edge = substrate.edge_distance
    how = text(
        "Ma = 0.75 x 0.85 Vb (2/3) l / 1.6, with Vb the breakout at an edge distance of {}",
        LENGTH(min(edge or mount.full_edge_distance, mount.full_edge_distance)),
    )
    allowed = mount.breakout_moment(substrate.concrete_strength, mount.full_edge_distance if edge is None else edge)
    return allowed, how, sentences(doubt, edge_doubt(substrate, 0.0, mount.source))


def _guard_use_check(mount: ClampMount, design: Design) -> Check:
    """AFWC allows fall protection only in a dwelling, up to a height, and under a rail that can span two panels."""
    span, rail, unmet = mount.guard_rail_span, design.cap_rail, None
    moment = max(_LINE_LOAD * span**2 / 8, _POINT_LOAD * span / 4)
    if design.use != "dwelling":
        unmet = text("only in a single-family dwelling")
    elif design.height > mount.tallest_guard + 0.5:
        unmet = text("only up to a height of {}", LENGTH(mount.tallest_guard))
    elif rail is None or moment > min(rail.allowable_moment("horizontal"), rail.allowable_moment("vertical")):
        unmet = text("only with a cap rail that can span {} under the guard loads", LENGTH(span))
    note = unmet and text(
        "{} allows these clamps as a guard {}. An engineer must accept this use.", mount.source, unmet
    )
    formula = text("use as a guard must meet the conditions of {}", mount.source)
    return rule("clamp.guard_use", Status.REVIEW if unmet else Status.PASS, formula, mount.source, note)
