"""This module is the method `exact`, which finds the best layout and says how much is proved.

The root problem is solved by pricing and separation, as for any bound. `integer_program.py` then
hands the variables that can still beat the incumbent to HiGHS. The model gives each link one route,
so what it proves depends on the farm: see `_run_models`.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError, InputError
from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..evaluate import evaluate
from ..model.bound import OPTIMAL_GAP, Bound, is_within_gap
from ..model.network import Network
from ..model.problem import Problem
from ..routes.conflicts import crossed_links
from ..routes.graph import CandidateGraph, build_graph, cost_of
from ..routes.laying import laid_out
from ..routes.links import Links, find_links
from ..routes.loading import sized, totals_in
from ..routes.start import objective
from ..search.balance import possible_counts
from .bound import fits_linear_program, lower_bound, weak_bound
from .formulation import Formulation
from .integer_program import IntegerProgram, Offer
from .lengths import (
    LinkTable,
    direct_links,
    least_joint_cost,
    length_table,
    shortest_lengths,
    straight_table,
)
from .master import gap_text
from .surcharge_cuts import SurchargeCuts
from .whole_farm import least_gain, root_problem
from .work import FIRST_WORK

ROOT_WORK = 3 * FIRST_WORK  # A better bound at the root leaves fewer variables for HiGHS.
RELAXED_SHARE = 0.7  # With no incumbent, the model without conflicts gets this share of the time.
ALL_PAIRS_ON_GROUND = 60  # A farm with more nodes keeps to its candidates, as routing is slow.
LAID_ON_GROUND = 2  # Only this many of the best layouts are laid, as laying is slow too.


class Incumbent:
    """The `Incumbent` is the cheapest layout so far that keeps every rule once it is laid.

    Its `cost` includes the price of changes. `links` are the candidates of the model, and a layout
    within `gap` of the bound is good enough.
    """

    def __init__(
        self, graph: CandidateGraph, links: Links, network: Network | None, gap: float
    ) -> None:
        self.problem, self.start, self.links = graph.problem, graph.start, links
        self.executor, self.gap = graph.executor, max(gap, OPTIMAL_GAP / 2)
        self.network: Network | None = None
        self.cost = math.inf
        if network is not None:
            self._keep(network)

    @cached_property
    def fixed_cost(self) -> Floats:
        """Return each link's fixed cost, by tail and head."""
        fixed_cost = length_table(self.problem, self.links.ends, self.links.ground_cost)
        fixed_cost[np.isinf(fixed_cost)] = 0
        problem = self.problem
        straight = straight_table(problem, np.arange(problem.node_count), problem.turbine_count)
        fixed_cost += least_joint_cost(problem, straight)
        if self.start is not None and self.start.change_price:
            pairs = np.indices(fixed_cost.shape).reshape(2, -1).T
            return fixed_cost + self.start.change_costs(pairs).reshape(fixed_cost.shape)
        return fixed_cost

    def model_cost(self, parent: Ints, length: Floats) -> float:
        """Return what a tree costs in the model whose table of lengths is `length`."""
        arcs = np.arange(len(parent)), parent
        return cost_of(self.problem, parent, length[arcs], self.fixed_cost[arcs])

    def sized_cost(self, parent: Ints) -> float:
        """Return what a tree of candidates costs when it is sized, or infinity if it is invalid."""
        if (laid := self.links_of(parent)) is None:
            return math.inf
        loading, sizing = sized(self.problem, self.links, laid)
        cost = totals_in(self.problem, self.links, laid, loading, sizing).total_cost
        cost += self.start.change_costs(self.links.ends[laid]).sum() if self.start else 0
        return math.inf if sizing.breach.any() else cost

    def links_of(self, parent: Ints) -> Ints | None:
        """Return None if a link of this tree is no candidate, or is in conflict with another."""
        laid = find_links(self.links, np.arange(len(parent)), parent)
        return laid if laid.min() >= 0 and not crossed_links(self.links, laid).any() else None

    def offer(self, parent: Ints) -> float:
        """Lay a tree, keep it if it is valid and cheaper, and return the incumbent's cost."""
        if (laid := self.links_of(parent)) is not None:
            quiet = self.executor._replace(control=Control.silent())
            routes, is_faulty = laid_out(self.problem, self.links, laid, quiet)
            if not is_faulty.any():
                self._keep(evaluate(self.problem, self.links.ends[laid], routes))
        return self.cost

    def _keep(self, network: Network) -> None:
        if (cost := objective(network, self.start)) < self.cost and not network.breach.any():
            self.network, self.cost = network, cost


