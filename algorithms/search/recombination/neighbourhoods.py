"""A large neighbourhood search gives up some nearby feeders, and covers their turbines anew.

A whole region is often too large for `exact_cover.py`. So the neighbourhoods grow while that search
gets through them, and shrink when it does not.
"""

from __future__ import annotations

from ...base.arrays import NONE, Ints, Words
from ...base.jit import compiled, kernel
from ...base.randomness import below
from ...base.stack import clear, push, size
from ..region import Region, entries_of, neighbour_at
from .cover import Columns, Cover, give_up, take
from .exact_cover import SearchStack, cover_for_less
from .parameters import (
    FIRST_SIZE,
    LEAST_SIZE,
    MOST_SIZE,
    MOST_STEPS,
    NEAR_NEIGHBOURS,
    SHRINK_BY,
    STEPS_TO_BEGIN,
    WALK_PER_FEEDER,
)


@compiled
def improve_cover(
    region: Region,
    columns: Columns,
    cover: Cover,
    stack: SearchStack,
    start: Ints,
    gap: float,
    steps: int,
    stream: Words,
    stop: Ints,
) -> None:
    """Take the columns `start` into an empty cover, and improve it for about so many `steps`.

    `gap` is the amount by which those columns cost more than the linear program's optimum.
    """
    for column in start:
        take(columns, cover, column)
    wanted = FIRST_SIZE
    while steps > 0 and not stop[0]:
        _give_up_neighbours(region, columns, cover, stack.best, wanted, stream)
        spent, is_everything = _reduced_cost_of_the_rest(columns, cover)
        gain, used = cover_for_less(region, columns, cover, stack, gap - spent)
        for index in range(size(stack.best)):
            take(columns, cover, stack.best[index])
        gap, steps = gap - gain, steps - used - STEPS_TO_BEGIN
        if used >= MOST_STEPS:
            wanted = max(LEAST_SIZE, wanted - SHRINK_BY)
        elif is_everything:
            return  # This is the best that the pool has to offer.
        else:
            wanted = min(MOST_SIZE, wanted + 1)


@kernel
def _give_up_neighbours(
    region: Region, columns: Columns, cover: Cover, given_up: Ints, wanted: int, stream: Words
) -> None:
    """Give up `wanted` columns along a random walk, and list them in the stack `given_up`."""
    clear(given_up)
    node = below(stream, len(cover.column_of))
    for _ in range(WALK_PER_FEEDER * wanted):
        if node < len(cover.column_of) and cover.column_of[node] != NONE:
            push(given_up, cover.column_of[node])
            give_up(columns, cover, cover.column_of[node])
            if size(given_up) == wanted:
                return
        column = given_up[below(stream, size(given_up))]
        turbine = columns.turbines[column, below(stream, columns.size[column])]
        first, end = entries_of(region, turbine)
        node, _ = neighbour_at(region, first + below(stream, min(end - first, NEAR_NEIGHBOURS)))


@kernel
def _reduced_cost_of_the_rest(columns: Columns, cover: Cover) -> tuple[float, bool]:
    """Return the reduced cost of the columns that stay, and whether there are none."""
    reduced, are_none = 0.0, True
    for turbine in range(len(cover.column_of)):
        column = cover.column_of[turbine]
        if column != NONE:
            reduced += columns.reduced[column] / columns.size[column]
            are_none = False
    return reduced, are_none
