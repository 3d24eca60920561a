"""The routes among which a search chooses, for each pair of nodes in the graph.

A pair gets its shortest route; if nodes are in its way, those that pass all of them on one side;
and for a likely feeder some detours. If none of these is allowed, it gets a blocked link, so that a
search can start from any layout.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, among, keys_of
from ..base.geometry import norm
from ..base.jit import compiled, kernel, subroutine
from ..ground.lengths import weights_between
from ..ground.visibility import VisibilityGraph, visibility_of
from ..model.problem import Problem
from .bending import (
    AS_IT_LIES,
    LEFT,
    MOST_DODGES,
    RIGHT,
    KeepOuts,
    Pair,
    add_disc,
    dodge_nodes,
    keep_outs_of,
    keeps_clear,
    lay_shortest,
    nearest_intruder,
)
from .detours import MOST_VIAS, Vias, find_vias, lay_round_both, new_vias
from .graph import CandidateGraph
from .kept import with_kept_routes
from .links import Links, links_along, select
from .measuring import measured
from .rubber_band import MOST_VERTICES_PER_DISC, RubberBand, draw, new_band, pull_tight

SPARE_FEEDER = 1.3  # a feeder this much longer than the turbine's shortest gets no detours


class Requests(NamedTuple):
    """By pair of nodes."""

    ends: Ints
    start: Ints  # into `corners`
    corners: Ints  # the pivots of the shortest route
    dodges: Flags  # whether it may bend around nodes in its way
    detours: Ints  # how many more routes it wants, on the far side of a turbine or two


def candidate_links(graph: CandidateGraph, detours: int = 0) -> Links:
    """At least one link for each of the graph's pairs."""
    problem, pairs = graph.problem, graph.pairs
    turbine, node = pairs.T.copy()
    is_feeder = node >= problem.turbine_count
    shortest = graph.weights_in(graph.nearest)[turbine]
    is_short = weights_between(graph.lengths, turbine, node) <= SPARE_FEEDER * shortest
    is_likely = is_feeder & (is_short | (node == graph.home[turbine]))
    start, corners = visibility_of(problem).route_corners(pairs)
    # A ring along a row of turbines goes out by every other one, and back by the rest.
    dodges = is_feeder | (np.diff(start) > 0) | problem.rules.has_rings
    if graph.start is not None:  # its links should not fail for want of a small bend
        dodges |= among(pairs, np.r_[graph.start.ends, graph.start.links])
    dodges &= problem.rules.bends
    requests = Requests(pairs, start, corners, dodges, detours * (dodges & is_likely))
    return _completed(
        graph, _links_for(problem, requests, not problem.rules.allow_crossings), pairs
    )


def best_links(graph: CandidateGraph, pairs: Ints, keep_clear: bool) -> Links:
    """One link for each of these sorted pairs. On a flat sheet, it bends only around corners."""
    start, corners = visibility_of(graph.problem).route_corners(pairs)
    requests = Requests(
        pairs, start, corners, np.zeros(len(pairs), bool), np.zeros(len(pairs), np.int64)
    )
    links = _completed(graph, _links_for(graph.problem, requests, keep_clear), pairs)
    return select(links, np.flatnonzero(np.diff(keys_of(links.ends), prepend=-1)))


def _completed(graph: CandidateGraph, links: Links, pairs: Ints) -> Links:
    if graph.problem.routes_on_ground:
        from .on_ground.alternatives import with_routes_on_ground

        links = with_routes_on_ground(graph.problem, links, pairs, graph.executor)
    return with_kept_routes(graph.problem, links)


def links_on(visibility: VisibilityGraph, problem: Problem, pairs: Ints) -> Links:
    """The shortest allowed links on a variant of the problem's site, where these pairs have any."""
    pairs = pairs[np.isfinite(visibility.route_lengths(pairs))]
    dodges, detours = np.full(len(pairs), problem.rules.bends), np.zeros(len(pairs), np.int64)
    links = _links_for(
        problem, Requests(pairs, *visibility.route_corners(pairs), dodges, detours), True
    )
    return select(links, np.flatnonzero(~links.blocked))


def _links_for(problem: Problem, requests: Requests, keep_clear: bool) -> Links:
    """Compiled steps cannot allocate, so guess the room for vertices, and double it if need be."""
    keep_outs = keep_outs_of(problem, keep_clear)
    corners, routes = np.diff(requests.start), 1 + 2 * requests.dodges + requests.detours
    band = new_band(int(corners.max(initial=0)) + MOST_DODGES + 5)  # ends, vias, one spare
    vias = new_vias(int(requests.detours.max(initial=0)))
    for_one_pair = int(routes.max(initial=1)) * MOST_VERTICES_PER_DISC * len(band.centre)
    room = int(routes @ (corners + 3))  # most routes have their ends, and one more bend at most
    while True:
        links = _empty_links(problem, int(routes.sum()), room + for_one_pair)
        count = _route_all(keep_outs, requests, band, vias, links, room)
        if count != NONE:
            return measured(problem, select(links, np.arange(count)))
        room *= 2


