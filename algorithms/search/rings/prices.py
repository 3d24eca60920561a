"""What a ring's cables cost, with its open link at the best place.

A ring of n turbines has the links 0 to n. `before` has the load between its beginning and each.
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
    is_full: bool
    is_balanced: bool
    is_flat: bool  # where a ring is open makes no difference to its price
    max_load: int
    # By load, of a cable with just that need. At 0 is the open link.
    price: Floats
    rating: Floats
    types: TypeTable  # This is empty unless the rings are fully rated and their losses priced.
    outage_price: float  # for a metre and a unit of load that is held back
    output_excess: Floats  # see `Failures.excess`


def ring_prices_of(problem: Problem) -> RingPrices:
    is_full, failures = problem.rules.ring_rating == "full", problem.failures
    catalogue, load = catalogue_of(problem), np.arange(problem.max_load + 1)
    price, rating = catalogue.price_and_rating(load, np.maximum(load, problem.turbine_load.min()))
    has_losses = bool(catalogue.types.loss_price.any())
    return RingPrices(
        is_full,
        problem.rules.balanced,
        not has_losses and (is_full or bool(np.ptp(price) == 0)),
        problem.max_load,
        price,
        rating,
        TypeTable._make(each[: None if is_full and has_losses else 0] for each in catalogue.types),
        failures.price * failures.full_mwh if failures and not is_full else 0.0,
        failures.excess if failures else np.zeros(0),
    )


class RingCost(NamedTuple):
    cost: float
    overload: int
    opening: int


@subroutine
def rough_bill(prices: RingPrices, length: Floats, before: Ints, size: int) -> RingCost:
    """Without failures. A fully rated ring is taken to be open in its middle."""
    first, last, overload = _openings(prices, before, size)
    if prices.is_full or prices.is_flat:
        first = last = min(max(first, size // 2), last)
    least, best = math.inf, first
    for opening in range(first, last + 1):
        cost = _cables(prices, length, before, size, opening)
        if cost < least:
            least, best = cost, opening
    return RingCost(least, overload, best)


@kernel
def overload_of(prices: RingPrices, total: int, left: int) -> int:
    """Of a ring that is open after this much of its load."""
    if prices.is_full:
        return excess(total, prices.max_load)
    return excess(left, prices.max_load) + excess(total - left, prices.max_load)


@kernel
def price_at(prices: RingPrices, before: int, total: int, left: int) -> float:
    """Of a metre of the link that has this load before it, in such a ring."""
    most = len(prices.price) - 1
    load = min(abs(before - left), most)
    if not prices.is_full:
        return prices.price[unsigned(load)]
    rated_load = min(max(before, total - before), most)
    return price_with_reserve(prices.price, prices.types, load, rated_load)


@subroutine
def exact_bill(
    prices: RingPrices, length: Floats, before: Ints, size: int, rating: Floats
) -> float:
    """`rating` is room to work in."""
    first, last, _ = _openings(prices, before, size)
    least = math.inf
    for opening in range(first, last + 1):
        cost = _cables(prices, length, before, size, opening)
        if prices.outage_price and cost < least:
            cost += _failures(prices, length, before, size, opening, rating)
        least = min(least, cost)
    return least


@kernel
def _openings(prices: RingPrices, before: Ints, size: int) -> tuple[int, int, int]:
    """The first and the last of those with the least overload, and that overload."""
    low, high = (size // 2, (size + 1) // 2) if prices.is_balanced else (0, size)
    first, last, least = low, low, 2 * before[size] + 1
    for opening in range(low, high + 1):
        overload = overload_of(prices, before[size], before[unsigned(opening)])
        if overload < least:
            first, least = opening, overload
        if overload == least:
            last = opening
    return first, last, least


@kernel
def _cables(prices: RingPrices, length: Floats, before: Ints, size: int, opening: int) -> float:
    cost, total, left = 0.0, before[size], before[opening]
    for place in range(unsigned(size + 1)):
        cost += length[place] * price_at(prices, before[place], total, left)
    return cost


@kernel
def _failures(
    prices: RingPrices, length: Floats, before: Ints, size: int, opening: int, rating: Floats
) -> float:
    for place in range(size + 1):
        load = abs(before[place] - before[opening])
        rating[place] = prices.rating[min(load, len(prices.rating) - 1)]
    lost = 0.0
    for place in range(size + 1):
        if place != opening:
            end = size if place < opening else 0
            lost += length[place] * curtailed(prices.output_excess, before, rating, place, end)
    return prices.outage_price * lost
