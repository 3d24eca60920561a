"""This module narrows the gap from both sides, for `--bound` and `--gap`.

The proof raises the bound, and the search lowers the incumbent's cost. They take turns, and each
helps the other. Good layouts mostly use links of low reduced cost, so the search runs again on only
those. It also repairs the integral solutions that branching finds. A cheaper incumbent in turn lets
the proof prune more. `proof/work.py` explains the unit of work.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import Cancelled, InfeasibleError
from ..messages import tr
from ..options import DesignOptions
from .base.arrays import Ints
from .base.control import Control
from .evaluate import evaluate
from .methods import METHODS, loosened
from .model.bound import OPTIMAL_GAP, Bound
from .model.network import Network
from .model.problem import Problem
from .proof.bound import Proof
from .proof.relaxation import gap_text
from .proof.whole_farm import WholeFarmProver
from .proof.work import FIRST_WORK, work_scale
from .routes.start import Start
from .search.driver import search
from .search.efforts import ADVISED_PASS, MENDING_PASS, Pass


class ProofWork(NamedTuple):
    """`ProofWork` is the proof's budget for 100 turbines: before the first search, and in all."""

    first: float
    total: float


WORK = {
    "quick": ProofWork(1.2, 1.2),
    "normal": ProofWork(FIRST_WORK, 4.2),
    "thorough": ProofWork(12.0, 40.0),
}
WORK_OF_A_TURN = 4.0  # The proof gets this much between two searches, for 100 turbines.
MOST_IDLE_TURNS = 4  # Once the bound cannot rise, the search may fail this many times in a row.
LINKS_PER_TURBINE = 6  # The proof proposes this many. Fewer focus the search, but may miss one.
NEIGHBOURS = 3  # The search also gets the links to this many nearest nodes.
MOST_REPAIRED = 2  # Each repair costs a search, so only the best layouts of a turn get one.
WEAK_BEYOND = 0.001  # If electrical limits add this share of the cost, more work hardly helps.

Run = Callable[[DesignOptions, Start], Network]


