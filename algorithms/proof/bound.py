"""A lower bound over all links. It ignores crossings, clearance and angles."""

from __future__ import annotations

import dataclasses
import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.control import Control
from ..ground.lengths import lengths_between
from ..ground.measure import measure, risers_at
from ..model.allowance import ordered_length
from ..model.problem import Problem
from ..model.steering import Steering
from ..model.switchgear import CABLES_IN_A_STRING
from ..routes.graph import CandidateGraph, build_graph
from .formulation import Formulation, possible_loads
from .relaxation import Relaxation
from .tree_bound import forest_length, tree_bound

OPTIMAL_GAP = 1e-6  # the precision of a proof
MOST_TURBINES = 600
MOST_LEVELS = 48  # of load; beyond this, mixed ratings are rounded down
MOST_VARIABLES = 30_000_000
# No network that joins some points is shorter than this share of their shortest spanning tree
# (Chung and Graham 1985). The better known 0.866 has no accepted proof.
STEINER_RATIO = 0.824


@dataclass(frozen=True)
class Bound:
    """A cost that no layout of the farm can undercut."""

    value: float
    source: str  # "spanning tree", "linear program" or "integer program"


def lower_bound(problem: Problem, control: Control) -> Bound:
    if problem.rules.has_rings:
        return _bound_of_rings(problem, control)
    if problem.trenching is None:
        return _bound_of_links(problem, control)
    text = tr(
        "With shared trenches, the bound takes the cheapest cables and the shortest trenches, "
        "each by itself. It is valid but weak, and the true gap is probably much smaller."
    )
    control.warn(text)
    price = problem.trenching.least_price + (problem.ground.least_price if problem.ground else 0)
    alone = dataclasses.replace(
        problem, cable_types=problem.types_by_circuits[0], ground=None, trenching=None
    )
    cables = _bound_of_links(alone, control)
    return Bound(cables.value + price * STEINER_RATIO * forest_length(problem), cables.source)


def _bound_of_rings(problem: Problem, control: Control) -> Bound:
    """Without its open link, a ring is two strings. That link reaches a neighbour at least."""
    text = tr(
        "For rings, the bound takes the cheapest strings and the shortest open links, without "
        "failures. It is valid but weak, and the true gap is probably much smaller."
    )
    control.warn(text)
    rules, count = problem.rules, problem.turbine_count
    strings = problem.with_rules(
        switchgear=rules.switchgear_with(CABLES_IN_A_STRING),
        ring_rating=None,
        feeder_count=None,
        balanced=False,
        steering=Steering(forbidden=rules.steering.forbidden),
    )
    bound = lower_bound(dataclasses.replace(strings, failures=None), control)
    nearest = KDTree(problem.points).query(problem.points[:count], [2])[0].ravel()
    shortest = np.sort(nearest)[: (rules.feeder_count or problem.fewest_feeders) // 2]
    open_links = ordered_length(problem.allowance, shortest).sum() * problem.prices.by_load[0]
    return Bound(bound.value + float(open_links), bound.source)


def _bound_of_links(problem: Problem, control: Control) -> Bound:
    if problem.ground is not None:
        text = tr(
            "The bound takes all ground for level and for as cheap as its cheapest, with no zone "
            "or barrier. It is valid but weak, and the true gap is probably much smaller."
        )
        control.warn(text)
    unit = 1
    if len(possible_loads(problem.turbine_load, problem.max_load)) > MOST_LEVELS:
        unit = _best_unit(problem)
    if not fits_linear_program(problem, unit):
        text = tr(
            "This farm is too large for the linear program. The bound comes from a spanning tree: "
            "it is valid but weak, and the true gap is probably much smaller."
        )
        control.warn(text)
        return weak_bound(problem)
    flat = problem if problem.ground is None else dataclasses.replace(problem, ground=None)
    length, toll = _at_least_on_ground(problem, shortest_lengths(build_graph(flat, 0, None)))
    is_uniform = problem.turbine_load.max() == 1
    relaxation = Relaxation(Formulation(problem, length, unit, toll, keeps_balance=is_uniform))
    relaxation.solve(control)
    return strongest(weak_bound(problem), Bound(relaxation.bound, "linear program"))


def _at_least_on_ground(problem: Problem, flat: Floats) -> tuple[Floats, Floats | None]:
    """No route is shorter than on the map, and no ground cheaper than the cheapest."""
    if problem.ground is None:
        return flat, None
    slack, end_length = problem.allowance
    on_the_map = np.where(np.isfinite(flat), (flat - 2 * end_length) / (1 + slack), 0.0)
    risers = risers_at(problem.ground, problem.points)
    return flat + risers[: len(flat), None] + risers, problem.ground.least_price * on_the_map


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


def shortest_lengths(graph: CandidateGraph) -> Floats:
    """From the complete graph: lengths that no allowed route can undercut."""
    problem, steering = graph.problem, graph.problem.rules.steering
    pairs = graph.pairs[~steering.keeps(graph.pairs)]
    length = lengths_between(graph.lengths, *pairs.T.copy())
    length[problem.rules.bars(pairs, length)] = math.inf
    drawn = measure(steering.routes, problem.allowance)
    return length_table(problem, np.r_[pairs, steering.kept], np.r_[length, drawn])


def length_table(problem: Problem, ends: Ints, length: Floats) -> Floats:
    """By tail and head; infinite where there is no link."""
    table = np.full((problem.node_count, problem.node_count), math.inf)
    np.minimum.at(table, tuple(ends.T), length)
    return np.minimum(table, table.T)[: problem.turbine_count]


def _best_unit(problem: Problem) -> int:
    """Of the units that leave few levels, the one that rounds away the least load."""
    smallest = int(problem.turbine_load.min())
    units = range(min(math.ceil(problem.max_load / MOST_LEVELS), smallest), smallest + 1)
    return min(units, key=lambda unit: int((problem.turbine_load % unit).sum()))
