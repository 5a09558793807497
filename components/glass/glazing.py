"""How a light is held, and what its system's report adds to the checks that all glass gets."""

from typing import NamedTuple

from railbim.analysis.laminate import Laminate
from railbim.analysis.pane import Pane
from railbim.components.deflection import Sway
from railbim.core.check import Check, Load
from railbim.core.text import Text


class Column(NamedTuple):
    """A light that carries the rail, or has none, is a slender column under a downward load."""

    height: float
    """Of the load, above the level about which the glass tips."""
    line_load: float
    point_load: float


class Glazing(NamedTuple):
    sway: Sway
    temperature: float = 50.0
    pane: Pane | None = None
    """As it is analysed under live load."""
    brief_section: float | Laminate = 0.0
    column: Column | None = None
    wind: float | None = None
    """On this light."""
    wind_factor: float = 1.0
    allowed: tuple[float, str] | None = None
    """The report's own allowable stress, and its source."""
    published: tuple[float, str] | None = None
    """The report's allowable wind for this light, and its source."""
    under_flaps: bool = False
    """A gate's. Hard gaskets would lock each flap's two bolts together, so they earn nothing there."""
    note: Text | None = None
    differs: tuple[tuple[Load, str], ...] = ()
    """Why a failure under each load may not be one in the report."""
    conditions: tuple[Check, ...] = ()
    """Of the report, such as the glass that it covers."""
    span: float | None = None
    """Of glass that stands between fixings."""
    by_its_report: bool = True
    """Whether the stress by its report's method counts too, on hard gaskets."""
