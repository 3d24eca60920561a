"""The routes that a link may take: the shortest, and those that bend around turbines."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints
from ..base.geometry import Positions, cross, distance_to_segment, dot, norm
from ..base.grid import Grid, cell_size, columns_along, entries_along, new_grid
from ..base.jit import compiled, kernel, subroutine
from ..ground.lengths import lengths_between
from ..ground.site import site_of
from ..ground.walls import Walls, hits_a_wall
from ..model.problem import Rules
from .graph import CandidateGraph
from .links import Links, select
from .taut import (
    MOST_VERTICES_PER_DISC,
    String,
    draw,
    insert,
    new_string,
    next_touched,
    pull_tight,
    stretch,
)

LEAST_CLEARANCE_M = 0.002  # a cable may never run through a node
CORNER_RADIUS_M = 0.05
MOST_DODGES = 16
SPARE_FEEDER = 1.3  # a feeder this much longer than the turbine's shortest gets no detours


def node_radius(rules: Rules) -> float:
    """Of a bend around a node, which must also keep its distance from the node's own cables."""
    return max(rules.clearance, rules.spacing) + 0.02


class Surroundings(NamedTuple):
    centres: Positions  # nodes, then corners
    nodes: Grid
    walls: Walls
    clearance: float  # 0 if nodes do not matter
    node_radius: float


class Wishes(NamedTuple):
    """By pair of nodes."""

    ends: Ints
    start: Ints  # into `pivots`
    pivots: Ints  # the corners of the shortest route
    dodges: Flags  # whether it may bend around nodes in its way
    detours: Ints  # how many more routes it wants, each on the far side of a turbine


def candidate_links(graph: CandidateGraph, detours: int = 0) -> Links:
    """At least one link for each of the graph's pairs."""
    problem, pairs = graph.problem, graph.pairs
    turbine, node = pairs.T.copy()
    is_feeder = node >= problem.turbine_count
    shortest = graph.lengths_in(graph.nearest)[turbine]
    likely = (lengths_between(graph.lengths, turbine, node) <= SPARE_FEEDER * shortest) | (
        node == graph.home[turbine]
    )
    start, pivots = site_of(problem).route_corners(pairs)
    dodges = (is_feeder | (np.diff(start) > 0)) & problem.rules.bends
    wishes = Wishes(pairs, start, pivots, dodges, detours * (dodges & is_feeder & likely))
    return _links_for(graph, wishes, not problem.rules.allow_crossings)


def shortest_links(graph: CandidateGraph, pairs: Ints, keep_clear: bool) -> Links:
    """One link for each of these sorted pairs, bent only around corners."""
    start, pivots = site_of(graph.problem).route_corners(pairs)
    nothing = np.zeros(len(pairs), np.int64)
    return _links_for(graph, Wishes(pairs, start, pivots, nothing > 0, nothing), keep_clear)


def _links_for(graph: CandidateGraph, wishes: Wishes, keep_clear: bool) -> Links:
    rules, site = graph.problem.rules, site_of(graph.problem)
    surroundings = Surroundings(
        site.centres,
        new_grid(site.nodes, np.arange(len(site.nodes)), cell_size(site.nodes)),
        site.walls,
        max(float(rules.clearance), LEAST_CLEARANCE_M) if keep_clear else 0.0,
        node_radius(rules),
    )
    corners = np.diff(wishes.start)
    string = new_string(int(corners.max(initial=0)) + MOST_DODGES + 4)
    routes = 1 + 2 * wishes.dodges + wishes.detours
    room = int(routes @ (corners + 3)) + MOST_VERTICES_PER_DISC * len(string.centre)
    while True:
        links = Links(
            np.zeros((routes.sum(), 2), np.int64),
            np.zeros(routes.sum()),
            np.zeros(routes.sum(), bool),
            np.zeros(routes.sum() + 1, np.int64),
            np.empty(room, complex),
            np.empty(room, np.int64),
        )
        count = _route_all(surroundings, wishes, string, links)
        if count != NONE:
            return select(links, np.lexsort((links.length[:count], *links.ends[:count].T[::-1])))
        room *= 2


