"""This module leads the method `auto` from the candidate graph to a valid, laid network.

The search builds a first layout, improves it in the passes of its effort, and repairs the rules
that are still broken. Then it lays the routes side by side. If the repair fails, it tries more
candidates, and then another first layout.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...errors import InfeasibleError
from ...options import SearchOptions
from ..base.arrays import Ints, among
from ..base.control import Control
from ..electrical.selection import DEARER_LOSS, Selection
from ..evaluate import evaluate
from ..ground.measure import measure
from ..model.network import Network
from ..model.problem import Problem
from ..routes.graph import CandidateGraph, build_graph
from ..routes.laying import laid_out, shaped_layout
from ..routes.shaping.breaches import breach_text
from ..routes.start import Start, links_in, objective
from ..thesis.esau_williams import capacitated_forest
from .attainable import values_that_would_do
from .audit import Audit, no_layout_found, no_space, turbines_of
from .balance import with_best_feeder_count
from .efforts import HASTY_PASS, REPAIRS, SELECTION_ROUNDS, SETTLING_ROUNDS, Pass, effort_for
from .farm_limits import SelectionSearch
from .infeasibility import refuse_the_impossible
from .layout import Layout
from .on_ground import learn_detours, with_learnt_prices
from .rings.start import first_rings, no_ring_for
from .sweep import swept_forest

WIDE_NEIGHBOURS = 40  # A layout that cannot be repaired gets a graph with so many neighbours.
TIGHT_SHARE = 0.9  # A start with more than this share of the feeder limit leaves little to spare.
LAYING_SHARE = 0.3  # On the ground, laying takes this share of the progress bar.
MOST_LAYINGS, MOST_LAYINGS_ON_GROUND = 20, 8  # Each attempt takes longer on the ground.
QUICK_REPAIRS = 3  # The quick effort gives up on a limit on the voltage after so many.
MOST_NEW_SEARCHES = 4  # A narrow passage in one of the first layings starts all passes again.


def search(
    graph: CandidateGraph, options: SearchOptions, control: Control, plan: Pass | None = None
) -> Network:
    """Return the best network that the search finds, or the user's valid start if that is better.

    Raise `InfeasibleError` if there is neither. A `plan` takes the place of the effort's passes.
    """
    problem, valid_start = graph.problem, graph.start.network if graph.start else None
    run = partial(_search, plan=plan)
    try:
        refuse_the_impossible(problem)
        if problem.rules.balanced and problem.rules.feeder_count is None:
            found = with_best_feeder_count(run, graph, options, control)
        else:
            found = run(graph, options, control)
    except InfeasibleError:
        control.raise_if_cancelled()
        if valid_start is None:
            raise
        return valid_start
    if valid_start is None:
        return found
    # The user's own lines may be shorter than any that we would draw.
    return min(valid_start, found, key=lambda network: objective(network, graph.start))


def best_selection(graph: CandidateGraph, options: SearchOptions, control: Control) -> Selection:
    """Return the selection that keeps the limits on the farm best, as far as short trials tell."""
    refuse_the_impossible(graph.problem)
    passes = _passes(graph.problem, options)
    layout = next(_starts(graph, options, control, len(passes) > 1))
    return SelectionSearch(layout, options.effort, passes[0].region_size).best_layout([]).selection


def advice_on_limits(
    graph: CandidateGraph, problem: Problem, options: SearchOptions, control: Control
) -> list[str]:
    """Say which values of the problem's limits would do. The `graph` is that without them."""
    passes = _passes(problem, options)
    for layout in _starts(graph, options, control, len(passes) > 1):
        layout.run_passes(passes)
        if not layout.repair(passes[0].region_size).violators.any():
            return values_that_would_do(layout, problem, passes[0].region_size)
    return []


def _passes(problem: Problem, options: SearchOptions) -> list[Pass]:
    effort = effort_for(problem, options.effort)
    if problem.turbine_count <= effort.whole.region_size:
        return [effort.whole]
    return [HASTY_PASS] * bool(options.time_limit) + list(effort.passes)


def _search(
    graph: CandidateGraph, options: SearchOptions, control: Control, plan: Pass | None
) -> Network:
    problem, passes = graph.problem, [plan] if plan else _passes(graph.problem, options)
    on_ground, region_size = problem.routes_on_ground, passes[0].region_size
    for layout in _starts(graph, options, control, len(passes) > 1):
        if on_ground and not problem.rules.allow_crossings:
            with control.muted():
                learn_detours(layout, region_size)
        if (hopeless := _out_of_reach(layout, region_size)) is not None:
            found, is_out_of_time = hopeless, False
            continue
        with control.stage(0, laying := 1 - LAYING_SHARE * on_ground):
            if problem.has_farm_limits:
                layout = SelectionSearch(layout, options.effort, region_size).best_layout(passes)
            else:
                layout.run_passes(passes)
        with control.stage(laying, laying), control.with_all_the_time():
            found = layout.repair(region_size)
            if found.violators.any() and options.neighbours is None and not control.should_stop:
                selection, layout = layout.selection, _widened(graph, layout.ends, options, control)
                layout.select(selection)
                found = layout.repair(region_size)
            is_out_of_time = control.should_stop
        if not found.violators.any():
            with control.stage(laying, 1):
                network = _laid_network(layout, passes)
            if not (on_ground or problem.rules.installation) or options.effort == "quick":
                return network
            with control.muted():
                return with_learnt_prices(layout, network, region_size)
        if is_out_of_time:
            break
    error = no_layout_found(problem, found, is_out_of_time)
    raise _with_breach(error, layout) if found.is_geometric else error


