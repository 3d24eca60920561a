"""This module designs a farm whose cables share trenches.

The chosen method first finds a layout without sharing, and the search in `trenches/` goes on from
it.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..errors import InfeasibleError, InputError
from ..messages import tr
from ..options import DesignOptions
from .base.arrays import NONE, Ints, among
from .base.control import Control
from .electrical.selection import DEARER_LOSS, Selection
from .evaluate import evaluate
from .methods import Method, loosened
from .model.network import Network
from .model.problem import Problem
from .model.trenching import Trenching
from .routes.start import Start, objective
from .search.driver import best_selection
from .search.infeasibility import refuse_crowded_nodes
from .trenches.data import data_of
from .trenches.graph import GraphBuilder
from .trenches.link_costs import flat_farm_with_link_costs
from .trenches.rings import LATER_RING_ROUNDS, RingTrenchSearch
from .trenches.search import EFFORTS, ROUTING_ROUNDS, TrenchSearch, no_trenches_found
from .trenches.unshared import is_digging_dear, start_effort, unshared

START_SHARE = 0.25  # The first layout gets this share of the progress bar and of a time limit.
RING_CHOICES = {"quick": 1, "normal": 3, "thorough": 6}  # Rings are chosen again at most so often.
MOST_TURBINES = 5000
MOST_LOSS_PRICES = 4  # Each takes a whole search.


def solve_with_trenches(
    problem: Problem,
    trenching: Trenching,
    method: Method,
    options: DesignOptions,
    control: Control,
    start: Start | None,
) -> Network:
    """Return the best layout with trenches, or the start's drawn layout if none is better."""
    _refuse_what_cannot_share(problem, options)
    refuse_crowded_nodes(problem)
    drawn = start.network if start else None
    try:
        search = _within_limits if problem.has_limits else _in_trenches
        found = search(problem, trenching, method, options, control, start)
    except InfeasibleError:
        if drawn is None:
            raise
        return drawn
    if start is None or drawn is None:
        return found
    # New routes alone count as no change, as a user may want just to share the given links.
    cost = found.totals.total_cost + start.change_price * start.changes(found.ends)
    return found if cost < drawn.totals.total_cost else drawn


def _within_limits(
    problem: Problem,
    trenching: Trenching,
    method: Method,
    options: DesignOptions,
    control: Control,
    start: Start | None,
) -> Network:
    """Search with the selection that is best without sharing, and size the result for all limits.

    Shared routes are longer. If they lose too much for any types, the loss gets a higher price.
    """
    selection, share = Selection.of_all(problem), 0.0
    if method.keeps_all_rules and problem.has_farm_limits:
        with (
            control.time_limit((share := START_SHARE) * control.seconds_left),
            control.stage(0, share),
        ):
            plain = unshared(problem, on_ground=False)
            graph = method.graph(plain, options, start and start._replace(network=None), control)
            control.progress(0, tr("Choosing the cable types"))
            with control.muted():
                selection = best_selection(graph, options, control)
    for _ in range(MOST_LOSS_PRICES if problem.max_loss_mw < math.inf else 1):
        with control.stage(share, 1):
            own = selection.for_search(problem)
            found = _in_trenches(own, trenching, method, options, control, start)
        network = evaluate(problem, found.ends, found.routes)
        if not (method.keeps_all_rules and network.breach.any()):
            return network
        selection = selection.with_dearer_loss(problem, network.totals.total_cost, DEARER_LOSS)
    raise no_trenches_found(problem, control.should_stop, np.zeros(0, np.int64))


def _in_trenches(
    problem: Problem,
    trenching: Trenching,
    method: Method,
    options: DesignOptions,
    control: Control,
    start: Start | None,
) -> Network:
    """Search from the method's layout without sharing, and from the start's drawn one.

    Rings and the methods of the thesis keep their links in the trench search, and get the best
    trenches for them. Otherwise the links will change, so the first layout ignores the ground
    unless that leaves a turbine without a cable.
    """
    drawn, rounds = start.network if start else None, EFFORTS[options.effort]
    keeps_links = problem.rules.has_rings or not method.keeps_all_rules

    def first_layout(on_ground: bool) -> Network:
        plain = unshared(problem, on_ground)
        chosen = replace(options, effort=start_effort(problem, options.effort))
        with control.time_limit(START_SHARE * control.seconds_left), control.stage(0, START_SHARE):
            graph = method.graph(plain, chosen, start and start._replace(network=None), control)
            network = method.run(graph, chosen, control).network
        control.raise_if_cancelled()
        return network

    def search_from(first: Network) -> TrenchSearch:
        builder = GraphBuilder(_problem_to_search(problem, method, first), trenching)
        with control.stage(START_SHARE, START_SHARE):
            if problem.rules.has_rings:
                return _with_best_rings(builder, first, method, options, control, start)
            search = _tree_search(builder, first, keeps_links, options, control, start)
            if drawn:
                search.offer(drawn)
            search.run(rounds[:1])
        return search

    search = search_from(first_layout(on_ground=keeps_links))
    if problem.ground and not keeps_links and (search.best.parent == NONE).any():
        search = search_from(first_layout(on_ground=True))  # That router's lattice is finer.
    with control.stage(START_SHARE, 1):
        search.run(LATER_RING_ROUNDS[options.effort] if problem.rules.has_rings else rounds[1:])
    search.repair()
    return search.network()


