"""Wind on a solid freestanding wall, ASCE 7-16 section 29.3, at allowable-stress level."""

from railbim.core.text import Text, text
from railbim.core.units import FOOT, LENGTH, MPH, PRESSURE, PSF, RATIO, SPEED

DIRECTIONALITY = 0.85
GUST_EFFECT = 0.85
ALLOWABLE_STRESS_FACTOR = 0.6
LEAST_PRESSURE = 9.6 * PSF
LEAST_HEIGHT = 15 * FOOT
DEFAULT_FORCE_COEFFICIENT = 2.6

# Table 26.11-1: the power-law exponent and the gradient height.
EXPOSURES = {"B": (7.0, 1200 * FOOT), "C": (9.5, 900 * FOOT), "D": (11.5, 700 * FOOT)}


def exposure_coefficient(exposure: str, height: float) -> float:
    """Kz, Table 26.10-1; at least 0.70, as in ARA."""
    alpha, gradient_height = EXPOSURES[exposure]
    return max(0.70, float(2.01 * (max(height, LEAST_HEIGHT) / gradient_height) ** (2 / alpha)))


def design_pressure(speed: float, exposure: str, force_coefficient: float, height: float) -> tuple[float, Text]:
    """Equations 26.10-1 and 29.3-1, with the working."""
    kz = exposure_coefficient(exposure, height)
    velocity_pressure = 0.00256 * PSF * kz * DIRECTIONALITY * (speed / MPH) ** 2
    pressure = max(LEAST_PRESSURE, ALLOWABLE_STRESS_FACTOR * velocity_pressure * GUST_EFFECT * force_coefficient)
    working = text(
        "w = 0.6 qz G Cf = 0.6 x {} x {} x {}, at least {}; V = {}, Kd = {}, Kz = {} in exposure {} at {} "
        "(ASCE 7-16 29.3)",
        PRESSURE(velocity_pressure),
        RATIO(GUST_EFFECT),
        RATIO(force_coefficient),
        PRESSURE(LEAST_PRESSURE),
        SPEED(speed),
        RATIO(DIRECTIONALITY),
        RATIO(kz),
        exposure,
        LENGTH(max(height, LEAST_HEIGHT)),
    )
    return pressure, working
