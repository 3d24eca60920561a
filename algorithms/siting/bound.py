"""This module proves a lower bound that holds whichever substations are built.

It branches on the substations, one after the other. In a set of choices, some are built and some
are still open. Its bound is the price of the built ones, plus a bound on the cables of a farm that
may use the open ones for nothing. The set with the lowest bound is always taken next, so that bound
holds for all choices whenever the work ends. Export cables are no part of it.
"""

from __future__ import annotations

import heapq
import math
import time
from collections import deque
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...errors import Cancelled, InfeasibleError
from ..base.control import Control
from ..methods import METHODS, loosened
from ..model.bound import Bound, is_within_gap
from ..model.installation import Installation
from ..proof.bound import Proof
from ..proof.master import gap_text
from ..proof.work import FIRST_WORK, work_scale
from ..routes.start import Start
from .choice import required_substations, start_for, trial_of
from .estimate import Choice
from .trials import Designer, SitingTrial

TURBINES = {"quick": 300, "normal": 1500, "thorough": 10_000}  # The linear programs get so many.
WORK_OF_A_SET = FIRST_WORK / 6  # This is for 100 turbines. More work would gain little.
OWN_SHARE = 0.5  # The proof for the chosen substations gets this share of the time that is left.


class ChoiceSet(NamedTuple):
    """A `ChoiceSet` has the choices with all `built` substations, and any of the `open` ones.

    `cables` bounds their cost without the substations. It `is_inherited` if it was proved for more
    substations than these, and `is_final` if no work can raise it.
    """

    bound: float
    built: Choice
    open: Choice
    cables: float = 0.0
    source: str = "spanning tree"
    is_inherited: bool = True
    is_final: bool = False


