"""Build the candidate graph: the pairs of nodes that a method may link, with their lengths.

A good layout nearly always links near neighbours, so the graph holds those and a few more, and
stays small for a large farm. `candidates.py` draws the routes of its pairs.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...messages import tr
from ..base.arrays import NONE, Floats, Ints, among, ranges, starts_of
from ..base.nearest import nearest_points
from ..base.parallel import ONE_THREAD, Executor
from ..electrical.catalogue import catalogue_of, link_cost
from ..ground.lengths import (
    LinkLengths,
    ground_costs_between,
    lengths_between,
    measured_lengths,
    straight_lengths,
    weight_of,
    weights_between,
)
from ..ground.visibility import visibility_of
from ..model.parents import link_loads
from ..model.problem import Problem
from .assignment import assign_substations, no_assignment
from .best_routes import best_routes
from .start import Start, forest_of, links_in

NEAR_SUBSTATIONS = 3  # Each turbine gets a candidate feeder to this many.
LEAST_APPROACH = 0.75  # A far link must approach the substation by this share of its length.
MEASURED_NEIGHBOURS = 40  # The thesis's methods also use links to these, outside the graph.
WIDER_ON_GROUND = 2  # This many times the neighbours are routed, and the lightest are taken.
MOST_LINKS = 10_000_000


class Adjacency(NamedTuple):
    """The links of node v are the entries from `start[v]` to `start[v + 1]`, lightest first.

    `node` is a link's other end.
    """

    start: Ints
    node: Ints
    length: Floats
    ground_cost: Floats
    weight: Floats


@dataclass(frozen=True, eq=False)
class CandidateGraph:
    """A `CandidateGraph` holds the pairs of nodes that a method may link.

    Each row of `pairs` has the lower node first, which is always a turbine. `assigned` has each
    turbine's substation, within the substations' capacities. The feeders to those, and the links
    of `start`, are among the pairs. `executor` runs the searches for routes over the ground.
    """

    problem: Problem
    pairs: Ints
    lengths: LinkLengths
    assigned: Ints
    start: Start | None = None
    executor: Executor = ONE_THREAD

    @cached_property
    def adjacency(self) -> Adjacency:
        tail, head = _both_directions(self.pairs)
        length = lengths_between(self.lengths, tail, head)
        ground = ground_costs_between(self.lengths, tail, head)
        weight = weight_of(length, ground, self.lengths.usual_price)
        order = np.lexsort((weight, tail))
        start = starts_of(tail[order], self.problem.node_count)
        return Adjacency(start, head[order], length[order], ground[order], weight[order])

    @cached_property
    def nearest(self) -> Ints:
        """Return the substation to which each turbine has its lightest feeder."""
        turbine, substation = self.pairs[self.pairs[:, 1] >= self.problem.turbine_count].T.copy()
        order = np.lexsort((weights_between(self.lengths, turbine, substation), turbine))
        return substation[order][starts_of(turbine[order], self.problem.turbine_count)[:-1]]

    def lengths_in(self, parent: Ints) -> Floats:
        return lengths_between(self.lengths, np.arange(len(parent)), parent)

    def weights_in(self, parent: Ints) -> Floats:
        return weights_between(self.lengths, np.arange(len(parent)), parent)

    def cost(self, parent: Ints) -> float:
        ground = ground_costs_between(self.lengths, np.arange(len(parent)), parent)
        return cost_of(self.problem, parent, self.lengths_in(parent), ground)


def cost_of(problem: Problem, parent: Ints, length: Floats, fixed_cost: Floats) -> float:
    """Price a tree by load, with links of these lengths. An overloaded link counts as full."""
    load = np.minimum(link_loads(parent, problem.turbine_load), problem.max_load)
    cables = link_cost(catalogue_of(problem).price_by_load, length, load)
    switchgear = problem.rules.switchgear.cost_with(links_in(parent))
    return float(cables.sum() + fixed_cost.sum() + switchgear.sum())


def build_graph(
    problem: Problem,
    neighbours: int,
    epsilon: float | None,
    far_neighbours: int = 0,
    start: Start | None = None,
    executor: Executor = ONE_THREAD,
) -> CandidateGraph:
    """Link each node to its nearest neighbours, or to all nodes if `neighbours` is 0.

    With `epsilon`, short cuts between a node's neighbours are added (Wenk 2017, section 4.2.1).
    With `far_neighbours`, so are those links to that many neighbours that head for a substation.
    Every turbine also gets feeders, so it reaches a substation even if the rest of the graph falls
    apart.
    """
    visibility, rules = visibility_of(problem), problem.rules
    parts = [nearest_pairs(problem, neighbours or problem.node_count)]
    if 0 < neighbours < problem.node_count - 1:
        if epsilon is not None:
            parts.append(_extra_pairs(problem, parts[0], epsilon))
        if far_neighbours:
            parts.append(_pairs_towards_substations(problem, far_neighbours))
    parts.append(_pairs_from_rows(nearest_substations(problem, NEAR_SUBSTATIONS)))
    wider = parts[0][:0]
    if problem.ground is not None and neighbours:
        wider = nearest_pairs(problem, WIDER_ON_GROUND * neighbours)
    if problem.routes_on_ground:
        from .on_ground.pair_routes import require_routes

        require_routes(problem, executor.control)
        # This fills the cache at once, as one search from a node serves all of its pairs.
        best_routes(problem, distinct_pairs(problem, np.concatenate([*parts, wider])), executor)
    if len(wider):
        parts.append(_lightest_pairs(problem, wider, neighbours, executor))
    if (assigned := assigned_substations(problem, executor)) is None:
        raise no_assignment(problem)
    parts.append(links_in(assigned))
    given = rules.steering.kept
    if start is not None:
        given = np.r_[given, start.ends, start.links]
    pairs = distinct_pairs(problem, np.concatenate([*parts, given]))
    lengths = straight_lengths(problem.points, problem.allowance)
    if visibility.has_walls or rules.blocks_links or problem.ground is not None:
        wider = pairs[:0] if far_neighbours else nearest_pairs(problem, MEASURED_NEIGHBOURS)
        lengths = _measured(problem, distinct_pairs(problem, np.r_[pairs, wider]), given, executor)
        pairs = pairs[np.isfinite(lengths_between(lengths, *pairs.T.copy()))]
    if start is not None:
        start = start._replace(parent=_completed_parents(problem, start, pairs, assigned))
    return CandidateGraph(problem, pairs, lengths, assigned, start, executor)


def _measured(problem: Problem, pairs: Ints, given: Ints, executor: Executor) -> LinkLengths:
    """Measure the pairs' best routes, and make those that a rule blocks infinitely long.

    Feeders and the `given` links keep their lengths, as a method may have to start from them.
    """
    length, ground = best_routes(problem, pairs, executor)
    if problem.rules.blocks_links:
        is_needed = (pairs[:, 1] >= problem.turbine_count) | among(pairs, given)
        length[problem.rules.blocks(pairs, length) & ~is_needed] = np.inf
    return measured_lengths(problem, pairs, length, ground)


def _weights(problem: Problem, pairs: Ints, executor: Executor) -> Floats:
    length, ground = best_routes(problem, pairs, executor)
    return weight_of(length, ground, catalogue_of(problem).usual_price) if len(ground) else length


def _lightest_pairs(problem: Problem, pairs: Ints, neighbours: int, executor: Executor) -> Ints:
    """Return each node's lightest pairs. Across a river, the nearest node is not the lightest."""
    tail, head = _both_directions(pairs)
    order = np.lexsort((np.tile(_weights(problem, pairs, executor), 2), tail))
    tail, head = tail[order], head[order]
    rank = np.arange(len(tail)) - starts_of(tail, problem.node_count)[tail]
    return np.c_[tail, head][rank < neighbours]


