"""Improve a cover piece by piece: give up some neighbouring feeders, and cover their turbines anew.

The pieces grow while the search gets through them, and shrink when it does not.
"""

from __future__ import annotations

from ...base.arrays import NONE, Ints, Words
from ...base.jit import compiled, kernel
from ...base.randomness import below
from ...base.stack import clear, push, size
from ..region import Region, entries_of, neighbour_at
from .cover import Columns, Cover, give_up, take
from .exact_cover import MOST_COLUMNS, MOST_STEPS, SearchStack, cover_for_less

FIRST_FEEDERS, FEWEST_FEEDERS, MOST_FEEDERS = 4, 2, MOST_COLUMNS // 2  # in a piece
STEPS_TO_BEGIN = MOST_STEPS // 20  # counted for each piece
NEAR_NEIGHBOURS = 8


@compiled
def improve_cover(
    region: Region,
    columns: Columns,
    cover: Cover,
    path: SearchStack,
    start: Ints,
    gap: float,
    steps: int,
    stream: Words,
    stop: Ints,
) -> None:
    """From the columns `start`, which cost `gap` more than the linear program's optimum."""
    for column in start:
        take(columns, cover, column)
    wanted = FIRST_FEEDERS
    while steps > 0 and not stop[0]:
        _give_up_neighbours(region, columns, cover, path.best, wanted, stream)
        spent, is_everything = _reduced_cost_of_the_rest(columns, cover)
        gain, used = cover_for_less(region, columns, cover, path, gap - spent)
        for index in range(size(path.best)):
            take(columns, cover, path.best[index])
        gap, steps = gap - gain, steps - used - STEPS_TO_BEGIN
        if used >= MOST_STEPS:
            wanted = max(FEWEST_FEEDERS, wanted - 2)
        elif is_everything:
            return  # the best that the pool has to offer
        else:
            wanted = min(MOST_FEEDERS, wanted + 1)


@kernel
def _give_up_neighbours(
    region: Region, columns: Columns, cover: Cover, given_up: Ints, wanted: int, stream: Words
) -> None:
    """Along a random walk from one feeder to the next. Fills the stack `given_up`."""
    clear(given_up)
    node = below(stream, len(cover.column_of))
    for _ in range(50 * wanted):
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
    """Of the columns that stay, and whether there are none."""
    reduced, are_none = 0.0, True
    for turbine in range(len(cover.column_of)):
        column = cover.column_of[turbine]
        if column != NONE:
            reduced += columns.reduced[column] / columns.size[column]
            are_none = False
    return reduced, are_none
