"""Spigot guards (ARA): glass standing in spigots that are anchored to the floor."""

from dataclasses import replace

from railbim.analysis.pane import Pane
from railbim.components.anchor import Anchors, bolts_on_slope, least_distance_check, unrated, weak_concrete_doubt
from railbim.components.spigot import Spigot, SpigotMount
from railbim.core.check import Assessment, Check, Load, Reaction
from railbim.core.text import sentences
from railbim.layout.runs import Design
from railbim.systems.demands import Demand, LoadCases, assess
from railbim.systems.glass_borne.floor_fitting import FloorFittingSystem, Hardware, moment_working
from railbim.systems.light_checks import GlassRules

_DIFFERS: dict[Load, str] = {
    "line": "ARA says that its system takes the guard loads, but its own stresses are over its limit (ARA-1).",
    "point": "ARA says that its system takes the point load, but shows no calculation of it (ARA-1).",
}


class SpigotSystem(FloorFittingSystem[SpigotMount]):
    mount_type = SpigotMount

    def hardware(self, design: Design, stand: float, slope: float) -> Hardware:
        mount = self.mount(design)
        spigot = Spigot(mount, design.glass.thickness, stand, slope)
        embedment = mount.anchor_size(design.substrate)[1]
        anchors = Anchors(
            mount.anchor_diameter, embedment, bolts_on_slope(spigot.holes, slope), mount.base_thickness, not slope
        )
        along = mount.base_width / 2 + abs(slope) * embedment
        return Hardware(spigot, anchors, (along, spigot.half_depth), mount.base_width / 2)

    def glass_rules(self, design: Design, pane: Pane) -> GlassRules:
        factor = self.mount(design).wind_stress_factor
        return replace(super().glass_rules(design, pane), wind_factor=factor, differs=_DIFFERS)

    def assess(self, design: Design, hardware: Hardware, demands: LoadCases[Demand]) -> tuple[Assessment, Assessment]:
        mount, substrate, anchors = self.mount(design), design.substrate, hardware.anchors
        always: list[Check] = []
        allowed, doubt = (
            None,
            unrated(substrate, mount.source, "Its values for wood and steel are not credible (ARA-6).").doubt,
        )
        if substrate.material == "concrete":
            weak = weak_concrete_doubt(substrate, mount.least_concrete_strength, mount.source)
            allowed, doubt = mount.allowable_moment, sentences(mount.other_anchor(substrate), weak)
            edge = least_distance_check(
                "anchor.edge_distance", mount.least_edge_distance, substrate.edge_distance, mount.source
            )
            always = [edge, *anchors.embedment_check(mount.anchor_embedment, mount.source)]

        def on_anchors(demand: Demand) -> list[Check]:
            return [
                anchors.moment_check(demand.load, demand.moment, allowed, moment_working(demand), mount.source).doubted(
                    doubt
                )
            ]

        def on_spigot(demand: Demand) -> list[Check]:
            return [mount.moment_check(demand.load, demand.moment, moment_working(demand))]

        return (
            assess(demands, on_spigot, [self.scope_check(design)]),
            assess(demands, on_anchors, always, lambda demand: Reaction(*demand)),
        )
