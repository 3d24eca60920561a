"""Draw the candidates: the routes among which a search chooses, for each pair in the graph.

A pair gets its shortest route. If nodes are in the way of that, it also gets the routes that pass
all of them on one side (`bending.py`). A feeder that is likely to be used gets some detours too
(`detours.py`). If none of these is allowed, the pair gets a blocked candidate, so that a search can
start from any layout. Routes over the ground and kept routes are added next, and at last all are
shaped for the installation rules.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, among, keys_of
from ..base.geometry import norm
from ..base.jit import compiled, kernel, subroutine
from ..base.parallel import ONE_THREAD, Executor
from ..ground.lengths import weights_between
from ..ground.visibility import VisibilityGraph, visibility_of
from ..model.problem import Problem
from .bending import (
    LEFT,
    MOST_NEW_DISCS,
    RIGHT,
    SAME_SIDE,
    KeepOuts,
    Pair,
    add_disc,
    bend_round_nodes,
    keep_outs_of,
    keeps_clear,
    start_band,
    worst_violation,
)
from .detours import MOST_VIAS, Vias, band_round_both, find_vias, new_vias
from .graph import CandidateGraph
from .kept import with_kept_routes
from .links import Links, new_links, select
from .measuring import measured
from .rubber_band import MOST_VERTICES_PER_DISC, RubberBand, draw, new_band, pull_tight

LIKELY_FEEDER = 1.3  # A feeder within this factor of its turbine's lightest gets detours.


class Requests(NamedTuple):
    """`Requests` says which routes each pair of nodes in `ends` should get.

    The pivots of pair i's shortest route are `corners[start[i] : start[i + 1]]`. `may_bend` tells
    whether its routes may bend round nodes, and `detours` is how many more routes it should get, on
    the far side of a turbine or two.
    """

    ends: Ints
    start: Ints
    corners: Ints
    may_bend: Flags
    detours: Ints


def candidate_links(graph: CandidateGraph, detours: int = 0) -> Links:
    """Return at least one candidate a pair, and up to `detours` more for a likely feeder."""
    problem, pairs = graph.problem, graph.pairs
    turbine, node = pairs.T.copy()
    is_feeder = node >= problem.turbine_count
    shortest = graph.weights_in(graph.nearest)[turbine]
    is_short = weights_between(graph.lengths, turbine, node) <= LIKELY_FEEDER * shortest
    is_likely = is_feeder & (is_short | (node == graph.assigned[turbine]))
    start, corners = visibility_of(problem).route_corners(pairs)
    # A ring along a row of turbines goes out by every other one, and back by the rest.
    may_bend = is_feeder | (np.diff(start) > 0) | problem.rules.has_rings
    # The links of a start should not be blocked for want of a small bend.
    given = pairs[:0] if graph.start is None else np.r_[graph.start.ends, graph.start.links]
    may_bend = (may_bend | among(pairs, given)) & problem.rules.bends
    requests = Requests(pairs, start, corners, may_bend, detours * (may_bend & is_likely))
    links = _all_links(graph, requests, keep_clear=not problem.rules.allow_crossings)
    if problem.rules.min_angle and problem.rules.bends_for_rules:
        from .shaping.candidates import CandidateShaper

        shaper = CandidateShaper.of(problem, graph.executor)
        links = shaper.with_splayed(links, np.r_[pairs[is_feeder], given])
    return links


def best_links(graph: CandidateGraph, pairs: Ints, keep_clear: bool) -> Links:
    """Return the lightest candidate for each of these sorted pairs.

    On a flat farm it bends only round corners. With `keep_clear`, it is blocked if it passes a node
    too closely.
    """
    requests = _without_detours(visibility_of(graph.problem), pairs, may_bend=False)
    links = _all_links(graph, requests, keep_clear)
    return select(links, np.flatnonzero(np.diff(keys_of(links.ends), prepend=-1)))


def links_on(visibility: VisibilityGraph, problem: Problem, pairs: Ints) -> Links:
    """Return those routes of the pairs that are allowed in a visibility graph with more walls."""
    pairs = pairs[np.isfinite(visibility.route_lengths(pairs))]
    requests = _without_detours(visibility, pairs, problem.rules.bends)
    links = shaped(problem, _flat_links(problem, requests, keep_clear=True))
    return select(links, np.flatnonzero(~links.blocked))


def routes_of_a_pair(problem: Problem, pair: Ints) -> Links:
    """Return the flat routes of one sorted pair with all its detours, or none if it has no way."""
    visibility, pairs = visibility_of(problem), pair[None]
    pairs = pairs[np.isfinite(visibility.route_lengths(pairs))]
    requests = _without_detours(visibility, pairs, problem.rules.bends)
    requests = requests._replace(detours=2 * MOST_VIAS * requests.may_bend)
    return _flat_links(problem, requests, keep_clear=not problem.rules.allow_crossings)


def _without_detours(visibility: VisibilityGraph, pairs: Ints, may_bend: bool) -> Requests:
    detours = np.zeros(len(pairs), np.int64)
    return Requests(pairs, *visibility.route_corners(pairs), np.full(len(pairs), may_bend), detours)


def _all_links(graph: CandidateGraph, requests: Requests, keep_clear: bool) -> Links:
    """Return the flat candidates, together with the routes over the ground and the kept routes."""
    links = _flat_links(graph.problem, requests, keep_clear)
    if graph.problem.routes_on_ground:
        from .on_ground.alternatives import with_routes_on_ground

        links = with_routes_on_ground(graph.problem, links, requests.ends, graph.executor)
    return shaped(graph.problem, with_kept_routes(graph.problem, links), graph.executor)


def shaped(problem: Problem, links: Links, executor: Executor = ONE_THREAD) -> Links:
    """Return the candidates as the installation rules shape them, if there are any."""
    if not problem.shapes_routes:
        return links
    from .shaping.candidates import CandidateShaper

    return CandidateShaper.of(problem, executor).shaped(links)


def _flat_links(problem: Problem, requests: Requests, keep_clear: bool) -> Links:
    """Draw the requested routes without regard to the ground, and measure them.

    Kernels cannot allocate, so the space for the vertices is guessed, and doubled if it runs out.
    """
    keep_outs = keep_outs_of(problem, keep_clear)
    corners, routes = np.diff(requests.start), 1 + 2 * requests.may_bend + requests.detours
    band = new_band(int(corners.max(initial=0)) + MOST_NEW_DISCS + 5)  # 2 ends, 2 vias, 1 spare
    vias = new_vias(int(requests.detours.max(initial=0)))
    for_one_pair = int(routes.max(initial=1)) * MOST_VERTICES_PER_DISC * len(band.centre)
    space = int(routes @ (corners + 3))  # Most routes have their ends, and at most one more bend.
    while True:
        ends, start = np.zeros((routes.sum(), 2), np.int64), np.zeros(routes.sum() + 1, np.int64)
        links = new_links(problem, ends, start, np.empty(space + for_one_pair, complex))
        count = _route_all(keep_outs, requests, band, vias, links, space)
        if count != NONE:
            return measured(problem, select(links, np.arange(count)))
        space *= 2


@compiled
def _route_all(
    keep_outs: KeepOuts, requests: Requests, band: RubberBand, vias: Vias, links: Links, space: int
) -> int:
    """Fill `links`, and return their number, or NONE if they have more than `space` vertices."""
    count = 0
    for number in range(len(requests.ends)):
        if links.start[count] > space:
            return NONE
        first, second = requests.ends[number, 0], requests.ends[number, 1]
        corners = requests.corners[requests.start[number] : requests.start[number + 1]]
        may_bend, detours = requests.may_bend[number], requests.detours[number]
        pair = Pair(number, first, second, corners, may_bend, detours, count)
        count = _route_pair(keep_outs, pair, band, vias, links)
    return count


@kernel
def _route_pair(keep_outs: KeepOuts, pair: Pair, band: RubberBand, vias: Vias, links: Links) -> int:
    """Write the pair's candidates into `links`, and return the number after the last of them."""
    link, detours = pair.first_link, pair.detours
    start_band(keep_outs, pair, band)
    is_tight = pull_tight(band)
    is_clear = is_tight and worst_violation(keep_outs, pair, band, SAME_SIDE)[1] == 0
    via_count = find_vias(keep_outs, band, min(detours, MOST_VIAS), vias) if is_tight else 0

    for side in (SAME_SIDE, LEFT, RIGHT):
        if side == SAME_SIDE or (pair.may_bend and not is_clear):
            start_band(keep_outs, pair, band)
            link += _add_route(keep_outs, pair, band, side, links, link)
    for via in range(via_count):
        start_band(keep_outs, pair, band)
        add_disc(keep_outs, pair, band, vias.place[via], vias.pivot[via])
        link += _add_route(keep_outs, pair, band, SAME_SIDE, links, link)
    for other in range(via_count if detours > MOST_VIAS else 0):
        for via in range(other):
            wants_more = link - pair.first_link < detours
            if wants_more and band_round_both(keep_outs, pair, band, vias, via, other):
                link += _add_route(keep_outs, pair, band, SAME_SIDE, links, link)
    if link == pair.first_link:
        start_band(keep_outs, pair, band)
        _add_blocked(pair, band, links, link)
        link += 1
    return link


