"""Numbers with units, as people type them."""

from fractions import Fraction

from railbim.components import units as u

_SIZES = {
    u.LENGTH: {"m": u.METRE, "ft": u.FOOT},
    u.STRESS: {"ksi": 1000 * u.PSI},
}


def parse_quantity(written: str, dimension: u.Dimension) -> float:
    """Read a number and its unit. Raises ValueError with a message for the user."""
    number, _, label = written.rpartition(" ")
    sizes = dict([dimension.us, dimension.si]) | _SIZES.get(dimension, {})
    if label not in sizes:
        raise ValueError(f"{written!r} needs a unit of {dimension.name}, such as {dimension.us.label}")
    return float(sum(map(Fraction, number.split()))) * sizes[label]
