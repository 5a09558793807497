"""The stress on the bore of a standoff's hole, as a factor on the plate model's reading round its spring."""

from collections.abc import Sequence

import numpy as np

from railbim.analysis.plate import Plate
from railbim.core.units import INCH


def soft_gasket_factor(columns: Sequence[float], rows: Sequence[float], plate: Plate) -> float:
    """From solid models of a hole between discs on soft gaskets. It grows with the spacing of a pair."""
    return float(np.interp((rows[-1] - rows[0]) / INCH, [4, 8, 12], [1.5, 1.68, 1.85]))
