"""The turbines that it costs a route least to pass on their far side.

A feeder that crosses the link between two turbines no longer does once it goes round one of them.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.buckets import items_along
from ..base.geometry import cross, dot, norm
from ..base.jit import kernel, subroutine
from ..ground.visibility import centre_of, pivot_of
from .bending import KeepOuts, Pair, add_disc, lay_shortest, place_on_stretch, side_of
from .rubber_band import RubberBand, next_touched, pull_tight, stretch

MOST_VIAS = 24  # of a route; any further detours go round two of these


class Vias(NamedTuple):
    """Discs to add to a string, one for each detour, the cheapest first."""

    place: Ints
    pivot: Ints
    extra: Floats  # the length that it adds


def new_vias(most: int) -> Vias:
    """With one more row, for the via that drops out."""
    return Vias(np.zeros(most + 1, np.int64), np.zeros(most + 1, np.int64), np.zeros(most + 1))


@subroutine
def find_vias(keep_outs: KeepOuts, band: RubberBand, wanted: int, vias: Vias) -> int:
    """For a tight string. Returns how many there are."""
    count, disc, longest = 0, 0, keep_outs.nodes.cell  # about the distance between two turbines
    while disc < band.size[0] - 1 and wanted:
        following = next_touched(band, disc)
        start, end = stretch(band, disc, following)
        # The points that add no more than `longest` fill an ellipse, which is at most this wide.
        reach = math.sqrt(longest * (norm(end - start) + longest) / 2)
        for index in range(items_along(keep_outs.nodes, start, end, reach, keep_outs.near)):
            node = keep_outs.near[index]
            centre = keep_outs.centres[node]
            extra = norm(centre - start) + norm(end - centre) - norm(end - start)
            is_beside = dot(centre - start, end - start) > 0 > dot(centre - end, end - start)
            is_clear = (
                abs(cross(band.heading[disc], centre - start)) >= keep_outs.node_radius + 0.01
            )
            if extra <= longest and is_beside and is_clear and node < keep_outs.node_count:
                place = place_on_stretch(band, disc, following, centre)
                far_side = pivot_of(node, -side_of(centre, start, end))
                _insert_in_order(vias, count, place, far_side, extra)
                count = min(count + 1, wanted)
        disc = following
    return count


@subroutine
def lay_round_both(
    keep_outs: KeepOuts, pair: Pair, band: RubberBand, vias: Vias, one: int, other: int
) -> bool:
    """False if that is the route round just one of them."""
    ways = (
        keep_outs.centres[centre_of(vias.pivot[one])],
        keep_outs.centres[centre_of(vias.pivot[other])],
    )
    lay_shortest(keep_outs, pair, band)
    behind = band.centre[vias.place[one] - 1]
    if (vias.place[one], norm(ways[0] - behind)) > (vias.place[other], norm(ways[1] - behind)):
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
