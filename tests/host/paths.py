"""Walking lines of the shapes that railings take, and how far a trace strays from one."""

import csv
import io
import math
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

import railbim
from tests.host.hosts import arc

PATHS = {
    "straight": [(0, 0, 3000), (3000, 0, 3000)],
    "short return": [(0, 300, 3000), (0, 0, 3000), (2500, 0, 3000), (2500, 1500, 3000)],
    "bay": [(0, 0, 3000), (1500, 0, 3000), (2400, 700, 3000), (2400, 2000, 3000), (2700, 3600, 3000)],
    "loop": [(0, 0, 3000), (2400, 0, 3000), (2400, 1500, 3000), (0, 1500, 3000), (0, 0, 3000)],
    "stair": [(0, 0, 175), (2240, 0, 1575), (3300, 0, 1575), (5260, 0, 2800)],
    "ramp": [(0, 0, 0), (4800, 0, 400), (6300, 0, 400)],
    "stepped": [(0, 0, 3000), (2000, 0, 3000), (2000, 0, 3450), (4000, 0, 3450)],
    "switchback": [(0, 0, 175), (2240, 0, 1575), (2240, 400, 1575), (2240, 400, 1750), (0, 400, 3150)],
    "hairpin": [(0, 0, 175), (3000, 0, 2400), (3000, 110, 2400), (300, 110, 2400)],
    "narrow well": [
        (0, 0, 175),
        (2240, 0, 1575),
        (2400, 0, 1575),
        (2400, 150, 1575),
        (2400, 150, 1750),
        (160, 150, 3150),
    ],
    "folded ramp": [(0, 0, 0), (4800, 0, 400), (4800, 180, 400), (0, 180, 800)],
    "two storeys": [
        *[(0, 0, 0), (2240, 0, 1500), (2240, 500, 1500), (0, 500, 3000)],
        *[(0, 0, 3000), (2240, 0, 4500), (2240, 500, 4500), (0, 500, 6000)],
    ],
    "curve": [(-1500, -2000, 3000), *arc((0, 0), 2000, -90, 45, (3000, 3000), 24)],
    "ring": arc((0, 0), 1200, 0, 360, (3000, 3000), 40),
    "spiral": arc((0, 0), 1000, 0, 500, (0, 4200), 50),
}


def along(path):
    lines = [(a, b) for a, b in pairwise(np.array(path, float)) if math.dist(a[:2], b[:2]) > 1]
    return np.vstack([np.linspace(a, b, int(math.dist(a, b) / 4) + 2) for a, b in lines])


def tops_of(runs):
    legs = [leg for run in runs for leg in run.legs]
    return np.vstack([leg.every(4)[0] + np.array([0, 0, leg.height or 0]) for leg in legs])


def apart(one, other):
    """Hausdorff's distance."""
    return max(KDTree(one).query(other)[0].max(), KDTree(other).query(one)[0].max())


def rows_of(layout):
    return list(csv.DictReader(io.StringIO(layout.csv)))


def opened(layout, folder, **options):
    """The traced layout, read from a file and checked."""
    (folder / "traced.csv").write_text(layout.csv, encoding="utf-8", newline="")
    return railbim.load(folder / "traced.csv", **options)
