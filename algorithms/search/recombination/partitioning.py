"""Set partitioning over the pools: HiGHS solves the linear program, and we the integer one."""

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
from .exact_cover import new_path
from .neighbourhoods import improve_cover

FEEDERS_PER_TURBINE = 60  # that enter the linear program
STEPS_PER_TURBINE = 500_000


def recombine(
    region: Region, best: Outcome, current: Pool, pools: list[Pool], stream: Words, control: Control
) -> Outcome:
    """`best` must be valid. Its own feeders, or rings, are the `current` ones."""
    count = len(region.own_load)
    pool = _joined([current, _distinct(pools, FEEDERS_PER_TURBINE * count)])
    load = np.where(pool.turbines == NONE, 0, region.own_load[pool.turbines]).sum(axis=1)
    substation = region.ends[pool.links[:, 0], 1]
    feeders = ((region.ends[pool.links, 1] >= count) & (pool.links != NONE)).sum(axis=1)
    scale = region.typical_cost
    in_passage = (region.in_passage[pool.links] & (pool.links != NONE)[:, :, None]).sum(axis=1)
    model = _linear_program(region, pool, load, substation, feeders, scale)
    _add_further_rows(model, region, in_passage, feeders)
    if not (highs.run(model, control) and highs.is_optimal(model)):
        return best
    reduced: Floats = scale * np.maximum(0, model.getSolution().col_dual)
    gap = best.cost - scale * model.getInfo().objective_function_value

    order = np.argsort(reduced, kind="stable")
    turbines, links = pool.turbines[order].astype(np.int64), pool.links[order].astype(np.int64)
    size, mask = (turbines != NONE).sum(axis=1), _masks(turbines, count)
    columns = Columns(
        pool.cost[order],
        reduced[order],
        load[order],
        substation[order],
        feeders[order],
        size,
        turbines,
        links,
        mask,
        in_passage[order],
    )
    cover, start = new_cover(region), np.flatnonzero(order < len(current.key))
    steps, stop = STEPS_PER_TURBINE * count, control.stop_flag
    improve_cover(region, columns, cover, new_path(columns, count), start, gap, steps, stream, stop)

    chosen = np.unique(cover.column_of)
    laid, filled = np.empty(count, np.int64), turbines[chosen] != NONE
    laid[turbines[chosen][filled]] = links[chosen][filled]
    second_feeders = links[chosen][~filled & (links[chosen] != NONE)]
    return best._replace(links=np.r_[laid, second_feeders], cost=float(columns.cost[chosen].sum()))


def _joined(pools: list[Pool]) -> Pool:
    return Pool(*map(np.concatenate, zip(*pools)))


def _distinct(pools: list[Pool], most: int) -> Pool:
    """Each feeder once; those from the layouts nearest to their own run's best come first."""
    pool = _joined([p._replace(context=p.context - p.context.min(initial=math.inf)) for p in pools])
    pool = pool.pick(np.lexsort((pool.cost, pool.key)))
    first = np.flatnonzero(np.diff(pool.key, prepend=-1))
    pool = pool.pick(first)._replace(context=np.minimum.reduceat(pool.context, first))
    return pool.pick(np.argsort(pool.context, kind="stable")[:most])


def _masks(turbines: Ints, count: int) -> Words:
    row, place = np.nonzero(turbines != NONE)
    word, bit = np.divmod(turbines[row, place], 64)
    mask = np.zeros((len(turbines), (count + 63) // 64), np.uint64)
    np.bitwise_or.at(mask, (row, word), np.uint64(1) << bit.astype(np.uint64))
    return mask


def _linear_program(
    region: Region, pool: Pool, load: Ints, substation: Ints, feeders: Ints, scale: float
) -> highs.Model:
    """Each turbine is in one feeder; each substation keeps its capacity and its feeder limit."""
    count, nodes = len(region.own_load), len(region.capacity)
    limits = np.r_[region.capacity[count:], region.switchgear.most[count:]]
    lower = np.r_[np.ones(count), np.full(len(limits), -math.inf)]
    upper = np.r_[np.ones(count), np.minimum(limits, region.own_load.sum())]
    feeder, place = np.nonzero(pool.turbines != NONE)
    columns = np.arange(len(pool.key))
    values = np.r_[np.ones(len(feeder)), load, feeders]
    rows = np.r_[pool.turbines[feeder, place], substation, substation + nodes - count]
    entries = values, (rows, np.r_[feeder, columns, columns])
    model = highs.new_model(lower, upper, presolve="off")
    matrix = scipy.sparse.coo_array(entries, shape=(len(lower), len(columns)))
    highs.add_columns(model, matrix, pool.cost / scale, math.inf)
    return model


def _add_further_rows(model: highs.Model, region: Region, in_passage: Ints, feeders: Ints) -> None:
    """For the gaps, and for the number of feeders."""
    if len(region.passage_capacity):
        highs.add_rows(
            model,
            in_passage.T,
            np.zeros(in_passage.shape[1]),
            region.passage_capacity.astype(float),
        )
    if region.quota.feeders:
        count = np.array([float(region.quota.feeders)])
        highs.add_rows(model, feeders[None].astype(float), count, count)
