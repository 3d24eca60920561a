"""This module builds a layout by multilevel quality threshold clustering (MQT).

It follows Wenk (2017), algorithms 2.1, 4.6 and 4.7, who builds on Dutta and Overbye (2011). Each
turbine proposes a *candidate cluster* of the turbines within a threshold of it, and the largest
candidate becomes a cluster, until none is large enough. A cluster is connected to its
*representative*, the member nearest to a substation. The next level doubles the threshold, and
clusters the representatives and the turbines left over. So near turbines share a cable before it
travels far.

The plain variant connects each cluster as a star, and gives the last representatives a feeder each.
The cost-based variant measures the threshold in cable cost, connects each cluster as a spanning
tree, and links a last representative to a neighbour where it can.
"""

from __future__ import annotations

import heapq
import math
from contextlib import closing
from functools import partial
from typing import NamedTuple

import numpy as np

from ...messages import tr
from ..base.arrays import NONE, Floats, Ints
from ..base.control import Control
from ..base.jit import compiled, kernel
from ..base.parallel import in_order
from ..electrical.catalogue import catalogue_of, link_cost
from ..ground.lengths import LinkLengths, link_ground_cost, link_length, link_weight
from ..routes.graph import Adjacency, CandidateGraph
from .substation_capacity import within_substation_capacity

MULTIPLIERS = range(1, 31)  # The thesis tries these multiples of the shortest link as thresholds.
FEWEST_MEMBERS = 4  # The thesis forms no smaller cluster.
MOST_NEIGHBOURS = 64  # A candidate cluster looks at no more, which keeps the memory linear.


class Clusters(NamedTuple):
    """`Clusters` holds the state of one clustering.

    `price` is the price by load, and `by_cost` chooses the variant. Only nodes of one `group` may
    be linked. `feeder_weight` is the weight of each turbine's link to its substation. `parent` is
    NONE for representatives and for turbines in no cluster, and their `load` is that of all
    turbines that they represent.
    """

    lengths: LinkLengths
    price: Floats
    by_cost: bool
    fewest_members: int
    group: Ints
    feeder_weight: Floats
    parent: Ints
    load: Ints


def best_clustering(graph: CandidateGraph, by_cost: bool, threads: int, control: Control) -> Ints:
    """Return the parents of the cheapest layout over all multipliers of the first threshold."""
    neighbours = _neighbours(graph, np.arange(graph.problem.turbine_count))

    def run(multiplier: int) -> Ints:
        build = partial(_cluster, graph, neighbours, by_cost, multiplier)
        return within_substation_capacity(graph, build)

    best_cost, best = math.inf, graph.assigned
    with closing(in_order(run, MULTIPLIERS, threads)) as layouts:
        for multiplier, parent in zip(MULTIPLIERS, layouts):
            if (cost := graph.cost(parent)) < best_cost:
                best_cost, best = cost, parent
            text = tr("Best cost {cost:,.0f}", cost=best_cost)
            control.progress(multiplier / len(MULTIPLIERS), text)
            if control.should_stop:
                break
    return best


def _neighbours(graph: CandidateGraph, working: Ints) -> Ints:
    """Return the nearest working turbines of each working turbine, beginning with itself."""
    from sklearn.neighbors import KDTree  # This import takes as long as five quick designs.

    points, count = graph.problem.points[working], min(MOST_NEIGHBOURS, len(working))
    return working[KDTree(points).query(points, count, return_distance=False)]


