"""What it takes to link any two nodes of a region, while a ring is being put together.

On the way, a ring may hold a link that is no candidate, as a later turbine may yet split it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ...base.arrays import NONE, Floats
from ..region import Region

DISLIKE = 1.0  # of a link that is no candidate or breaks a rule, in costs of a typical link
PULL = 1e4  # of a kept link


class Spans(NamedTuple):
    """By two nodes."""

    length: Floats
    toll: Floats
    bias: Floats  # the toll, and what steers towards the links that may stay


def spans_of(region: Region, points: Floats) -> Spans:
    link, exists = region.link_between, region.link_between != NONE
    distance = cdist(points, points)
    on_the_map = distance[tuple(region.ends.T)]
    length = np.where(exists, region.length[link], distance + np.median(region.length - on_the_map))
    toll = np.zeros_like(length)
    if len(region.toll):
        toll = np.where(exists, region.toll[link], distance * np.median(region.toll / on_the_map))
    is_usable = np.zeros_like(exists)
    is_usable[tuple(region.ends[region.faults == 0].T)] = True
    bias = toll + DISLIKE * region.typical_cost * ~(is_usable | is_usable.T)
    if len(region.is_kept):
        pull = PULL * (region.typical_cost + region.change_price)
        bias -= pull * (exists & region.is_kept[link])
    return Spans(length, toll, bias)
