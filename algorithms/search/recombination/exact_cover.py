"""A depth-first search finds the cheapest columns that cover the free turbines.

A column is a feeder from the pool, and a turbine is free while no column that is taken holds it.

The search branches on the turbine with the fewest eligible columns, as Knuth's algorithm X does.
Any cover costs at least the linear program's optimum plus the reduced costs of its columns. So a
cover that beats the present one has only so much reduced cost to spend, its `slack`, and that rules
out most columns.

The work of this search can be counted and capped, which that of a general integer solver's root
node cannot.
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
from .parameters import MOST_COLUMNS, MOST_STEPS, STEPS_TO_COUNT


class SearchStack(NamedTuple):
    """A `SearchStack` holds the state of the depth-first search.

    The first five fields are by depth. `eligible` lists the columns that are still possible, by
    rising reduced cost, and so many of them have been `tried`. `turbine` is the one that this depth
    covers, or NONE if none is free, and `chosen` is the column that covers it.

    `best` is a stack of columns: the caller puts in the cover to beat, and gets back the cheapest.
    The last two fields are by turbine. `holders` counts the eligible columns that hold it, and
    `least_share` is the least of their reduced costs for each turbine.
    """

    eligible: Ints
    eligible_count: Ints
    tried: Ints
    turbine: Ints
    chosen: Ints
    best: Ints
    holders: Ints
    least_share: Floats


def new_search_stack(columns: Columns, turbine_count: int) -> SearchStack:
    return SearchStack(
        eligible=np.empty((MOST_COLUMNS, len(columns.cost)), np.int64),
        eligible_count=np.zeros(MOST_COLUMNS, np.int64),
        tried=np.zeros(MOST_COLUMNS, np.int64),
        turbine=np.zeros(MOST_COLUMNS, np.int64),
        chosen=np.zeros(MOST_COLUMNS, np.int64),
        best=new_stack(MOST_COLUMNS),
        holders=np.zeros(turbine_count, np.int64),
        least_share=np.zeros(turbine_count),
    )


@kernel
def cover_for_less(
    region: Region, columns: Columns, cover: Cover, stack: SearchStack, slack: float
) -> tuple[float, int]:
    """Replace `stack.best` by a cheaper cover, if there is one. Return the gain and the steps."""
    first_cost = 0.0
    for index in range(size(stack.best)):
        first_cost += columns.cost[stack.best[index]]
    _list_eligible(columns, cover, stack, slack)
    _branch(columns, cover, stack, 0, slack)

    depth, cost, spent, gain, steps = 0, 0.0, 0.0, 0.0, len(columns.cost)
    while depth >= 0:
        column = _next_column(region, columns, cover, stack, depth) if steps < MOST_STEPS else NONE
        # Columns come by rising reduced cost: if this one is too dear, so are the rest.
        if column != NONE and spent + columns.reduced[column] < slack - gain:
            cost, spent = cost + columns.cost[column], spent + columns.reduced[column]
            steps += _descend(columns, cover, stack, depth, column, slack - gain - spent)
            depth += 1
            keeps_quota = not region.quota.feeders or depth == size(stack.best)
            if stack.turbine[depth] == NONE and keeps_quota and first_cost - cost > gain + 1e-6:
                gain = first_cost - cost
                _keep_as_best(stack, depth)
        else:
            depth -= 1
            if depth >= 0:
                column = stack.chosen[depth]
                give_up(columns, cover, column)
                cost, spent = cost - columns.cost[column], spent - columns.reduced[column]
    return gain, steps


@kernel
def _list_eligible(columns: Columns, cover: Cover, stack: SearchStack, slack: float) -> None:
    count = 0
    for column in range(len(columns.cost)):
        if columns.reduced[column] >= slack:
            break
        if has_only_free_turbines(columns, cover, column):
            stack.eligible[0, count] = column
            count += 1
    stack.eligible_count[0] = count


@kernel
def _descend(
    columns: Columns, cover: Cover, stack: SearchStack, depth: int, column: int, slack: float
) -> int:
    """Take `column` at this depth, and prepare the next. Return the steps that this took."""
    stack.chosen[depth] = column
    take(columns, cover, column)
    count, may_go_on = 0, depth + 2 < MOST_COLUMNS  # The next descent needs a row too.
    for index in range(stack.eligible_count[depth] if may_go_on else 0):
        other = stack.eligible[depth, index]
        if columns.reduced[other] >= slack:
            break
        stack.eligible[depth + 1, count] = other
        count += not share_a_turbine(columns, other, column)  # An `if` here is slower.
    stack.eligible_count[depth + 1] = count
    _branch(columns, cover, stack, depth + 1, slack)
    left = stack.eligible_count[depth + 1]
    return stack.eligible_count[depth] + STEPS_TO_COUNT * left + len(stack.holders)


@subroutine
def _branch(columns: Columns, cover: Cover, stack: SearchStack, depth: int, slack: float) -> None:
    """Pick the free turbine with the fewest eligible columns, or leave none eligible at a dead end.

    Each column's reduced cost is spread evenly over its turbines. Every free turbine then spends at
    least its smallest share, so it is a dead end if these add up to the slack.
    """
    _count_holders(columns, stack, depth)
    pick, at_least = NONE, 0.0
    for turbine in range(len(stack.holders)):
        if cover.column_of[turbine] == NONE:
            at_least += stack.least_share[turbine]
            if pick == NONE or stack.holders[turbine] < stack.holders[pick]:
                pick = turbine
    stack.turbine[depth], stack.tried[depth] = pick, 0
    if pick == NONE or at_least >= slack:
        stack.eligible_count[depth] = 0


@kernel
def _count_holders(columns: Columns, stack: SearchStack, depth: int) -> None:
    for turbine in range(len(stack.holders)):
        stack.holders[turbine], stack.least_share[turbine] = 0, math.inf
    for index in range(stack.eligible_count[depth]):
        column = stack.eligible[depth, index]
        share = columns.reduced[column] / columns.size[column]
        for place in range(columns.size[column]):
            turbine = columns.turbines[column, place]
            stack.holders[turbine] += 1
            stack.least_share[turbine] = min(stack.least_share[turbine], share)


@kernel
def _next_column(
    region: Region, columns: Columns, cover: Cover, stack: SearchStack, depth: int
) -> int:
    """Return the next eligible column that holds this depth's turbine and fits, or NONE."""
    turbine = stack.turbine[depth]
    while stack.tried[depth] < stack.eligible_count[depth]:
        column = stack.eligible[depth, stack.tried[depth]]
        stack.tried[depth] += 1
        holds_it = columns.mask[column, turbine >> 6] & bit_of(turbine)
        if holds_it and fits(region, columns, cover, column):
            return column
    return NONE


@kernel
def _keep_as_best(stack: SearchStack, depth: int) -> None:
    clear(stack.best)
    for index in range(depth):
        push(stack.best, stack.chosen[index])