def _tree_search(
    builder: GraphBuilder,
    first: Network,
    keeps_links: bool,
    options: DesignOptions,
    control: Control,
    start: Start | None,
) -> TrenchSearch:
    """Return a search that has its first drafts.

    A route of the first layout may cross closed ground. Such cables get new routes while the links
    are held, as the annealing would otherwise give up good links in its haste to mend the fault.
    """
    problem = builder.problem

    def search_with(fixed: Ints | None) -> TrenchSearch:
        data = data_of(problem, builder.metre_price, start, fixed)
        search = TrenchSearch(builder, data, options, control)
        search.offer(first)
        return search

    search = search_with(first.ends if keeps_links else None)
    if not keeps_links and (search.best.parent == NONE).any():
        routing = search_with(first.ends)
        routing.run(ROUTING_ROUNDS)
        search.offer_lines(routing.best.parent, routing.best.lines)
    # A Steiner tree knows no ground, no roads, no routes of kept links and no least angle.
    has_roads = problem.trenching is not None and problem.trenching.has_cheaper_roads
    has_free_routes = not (len(problem.rules.steering.kept) or problem.rules.min_angle)
    may_pay = not (problem.ground or has_roads) and has_free_routes and is_digging_dear(problem)
    if may_pay and options.effort != "quick":  # It would take about as long as a quick search.
        search.offer_steiner_tree(first)
    return search


def _with_best_rings(
    builder: GraphBuilder,
    first: Network,
    method: Method,
    options: DesignOptions,
    control: Control,
    start: Start | None,
) -> TrenchSearch:
    """Return the search of those rings that are cheapest after its first round.

    The trench search cannot change a ring. So the method chooses the rings again, at what their
    links would cost beside the roads and in the trenches so far, for as long as that pays.
    """

    def after_a_round(rings: Network) -> tuple[float, TrenchSearch]:
        search, drawn = RingTrenchSearch(builder, options, control, rings), start and start.network
        search.offer(rings)
        if drawn and among(drawn.ends, rings.ends).all():
            search.offer(drawn)
        search.run(EFFORTS[options.effort][:1])
        with suppress(InfeasibleError):
            return objective(search.network(), start), search
        return math.inf, search

    rings, (least, best) = first, after_a_round(first)
    for turn in range(1, RING_CHOICES[options.effort] + 1):
        if control.should_stop:
            break
        flat, link_costs = flat_farm_with_link_costs(best)
        given = start or Start(rings.parent, links=rings.ends)
        given = given._replace(network=None, link_costs=link_costs)
        quick = replace(options, effort="quick", seed=(options.seed + turn) % 2**32)
        other = rings
        with suppress(InfeasibleError), control.muted(), control.without_overtime():
            other = method.run(method.graph(flat, quick, given, control), quick, control).network
        if among(other.ends, rings.ends).all() or (found := after_a_round(other))[0] >= least:
            break
        rings, (least, best) = other, found
    return best


def _refuse_what_cannot_share(problem: Problem, options: DesignOptions) -> None:
    if options.method == "exact":
        raise InputError(tr("The method exact cannot share trenches. Use auto."))
    if problem.turbine_count > MOST_TURBINES:
        text = tr("Trenches can be shared among at most {limit:,} turbines.", limit=MOST_TURBINES)
        raise InputError(text)


def _problem_to_search(problem: Problem, method: Method, first: Network) -> Problem:
    """Return the problem with the rules that the trench search must keep.

    A method of the thesis knows only some rules. Balanced feeders stay as many as the first layout
    has.
    """
    if not method.keeps_all_rules:
        return loosened(problem)
    if problem.rules.balanced and not problem.rules.has_rings:
        feeders = int(np.count_nonzero(first.parent >= problem.turbine_count))
        return problem.with_rules(feeder_count=feeders)
    return problem
