"""This module sizes a ring under the limits on a path.

A ring's exact cost includes its surcharge at its best opening. The choice of where to insert a
turbine only estimates it, with the ring open where it halves the load. A run without such limits
has None for its `Sizer`, and is compiled without this code.
"""

from __future__ import annotations

import math

from ...base.jit import kernel, out_of_line
from ...electrical.limits.feeder import BUSBAR
from ...electrical.limits.surcharge import Sizer, surcharge_of, write_link, write_open_link
from .prices import RingPrices, cost_at, openings_of
from .state import Rings, RingState, copy_ring, split_link
from .tables import RingTables


@out_of_line
def sized_cost_of(
    prices: RingPrices, state: RingState, sizer: Sizer, ring: int
) -> tuple[float, float]:
    """Return a ring's exact cost and its breach, at the opening with the least breach and cost.

    The openings are tried from the middle outwards. The longer half rises more with each step, so
    a side is given up once its breach grows.
    """
    rings, least, least_breach = state.rings, math.inf, math.inf
    length, before, size = rings.length[ring], rings.before[ring], rings.size[ring]
    first, last, _ = openings_of(prices, before, size)
    middle = min(max(first, size // 2), last)
    for start, end, step in ((middle, last + 1, 1), (middle - 1, first - 1, -1)):
        for opening in range(start, end, step):
            cost = cost_at(prices, length, before, size, opening, state.scratch)
            if cost < least or least_breach:
                surcharge, breach = _surcharge_at(prices, rings, sizer, ring, opening)
                if breach > least_breach:
                    break
                if (breach, cost + surcharge) < (least_breach, least):
                    least, least_breach = cost + surcharge, breach
    return least, least_breach


@out_of_line
def more_surcharge(
    tables: RingTables, state: RingState, sizer: Sizer, turbine: int, ring: int, place: int
) -> tuple[float, float]:
    """Estimate the growth of a ring's surcharge and breach if the turbine splits a link.

    The last slot of the saved rings is spare, and takes the ring as it would be.
    """
    spare, rings = len(state.saved.size) - 1, state.rings
    load = rings.before[ring, rings.size[ring]] + sizer.load[turbine]
    if load < 2 * sizer.critical_load - sizer.load[turbine]:
        return 0.0, 0.0
    copy_ring(rings, ring, state.saved, spare)
    split_link(tables, state.saved, turbine, spare, place)
    old = _surcharge_at(tables.prices, rings, sizer, ring, _middle_of(rings, ring))
    new = _surcharge_at(tables.prices, state.saved, sizer, spare, _middle_of(state.saved, spare))
    return new[0] - old[0], new[1] - old[1]


@kernel
def _middle_of(rings: Rings, ring: int) -> int:
    before, opening = rings.before[ring], 0
    while before[opening] + before[opening + 1] < before[rings.size[ring]]:
        opening += 1
    return opening


@out_of_line
def _surcharge_at(
    prices: RingPrices, rings: Rings, sizer: Sizer, ring: int, opening: int
) -> tuple[float, float]:
    """Size the ring. Both halves are written from the substation on, and then the open link."""
    size, feeder, row = rings.size[ring], sizer.feeder, 1
    total, left = rings.before[ring, size], rings.before[ring, opening]
    for start, step in ((0, 1), (size, -1)):
        parent = BUSBAR
        for place in range(start, opening, step):
            turbine, before = rings.node[ring, place + (step > 0)], rings.before[ring, place]
            write_link(sizer, row, parent, turbine, rings.length[ring, place])
            load, most = abs(before - left), max(before, total - before)
            feeder[row].load, feeder[row].rated_load = load, most if prices.is_fully_rated else load
            parent, row = row, row + 1
    write_open_link(sizer, row, opening, parent, rings.length[ring, opening])
    feeder[row].rated_load = max(left, total - left) if prices.is_fully_rated else prices.least_load
    return surcharge_of(sizer, row + 1)
