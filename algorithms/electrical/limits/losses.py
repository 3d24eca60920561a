"""This module keeps the limit on a layout's loss at the least cost.

With a price on the loss, each group can be sized alone. So the price is found at which the layout
just keeps the limit, as in a Lagrangian relaxation. That leaves a little of the limit unused. A
knapsack over each group's next best options then spends the rest.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import Flags, Floats, Ints
from .groups import Groups, Options, Sized

HIGHEST_PRICE = 1e4  # At this multiple of cost over loss, only the loss matters.
MOST_PRICES = 12  # Each price that is tried about halves the range.
SLOTS_IN_ALL, LEAST_SLOTS, MOST_SLOTS = 2000, 4, 256  # The groups share so many options.
MOST_STATES = 600  # The knapsack keeps the best state in each of so many ranges of loss.


def within_loss_limit(groups: Groups, offered: Flags, fully: bool) -> tuple[Sized, float]:
    """Return the cheapest types that keep the limit, and the price on the loss that leads to them.

    If none do, those with the least loss are returned, and each link has the excess in its breach.
    """
    limit, over = groups.problem.max_loss_mw, groups.best(offered, 0.0, fully)
    if over.loss <= limit:
        return over, 0.0
    price = HIGHEST_PRICE * over.cost / over.nominal_loss
    within = groups.best(offered, price, fully)
    if within.loss > limit:
        return within._replace(breach=within.breach + min(1, within.loss / limit - 1)), price
    for _ in range(MOST_PRICES):
        if over.nominal_loss <= within.nominal_loss or within.cost <= over.cost:
            break
        price = (within.cost - over.cost) / (over.nominal_loss - within.nominal_loss)
        found = groups.best(offered, price, fully)
        if found.cost in (within.cost, over.cost):
            break
        over, within = (found, within) if found.loss > limit else (over, found)
    if fully:
        slots = np.clip(SLOTS_IN_ALL // (groups.group.max() + 1), LEAST_SLOTS, MOST_SLOTS)
        options = groups.options(offered, price, fully, int(slots))
        if (chosen := _knapsack(options, price, limit)) is not None:
            within = min(within, groups.with_options(options, chosen), key=lambda each: each.rank)
    return within, price


def _knapsack(options: Options, price: float, limit: float) -> Ints | None:
    """Return an option for each group, so that together they keep the limit at a low cost.

    A *state* is a choice for the groups so far. It stays if no other is cheaper and loses less.
    """
    overload = np.where(options.breach < np.inf, options.overload, np.inf)
    breach = np.where(overload == overload.min(axis=0), options.breach, np.inf)
    is_usable = breach == breach.min(axis=0)
    cost, loss, history = np.zeros(1), np.zeros(1), []
    for usable, own_cost, own_loss in zip(is_usable.T, options.cost.T, options.loss.T):
        own = np.flatnonzero(usable)
        own = own[_best_states(own_cost[own], own_loss[own], price)]
        cost = np.add.outer(cost, own_cost[own]).ravel()
        loss = np.add.outer(loss, own_loss[own]).ravel()
        kept = _best_states(cost, loss, price)
        cost, loss = cost[kept], loss[kept]
        history.append((kept // len(own), own[kept % len(own)]))
    if loss.min() > limit:
        return None
    state, chosen = np.where(loss <= limit, cost, np.inf).argmin(), []
    for before, option in reversed(history):
        chosen.append(option[state])
        state = before[state]
    return np.array(chosen[::-1])


def _best_states(cost: Floats, loss: Floats, price: float) -> Ints:
    order = np.lexsort((cost, loss))
    order = order[np.diff(np.minimum.accumulate(cost[order]), prepend=np.inf) < 0]
    if len(order) <= MOST_STATES:
        return order
    ranges = np.floor((loss[order] - loss[order[0]]) * MOST_STATES / np.ptp(loss[order]))
    best_first = np.argsort(cost[order] + price * loss[order], kind="stable")
    return order[best_first[np.unique(ranges[best_first], return_index=True)[1]]]
