"""This module separates clique cuts: of links that are all in conflict, at most one is laid.

The cuts hold only if each link has a single route, since a cable that may bend could avoid the
conflict.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Flags, Floats
from ..routes.conflicts import conflict_bits
from ..routes.links import Links, find_links
from .cuts import LEAST_VIOLATION
from .rows import Arcs, RowMaker, Rows

PAIRS_PER_NODE = 4  # More starting pairs find more cliques, and take longer.


def conflict_cuts(links: Links, rows: RowMaker, arcs: Arcs, values: Floats) -> Rows:
    """Return the violated clique cuts that a greedy search finds.

    The cliques consist of directed links. Two links out of one turbine also exclude each other, as
    do the two directions of a link. Each clique grows from a pair in conflict, first among the
    links in use and by falling value. If its cut is violated, the unused links of the master
    problem are added too, which makes the cut stronger.
    """
    keys, link = np.unique(arcs.tail * rows.node_count + arcs.head, return_inverse=True)
    value = np.bincount(link, values)
    order = np.argsort(-value, kind="stable")
    value, (tail, head) = value[order], np.divmod(keys[order], rows.node_count)
    distinct, place = np.unique(find_links(links, tail, head), return_inverse=True)
    bits = conflict_bits(links, distinct).view(np.uint8)
    cross = np.unpackbits(bits, axis=1, bitorder="little").view(bool)[place][:, place]
    conflicts = cross | (tail[:, None] == tail) | (place[:, None] == place)
    np.fill_diagonal(conflicts, False)

    used = np.count_nonzero(value > 1e-5)
    pairs = np.argwhere(np.triu(cross[:used, :used]))
    best = np.argsort(-value[pairs].sum(axis=1), kind="stable")[: PAIRS_PER_NODE * rows.node_count]
    among_used = {_maximal_clique(pair, conflicts[:used, :used]) for pair in pairs[best].tolist()}
    cliques = [
        _maximal_clique(list(clique), conflicts)
        for clique in sorted(among_used)
        if value[list(clique)].sum() > 1 + LEAST_VIOLATION
    ]
    row = np.repeat(np.arange(len(cliques)), list(map(len, cliques)))
    chosen = np.array([link for clique in cliques for link in clique], np.int64)
    return rows.of_links(row, np.c_[tail, head][chosen], -1, -np.ones(len(cliques)), is_cut=True)


def _maximal_clique(clique: list[int], conflicts: Flags) -> tuple[int, ...]:
    """Extend the clique by the first link in conflict with all its members, until none is left."""
    fits = np.logical_and.reduce(conflicts[clique])
    while fits[link := int(fits.argmax())]:
        clique = [*clique, link]
        fits &= conflicts[link]
    return tuple(sorted(clique))