def solve_exactly(
    graph: CandidateGraph, start: Network | None, control: Control, gap: float = 0.0
) -> tuple[Network, Bound]:
    """Return the best layout that is found, and a lower bound on the total cost.

    `start` is the first incumbent, and the search ends within `gap`, which is a fraction. With a
    price on changes, the integer program's bound includes that price. The total cost does not, so
    it gets a bound of its own.

    Raise `InfeasibleError` if no layout is found, and `InputError` if the farm is too large and
    there is no `start`.
    """
    problem = graph.problem
    if start is not None and control.should_stop:
        return start, weak_bound(problem)
    if not fits_linear_program(problem, counts_turbines=problem.rules.balanced):
        return _too_large(problem, start, control)
    complete = graph
    if problem.ground is None or problem.node_count <= ALL_PAIRS_ON_GROUND:
        with control.muted():
            complete = build_graph(problem, 0, None, executor=graph.executor)
    best = Incumbent(graph, direct_links(complete), start, gap)
    bound = _run_models(best, complete, control)
    if best.network is None:
        control.raise_if_cancelled()
        raise _no_layout(bound, control.should_stop)
    if problem.ground is not None:  # A route that we have not found might be cheaper.
        if not control.should_stop:
            control.info(tr("The integer program is solved, with one route for each link."))
        return best.network, weak_bound(problem)
    if graph.start is not None and graph.start.change_price:
        if is_within_gap(bound.value, best.cost):
            control.info(tr("Proved: with the price of its changes, no layout is cheaper."))
        return best.network, lower_bound(problem, control)
    proved = Bound(min(bound.value, best.cost), bound.source)
    return best.network, max(proved, weak_bound(problem), key=lambda each: each.value)


def _run_models(best: Incumbent, complete: CandidateGraph, control: Control) -> Bound:
    """Improve the incumbent with the models that suit the farm, and return their bound.

    If no cable can bend, one model is exact. Otherwise a bent cable might avoid any crossing, so
    only a model without conflicts and electrical limits gives a bound. If that leaves a gap, a
    second model with them finds the best layout of direct routes. On the ground, the model only
    finds layouts.
    """
    problem, links = best.problem, best.links
    direct = length_table(problem, links.ends, links.length)
    conflicts = links if problem.rules.has_conflicts else None
    if problem.ground is not None:
        _run_on_ground(direct, conflicts, best, control)
        return weak_bound(problem)
    if problem.area is None and not (problem.rules.bends or problem.shapes_routes):
        return _solve_model(direct, conflicts, best, best.offer, control)

    def offer_relaxed(parent: Ints) -> float:
        return min(best.offer(parent), best.model_cost(parent, shortest))

    shortest = shortest_lengths(complete)
    with control.time_limit(RELAXED_SHARE * control.seconds_left if best.network is None else None):
        bound = _solve_model(shortest, None, best, offer_relaxed, control, is_relaxed=True)
    may_differ = conflicts is not None or problem.has_limits
    if may_differ and not is_within_gap(bound.value, best.cost, best.gap):
        direct_bound = _solve_model(direct, conflicts, best, best.offer, control)
        if best.network and is_within_gap(direct_bound.value, best.cost):
            text = tr(
                "Proved: no layout whose cables all take their shortest routes is cheaper. "
                "The gap that is left is what other bends could save at most."
            )
            control.info(text)
    return bound


