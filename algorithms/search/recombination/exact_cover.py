"""The cheapest columns that cover the free turbines, by a depth-first search.

A column is a feeder from the pool, and a turbine is free while no column that is taken holds it.

It branches on the turbine with the fewest candidates (as in Knuth's algorithm X). Any cover costs
at least the linear program's optimum plus the reduced costs of its columns. So one that beats the
present has only so much reduced cost to spend, its `slack`, and that rules out most columns.

Its work can be counted and capped, which that of a general integer solver's root node cannot.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints
from ...base.bits import bit_of
from ...base.jit import kernel, subroutine
from ...base.stack import clear, new_stack, push, size
from ..region import Region
from .cover import Columns, Cover, fits, give_up, has_only_free_turbines, share_a_turbine, take

MOST_COLUMNS = 80  # that cover the free turbines
MOST_STEPS = 1_000_000  # of one search
STEPS_TO_COUNT = 4  # counting a candidate's turbines is about this much more work than sifting it


class SearchStack(NamedTuple):
    """The stack of the search. The first five are by depth."""

    candidates: Ints  # the columns that are still possible, by rising reduced cost
    candidate_count: Ints
    tried: Ints  # how many of them
    turbine: Ints  # that this depth covers; NONE if none is free
    chosen: Ints
    best: Ints  # a stack of columns: the caller puts in the cover to beat, and gets the cheapest
    options: Ints  # by turbine: how many candidates hold it
    least_share: Floats  # by turbine: of a candidate's reduced cost


def new_path(columns: Columns, turbine_count: int) -> SearchStack:
    return SearchStack(
        candidates=np.empty((MOST_COLUMNS, len(columns.cost)), np.int64),
        candidate_count=np.zeros(MOST_COLUMNS, np.int64),
        tried=np.zeros(MOST_COLUMNS, np.int64),
        turbine=np.zeros(MOST_COLUMNS, np.int64),
        chosen=np.zeros(MOST_COLUMNS, np.int64),
        best=new_stack(MOST_COLUMNS),
        options=np.zeros(turbine_count, np.int64),
        least_share=np.zeros(turbine_count),
    )


@kernel
def cover_for_less(
    region: Region, columns: Columns, cover: Cover, path: SearchStack, slack: float
) -> tuple[float, int]:
    """Replace `path.best` by a cheaper cover, if there is one. Returns the gain and the steps."""
    first_cost = 0.0
    for index in range(size(path.best)):
        first_cost += columns.cost[path.best[index]]
    _list_first_candidates(columns, cover, path, slack)
    _branch(columns, cover, path, 0, slack)

    depth, cost, spent, gain, steps = 0, 0.0, 0.0, 0.0, len(columns.cost)
    while depth >= 0:
        column = _next_column(region, columns, cover, path, depth) if steps < MOST_STEPS else NONE
        # Candidates come by rising reduced cost: if this one is too dear, so are the rest.
        if column != NONE and spent + columns.reduced[column] < slack - gain:
            cost, spent = cost + columns.cost[column], spent + columns.reduced[column]
            steps += _descend(columns, cover, path, depth, column, slack - gain - spent)
            depth += 1
            keeps_quota = not region.quota.feeders or depth == size(path.best)
            if path.turbine[depth] == NONE and keeps_quota and first_cost - cost > gain + 1e-6:
                gain = first_cost - cost
                _keep_as_best(path, depth)
        else:
            depth -= 1
            if depth >= 0:
                column = path.chosen[depth]
                give_up(columns, cover, column)
                cost, spent = cost - columns.cost[column], spent - columns.reduced[column]
    return gain, steps


@kernel
def _list_first_candidates(columns: Columns, cover: Cover, path: SearchStack, slack: float) -> None:
    count = 0
    for column in range(len(columns.cost)):
        if columns.reduced[column] >= slack:
            break
        if has_only_free_turbines(columns, cover, column):
            path.candidates[0, count] = column
            count += 1
    path.candidate_count[0] = count


@kernel
def _descend(
    columns: Columns, cover: Cover, path: SearchStack, depth: int, column: int, slack: float
) -> int:
    """Take `column` at this depth, and prepare the next. Returns the steps that this took."""
    path.chosen[depth] = column
    take(columns, cover, column)
    count, may_go_on = 0, depth + 2 < MOST_COLUMNS  # the next descent needs a row too
    for index in range(path.candidate_count[depth] if may_go_on else 0):
        candidate = path.candidates[depth, index]
        if columns.reduced[candidate] >= slack:
            break
        path.candidates[depth + 1, count] = candidate
        count += not share_a_turbine(columns, candidate, column)  # a branch here is slower
    path.candidate_count[depth + 1] = count
    _branch(columns, cover, path, depth + 1, slack)
    left = path.candidate_count[depth + 1]
    return path.candidate_count[depth] + STEPS_TO_COUNT * left + len(path.options)


@subroutine
def _branch(columns: Columns, cover: Cover, path: SearchStack, depth: int, slack: float) -> None:
    """Pick the free turbine with the fewest candidates. A dead end keeps no candidates.

    Spread each column's reduced cost evenly over its turbines. Every free turbine then spends at
    least its smallest share, so it is a dead end if these add up to the slack.
    """
    _count_options(columns, path, depth)
    pick, at_least = NONE, 0.0
    for turbine in range(len(path.options)):
        if cover.column_of[turbine] == NONE:
            at_least += path.least_share[turbine]
            if pick == NONE or path.options[turbine] < path.options[pick]:
                pick = turbine
    path.turbine[depth], path.tried[depth] = pick, 0
    if pick == NONE or at_least >= slack:
        path.candidate_count[depth] = 0


@kernel
def _count_options(columns: Columns, path: SearchStack, depth: int) -> None:
    for turbine in range(len(path.options)):
        path.options[turbine], path.least_share[turbine] = 0, math.inf
    for index in range(path.candidate_count[depth]):
        column = path.candidates[depth, index]
        share = columns.reduced[column] / columns.size[column]
        for place in range(columns.size[column]):
            turbine = columns.turbines[column, place]
            path.options[turbine] += 1
            path.least_share[turbine] = min(path.least_share[turbine], share)


@kernel
def _next_column(
    region: Region, columns: Columns, cover: Cover, path: SearchStack, depth: int
) -> int:
    """The next candidate that holds this depth's turbine and fits; NONE after the last."""
    turbine = path.turbine[depth]
    while path.tried[depth] < path.candidate_count[depth]:
        column = path.candidates[depth, path.tried[depth]]
        path.tried[depth] += 1
        holds_it = columns.mask[column, turbine >> 6] & bit_of(turbine)
        if holds_it and fits(region, columns, cover, column):
            return column
    return NONE


@kernel
def _keep_as_best(path: SearchStack, depth: int) -> None:
    clear(path.best)
    for index in range(depth):
        push(path.best, path.chosen[index])
