"""Rounds of moves down to a local optimum, and restarts (Wenk 2017, algorithms 4.1 and 4.2)."""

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

PATIENCE = 30  # runs in a row without gain
MOST_ROUNDS = 1000


class Mover(enum.IntEnum):
    STANDARD = 0
    SINGLE = 1
    ADOPTION = 2


def improve(
    graph: CandidateGraph, start: Ints, mover: Mover, options: SearchOptions, control: Control
) -> Ints:
    """The best of many descents from `start`, each in its own random order."""
    adjacency, planted = graph.adjacency, new_forest(graph, start)

    def run(number: int) -> tuple[float, Ints]:
        forest, stream = copy_of(planted), new_stream(options.seed, number)
        descend(forest, adjacency, new_scratch(forest), int(mover), stream, control.stop_flag)
        return graph.cost(forest.parent), forest.parent

    best_cost, best, idle, longest_idle = graph.cost(start), start, 0, 0
    with closing(in_order(run, itertools.count(), options.threads)) as runs:
        for cost, parent in runs:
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
    """Standard rounds while they gain; then one round of the mover's own move, and again."""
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