class ChoiceProof:
    """A `ChoiceProof` holds the best trial, which it may improve, and bounds all others."""

    def __init__(self, designer: Designer, start: Start | None, best: SitingTrial) -> None:
        self.designer, self.start, self.best = designer, start, best
        self.problem, self.options = designer.problem, designer.options
        self.control = designer.control
        self._proved: dict[Choice, Bound | None] = {}  # These choices have had a whole proof.
        self._programs = 0

    def run(self, deadline: float) -> tuple[SitingTrial, Bound]:
        """Return the best trial and the bound. With a gap to prove, Cancel gives those so far."""
        problem, control, self._deadline = self.problem, self.control, deadline
        control.survives_cancel |= self.options.survives_cancel
        required, chosen = required_substations(problem).tolist(), self.best.chosen.tolist()
        every = dict.fromkeys([*chosen, *range(problem.substation_count)])
        free = tuple(each for each in every if each not in required)
        sets = [self._priced(ChoiceSet(0, tuple(required), free))]
        with suppress(Cancelled):
            with control.stage(0, share := OWN_SHARE if free else 1):
                self._prove(tuple(chosen), share)
            with control.time_limit(self._seconds_left), control.stage(share, 1):
                while not self._is_done(sets[0]):
                    self._report(sets[0])
                    first, *more = self._refined(sets[0])
                    heapq.heapreplace(sets, first)
                    for choices in more:
                        heapq.heappush(sets, choices)
        if not self.options.survives_cancel:
            control.raise_if_cancelled()
        lowest = sets[0] if free else self._with_proof(sets[0])
        has_routes = any(bound and bound.on_routes for bound in self._proved.values())
        on_routes = min(self._cost, *map(self._bound_on_routes, sets)) if has_routes else None
        return self.best, Bound(min(lowest.bound, self._cost), lowest.source, on_routes)

    def _bound_on_routes(self, choices: ChoiceSet) -> float:
        """Return the set's bound on routes. Only a single choice with a whole proof has its own."""
        bound = None if choices.open else self._proved.get(choices.built)
        if bound is None or bound.on_routes is None:
            return choices.bound
        return self._raised(choices, Bound(bound.on_routes, bound.source)).bound

    @property
    def _cost(self) -> float:
        """Return the best layout's total cost."""
        if (network := self.best.network) is None:
            return math.inf
        used = self.problem.with_substations(self.best.chosen).substations_in(network.ends)
        substations = self.problem.rules.cost_of_substations(self.best.chosen[used])
        return network.totals.total_cost + substations

    def _is_done(self, lowest: ChoiceSet) -> bool:
        gap = (self.options.gap or 0) / 100
        if lowest.is_final or is_within_gap(lowest.bound, self._cost, gap):
            return True
        if self.control.should_stop:
            return self._programs > 0
        return self._work_done >= 1 and not self.options.survives_cancel

    @property
    def _work_done(self) -> float:
        return self._programs / max(1, TURBINES[self.options.effort] // self.problem.turbine_count)

    def _refined(self, choices: ChoiceSet) -> list[ChoiceSet]:
        """Return the set with a better bound, or its two halves."""
        if choices.is_inherited and (choices.open or choices.built not in self._proved):
            return [self._relaxed(choices)]
        if choices.open:
            (first, *others), built = choices.open, choices.built
            inside = choices._replace(built=tuple(sorted((*built, first))), open=tuple(others))
            outside = choices._replace(open=tuple(others), is_inherited=True)
            return [self._priced(each) for each in (inside, outside) if each.built or each.open]
        if self.options.survives_cancel and choices.built not in self._proved:
            with self.control.muted(), self.control.without_messages():
                self._prove(choices.built, OWN_SHARE)
        return [self._with_proof(choices)]

    def _relaxed(self, choices: ChoiceSet) -> ChoiceSet:
        """Bound the cables by a linear program. It has no clearance, as a substation may go."""
        self._programs += 1
        try:
            problem = self.problem.with_substations(np.sort([*choices.built, *choices.open]))
        except InfeasibleError:  # These substations cannot take the farm's power.
            return choices._replace(bound=math.inf)
        if not METHODS[self.options.method].keeps_all_rules:
            problem = loosened(problem)
        free = {"allow_crossings": True, "substation_price": None, "installation": Installation()}
        proof = Proof(problem.with_rules(**free), Control.silent())
        work = WORK_OF_A_SET * work_scale(problem.turbine_count)
        with suppress(InfeasibleError):  # The bound of the spanning tree still holds.
            deque(proof.prover.begin(work, math.inf, self.control), 0)
        return self._raised(choices._replace(is_inherited=False), proof.bound)

    def _prove(self, choice: Choice, share: float) -> None:
        """Run the method with its proof for one choice, and keep the layout if it is the best."""
        trial = trial_of(self.problem, choice)
        start = start_for(self.problem, self.start, trial)
        trial = self.designer.fully(trial, share * self._seconds_left, start, proves=True)
        self._proved[choice] = trial.solution.bound if trial.solution else None
        self.best = min(self.best, trial, key=lambda each: each.cost)

    def _with_proof(self, choices: ChoiceSet) -> ChoiceSet:
        bound = self._proved.get(choices.built)
        return (self._raised(choices, bound) if bound else choices)._replace(is_final=True)

    def _raised(self, choices: ChoiceSet, cables: Bound) -> ChoiceSet:
        if cables.value <= choices.cables:
            return choices
        return self._priced(choices._replace(cables=cables.value, source=cables.source))

    def _priced(self, choices: ChoiceSet) -> ChoiceSet:
        """Add the substations' price to the cables' bound. At least one must be built."""
        least = [choices.built] if choices.built else [(each,) for each in choices.open]
        price = min(self.problem.rules.cost_of_substations(np.array(each)) for each in least)
        return choices._replace(bound=choices.cables + price)

    @property
    def _seconds_left(self) -> float:
        return max(0.0, self._deadline - time.perf_counter())

    def _report(self, lowest: ChoiceSet) -> None:
        share = lowest.bound / self._cost if self.options.survives_cancel else self._work_done
        self.control.progress(share, gap_text(self._cost, lowest.bound))
