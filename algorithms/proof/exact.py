"""The method `exact`: the best layout, with a bound that says how much is proved."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from ...errors import InfeasibleError, InputError
from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..evaluate import evaluate
from ..model.bound import OPTIMAL_GAP, Bound
from ..model.network import Network
from ..model.problem import Problem
from ..routes.candidates import best_links
from ..routes.conflicts import crossed_links
from ..routes.graph import CandidateGraph, build_graph, cost_of
from ..routes.laying import laid_out
from ..routes.links import Links, find_links, select
from ..routes.start import objective
from ..search.balance import possible_counts
from .bound import FIRST_WORK, fits_linear_program, lower_bound, strongest, weak_bound
from .formulation import Formulation
from .integer_program import IntegerProgram
from .lengths import length_table, shortest_lengths
from .relaxation import gap_text
from .whole_farm import least_gain, root_of

ALL_PAIRS_ON_GROUND = 60  # nodes; a larger farm has the links of its candidate graph
LAID_ON_GROUND = 2  # of the best layouts


class Incumbent:
    """The cheapest layout so far that keeps every rule as drawn. Its cost includes the changes."""

    def __init__(
        self, graph: CandidateGraph, links: Links, network: Network | None, gap: float
    ) -> None:
        self.problem, self.start, self.links = graph.problem, graph.start, links
        self.executor, self.gap = (
            graph.executor,
            max(gap, OPTIMAL_GAP / 2),
        )  # it is good enough within that
        self.network: Network | None = None
        self.cost = math.inf
        if network is not None:
            self._keep(network)

    @cached_property
    def fixed_cost(self) -> Floats | None:
        """By tail and head: the price of the ground, and of being a change."""
        fixed_cost = length_table(self.problem, self.links.ends, self.links.ground)
        fixed_cost[np.isinf(fixed_cost)] = 0
        if self.start is not None and self.start.change_price:
            pairs = np.indices(fixed_cost.shape).reshape(2, -1).T
            return fixed_cost + self.start.change_costs(pairs).reshape(fixed_cost.shape)
        return None if self.problem.ground is None else fixed_cost

    def links_of(self, parent: Ints) -> Ints | None:
        """Return None if a link of this tree is no candidate, or is in conflict with another."""
        laid = find_links(self.links, np.arange(len(parent)), parent)
        return laid if laid.min() >= 0 and not crossed_links(self.links, laid).any() else None

    def offer(self, parent: Ints) -> float:
        if (laid := self.links_of(parent)) is not None:
            quiet = self.executor._replace(control=Control.silent())
            routes, is_faulty = laid_out(self.problem, self.links, laid, quiet)
            if not is_faulty.any():
                self._keep(evaluate(self.problem, self.links.ends[laid], routes))
        return self.cost

    def _keep(self, network: Network) -> None:
        if (cost := objective(network, self.start)) < self.cost:
            self.network, self.cost = network, cost


def solve_exactly(
    graph: CandidateGraph, start: Network | None, control: Control, gap: float = 0.0
) -> tuple[Network, Bound]:
    problem = graph.problem
    if start is not None and control.should_stop:
        return start, weak_bound(problem)
    if not fits_linear_program(problem, counts_turbines=problem.rules.balanced):
        return _too_large(problem, start, control)
    complete = graph
    if problem.ground is None or problem.node_count <= ALL_PAIRS_ON_GROUND:
        with control.muted():
            complete = build_graph(problem, 0, None, executor=graph.executor)
    links = best_links(complete, complete.pairs, not problem.rules.allow_crossings)
    best = Incumbent(graph, select(links, np.flatnonzero(~links.blocked)), start, gap)
    bound = _improve(best, complete, control)
    if best.network is None:
        control.raise_if_cancelled()
        raise _no_layout(bound, control.should_stop)
    if problem.ground is not None:  # a route that we have not found might be cheaper
        if not control.should_stop:
            control.info(tr("The integer program is solved, with one route for each link."))
        return best.network, lower_bound(problem, control)
    if (
        best.fixed_cost is not None
    ):  # that bound includes the changes, which the total cost does not
        if bound.value >= best.cost * (1 - OPTIMAL_GAP):
            control.info(tr("Proved: with the price of its changes, no layout is cheaper."))
        return best.network, lower_bound(problem, control)
    proved = Bound(min(bound.value, best.cost), bound.source)
    return best.network, strongest(proved, weak_bound(problem))


def _improve(best: Incumbent, complete: CandidateGraph, control: Control) -> Bound:
    problem, links = best.problem, best.links
    direct = length_table(problem, links.ends, links.length)
    conflicts = links if problem.rules.has_conflicts else None
    if problem.ground is not None:
        _prove_on_ground(direct, conflicts, best, control)
        return weak_bound(problem)
    if problem.area is None and not problem.rules.bends:
        return _prove(direct, conflicts, best, best.offer, control)

    # A bent cable might dodge any crossing, so only the model without that rule gives a bound.
    def offer_relaxed(parent: Ints) -> float:
        arcs = np.arange(len(parent)), parent
        changes = np.zeros(0) if best.fixed_cost is None else best.fixed_cost[arcs]
        return min(best.offer(parent), cost_of(problem, parent, shortest[arcs], changes))

    shortest = shortest_lengths(complete)
    with control.time_limit(0.7 * control.seconds_left if best.network is None else None):
        bound = _prove(shortest, None, best, offer_relaxed, control)
    if conflicts is not None and bound.value < best.cost * (1 - max(best.gap, OPTIMAL_GAP)):
        among_direct = _prove(direct, conflicts, best, best.offer, control)
        if best.network and among_direct.value >= best.cost * (1 - OPTIMAL_GAP):
            text = tr(
                "Proved: no layout whose cables all take their shortest routes is cheaper. "
                "The gap that is left is what other bends could save at most."
            )
            control.info(text)
    return bound


def _prove_on_ground(
    length: Floats, links: Links | None, best: Incumbent, control: Control
) -> None:
    """Laying takes long and changes little, so layouts compete with their routes as if alone."""
    problem, fixed_cost = (
        best.problem,
        np.zeros(length.shape) if best.fixed_cost is None else best.fixed_cost,
    )
    found: list[tuple[float, Ints]] = []

    def note(parent: Ints) -> float:
        arcs = np.arange(len(parent)), parent
        if best.links_of(parent) is not None:
            found.append((cost_of(problem, parent, length[arcs], fixed_cost[arcs]), parent))
        return min((cost for cost, _ in found), default=math.inf)

    _prove(
        length, links, best, note, control, note(best.network.parent) if best.network else math.inf
    )
    for _, parent in sorted(found, key=lambda each: each[0])[:LAID_ON_GROUND]:
        best.offer(parent)


def _prove(
    length: Floats,
    links: Links | None,
    best: Incumbent,
    offer: Callable[[Ints], float],
    control: Control,
    to_beat: float | None = None,
) -> Bound:
    """Balance is linear only for a given number of feeders, so each number has its own program."""
    problem, rules = best.problem, best.problem.rules
    if not np.isfinite(length).any(axis=1).all():
        return Bound(math.inf, "linear program")
    cases = [problem]
    if rules.balanced and rules.feeder_count is None:
        cases = [problem.with_rules(feeder_count=count) for count in possible_counts(problem)]
    bounds, to_beat = [], best.cost if to_beat is None else to_beat
    for number, case in enumerate(cases):
        with control.stage(number / len(cases), (number + 1) / len(cases)):
            model, parent = Formulation(case), best.network.parent if best.network else None
            root = root_of(model, model.costs(length, best.fixed_cost), links, parent, to_beat)
            work = 3 * FIRST_WORK * max(1, problem.turbine_count / 100)
            for _ in root.rounds(control, work, least_gain(model)):
                control.progress(0.3 * root.work / work, gap_text(to_beat, root.duals.bound))
                if root.duals.bound >= to_beat * (1 - best.gap):
                    break
            if control.should_stop or not math.isfinite(root.duals.bound):
                bounds.append(Bound(root.duals.bound, "linear program"))
                continue
            program = IntegerProgram(root, links, offer, to_beat, best.gap)
            with control.stage(0.3, 1):
                program.solve(model.arcs_of(parent), control)
            bounds.append(Bound(program.bound, "integer program"))
            to_beat = program.best_cost
    return min(bounds, key=lambda bound: bound.value)


def _too_large(problem: Problem, start: Network | None, control: Control) -> tuple[Network, Bound]:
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
