"""This module separates the extended capacity cuts of Uchoa et al. (2008).

The load that leaves a set of turbines, less the load that enters it, equals the set's own load.
Multiply that equation by a fraction, `numerator / divisor`. If the right-hand side is then no
integer, the arcs across the set's boundary must make up its fractional part, and Gomory's
mixed-integer function says how much each arc can contribute. This is far stronger than rounding
each load, and gives most of the bound's rise. `cut_search.py` looks for the sets.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..base.arrays import Flags, Floats, Ints, starts_of
from ..base.randomness import new_stream
from .cut_search import CutTerms, violated_sets
from .formulation import Formulation
from .rows import Arcs, RowMaker, Rows, membership

LEAST_VIOLATION = 0.02  # A cut that is violated by less adds a row, and little to the bound.
SMALL_DIVISOR = 16  # Up to this divisor, every fraction is tried and each remainder is a class.
MOST_DIVISORS = 16  # About this many larger ones are tried, as each costs a search.
FEEDERS_IN_A_SET = 3  # A set grows from one turbine to at most the size of this many feeders.
SEED_SHARE = 0.3  # If the numerator is above 1, sets grow from only this share of the turbines.
STRONG_LINKS = (1e-5, 0.15, 0.4)  # The links above each value form components, which are tried too.
MOST_CUTS_OF_A_FAMILY = 2  # A turbine gets only its most violated cuts, to keep the master small.
MOST_CUTS_AT_A_TURBINE = 4  # More overlapping sets in one iteration only slow the master problem.
SIZE_OFFSET, SIZE_EXPONENT = 3, 0.25  # The choice favours small sets, whose rows are sparser.

Flows = tuple[Ints, Ints, sparse.csr_array]


class CapacityCuts:
    """`CapacityCuts` separates the cuts of one linear program with `node_count` nodes.

    The program's first nodes are these `turbines` of the model, and only they form sets. The
    divisors are all small numbers, a sample of the larger load levels, and the last levels before
    the cable's price rises. A large divisor gets only the numerators 1 and 2.
    """

    def __init__(self, model: Formulation, turbines: Ints, node_count: int) -> None:
        self.levels, self.load = model.levels, model.load[turbines]
        self.most_incoming = model.problem.rules.most_incoming[turbines]
        self.rows = RowMaker(node_count, len(self.levels))
        self.largest_set = FEEDERS_IN_A_SET * int(self.levels[-1] // self.load.min())
        large = self.levels[self.levels > SMALL_DIVISOR]
        price_steps = self.levels[np.diff(model.price, append=np.inf) > 0][-MOST_DIVISORS // 4 :]
        small = np.arange(2, min(self.levels[-1] + 1, SMALL_DIVISOR) + 1)
        sample = large[:: -max(1, len(large) // MOST_DIVISORS)]
        self.divisors = np.unique(np.r_[small, sample, price_steps[price_steps > 1]])
        self.fractions = [
            (numerator, divisor)
            for divisor in self.divisors.tolist()
            for numerator in range(1, divisor // 2 + 1 if divisor <= SMALL_DIVISOR else 3)
            if math.gcd(numerator, divisor) == 1
        ]

    def at_turbines(self, arcs: Arcs, values: Floats) -> Rows:
        """Return violated cuts at single turbines. They rest on only one arc leaving each."""
        out, into = np.zeros((2, self.rows.node_count, len(self.levels)))
        np.add.at(out, (arcs.tail, arcs.level), values)
        np.add.at(into, (arcs.head, arcs.level), values)
        found, count = [], len(self.load)
        for leaving, entering in self._turbine_terms():
            slack = (leaving * out[:count, None] + entering * into[:count, None]).sum(axis=2)
            is_worst = slack.argsort(axis=1, kind="stable").argsort(axis=1) < MOST_CUTS_OF_A_FAMILY
            turbine, kind = np.nonzero(is_worst & (slack < -LEAST_VIOLATION))
            leaving, entering = (t[turbine, kind] for t in np.broadcast_arrays(leaving, entering))
            sets = self.rows.each(turbine)
            found.append(self.rows.of_sets(sets, leaving, entering, 0, is_cut=True))
        return Rows.joined(*found)

    def _turbine_terms(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield each family's coefficients of leaving and entering arcs, by turbine, cut and level.

        The first family says that whole multiples of a divisor which enter a turbine must also
        leave it. The second holds where only k cables may enter: one of them must bring at least a
        k-th of the load that the turbine passes on.
        """
        passed_on = np.maximum(0, self.levels - self.load[:, None, None])
        yield passed_on // self.divisors[:, None], -(self.levels // self.divisors[:, None])
        if (self.most_incoming < len(self.levels)).any():
            least, cables = self.levels[:, None], self.most_incoming[:, None, None]
            yield -1.0 * (passed_on >= least), 1.0 * (self.levels * cables >= least)

    def of_sets(self, arcs: Arcs, values: Floats, seeds: tuple[int, ...]) -> Rows:
        """Return violated cuts on sets of turbines. `seeds` fix the random choices.

        For each fraction, the tabu search starts from the components, and from single turbines that
        grow to random sizes.
        """
        arcs, values = arcs.pick(values > 1e-5), values[values > 1e-5]
        count, stream, rng = len(self.load), new_stream(*seeds), np.random.default_rng(seeds)
        flows = self._flows(arcs, values)
        parts, found = components(arcs, values, count, self.rows.node_count), []
        for numerator, divisor in self.fractions:
            share = SEED_SHARE if numerator > 1 else 1
            starts = rng.permutation(count)[: math.ceil(count * share)]
            sets = np.r_[parts, starts[:, None] == np.arange(count)]
            sizes = np.r_[0 * parts[:, 0], 2 + rng.integers(self.largest_set, size=len(starts))]
            violation = violated_sets(self._terms(flows, numerator, divisor), sets, sizes, stream)
            is_violated = violation > LEAST_VIOLATION
            fraction = np.tile([numerator, divisor], (is_violated.sum(), 1))
            found.append((sets[is_violated], violation[is_violated], fraction))
        sets, violation, fractions = map(np.concatenate, zip(*found))
        chosen = select_cuts(sets, violation)
        sets, (numerator, divisor) = sets[chosen], fractions[chosen].T[:, :, None]
        remainder = sets @ self.load[:, None] * numerator % divisor
        row, turbine = np.nonzero(sets)
        members = membership(row, turbine, (len(sets), self.rows.node_count))
        leaving = _gomory(self.levels * numerator, remainder, divisor)
        entering = _gomory(-self.levels * numerator, remainder, divisor)
        return self.rows.of_sets(members, leaving, entering, 1, is_cut=True)

    def _flows(self, arcs: Arcs, values: Floats) -> Flows:
        """Return the links in use at each node, as `start` and `other` of `CutTerms`, and values.

        The values have a row for each entry. Their columns are the levels outwards, and then the
        levels inwards.
        """
        nodes, levels = self.rows.node_count, len(self.levels)
        keys = np.r_[arcs.tail * nodes + arcs.head, arcs.head * nodes + arcs.tail]
        keys, entry = np.unique(keys, return_inverse=True)
        entries = np.r_[values, values], (entry, np.r_[arcs.level, levels + arcs.level])
        flow = sparse.csr_array(entries, shape=(len(keys), 2 * levels))
        return starts_of(keys // nodes, nodes), keys % nodes, flow

    def _terms(self, flows: Flows, numerator: int, divisor: int) -> CutTerms:
        """Return the terms for one fraction. A large divisor's remainders share classes.

        The classes only guide the search, as `of_sets` makes each cut from the true remainder.
        """
        start, other, flow = flows
        classes = min(divisor, SMALL_DIVISOR)
        nearest = np.rint(np.arange(1, divisor) * classes / divisor).clip(1, classes - 1)
        class_of = np.r_[0, nearest].astype(np.int64)
        remainder = np.r_[classes / 2, 1:classes] * divisor / classes
        loads = np.r_[self.levels, -self.levels][:, None] * numerator
        own_side, far_side = (flow @ _gomory(sign * loads, remainder, divisor) for sign in (1, -1))
        return CutTerms(start, other, own_side, far_side, self.load * numerator % divisor, class_of)


def components(arcs: Arcs, values: Floats, count: int, nodes: int) -> Flags:
    """Return large sets, which growing seldom finds: all turbines, and connected components."""
    links = sparse.csr_array((values, (arcs.tail, arcs.head)), shape=(nodes, nodes))
    links, parts = links + links.T, [np.ones((1, count), bool)]
    for least in STRONG_LINKS:
        for graph in (links > least, links[:count, :count] > least):
            label = connected_components(graph, directed=False)[1][:count]
            parts.append(np.flatnonzero(np.bincount(label) > 1)[:, None] == label)
    every = np.concatenate(parts)
    return every[_distinct(every)]


def _gomory(load: np.ndarray, remainder: np.ndarray, divisor: np.ndarray | int) -> Floats:
    """Return Gomory's mixed-integer function of the load, which is subadditive.

    It is 1 if the load has this remainder, and falls linearly on both sides to 0 at the multiples
    of the divisor.
    """
    own = load % divisor
    return np.minimum(own / remainder, (divisor - own) / (divisor - remainder))


def _distinct(sets: Flags) -> Ints:
    """Return the index of the first occurrence of each set."""
    packed = np.packbits(sets, axis=1)
    return np.sort(np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True)[1])


def select_cuts(sets: Flags, violation: Floats) -> Ints:
    """Return the sets that are most violated for their size, and overlap little.

    A set is skipped if its turbines are, on average, in too many chosen sets. The limit is doubled
    for a set of at least half the turbines.
    """
    sizes = sets.sum(axis=1)
    order = np.argsort(-violation / (sizes + SIZE_OFFSET) ** SIZE_EXPONENT, kind="stable")
    chosen, cuts_at = [], np.zeros(sets.shape[1])
    for each in order[_distinct(sets[order])].tolist():
        is_large = 2 * sizes[each] >= len(cuts_at)
        if cuts_at @ sets[each] <= MOST_CUTS_AT_A_TURBINE * (1 + is_large) * sizes[each]:
            chosen.append(each)
            cuts_at += sets[each]
    return np.array(chosen, np.int64)
