"""Close the gap from both sides: the proof raises the bound, and tells the search where to look."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import Cancelled, InfeasibleError
from ..options import DesignOptions
from .base.arrays import Ints
from .base.control import Control
from .methods import METHODS, loosened
from .model.bound import OPTIMAL_GAP, Bound
from .model.network import Network
from .model.problem import Problem
from .proof.bound import FIRST_WORK, Proof
from .proof.branching import SMALL_FARM
from .proof.relaxation import gap_text
from .proof.whole_farm import WholeFarmProver
from .routes.start import Start
from .search.driver import search
from .search.efforts import ADVISED_PASS, MENDING_PASS, Pass


class ProofWork(NamedTuple):
    """Of the proof, for 100 turbines."""

    first: float  # before the search hears of it
    in_all: float


WORK = {
    "quick": ProofWork(1.2, 1.2),
    "normal": ProofWork(FIRST_WORK, 4.2),
    "thorough": ProofWork(12.0, 40.0),
}
WORK_OF_A_TURN = 4.0  # between two searches
MOST_IDLE_TURNS = 4  # in a row, once the bound can rise no more
LINKS_PER_TURBINE = 6  # that the search is advised of
NEIGHBOURS = 3  # that it gets anyway
MOST_MENDED = 2  # of the layouts from one turn of branching

Run = Callable[[DesignOptions, Start], Network]


class ProofAndSearch:
    """`run` is the whole method, for a farm on which the proof has no advice to give."""

    def __init__(
        self,
        problem: Problem,
        network: Network,
        options: DesignOptions,
        control: Control,
        run: Run,
    ) -> None:
        self.problem, self.options, self.control, self._run = problem, options, control, run
        self.network, self.cost = network, network.totals.total_cost
        # A price of changes is a reason to stay with a dearer layout.
        self._may_change = options.method == "auto" and not options.change_price
        if not METHODS[options.method].keeps_all_rules:
            problem = loosened(problem)
        self.proof = Proof(problem, control, network.parent, options.threads)
        self._size = max(problem.turbine_count, SMALL_FARM) / 100
        self._seeds, self._first_gap = itertools.count(options.seed + 1), 0.0

    @property
    def gap(self) -> float:
        return 1 - self.proof.bound.value / self.cost if self.cost else 0.0

    @property
    def _is_closed(self) -> bool:
        return self.gap <= max(OPTIMAL_GAP, (self.options.gap or 0) / 100)

    @property
    def _is_over(self) -> bool:
        return self._is_closed or self.control.should_stop

    @property
    def _cutoff(self) -> float:
        return self.cost - self.proof.extra

    def narrow_the_gap(self) -> tuple[Network, Bound]:
        """On Cancel, it gives what it has."""
        with suppress(Cancelled):
            self._by_effort(WORK[self.options.effort])
            if self.options.gap is not None:
                self._in_turns()
        return self.network, self.proof.bound

    def _by_effort(self, work: ProofWork) -> None:
        prover, (first, in_all) = self.proof.prover, np.multiply(work, self._size)
        done = self._follow(prover.begin(first, self._cutoff, self.control), 0, in_all)
        if in_all > first and not self.proof.is_weak:
            self._search_as_advised()
            self._follow(prover.go_on(in_all - done, self._cutoff, self.control), done, in_all)
            self._mend_layouts()

    def _in_turns(self) -> None:
        prover, idle = self.proof.prover, 0
        while not self._is_over:
            cost = self.cost
            if not self._search_as_advised():
                self._search_again()
            if goes_on := prover.can_go_on(self._cutoff) and not self.proof.is_weak:
                work = WORK_OF_A_TURN * self._size
                self._follow(prover.go_on(work, self._cutoff, self.control), 0, work)
                self._mend_layouts()
            has_hope = self.cost < cost or (goes_on and not prover.is_capped)
            idle = 0 if has_hope else idle + 1
            if idle >= (MOST_IDLE_TURNS if self._may_change else 1):
                return

    def _follow(self, steps: Iterator[float], begun: float, in_all: float) -> float:
        done = 0.0
        for done in () if self._is_over else steps:
            self._report((begun + done) / in_all)
            if self._is_over:
                break
        return done

    def _report(self, share: float = 1.0) -> None:
        """With a gap to prove, the bar shows how near it is."""
        if self.options.gap is not None:
            self._first_gap = max(self._first_gap, self.gap)
            wanted, gap = (max(each, 1e-4) for each in (self.options.gap / 100, self.gap))
            share = 1.0 if gap <= wanted else 1 - math.log(gap / wanted, self._first_gap / wanted)
        self.control.progress(share, gap_text(self.cost, self.proof.bound.value))

    def _search_as_advised(self) -> bool:
        """Among the links of least reduced cost. False if there is no advice."""
        links = self._promising_links()
        if links is not None:
            self._search(self.network.parent, links, ADVISED_PASS)
        return links is not None

    def _promising_links(self) -> Ints | None:
        prover = self.proof.prover
        if self.proof.is_weak or not isinstance(prover, WholeFarmProver) or self._is_over:
            return None
        return prover.promising_links(LINKS_PER_TURBINE)

    def _mend_layouts(self) -> None:
        """Those of the proof may cross, or pass too near a turbine."""
        if isinstance(prover := self.proof.prover, WholeFarmProver):
            for bound, parent in prover.take_layouts()[:MOST_MENDED]:
                links = self._promising_links()
                if bound < self.cost * (1 - OPTIMAL_GAP) and links is not None:
                    self._search(parent, links, MENDING_PASS)

    def _search(self, parent: Ints, links: Ints, plan: Pass) -> None:
        def run(options: DesignOptions) -> Network:
            options, start = replace(options, neighbours=NEIGHBOURS), Start(parent, links=links)
            graph = METHODS["auto"].graph(self.problem, options, start, self.control)
            return search(graph, options, self.control, plan)

        self._try(run)

    def _search_again(self) -> None:
        start = Start(self.network.parent, self.network, self.network.ends)
        self._try(lambda options: self._run(options, start))

    def _try(self, run: Callable[[DesignOptions], Network]) -> None:
        if not self._may_change or self._is_over:
            return
        effort = "normal" if self.options.effort == "quick" else self.options.effort
        options = replace(self.options, effort=effort, seed=next(self._seeds) % 2**32)
        with suppress(InfeasibleError), self.control.muted(), self.control.without_overtime():
            network = run(options)
            if (cost := network.totals.total_cost) < self.cost * (1 - 1e-9):
                self.network, self.cost = network, cost
        if self.options.gap is not None:
            self._report()
