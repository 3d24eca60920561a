"""This module chooses the number of new substations, by placing them for several numbers.

It begins with the number that the estimate ranks best, and goes on until the cheapest number has a
dearer one on each side.
"""

from __future__ import annotations

import math
import time
from contextlib import suppress

import numpy as np

from ...errors import InfeasibleError
from .estimate import IDLE_SIZES, Estimate
from .placement import Placement
from .places import Places
from .trials import Designer

FIRST_SHARE = 0.75  # The placements get this share of the progress bar and of a time limit.
NEXT_SHARE = 0.3  # One of several numbers gets this share of what is left of that.


def place(places: Places, designer: Designer, count: int) -> tuple[Placement, list[Placement]]:
    """Return the best placement of `count` substations, and all that ran. 0 means any number."""
    control, seconds = designer.control, designer.options.time_limit or math.inf
    deadline, begin = time.perf_counter() + seconds, 0.0
    tried: dict[int, Placement] = {}
    most = places.most_new
    number: int | None = count or _likely_count(places, designer)
    while number is not None:
        share = FIRST_SHARE if count else NEXT_SHARE * (FIRST_SHARE - begin)
        try:
            tried[number] = Placement(places, designer, number)
        except InfeasibleError:  # There is no room for so many.
            if not tried:
                raise
            most = number - 1
        else:
            with control.stage(begin, begin + share):
                tried[number].begin(share * seconds / (FIRST_SHARE if count else 1))
            begin += share
        number = None if count else _next_count(tried, int(not places.fixed), most)
    best = min(tried.values(), key=lambda each: (each.best.cost, -each.count))
    with control.stage(begin, 1):
        best.finish(deadline - time.perf_counter())
    return best, [tried[number] for number in sorted(tried)]


def _next_count(tried: dict[int, Placement], fewest: int, most: int) -> int | None:
    best = min(tried.values(), key=lambda each: each.best.cost)
    wanted = [best.count - 1, best.count + 1]
    if best.best.network is None:  # A rule may need many more.
        wanted = [min(most, 1 + max(tried) * 3 // 2)]
    return next((each for each in wanted if fewest <= each <= most and each not in tried), None)


def _likely_count(places: Places, designer: Designer) -> int:
    estimates: dict[int, float] = {}
    for count in range(not places.fixed, places.most_new + 1):
        with suppress(InfeasibleError):  # So many cannot take the farm's power, or find no room.
            trial = places.at_means(count, designer.options.seed)
            problem = designer.problem.with_substations(trial.chosen, trial.positions)
            every = np.arange(problem.substation_count)
            estimate = Estimate(problem, designer.grid, designer.export_routes(problem), every)
            estimates[count] = estimate.of(tuple(every))
        designer.control.raise_if_cancelled()
        if estimates and count >= min(estimates, key=estimates.__getitem__) + IDLE_SIZES:
            break
    return min(estimates, key=estimates.__getitem__, default=places.most_new)
