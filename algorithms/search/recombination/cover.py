"""A choice of feeders from the pool in which no turbine is twice, and no rule is broken."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import NONE, Floats, Ints, Words
from ...base.bits import flip_bit
from ...base.jit import kernel, subroutine
from ..region import Region


class Columns(NamedTuple):
    """The pool's feeders, or its rings, by rising reduced cost."""

    cost: Floats
    reduced: Floats
    load: Ints
    substation: Ints
    feeders: Ints  # a ring has two, and so one link more than turbines
    size: Ints
    turbines: Ints
    links: Ints
    mask: Words  # a bit for each turbine
    in_passage: Ints  # by column and gap: its cables there


class Cover(NamedTuple):
    column_of: Ints  # by turbine; NONE while it is free
    spare_load: Ints  # by substation
    spare_feeders: Ints
    laid: Words  # a bit for each link in use
    passage_capacity: Ints


def new_cover(region: Region) -> Cover:
    """With every turbine free."""
    return Cover(
        column_of=np.full(len(region.own_load), NONE),
        spare_load=region.capacity.copy(),
        spare_feeders=region.switchgear.most.copy(),
        laid=np.zeros(region.conflicts.shape[1], np.uint64),
        passage_capacity=region.passage_capacity.copy(),
    )


@kernel
def take(columns: Columns, cover: Cover, column: int) -> None:
    _book(columns, cover, column, 1)


@kernel
def give_up(columns: Columns, cover: Cover, column: int) -> None:
    _book(columns, cover, column, -1)


@subroutine
def _book(columns: Columns, cover: Cover, column: int, sign: int) -> None:
    cover.spare_load[columns.substation[column]] -= sign * columns.load[column]
    cover.spare_feeders[columns.substation[column]] -= sign * columns.feeders[column]
    for passage in range(len(cover.passage_capacity)):
        cover.passage_capacity[passage] -= sign * columns.in_passage[column, passage]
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
    """Whether its substation and its gaps have room, and it crosses no column that is taken."""
    substation = columns.substation[column]
    if cover.spare_load[substation] < columns.load[column]:
        return False
    if cover.spare_feeders[substation] < columns.feeders[column]:
        return False
    for passage in range(len(cover.passage_capacity)):
        if cover.passage_capacity[passage] < columns.in_passage[column, passage]:
            return False
    for place in range(_link_count(columns, column)):
        crossed = np.uint64(0)
        for word in range(len(cover.laid)):
            crossed |= region.conflicts[columns.links[column, place], word] & cover.laid[word]
        if crossed:
            return False
    return True
