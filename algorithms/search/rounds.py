"""Improve one region: rounds of annealing runs, and recombination of what they found."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from ..base.arrays import Ints
from ..base.control import Control
from ..base.parallel import in_order
from ..base.randomness import new_stream
from .annealing.run import Outcome, Plan, anneal
from .efforts import Round
from .recombination.partitioning import recombine
from .region import Region


def improve_region(
    region: Region,
    start: Ints,
    rounds: tuple[Round, ...],
    seeds: tuple[int, ...],
    threads: int,
    control: Control,
    on_run: Callable[[Round, Outcome], None],
) -> Ints:
    """Never worse than `start`. `on_run` is told the best outcome after each run."""
    economical = _without_dear_cables(region)

    def run(origin: Ints, plan: Plan, number: int, index: int) -> Outcome:
        narrow = plan.pooled and index % 3 == 2
        return anneal(
            economical if narrow else region,
            origin,
            plan,
            new_stream(*seeds, number, index),
            control.stop_flag,
        )

    best, pools, first = None, [], start
    for number, current in enumerate(rounds):
        plan = Plan(current.sweeps * len(start), current.hottest, current.recombined)
        for outcome in in_order(partial(run, start, plan, number), range(current.runs), threads):
            best = outcome if best is None or outcome.rank < best.rank else best
            pools.append(outcome.pool)
            on_run(current, best)
        if best is None or control.should_stop:
            break
        if current.recombined and best.valid:
            best = recombine(region, best, pools, new_stream(*seeds, number, current.runs), control)
        start = best.links
    if best is not None and (best.valid or best.rank < run(first, Plan(0, 1.0, False), 0, 0).rank):
        return best.links
    return first


def _without_dear_cables(region: Region) -> Region:
    """The region with no load above the one that is cheapest for each unit carried.

    The best layout often fills every feeder to exactly that load. Few layouts do, so a run that is
    free to use a thicker cable seldom meets one.
    """
    loads = np.arange(region.own_load.max(), region.max_load + 1)
    best = int(loads[np.argmin(region.price[loads] / loads)])
    room = np.minimum(
        region.capacity, best * np.minimum(region.switchgear.most, len(region.own_load))
    )
    total = min(room.sum(), best * (region.quota.feeders or len(region.own_load)))
    return region._replace(max_load=best) if total >= region.own_load.sum() else region
