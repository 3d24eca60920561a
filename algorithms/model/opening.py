"""Where each loop is best opened, and what its links must then be rated for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from .loops import Loop, Operation
from .outages import lost_in, with_substations
from .problem import Problem

MOST_OPENINGS = 100  # that are priced in one loop: those nearest to its middle
MOST_SWEEPS = 10  # over loops that share links


class Duty(NamedTuple):
    """By link, in normal operation."""

    ends: Ints  # power flows from the first to the second
    load: Ints
    need: Ints  # the load that it is rated for


class Laid(NamedTuple):
    """By link."""

    ends: Ints
    length: Floats
    circuits: Ints
    cable: Ints  # NONE where the type is still to be chosen
    is_marked: Flags  # as open

    @classmethod
    def freely(cls, ends: Ints, length: Floats, circuits: Ints | None = None) -> Laid:
        ones = np.ones(len(ends), np.int64)
        return cls(ends, length, ones if circuits is None else circuits, NONE * ones, ones < 0)


def duty_of(problem: Problem, laid: Laid) -> Duty:
    """With each loop open at its best place, unless one of its links is marked."""
    operation = Operation(problem, laid.ends, laid.is_marked)
    for _ in range(MOST_SWEEPS):
        has_moved, uses = False, np.zeros(len(operation.ends), np.int64)
        for loop in operation.loops():
            uses[loop.links] += 1
            if laid.is_marked[loop.links[loop.opening]]:
                continue
            if (opening := _best_opening(problem, laid, loop)) != loop.opening:
                operation.reopen(loop, opening)
                has_moved = True
        if not has_moved or uses.max() < 2:
            break
    load = operation.link_loads
    need = np.maximum(load, problem.turbine_load.min())
    if problem.rules.ring_rating == "full":
        need = np.maximum(need, _loads_after_failures(problem, laid, operation))
    return Duty(operation.link_ends, load[: len(laid.ends)], need[: len(laid.ends)])


def _best_opening(problem: Problem, laid: Laid, loop: Loop) -> int:
    """By balance if that is asked for, then overload, then cost, and then the evenest halves."""
    is_cable = loop.links < len(laid.ends)
    links, places = loop.links[is_cable], np.flatnonzero(is_cable)
    off_centre = np.abs(2 * loop.before - loop.before[-1])
    places = places[np.argsort(off_centre[places], kind="stable")[:MOST_OPENINGS]]
    load = loop.carried(places)
    need = np.maximum(load, problem.turbine_load.min())
    if problem.rules.ring_rating == "full":
        need = np.broadcast_to(loop.most_carried, load.shape)
    circuits, stated = laid.circuits[links], laid.cable[links]
    best = problem.best_cable(load[:, is_cable], circuits, need[:, is_cable])
    cable = np.where(stated == NONE, best, stated)
    rating = np.empty(load.shape)
    rating[:, ~is_cable] = problem.rules.substation_capacity[loop.links[~is_cable] - len(laid.ends)]
    rating[:, is_cable] = problem.rating(cable, circuits)

    overload = np.maximum(0, load - np.floor(rating + 1e-9)).sum(axis=1)
    uneven = np.abs(2 * loop.turbines[places] - loop.turbines[-1]) // 2 * problem.rules.balanced
    fit = np.flatnonzero(uneven == uneven.min())
    fit = fit[overload[fit] == overload[fit].min()]
    length = laid.length[links]
    cost = np.add(*problem.prices.bill(length, cable[fit], load[fit][:, is_cable])).sum(axis=1)
    if (failures := problem.failures) and failures.price:
        lost = np.array([lost_in(failures, loop, rating[each], places[each]) for each in fit])
        cost += failures.price * failures.full_mwh * lost[:, is_cable] @ length
    return int(places[fit[np.argmax(cost <= cost.min() * (1 + 1e-9))]])


def _loads_after_failures(problem: Problem, laid: Laid, operation: Operation) -> Ints:
    """The most on each link. Of several open links, the one that overloads least is closed."""
    thickest = int(np.argmax([cable.capacity for cable in problem.cable_types]))
    cable = np.where(laid.cable == NONE, thickest, laid.cable)
    rating = np.floor(with_substations(problem, problem.rating(cable, laid.circuits)) + 1e-9)
    relief: dict[int, tuple[tuple[float, int], Loop, int]] = {}  # by the link that fails
    for loop in operation.loops():
        for place in np.flatnonzero(loop.links < len(laid.ends)).tolist():
            link, carried = int(loop.links[place]), loop.carried(place)
            rank = max(0, (carried - rating[loop.links]).max()), carried.max()
            if link not in relief or rank < relief[link][0]:
                relief[link] = rank, loop, place
    most = np.zeros(len(rating), np.int64)
    for _, loop, place in relief.values():
        most[loop.links] = np.maximum(most[loop.links], loop.carried(place))
    return most