@compiled
def _route_all(around: Surroundings, wishes: Wishes, string: String, links: Links) -> int:
    """Fill `links`, and return their number; NONE if the vertices need more room."""
    most = wishes.detours.max() + 1 if len(wishes.detours) else 1
    vias, extra = np.zeros((most, 2), np.int64), np.zeros(most)
    count = 0
    for pair in range(len(wishes.ends)):
        first = count
        _lay_shortest(around, wishes, pair, string)
        tight = pull_tight(string)
        clear = tight and _intruder(around, wishes, pair, string, 0)[0] == 0
        sides = 1 if clear or not wishes.dodges[pair] else 3
        via_count = _best_vias(around, wishes, pair, string, vias, extra) if tight else 0
        for variant in range(sides + via_count + 1):
            if links.start[count] + MOST_VERTICES_PER_DISC * len(string.centre) > len(links.vertex):
                return NONE
            last_resort = variant == sides + via_count
            if last_resort and count > first:
                break
            _lay_shortest(around, wishes, pair, string)
            if sides <= variant < sides + via_count:
                place, pivot = vias[variant - sides, 0], vias[variant - sides, 1]
                _insert_node(around, pair, string, place, pivot)
            side = (variant + 1) % 3 - 1 if variant < sides else 0
            if last_resort:
                _write_blocked(wishes, pair, string, links, count)
                count += 1
            elif _settle(around, wishes, pair, string, side):
                _write(wishes, pair, string, links, count)
                if _is_allowed(around, links, count) and _is_new(links, first, count):
                    count += 1
    return count


@kernel
def _jitter(string: String, end: complex, pair: int) -> float:
    """Routes around one centre must not coincide, or their crossings could not be counted.

    The longer route goes outside, which is where it belongs along a row of turbines.
    """
    return 3e-7 * norm(end - string.centre[0]) + 1e-5 * (pair * 0.6180339887498949 % 1)


@subroutine
def _lay_shortest(around: Surroundings, wishes: Wishes, pair: int, string: String) -> None:
    string.size[0], end = 0, around.centres[wishes.ends[pair, 1]]
    insert(string, 0, around.centres[wishes.ends[pair, 0]], 0.0, 0)
    for entry in range(wishes.start[pair], wishes.start[pair + 1]):
        pivot = wishes.pivots[entry]
        radius = math.copysign(CORNER_RADIUS_M + _jitter(string, end, pair), pivot)
        insert(string, string.size[0], around.centres[abs(pivot) - 1], radius, pivot)
    insert(string, string.size[0], end, 0.0, 0)


@kernel
def _insert_node(around: Surroundings, pair: int, string: String, place: int, pivot: int) -> None:
    end = string.centre[string.size[0] - 1]
    radius = math.copysign(around.node_radius + _jitter(string, end, pair), pivot)
    insert(string, place, around.centres[abs(pivot) - 1], radius, pivot)


@kernel
def _place_on_stretch(string: String, disc: int, following: int, centre: complex) -> int:
    """Where a new disc goes among the untouched ones of a stretch."""
    place = disc + 1
    while place < following and dot(string.centre[place] - centre, string.heading[disc]) < 0:
        place += 1
    return place


@subroutine
def _intruder(
    around: Surroundings, wishes: Wishes, pair: int, string: String, side: int
) -> tuple[int, int]:
    """The pivot and the place for the foreign node nearest to a tight string; 0 if none is near.

    With `side` 0 the node stays on the side where it is.
    """
    nearest, pivot, place, disc = around.clearance, 0, 0, 0
    while disc < string.size[0] - 1 and around.clearance:
        following = next_touched(string, disc)
        start, end = stretch(string, disc, following)
        for column in range(*columns_along(around.nodes, start, end, nearest)):
            for entry in range(*entries_along(around.nodes, column, start, end, nearest)):
                node = around.nodes.item[entry]
                centre = around.centres[node]
                distance = distance_to_segment(centre, start, end)
                if (
                    distance < nearest
                    and node != wishes.ends[pair, 0]
                    and node != wishes.ends[pair, 1]
                ):
                    on_left = cross(end - start, centre - start) > 0 if side == 0 else side > 0
                    nearest, pivot = distance, node + 1 if on_left else -node - 1
                    place = _place_on_stretch(string, disc, following, centre)
        disc = following
    return pivot, place