def _run_on_ground(length: Floats, links: Links | None, best: Incumbent, control: Control) -> None:
    """Solve the model with each route priced as if it were alone, and lay the best layouts.

    Laying every solution would take long, and change its cost little.
    """
    found: list[tuple[float, Ints]] = []

    def record(parent: Ints) -> float:
        if (cost := best.sized_cost(parent)) < math.inf:
            found.append((cost, parent))
        return min((cost for cost, _ in found), default=math.inf)

    cutoff = record(best.network.parent) if best.network else math.inf
    _solve_model(length, links, best, record, control, cutoff)
    for _, parent in sorted(found, key=lambda each: each[0])[:LAID_ON_GROUND]:
        best.offer(parent)


def _solve_model(
    length: Floats,
    links: Links | None,
    best: Incumbent,
    offer: Offer,
    control: Control,
    cutoff: float | None = None,
    is_relaxed: bool = False,
) -> Bound:
    """Solve the integer program with these lengths, and return its bound.

    With `links`, their conflicts are forbidden. Unless the model `is_relaxed`, it keeps the
    electrical limits. The `cutoff` is the incumbent's cost unless it is given. Balance is linear
    only for a given number of feeders, so each possible number gets its own program.
    """
    problem, rules = best.problem, best.problem.rules
    if not np.isfinite(length).any(axis=1).all():
        return Bound(math.inf, "linear program")
    cases = [problem]
    if rules.balanced and rules.feeder_count is None:
        cases = [problem.with_rules(feeder_count=count) for count in possible_counts(problem)]
    surcharges = SurchargeCuts(problem, length) if problem.has_limits and not is_relaxed else None
    bounds, cutoff = [], best.cost if cutoff is None else cutoff
    table = LinkTable(np.arange(problem.node_count), length, best.fixed_cost)
    for number, case in enumerate(cases):
        parent = best.network.parent if best.network else None
        with control.stage(number / len(cases), (number + 1) / len(cases)):
            model = Formulation(case.without_limits())  # The surcharges are above those prices.
            root = root_problem(model, model.costs(table), links, parent, cutoff)
            work = ROOT_WORK * max(1, problem.turbine_count / 100)
            for _ in root.iterations(control, work, least_gain(model)):
                control.progress(0.3 * root.work / work, gap_text(cutoff, root.duals.bound))
                if root.duals.bound >= cutoff * (1 - best.gap):
                    break
            if control.should_stop or not math.isfinite(root.duals.bound):
                bounds.append(Bound(root.duals.bound, "linear program"))
                continue
            program = IntegerProgram(root, links, offer, cutoff, best.gap, surcharges)
            with control.stage(0.3, 1):
                program.solve(model.arcs_of(parent), control)
            bounds.append(Bound(program.bound, "integer program"))
            cutoff = program.best_cost
    return min(bounds, key=lambda bound: bound.value)


def _too_large(problem: Problem, start: Network | None, control: Control) -> tuple[Network, Bound]:
    """Return the start with a bound, or raise `InputError` if there is no start."""
    text = tr("This farm is too large for the integer program of the method exact.")
    if start is None:
        raise InputError(text)
    control.warn(text + " " + tr("The layout is that of auto."))
    return start, lower_bound(problem, control)


def _no_layout(bound: Bound, out_of_time: bool) -> InfeasibleError:
    if bound.value == math.inf:
        text = tr(
            "It is proved that no layout keeps all the rules. Loosen a limit, allow bends or "
            "crossings, or lower the clearance."
        )
    elif out_of_time:
        text = tr("Found no layout that keeps all the rules. Allow more time, or loosen a limit.")
    else:
        text = tr(
            "Found no layout that keeps all the rules, though one with long detours may exist. "
            "Loosen a limit, or give a valid layout to start from."
        )
    return InfeasibleError(text)
