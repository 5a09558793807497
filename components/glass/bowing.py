"""How far a light moves, against its code's limits."""

from collections.abc import Iterator

import numpy as np

from railbim.analysis.laminate import Laminate
from railbim.analysis.material import POISSON, YOUNGS_MODULUS
from railbim.analysis.pane import LINE, UNIFORM, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.codes.code import DesignCode
from railbim.components.deflection import is_limited, within
from railbim.components.glass.glazing import Glazing
from railbim.core.check import FULLY_USED
from railbim.core.forces import Floats
from railbim.core.rating import Demands, Rating
from railbim.core.text import Text, text

_PLATE_MODULUS = YOUNGS_MODULUS / (1 - POISSON**2)
# An interlayer as stiff as this, in MPa, lets the plies slip no more than solid glass would.
_NO_SLIP = 1000.0


def rate_deflection(demands: Demands, site: Glazing, code: DesignCode) -> Iterator[Rating]:
    """Where the code lets a test speak for an interlayer, an excess that only its slip causes is no failure."""
    softer, pane = _PLATE_MODULUS / (code.glass_modulus or _PLATE_MODULUS), site.pane
    moved = softer * demands["deflection"]
    flexed = softer * demands["flex"] if "flex" in demands.forces.names else moved
    ratings = _ratings(demands, moved, flexed, text("from the plate model"), site, code)
    doubt, over = code.interlayer_sway(), any(each.ratios.max(initial=0.0) > FULLY_USED for each in ratings)
    if not (doubt and over and pane and isinstance(pane.section, Laminate)) or code.in_gale:
        yield from ratings
        return
    in_wind = pane._replace(section=site.brief_section)
    share = np.where(demands.under("wind"), _without_slip(in_wind, UNIFORM), _without_slip(pane, UNIFORM))
    share[demands.under("line")] = _without_slip(pane, LINE)
    yield from (each.resting_on(doubt) for each in ratings)
    bonded = text("from the plate model, with no slip between the plies")
    yield from _ratings(demands, moved - (1 - share) * flexed, share * flexed, bonded, site, code)


def _ratings(
    demands: Demands, moved: Floats, flexed: Floats, working: Text, site: Glazing, code: DesignCode
) -> list[Rating]:
    """`flexed` leaves out the movement of any posts and rails that carry it."""
    ratings = site.sway.ratings("glass.deflection", demands, moved, working, code)
    if site.span and (limit := code.infill_limit(site.span)):
        ratings.append(within(limit, "glass.deflection", demands, flexed, working).only(demands.where(is_limited)))
    return ratings


def _without_slip(pane: Pane, load: int) -> float:
    """The part of its deflection that is left if the plies act as one."""
    assert isinstance(pane.section, Laminate)
    slipping, bonded = (
        solve_pane(pane),
        solve_pane(pane._replace(section=pane.section._replace(shear_modulus=_NO_SLIP))),
    )
    left, whole = bonded.flex(load), slipping.flex(load)
    return min(1.0, left / whole) if whole else 1.0
