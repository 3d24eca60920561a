"""Find the detours of a flat route: the turbines that it can pass on their far side most cheaply.

A feeder that crosses the link between two turbines avoids that crossing if it goes round one of
them. Such a turbine is a *via*. `candidates.py` draws a route round each via.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.buckets import items_along
from ..base.geometry import cross, norm
from ..base.jit import kernel, subroutine
from ..ground.visibility import centre_of, pivot_of
from .bending import KeepOuts, Pair, add_disc, place_on_tangent, side_of, start_band
from .rubber_band import RubberBand, is_abreast, next_touched, pull_tight, tangent_between

MOST_VIAS = 24  # A pair that wants more detours than this also gets some round two vias.


class Vias(NamedTuple):
    """`Vias` lists discs to add to a rubber band, one for each detour, with the shortest first.

    `place` is the disc's index on the band, and `extra` is about the length that it adds.
    """

    place: Ints
    pivot: Ints
    extra: Floats


def new_vias(most: int) -> Vias:
    """Make the arrays for this many vias, and for one more that drops off the end of the list."""
    return Vias(np.zeros(most + 1, np.int64), np.zeros(most + 1, np.int64), np.zeros(most + 1))


@subroutine
def find_vias(keep_outs: KeepOuts, band: RubberBand, wanted: int, vias: Vias) -> int:
    """List the `wanted` best vias of a tight band in `vias`, and return how many there are.

    A via may add at most the width of a bucket, which is about the distance between two turbines.
    """
    count, disc, longest = 0, 0, keep_outs.buckets.cell
    while disc < band.size[0] - 1 and wanted:
        following = next_touched(band, disc)
        start, end = tangent_between(band, disc, following)
        # The points that add no more than `longest` fill an ellipse, which is at most this wide.
        reach = math.sqrt(longest * (norm(end - start) + longest) / 2)
        for index in range(items_along(keep_outs.buckets, start, end, reach, keep_outs.near)):
            node = keep_outs.near[index]
            centre = keep_outs.centres[node]
            extra = norm(centre - start) + norm(end - centre) - norm(end - start)
            aside = abs(cross(band.heading[disc], centre - start))
            is_beside = is_abreast(centre, start, end) and aside >= keep_outs.node_radius + 0.01
            if extra <= longest and is_beside and node < keep_outs.node_count:
                place = place_on_tangent(band, disc, following, centre)
                far_side = pivot_of(node, -side_of(centre, start, end))
                _insert_in_order(vias, count, place, far_side, extra)
                count = min(count + 1, wanted)
        disc = following
    return count


@subroutine
def band_round_both(
    keep_outs: KeepOuts, pair: Pair, band: RubberBand, vias: Vias, one: int, other: int
) -> bool:
    """Pull the band tight round two vias. Return False unless it then touches both."""
    start_band(keep_outs, pair, band)
    behind = band.centre[vias.place[one] - 1]
    to_one = norm(keep_outs.centres[centre_of(vias.pivot[one])] - behind)
    to_other = norm(keep_outs.centres[centre_of(vias.pivot[other])] - behind)
    if (vias.place[one], to_one) > (vias.place[other], to_other):
        one, other = other, one
    add_disc(keep_outs, pair, band, vias.place[other], vias.pivot[other])
    add_disc(keep_outs, pair, band, vias.place[one], vias.pivot[one])
    is_tight = pull_tight(band)
    return is_tight and band.touched[vias.place[one]] and band.touched[vias.place[other] + 1]


@kernel
def _insert_in_order(vias: Vias, count: int, place: int, pivot: int, extra: float) -> None:
    slot = count
    while slot and vias.extra[slot - 1] > extra:
        vias.place[slot], vias.pivot[slot] = vias.place[slot - 1], vias.pivot[slot - 1]
        vias.extra[slot] = vias.extra[slot - 1]
        slot -= 1
    vias.place[slot], vias.pivot[slot], vias.extra[slot] = place, pivot, extra
