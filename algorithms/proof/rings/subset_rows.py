"""This module separates and prices the subset-row cuts of Jepsen et al. (2008).

Of three turbines, at most one ring can hold two or more. A fractional solution often breaks that,
but the cut is no sum over arcs: a label must know whether it has met one of the three. As in Pecin
et al. (2017), it forgets this unless it follows the links in the cut's *memory*. That keeps the cut
valid, and the labels few.

Each cut has one bit in a label's state. Cuts that have no turbine in common may share a bit.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...base.arrays import NONE, Flags, Floats, Ints
from ..rows import RowMaker, Rows

BITS = 62  # So many cuts can have one turbine in their memory.
LEAST_VIOLATION = 0.05  # A cut that is violated by less slows the pricing for little gain.
MOST_AT_A_TURBINE = 1  # A round of separation adds so many cuts at a turbine.
TRIED_AT_A_TURBINE = 6  # It chooses among so many of each turbine.


@dataclass(frozen=True, eq=False)
class SubsetRow:
    """A `SubsetRow` is one cut. Its `memory` has a row with the two turbines of each link."""

    turbines: Ints
    memory: Ints
    bit: int


class SubsetRows(NamedTuple):
    """`SubsetRows` hold the cuts among some rows as tables of bits, which labels can read."""

    member: Ints  # by node: the cuts that it is one of the three of
    kept: Ints  # by two nodes: the cuts that have their link in memory
    row: Ints  # by node and bit, or NONE

    @classmethod
    def of(cls, rows: Rows, is_wanted: Flags | bool = True) -> SubsetRows:
        count = rows.members.shape[1]
        member, kept = np.zeros(count, np.int64), np.zeros((count, count), np.int64)
        row = np.full((count, BITS), NONE)
        numbers = np.flatnonzero(rows.subset_row.astype(bool) & is_wanted)
        if cuts := rows.subset_row[numbers].tolist():
            bits, sizes = np.array([cut.bit for cut in cuts]), [len(cut.memory) for cut in cuts]
            np.bitwise_or.at(member, np.array([cut.turbines for cut in cuts]), 1 << bits[:, None])
            links = np.concatenate([cut.memory for cut in cuts])
            bit, number = (np.repeat(each, sizes)[:, None] for each in (bits, numbers))
            np.bitwise_or.at(kept, (links, links[:, ::-1]), 1 << bit)
            row[links, bit] = number
        return cls(member, kept, row)

    def prices(self, duals: Floats) -> Floats:
        """Return, by node and bit, what a ring pays as it meets a cut for the second time."""
        return np.r_[duals, 0.0][self.row]

    def coefficients(self, turbines: Ints, row_count: int) -> sparse.csc_array:
        """Return the coefficients by row and ring, for rings with these `turbines`."""
        state, met = np.zeros(len(turbines), np.int64), np.zeros(turbines.shape, np.int64)
        for place, (last, turbine) in enumerate(zip(np.roll(turbines, 1, 1).T, turbines.T)):
            member = np.where(turbine == NONE, 0, self.member[turbine])
            state &= self.kept[last, turbine]
            met[:, place] = state & member
            state ^= member
        ring, at = np.nonzero(met)
        entry, bit = np.nonzero(met[ring, at, None] >> np.arange(BITS) & 1)
        entries = -np.ones(len(bit)), (self.row[turbines[ring, at][entry], bit], ring[entry])
        return sparse.csc_array(entries, shape=(row_count, len(turbines)))


def subset_row_cuts(known: SubsetRows, rows: RowMaker, turbines: Ints, values: Floats) -> Rows:
    """Return violated cuts for rings with these `turbines` and `values`, while bits are free."""
    count, cuts = len(known.member), []
    is_free, uses = known.row == NONE, np.zeros(count, np.int64)
    place = np.full((len(turbines), count + 1), NONE)
    place[np.arange(len(turbines))[:, None], turbines] = np.arange(turbines.shape[1])
    for triple in _violated_triples(place[:, :count], values):
        if uses[triple].max() < MOST_AT_A_TURBINE:
            memory = _memory_of(triple, turbines, place[:, triple])
            if len(free := np.flatnonzero(is_free[memory.ravel()].all(axis=0))):
                cuts.append(SubsetRow(triple, memory, int(free[0])))
                is_free[memory, free[0]] = False
                uses[triple] += 1
    nothing = sparse.csr_array((len(cuts), rows.node_count), dtype=np.int8)
    return rows.of_sets(nothing, 0, 0, -1, is_cut=True)._replace(subset_row=np.array(cuts, object))


def _violated_triples(place: Ints, values: Floats) -> Ints:
    """Return triples whose cut is violated, the best first. `place` is by ring and turbine.

    Turbines that are few links apart are preferred, as their cut needs little memory.
    """
    holds = 1.0 * (place != NONE)
    together = holds.T * values @ holds
    np.fill_diagonal(together, 0)
    found = []
    for turbine, with_it in enumerate(together):
        near = np.flatnonzero((with_it > 1e-6) & (with_it < 1 - 1e-6))
        own, rings = np.ix_(near, near), place[:, turbine] != NONE
        all_three = holds[rings][:, near].T * values[rings] @ holds[rings][:, near]
        violation = with_it[near, None] + with_it[near] + together[own] - 2 * all_three - 1
        links = abs(place[rings][:, near] - place[rings, turbine, None]) * holds[rings][:, near]
        apart = values[rings] @ links
        apart /= with_it[near]
        one, other = np.nonzero(np.triu(violation > LEAST_VIOLATION, 1))
        score = violation[one, other] / (apart[one] + apart[other])
        best = np.argsort(-score, kind="stable")[:TRIED_AT_A_TURBINE]
        found.append(np.c_[-score, np.full(len(one), turbine), near[one], near[other]][best])
    every = np.concatenate(found)
    return every[np.argsort(every[:, 0], kind="stable"), 1:].astype(np.int64)


def _memory_of(triple: Ints, turbines: Ints, places: Ints) -> Ints:
    """Return the links within the triple, and in each ring those between the nearest two of it."""
    links = [np.array(list(itertools.combinations(triple, 2)))]
    for ring in np.flatnonzero((places != NONE).sum(axis=1) > 1):
        met = np.sort(places[ring][places[ring] != NONE])
        first = np.diff(met).argmin()
        between = turbines[ring, met[first] : met[first + 1] + 1]
        links.append(np.c_[between[:-1], between[1:]])
    return np.concatenate(links)
