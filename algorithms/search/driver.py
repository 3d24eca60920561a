"""The method `auto`, from the candidate graph to a drawn layout that keeps every rule."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable

import numpy as np

from ...errors import InfeasibleError
from ...messages import tr
from ...options import SearchOptions
from ..base.arrays import Flags, Ints
from ..base.control import Control
from ..base.parallel import in_order
from ..model.network import Network
from ..model.parents import cost_of
from ..model.totals import totals_of
from ..routes.candidates import candidate_links
from ..routes.conflicts import overlapping_boxes
from ..routes.graph import CandidateGraph, Start, build_graph
from ..routes.laying import network_of
from ..routes.links import find_links, parents_of
from ..routes.spreading import spread
from ..thesis.esau_williams import capacitated_forest
from .annealing.run import Outcome
from .audit import Audit, audit, no_layout_found, no_room, refuse_crowded_nodes
from .efforts import EFFORTS, HASTY_PASS, OVERTIME, REPAIRS, Pass, Round
from .partition import Partition
from .rounds import improve_region
from .sweep import swept_forest

TURN = math.pi * (3 - math.sqrt(5))  # between two passes' cuts: the golden angle never repeats
WIDE_NEIGHBOURS = 40
MOST_REDRAWS = 20


def search(graph: CandidateGraph, options: SearchOptions, control: Control) -> Network:
    problem, valid_start = graph.problem, graph.start.network if graph.start else None
    try:
        refuse_crowded_nodes(problem)
        found = _search(graph, options, control)
    except InfeasibleError:
        control.raise_if_cancelled()
        if valid_start is None:
            raise
        return valid_start
    if valid_start is None:
        return found
    # The user's own lines may be shorter than any that we would draw.
    return min(valid_start, found, key=lambda network: totals_of(problem, network).total_cost)


def _search(graph: CandidateGraph, options: SearchOptions, control: Control) -> Network:
    problem, effort = graph.problem, EFFORTS[options.effort]
    passes = [effort.whole]
    if problem.turbine_count > effort.whole.region_size:
        passes = [HASTY_PASS] * bool(options.time_limit) + list(effort.passes)
    parent = capacitated_forest(graph) if graph.start is None else graph.start.parent
    state = Search(graph, parent, options, control)
    if graph.start is None and len(passes) > 1 and state.audit().extra_feeders.any():
        state = _from_sweep(graph, options, control)  # no region could give up a feeder by itself
    marks = np.cumsum([0, *(each.work for each in passes)]) / sum(each.work for each in passes)
    for each, begin, end in zip(passes, marks, marks[1:]):
        with control.stage(begin, end):
            state.run_pass(each)

    with control.stage(1, 1):
        found = state.repair(passes[0].region_size)
        if found.troubled.any() and options.neighbours is None and not control.should_stop:
            wide = build_graph(problem, WIDE_NEIGHBOURS, None, start=Start(state.parent))
            state = Search(wide, state.parent, options, control)
            found = state.repair(passes[0].region_size)
        for _ in range(MOST_REDRAWS):
            if found.troubled.any():
                raise no_layout_found(problem, found, control.should_stop)
            lines, cramped = spread(problem, state.links, state.laid)
            if not cramped.any():
                return network_of(problem, state.parent, lines)
            state.forbid_one_of(cramped)
            found = state.repair(passes[0].region_size)
            if found.troubled.any():
                break
    raise no_room(problem, cramped)


def _from_sweep(graph: CandidateGraph, options: SearchOptions, control: Control) -> Search:
    effort, given, start = EFFORTS[options.effort], options.neighbours, Start(swept_forest(graph))
    neighbours = effort.neighbours if given is None else given
    wider = build_graph(graph.problem, neighbours, options.epsilon, effort.far_neighbours, start)
    return Search(wider, (wider.start or start).parent, options, control)


class Search:
    """The whole farm's layout, as a link for each turbine, and the passes that improve it."""

    def __init__(
        self, graph: CandidateGraph, parent: Ints, options: SearchOptions, control: Control
    ) -> None:
        self.problem, self.options, self.control = graph.problem, options, control
        self.links = candidate_links(graph, EFFORTS[options.effort].detours)
        self.laid = find_links(self.links, np.arange(len(parent)), parent)
        self._numbers = itertools.count()

    @property
    def parent(self) -> Ints:
        return parents_of(self.links, self.laid)

    def forbid_one_of(self, cramped: Flags) -> None:
        """Wherever links found no room side by side, the longest bent one may not be used."""
        laid = self.laid[cramped]
        bent = laid[np.diff(self.links.start)[laid] > 2]
        laid = bent if len(bent) else laid
        one, other = overlapping_boxes(self.links, laid, laid)
        outdone = one[self.links.length[laid[other]] > self.links.length[laid[one]]]
        self.links.blocked[np.delete(laid, outdone)] = True

    def audit(self) -> Audit:
        return audit(self.problem, self.links, self.laid)

    def repair(self, region_size: int) -> Audit:
        found = self._mend(Pass(region_size, (each,)) for each in REPAIRS)
        if found.troubled.any() and self.control.should_stop:
            with self.control.overtime():
                found = self._mend(OVERTIME)
        return found

    def _mend(self, passes: Iterable[Pass]) -> Audit:
        found = self.audit()
        for each in passes:
            if not found.troubled.any() or self.control.should_stop:
                break
            self.run_pass(each, found.troubled)
            found = self.audit()
        return found

    def run_pass(self, plan: Pass, only: Flags | None = None) -> None:
        """With `only`, just the regions that hold one of those turbines."""
        if self.control.should_stop:
            return
        number = next(self._numbers)
        partition = Partition(self.problem, self.links, self.laid, plan.region_size, number * TURN)
        whole = len(partition.groups) == 1
        cost = cost_of(self.problem, self.parent, self.links.length[self.laid])
        done = 0.0

        def report(current: Round, best: Outcome) -> None:
            nonlocal done
            done += current.sweeps / plan.work / len(partition.groups)
            text = tr("Best cost {cost:,.0f}", cost=best.cost if whole else cost)
            self.control.progress(done, text if best.valid else tr("Looking for a valid layout"))

        def improve(group: int) -> Ints:
            turbines = partition.groups[group]
            if self.control.should_stop or (only is not None and not only[turbines].any()):
                return self.laid[turbines]
            part, seeds = partition.part(group), (self.options.seed, number, group)
            threads = self.options.threads if whole else 1
            return part.links[
                improve_region(
                    part.region, part.start, plan.rounds, seeds, threads, self.control, report
                )
            ]

        groups = range(len(partition.groups))
        self.laid = partition.merged(
            list(in_order(improve, groups, 1 if whole else self.options.threads))
        )
