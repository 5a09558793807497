"""Forces in the plane of a light, on the two supports that carry them."""

from typing import NamedTuple

import numpy as np

from railbim.analysis.hermite import Array
from railbim.systems.light_loads import LightCase


class Rocking(NamedTuple):
    """Vertical load rests on two supports however many there are (SRS), and any may be one of the two."""

    dead: float
    width: float
    spread: float
    """Between the two outer supports."""
    top: float
    """From the supports to the rail."""

    def live(self, case: LightCase) -> Array:
        """In each arrangement. A point load at the corner overhangs its support; the rail's pull rocks the light."""
        overhung = case.point * (self.width + self.spread) / (2 * self.spread)
        return case.downward / 2 + overhung + case.size * case.response.along * self.top / self.spread

    def along(self, case: LightCase) -> Array:
        return case.size * case.response.along / 2

    def live_shear(self, case: LightCase) -> Array:
        """Without dead load, which takes another factor."""
        shear: Array = np.hypot(self.live(case), self.along(case))
        return shear

    def shear(self, case: LightCase) -> Array:
        """Vertical and along the run together, with dead load (SRS-9)."""
        shear: Array = np.hypot(self.dead / 2 + self.live(case), self.along(case))
        return shear
