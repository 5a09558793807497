"""The stress over a light under the load that governs it. It is solved again only when someone asks to see it."""

from dataclasses import dataclass

import numpy as np

from railbim.analysis.pane import Pane
from railbim.analysis.solved_pane import Peaks, stress_field
from railbim.checking.loaded import Loaded
from railbim.components.glass.glazing import Glazing
from railbim.components.glass.light import Light
from railbim.core.check import Assessment, Load
from railbim.core.forces import Case
from railbim.model.part import StressField
from railbim.systems.system import Placed

_CASES: dict[Load | None, tuple[Case, ...]] = {
    "line": ("line", "handrail line"),
    "point": ("point", "handrail point"),
    "infill": ("infill", "pressure"),
    "wind": ("wind",),
}


@dataclass(frozen=True)
class StressPicture:
    load: Load
    light: Light
    pane: Pane
    weights: tuple[float, ...]
    below: float
    """The height of glass under the pane that is analysed."""

    def __call__(self) -> StressField:
        x, z, stress = stress_field(self.pane, np.array(self.weights))
        # The pane runs up to the line of load, a little past the top of the glass.
        return StressField(self.load, x, np.minimum(z + self.below, self.light.height + self.light.slope * x), stress)


def picture_of(part: Placed, assessment: Assessment, loaded: Loaded) -> StressPicture | None:
    if not isinstance(part.component, Light):
        return None
    stresses = (each for each in assessment.checks if each.id == "glass.stress" and each.load in _CASES and each.demand)
    if (check := max(stresses, key=lambda each: each.utilisation or 0.0, default=None)) is None:
        return None
    (forces,), (gauge,) = loaded.forces(part), part.reads[0].gauges
    site: Glazing = forces.site
    states = forces.loading.states
    rows = [
        at for at, (situation, case) in enumerate(states) if case in _CASES[check.load] and not situation.light_lost
    ]
    row = rows[int(forces.table[rows, : len(Peaks._fields)].max(axis=1).argmax())]
    scenario = next(
        s.scenario for s in loaded.studies if s.situation == states[row].situation and states[row].case in s.cases
    )
    member = loaded.guard.structure.members[loaded.guard.structure.gauges[gauge].member]
    pane, factor = member.piece.pane_in(scenario), site.wind_factor if check.load == "wind" else 1.0
    assert pane and check.load
    weights = tuple((factor * loaded.shapes(gauge)[row]).tolist())
    return StressPicture(
        check.load, part.component, pane, weights, member.origin[2] - part.placement.z if site.column else 0.0
    )
