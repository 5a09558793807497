"""The stress on the bore of a hole between discs on soft gaskets, from a plate that has only a spring there.

Close to the spring, the plate's stress is mostly the spring's own, which a real disc spreads. At the disc's rim the
plate is right again, and the bore's stress is a nearly constant multiple of the greatest stress on that circle,
whatever the spacing, number or load of the holes. The multiples are fitted to solid models: see docs/validation.md.
"""

from typing import NamedTuple

# A hole raises bending stress more in thick glass: from about 1.8 times in a thin plate toward 3 in a block.
_BENDING_WHERE_THICKNESS_IS_DIAMETER = 2.1
_GROWTH_WITH_THICKNESS = 0.1
_THINNEST_IN_DIAMETERS = 0.25
# A ply's stretch is raised by 2 where it is alike both ways, and by 3 where it is one way only (Kirsch).
_STRETCH = 2.5


class Concentration(NamedTuple):
    """Factors on the two parts of a ply's stress."""

    bending: float = 1.0
    stretch: float = 1.0


def at_bore(thickness: float, diameter: float) -> Concentration:
    """On the stress at the disc's rim. `thickness` is that of all the plies, and `diameter` the hole's."""
    ratio = max(_THINNEST_IN_DIAMETERS, thickness / diameter)
    return Concentration(_BENDING_WHERE_THICKNESS_IS_DIAMETER * ratio**_GROWTH_WITH_THICKNESS, _STRETCH)
