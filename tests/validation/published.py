"""The reports' figures, and how a set of our results compares with them."""

import csv
from pathlib import Path
from statistics import median
from types import SimpleNamespace
from typing import NamedTuple


def rows(name):
    """The rows of data/NAME.csv, with columns as attributes. A glass make-up stays text."""
    with (Path(__file__).with_name("data") / f"{name}.csv").open(newline="", encoding="utf-8") as file:
        return [SimpleNamespace(**{key: _cell(cell) for key, cell in row.items()}) for row in csv.DictReader(file)]


def _cell(written):
    try:
        return float(written)
    except ValueError:
        return written


class Spread(NamedTuple):
    """Of ratios, each one ours over theirs."""

    count: int
    least: float
    median: float
    greatest: float

    @classmethod
    def of(cls, ratios):
        ratios = list(ratios)
        return cls(len(ratios), min(ratios), median(ratios), max(ratios))

    def within(self, low, high):
        return low <= self.least and self.greatest <= high
