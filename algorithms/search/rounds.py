"""This module improves one region by rounds of annealing runs, and recombines what they met.

All runs of a round start from the best layout so far. Each has its own random stream, and their
outcomes are read in a fixed order, so threads cannot change the result.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ..base.arrays import Ints
from ..base.control import Control
from ..base.parallel import in_order
from ..base.randomness import new_stream
from .annealing.run import TreeAnnealer
from .annealing.schedule import Outcome, Schedule
from .efforts import Round
from .recombination.partitioning import recombine

if TYPE_CHECKING:
    from .rings.run import RingAnnealer

Annealer: TypeAlias = "TreeAnnealer | RingAnnealer"
FREE_TREE_RUNS, FREE_RING_RUNS, RUN_CYCLE = 2, 1, 3  # In each cycle, so many may use any cable.


def improve_region(
    annealer: Annealer,
    start: Ints,
    rounds: tuple[Round, ...],
    seeds: tuple[int, ...],
    threads: int,
    control: Control,
    on_run: Callable[[Round, Outcome], None],
) -> Ints:
    """Return the best layout that these rounds find, which is never worse than `start`.

    `on_run` is told the best outcome so far after each run. If none is valid, a run of no
    iterations ranks the start for comparison.
    """
    region, economical = annealer.region, _without_dear_cables(annealer)
    free_runs = FREE_TREE_RUNS if isinstance(annealer, TreeAnnealer) else FREE_RING_RUNS

    def run(origin: Ints, current: Round, number: int, index: int) -> Outcome:
        iterations = current.iterations_per_turbine * len(region.own_load)
        pooled, is_relaxed = current.recombined, index < current.relaxed
        schedule = Schedule(iterations, current.hottest, control.stop_flag, pooled, is_relaxed)
        chosen = economical if pooled and index % RUN_CYCLE >= free_runs else annealer
        return chosen.run(origin, schedule, new_stream(*seeds, number, index))

    best, pools, first = None, [], start
    for number, current in enumerate(rounds):
        for outcome in in_order(partial(run, start, current, number), range(current.runs), threads):
            best = outcome if best is None or outcome.rank < best.rank else best
            pools.append(outcome.pool)
            on_run(current, best)
        if best is None or control.should_stop:
            break
        if current.recombined and best.valid:
            stream = new_stream(*seeds, number, current.runs)
            best = recombine(region, best, annealer.pool_of(best.links), pools, stream, control)
        start = best.links
    if best is not None and (best.valid or best.rank < run(first, Round(1, 0, 1.0), 0, 0).rank):
        return best.links
    return first


def _without_dear_cables(annealer: Annealer) -> Annealer:
    """Return an annealer that allows no load above the one that is cheapest for each unit carried.

    The best layout often fills every feeder to exactly that load. Few layouts do, so a run that is
    free to use a thicker cable seldom meets one. If the feeders could not carry the region at that
    load, the annealer stays as it is.
    """
    region, count = annealer.region, len(annealer.region.own_load)
    loads = np.arange(region.own_load.max(), region.max_load + 1)
    best = int(loads[np.argmin(region.price[loads] / loads)])
    feeders = np.minimum(region.switchgear.most, count)
    capacity = np.minimum(region.capacity, annealer.carried_by(feeders, best)).sum()
    total = min(capacity, annealer.carried_by(region.quota.feeders or count, best))
    return annealer.up_to(best) if total >= region.own_load.sum() else annealer
