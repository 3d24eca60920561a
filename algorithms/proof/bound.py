"""This module proves a lower bound: a cost that no layout which keeps the rules can undercut.

The models know only single cables, so a farm with trenches is first relaxed to one without. A
*prover* then raises the bound step by step: `WholeFarmProver` if the farm fits one linear program,
as a `RingProver` if it has rings. A larger farm gets the `RegionProver`, for which rings are
relaxed to strings. A `TypeSetProver` runs one of these for each set of cable types. All have these
members:

- `begin` does the first work, and `resume` does more for as long as `can_resume` holds. Both yield
  the work done so far, and take a *cutoff*, which is the cost of the incumbent.
- `bound` is the best bound so far. `has_branched` says that branching has raised it, and
  `is_capped` that branching can raise it no further.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import KDTree

from ...messages import tr
from ..base.arrays import Ints
from ..base.control import Control
from ..electrical.catalogue import catalogue_of
from ..model.allowance import ordered_length
from ..model.bound import Bound
from ..model.problem import Problem
from ..model.steering import Steering
from ..model.switchgear import CABLES_IN_A_STRING
from .formulation import Formulation, possible_loads
from .regions import RegionProver
from .rings.formulation import RingFormulation
from .rings.prover import RingProver, fits_pricing
from .tree_bound import forest_length, tree_bound
from .type_sets import SingleProver, TypeSetProver, sets_of_types
from .whole_farm import WholeFarmProver
from .work import FIRST_WORK

if TYPE_CHECKING:
    from .known_routes import KnownRoutes

MOST_TURBINES = 600  # A larger farm does not get one linear program.
MOST_VARIABLES = 30_000_000  # Pricing holds the cost of every variable in memory.
MOST_WITHOUT_LIMITS = 320  # Above it, regions are quicker, unless a rule ties them together.
MOST_LEVELS = 48  # If there are more load levels, mixed ratings are rounded down.
STEINER_RATIO = 0.824  # Chung and Graham (1985) proved it.

Prover = SingleProver | TypeSetProver


class Proof:
    """A `Proof` holds the prover of one farm, and turns the prover's bound into the farm's.

    `parent` is a known layout, which helps the prover to start. With `routes`, the bound holds only
    for the layouts on those. `extra_cost` is a lower bound on what the prover's model leaves out.
    `is_weak` says that the farm had to be relaxed, so that more work would hardly narrow the gap.
    The `adviser` is the prover that can propose links and layouts, if there is one.
    """

    def __init__(
        self,
        problem: Problem,
        control: Control,
        parent: Ints | None = None,
        threads: int = 1,
        routes: KnownRoutes | None = None,
    ) -> None:
        relaxed, self.extra_cost = _without_trenches(problem, control)
        first: SingleProver
        rings = RingFormulation(relaxed, _unit_for(relaxed), routes=routes)
        if problem.rules.has_rings and fits_pricing(rings):
            # The model opens a ring anywhere, which changes the paths of a fault current.
            first = RingProver(rings, parent, threads, weighs_fault_current=False)
        else:
            relaxed, open_links = _without_rings(relaxed, control)
            self.extra_cost += open_links
            first = _prover_for(relaxed, parent, threads, routes)
        self.adviser = first if isinstance(first, WholeFarmProver) else None
        self.prover: Prover = first
        if sets := sets_of_types(relaxed):
            self.prover = TypeSetProver(relaxed, sets, first, partial(_prover_for_a_set, first))
        self.extra_cost += problem.rules.type_price
        self.is_weak = relaxed is not problem or (problem.ground is not None and routes is None)
        self._tree_bound = tree_bound(relaxed)

    @property
    def bound(self) -> Bound:
        if self.prover.bound <= self._tree_bound:
            return Bound(self._tree_bound + self.extra_cost, "spanning tree")
        source = "integer program" if self.prover.has_branched else "linear program"
        return Bound(self.prover.bound + self.extra_cost, source)


def lower_bound(problem: Problem, control: Control) -> Bound:
    """Return the bound that the first work gives, without branching."""
    proof = Proof(problem, control)
    for _ in proof.prover.begin(FIRST_WORK * problem.turbine_count / 100, math.inf, control):
        control.progress(1, tr("Lower bound {bound:,.0f}", bound=proof.bound.value))
    return proof.bound


def _without_trenches(problem: Problem, control: Control) -> tuple[Problem, float]:
    """Return a problem without trenches, and the least cost of what it leaves out.

    Shared trenches may fork anywhere, so they form a Steiner tree. No such tree is shorter than
    `STEINER_RATIO` times the minimum spanning tree. The better known ratio of 0.866 has no accepted
    proof.
    """
    if problem.trenching is None:
        return problem, 0.0
    text = tr(
        "With shared trenches, the bound takes the cheapest cables and the shortest trenches, "
        "each by itself. It is valid but weak, and the true gap is probably much smaller."
    )
    control.warn(text)
    price = problem.trenching.least_price
    price += problem.ground.least_price if problem.ground else 0
    cable_types = problem.types_by_circuits[0]
    alone = replace(problem, cable_types=cable_types, ground=None, trenching=None)
    return alone, price * STEINER_RATIO * forest_length(problem)


def _without_rings(problem: Problem, control: Control) -> tuple[Problem, float]:
    """Return a problem without rings, and the least cost of what it leaves out."""
    if not problem.rules.has_rings:
        return problem, 0.0
    text = tr(
        "This farm is too large for the bound on rings. So the bound takes the cheapest strings "
        "and the shortest open links. It is valid but weak, and the true gap is probably much "
        "smaller."
    )
    control.warn(text)
    return _strings_of(problem), _cost_of_open_links(problem)


def _strings_of(problem: Problem) -> Problem:
    """Return the problem with strings for rings, as a ring without its open link is two strings."""
    strings = problem.with_rules(
        switchgear=problem.rules.switchgear_with(CABLES_IN_A_STRING),
        ring_rating=None,
        feeder_count=None,
        balanced=False,
        steering=Steering(forbidden=problem.rules.steering.forbidden),
    )
    return replace(strings, failures=None)


def _cost_of_open_links(problem: Problem) -> float:
    """Return the least cost of the open links, each of which must reach at least a neighbour."""
    nearest = KDTree(problem.points).query(problem.points[: problem.turbine_count], [2])[0].ravel()
    shortest = np.sort(nearest)[: (problem.rules.feeder_count or problem.fewest_feeders) // 2]
    length = ordered_length(problem.allowance, shortest).sum()
    return float(length * catalogue_of(problem).price_by_load[0])


def _prover_for(
    problem: Problem, parent: Ints | None, threads: int, routes: KnownRoutes | None
) -> SingleProver:
    """Choose the prover. An area or a rule on feeders asks for the whole farm, if that fits.

    The regions ignore obstacles and the number of feeders. Balance is modelled only where all loads
    are 1, as it would otherwise multiply the load levels.
    """
    unit, rules = _unit_for(problem), problem.rules
    is_tied = rules.limits_feeders or rules.feeder_count is not None or problem.area is not None
    is_small = problem.turbine_count <= MOST_WITHOUT_LIMITS or is_tied
    if is_small and fits_linear_program(problem, unit):
        model = Formulation(problem, unit, problem.turbine_load.max() == 1, routes=routes)
        # A kept link may be drawn shorter than the distance on which the least impedance rests.
        weighs_fault_current = rules.short_circuit_ka > 0 and not len(rules.steering.kept)
        return WholeFarmProver(model, parent, threads, weighs_fault_current)
    return RegionProver(Formulation(_untied(problem), unit, routes=routes), parent, threads)


def _prover_for_a_set(all_types: SingleProver, problem: Problem) -> SingleProver:
    """Return a prover without the multiplier for the fault current.

    Under it, a type that `type_sets.py` has left out as dominated might be the better one.
    """
    if isinstance(all_types, RegionProver):
        model = replace(all_types.model, problem=_untied(problem))
        return RegionProver(model, all_types.parent, 1)
    return all_types.for_model(replace(all_types.model, problem=problem, fault_share=0.0))


def _untied(problem: Problem) -> Problem:
    return problem.with_rules(feeder_count=None)


def weak_bound(problem: Problem) -> Bound:
    """Return the spanning tree bound, which needs no linear program."""
    return Bound(tree_bound(problem), "spanning tree")


def fits_linear_program(problem: Problem, unit: int = 1, counts_turbines: bool = False) -> bool:
    """Return whether the farm is small enough for one linear program.

    Loads are rounded down to multiples of `unit`. With `counts_turbines`, a load level also holds
    its number of turbines, as balance requires.
    """
    levels = len(possible_loads(problem.turbine_load // unit, problem.max_load // unit))
    if counts_turbines:  # One load may be the sum of several numbers of turbines.
        lightest, heaviest = problem.turbine_load.min(), problem.turbine_load.max()
        levels *= 1 + problem.max_load // lightest - problem.max_load // heaviest
    variables = problem.turbine_count * problem.node_count * levels
    return problem.turbine_count <= MOST_TURBINES and variables <= MOST_VARIABLES


def _unit_for(problem: Problem) -> int:
    """Return the unit that rounds away the least load, among those that leave few levels."""
    if len(possible_loads(problem.turbine_load, problem.max_load)) <= MOST_LEVELS:
        return 1
    smallest = int(problem.turbine_load.min())
    units = range(min(math.ceil(problem.max_load / MOST_LEVELS), smallest), smallest + 1)
    return min(units, key=lambda unit: int((problem.turbine_load % unit).sum()))
