"""This module bounds a farm whose number of cable types is limited or has a price.

Such a rule ties all links together, which no price by load can show. But every layout keeps to one
of the sets of types that the rule allows, and the farm with just those types is a problem like any
other. So the lowest of their bounds holds. The work always goes to the sets with the lowest bounds,
in growing amounts, and most sets drop out after very little.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...errors import InfeasibleError, InputError
from ..base.control import Control
from ..base.parallel import in_order
from ..model.bound import OPTIMAL_GAP
from ..model.cable_type import CableType
from ..model.problem import Problem
from ..search.infeasibility import refuse_impossible_rings
from .regions import RegionProver
from .whole_farm import WholeFarmProver
from .work import work_scale

MOST_SETS = 1000  # With more, the work would never get through them, so the rule is left out.
WORK_OF_A_FIRST_TURN, GROWTH, MOST_WORK_OF_A_TURN = 0.2, 2.5, 3.0  # for 100 turbines
SHARE_OF_ALL_TYPES = 0.15  # The bound with all types holds for every set, and gets this share.
PROVERS_KEPT = 8  # A prover takes much memory, so the other sets must begin anew.
SIDE_BY_SIDE = 2  # So many sets take their turns at once, and only the slowest counts as work.

SingleProver = WholeFarmProver | RegionProver


@dataclass(eq=False)
class TypeSet:
    """A `TypeSet` has the `cost` of its types beyond the first, and a `bound` on all the rest.

    `work` is that of its next turn. It `is_final` if no work can raise its bound.
    """

    types: tuple[CableType, ...]
    cost: float
    work: float
    bound: float = -math.inf
    prover: SingleProver | None = None
    is_final: bool = False


def sets_of_types(problem: Problem) -> list[tuple[CableType, ...]]:
    """Return the sets of types that must be bounded apart, or none if one bound will do."""
    rules, types = problem.rules, _undominated(problem)
    most = min(rules.max_types, len(types))
    sizes = range(1 if rules.type_price else most, most + 1)
    if not 1 < sum(math.comb(len(types), size) for size in sizes) <= MOST_SETS:
        return []
    return [each for size in sizes for each in itertools.combinations(types, size)]


def _undominated(problem: Problem) -> list[CableType]:
    """Return the types for which no other is as good in all that a set's bound looks at."""
    rules = problem.rules
    at_busbar = rules.short_circuit_ka * math.sqrt(rules.clearing_time) * (1 - 1e-9)
    merits = np.array(
        [
            (c.capacity, -c.cost_per_m, -c.loss_price, c.drum_length, withstands)
            for c in problem.cable_types
            for withstands in [c.short_circuit_ka >= at_busbar]
        ]
    )
    distinct = np.sort(np.unique(merits, axis=0, return_index=True)[1])
    as_good = (merits[distinct, None] <= merits[distinct]).all(axis=2).sum(axis=1)
    return [problem.cable_types[each] for each in distinct[as_good == 1]]


class TypeSetProver:
    """A `TypeSetProver` is a prover as `bound.py` describes, which has others do its work.

    `all_types` is the prover that ignores the rule, and `prover_for` makes that of a set.
    """

    def __init__(
        self,
        problem: Problem,
        sets: list[tuple[CableType, ...]],
        all_types: SingleProver,
        prover_for: Callable[[Problem], SingleProver],
    ) -> None:
        self.problem, self.all_types, self._prover_for = problem, all_types, prover_for
        self._scale, price = work_scale(problem.turbine_count), problem.rules.type_price
        self._sets = [
            TypeSet(types, price * (len(types) - 1), WORK_OF_A_FIRST_TURN * self._scale)
            for types in sets
        ]

    @property
    def bound(self) -> float:
        return min(map(self._bound_of, self._sets))

    @property
    def has_branched(self) -> bool:
        return self.all_types.has_branched or self.bound > self.all_types.bound

    @property
    def is_capped(self) -> bool:
        lowest = self.bound
        return any(each.is_final and self._bound_of(each) == lowest for each in self._sets)

    def begin(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        return self.all_types.begin(work, cutoff, control)

    def can_resume(self, cutoff: float) -> bool:
        return not self.is_capped and self.bound < cutoff * (1 - OPTIMAL_GAP / 2)

    def resume(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        done = 0.0
        for done in self.all_types.resume(SHARE_OF_ALL_TYPES * work, cutoff, control):
            yield done
        while done < work and self.can_resume(cutoff) and not control.should_stop:
            self._sets.sort(key=lambda each: (self._bound_of(each), each.work))
            for each in self._sets[PROVERS_KEPT:]:
                each.prover = None
            lowest = self._sets[:SIDE_BY_SIDE]
            turns = [each for each in lowest if self._bound_of(each) < cutoff and not each.is_final]
            threads = self.all_types.threads
            done += max(in_order(lambda each: self._turn(each, cutoff, control), turns, threads))
            yield done

    def _bound_of(self, types: TypeSet) -> float:
        return max(types.bound, self.all_types.bound) + types.cost

    def _turn(self, types: TypeSet, cutoff: float, control: Control) -> float:
        """Raise the set's bound, and return the work that this took."""
        cutoff -= types.cost
        try:
            prover = types.prover or self._prover_for(self._problem_with(types))
        except (InfeasibleError, InputError):  # These types cannot carry the farm's power.
            types.bound = math.inf
            return 0.0
        steps = (prover.resume if types.prover else prover.begin)(types.work, cutoff, control)
        done = max(steps, default=0.0)
        types.bound, types.prover = max(types.bound, prover.bound), prover
        types.work = min(GROWTH * types.work, MOST_WORK_OF_A_TURN * self._scale)
        types.is_final = prover.is_capped or not prover.can_resume(cutoff)
        return done

    def _problem_with(self, types: TypeSet) -> Problem:
        problem = replace(self.problem, cable_types=types.types)
        if problem.rules.has_rings:
            refuse_impossible_rings(problem)
        return problem
