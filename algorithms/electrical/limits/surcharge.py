"""This module tells an annealer what the limits on a path add to a feeder's cost by load.

That is the feeder's *surcharge*. If no types keep the limits, the feeder also has a *breach*. A run
meets the same feeders again and again, so it keeps both in a hash table.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, Words, unsigned
from ...base.jit import kernel, subroutine
from ...model.problem import Problem
from .branching import SMALL_FARM, Workspace, new_workspace, size_feeder
from .feeder import BUSBAR, CableData, Feeder, cable_data, new_feeder, powers_of

SLOTS = 2**16  # A larger table forgets less, but fits the processor's caches worse.
LEAST_BREACH = 3  # A breach counts whole percents, and so many more, as the smallest matters too.
GOLDEN = 0x61C8864680B583EB  # Multiplying by this spreads a number's bits (Knuth's method).


class PathLimits(NamedTuple):
    """`PathLimits` hold what the runs in one region share. `power` is by turbine."""

    cables: CableData
    power: np.ndarray
    searches_fully: bool

    @classmethod
    def of(cls, problem: Problem, turbines: Ints) -> PathLimits | None:
        """Return None if the problem has no such limits."""
        if not problem.has_path_limits:
            return None
        is_small = problem.turbine_count <= SMALL_FARM
        return cls(cable_data(problem), powers_of(problem)[turbines], is_small)

    def new_sizer(self) -> Sizer:
        rows, types = 2 * len(self.power) + 2, len(self.cables.cost_per_m)
        work = new_workspace(rows, types, self.searches_fully)
        keys, values = np.zeros(SLOTS, np.uint64), np.zeros((SLOTS, 2))
        feeder, path_keys = new_feeder(rows), np.ones(rows, np.uint64)
        return Sizer(self.cables, self.power, feeder, work, path_keys, keys, values)


class Sizer(NamedTuple):
    """A `Sizer` belongs to one run, which writes a feeder into it and then asks for `surcharge_of`.

    `path_keys` identify each row together with the links that lead to it. Their sum identifies the
    feeder, whatever the order of its rows. `keys` and `values` are the hash table.
    """

    cables: CableData
    power: np.ndarray  # by turbine
    feeder: Feeder
    work: Workspace
    path_keys: Words
    keys: Words
    values: Floats  # Each slot has a surcharge and a breach.


@kernel
def write_link(sizer: Sizer, row: int, parent: int, turbine: int, length: float, load: int) -> None:
    """Write a turbine's link into a row. It is rated for its load, and is not derated."""
    feeder, place = sizer.feeder, unsigned(row)
    feeder.parent[place] = feeder.other[place] = parent
    feeder.load[place] = feeder.rated_load[place] = load
    feeder.length[place], feeder.power[place] = length, sizer.power[unsigned(turbine)]


@kernel
def write_open_link(sizer: Sizer, row: int, one: int, other: int, length: float) -> None:
    """Write the open link between the turbines of two rows. Its rated load is still to be set."""
    feeder = sizer.feeder
    feeder.parent[row], feeder.other[row], feeder.length[row] = one, other, length
    feeder.load[row], feeder.power[row] = 0, 0


@kernel
def add_up_loads(feeder: Feeder, rows: int) -> None:
    """Turn the turbines' own loads in a tree into the loads of their links."""
    for row in range(rows - 1, 0, -1):
        feeder.rated_load[unsigned(row)] = feeder.load[unsigned(row)]
        feeder.load[unsigned(feeder.parent[unsigned(row)])] += feeder.load[unsigned(row)]
    feeder.load[BUSBAR] = 0


@subroutine
def surcharge_of(sizer: Sizer, rows: int) -> tuple[float, float]:
    """Return the surcharge and the breach of the feeder in the first `rows`."""
    feeder, key = sizer.feeder, np.uint64(0)
    for row in range(1, unsigned(rows)):
        loads = feeder.load[row] + (feeder.rated_load[row] << 20) + (feeder.derating[row] << 58)
        own = np.uint64(int(feeder.length[row] * 2**30)) * np.uint64(GOLDEN) + np.uint64(loads)
        ends = sizer.path_keys[feeder.parent[row]] + sizer.path_keys[feeder.other[row]]
        mixed = (own ^ ends) * np.uint64(GOLDEN)
        sizer.path_keys[row] = mixed ^ mixed >> np.uint64(32)
        key += sizer.path_keys[row]
    slot = key % np.uint64(SLOTS)
    if sizer.keys[slot] != key:
        by_load, found = size_feeder(sizer.cables, feeder, rows, sizer.work), sizer.work.found
        sizer.keys[slot], sizer.values[slot, 0] = key, found.cost[0] - by_load
        percents = math.ceil(100 * found.breach[0])
        sizer.values[slot, 1] = LEAST_BREACH + percents if percents else 0
    return sizer.values[slot, 0], sizer.values[slot, 1]
