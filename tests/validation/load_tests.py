"""The shoe model beside RG's physical tests, on strips 12 in wide, and beside its second-order calculation.

The strips are modelled at the nominal 0.5 in, since they were not measured. Heights are above the top of the mount.
"""

from dataclasses import replace

from railbim.analysis.material import YOUNGS_MODULUS
from railbim.analysis.pane import LINE, Pane
from railbim.analysis.solved_pane import solve_pane
from railbim.checking.loaded import second_order
from railbim.core.units import FOOT, INCH, PLF, PSI
from railbim.systems import BUILDERS
from tests.validation.guards import design, glass
from tests.validation.published import Spread, rows

NOMINAL, MINIMUM = 0.5 * INCH, 0.469 * INCH
FIXED = 1e12
_HEIGHT_IN_1973 = 45.375 * INCH


def _strip(height, thickness=NOMINAL, **changes):
    supports = replace(BUILDERS["shoe"].supports(design("shoe", "1/2"), FOOT), **changes)
    return solve_pane(Pane(FOOT, height, 0.0, thickness, supports))


def _stress(strip):
    """As the product reads it, under a line load of unit size."""
    return strip.peaks(strip.unit(LINE)).on_soft_gaskets.item()


def _sway(strip):
    return strip.deflection(strip.unit(LINE)).item()


def _second_order(strip, vertical_plf):
    """The factor on the line load's effects."""
    return second_order(vertical_plf * PLF, _sway(strip), strip.pane.height)


def deflections_1967(**changes):
    return Spread.of(
        row.load_plf * PLF * _sway(_strip(row.load_height_in * INCH, **changes)) / (row.deflection_in * INCH)
        for row in rows("rg_test_deflection")
        if row.load_plf <= 100 and not row.erratum
    )


def strains_1967():
    """Our greatest stress over the modulus, against the two gauges 0.75 in above the mount."""
    return Spread.of(
        row.load_plf
        * PLF
        * _stress(_strip(row.load_height_in * INCH))
        / YOUNGS_MODULUS
        / abs(row.strain_microstrain * 1e-6)
        for row in rows("rg_test_strain")
    )


def combined_1973():
    """Stress and deflection under lateral and vertical load together."""
    strip, stresses, deflections = _strip(_HEIGHT_IN_1973), [], []
    for row in rows("rg_combined_test"):
        factor = _second_order(strip, row.vertical_plf)
        if row.deflection_in:
            deflections.append(row.lateral_plf * PLF * factor * _sway(strip) / (row.deflection_in * INCH))
        elif not row.erratum:
            stresses.append(row.lateral_plf * PLF * factor * _stress(strip) / (row.stress_psi * PSI))
    return Spread.of(stresses), Spread.of(deflections)


def second_order_factors():
    """On stress and on deflection, for RG's own model: a fixed base, 42 in, and the minimum thickness."""
    stresses, deflections = [], []
    for row in rows("rg_calculated"):
        strip = _strip(42 * INCH, glass(row.glass).plies[0].minimum, base_stiffness=FIXED)
        factor = _second_order(strip, row.vertical_plf)
        stresses.append(factor / (row.total_stress_psi / row.lateral_stress_psi))
        deflections.append(factor / (row.total_deflection_in / row.lateral_deflection_in))
    return Spread.of(stresses), Spread.of(deflections)
