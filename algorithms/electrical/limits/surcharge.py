"""This module tells an annealer what the limits on a path add to a feeder's cost by load.

That is the feeder's *surcharge*. If no types keep the limits, the feeder also has a *breach*. A run
meets the same feeders again and again, so it keeps both in a hash table.

Under a tight limit, an iteration sizes dozens of feeders. So a run counts that work, and skips
iterations while it `is_behind`. It then takes about as long whatever the limit.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Ints, Records, Words, record_of, unsigned
from ...base.jit import kernel, out_of_line
from ...model.problem import Problem
from .branching import SMALL_FARM, Workspace, new_workspace, size_feeder
from .feeder import CableData, cable_data, new_feeder, powers_of

SLOTS = 2**16  # A larger hash table forgets less, but fits the processor's caches worse.
LEAST_BREACH = 3  # A breach counts whole percents, and so many more, as the smallest matters too.
GOLDEN = 0x61C8864680B583EB  # Multiplying by this spreads a number's bits (Knuth's method).
WORK_PER_ITERATION = 600  # The unit is the work of looking up one link.
WORK_BY_LOAD, WORK_OF_A_SEARCH = 5, 14  # Sizing a link takes so much without a search, and with.
NEARLY_FULL = 0.98  # From this share of the highest rating on, charging may well be too much.

ENTRY = record_of(key=unsigned, surcharge=float, breach=float)


class PathLimits(NamedTuple):
    """`PathLimits` hold what the runs in one region share. `load` and `power` are by turbine.

    The choice of a turbine's place weighs the surcharge only from a feeder's `critical_load` on.
    Without a limit on the voltage, that of a lighter feeder hardly depends on the choice.
    """

    cables: CableData
    load: Ints
    power: np.ndarray
    critical_load: int
    searches_fully: bool

    @classmethod
    def of(cls, problem: Problem, turbines: Ints) -> PathLimits:
        load, is_small = problem.turbine_load[turbines], problem.turbine_count <= SMALL_FARM
        critical = 0
        if problem.rules.max_voltage_rise == math.inf and not is_small:
            rating = max(cable.capacity + cable.spare for cable in problem.types_by_circuits[-1])
            critical = math.ceil(NEARLY_FULL * rating)
        return cls(cable_data(problem), load, powers_of(problem)[turbines], critical, is_small)

    def new_sizer(self) -> Sizer:
        """Return a sizer. Without turbines it is tiny, and only stands in for one."""
        count, types = len(self.power), self.cables.types.shape[1]
        return Sizer(
            self.cables,
            self.load,
            self.power,
            self.critical_load,
            new_feeder(count + 2),
            turbine_in=np.zeros(count + 2, np.int64),
            row_of=np.zeros(count, np.int64),
            work=new_workspace(count + 2, types, self.searches_fully),
            path_keys=np.ones(count + 2, unsigned),
            table=np.zeros(SLOTS if count else 0, ENTRY),
            work_done=np.zeros(1, np.int64),
        )


class Sizer(NamedTuple):
    """A `Sizer` belongs to one run, which writes a feeder into it and then asks for `surcharge_of`.

    `path_keys` identify each row together with the links that lead to it. Their sum identifies the
    feeder in the hash `table`, whatever the order of its rows.
    """

    cables: CableData
    load: Ints  # by turbine
    power: np.ndarray  # by turbine
    critical_load: int
    feeder: Records
    turbine_in: Ints  # by row
    row_of: Ints  # by turbine
    work: Workspace
    path_keys: Words  # by row
    table: Records
    work_done: Ints  # one entry


@kernel
def is_behind(sizer: Sizer, iteration: int) -> bool:
    return sizer.work_done[0] > WORK_PER_ITERATION * iteration and not sizer.work.searches_fully


@kernel
def write_link(sizer: Sizer, row: int, parent: int, turbine: int, length: float) -> None:
    """Write a turbine's link into a row, with only the turbine's own load so far."""
    link, own = sizer.feeder[unsigned(row)], unsigned(turbine)
    link.parent, link.other, link.length = parent, parent, length
    link.load, link.power = sizer.load[own], sizer.power[own]
    sizer.turbine_in[unsigned(row)], sizer.row_of[own] = turbine, row


@kernel
def write_open_link(sizer: Sizer, row: int, one: int, other: int, length: float) -> None:
    """Write the open link between the turbines of two rows. Its rated load is still to be set."""
    link = sizer.feeder[row]
    link.parent, link.other, link.length, link.load, link.power = one, other, length, 0, 0


@out_of_line
def surcharge_of(sizer: Sizer, rows: int) -> tuple[float, float]:
    """Return the surcharge and the breach of the feeder in the first `rows`."""
    path_keys, key, work = sizer.path_keys, unsigned(0), 1
    for row in range(1, rows):
        link = sizer.feeder[row]
        loads = unsigned(link.load + (link.rated_load << 20)) + (link.derating << unsigned(50))
        own = unsigned(int(link.length * 2**30)) * unsigned(GOLDEN) + loads
        mixed = (own ^ path_keys[link.parent] + path_keys[link.other]) * unsigned(GOLDEN)
        path_keys[row] = mixed ^ mixed >> unsigned(32)
        key += path_keys[row]
    entry = sizer.table[key % unsigned(SLOTS)]
    if entry.key != key:
        by_load = size_feeder(sizer.cables, sizer.feeder[:rows], sizer.work)
        best = sizer.work.figures[0]
        entry.key, entry.surcharge = key, best.cost - by_load
        entry.breach = LEAST_BREACH + math.ceil(100 * best.breach) if best.breach else 0
        work = WORK_OF_A_SEARCH if entry.surcharge or entry.breach else WORK_BY_LOAD
    sizer.work_done[0] += work * rows
    return entry.surcharge, entry.breach