def _cluster(
    graph: CandidateGraph,
    neighbours: Ints,
    by_cost: bool,
    multiplier: int,
    group: Ints,
    assigned: Ints,
) -> Ints:
    """Cluster level by level, until a cluster is full or the threshold spans the farm."""
    problem, price = graph.problem, catalogue_of(graph.problem).price_by_load
    smallest = int(problem.turbine_load.min())
    thickest = max(cable.capacity for cable in problem.cable_types)
    clusters = Clusters(
        graph.lengths,
        price,
        by_cost,
        max(2, min(FEWEST_MEMBERS, thickest // smallest)),
        group,
        graph.weights_in(assigned),
        parent=np.full(problem.turbine_count, NONE),
        load=problem.turbine_load.copy(),
    )
    threshold = multiplier * graph.adjacency.weight.min()
    most_threshold = np.ptp(problem.points, axis=0).sum()
    if problem.ground is not None:
        most_threshold = max(most_threshold, 2 * clusters.feeder_weight.max())
    if by_cost:
        threshold = link_cost(price, threshold, smallest)
        most_threshold = link_cost(price, most_threshold, problem.max_load)
    while True:
        _cluster_level(clusters, neighbours, threshold)
        if clusters.load.max() + smallest > problem.max_load or threshold > most_threshold:
            break
        threshold *= 2
        neighbours = _neighbours(graph, np.flatnonzero(clusters.parent == NONE))
    if by_cost:
        _join_nearest_valid_neighbours(clusters, graph.adjacency)
    return np.where(clusters.parent == NONE, assigned, clusters.parent)


@kernel
def _candidate_cluster(
    clusters: Clusters, near: Ints, taken: Ints, threshold: float, members: Ints
) -> int:
    """Fill `members` with the turbines within the threshold of `near[0]`, and return their count.

    A turbine that would overload the thickest cable is left out.
    """
    centre = near[0]
    reach = threshold / (clusters.price[clusters.load[centre]] if clusters.by_cost else 1.0)
    count, spare = 0, len(clusters.price) - 1
    for other in near:
        if taken[other] or clusters.group[other] != clusters.group[centre]:
            continue
        if clusters.load[other] <= spare and link_weight(clusters.lengths, centre, other) < reach:
            members[count] = other
            count, spare = count + 1, spare - clusters.load[other]
    return count


@compiled
def _cluster_level(clusters: Clusters, neighbours: Ints, threshold: float) -> None:
    """Take the largest candidate cluster until none is left.

    Of equal ones, that farthest from a substation wins. The queue holds each candidate's last known
    size, which is checked only when the candidate comes first.
    """
    taken = np.zeros(len(clusters.parent), np.int64)
    members = np.zeros(MOST_NEIGHBOURS, np.int64)
    queue = [
        (-MOST_NEIGHBOURS, -clusters.feeder_weight[neighbours[row, 0]], row)
        for row in range(len(neighbours))
    ]
    heapq.heapify(queue)
    while queue:
        last_known, rank, row = heapq.heappop(queue)
        if taken[neighbours[row, 0]]:
            continue
        size = _candidate_cluster(clusters, neighbours[row], taken, threshold, members)
        if size < clusters.fewest_members:
            continue
        if size < -last_known:  # The cluster has shrunk, so another may be larger.
            heapq.heappush(queue, (-size, rank, row))
            continue
        for index in range(size):
            taken[members[index]] = 1
        _connect(clusters, members, size)


@kernel
def _connect(clusters: Clusters, members: Ints, size: int) -> None:
    """Join a cluster to its member nearest a substation: as a star, or by Prim's algorithm."""
    for index in range(size):
        if clusters.feeder_weight[members[index]] < clusters.feeder_weight[members[0]]:
            members[0], members[index] = members[index], members[0]
    for joined in range(1, size):
        best, chosen, target = math.inf, NONE, NONE
        for index in range(joined, size):
            for inside in range(joined if clusters.by_cost else 1):
                length = link_length(clusters.lengths, members[index], members[inside])
                cost = link_cost(clusters.price, length, clusters.load[members[index]])
                cost += link_ground_cost(clusters.lengths, members[index], members[inside])
                if cost < best:
                    best, chosen, target = cost, index, members[inside]
        if chosen == NONE:
            return
        members[joined], members[chosen] = members[chosen], members[joined]
        clusters.parent[members[joined]] = target
        clusters.load[members[0]] += clusters.load[members[joined]]


@compiled
def _join_nearest_valid_neighbours(clusters: Clusters, adjacency: Adjacency) -> None:
    """Link each unconnected turbine to its nearest neighbour with spare capacity.

    The link must be lighter than the turbine's own feeder. The turbines are taken outwards from the
    substations, and may join only a feeder that is settled, so no cycle can form.
    """
    parent, load = clusters.parent, clusters.load
    settled = np.zeros(len(parent), np.bool_)
    for turbine in np.argsort(clusters.feeder_weight):
        if parent[turbine] != NONE:
            continue
        for entry in range(adjacency.start[turbine], adjacency.start[turbine + 1]):
            head = other = adjacency.node[entry]
            if adjacency.weight[entry] >= clusters.feeder_weight[turbine]:
                break
            if other >= len(parent) or clusters.group[other] != clusters.group[turbine]:
                continue
            while parent[head] != NONE:
                head = parent[head]
            if settled[head] and load[head] + load[turbine] < len(clusters.price):
                parent[turbine] = other
                load[head] += load[turbine]
                break
        settled[turbine] = True
