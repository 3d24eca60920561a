"""Turn the candidates that a method chose into finished routes, by the router for the farm."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Flags, Ints
from ..base.parallel import Executor
from ..evaluate import evaluate
from ..model.network import Network
from ..model.problem import Problem
from .candidates import best_links
from .conflicts import crossed_links
from .finishing import finish
from .graph import CandidateGraph, distinct_pairs
from .links import Links, find_links, select, shapes_of, vertices_of
from .loading import cable_prices
from .shaping.routes import Routes, new_routes
from .spreading import spread
from .start import links_in


def laid_out(
    problem: Problem, links: Links, laid: Ints, executor: Executor, may_cross: bool = False
) -> tuple[np.ndarray, Flags]:
    """Return each link's route, from its lower node on, and which of them break a rule.

    A kept link never moves. With `may_cross`, links that cross each other are left as they are.
    """
    if problem.shapes_routes:
        shaped = shaped_layout(problem, links, laid, executor)
        routes, is_faulty = finish(problem, shaped.ends, shaped.drawn.as_list())
        return routes, is_faulty | (shaped.broken > 0)
    if not problem.routes_on_ground:
        return spread(problem, links, laid)
    from .on_ground.laid_cables import LaidCables
    from .on_ground.laying import Laying
    from .on_ground.pair_routes import router_of

    ends, price = links.ends[laid], cable_prices(problem, links, laid)
    cables = LaidCables(router_of(problem), ends, price, vertices_of(links, laid), executor.control)
    laying = Laying(cables, ~problem.rules.steering.keeps(ends), executor)
    if may_cross:
        laying.leave_out(crossed_links(links, laid))
    is_unplaced = laying.lay()
    routes, is_faulty = finish(problem, ends, cables.lines)
    return routes, is_unplaced if may_cross else is_unplaced | is_faulty


def shaped_layout(problem: Problem, links: Links, laid: Ints, executor: Executor) -> Routes:
    """Return the layout's routes as shaping lays them, each with the rules that it still breaks."""
    from .shaping.side_by_side import lay_side_by_side

    own, price = select(links, laid), cable_prices(problem, links, laid)
    routes = new_routes(own, price, ~problem.rules.steering.keeps(own.ends))
    lay_side_by_side(problem, routes, executor.control)
    return routes


def network_on_best_routes(graph: CandidateGraph, parent: Ints) -> Network:
    """Lay a tree that may break the route rules. A cable that finds no lane keeps its own route."""
    problem, ends = graph.problem, links_in(parent)
    if problem.area is None and not problem.routes_on_ground:
        return evaluate(problem, ends, shapely.linestrings(problem.points[ends]))
    links = best_links(graph, distinct_pairs(problem, ends), keep_clear=False)
    laid = find_links(links, *ends.T)
    routes, is_faulty = laid_out(problem, links, laid, graph.executor, may_cross=True)
    return evaluate(problem, links.ends[laid], np.where(is_faulty, shapes_of(links, laid), routes))
