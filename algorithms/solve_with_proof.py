"""This module narrows the gap from both sides, for `--bound` and `--gap`.

The proof raises the bound, and the search lowers the incumbent's cost. They take turns, and each
helps the other. Good layouts mostly use links of low reduced cost, so the search runs again on only
those. It also repairs the integral solutions that branching finds. A cheaper incumbent in turn lets
the proof prune more. `proof/work.py` explains the unit of work.

On the ground, the true bound is weak, and gets only the first work. The rest goes to the bound on
routes, which `proof/known_routes.py` explains, and by which a wanted gap is then measured.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..errors import Cancelled, InfeasibleError
from ..messages import tr
from ..options import DesignOptions
from .base.arrays import Ints
from .base.control import Control
from .base.parallel import Executor
from .methods import METHODS, loosened
from .model.bound import Bound, is_within_gap
from .model.network import Network
from .model.problem import Problem
from .proof.bound import Proof
from .proof.master import gap_text
from .proof.weakness import warn_of_failures, warn_of_limits
from .proof.work import FIRST_WORK, LONGER_WORK, WORK, ProofWork, work_scale
from .routes.start import Start, forest_of
from .search.driver import search
from .search.efforts import ADVISED_PASS, MENDING_PASS, Pass

if TYPE_CHECKING:
    from .proof.known_routes import KnownRoutes


ROUTES_SHARE = 0.6  # On the ground, the true bound and the routes fill this share of the bar.
WORK_OF_A_TURN = 4.0  # The proof gets this much between two searches, for 100 turbines.
MOST_IDLE_TURNS = 4  # Once the bound cannot rise, the search may fail this many times in a row.
LINKS_PER_TURBINE = 6  # The proof proposes this many. Fewer focus the search, but may miss one.
NEIGHBOURS = 3  # The search also gets the links to this many nearest nodes.
MOST_REPAIRED = 2  # Each repair costs a search, so only the best layouts of a turn get one.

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
        self._relaxed = problem if METHODS[options.method].keeps_all_rules else loosened(problem)
        self._true_proof = Proof(self._relaxed, control, network.parent, options.threads)
        self.proof = self._true_proof  # On the ground, the proof on routes takes its place.
        self._routes: KnownRoutes | None = None
        self._saving = 0.0  # Routes that were found after the proof's could save this much.
        self._is_limited = self._relaxed.has_limits and warn_of_limits(problem, network, control)
        warn_of_failures(problem, network, control)
        self._scale = work_scale(problem.turbine_count)
        self._seeds, self._first_gap = itertools.count(options.seed + 1), 0.0

    @property
    def _is_weak(self) -> bool:
        return self.proof.is_weak or self._is_limited

    @property
    def _bound(self) -> float:
        """Return the present proof's bound, which on the ground is the one on routes."""
        return self.proof.bound.value - self._saving

    @property
    def gap(self) -> float:
        return 1 - self._bound / self.cost if self.cost else 0.0

    @property
    def _is_done(self) -> bool:
        gap = (self.options.gap or 0) / 100
        return is_within_gap(self._bound, self.cost, gap) or self.control.should_stop

    @property
    def _cutoff(self) -> float:
        """Return the incumbent's cost as the prover counts it."""
        return self.cost - self.proof.extra_cost

    def narrow_the_gap(self) -> tuple[Network, Bound]:
        """Return the best layout and bound. After Cancel, they are the best so far."""
        rules, effort = self._relaxed.rules, self.options.effort
        work = (LONGER_WORK if rules.has_rings or rules.limits_types else WORK)[effort]
        has_routes = self.problem.ground is not None and self.problem.trenching is None
        with suppress(Cancelled):
            with self.control.stage(0, share := ROUTES_SHARE * has_routes):
                if has_routes:
                    self._go_on_with_routes(work)
            with self.control.stage(share, 1):
                self._spend_effort(work)
                if self.options.gap is not None:
                    self._take_turns()
        bound = self._true_proof.bound
        on_routes = max(bound.value, self._bound) if has_routes else None
        return self.network, replace(bound, on_routes=on_routes)

    def _go_on_with_routes(self, work: ProofWork) -> None:
        """Prove the bound that holds for any routes, and then turn to the routes that we find."""
        from .proof.needed_routes import needed_routes

        with self.control.time_limit(self.control.seconds_left / 4), self.control.stage(0, 0.3):
            first = min(work.first, FIRST_WORK) * self._scale
            self._advance(self.proof.prover.begin(first, self._cutoff, self.control), 0, first)
        if self.control.should_stop:
            return
        problem, threads = self._relaxed, self.options.threads
        self.control.progress(0.3, tr("Finding routes"))
        with self.control.time_limit(self.control.seconds_left / 2):
            routes = needed_routes(problem, self.network, Executor(self.control, threads))
        self.proof = Proof(problem, Control.silent(), self.network.parent, threads, routes)
        self._routes = routes

    def _spend_effort(self, work: ProofWork) -> None:
        """Do the work that the effort allows, with one turn of the search in between."""
        prover, (first, total) = self.proof.prover, np.multiply(work, self._scale)
        done = self._advance(prover.begin(first, self._cutoff, self.control), 0, total)
        has_types_to_choose = self._relaxed.rules.limits_types and not self.proof.is_weak
        if total > first and (has_types_to_choose or not self._is_weak):
            if self._routes is None:  # On the ground, laying would take too long.
                self._search_promising_links()
            self._advance(prover.resume(total - done, self._cutoff, self.control), done, total)
            if self._routes is None:
                self._repair_layouts()

    def _take_turns(self) -> None:
        """Alternate until the wanted gap is reached, the time is up, or neither side gains."""
        prover, idle = self.proof.prover, 0
        while not self._is_done:
            cost = self.cost
            if not self._search_promising_links():
                self._search_again()
            if resumes := prover.can_resume(self._cutoff) and not self._is_weak:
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
        self.control.progress(share, gap_text(self.cost, self._bound))

    def _search_promising_links(self) -> bool:
        """Search among the links of least reduced cost. Return False if the proof has none."""
        links = self._promising_links()
        if links is not None:
            self._search(self.network.parent, links, ADVISED_PASS)
        return links is not None

    def _promising_links(self) -> Ints | None:
        prover = self.proof.adviser
        if prover is None or self.problem.rules.has_rings or self._is_weak or self._is_done:
            return None
        links = prover.promising_links(LINKS_PER_TURBINE)
        return None if links is None else links[links[:, 1] < self.problem.turbine_count]

    def _repair_layouts(self) -> None:
        """Search from the proof's integral solutions, which may cross or pass too near a node."""
        if prover := self.proof.adviser:
            for bound, ends in prover.take_layouts()[:MOST_REPAIRED]:
                links = ends if self.problem.rules.has_rings else self._promising_links()
                if not is_within_gap(bound, self.cost) and links is not None:
                    self._search(forest_of(self.problem, ends), links, MENDING_PASS)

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
                self._saving = self._routes.most_saved_by(network) if self._routes else 0.0
        if self.options.gap is not None:
            self._report()
