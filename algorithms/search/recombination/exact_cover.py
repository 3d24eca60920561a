"""Replace some neighbouring feeders by cheaper ones from a pool that cover the same turbines.

A depth-first search, pruned by the reduced costs of the pool's linear program. Its work can be
counted and capped, which that of a general integer solver's root node cannot.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.bits import bit_of
from ...base.jit import compiled, kernel, subroutine
from ...base.randomness import below
from ..region import Region

MOST_FEEDERS = 40  # that are replaced at once
STEPS_PER_TRY = 1_000_000


class Columns(NamedTuple):
    """Feeders, by rising reduced cost."""

    cost: Floats
    reduced: Floats
    load: Ints
    substation: Ints
    size: Ints
    turbines: Ints
    links: Ints
    mask: Words  # a bit for each turbine


class Cover(NamedTuple):
    """A choice of columns that breaks no rule, and the stack of the search."""

    column_of: Ints  # by turbine; NONE while it is not covered
    room: Ints  # by substation: load, and feeders
    laid: Words
    candidates: Ints  # by depth: the columns that still fit
    candidate_count: Ints
    cursor: Ints
    branch: Ints  # by depth: the turbine to cover
    chosen: Ints
    best: Ints
    options: Ints  # by turbine: how many candidates hold it
    share: Floats  # by turbine: its least share of a candidate's reduced cost


def new_cover(region: Region, columns: Columns) -> Cover:
    count, depth = len(region.own_load), 2 * MOST_FEEDERS
    return Cover(
        column_of=np.full(count, NONE),
        room=np.c_[region.capacity, region.feeder_limit],
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        candidates=np.empty((depth, len(columns.cost)), np.int64),
        candidate_count=np.zeros(depth, np.int64),
        cursor=np.zeros(depth, np.int64),
        branch=np.zeros(depth, np.int64),
        chosen=np.zeros(depth, np.int64),
        best=np.zeros(depth, np.int64),
        options=np.zeros(count, np.int64),
        share=np.zeros(count),
    )


@compiled
def improve_cover(
    region: Region,
    columns: Columns,
    cover: Cover,
    start: Ints,
    gap: float,
    steps: int,
    stream: Words,
    stop: Ints,
) -> None:
    """From the columns `start`, which cost `gap` more than the linear program's optimum."""
    for column in start:
        _use(columns, cover, column, 1)
    freed = np.empty(MOST_FEEDERS, np.int64)
    wanted = 4
    while steps > 0 and not stop[0]:
        count = _free_neighbours(region, columns, cover, freed, wanted, stream)
        old_cost, others_reduced, everything = 0.0, 0.0, True
        for index in range(count):
            old_cost += columns.cost[freed[index]]
            cover.best[index] = freed[index]
        for turbine in range(len(cover.column_of)):
            column = cover.column_of[turbine]
            if column != NONE:
                others_reduced += columns.reduced[column] / columns.size[column]
                everything = False
        count, gain, used = _search(region, columns, cover, count, old_cost, gap - others_reduced)
        for index in range(count):
            _use(columns, cover, cover.best[index], 1)
        gap, steps = gap - gain, steps - used - STEPS_PER_TRY // 20
        if used < STEPS_PER_TRY and everything:
            return  # the best that the pool has to offer
        wanted = min(MOST_FEEDERS, wanted + 1) if used < STEPS_PER_TRY else max(2, wanted - 2)


@subroutine
def _use(columns: Columns, cover: Cover, column: int, sign: int) -> None:
    cover.room[columns.substation[column], 0] -= sign * columns.load[column]
    cover.room[columns.substation[column], 1] -= sign
    for place in range(columns.size[column]):
        cover.column_of[columns.turbines[column, place]] = column if sign > 0 else NONE
        if len(cover.laid):
            cover.laid[columns.links[column, place] >> 6] ^= bit_of(columns.links[column, place])


@kernel
def _free_neighbours(
    region: Region, columns: Columns, cover: Cover, freed: Ints, wanted: int, stream: Words
) -> int:
    """Give up feeders along a random walk from one to the next."""
    turbine, count = below(stream, len(cover.column_of)), 0
    for _ in range(50 * wanted):
        if turbine < len(cover.column_of) and cover.column_of[turbine] != NONE:
            freed[count] = cover.column_of[turbine]
            _use(columns, cover, freed[count], -1)
            count += 1
            if count == wanted:
                break
        column = freed[below(stream, count)]
        turbine = columns.turbines[column, below(stream, columns.size[column])]
        degree = region.start[turbine + 1] - region.start[turbine]
        turbine = region.neighbour[region.start[turbine] + below(stream, min(degree, 8))]
    return count