def _empty_links(problem: Problem, count: int, vertices: int) -> Links:
    return links_along(problem, np.zeros((0, 2), np.int64), [])._replace(
        ends=np.zeros((count, 2), np.int64),
        length=np.zeros(count),
        ground=np.zeros(count),
        blocked=np.zeros(count, bool),
        start=np.zeros(count + 1, np.int64),
        vertex=np.empty(vertices, complex),
        pivot=np.empty(vertices, np.int64),
    )


@compiled
def _route_all(
    keep_outs: KeepOuts, requests: Requests, band: RubberBand, vias: Vias, links: Links, room: int
) -> int:
    """Fill `links`, and return their number; NONE if their vertices outgrow `room`."""
    count = 0
    for number in range(len(requests.ends)):
        if links.start[count] > room:
            return NONE
        first, second = requests.ends[number, 0], requests.ends[number, 1]
        corners = requests.corners[requests.start[number] : requests.start[number + 1]]
        pair = Pair(number, first, second, corners, requests.dodges[number])
        count = _route_pair(keep_outs, pair, requests.detours[number], band, vias, links, count)
    return count


@kernel
def _route_pair(
    keep_outs: KeepOuts,
    pair: Pair,
    detours: int,
    band: RubberBand,
    vias: Vias,
    links: Links,
    first: int,
) -> int:
    """Write its links from number `first` on, and return the number after them."""
    lay_shortest(keep_outs, pair, band)
    is_tight = pull_tight(band)
    is_clear = is_tight and nearest_intruder(keep_outs, pair, band, AS_IT_LIES)[1] == 0
    via_count = find_vias(keep_outs, band, min(detours, MOST_VIAS), vias) if is_tight else 0

    link = first
    for side in (AS_IT_LIES, LEFT, RIGHT):
        if side == AS_IT_LIES or (pair.dodges and not is_clear):
            lay_shortest(keep_outs, pair, band)
            link += _add_route(keep_outs, pair, band, side, links, first, link)
    for via in range(via_count):
        lay_shortest(keep_outs, pair, band)
        add_disc(keep_outs, pair, band, vias.place[via], vias.pivot[via])
        link += _add_route(keep_outs, pair, band, AS_IT_LIES, links, first, link)
    for other in range(via_count if detours > MOST_VIAS else 0):
        for via in range(other):
            if link - first < detours and lay_round_both(keep_outs, pair, band, vias, via, other):
                link += _add_route(keep_outs, pair, band, AS_IT_LIES, links, first, link)
    if link == first:
        lay_shortest(keep_outs, pair, band)
        _add_blocked(pair, band, links, link)
        link += 1
    return link


@subroutine
def _add_route(
    keep_outs: KeepOuts,
    pair: Pair,
    band: RubberBand,
    side: int,
    links: Links,
    first: int,
    link: int,
) -> bool:
    """Draw the string as `link`. False if it is not allowed, or repeats one from `first` on."""
    if not dodge_nodes(keep_outs, pair, band, side):
        return False
    links.ends[link, 0], links.ends[link, 1] = pair.first, pair.second
    links.start[link + 1] = draw(band, links.vertex, links.pivot, links.start[link])
    for other in range(first, link):
        if _are_one_line(links, other, link):
            return False
    return keeps_clear(keep_outs, pair, links.vertex, links.start[link], links.start[link + 1])


@kernel
def _add_blocked(pair: Pair, band: RubberBand, links: Links, link: int) -> None:
    """Right through its corners, which is always inside the area."""
    for disc in range(band.size[0]):
        links.vertex[links.start[link] + disc] = band.centre[disc]
        links.pivot[links.start[link] + disc] = band.pivot[disc]
    links.ends[link, 0], links.ends[link, 1] = pair.first, pair.second
    links.start[link + 1], links.blocked[link] = links.start[link] + band.size[0], True


@kernel
def _are_one_line(links: Links, one: int, other: int) -> bool:
    """Their pivots may differ all the same: along a row, one of them may graze a turbine."""
    same_bend = links.pivot[links.start[one] + 1] == links.pivot[links.start[other] + 1]
    return same_bend and abs(_on_the_map(links, one) - _on_the_map(links, other)) < 1e-6


@kernel
def _on_the_map(links: Links, link: int) -> float:
    length = 0.0
    for entry in range(links.start[link] + 1, links.start[link + 1]):
        length += norm(links.vertex[entry] - links.vertex[entry - 1])
    return length
