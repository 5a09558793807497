"""The gauges of one stretch: how its members' readings make them, and which are read together.

Each way in which forces reach a gauge is a sum. A term is what one member gives to one quantity of one sum.
"""

from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from railbim.analysis.arrangements import Pair
from railbim.analysis.hermite import Indices, Singles
from railbim.analysis.stretches import Neighbourhood, Numbering
from railbim.analysis.structure import GLASS, Piece, Weights

_Alike = Piece | tuple[int, Pair | None]
"""A light; or how many quantities a sum has, and which two are apart."""


class GaugeSet(NamedTuple):
    """Sums that have as many quantities, and the same two `apart`. With none apart, each quantity stands alone."""

    gauges: list[int]
    apart: Pair | None
    members: Indices
    """The first of each sum."""
    terms: Indices | csr_array
    """Of each quantity of each sum: its one term, or else the matrix that adds them up."""
    targets: Indices
    """The same one's place among the structure's quantities."""

    def values(self, by_term: Singles) -> Singles:
        """(sum, quantity, column)"""
        values: Singles = by_term[self.terms] if isinstance(self.terms, np.ndarray) else self.terms @ by_term
        return values.reshape(len(self.members), -1, by_term.shape[1])


class Gauging:
    """`only` are the quantities of the only gauges to read, if not all are."""

    def __init__(self, numbering: Numbering, stretch: Neighbourhood, only: tuple[tuple[str, ...], ...]) -> None:
        self._numbering, self._near = numbering, {member: at for at, member in enumerate(stretch.near.tolist())}
        self._shapes: list[int] = numbering.shape_of.tolist()
        self._entries: list[tuple[int, int, int, Weights]] = []
        self._rows = 0
        gauges, members = numbering.structure.gauges, numbering.structure.members
        alike: dict[_Alike, list[int]] = {}
        for index in stretch.gauges:
            names, sums, apart, _ = gauges[index]
            if not only or names in only:
                key: _Alike = (len(names), (names.index(apart[0]), names.index(apart[1]))) if apart else (1, None)
                alike.setdefault(members[sums[0][0].member].piece if sums[0][0].reading == GLASS else key, []).append(
                    index
                )
        listed = [(self._rows, *self._list(indices, key), self._rows) for key, indices in alike.items()]
        row_of_term = self._make_terms()
        self.sets: list[GaugeSet] = []
        self.lights: dict[Piece, GaugeSet] = {}
        """Equal ones are read together. The quantities of each are its plate's unit loads."""
        for (key, indices), (first, owners, targets, stop) in zip(alike.items(), listed, strict=True):
            found = np.array(owners), _terms_of(row_of_term, first, stop), np.array(targets)
            if isinstance(key, Piece):
                self.lights[key] = GaugeSet(indices, None, *found)
            else:
                self.sets.append(GaugeSet(indices, key[1], *found))

    def _list(self, indices: list[int], key: _Alike) -> tuple[list[int], list[int]]:
        """It gives the sums' members and targets."""
        numbering, owners, targets = self._numbering, list[int](), list[int]()
        for index in indices:
            gauge, sums = numbering.structure.gauges[index], 0
            for terms in gauge.sums:
                for member, reading, spot, weights in terms:
                    first, spots, width = numbering.places[self._shapes[member]][reading]
                    first += numbering.first_readings[self._shapes[member]] + width * (spot or 0)
                    assert spot is not None or len(terms) == 1
                    spots = spots if spot is None else 1
                    self._entries.append((self._near[member], self._rows, first, _at_each(spots, weights or width)))
                self._rows += spots * (width if isinstance(key, Piece) else len(gauge.names))
                sums += spots
            targets += [*range(*numbering.structure.first_quantities[index : index + 2])] * sums
            owners += [self._near[gauge.member]] * sums * (1 if isinstance(key, Piece) else len(gauge.names) // key[0])
        return owners, targets

    def _make_terms(self) -> Indices:
        """Each member's are together, as a block. It gives the row of the sums that each is in."""
        *firsts, weights = zip(*self._entries or [(0, 0, 0, _at_each(0, 0))], strict=True)
        members, rows, readings = np.repeat(firsts, [len(each.values) for each in weights], axis=1)
        rows += np.concatenate([each.rows for each in weights])
        readings += np.concatenate([each.columns for each in weights])
        keys = members * self._rows + rows
        order = keys.argsort(kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        entries = (
            np.concatenate([each.values for each in weights])[order],
            readings[order],
            np.append(starts, len(keys)),
        )
        self.to_terms = csr_array(entries, (len(starts), self._numbering.first_readings[-1]))
        """From a `Stack`'s readings."""
        edges = pairwise(accumulate(np.bincount(members[order[starts]]).tolist(), initial=0))
        self.blocks = {member: slice(first, stop) for member, (first, stop) in enumerate(edges) if stop > first}
        self._entries.clear()
        row_of_term: Indices = rows[order[starts]]
        return row_of_term


def _terms_of(row_of_term: Indices, first: int, stop: int) -> Indices | csr_array:
    """A quantity with no term takes the one of noughts, which is last."""
    terms = np.flatnonzero((row_of_term >= first) & (row_of_term < stop))
    rows, only_one = row_of_term[terms] - first, np.full(stop - first, -1)
    only_one[rows] = terms
    if (only_one[rows] == terms).all():
        return only_one
    return csr_array((np.ones(len(terms), np.float32), (rows, terms)), (stop - first, len(row_of_term) + 1))


@lru_cache(maxsize=1024)
def _at_each(spots: int, weights: Weights | int) -> Weights:
    """A number stands for so many quantities as they are."""
    if isinstance(weights, int):
        return Weights(np.eye(spots * weights))
    return Weights(np.kron(np.eye(spots), weights.matrix)) if spots > 1 else weights