@subroutine
def _add_route(
    keep_outs: KeepOuts, pair: Pair, band: RubberBand, side: int, links: Links, link: int
) -> bool:
    """Draw the band as candidate `link`. Return False if it is not allowed, or is a repeat."""
    if not bend_round_nodes(keep_outs, pair, band, side):
        return False
    links.ends[link, 0], links.ends[link, 1] = pair.first, pair.second
    links.start[link + 1] = draw(band, links.vertex, links.pivot, links.start[link])
    for other in range(pair.first_link, link):
        if _are_one_line(links, other, link):
            return False
    return keeps_clear(keep_outs, pair, links.vertex, links.start[link], links.start[link + 1])


@kernel
def _add_blocked(pair: Pair, band: RubberBand, links: Links, link: int) -> None:
    """Write a blocked candidate right through the corners, which is always inside the area."""
    for disc in range(band.size[0]):
        links.vertex[links.start[link] + disc] = band.centre[disc]
        links.pivot[links.start[link] + disc] = band.pivot[disc]
    links.ends[link, 0], links.ends[link, 1] = pair.first, pair.second
    links.start[link + 1], links.blocked[link] = links.start[link] + band.size[0], True


@kernel
def _are_one_line(links: Links, one: int, other: int) -> bool:
    """Tell whether two routes of a pair have the same first bend and the same length.

    Their other pivots may differ: along a row, one of them may graze a turbine.
    """
    same_bend = links.pivot[links.start[one] + 1] == links.pivot[links.start[other] + 1]
    return same_bend and abs(_map_length(links, one) - _map_length(links, other)) < 1e-6


@kernel
def _map_length(links: Links, link: int) -> float:
    length = 0.0
    for entry in range(links.start[link] + 1, links.start[link + 1]):
        length += norm(links.vertex[entry] - links.vertex[entry - 1])
    return length