@kernel
def _search(
    region: Region, columns: Columns, cover: Cover, best_count: int, old_cost: float, slack: float
) -> tuple[int, float, int]:
    """Cover the free turbines for less. Returns the size of `cover.best`, the gain and the work."""
    steps, gain = len(columns.cost), 0.0
    _first_candidates(columns, cover, slack)
    depth, cost, reduced = 0, 0.0, 0.0
    cover.cursor[0], cover.branch[0] = 0, _branch_turbine(columns, cover, 0, slack)
    while depth >= 0:
        column = _next_column(region, columns, cover, depth) if steps < STEPS_PER_TRY else NONE
        if column != NONE and reduced + columns.reduced[column] < slack - gain:
            cover.chosen[depth] = column
            _use(columns, cover, column, 1)
            depth, cost, reduced = (
                depth + 1,
                cost + columns.cost[column],
                reduced + columns.reduced[column],
            )
            _narrow(columns, cover, depth, slack - gain - reduced)
            cover.cursor[depth] = 0
            cover.branch[depth] = _branch_turbine(columns, cover, depth, slack - gain - reduced)
            steps += (
                cover.candidate_count[depth - 1]
                + 4 * cover.candidate_count[depth]
                + len(cover.share)
            )
            if cover.branch[depth] == NONE and old_cost - cost > gain + 1e-6:
                gain, best_count = old_cost - cost, depth
                for index in range(depth):
                    cover.best[index] = cover.chosen[index]
            continue
        depth -= 1
        if depth >= 0:
            column = cover.chosen[depth]
            _use(columns, cover, column, -1)
            cost, reduced = cost - columns.cost[column], reduced - columns.reduced[column]
    return best_count, gain, steps


@kernel
def _first_candidates(columns: Columns, cover: Cover, slack: float) -> None:
    count = 0
    for column in range(len(columns.cost)):
        if columns.reduced[column] >= slack:
            break
        place = 0
        while (
            place < columns.size[column]
            and cover.column_of[columns.turbines[column, place]] == NONE
        ):
            place += 1
        if place == columns.size[column]:
            cover.candidates[0, count] = column
            count += 1
    cover.candidate_count[0] = count


@kernel
def _narrow(columns: Columns, cover: Cover, depth: int, slack: float) -> None:
    """Keep the candidates that share no turbine with the column just chosen."""
    count, chosen = 0, cover.chosen[depth - 1]
    for index in range(cover.candidate_count[depth - 1] if depth + 1 < len(cover.chosen) else 0):
        column = cover.candidates[depth - 1, index]
        if columns.reduced[column] >= slack:
            break
        common = np.uint64(0)
        for word in range(columns.mask.shape[1]):
            common |= columns.mask[column, word] & columns.mask[chosen, word]
        cover.candidates[depth, count] = column
        count += common == 0
    cover.candidate_count[depth] = count


@subroutine
def _branch_turbine(columns: Columns, cover: Cover, depth: int, slack: float) -> int:
    """The free turbine with fewest candidates; NONE if none is free. A dead end keeps none."""
    for turbine in range(len(cover.share)):
        cover.options[turbine], cover.share[turbine] = 0, math.inf
    for index in range(cover.candidate_count[depth]):
        column = cover.candidates[depth, index]
        share = columns.reduced[column] / columns.size[column]
        for place in range(columns.size[column]):
            turbine = columns.turbines[column, place]
            cover.options[turbine] += 1
            cover.share[turbine] = min(cover.share[turbine], share)
    branch, at_least = NONE, 0.0
    for turbine in range(len(cover.share)):
        if cover.column_of[turbine] == NONE:
            at_least += cover.share[turbine]
            if branch == NONE or cover.options[turbine] < cover.options[branch]:
                branch = turbine
    if branch == NONE or at_least >= slack:
        cover.candidate_count[depth] = 0
    return branch


@kernel
def _next_column(region: Region, columns: Columns, cover: Cover, depth: int) -> int:
    turbine = cover.branch[depth]
    while cover.cursor[depth] < cover.candidate_count[depth]:
        column = cover.candidates[depth, cover.cursor[depth]]
        cover.cursor[depth] += 1
        if columns.mask[column, turbine >> 6] & bit_of(turbine) and _fits(
            region, columns, cover, column
        ):
            return column
    return NONE


@kernel
def _fits(region: Region, columns: Columns, cover: Cover, column: int) -> bool:
    substation = columns.substation[column]
    if cover.room[substation, 0] < columns.load[column] or cover.room[substation, 1] < 1:
        return False
    for place in range(columns.size[column]):
        crossed = np.uint64(0)
        for word in range(len(cover.laid)):
            crossed |= region.conflicts[columns.links[column, place], word] & cover.laid[word]
        if crossed:
            return False
    return True