class ProofAndSearch:
    """A `ProofAndSearch` holds the incumbent `network` and its proof, and improves both.

    `run` runs the whole method again, for a farm on which the proof proposes no links. Only a
    layout of the method `auto` is ever replaced.
    """

    def __init__(
        self, problem: Problem, network: Network, options: DesignOptions, control: Control, run: Run
    ) -> None:
        self.problem, self.options, self.control, self._run = problem, options, control, run
        self.network, self.cost = network, network.totals.total_cost
        # With a price on changes, a cheaper layout need not be a better one.
        self._may_search = options.method == "auto" and not options.change_price
        if not METHODS[options.method].keeps_all_rules:
            problem = loosened(problem)
        self.proof = Proof(problem, control, network.parent, options.threads)
        if problem.has_limits and self._cost_by_load() < self.cost * (1 - WEAK_BEYOND):
            text = tr(
                "The bound leaves out the electrical limits, which make this layout dearer. It is "
                "valid but weak, and the true gap is probably much smaller."
            )
            control.warn(text)
            self.proof.is_weak = True
        self._scale = work_scale(problem.turbine_count)
        self._seeds, self._first_gap = itertools.count(options.seed + 1), 0.0

    def _cost_by_load(self) -> float:
        plain = evaluate(self.problem.without_limits(), self.network.ends, self.network.routes)
        return plain.totals.total_cost + self.problem.rules.type_price

    @property
    def gap(self) -> float:
        return 1 - self.proof.bound.value / self.cost if self.cost else 0.0

    @property
    def _is_gap_reached(self) -> bool:
        return self.gap <= max(OPTIMAL_GAP, (self.options.gap or 0) / 100)

    @property
    def _is_done(self) -> bool:
        return self._is_gap_reached or self.control.should_stop

    @property
    def _cutoff(self) -> float:
        """Return the incumbent's cost as the prover counts it."""
        return self.cost - self.proof.extra_cost

    def narrow_the_gap(self) -> tuple[Network, Bound]:
        """Return the best layout and bound. After Cancel, they are the best so far."""
        with suppress(Cancelled):
            self._spend_effort(WORK[self.options.effort])
            if self.options.gap is not None:
                self._take_turns()
        return self.network, self.proof.bound

    def _spend_effort(self, work: ProofWork) -> None:
        """Do the work that the effort allows, with one turn of the search in between."""
        prover, (first, total) = self.proof.prover, np.multiply(work, self._scale)
        done = self._advance(prover.begin(first, self._cutoff, self.control), 0, total)
        if total > first and not self.proof.is_weak:
            self._search_promising_links()
            self._advance(prover.resume(total - done, self._cutoff, self.control), done, total)
            self._repair_layouts()

    def _take_turns(self) -> None:
        """Alternate until the wanted gap is reached, the time is up, or neither side gains."""
        prover, idle = self.proof.prover, 0
        while not self._is_done:
            cost = self.cost
            if not self._search_promising_links():
                self._search_again()
            if resumes := prover.can_resume(self._cutoff) and not self.proof.is_weak:
                work = WORK_OF_A_TURN * self._scale
                self._advance(prover.resume(work, self._cutoff, self.control), 0, work)
                self._repair_layouts()
            may_gain = self.cost < cost or (resumes and not prover.is_capped)
            idle = 0 if may_gain else idle + 1
            if idle >= (MOST_IDLE_TURNS if self._may_search else 1):
                return

    def _advance(self, steps: Iterator[float], begun: float, total: float) -> float:
        """Run the prover's steps and report progress. Return the work that they did."""
        done = 0.0
        for done in () if self._is_done else steps:
            self._report((begun + done) / total)
            if self._is_done:
                break
        return done

    def _report(self, share: float = 1.0) -> None:
        """Report progress. With a wanted gap, the bar shows on a log scale how near that is."""
        if self.options.gap is not None:
            self._first_gap = max(self._first_gap, self.gap)
            wanted, gap = (max(each, 1e-4) for each in (self.options.gap / 100, self.gap))
            share = 1.0 if gap <= wanted else 1 - math.log(gap / wanted, self._first_gap / wanted)
        self.control.progress(share, gap_text(self.cost, self.proof.bound.value))

    def _search_promising_links(self) -> bool:
        """Search among the links of least reduced cost. Return False if the proof has none."""
        links = self._promising_links()
        if links is not None:
            self._search(self.network.parent, links, ADVISED_PASS)
        return links is not None

    def _promising_links(self) -> Ints | None:
        prover = self.proof.prover
        if self.proof.is_weak or not isinstance(prover, WholeFarmProver) or self._is_done:
            return None
        return prover.promising_links(LINKS_PER_TURBINE)

    def _repair_layouts(self) -> None:
        """Search from the proof's integral solutions, which may cross or pass too near a node."""
        if isinstance(prover := self.proof.prover, WholeFarmProver):
            for bound, parent in prover.take_layouts()[:MOST_REPAIRED]:
                links = self._promising_links()
                if bound < self.cost * (1 - OPTIMAL_GAP) and links is not None:
                    self._search(parent, links, MENDING_PASS)

    def _search(self, parent: Ints, links: Ints, plan: Pass) -> None:
        def run(options: DesignOptions) -> Network:
            options, start = replace(options, neighbours=NEIGHBOURS), Start(parent, links=links)
            graph = METHODS["auto"].graph(self.problem, options, start, self.control)
            return search(graph, options, self.control, plan)

        self._keep_if_cheaper(run)

    def _search_again(self) -> None:
        start = Start(self.network.parent, self.network, self.network.ends)
        self._keep_if_cheaper(lambda options: self._run(options, start))

    def _keep_if_cheaper(self, run: Callable[[DesignOptions], Network]) -> None:
        """Run a search with a new seed, and take its layout if that is cheaper."""
        if not self._may_search or self._is_done:
            return
        effort = "normal" if self.options.effort == "quick" else self.options.effort
        options = replace(self.options, effort=effort, seed=next(self._seeds) % 2**32)
        with suppress(InfeasibleError), self.control.muted(), self.control.without_overtime():
            network = run(options)
            if (cost := network.totals.total_cost) < self.cost * (1 - 1e-9):
                self.network, self.cost = network, cost
        if self.options.gap is not None:
            self._report()
