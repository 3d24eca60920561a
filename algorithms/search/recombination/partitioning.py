"""This module solves set partitioning over the pools, with HiGHS for its linear program."""

from __future__ import annotations

import math

import numpy as np
import scipy

from ...base import highs
from ...base.arrays import NONE, Floats, Ints, Words
from ...base.control import Control
from ..annealing.pool import Pool
from ..annealing.schedule import Outcome
from ..region import Region
from .cover import Columns, new_cover
from .exact_cover import new_search_stack
from .neighbourhoods import improve_cover
from .parameters import COLUMNS_PER_TURBINE, ENTRIES_AT_ONCE, STEPS_PER_TURBINE


def recombine(
    region: Region, best: Outcome, current: Pool, pools: list[Pool], stream: Words, control: Control
) -> Outcome:
    """Return a layout from the feeders in the `pools` that is no dearer than `best`.

    `best` must be valid, and `current` holds its own feeders or rings.
    """
    count = len(region.own_load)
    columns = _columns_of(region, _joined([current, _distinct(pools, COLUMNS_PER_TURBINE * count)]))
    if (relaxed := _solved_relaxation(region, columns, control)) is None:
        return best
    gap, reduced = best.cost - relaxed[0], relaxed[1]

    order = np.argsort(reduced, kind="stable")
    columns = Columns._make(field[order] for field in columns._replace(reduced=reduced))
    cover, stack = new_cover(region), new_search_stack(columns, count)
    start, steps = np.flatnonzero(order < len(current.key)), STEPS_PER_TURBINE * count
    improve_cover(region, columns, cover, stack, start, gap, steps, stream, control.stop_flag)

    chosen = np.unique(cover.column_of)
    turbines, links = columns.turbines[chosen], columns.links[chosen]
    laid, filled = np.empty(count, np.int64), turbines != NONE
    laid[turbines[filled]] = links[filled]
    second_feeders = links[~filled & (links != NONE)]
    return best._replace(links=np.r_[laid, second_feeders], cost=float(columns.cost[chosen].sum()))


def _columns_of(region: Region, pool: Pool) -> Columns:
    """Return the pool as columns, whose reduced costs are their costs until there are duals."""
    turbines, links = pool.turbines.astype(np.int64), pool.links.astype(np.int64)
    count, is_turbine, is_link = len(region.own_load), turbines != NONE, links != NONE
    return Columns(
        cost=pool.cost,
        reduced=pool.cost,
        load=(region.own_load[turbines] * is_turbine).sum(axis=1),
        substation=region.ends[links[:, 0], 1],
        feeders=((region.ends[links, 1] >= count) & is_link).sum(axis=1),
        size=is_turbine.sum(axis=1),
        turbines=turbines,
        links=links,
        mask=_masks(turbines, count),
        in_passage=(region.in_passage[links] & is_link[:, :, None]).sum(axis=1),
    )


def _joined(pools: list[Pool]) -> Pool:
    return Pool(*map(np.concatenate, zip(*pools)))


def _distinct(pools: list[Pool], most: int) -> Pool:
    """Return up to `most` distinct feeders, first those met nearest to their run's best cost."""
    above_best = [each.layout_cost - each.layout_cost.min(initial=math.inf) for each in pools]
    pool = _joined(pools)._replace(layout_cost=np.concatenate(above_best))
    pool = pool.pick(np.lexsort((pool.cost, pool.key)))
    first = np.flatnonzero(np.diff(pool.key, prepend=-1))
    pool = pool.pick(first)._replace(layout_cost=np.minimum.reduceat(pool.layout_cost, first))
    return pool.pick(np.argsort(pool.layout_cost, kind="stable")[:most])


def _masks(turbines: Ints, count: int) -> Words:
    row, place = np.nonzero(turbines != NONE)
    word, bit = np.divmod(turbines[row, place], 64)
    mask = np.zeros((len(turbines), (count + 63) // 64), np.uint64)
    np.bitwise_or.at(mask, (row, word), np.uint64(1) << bit.astype(np.uint64))
    return mask


def _solved_relaxation(
    region: Region, columns: Columns, control: Control
) -> tuple[float, Floats] | None:
    """Return the linear program's optimum and the reduced costs, or None if it was not solved.

    Many long columns make each pivot slow. So HiGHS begins with the first, which hold a layout, and
    gets the others only if their reduced cost is negative.
    """
    matrix, lower, upper = _constraints(region, columns)
    model, cost = highs.new_model(lower, upper, presolve="off"), columns.cost / region.typical_cost
    waiting, is_in = np.arange(len(cost)), np.zeros(len(cost), bool)
    most = ENTRIES_AT_ONCE * len(region.own_load)
    while len(entering := waiting[np.cumsum(columns.size[waiting]) <= most]):
        highs.add_columns(model, matrix[:, entering], cost[entering], math.inf)
        if not (highs.run(model, control) and highs.is_optimal(model)):
            return None
        is_in[entering], reduced = True, cost - np.array(model.getSolution().row_dual) @ matrix
        waiting = np.flatnonzero(~is_in & (reduced < -1e-6))
        waiting = waiting[np.argsort(reduced[waiting], kind="stable")]
        highs.prefer_primal_simplex(model, True)
    return region.typical_cost * model.getObjectiveValue(), region.typical_cost * reduced.clip(0)


def _constraints(region: Region, columns: Columns) -> tuple[scipy.sparse.csc_array, Floats, Floats]:
    """Return the linear program's matrix, and the lower and the upper limit of each row.

    Each turbine is in one feeder. Each substation keeps its capacity and its feeder limit, each
    passage its capacity, and the region its quota. Conflicts are left to the integer search.
    """
    count, nodes, substation = len(region.own_load), len(region.capacity), columns.substation
    limits = np.r_[region.capacity[count:], region.switchgear.most[count:]]
    lower = np.r_[np.ones(count), np.full(len(limits), -math.inf)]
    upper = np.r_[np.ones(count), np.minimum(limits, region.own_load.sum())]
    column, place = np.nonzero(columns.turbines != NONE)
    every = np.arange(len(columns.cost))
    values = np.r_[np.ones(len(column)), columns.load, columns.feeders]
    rows = np.r_[columns.turbines[column, place], substation, substation + nodes - count]
    entries = values, (rows, np.r_[column, every, every])
    matrix = scipy.sparse.coo_array(entries, shape=(len(lower), len(every)))
    quota = [region.quota.feeders] * bool(region.quota.feeders)
    others = np.c_[columns.in_passage, columns.feeders[:, None][:, : len(quota)]].T
    lower = np.r_[lower, 0 * region.passage_capacity, quota]
    upper = np.r_[upper, region.passage_capacity, quota]
    return scipy.sparse.vstack([matrix, scipy.sparse.coo_array(others)], "csc"), lower, upper
