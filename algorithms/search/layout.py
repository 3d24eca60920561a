"""This module holds the whole farm's layout, and the passes that improve and repair it."""

from __future__ import annotations

import copy
import dataclasses
import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from ...messages import tr
from ...options import SearchOptions
from ..base.arrays import Flags, Floats, Ints
from ..base.control import Control
from ..base.parallel import in_order
from ..electrical.limits.surcharge import PathLimits
from ..electrical.selection import Selection
from ..model.problem import Problem
from ..routes.candidates import candidate_links
from ..routes.conflicts import overlapping_boxes
from ..routes.graph import CandidateGraph
from ..routes.links import Links, are_bent, ends_of, find_links, in_weight_order
from ..routes.loading import cost_in
from ..routes.passages import overfull_passages, with_detours
from ..routes.start import forest_of, links_in
from .annealing.run import TreeAnnealer
from .annealing.schedule import Outcome
from .audit import Audit, audit
from .choices import Choices
from .efforts import OVERTIME, REPAIRS, Pass, Round, effort_for
from .infeasibility import refuse_narrow_passages
from .partition import Partition
from .rounds import Annealer, improve_region


class Layout:
    """A `Layout` is the search's present choice among the candidates of the whole farm.

    `laid` has a candidate for each turbine, and then the second feeder of each ring. It always
    holds every kept link, but may break other rules. The search sees the `problem` that its
    `selection` makes of the `whole_problem`.
    """

    def __init__(
        self, graph: CandidateGraph, ends: Ints, options: SearchOptions, control: Control
    ) -> None:
        self.problem, self.options, self.control = graph.problem, options, control
        if len(kept := self.problem.rules.steering.kept) and not self.problem.rules.has_rings:
            ends = links_in(forest_of(self.problem, kept, ends))
        links = candidate_links(graph, effort_for(self.problem, options.effort).detours)
        self.choices = Choices(self.problem, links, graph.start)
        self.laid = find_links(links, *ends.T)
        self.executor, self._pass_numbers = graph.executor, itertools.count()
        self.whole_problem = graph.problem
        self.select(Selection.of_all(graph.problem))
        # Near their node, cables need no separation, so only laying shows which passages are full.
        if self.problem.area is not None and not self.problem.rules.installation.separation:
            self.learn_passages(np.ones(len(ends), bool))

    def for_problem(self, problem: Problem) -> Layout:
        """Return a copy for the same farm with other electrical limits."""
        layout = copy.copy(self)
        layout.whole_problem = problem
        layout.select(Selection.of_all(problem))
        return layout

    def select(self, selection: Selection) -> None:
        self.selection, self.problem = selection, selection.for_search(self.whole_problem)
        if self.problem is not self.choices.problem:
            self.choices = dataclasses.replace(self.choices, problem=self.problem)

    @property
    def links(self) -> Links:
        return self.choices.links

    @property
    def ends(self) -> Ints:
        return ends_of(self.links, self.laid)

    @property
    def cost(self) -> float:
        """Return the cost with each route as if it were alone."""
        return cost_in(self.problem, self.links, self.laid)

    def choose_among(self, links: Links, number: Ints) -> None:
        """Go on with other candidates. `number` gives each present one its number among them."""
        self.choices, self.laid = dataclasses.replace(self.choices, links=links), number[self.laid]

    def learn_passages(self, among: Flags, margin: int = 0) -> bool:
        """Make each passage that the cables `among` overfill a limit of the search.

        The links through it get detours round it. Return False if there is no such passage.
        """
        if self.problem.rules.allow_crossings:
            return False
        known = self.choices.passages
        new = overfull_passages(self.problem, self.links, self.laid, among, margin)
        if not len(new.capacity):
            return False
        refuse_narrow_passages(self.problem, known.joined(new))
        self.choose_among(*with_detours(self.problem, self.links, known, new))
        self.choices = dataclasses.replace(self.choices, passages=known.joined(new))
        return True

    def forbid_one_of(self, is_faulty: Flags) -> None:
        """Block one link wherever faulty links lie together: the longest, and a bent one first."""
        laid = self.laid[is_faulty]
        length = self.links.length[laid]
        rank = length + are_bent(self.links, laid) * length.max()
        one, other = overlapping_boxes(self.links, laid, laid)
        self.links.blocked[np.delete(laid, one[rank[other] > rank[one]])] = True

    def learn_lengths(self, length: Floats) -> None:
        """Give the laid candidates at least these lengths, which laying has shown."""
        longer = self.links.length.copy()
        longer[self.laid] = np.maximum(longer[self.laid], length)
        self.reweigh(self.links._replace(length=longer))

    def reweigh(self, links: Links) -> None:
        """Go on with the same candidates at other lengths or costs, and so in another order."""
        links, order = in_weight_order(links)
        self.choose_among(links, np.argsort(order))

    def audit(self) -> Audit:
        return audit(self.choices, self.laid)

    def repair(self, region_size: int, rounds: tuple[Round, ...] = REPAIRS) -> Audit:
        """Search the regions that break a rule until none does, and return what is still broken."""
        found = self._repair_with(Pass(region_size, (each,)) for each in rounds)
        if found.violators.any() and self.control.should_stop:
            with self.control.overtime():
                found = self._repair_with(OVERTIME)
        return found

    def _repair_with(self, passes: Iterable[Pass]) -> Audit:
        found = self.audit()
        for each in passes:
            if not found.violators.any() or self.control.should_stop:
                break
            self.run_pass(each, found.violators)
            found = self.audit()
        return found

    def run_passes(self, passes: Sequence[Pass]) -> None:
        marks = np.cumsum([0, *(each.work for each in passes)])
        for each, begin, end in zip(passes, marks, marks[1:]):
            with self.control.stage(begin / marks[-1], end / marks[-1]):
                self.run_pass(each)

    def run_pass(self, plan: Pass, only: Flags | None = None) -> None:
        """Improve each region once, or with `only` just those that hold one of these turbines.

        The threads share out the regions, or the runs if the farm is a single region.
        """
        control, rounds = self.control, plan.rounds
        if control.should_stop:
            return
        number = next(self._pass_numbers)
        partition = Partition(self.choices, self.laid, plan.region_size, number)
        regions, cost, done = len(partition.groups), self.cost, 0.0

        def report(current: Round, best: Outcome) -> None:
            nonlocal done
            done += current.iterations_per_turbine / plan.work / regions
            text = tr("Best cost {cost:,.0f}", cost=best.cost if regions == 1 else cost)
            control.progress(done, text if best.valid else tr("Looking for a valid layout"))

        def improve(group: int) -> Ints:
            turbines = partition.groups[group]
            if control.should_stop or (only is not None and not only[turbines].any()):
                return partition.present[group]
            threads = self.options.threads if regions == 1 else 1
            part, seeds = partition.subproblem(group, threads), (self.options.seed, number, group)
            limits = PathLimits.of(self.problem, turbines) if self.problem.has_path_limits else None
            annealer: Annealer = TreeAnnealer(part.region, limits)
            if self.problem.rules.has_rings:
                from .rings.run import RingAnnealer

                annealer = RingAnnealer.of(self.problem, part.region, part.nodes, limits)
            best = improve_region(annealer, part.start, rounds, seeds, threads, control, report)
            return part.links[best]

        results = in_order(improve, range(regions), 1 if regions == 1 else self.options.threads)
        self.laid = partition.merged(list(results))