def _completed_parents(problem: Problem, start: Start, pairs: Ints, assigned: Ints) -> Ints:
    """Return the start's parents, completed to a forest that has only links of the graph.

    A start may lack turbines, or link parts of the area that no route joins.
    """
    own = links_in(start.parent)
    if (start.parent != NONE).all() and among(own, pairs).all():
        return start.parent
    usable = (links[among(links, pairs)] for links in (own, start.links))
    return forest_of(problem, *usable, links_in(assigned))


def nearest_pairs(problem: Problem, neighbours: int) -> Ints:
    count = min(neighbours + 1, problem.node_count)  # A node is its own nearest neighbour.
    _check_size(problem.node_count * count // 2)
    if count == problem.node_count:
        return distinct_pairs(problem, np.column_stack(np.triu_indices(count, 1)))
    nearest = nearest_points(problem.points, problem.points, count)[1]
    return distinct_pairs(problem, _pairs_from_rows(nearest))


def distinct_pairs(problem: Problem, pairs: Ints) -> Ints:
    """Sort the pairs, lower node first, and drop repeats, loops and pairs of substations."""
    low, high = np.minimum(*pairs.T), np.maximum(*pairs.T)
    keys = np.sort((low * problem.node_count + high)[(low < high) & (low < problem.turbine_count)])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return np.column_stack(np.divmod(keys, problem.node_count))


def _extra_pairs(problem: Problem, pairs: Ints, epsilon: float) -> Ints:
    """Pair two neighbours of a node if the path over it exceeds `epsilon` times their distance."""
    tail, head = _both_directions(pairs)
    order = np.argsort(tail, kind="stable")
    tail, head = tail[order], head[order]
    later, stop = np.arange(1, len(tail) + 1), starts_of(tail, problem.node_count)[tail + 1]
    _check_size(int((stop - later).sum()) // 4)
    one, other = np.repeat(later - 1, stop - later), ranges(later, stop)
    lengths = straight_lengths(problem.points)
    length = lengths_between(lengths, tail, head)
    direct = lengths_between(lengths, head[one], head[other])
    return np.c_[head[one], head[other]][length[one] + length[other] > epsilon * direct]


def _pairs_towards_substations(problem: Problem, reach: int) -> Ints:
    """Return longer links that head for a substation. A feeder may need one to get past another."""
    turbines = problem.points[: problem.turbine_count]
    length, near = nearest_points(turbines, turbines, reach)
    substation = problem.points[nearest_substations(problem, 1)]
    distance = np.linalg.norm(turbines[near] - substation, axis=2)
    heads_there = distance[:, :1] - distance > LEAST_APPROACH * length
    return _pairs_from_rows(near)[heads_there.ravel()]


def assigned_substations(
    problem: Problem, executor: Executor, sizes: Ints | None = None
) -> Ints | None:
    """Assign each turbine to a substation, or return None if the capacities allow no assignment.

    The nearest substations are tried first, and more only if those do not suffice. For `sizes`, see
    `assign_substations`.
    """
    count = NEAR_SUBSTATIONS + 1
    while True:
        choices = nearest_substations(problem, count)
        weight = _weights(problem, _pairs_from_rows(choices), executor)
        assigned = assign_substations(problem, choices, weight.reshape(choices.shape), sizes)
        if assigned is not None or count >= problem.substation_count:
            return assigned
        count *= 3


def nearest_substations(problem: Problem, count: int) -> Ints:
    turbines, substations = np.split(problem.points, [problem.turbine_count])
    return len(turbines) + nearest_points(substations, turbines, count)[1]


def _pairs_from_rows(partners: Ints) -> Ints:
    return np.c_[np.repeat(np.arange(len(partners)), partners.shape[1]), partners.ravel()]


def _both_directions(pairs: Ints) -> tuple[Ints, Ints]:
    return np.r_[pairs[:, 0], pairs[:, 1]], np.r_[pairs[:, 1], pairs[:, 0]]


def _check_size(links: int) -> None:
    if links > MOST_LINKS:
        text = tr(
            "The candidate graph would have about {links:,} links; the limit is {limit:,}. "
            "Give a small number of neighbours, such as 12.",
            links=links,
            limit=MOST_LINKS,
        )
        raise InputError(text)
