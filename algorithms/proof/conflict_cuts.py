"""Where cables cannot bend: of links that all rule each other out, one at most is laid."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Flags, Floats
from ..routes.conflicts import conflict_bits
from ..routes.links import Links, find_links
from .cuts import LEAST_VIOLATION
from .rows import Arcs, RowMaker, Rows


def conflict_cuts(links: Links, rows: RowMaker, arcs: Arcs, values: Floats) -> Rows:
    """Cliques of directed links. Two from one turbine conflict too, as do a link's two ways."""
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
    pairs = pairs[np.argsort(-value[pairs].sum(axis=1), kind="stable")][: 4 * rows.node_count]
    among_used = {_grown(pair, conflicts[:used, :used]) for pair in pairs.tolist()}
    cliques = [
        _grown(list(clique), conflicts)
        for clique in sorted(among_used)
        if value[list(clique)].sum() > 1 + LEAST_VIOLATION
    ]
    row = np.repeat(np.arange(len(cliques)), list(map(len, cliques)))
    chosen = np.array([link for clique in cliques for link in clique], np.int64)
    return rows.of_links(row, np.c_[tail, head][chosen], -1, -np.ones(len(cliques)), is_cut=True)


def _grown(clique: list[int], conflicts: Flags) -> tuple[int, ...]:
    """By the first link that fits, again and again."""
    fits = np.logical_and.reduce(conflicts[clique])
    while fits[link := int(fits.argmax())]:
        clique = [*clique, link]
        fits &= conflicts[link]
    return tuple(sorted(clique))
