"""Extended capacity cuts (Uchoa et al. 2008).

What leaves a set S of turbines, less what enters it, is the load of S. Multiply that by a fraction
r and round: the sum of ceil(r q) out, less the sum of floor(r q) in, is at least ceil(r load(S)).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..base.arrays import Flags, Floats, Ints
from ..base.jit import compiled
from .formulation import Arcs, Formulation

LEAST_VIOLATION = 0.05
LARGEST_SET = 40


class Cuts(NamedTuple):
    inside: Flags  # by cut and node, with one more node for "nowhere"
    up: Ints  # by cut and level: ceil(r q)
    down: Ints  # floor(r q)
    least: Ints

    def pick(self, chosen: np.ndarray) -> Cuts:
        return Cuts(*(array[chosen] for array in self))

    def joined(self, more: Cuts) -> Cuts:
        return Cuts(*(np.concatenate(arrays) for arrays in zip(self, more)))

    def matrix(self, arcs: Arcs) -> sparse.csc_array:
        members = sparse.csc_array(self.inside, dtype=np.int8)
        border = (members[:, arcs.tail] - members[:, arcs.head]).tocoo()
        level = arcs.level[border.col]
        values = np.where(
            border.data > 0, self.up[border.row, level], -self.down[border.row, level]
        )
        matrix = sparse.csc_array((values, (border.row, border.col)), shape=border.shape)
        matrix.eliminate_zeros()
        return matrix


def violated_cuts(model: Formulation, arcs: Arcs, values: Floats) -> Cuts:
    used = values > 1e-6
    fractions = [(a, b) for b in model.divisors.tolist() for a in (1, 2, 3) if math.gcd(a, b) == 1]
    above, below = np.array([(a, b) for a, b in fractions if a < b] or [(1, 2)]).T.copy()
    up, down = (
        -(-model.levels * above[:, None] // below[:, None]),
        model.levels * above[:, None] // below[:, None],
    )
    inside = np.zeros((len(model.load) if used.any() else 0, model.problem.node_count + 1), bool)
    choice = _grow_sets(arcs.pick(used), values[used], model.load, up, down, above, below, inside)
    _, distinct = np.unique(np.c_[inside, choice], axis=0, return_index=True)
    found = distinct[choice[distinct] >= 0]
    inside, choice = inside[found], choice[found]
    load = inside[:, : len(model.load)] @ model.load
    return Cuts(inside, up[choice], down[choice], -(-load * above[choice] // below[choice]))


@compiled
def _grow_sets(
    arcs: Arcs,
    value: Floats,
    load: Ints,
    up: Ints,
    down: Ints,
    above: Ints,
    below: Ints,
    best: Flags,
) -> Ints:
    """From each turbine, add the one most strongly linked to the set, again and again.

    Marks the most violated set on the way in `best`, and returns its fraction, or -1.
    """
    choice = np.full(len(best), -1)
    for seed in range(len(best)):
        inside = np.zeros(best.shape[1], np.bool_)
        pull, flow = np.zeros(best.shape[1]), np.zeros(len(above))
        newest, total, worst = seed, 0, LEAST_VIOLATION
        for size in range(1, min(LARGEST_SET, len(load)) + 1):
            inside[newest] = True
            total += load[newest]
            for arc in range(len(value)):
                leaves = arcs.tail[arc] == newest
                if not leaves and arcs.head[arc] != newest:
                    continue
                other = arcs.head[arc] if leaves else arcs.tail[arc]
                pull[other] += value[arc]
                for r in range(len(above)):
                    out, into = up[r, arcs.level[arc]], down[r, arcs.level[arc]]
                    if inside[other]:  # it crossed the border, and no longer does
                        flow[r] += value[arc] * (into if leaves else -out)
                    else:
                        flow[r] += value[arc] * (out if leaves else -into)
            for r in range(len(above)):
                violation = (-(-total * above[r] // below[r]) - flow[r]) / math.sqrt(above[r])
                if violation > worst + 1e-3 and size > 1:
                    worst, choice[seed] = violation, r
                    for node in range(len(load)):
                        best[seed, node] = inside[node]
            strongest = 0.0
            for node in range(len(load)):
                if not inside[node] and pull[node] > strongest:
                    strongest, newest = pull[node], node
            if strongest == 0:
                break
    return choice
