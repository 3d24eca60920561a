"""This module finds where each loop is best opened, and what its links must be rated for."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..model.network import Sections
from ..model.problem import Problem
from .catalogue import catalogue_of
from .loading import Loading, group_of_links
from .loops import Loop, NormalOperation
from .outages import lost_in, ratings_with_substations

MOST_OPENINGS = 100  # Only this many places, those nearest to its middle, are priced in a loop.
MOST_SWEEPS = 10  # Loops that share links move each other's best opening, so they take turns.
MOST_VERSIONS = 15  # Under electrical limits, each ring is sized for so many of its best openings.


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
            if (opening := _best_openings(problem, cables, loop)[0][0]) != loop.opening:
                operation.reopen(loop, opening)
                has_moved = True
        if not has_moved or uses.max() < 2:
            break
    if problem.has_limits and operation.is_open.any() and (cables.stated == NONE).any():
        _open_for_the_limits(problem, cables, operation, is_marked_open)
    return _loading(problem, cables, operation)


def _loading(problem: Problem, cables: _Cables, operation: NormalOperation) -> Loading:
    load, count = operation.link_loads, operation.link_count
    rated_load = np.maximum(load, problem.turbine_load.min())
    if problem.rules.ring_rating == "full":
        rated_load = np.maximum(rated_load, _loads_after_failures(problem, cables, operation))
    return Loading(operation.link_ends, load[:count], rated_load[:count])


def _open_for_the_limits(
    problem: Problem, cables: _Cables, operation: NormalOperation, is_marked_open: Flags | None
) -> None:
    """Move each ring's opening to where its types under the electrical limits cost least.

    Loops that share a feeder stay open where they are.
    """
    from .limits.groups import Groups, Version
    from .limits.types import with_best_types

    group = group_of_links(problem.turbine_count, operation.link_ends)
    is_open = operation.is_open[: len(group)]
    is_free = is_open & (np.bincount(group, is_open) == 1)[group]
    is_free &= True if is_marked_open is None else ~is_marked_open
    rings = [loop for loop in operation.loops() if is_free[loop.links[loop.opening]]]
    openings = [_best_openings(problem, cables, ring) for ring in rings]

    def reopen(numbers: Ints) -> Floats:
        """Give each ring its opening of this number, and return what failures then cost."""
        failure_cost = np.zeros(len(group))
        for index, (ring, (places, costs)) in enumerate(zip(rings, openings)):
            link = ring.links[ring.opening]
            number = min(numbers[link], len(places) - 1)
            operation.reopen(ring, places[number])
            rings[index], failure_cost[link] = ring._replace(opening=places[number]), costs[number]
        return failure_cost

    versions = []
    for number in range(min(MOST_VERSIONS, max((len(each[0]) for each in openings), default=0))):
        failure_cost = reopen(np.full(len(group), number))
        versions.append(Version(_loading(problem, cables, operation), failure_cost))
    if len(versions) > 1:
        reopen(with_best_types(Groups(problem, versions, *cables)).version)


def _best_openings(problem: Problem, cables: _Cables, loop: Loop) -> tuple[list[int], Floats]:
    """Return the places where the loop may be open, the best first, and what failures cost there.

    They are those with the best balance of turbines if that is asked for, and then with the least
    overload. They are ranked by their cost by load, and then by how evenly they halve the load.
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
    failure_cost = np.zeros(len(fit))
    if (failures := problem.failures) and failures.price:
        lost = np.array([lost_in(failures, loop, rating[each], places[each]) for each in fit])
        failure_cost = failures.price * failures.full_mwh * lost[:, is_cable] @ length
    cost += failure_cost
    order = np.argsort(np.maximum(cost, cost.min() * (1 + 1e-9)), kind="stable")
    return places[fit[order]].tolist(), failure_cost[order]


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