def _with_breach(error: InfeasibleError, layout: Layout) -> InfeasibleError:
    """Begin the error with the rules that shaping cannot keep in this layout, and their place."""
    if not layout.problem.rules.installation:
        return error
    routes = shaped_layout(layout.problem, layout.links, layout.laid, layout.executor)
    if not routes.broken.any():
        return error
    return InfeasibleError(f"{breach_text(layout.problem, routes)} {error}")


def _out_of_reach(layout: Layout, region_size: int) -> Audit | None:
    """Return what is broken if not even the repairs keep the limit on the voltage rise.

    This comes before the passes, so that the user hears of it soon.
    """
    if layout.problem.rules.max_voltage_rise == math.inf:
        return None
    with layout.control.muted(), layout.control.without_overtime():
        layout.run_pass(Pass(region_size, SELECTION_ROUNDS))
        found = layout.audit()
        rounds = REPAIRS[: QUICK_REPAIRS if layout.options.effort == "quick" else None]
        found = found if found.is_geometric else layout.repair(region_size, rounds)
        is_hopeless = found.violators.any() and not found.is_geometric
        # The search may have broken another rule to keep the limit.
        if is_hopeless and not found.breach.any():
            unlimited = layout.for_problem(layout.problem.with_rules(max_voltage_rise=math.inf))
            is_hopeless = not unlimited.repair(region_size, rounds).violators.any()
    return found if is_hopeless and not layout.control.should_stop else None


def _widened(graph: CandidateGraph, ends: Ints, options: SearchOptions, control: Control) -> Layout:
    """Return the same layout with more candidates, so that it may yet be repaired.

    The quick effort gives a feeder few routes round the turbines, and some farms need more.
    """
    effort = "normal" if options.effort == "quick" else options.effort
    wide = replace(options, effort=effort, neighbours=WIDE_NEIGHBOURS)
    return _layout_from(graph, ends, wide, control)


def _starts(
    graph: CandidateGraph, options: SearchOptions, control: Control, has_regions: bool
) -> Iterator[Layout]:
    """Yield first layouts. The next one is asked for if the search from the last has failed.

    Wedges are dearer than Esau and Williams's forest, but have the right number of feeders and
    hardly cross. That matters where the feeders are counted, as a region cannot mend their number
    by itself, and mends a crossing most easily with one feeder more.
    """
    rules = graph.problem.rules
    if rules.has_rings:
        given = [True] * (graph.start is not None) + [False]
        return (_layout_from(graph, first_rings(graph, each), options, control) for each in given)
    parent = capacitated_forest(graph) if graph.start is None else graph.start.parent
    feeders = np.bincount(parent, minlength=graph.problem.node_count)[len(parent) :]
    is_tight = rules.feeder_count is not None or (feeders > TIGHT_SHARE * rules.most_feeders).any()
    starts = [lambda: Layout(graph, links_in(parent), options, control)]
    if rules.limits_feeders or rules.feeder_count is not None:
        place = 0 if has_regions and is_tight and graph.start is None else 1
        starts.insert(place, lambda: _layout_from(graph, swept_forest(graph), options, control))
    return (start() for start in starts)


def _layout_from(
    graph: CandidateGraph, ends: Ints, options: SearchOptions, control: Control
) -> Layout:
    """Return a layout with these `ends`, on a new graph that has its links too."""
    effort, count = effort_for(graph.problem, options.effort), graph.problem.turbine_count
    parent, second_feeders = ends[:count, 1].copy(), ends[count:]
    start = (graph.start or Start(parent))._replace(parent=parent, second_feeders=second_feeders)
    neighbours = effort.neighbours if options.neighbours is None else options.neighbours
    graph = build_graph(
        graph.problem, neighbours, options.epsilon, effort.far_neighbours, start, graph.executor
    )
    if len(second_feeders) and not (has_route := among(ends, graph.pairs)).all():
        raise no_ring_for(graph.problem, ends[~has_route][0])
    return Layout(graph, (graph.start or start).ends, options, control)


def _laid_network(layout: Layout, passes: list[Pass]) -> Network:
    """Lay the routes side by side, and return the network.

    The search prices each route as if it were alone, so together they may lack space. The search
    then learns the narrow passage, or else loses one of the routes, and the layout is repaired and
    laid again. It does the same if the routes as they are laid are too long for an electrical
    limit.
    """
    problem, region_size = layout.whole_problem, passes[0].region_size
    for attempt in range(MOST_LAYINGS_ON_GROUND if problem.routes_on_ground else MOST_LAYINGS):
        routes, is_faulty = laid_out(layout.problem, layout.links, layout.laid, layout.executor)
        failed = copy.copy(layout)  # A repair changes the links.
        if not is_faulty.any():
            network = evaluate(problem, layout.links.ends[layout.laid], routes)
            if not network.breach.any():
                return network
            layout.learn_lengths(measure(routes, problem.allowance, problem.ground))
            if problem.max_loss_mw < math.inf and not layout.audit().breach.any():
                cost = network.totals.total_cost
                layout.select(layout.selection.with_dearer_loss(problem, cost, DEARER_LOSS))
                layout.run_pass(Pass(region_size, SETTLING_ROUNDS))
        elif not (layout.learn_passages(is_faulty) or layout.learn_passages(is_faulty, margin=1)):
            layout.forbid_one_of(is_faulty)
        elif attempt < MOST_NEW_SEARCHES:
            layout.run_passes(passes)
        if layout.repair(region_size).violators.any():
            break
    if is_faulty.any():
        raise _with_breach(no_space(problem, turbines_of(failed.ends, is_faulty)), failed)
    found = layout.audit()._replace(breach=turbines_of(network.ends, network.breach > 0))
    raise no_layout_found(problem, found, layout.control.should_stop)
