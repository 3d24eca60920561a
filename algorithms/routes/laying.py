"""From a method's choice of links to a `Network`."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Flags, Floats, Ints, among
from ..base.geometry import as_points
from ..base.parallel import Crew
from ..ground.measure import measure
from ..ground.trenches import ground_by_link
from ..model.network import Network, Sections
from ..model.opening import Laid, duty_of
from ..model.parents import link_loads
from ..model.problem import Problem
from .candidates import best_links
from .conflicts import crossed_links
from .graph import CandidateGraph, distinct_pairs
from .links import Links, directions_of, find_links, lines_of, vertices_of
from .loading import cable_prices
from .spreading import spread


def network_of(problem: Problem, parent: Ints, lines: list[Floats]) -> Network:
    """`lines` has each turbine's vertices."""
    return network_along(problem, np.c_[np.arange(len(parent)), parent], lines)


def network_along(problem: Problem, ends: Ints, lines: list[Floats]) -> Network:
    """Every link gets its best cable type. Those of rings may come in any order and direction."""
    links = np.arange(len(ends))
    owner = np.repeat(links, [len(line) for line in lines])
    routes, need = shapely.linestrings(np.concatenate(lines), indices=owner), None
    length = measure(routes, problem.allowance, problem.ground)
    if problem.rules.has_rings:
        circuits = ground_by_link(problem, routes)[1] if problem.derating else None
        duty = duty_of(problem, Laid.freely(ends, length, circuits))
        routes = np.where(duty.ends[:, 0] == ends[:, 0], routes, shapely.reverse(routes))
        order = np.lexsort((duty.ends[:, 0], duty.load == 0))
        ends, load, need = (each[order] for each in duty)
        routes, length = routes[order], length[order]
    else:
        load = link_loads(ends[:, 1].copy(), problem.turbine_load)
    ground, circuits, trenches = ground_by_link(problem, routes)
    return Network(
        turbine_count=problem.turbine_count,
        ends=ends,
        routes=routes,
        load=load,
        is_open=load == 0,
        sections=Sections(links, problem.best_cable(load, circuits, need), length),
        ground_cost=ground,
        trenches=trenches,
        need=need,
    )


def laid_out(
    problem: Problem, links: Links, laid: Ints, crew: Crew, may_cross: bool = False
) -> tuple[list[Floats], Flags]:
    """Each link's line, and which of them lack room. A kept link never moves."""
    if not problem.routes_on_ground:
        return spread(problem, links, laid)
    from .on_ground.laying import Laying
    from .on_ground.ways import router_of

    ends, price = links.ends[laid], cable_prices(problem, links, laid)
    movable = ~among(ends, problem.rules.steering.kept)
    laying = Laying(router_of(problem), ends, price, vertices_of(links, laid), movable, crew)
    if may_cross:
        laying.leave_out(crossed_links(links, laid))
    cramped = laying.lay()
    steps = directions_of(links, laid)
    return [as_points(line[::step]) for line, step in zip(laying.lines, steps)], cramped


def network_on_best_routes(graph: CandidateGraph, parent: Ints) -> Network:
    """Cables get lanes, except those that cross or lack room."""
    problem, cables = graph.problem, np.arange(len(parent))
    if problem.area is None and not problem.routes_on_ground:
        return network_of(problem, parent, list(problem.points[np.c_[cables, parent]]))
    links = best_links(graph, distinct_pairs(problem, np.c_[cables, parent]), keep_clear=False)
    laid = find_links(links, cables, parent)
    in_lanes, cramped = laid_out(problem, links, laid, graph.crew, may_cross=True)
    lines = [
        plain if crowded else line
        for plain, line, crowded in zip(lines_of(links, laid), in_lanes, cramped)
    ]
    return network_of(problem, parent, lines)
