"""What a spigot and a clamp share: a plumb body on the floor, with a slot that follows the slope."""

import math
from dataclasses import dataclass
from typing import Generic, TypeVar

from railbim.components.component import Component
from railbim.components.mount import FloorMount
from railbim.core.text import Term
from railbim.core.units import ANGLE, LENGTH

M = TypeVar("M", bound=FloorMount)


@dataclass(frozen=True)
class FloorFitting(Component, Generic[M]):
    mount: M
    glass_thickness: float
    glass_bottom: float
    slope: float = 0.0

    @property
    def sizes(self) -> dict[str, Term]:
        return {
            "Slot": LENGTH(self.glass_thickness),
            "FittingHeight": LENGTH(self.glass_bottom + self.mount.patch_height),
            "Rake": ANGLE(math.atan(self.slope)),
        }
