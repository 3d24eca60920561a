"""This module bounds a farm that fits one linear program: first at the root, then by branching."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..routes.graph import build_graph
from ..routes.links import Links
from .branching import BranchAndCut
from .cuts import CapacityCuts
from .formulation import Formulation
from .lengths import LinkTable, direct_links, least_table, length_table, shortest_lengths
from .master import Master, Snapshot
from .relaxation import LinearProgram, MasterProblem

LEAST_GAIN = 0.0002  # An iteration must gain this share of a typical link for each turbine.
FAULT_SHARES = (0.0, 0.03, 0.08)  # A multiplier pays where many turbines are near a substation.
TRIAL_SHARE = 0.15  # Each of them is tried with this share of the first work.


def root_problem(
    model: Formulation, cost: Floats, links: Links | None, parent: Ints | None, cutoff: float
) -> MasterProblem:
    """Return the master problem of the root, not yet solved.

    With `links`, their conflicts are separated. The arcs of the layout `parent` are among the first
    columns, which makes the first duals useful.
    """
    cuts = CapacityCuts(model, np.arange(len(cost)), cost.shape[1])
    program = LinearProgram(cost, model.typical_cost, cuts, links)
    wanted = np.zeros(cost.shape, bool)
    wanted[program.first_arcs()] = wanted[model.arcs_of(parent)] = True
    return program.master(Snapshot(model.constraints, program.arcs_among(wanted)), cutoff)


def least_gain(model: Formulation) -> float:
    """Return the gain of an iteration below which the root's cuts have tailed off."""
    return LEAST_GAIN * model.typical_cost * model.problem.turbine_count


class WholeFarmProver:
    """A `WholeFarmProver` holds the root problem and the tree of branch and cut.

    It is a prover as `bound.py` describes. It can also give the search promising links and integral
    solutions. If it `weighs_fault_current`, it chooses the model's multiplier for that itself.
    """

    def __init__(
        self, model: Formulation, parent: Ints | None, threads: int, weighs_fault_current: bool
    ) -> None:
        self.model, self.parent, self.threads = model, parent, threads
        self._weighs_fault_current = weighs_fault_current
        self._root: Master | None = None
        self._tree: BranchAndCut | None = None

    def for_model(self, model: Formulation, parent: Ints | None = None) -> WholeFarmProver:
        """Return a new prover on one thread, for this very model of a farm with the same links."""
        prover = type(self)(model, parent, 1, weighs_fault_current=False)
        prover._flat = self._flat
        return prover

    @property
    def bound(self) -> float:
        parts = self._root and self._root.duals, self._tree
        return max([-math.inf, *(part.bound for part in parts if part)])

    @property
    def has_branched(self) -> bool:
        return self._root is not None and self.bound > self._root.duals.bound

    @property
    def is_capped(self) -> bool:
        return self._tree is not None and self._tree.is_capped

    def begin(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Price and separate at the root, and yield the work done so far."""
        if self._weighs_fault_current:
            self._choose_fault_share(work * TRIAL_SHARE, cutoff, control)
        self._root = root = self._root_problem(self.model.costs(self._flat[0]), cutoff)
        yield from (root.work for _ in root.iterations(control, work, least_gain(self.model)))
        yield root.work

    def can_resume(self, cutoff: float) -> bool:
        root = self._root
        return root is not None and (self._tree is None or self._tree.can_branch(cutoff))

    def resume(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Finish the root if that is worth it, and then branch. Yield the work done so far."""
        if (root := self._root) is None:
            return
        begun = root.work
        if self._tree is None and not root.has_stalled and work > begun / 2:
            for _ in root.iterations(control, work, least_gain(self.model)):
                yield root.work - begun
        done = root.work - begun
        if control.should_stop:
            return
        if self._tree is None:
            self._tree = BranchAndCut(root, self.threads)
        while done + self._tree.last_work < work or not done:
            if control.should_stop or not self._tree.can_branch(cutoff):
                return
            done += self._tree.branch(cutoff, control)
            yield done

    def take_layouts(self) -> list[tuple[float, Ints]]:
        """Return the integral solutions since the last call as (bound, links), the best first."""
        if self._tree is None:
            return []
        found, self._tree.layouts = self._tree.layouts, []
        return sorted(found, key=lambda each: each[0])

    def promising_links(self, per_turbine: int) -> Ints | None:
        """Return the links with the least reduced costs, if the root has any."""
        if not isinstance(root := self._root, MasterProblem) or not math.isfinite(root.duals.bound):
            return None
        by_tail = root.program.lagrangian_bound(root.duals.rows, root.duals.values)[1].min(axis=2)
        count, nodes = by_tail.shape
        reduced = np.r_[by_tail, np.full((nodes - count, nodes), math.inf)]
        reduced = np.minimum(reduced, reduced.T)
        pairs = np.argwhere(np.triu(np.isfinite(reduced)))
        pairs = pairs[np.argsort(reduced[tuple(pairs.T)], kind="stable")]
        return pairs[: np.searchsorted(np.cumsum(pairs[:, 1] < count), per_turbine * count) + 1]

    def _choose_fault_share(self, work: float, cutoff: float, control: Control) -> None:
        """Take the multiplier for the fault current that gives the best bound in a short trial."""
        bounds = {}
        for share in FAULT_SHARES:
            self.model = dataclasses.replace(self.model, fault_share=share)
            trial = self._root_problem(self.model.costs(self._flat[0]), cutoff)
            trial.solve(control, work, least_gain(self.model))
            bounds[self.model] = trial.duals.bound
        self.model = max(bounds, key=bounds.__getitem__)

    def _root_problem(self, cost: Floats, cutoff: float) -> Master:
        return root_problem(self.model, cost, self._flat[1], self.parent, cutoff)

    @cached_property
    def _flat(self) -> tuple[LinkTable, Links | None]:
        """Return what the links measure and cost at least, and the links if their conflicts count.

        Conflicts and clearances count only if no cable can bend, as a bent cable might avoid any
        node and any other cable. Shaping is a little stricter than its rules, so what it blocks
        does not count either.
        """
        problem, rules, links = self.model.problem, self.model.problem.rules, None
        flat = problem if problem.ground is None else dataclasses.replace(problem, ground=None)
        complete = build_graph(flat, 0, None)
        may_bend = not rules.straight or problem.area is not None or len(rules.steering.bent_routes)
        if rules.has_conflicts and not (may_bend or rules.installation):
            links = direct_links(complete)
            length = length_table(problem, links.ends, links.length)
        else:
            length = shortest_lengths(complete)
        return least_table(problem, length, np.arange(problem.node_count)), links
