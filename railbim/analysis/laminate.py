"""Two plies on an interlayer: as the layered plate takes them, and as ASTM E1300 appendix X9 does."""

from typing import NamedTuple

from railbim.analysis.material import POISSON, YOUNGS_MODULUS

_PLATE_MODULUS = YOUNGS_MODULUS / (1 - POISSON**2)


class Laminate(NamedTuple):
    """Thicknesses, and the interlayer's modulus under one load."""

    first: float
    second: float
    interlayer: float
    shear_modulus: float

    @property
    def centres(self) -> float:
        """d, from the middle of one ply to the middle of the other."""
        return (self.first + self.second) / 2 + self.interlayer

    @property
    def loose_rigidity(self) -> float:
        """D0: each ply bends about its own middle."""
        return _PLATE_MODULUS * (self.first**3 + self.second**3) / 12

    @property
    def coupled_rigidity(self) -> float:
        """A d^2: what is added when one ply stretches and the other shortens."""
        return _PLATE_MODULUS * self.first * self.second / (self.first + self.second) * self.centres**2

    @property
    def bond(self) -> float:
        """G d^2 / tv: the interlayer's resistance to the plies' slip."""
        return self.shear_modulus * self.centres**2 / self.interlayer

    def outer_faces(self) -> list[tuple[float, float]]:
        """For each ply that differs: half its thickness, and its distance from the neutral plane."""
        pairs = dict.fromkeys([(self.first, self.second), (self.second, self.first)])
        return [(own / 2, self.centres * other / (own + other)) for own, other in pairs]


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
