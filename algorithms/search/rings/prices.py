"""This module prices one ring's cables, with its open link at the best place.

A ring of `size` turbines has the links 0 to `size`, and `before[k]` is the load of the turbines
that come before link k (`state.py` has a picture). The open link splits the ring into two halves.
The first half has the load `left = before[opening]`, and the second has the rest of the `total`.
Link k carries the turbines between itself and the open link, which is `abs(before[k] - left)`.

In a half-rated ring, that load sets the link's price. In a fully rated ring, the link must be able
to carry all that lies on either side of it, wherever the ring is open, and the opening changes only
its losses.

The *rough cost* is worked out after every edit. It leaves out the energy that failures lose, and
tries only one opening of a fully rated ring. The *exact cost* does neither, and is worked out only
for an iteration that may be accepted. Both leave the links' fixed costs to `routing.py`.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints, unsigned
from ...base.jit import kernel, subroutine
from ...electrical.catalogue import TypeTable, catalogue_of, price_with_reserve
from ...model.failures import curtailed
from ...model.problem import Problem
from ..annealing.accounting import excess


class RingPrices(NamedTuple):
    """`RingPrices` hold what it takes to price a ring.

    `price` and `rating` belong to the cheapest cable type for each load: the price of a metre, and
    the load that the type can carry. Entry 0 is for an open link, which is rated for one turbine.
    `max_load` is the most that a cable may carry without a penalty, and may lie below the table's
    end. `price_with_reserve` looks in `types` for the cheapest cable that is rated for one load
    and has the losses of another.

    `outage_price` is what the failures of a metre of cable cost, for each unit of load that is held
    back meanwhile. It is 0 for fully rated rings, which hold nothing back. `output_excess`
    describes how the turbines' output varies with the wind (see `Failures.excess`).
    """

    is_fully_rated: bool
    is_balanced: bool  # The two halves may differ by at most one turbine.
    ignores_opening: bool  # The cables cost the same wherever a ring is open.
    has_one_price: bool  # A metre costs the same in every link.
    prices_losses: bool  # The rings are fully rated, and their losses have a price.
    least_load: int  # An open link is rated for this.
    max_load: int
    price: Floats
    rating: Floats
    types: TypeTable  # This is empty unless `prices_losses` holds.
    outage_price: float
    output_excess: Floats


def ring_prices_of(problem: Problem) -> RingPrices:
    is_full, failures = problem.rules.ring_rating == "full", problem.failures
    catalogue, load = catalogue_of(problem), np.arange(problem.max_load + 1)
    rated_load = np.maximum(load, problem.turbine_load.min())
    price, rating = catalogue.price_and_rating(load, rated_load)
    has_losses = bool(catalogue.types.loss_price.any())
    has_one_price = not has_losses and bool(np.ptp(price) == 0)
    return RingPrices(
        is_full,
        problem.rules.balanced,
        not has_losses and (is_full or has_one_price),
        has_one_price,
        is_full and has_losses,
        int(problem.turbine_load.min()),
        problem.max_load,
        price,
        rating,
        TypeTable._make(each[: None if is_full and has_losses else 0] for each in catalogue.types),
        failures.price * failures.full_mwh if failures and not is_full else 0.0,
        failures.excess if failures else np.zeros(0),
    )


@subroutine
def rough_cost_of(
    prices: RingPrices, length: Floats, before: Ints, size: int
) -> tuple[float, int, int]:
    """Return a ring's rough cost, its overload and its opening.

    A fully rated ring, and one whose opening makes no difference to its cost, is opened as near to
    its middle as the least overload allows.
    """
    first, last, overload = openings_of(prices, before, size)
    if prices.is_fully_rated or prices.ignores_opening:
        first = last = min(max(first, size // 2), last)
    least, best = math.inf, first
    for opening in range(first, last + 1):
        cost = _cable_cost(prices, length, before, size, opening)
        if cost < least:
            least, best = cost, opening
    return least, overload, best


@subroutine
def exact_cost_of(
    prices: RingPrices, length: Floats, before: Ints, size: int, scratch: Floats
) -> float:
    """Return a ring's cost with its failures, at its best opening."""
    first, last, _ = openings_of(prices, before, size)
    least = math.inf
    for opening in range(first, last + 1):
        cost = _cable_cost(prices, length, before, size, opening)
        if prices.outage_price and cost < least:
            cost += _outage_cost(prices, length, before, size, opening, scratch)
        least = min(least, cost)
    return least


@kernel
def cost_at(
    prices: RingPrices, length: Floats, before: Ints, size: int, opening: int, scratch: Floats
) -> float:
    """Return a ring's cost with its failures, at this opening."""
    cost = _cable_cost(prices, length, before, size, opening)
    if prices.outage_price:
        cost += _outage_cost(prices, length, before, size, opening, scratch)
    return cost


@kernel
def overload_of(prices: RingPrices, total: int, left: int) -> int:
    """Return the load above `max_load`: that of both halves, or of a whole fully rated ring."""
    if prices.is_fully_rated:
        return excess(total, prices.max_load)
    return excess(left, prices.max_load) + excess(total - left, prices.max_load)


@kernel
def price_at(prices: RingPrices, load_before: int, total: int, left: int) -> float:
    """Return the price of a metre of the link that has this load before it.

    A load beyond the thickest cable gets that cable's price, as overload has a penalty of its own.
    """
    most = len(prices.price) - 1
    load = min(abs(load_before - left), most)
    if not prices.is_fully_rated:
        return prices.price[unsigned(load)]
    rated_load = min(max(load_before, total - load_before), most)
    return price_with_reserve(prices.price, prices.types, load, rated_load)


@kernel
def openings_of(prices: RingPrices, before: Ints, size: int) -> tuple[int, int, int]:
    """Return the first and the last opening with the least overload, and that overload.

    Only these openings and those between them are priced, so a low overload goes before a low cost.
    """
    low, high = (size // 2, (size + 1) // 2) if prices.is_balanced else (0, size)
    if prices.is_fully_rated:
        return low, high, overload_of(prices, before[size], 0)
    first, last, least = low, low, 2 * before[size] + 1
    for opening in range(low, high + 1):
        overload = overload_of(prices, before[size], before[unsigned(opening)])
        if overload < least:
            first, least = opening, overload
        if overload == least:
            last = opening
    return first, last, least


@kernel
def _cable_cost(prices: RingPrices, length: Floats, before: Ints, size: int, opening: int) -> float:
    cost, total, left = 0.0, before[size], before[opening]
    if prices.has_one_price:
        for place in range(unsigned(size + 1)):
            cost += length[place]
        return cost * prices.price[0]
    for place in range(unsigned(size + 1)):
        cost += length[place] * price_at(prices, before[place], total, left)
    return cost


@kernel
def _outage_cost(
    prices: RingPrices, length: Floats, before: Ints, size: int, opening: int, rating: Floats
) -> float:
    """Return the cost of the energy that a half-rated ring loses through failures.

    Each link fails in proportion to its length. The open link is then switched on, and the turbines
    that were cut off send their power round to the other `end`. `curtailed` gives the mean load
    that the cables on that side cannot take. `rating` is a scratch array for the links' ratings.
    """
    for place in range(size + 1):
        load = abs(before[place] - before[opening])
        rating[place] = prices.rating[min(load, len(prices.rating) - 1)]
    lost = 0.0
    for place in range(size + 1):
        if place != opening:
            end = size if place < opening else 0
            lost += length[place] * curtailed(prices.output_excess, before, rating, place, end)
    return prices.outage_price * lost
