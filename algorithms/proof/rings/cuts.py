"""This module separates the rounded capacity cuts of Laporte and Nobert (1983).

A set of turbines needs at least as many rings as its load fills, and each of them crosses the set's
boundary twice. The tabu search of `../cut_search.py` looks for the sets. Its classes are the
numbers of rings here.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import Floats, starts_of
from ...base.randomness import new_stream
from ..cut_search import CutTerms, violated_sets
from ..cuts import LEAST_VIOLATION, components, select_cuts
from ..rows import Arcs, Rows, membership
from .formulation import RingFormulation

SMALLEST_SET = 3  # Sets grow to random sizes from this on, evenly spread on a log scale.


def ring_cuts(model: RingFormulation, arcs: Arcs, values: Floats, seeds: tuple[int, ...]) -> Rows:
    """Return violated cuts on sets of turbines. `seeds` fix the random choices."""
    load, nodes = model.load, model.problem.node_count
    keys = np.r_[arcs.tail * nodes + arcs.head, arcs.head * nodes + arcs.tail]
    keys, entry = np.unique(keys, return_inverse=True)
    rings_for = -(-np.arange(load.sum() + 1) // model.capacity)
    share = np.bincount(entry, np.r_[values, values])[:, None] / 2
    share = share / np.arange(rings_for[-1] + 1).clip(1)
    start = starts_of(keys // nodes, nodes)
    terms = CutTerms(start, keys % nodes, share, share, load.copy(), rings_for)

    parts, count = components(arcs, values, len(load), nodes), len(load)
    sizes = (SMALLEST_SET * count ** np.random.default_rng(seeds).random(count)).astype(np.int64)
    sets, sizes = np.r_[parts, np.eye(count, dtype=bool)], np.r_[0 * parts[:, 0], sizes]
    violation = violated_sets(terms, sets, sizes, new_stream(*seeds))
    violation *= 2 * rings_for[sets @ load]
    sets, violation = sets[violation > LEAST_VIOLATION], violation[violation > LEAST_VIOLATION]
    sets = sets[select_cuts(sets, violation)]
    row, turbine = np.nonzero(sets)
    members = membership(row, turbine, (len(sets), nodes))
    return model.row_maker.of_sets(members, 1, 1, 2 * rings_for[sets @ load], is_cut=True)
