"""From a method's choice of links to a `Network`."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..ground.measure import measure
from ..model.network import Network, Sections
from ..model.parents import link_loads
from ..model.problem import Problem
from .candidates import shortest_links
from .graph import CandidateGraph, distinct_pairs
from .links import find_links, lines_of
from .spreading import spread


def network_of(problem: Problem, parent: Ints, lines: list[Floats]) -> Network:
    """`lines` has each turbine's vertices. Every link gets the best cable type for its load."""
    turbines, load = np.arange(len(parent)), link_loads(parent, problem.turbine_load)
    owner = np.repeat(turbines, [len(line) for line in lines])
    routes = shapely.linestrings(np.concatenate(lines), indices=owner)
    return Network(
        turbine_count=len(parent),
        ends=np.c_[turbines, parent],
        routes=routes,
        load=load,
        is_open=np.zeros(len(parent), bool),
        sections=Sections(
            turbines, problem.prices.best_cable(load), measure(routes, problem.allowance)
        ),
    )


def network_on_shortest_routes(graph: CandidateGraph, parent: Ints) -> Network:
    """Cables get lanes, except those that cross or lack room."""
    problem, cables = graph.problem, np.arange(len(parent))
    if problem.area is None:
        return network_of(problem, parent, list(problem.points[np.c_[cables, parent]]))
    links = shortest_links(graph, distinct_pairs(problem, np.c_[cables, parent]), keep_clear=False)
    laid = find_links(links, cables, parent)
    in_lanes, cramped = spread(problem, links, laid)
    lines = [
        plain if crowded else line
        for plain, line, crowded in zip(lines_of(links, laid), in_lanes, cramped)
    ]
    return network_of(problem, parent, lines)
