"""This module leads from a problem to a network: the graph, the method, and a bound if wanted.

The proof and the trench search are imported only when they are used, so that other runs do not wait
for them.
"""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from ..errors import InfeasibleError
from ..messages import tr
from ..options import DesignOptions
from .base.arrays import UNLIMITED
from .base.control import Control
from .electrical.selection import numbers_of_types_text
from .evaluate import evaluate
from .methods import METHODS, Method, MethodResult, method_for
from .model.bound import Bound, is_within_gap
from .model.network import Network
from .model.problem import Problem
from .routes.start import Start
from .search.driver import advice_on_limits
from .search.infeasibility import refuse_the_impossible
from .trenches.unshared import unshared

ROUTING_SHARE = 0.3  # On the ground, building the graph fills this share of the progress bar.
SEARCH_SHARE = 0.4  # If a proof follows, the search gets this share of the bar and of a time limit.


@dataclass(frozen=True, eq=False)
class Solution:
    """A `Solution` is a finished layout, with its bound if there is one.

    `seconds` includes the proof only if the method or a wanted gap depends on it. `was_stopped`
    says that the time limit or Cancel ended the run. `gives_way` says that the layout was designed
    again round the export cables, which the bound does not know of.
    """

    network: Network
    bound: Bound | None
    seconds: float
    was_stopped: bool = False
    gives_way: bool = False


def solve(
    problem: Problem, options: DesignOptions, control: Control, start: Start | None = None
) -> Solution:
    """Design the farm with the method that the options name, from `start` if one is given."""
    method = method_for(problem, options)
    proves = options.wants_bound and options.method != "exact"
    control.survives_cancel |= options.survives_cancel
    started, share = time.perf_counter(), SEARCH_SHARE if proves else 1
    with control.time_limit(options.time_limit):
        with control.time_limit(share * control.seconds_left), control.stage(0, share):
            control.progress(0, tr("Building the candidate graph"))
            network, bound = _run(method, problem, control, options, start)
        if not options.survives_cancel:
            control.raise_if_cancelled()
        keeps_links = problem.trenching or problem.rules.balanced or not method.keeps_all_rules
        if problem.rules.limits_types and keeps_links and not control.is_muted:
            control.info(_other_numbers_of_types(problem, network))
        seconds = time.perf_counter() - started
        if proves or _exact_leaves_a_gap(problem, network, bound, options):
            from .solve_with_proof import ProofAndSearch

            def run(options: DesignOptions, start: Start) -> Network:
                return _run(method, problem, control, options, start).network

            with control.stage(share, 1):
                proof_and_search = ProofAndSearch(problem, network, options, control, run)
                network, proved = proof_and_search.narrow_the_gap()
            bound = bound if bound and bound.value > proved.value and not problem.ground else proved
        if options.gap is not None or options.method == "exact":
            seconds = time.perf_counter() - started
        was_stopped = control.should_stop
    if not options.survives_cancel:
        control.raise_if_cancelled()
    return Solution(network, bound, seconds, was_stopped)


def _exact_leaves_a_gap(
    problem: Problem, network: Network, bound: Bound | None, options: DesignOptions
) -> bool:
    """Tell whether the proof can add to the bound of `exact`, as it knows the ground and limits."""
    if bound is None or not (problem.ground or problem.has_limits):
        return False
    is_proved = is_within_gap(bound.value, network.totals.total_cost, (options.gap or 0) / 100)
    return problem.ground is not None or not is_proved


def _other_numbers_of_types(problem: Problem, network: Network) -> str:
    """Say what the same links would cost with one type fewer, and with one more.

    This serves the runs for which `search/farm_limits.py` cannot say so with other links too.
    """
    count, costs = network.totals.cable_types, []
    for number in (count - 1, count + 1):
        limited = problem.with_rules(max_types=max(1, number), type_price=0.0)
        other = evaluate(limited, network.ends, network.routes)
        is_found = other.totals.cable_types == number and other.breach.sum() <= network.breach.sum()
        cost = other.totals.total_cost + number * problem.rules.type_price
        costs.append(cost if is_found else None)
    return numbers_of_types_text(count, network.totals.total_cost, *costs)


def _run(
    method: Method, problem: Problem, control: Control, options: DesignOptions, start: Start | None
) -> MethodResult:
    if problem.trenching is not None:
        from .solve_with_trenches import solve_with_trenches

        network = solve_with_trenches(problem, problem.trenching, method, options, control, start)
        return MethodResult(network)
    with control.stage(0, routing := ROUTING_SHARE * problem.routes_on_ground):
        graph = method.graph(problem, options, start, control)
    with control.stage(routing, 1):
        return method.run(graph, options, control)


@contextmanager
def with_advice_on_limits(
    problem: Problem, options: DesignOptions, control: Control
) -> Iterator[None]:
    """If the block finds no layout, add to its error the electrical limits that would do."""
    deadline = time.perf_counter() + (options.time_limit or math.inf)
    try:
        yield
    except InfeasibleError as error:
        rules, advice, left = problem.rules, [], deadline - time.perf_counter()
        if min(rules.max_voltage_rise, rules.max_loss, rules.max_types) < UNLIMITED and left > 0:
            plain, quick = unshared(problem, on_ground=True), options.for_quick_layout()
            with suppress(InfeasibleError), control.muted(), control.time_limit(left):
                refuse_the_impossible(plain.without_limits())
                graph = METHODS["auto"].graph(plain.without_limits(), quick, None, control)
                advice = advice_on_limits(graph, plain, quick, control)
        control.raise_if_cancelled()
        raise InfeasibleError(" ".join([str(error), *advice])) from error
