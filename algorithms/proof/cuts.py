"""Cuts that come from loads being whole: the extended capacity cuts of Uchoa et al. (2008).

What leaves a set of turbines, less what enters it, is its load. That stays true for the remainders
of a fraction of each load. If the set's own has a remainder, the cables across its border must make
up for it, and Gomory's mixed-integer function says how much each can. This is far stronger than
rounding each load, and does most of the work of a proof.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..base.arrays import Flags, Floats, Ints, Words, starts_of
from ..base.randomness import new_stream
from .cut_search import CutTerms, broken_sets
from .formulation import Formulation
from .rows import Arcs, RowMaker, Rows, sets_of

LEAST_VIOLATION = 0.02
SMALL_DIVISOR = 16  # up to it, every fraction is tried, and each remainder is a class of its own
MOST_DIVISORS = 16  # of the larger ones
FEEDERS_IN_A_SET = 3  # the largest that grows from one turbine has the turbines of this many
MOST_CUTS_AT_A_TURBINE = 4  # on average over a set, in one round: more only slow the program
STRONG_LINKS = (1e-5, 0.15, 0.4)  # the parts that links of these values join are tried as sets
SEED_SHARE = 0.3  # of the turbines, from which a set grows for a fraction such as 2/7


class CapacityCuts:
    """Among the first nodes, which are these `turbines` of the model."""

    def __init__(self, model: Formulation, turbines: Ints, node_count: int) -> None:
        self.levels, self.load = model.levels, model.load[turbines]
        self.most_incoming = model.problem.rules.most_incoming[turbines]
        self.rows = RowMaker(node_count, len(self.levels))
        self.largest_set = FEEDERS_IN_A_SET * int(self.levels[-1] // self.load.min())
        large = self.levels[self.levels > SMALL_DIVISOR]
        steps = self.levels[np.diff(model.price, append=np.inf) > 0][-MOST_DIVISORS // 4 :]
        self.divisors = np.unique(
            np.r_[
                np.arange(2, min(self.levels[-1] + 1, SMALL_DIVISOR) + 1),
                large[:: -max(1, len(large) // MOST_DIVISORS)],
                steps[steps > 1],
            ]
        )
        self.fractions = [
            (above, below)
            for below in self.divisors.tolist()
            for above in range(1, below // 2 + 1 if below <= SMALL_DIVISOR else 3)
            if math.gcd(above, below) == 1
        ]

    def at_turbines(self, arcs: Arcs, values: Floats) -> Rows:
        """A turbine has one cable out, so more is known of it than of a set."""
        out, into = np.zeros((2, self.rows.node_count, len(self.levels)))
        np.add.at(out, (arcs.tail, arcs.level), values)
        np.add.at(into, (arcs.head, arcs.level), values)
        parts, count = [], len(self.load)
        for leaving, entering in self._turbine_terms():
            slack = (leaving * out[:count, None] + entering * into[:count, None]).sum(axis=2)
            is_worst = slack.argsort(axis=1, kind="stable").argsort(axis=1) < 2
            turbine, kind = np.nonzero(is_worst & (slack < -LEAST_VIOLATION))
            leaving, entering = (t[turbine, kind] for t in np.broadcast_arrays(leaving, entering))
            sets = self.rows.each(turbine)
            parts.append(self.rows.of_sets(sets, leaving, entering, 0, is_cut=True))
        return Rows.joined(*parts)

    def _turbine_terms(self) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """By turbine, kind and level."""
        passed_on = np.maximum(0, self.levels - self.load[:, None, None])
        # What comes in as whole multiples of a divisor must also leave as such.
        yield passed_on // self.divisors[:, None], -(self.levels // self.divisors[:, None])
        if (self.most_incoming < len(self.levels)).any():  # one of few cables must bring its share
            least, cables = self.levels[:, None], self.most_incoming[:, None, None]
            yield -1.0 * (passed_on >= least), 1.0 * (self.levels * cables >= least)

    def of_sets(self, arcs: Arcs, values: Floats, seeds: tuple[int, ...]) -> Rows:
        arcs, values = arcs.pick(values > 1e-5), values[values > 1e-5]
        count, stream, rng = len(self.load), new_stream(*seeds), np.random.default_rng(seeds)
        start, other, flow = self._flows(arcs, values)
        parts, found = self._parts(arcs, values), []
        for above, below in self.fractions:
            single = rng.permutation(count)[: math.ceil(count * (SEED_SHARE if above > 1 else 1))]
            sets = np.r_[parts, single[:, None] == np.arange(count)]
            sizes = np.r_[0 * parts[:, 0], 2 + rng.integers(self.largest_set, size=len(single))]
            violation = self._search(start, other, flow, above, below, sets, sizes, stream)
            is_broken = violation > LEAST_VIOLATION
            fraction = np.tile([above, below], (is_broken.sum(), 1))
            found.append((sets[is_broken], violation[is_broken], fraction))
        sets, violation, fractions = map(np.concatenate, zip(*found))
        chosen = _spread_out(sets, violation)
        sets, (above, below) = sets[chosen], fractions[chosen].T[:, :, None]
        remainder = sets @ self.load[:, None] * above % below
        row, turbine = np.nonzero(sets)
        return self.rows.of_sets(
            sets_of(row, turbine, sets, self.rows.node_count),
            _gomory(self.levels * above, remainder, below),
            _gomory(-self.levels * above, remainder, below),
            1,
            is_cut=True,
        )

    def _flows(self, arcs: Arcs, values: Floats) -> tuple[Ints, Ints, Floats]:
        """Each node's links in use, and their values: by level outwards, and then inwards."""
        nodes, levels = self.rows.node_count, len(self.levels)
        keys = np.r_[arcs.tail * nodes + arcs.head, arcs.head * nodes + arcs.tail]
        keys, entry = np.unique(keys, return_inverse=True)
        entries = np.r_[values, values], (entry, np.r_[arcs.level, levels + arcs.level])
        flow = sparse.csr_array(entries, shape=(len(keys), 2 * levels))
        return starts_of(keys // nodes, nodes), keys % nodes, flow

    def _search(
        self,
        start: Ints,
        other: Ints,
        flow: sparse.csr_array,
        above: int,
        below: int,
        sets: Flags,
        sizes: Ints,
        stream: Words,
    ) -> Floats:
        classes = min(below, SMALL_DIVISOR)
        class_of = np.rint(np.arange(below) * classes / below).clip(1, classes - 1).astype(np.int64)
        class_of[0] = 0
        remainder = np.r_[classes / 2, 1:classes] * below / classes
        loads = np.r_[self.levels, -self.levels][:, None] * above
        sides = (flow @ _gomory(sign * loads, remainder, below) for sign in (1, -1))
        border = CutTerms(
            start, other, next(sides), next(sides), self.load * above % below, class_of
        )
        return broken_sets(border, sets, sizes, stream)

    def _parts(self, arcs: Arcs, values: Floats) -> Flags:
        """Large sets, which growing seldom meets: all turbines, and those that hang together."""
        count, nodes = len(self.load), self.rows.node_count
        links = sparse.csr_array((values, (arcs.tail, arcs.head)), shape=(nodes, nodes))
        links, parts = links + links.T, [np.ones((1, count), bool)]
        for least in STRONG_LINKS:
            for graph in (links > least, links[:count, :count] > least):
                part = connected_components(graph, directed=False)[1][:count]
                parts.append(np.flatnonzero(np.bincount(part) > 1)[:, None] == part)
        every = np.concatenate(parts)
        return every[_firsts(every)]


def _gomory(load: np.ndarray, remainder: np.ndarray, divisor: np.ndarray | int) -> Floats:
    """1 for a load with this remainder, and down to 0 for none. It is subadditive."""
    own = load % divisor
    return np.minimum(own / remainder, (divisor - own) / (divisor - remainder))


def _firsts(sets: Flags) -> Ints:
    """The first of each that is there several times."""
    packed = np.packbits(sets, axis=1)
    return np.sort(np.unique(packed.view(f"V{packed.shape[1]}").ravel(), return_index=True)[1])


def _spread_out(sets: Flags, violation: Floats) -> Ints:
    """The most broken for their size, as long as their turbines are not in many others."""
    sizes = sets.sum(axis=1)
    order = np.argsort(-violation / (sizes + 3) ** 0.25, kind="stable")
    chosen, cuts_at = [], np.zeros(sets.shape[1])
    for each in order[_firsts(sets[order])].tolist():
        is_large = 2 * sizes[each] >= len(cuts_at)
        if cuts_at @ sets[each] <= MOST_CUTS_AT_A_TURBINE * (1 + is_large) * sizes[each]:
            chosen.append(each)
            cuts_at += sets[each]
    return np.array(chosen, np.int64)
