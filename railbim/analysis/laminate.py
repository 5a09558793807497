"""Effective thickness of laminated glass, ASTM E1300 appendix X9."""

from typing import NamedTuple

from railbim.analysis.material import YOUNGS_MODULUS


class EffectiveThickness(NamedTuple):
    deflection: float
    stress: float
    """Of the more highly stressed ply."""
    shear_transfer: float


def two_plies(
    first: float, second: float, interlayer: float, shear_modulus: float, span: float, modulus: float = YOUNGS_MODULUS
) -> EffectiveThickness:
    """`span` is the light's shorter side (ARA-4), and enters squared (SRS-10)."""
    centres = (first + second) / 2 + interlayer
    first_arm, second_arm = centres * second / (first + second), centres * first / (first + second)
    inertia = first * first_arm**2 + second * second_arm**2
    bond = shear_modulus * (centres * span) ** 2
    transfer = bond / (bond + 9.6 * modulus * inertia * interlayer)
    cubed = first**3 + second**3 + 12 * transfer * inertia
    outer_fibre = max(first + 2 * transfer * first_arm, second + 2 * transfer * second_arm)
    return EffectiveThickness(cubed ** (1 / 3), (cubed / outer_fibre) ** 0.5, transfer)
