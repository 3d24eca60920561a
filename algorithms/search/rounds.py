"""Improve one region: rounds of annealing runs, and recombination of what they found."""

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


def improve_region(
    annealer: Annealer,
    start: Ints,
    rounds: tuple[Round, ...],
    seeds: tuple[int, ...],
    threads: int,
    control: Control,
    on_run: Callable[[Round, Outcome], None],
) -> Ints:
    """Never worse than `start`. `on_run` is told the best outcome after each run."""
    region, economical = annealer.region, _without_dear_cables(annealer)
    free_runs = 2 if isinstance(annealer, TreeAnnealer) else 1  # of three

    def run(origin: Ints, current: Round, number: int, index: int) -> Outcome:
        iterations = current.sweeps * len(region.own_load)
        schedule = Schedule(iterations, current.hottest, current.recombined, index < current.lax)
        chosen = economical if schedule.pooled and index % 3 >= free_runs else annealer
        return chosen.run(origin, schedule, new_stream(*seeds, number, index), control.stop_flag)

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
    """With no load above the one that is cheapest for each unit carried.

    The best layout often fills every feeder to exactly that load. Few layouts do, so a run that is
    free to use a thicker cable seldom meets one.
    """
    region, count = annealer.region, len(annealer.region.own_load)
    loads = np.arange(region.own_load.max(), region.max_load + 1)
    best = int(loads[np.argmin(region.price[loads] / loads)])
    feeders = np.minimum(region.switchgear.most, count)
    room = np.minimum(region.capacity, annealer.carried_by(feeders, best)).sum()
    total = min(room, annealer.carried_by(region.quota.feeders or count, best))
    return annealer.up_to(best) if total >= region.own_load.sum() else annealer
