"""A make-up as the mechanics see it."""

from railbim.analysis.laminate import EffectiveThickness, two_plies
from railbim.components.glass import Glass


def effective_thickness(glass: Glass, span: float, layered: bool = False) -> EffectiveThickness:
    """From the minimum thicknesses. `layered` lets the plies slide, with no shear transfer."""
    first, second = glass.plies[0].minimum, glass.plies[-1].minimum
    if glass.interlayer is None:
        return EffectiveThickness(first, first, 1.0)
    shear_modulus = 0.0 if layered else glass.interlayer.shear_modulus
    return two_plies(first, second, glass.interlayer_thickness, shear_modulus, span)
