"""A cost that no layout which keeps the rules can undercut, and that more work can raise."""

from __future__ import annotations

import dataclasses
import math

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
from .tree_bound import forest_length, tree_bound
from .whole_farm import WholeFarmProver

MOST_TURBINES = 600  # of one linear program
MOST_WITHOUT_LIMITS = 320  # above it, regions are quicker, unless a rule ties the whole farm
MOST_LEVELS = 48  # of load; beyond this, mixed ratings are rounded down
MOST_VARIABLES = 30_000_000
FIRST_WORK = 3.0  # for 100 turbines
# No network that joins some points is shorter than this share of their shortest spanning tree
# (Chung and Graham 1985). The better known 0.866 has no accepted proof.
STEINER_RATIO = 0.824


class Proof:
    """The `prover` works on trees of single cables. `extra` is what the rest costs at least."""

    def __init__(
        self, problem: Problem, control: Control, parent: Ints | None = None, threads: int = 1
    ) -> None:
        plain, self.extra = _as_plain_trees(problem, control)
        self.is_weak = plain is not problem or problem.ground is not None
        self.prover = _prover_for(plain, parent, threads)
        self._of_tree = tree_bound(plain)

    @property
    def bound(self) -> Bound:
        if self.prover.bound <= self._of_tree:
            return Bound(self._of_tree + self.extra, "spanning tree")
        source = "integer program" if self.prover.has_branched else "linear program"
        return Bound(self.prover.bound + self.extra, source)


def lower_bound(problem: Problem, control: Control) -> Bound:
    """Without branching."""
    proof = Proof(problem, control)
    for _ in proof.prover.begin(FIRST_WORK * problem.turbine_count / 100, math.inf, control):
        control.progress(1, tr("Lower bound {bound:,.0f}", bound=proof.bound.value))
    return proof.bound


def _as_plain_trees(problem: Problem, control: Control) -> tuple[Problem, float]:
    if problem.rules.has_rings:
        text = tr(
            "For rings, the bound takes the cheapest strings and the shortest open links, without "
            "failures. It is valid but weak, and the true gap is probably much smaller."
        )
        control.warn(text)
        plain, extra = _as_plain_trees(_strings_of(problem), control)
        return plain, extra + _open_links(problem)
    if problem.trenching is not None:
        text = tr(
            "With shared trenches, the bound takes the cheapest cables and the shortest trenches, "
            "each by itself. It is valid but weak, and the true gap is probably much smaller."
        )
        control.warn(text)
        price = problem.trenching.least_price
        price += problem.ground.least_price if problem.ground else 0
        alone = dataclasses.replace(
            problem, cable_types=problem.types_by_circuits[0], ground=None, trenching=None
        )
        return alone, price * STEINER_RATIO * forest_length(problem)
    if problem.ground is not None:
        text = tr(
            "The bound takes all ground for level and for as cheap as its cheapest, with no zone "
            "or barrier. It is valid but weak, and the true gap is probably much smaller."
        )
        control.warn(text)
    return problem, 0.0


def _strings_of(problem: Problem) -> Problem:
    """Without its open link, a ring is two strings."""
    strings = problem.with_rules(
        switchgear=problem.rules.switchgear_with(CABLES_IN_A_STRING),
        ring_rating=None,
        feeder_count=None,
        balanced=False,
        steering=Steering(forbidden=problem.rules.steering.forbidden),
    )
    return dataclasses.replace(strings, failures=None)


def _open_links(problem: Problem) -> float:
    """Each reaches a neighbour at least."""
    nearest = KDTree(problem.points).query(problem.points[: problem.turbine_count], [2])[0].ravel()
    shortest = np.sort(nearest)[: (problem.rules.feeder_count or problem.fewest_feeders) // 2]
    length = ordered_length(problem.allowance, shortest).sum()
    return float(length * catalogue_of(problem).price_by_load[0])


def _prover_for(
    problem: Problem, parent: Ints | None, threads: int
) -> WholeFarmProver | RegionProver:
    unit, rules = 1, problem.rules
    if len(possible_loads(problem.turbine_load, problem.max_load)) > MOST_LEVELS:
        unit = _best_unit(problem)
    is_tied = rules.limits_feeders or rules.feeder_count is not None or problem.area is not None
    is_small = problem.turbine_count <= MOST_WITHOUT_LIMITS or is_tied
    if is_small and fits_linear_program(problem, unit):
        is_uniform = problem.turbine_load.max() == 1
        return WholeFarmProver(
            Formulation(problem, unit, keeps_balance=is_uniform), parent, threads
        )
    return RegionProver(Formulation(problem.with_rules(feeder_count=None), unit), parent, threads)


def weak_bound(problem: Problem) -> Bound:
    return Bound(tree_bound(problem), "spanning tree")


def strongest(*bounds: Bound) -> Bound:
    return max(bounds, key=lambda bound: bound.value)


def fits_linear_program(problem: Problem, unit: int = 1, counts_turbines: bool = False) -> bool:
    levels = len(possible_loads(problem.turbine_load // unit, problem.max_load // unit))
    if counts_turbines:  # one load may be the sum of several numbers of turbines
        lightest, heaviest = problem.turbine_load.min(), problem.turbine_load.max()
        levels *= 1 + problem.max_load // lightest - problem.max_load // heaviest
    variables = problem.turbine_count * problem.node_count * levels
    return problem.turbine_count <= MOST_TURBINES and variables <= MOST_VARIABLES


def _best_unit(problem: Problem) -> int:
    """Of the units that leave few levels, the one that rounds away the least load."""
    smallest = int(problem.turbine_load.min())
    units = range(min(math.ceil(problem.max_load / MOST_LEVELS), smallest), smallest + 1)
    return min(units, key=lambda unit: int((problem.turbine_load % unit).sum()))
