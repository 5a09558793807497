import numpy as np
import pytest

from railbim.analysis.band import Band, BandShape


@pytest.mark.parametrize("reach", [5, 45])
def test_a_band_gives_what_the_whole_inverse_does(reach):
    random, size = np.random.default_rng(0), 100
    stiffness = np.zeros((size, size))
    for first in range(size - reach + 1):
        root = random.normal(size=(reach, reach))
        stiffness[first : first + reach, first : first + reach] += root @ root.T
    rows, columns = stiffness.nonzero()
    band, inverse = Band(BandShape(rows, columns, size), stiffness[rows, columns]), np.linalg.inv(stiffness)
    across_blocks, forces = slice(30, 95), random.normal(size=(size, 3))
    assert band.flexibility(across_blocks) == pytest.approx(inverse[across_blocks, across_blocks])
    assert band.solve(forces) == pytest.approx(inverse @ forces)
