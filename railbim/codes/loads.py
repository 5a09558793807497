"""The live loads on a guard, unfactored."""

from typing import NamedTuple

from railbim.core.forces import Case, Loading
from railbim.core.text import Text, text
from railbim.core.units import FOOT, FORCE, LINE_LOAD, PRESSURE


class LiveLoads(NamedTuple):
    """They act one at a time, except that `vertical` acts with `line`. Zero means that a load does not apply."""

    line: float = 0.0
    point: float = 0.0
    """On the top, in any direction."""
    infill: float = 0.0
    infill_pressure: float = 0.0
    vertical: float = 0.0
    line_height: float | None = None
    """The greatest height of the line load."""
    reports_pressure: bool = False
    """`infill_pressure` is that of SRS and CRS, and not the layout's. No code has such a load."""
    down_line: float | None = None
    """On the top, where the line load itself does not act downward."""
    down_point: float = 0.0
    """The same for a code that has no `point`."""
    infill_patch: float = FOOT
    """The side of the square on which `infill` acts."""
    line_stays_up: bool = False
    """The line load acts at `line_height` even over a lower guard."""

    @property
    def on_handrail_downward(self) -> float:
        return self.line if self.down_line is None else self.down_line

    @property
    def downward_line(self) -> float:
        return max(self.vertical, self.on_handrail_downward)

    @property
    def downward_point(self) -> float:
        return max(self.point, self.down_point)

    def line_level(self, height: float) -> float | None:
        """On a guard of this height, where the line load does not act on its top."""
        if self.line_height is None or abs(self.line_height - height) < 0.5:
            return None
        return self.line_height if self.line_stays_up or self.line_height < height else None


def in_words(case: Case, loading: Loading, patch: str, on_infill: str = "{}") -> Text:
    """A case's size and place. Each code has its own `patch` for the infill load, and words for a pressure there."""
    size = loading.size(case)
    if not size:
        return text("the {} load", case)
    if case == "line" and (downward := loading.size("with line")):
        return text("{}, with {} acting through the deflection", LINE_LOAD(size), LINE_LOAD(downward))
    return {
        "line": text("{}", LINE_LOAD(size)),
        "handrail line": text("{} on the handrail", LINE_LOAD(size)),
        "point": text("{} at its worst place", FORCE(size)),
        "point along": text("{} along the guard, at its worst place", FORCE(size)),
        "aslant point": text("{} along the guard or aslant to it, at its worst", FORCE(size)),
        "handrail point": text("{} on the handrail, at its worst place and in its worst direction", FORCE(size)),
        "infill": text(f"{{}} on {patch} at its worst place", FORCE(size)),
        "pressure": text(on_infill, PRESSURE(size)),
    }.get(case, text("{}", PRESSURE(size)))
