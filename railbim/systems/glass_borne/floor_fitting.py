"""What spigots and clamps share: fittings that stand on the floor and grip patches of the bottom edge."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np

from railbim.analysis.pane import Pane
from railbim.analysis.supports import RigidPatches
from railbim.components.anchor import Anchors
from railbim.components.catalog.tables import published_wind
from railbim.components.component import Component
from railbim.components.mount import FloorMount
from railbim.core.check import Assessment, Check
from railbim.core.text import Text, text
from railbim.core.units import FORCE, INCH, LENGTH, MOMENT
from railbim.layout.runs import Design, Leg
from railbim.systems.demands import Demand, LoadCases, governing, rounded_up
from railbim.systems.glass_borne.lights import Seat, support_positions
from railbim.systems.glass_borne.load_path import GlassBorne, LoadedLight
from railbim.systems.glass_borne.rocking import Rocking
from railbim.systems.joints import Ends, frame_at, slope_of, snapped
from railbim.systems.light_checks import GlassRules
from railbim.systems.light_loads import LightCase
from railbim.systems.spacing import refuse_short
from railbim.systems.system import Placed

P = TypeVar("P", bound=FloorMount)


class Hardware(NamedTuple):
    fitting: Component
    anchors: Anchors
    footprint: tuple[float, float]
    """Half the size in plan: along the run, and across it."""
    uplift_arm: float
    """What turns a vertical force into the moment that pulls as hard on the anchorage."""


class FloorFittingSystem(GlassBorne[P]):
    @abstractmethod
    def hardware(self, design: Design, stand: float, slope: float) -> Hardware:
        """`stand` is the height of the glass above the foot of the fitting."""

    @abstractmethod
    def assess(self, design: Design, hardware: Hardware, demands: LoadCases[Demand]) -> tuple[Assessment, Assessment]:
        """Of the fitting and of its anchors."""

    def _levels(self, design: Design) -> tuple[float, float]:
        """The bottom of the glass, and its height above the foot. Lower glass takes the fitting down with it."""
        standard = self.mount(design).glass_bottom
        bottom = standard if design.glass_bottom is None else design.glass_bottom
        return bottom, snapped(max(bottom, standard))

    def scope_check(self, design: Design) -> Check:
        mount, stand = self.mount(design), self._levels(design)[1]
        too_tall = text(
            "It would hold the glass {} above its foot, which is a taller fitting than {} rates.",
            LENGTH(stand),
            mount.source,
        )
        return super().scope_check(design).doubted(too_tall if stand > mount.highest_glass + 1e-6 else None)

    def seat(self, leg: Leg) -> Seat:
        design, mount = leg.design, self.mount(leg.design)
        bottom, stand = self._levels(design)
        refuse_short(leg, design.height - bottom - mount.patch_height)
        footprint = self.hardware(design, stand, slope_of(leg)).footprint
        between = (2 * footprint[0] + 1) * (design.supports - 1) / (1 - 2 * mount.edge_fraction)
        narrowest = max(6 * INCH, between, (mount.patch_width / 2 + 1) / mount.edge_fraction)
        return Seat(bottom, bottom, bottom, bottom, narrowest, mount.edge_fraction, footprint)

    def supports(self, design: Design, width: float) -> RigidPatches:
        mount = self.mount(design)
        centres = support_positions(width, design.supports, mount.edge_fraction)
        return RigidPatches(centres, mount.patch_width, mount.patch_height, mount.reading_distance)

    def glass_rules(self, design: Design, pane: Pane) -> GlassRules:
        source = self.mount(design).source
        published = (
            None if pane.slope else published_wind(source, design.glass, design.supports, 0, pane.width, pane.height)
        )
        return replace(super().glass_rules(design, pane), published=(published, source) if published else None)

    def fittings(self, lights: list[LoadedLight], joints: Ends) -> Iterator[tuple[int, Placed]]:
        leg = lights[0].laid.leg
        design, (bottom, stand) = leg.design, self._levels(leg.design)
        hardware = self.hardware(design, stand, slope_of(leg))
        # Fittings that are loaded alike are assessed once.
        assessed = cache(partial(self.assess, design, hardware))
        for number, light in enumerate(lights):
            laid = light.laid
            centres = support_positions(laid.light.width, design.supports, laid.seat.edge_fraction)
            for index, x in enumerate(centres):
                at_foot = _at_foot(index, light.cases, light.rocking(centres), stand, hardware.uplift_arm)
                on_fitting, on_anchors = assessed(at_foot)
                foot = frame_at(leg, laid.start + x, up=bottom - stand)
                yield number, Placed(laid.leg_index, hardware.fitting, foot, on_fitting)
                yield number, Placed(laid.leg_index, hardware.anchors, foot, on_anchors)


def moment_working(demand: Demand) -> Text:
    return text(
        "M = {} about the foot, from the plate model's reactions with V = {}, and any vertical live load",
        MOMENT(demand.moment),
        FORCE(demand.force),
    )


@lru_cache(maxsize=4096)
def _at_foot(
    index: int, cases: LoadCases[LightCase], rocking: Rocking, stand: float, uplift_arm: float
) -> LoadCases[Demand]:
    def on_fitting(case: LightCase) -> list[Demand]:
        force = case.size * case.response.forces[index]
        tipping = np.abs(case.size * case.response.moments[index] + force * stand)
        moment = tipping + rocking.along(case) * stand + rocking.live(case) * uplift_arm
        worst = (np.abs(force).max(), rocking.shear(case).max(), moment.max())
        return [Demand(case.load, *(rounded_up(float(each)) for each in worst))]

    return governing(cases.each(on_fitting))
