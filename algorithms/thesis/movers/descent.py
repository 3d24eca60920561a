"""This module runs a mover's hill climbing, with restarts (Wenk 2017, algorithms 4.1 and 4.2).

In the thesis's terms, a *round* gives every turbine its best move, in random order. A *descent*
repeats rounds until it reaches a local optimum. Which optimum that is depends on the order, so many
descents are made from the same initial layout.
"""

from __future__ import annotations

import enum
import itertools
from contextlib import closing

import numpy as np

from ....messages import tr
from ....options import SearchOptions
from ...base.arrays import Ints, Words
from ...base.control import Control
from ...base.jit import compiled
from ...base.parallel import in_order
from ...base.randomness import new_stream, shuffle
from ...routes.graph import Adjacency, CandidateGraph
from .forest import Forest, copy_of, new_forest
from .moves import LEAST_GAIN, Scratch, move_alone, move_subtree, new_scratch

PATIENCE = 30  # As in the thesis, the search ends after this many descents in a row without gain.
MOST_ROUNDS = 1000  # A descent ends after this many rounds, even if it still gains.


class Mover(enum.IntEnum):
    STANDARD = 0
    SINGLE = 1
    ADOPTION = 2


def improve(
    graph: CandidateGraph, start: Ints, mover: Mover, options: SearchOptions, control: Control
) -> Ints:
    """Return the parents of the best of many descents from `start`."""
    adjacency, initial = graph.adjacency, new_forest(graph, start)

    def descent(number: int) -> tuple[float, Ints]:
        forest, stream = copy_of(initial), new_stream(options.seed, number)
        descend(forest, adjacency, new_scratch(forest), int(mover), stream, control.stop_flag)
        return graph.cost(forest.parent), forest.parent

    best_cost, best, idle, longest_idle = graph.cost(start), start, 0, 0
    with closing(in_order(descent, itertools.count(), options.threads)) as descents:
        for cost, parent in descents:
            idle += 1
            if cost < best_cost - LEAST_GAIN:
                best_cost, best, idle = cost, parent, 0
            longest_idle = max(longest_idle, idle)
            control.progress(longest_idle / PATIENCE, tr("Best cost {cost:,.0f}", cost=best_cost))
            if idle == PATIENCE or control.should_stop:
                break
    return best


@compiled
def descend(
    forest: Forest, adjacency: Adjacency, scratch: Scratch, mover: int, stream: Words, stop: Ints
) -> None:
    """Make rounds of Standard moves while they gain, then one of the mover's own, and repeat.

    The descent ends when neither kind of move gains.
    """
    order = np.arange(len(forest.parent))
    stuck = False
    for _ in range(MOST_ROUNDS):
        shuffle(stream, order, len(order))
        change = 0.0
        for position in range(len(order)):
            turbine = order[position]
            if stuck:
                change += move_alone(forest, adjacency, scratch, turbine, mover == Mover.ADOPTION)
            else:
                change += move_subtree(forest, adjacency, turbine)
        gained = change < -LEAST_GAIN
        if stop[0] or (not gained and (stuck or mover == Mover.STANDARD)):
            return
        stuck = not gained
