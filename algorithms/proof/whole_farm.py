"""The proof of a farm that fits one linear program."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator

import numpy as np

from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..routes.candidates import best_links
from ..routes.graph import build_graph
from ..routes.links import Links, select
from .branching import BranchAndCut
from .cuts import CapacityCuts
from .formulation import Formulation
from .lengths import at_least_on_ground, length_table, shortest_lengths
from .relaxation import LinearProgram, Relaxation

LEAST_GAIN = 0.0002  # of a typical link, for each turbine and round


def root_of(
    model: Formulation,
    cost: Floats,
    straight_links: Links | None,
    parent: Ints | None,
    cutoff: float,
) -> Relaxation:
    """With the arcs of the layout `parent`, the first duals are already of some use."""
    cuts = CapacityCuts(model, np.arange(len(cost)), cost.shape[1])
    program = LinearProgram(cost, model.typical_cost, cuts, straight_links)
    wanted = np.zeros(cost.shape, bool)
    wanted[program.first_arcs()] = wanted[model.arcs_of(parent)] = True
    return Relaxation(program, model.rules, program.arcs_among(wanted), cutoff)


def least_gain(model: Formulation) -> float:
    return LEAST_GAIN * model.typical_cost * model.problem.turbine_count


class WholeFarmProver:
    def __init__(self, model: Formulation, parent: Ints | None, threads: int) -> None:
        self.model, self.parent, self.threads = model, parent, threads
        self._root: Relaxation | None = None
        self._tree: BranchAndCut | None = None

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
        """Cut and price. Yields the work so far."""
        self._root = root = root_of(self.model, *self._costs(), self.parent, cutoff)
        yield from (root.work for _ in root.rounds(control, work, least_gain(self.model)))
        yield root.work

    def can_go_on(self, cutoff: float) -> bool:
        root = self._root
        return root is not None and (self._tree is None or self._tree.can_grow(cutoff))

    def go_on(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Finish cutting, and branch."""
        if (root := self._root) is None:
            return
        begun = root.work
        if self._tree is None and not root.has_stalled and work > begun / 2:
            yield from (
                root.work - begun for _ in root.rounds(control, work, least_gain(self.model))
            )
        done = root.work - begun
        if control.should_stop:
            return
        if self._tree is None:
            self._tree = BranchAndCut(root, self.threads)
        while done + self._tree.last_work < work or not done:
            if control.should_stop or not self._tree.can_grow(cutoff):
                return
            done += self._tree.grow(cutoff, control)
            yield done

    def take_layouts(self) -> list[tuple[float, Ints]]:
        """The whole ones that it has met since the last call, by their bounds."""
        if self._tree is None:
            return []
        found, self._tree.layouts = self._tree.layouts, []
        return sorted(found, key=lambda each: each[0])

    def promising_links(self, per_turbine: int) -> Ints | None:
        """Those between turbines that would raise the bound the least."""
        if (root := self._root) is None or not math.isfinite(root.duals.bound):
            return None
        count = self.model.problem.turbine_count
        reduced = root.program.proof(root.duals.rows, root.duals.values)[1].min(axis=2)[:, :count]
        pairs = np.argwhere(np.triu(np.isfinite(reduced) | np.isfinite(reduced.T)))
        cost = np.minimum(reduced, reduced.T)[tuple(pairs.T)]
        return pairs[np.argsort(cost, kind="stable")[: per_turbine * count]]

    def _costs(self) -> tuple[Floats, Links | None]:
        """A cable that may bend might dodge any node and any other cable."""
        problem, links = self.model.problem, None
        flat = problem if problem.ground is None else dataclasses.replace(problem, ground=None)
        complete = build_graph(flat, 0, None)
        rules = problem.rules
        if (
            rules.straight
            and rules.has_conflicts
            and problem.area is None
            and not len(rules.steering.bent_routes)
        ):
            links = best_links(complete, complete.pairs, not rules.allow_crossings)
            links = select(links, np.flatnonzero(~links.blocked))
            length = length_table(problem, links.ends, links.length)
        else:
            length = shortest_lengths(complete)
        nodes = np.arange(problem.node_count)
        return self.model.costs(*at_least_on_ground(problem, length, nodes)), links
