"""This module finds where each loop is best opened, and what its links must be rated for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..model.network import Sections
from ..model.problem import Problem
from .catalogue import catalogue_of
from .loops import Loop, NormalOperation
from .outages import lost_in, ratings_with_substations
from .sizing import Loading

MOST_OPENINGS = 100  # Only this many places, those nearest to its middle, are priced in a loop.
MOST_SWEEPS = 10  # Loops that share links move each other's best opening, so they take turns.


class _Cables(NamedTuple):
    """`_Cables` holds, by link, what the choice of an opening depends on."""

    length: Floats
    circuits: Ints
    stated: Ints  # This is NONE where the type is still to be chosen.


def loading_of(
    problem: Problem,
    ends: Ints,
    sections: Sections,
    circuits: Ints | None = None,
    is_marked_open: Flags | None = None,
) -> Loading:
    """Open each loop at its best link, unless one of its links is marked, and add up the loads."""
    circuits = np.ones(len(ends), np.int64) if circuits is None else circuits
    cables = _Cables(sections.link_length, circuits, sections.thinnest)
    operation = NormalOperation(problem, ends, is_marked_open)
    for _ in range(MOST_SWEEPS):
        has_moved, uses = False, np.zeros(len(operation.ends), np.int64)
        for loop in operation.loops():
            uses[loop.links] += 1
            if is_marked_open is not None and is_marked_open[loop.links[loop.opening]]:
                continue
            if (opening := _best_opening(problem, cables, loop)) != loop.opening:
                operation.reopen(loop, opening)
                has_moved = True
        if not has_moved or uses.max() < 2:
            break
    load = operation.link_loads
    rated_load = np.maximum(load, problem.turbine_load.min())
    if problem.rules.ring_rating == "full":
        rated_load = np.maximum(rated_load, _loads_after_failures(problem, cables, operation))
    return Loading(operation.link_ends, load[: len(ends)], rated_load[: len(ends)])


def _best_opening(problem: Problem, cables: _Cables, loop: Loop) -> int:
    """Return the best place to open the loop.

    The places are ranked by the balance of turbines if that is asked for, then by overload, then by
    cost, and then by how evenly they halve the load.
    """
    catalogue, count = catalogue_of(problem), len(cables.length)
    is_cable = loop.links < count
    links, places = loop.links[is_cable], np.flatnonzero(is_cable)
    off_centre = np.abs(2 * loop.before - loop.before[-1])
    places = places[np.argsort(off_centre[places], kind="stable")[:MOST_OPENINGS]]
    load = loop.carried(places)
    rated_load = np.maximum(load, problem.turbine_load.min())
    if problem.rules.ring_rating == "full":
        rated_load = np.broadcast_to(loop.most_carried, load.shape)
    circuits, stated = cables.circuits[links], cables.stated[links]
    best = catalogue.cheapest_type(load[:, is_cable], rated_load[:, is_cable], circuits)
    cable = np.where(stated == NONE, best, stated)
    rating = np.empty(load.shape)
    rating[:, ~is_cable] = problem.rules.substation_capacity[loop.links[~is_cable] - count]
    rating[:, is_cable] = catalogue.rating(cable, circuits)

    overload = np.maximum(0, load - np.floor(rating + 1e-9)).sum(axis=1)
    uneven = np.abs(2 * loop.turbines[places] - loop.turbines[-1]) // 2 * problem.rules.balanced
    fit = np.flatnonzero(uneven == uneven.min())
    fit = fit[overload[fit] == overload[fit].min()]
    length = cables.length[links]
    cost = np.add(*catalogue.bill(length, cable[fit], load[fit][:, is_cable])).sum(axis=1)
    if (failures := problem.failures) and failures.price:
        lost = np.array([lost_in(failures, loop, rating[each], places[each]) for each in fit])
        cost += failures.price * failures.full_mwh * lost[:, is_cable] @ length
    return int(places[fit[np.argmax(cost <= cost.min() * (1 + 1e-9))]])


def _loads_after_failures(problem: Problem, cables: _Cables, operation: NormalOperation) -> Ints:
    """Return the most that each link carries after any one link has failed.

    If several open links could be closed, the one that overloads least is. A link without a stated
    type counts as one of the thickest.
    """
    thickest = int(np.argmax([cable.capacity for cable in problem.cable_types]))
    cable = np.where(cables.stated == NONE, thickest, cables.stated)
    rating = np.floor(ratings_with_substations(problem, cable, cables.circuits) + 1e-9)
    relief: dict[int, tuple[tuple[float, int], Loop, int]] = {}  # by failed link
    for loop in operation.loops():
        for place in np.flatnonzero(loop.links < len(cables.length)).tolist():
            link, carried = int(loop.links[place]), loop.carried(place)
            rank = max(0, (carried - rating[loop.links]).max()), carried.max()
            if link not in relief or rank < relief[link][0]:
                relief[link] = rank, loop, place
    most = np.zeros(len(rating), np.int64)
    for _, loop, place in relief.values():
        most[loop.links] = np.maximum(most[loop.links], loop.carried(place))
    return most
