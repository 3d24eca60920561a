"""The method `exact`: the best layout, with a bound that says how much is proved."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...errors import InfeasibleError, InputError
from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..model.network import Network
from ..model.parents import cost_of
from ..model.problem import Problem
from ..model.totals import totals_of
from ..routes.candidates import shortest_links
from ..routes.conflicts import conflicts_between
from ..routes.graph import CandidateGraph, build_graph
from ..routes.laying import network_of
from ..routes.links import Links, find_links, select
from ..routes.spreading import spread
from .bound import (
    OPTIMAL_GAP,
    Bound,
    fits_linear_program,
    length_table,
    lower_bound,
    shortest_lengths,
    strongest,
    weak_bound,
)
from .formulation import Formulation
from .integer_program import IntegerProgram
from .relaxation import Relaxation


class Incumbent:
    """The cheapest layout so far that keeps every rule as drawn."""

    def __init__(self, problem: Problem, links: Links, start: Network | None) -> None:
        self.problem, self.links = problem, links
        self.network: Network | None = None
        self.cost = math.inf
        if start is not None:
            self._keep(start)

    def offer(self, parent: Ints) -> float:
        laid = find_links(self.links, np.arange(len(parent)), parent)
        if laid.min() >= 0 and (
            self.problem.rules.allow_crossings
            or not len(conflicts_between(self.links, laid, laid)[0])
        ):
            lines, cramped = spread(self.problem, self.links, laid)
            if not cramped.any():
                self._keep(network_of(self.problem, parent, lines))
        return self.cost

    def _keep(self, network: Network) -> None:
        if (cost := totals_of(self.problem, network).total_cost) < self.cost:
            self.network, self.cost = network, cost


def solve_exactly(
    graph: CandidateGraph, start: Network | None, control: Control
) -> tuple[Network, Bound]:
    problem = graph.problem
    if start is not None and control.should_stop:
        return start, weak_bound(problem)
    if not fits_linear_program(problem):
        return _too_large(problem, start, control)
    complete = build_graph(problem, 0, None)
    links = shortest_links(complete, complete.pairs, not problem.rules.allow_crossings)
    links = select(links, np.flatnonzero(~links.blocked))
    best = Incumbent(problem, links, start)
    direct = length_table(problem, links.ends, links.length)
    conflicts = None if problem.rules.allow_crossings else links
    if problem.area is None and not problem.rules.bends:
        bound = _prove(direct, conflicts, best, best.offer, control)
    else:
        # A bent cable might dodge any crossing, so only the model without that rule gives a bound.
        def offer_relaxed(parent: Ints) -> float:
            return min(
                best.offer(parent), cost_of(problem, parent, shortest[range(len(parent)), parent])
            )

        shortest = shortest_lengths(complete)
        with control.time_limit(0.7 * control.seconds_left if best.network is None else None):
            bound = _prove(shortest, None, best, offer_relaxed, control)
        if conflicts is not None and bound.value < best.cost * (1 - OPTIMAL_GAP):
            among_direct = _prove(direct, conflicts, best, best.offer, control)
            if best.network and among_direct.value >= best.cost * (1 - OPTIMAL_GAP):
                text = tr(
                    "Proved: no layout whose cables all take their shortest routes is cheaper. "
                    "The gap that is left is what other bends could save at most."
                )
                control.info(text)
    if best.network is None:
        control.raise_if_cancelled()
        raise _no_layout(bound)
    proved = Bound(min(bound.value, best.cost), bound.source)
    return best.network, strongest(proved, weak_bound(problem))


def _prove(
    length: Floats,
    links: Links | None,
    best: Incumbent,
    offer: Callable[[Ints], float],
    control: Control,
) -> Bound:
    if not np.isfinite(length).any(axis=1).all():
        return Bound(math.inf, "linear program")
    relaxation = Relaxation(Formulation(best.problem, length))
    with control.stage(0, 0.3):
        relaxation.solve(control)
    if relaxation.duals is None or control.should_stop:
        return Bound(relaxation.bound, "linear program")
    program = IntegerProgram(relaxation.duals, links, offer, best.cost)
    with control.stage(0.3, 1):
        program.solve(best.network.parent if best.network else None, control)
    return Bound(program.bound, "integer program")


def _too_large(problem: Problem, start: Network | None, control: Control) -> tuple[Network, Bound]:
    text = tr("This farm is too large for the integer program of the method exact.")
    if start is None:
        raise InputError(text)
    control.warn(text + " " + tr("The layout is that of auto."))
    return start, lower_bound(problem, control)


def _no_layout(bound: Bound) -> InfeasibleError:
    if bound.value == math.inf:
        text = tr(
            "It is proved that no layout keeps all the rules. Allow more feeders, bends or "
            "crossings, or lower the clearance."
        )
    else:
        text = tr("Found no layout that keeps all the rules. Allow more time, or loosen a limit.")
    return InfeasibleError(text)