@subroutine
def _settle(around: Surroundings, wishes: Wishes, pair: int, string: String, side: int) -> bool:
    """Pull the string tight around every node in its way."""
    for _ in range(MOST_DODGES if wishes.dodges[pair] else 1):
        if not pull_tight(string):
            return False
        pivot, place = _intruder(around, wishes, pair, string, side)
        if pivot == 0:
            return True
        _insert_node(around, pair, string, place, pivot)
    return False


@subroutine
def _best_vias(
    around: Surroundings, wishes: Wishes, pair: int, string: String, vias: Ints, extra: Floats
) -> int:
    """The nodes that it costs least to pass on their far side, as rows of place and pivot."""
    count, disc, longest = 0, 0, around.nodes.cell
    while disc < string.size[0] - 1 and wishes.detours[pair]:
        following = next_touched(string, disc)
        start, end = stretch(string, disc, following)
        reach = math.sqrt(longest * (norm(end - start) + longest) / 2)
        for column in range(*columns_along(around.nodes, start, end, reach)):
            for entry in range(*entries_along(around.nodes, column, start, end, reach)):
                node = around.nodes.item[entry]
                centre = around.centres[node]
                detour = norm(centre - start) + norm(end - centre) - norm(end - start)
                beside = dot(centre - start, end - start) > 0 > dot(centre - end, end - start)
                if (
                    detour > longest
                    or not beside
                    or abs(cross(string.heading[disc], centre - start)) < around.node_radius + 0.01
                ):
                    continue
                slot = count
                while slot and extra[slot - 1] > detour:
                    extra[slot], vias[slot, 0], vias[slot, 1] = (
                        extra[slot - 1],
                        vias[slot - 1, 0],
                        vias[slot - 1, 1],
                    )
                    slot -= 1
                extra[slot], vias[slot, 0] = (
                    detour,
                    _place_on_stretch(string, disc, following, centre),
                )
                vias[slot, 1] = -node - 1 if cross(end - start, centre - start) > 0 else node + 1
                count = min(count + 1, wishes.detours[pair])
        disc = following
    return count


@subroutine
def _write(wishes: Wishes, pair: int, string: String, links: Links, link: int) -> None:
    links.start[link + 1] = draw(string, links.vertex, links.pivot, links.start[link])
    _measure(wishes, pair, links, link)


@kernel
def _measure(wishes: Wishes, pair: int, links: Links, link: int) -> None:
    links.ends[link, 0], links.ends[link, 1] = wishes.ends[pair, 0], wishes.ends[pair, 1]
    links.length[link] = 0.0
    for entry in range(links.start[link] + 1, links.start[link + 1]):
        links.length[link] += norm(links.vertex[entry] - links.vertex[entry - 1])


@kernel
def _write_blocked(wishes: Wishes, pair: int, string: String, links: Links, link: int) -> None:
    """Right through its corners, which is always inside the area."""
    for disc in range(string.size[0]):
        links.vertex[links.start[link] + disc] = string.centre[disc]
        links.pivot[links.start[link] + disc] = string.pivot[disc]
    links.start[link + 1], links.blocked[link] = links.start[link] + string.size[0], True
    _measure(wishes, pair, links, link)


@subroutine
def _is_allowed(around: Surroundings, links: Links, link: int) -> bool:
    """Checks the drawn line, whose vertices stand out from the discs."""
    first, last = links.start[link], links.start[link + 1] - 1
    for entry in range(first, last):
        start, end = links.vertex[entry], links.vertex[entry + 1]
        if hits_a_wall(around.walls, start, end):
            return False
        if last - first == 1:
            break
        for column in range(*columns_along(around.nodes, start, end, around.clearance)):
            for item in range(*entries_along(around.nodes, column, start, end, around.clearance)):
                node = around.nodes.item[item]
                foreign = node != links.ends[link, 0] and node != links.ends[link, 1]
                if (
                    foreign
                    and distance_to_segment(around.centres[node], start, end) < around.clearance
                ):
                    return False
    return True


@kernel
def _is_new(links: Links, first: int, link: int) -> bool:
    for other in range(first, link):
        same_bend = links.pivot[links.start[other] + 1] == links.pivot[links.start[link] + 1]
        if same_bend and abs(links.length[other] - links.length[link]) < 1e-6:
            return False
    return True
