"""A cover is a choice of feeders from the pool that has no turbine twice, and breaks no rule."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.bits import flip_bit
from ...base.jit import kernel, subroutine
from ..region import Region


class Columns(NamedTuple):
    """`Columns` are the pool's feeders or rings. The search needs them by rising `reduced` cost."""

    cost: Floats
    reduced: Floats
    load: Ints
    substation: Ints
    feeders: Ints  # A ring has two, and so one link more than turbines.
    size: Ints  # in turbines
    turbines: Ints
    links: Ints
    mask: Words  # This has a bit for each turbine.
    in_passage: Ints  # cables, by column and passage


class Cover(NamedTuple):
    """A `Cover` holds the columns that are taken, and the capacity that they leave to others."""

    column_of: Ints  # by turbine; NONE while it is free
    spare_load: Ints  # by node, for substations only
    spare_feeders: Ints
    laid: Words  # This has a bit for each link in use.
    spare_lanes: Ints  # by passage


def new_cover(region: Region) -> Cover:
    """Return a cover in which every turbine is free."""
    return Cover(
        column_of=np.full(len(region.own_load), NONE),
        spare_load=region.capacity.copy(),
        spare_feeders=region.switchgear.most.copy(),
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        spare_lanes=region.passage_capacity.copy(),
    )


@kernel
def take(columns: Columns, cover: Cover, column: int) -> None:
    _account(columns, cover, column, 1)


@kernel
def give_up(columns: Columns, cover: Cover, column: int) -> None:
    _account(columns, cover, column, -1)


@subroutine
def _account(columns: Columns, cover: Cover, column: int, sign: int) -> None:
    cover.spare_load[columns.substation[column]] -= sign * columns.load[column]
    cover.spare_feeders[columns.substation[column]] -= sign * columns.feeders[column]
    for passage in range(len(cover.spare_lanes)):
        cover.spare_lanes[passage] -= sign * columns.in_passage[column, passage]
    for place in range(columns.size[column]):
        cover.column_of[columns.turbines[column, place]] = column if sign > 0 else NONE
    for place in range(_link_count(columns, column) if len(cover.laid) else 0):
        flip_bit(cover.laid, columns.links[column, place])


@kernel
def _link_count(columns: Columns, column: int) -> int:
    return columns.size[column] + columns.feeders[column] - 1


@kernel
def has_only_free_turbines(columns: Columns, cover: Cover, column: int) -> bool:
    place = 0
    while place < columns.size[column] and cover.column_of[columns.turbines[column, place]] == NONE:
        place += 1
    return place == columns.size[column]


@kernel
def share_a_turbine(columns: Columns, one: int, other: int) -> bool:
    common = np.uint64(0)
    for word in range(columns.mask.shape[1]):
        common |= columns.mask[one, word] & columns.mask[other, word]
    return common != 0


@kernel
def fits(region: Region, columns: Columns, cover: Cover, column: int) -> bool:
    """Tell whether a column's substation and passages can take it, and it has no conflict."""
    substation = columns.substation[column]
    if cover.spare_load[substation] < columns.load[column]:
        return False
    if cover.spare_feeders[substation] < columns.feeders[column]:
        return False
    for passage in range(len(cover.spare_lanes)):
        if cover.spare_lanes[passage] < columns.in_passage[column, passage]:
            return False
    for place in range(_link_count(columns, column)):
        crossed = np.uint64(0)
        for word in range(len(cover.laid)):
            crossed |= region.conflicts[columns.links[column, place], word] & cover.laid[word]
        if crossed:
            return False
    return True
