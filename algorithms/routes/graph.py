"""The candidate graph: the links among which a method chooses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from sklearn.neighbors import KDTree

from ...errors import InputError
from ...messages import tr
from ..base.arrays import NONE, Floats, Ints, ranges, starts_of
from ..ground.lengths import LinkLengths, lengths_between, measured_lengths, straight_lengths
from ..ground.site import site_of
from ..model.network import Network
from ..model.parents import cost_of
from ..model.problem import Problem
from .assignment import assign_substations, no_assignment

NEAR_SUBSTATIONS = 3  # each turbine has a candidate feeder to this many
TOWARDS = 0.75  # the share of its length by which a far link must approach the substation
MEASURED_NEIGHBOURS = 40  # the thesis's methods also use links outside the graph
MOST_LINKS = 10_000_000


class Adjacency(NamedTuple):
    """The links of node v are the entries start[v] to start[v + 1], shortest first."""

    start: Ints
    node: Ints
    length: Floats


class Start(NamedTuple):
    """A layout to improve."""

    parent: Ints  # NONE for a turbine that it does not connect
    network: Network | None = None  # as it is drawn, if that keeps every rule


@dataclass(frozen=True, eq=False)
class CandidateGraph:
    problem: Problem
    pairs: Ints  # one row a link, the lower node (always a turbine) first
    lengths: LinkLengths
    home: Ints  # a substation for each turbine, within capacity; these feeders are in `pairs`
    start: Start | None = None  # its links are in `pairs` too

    @cached_property
    def adjacency(self) -> Adjacency:
        tail, head = _both_ways(self.pairs)
        length = lengths_between(self.lengths, tail, head)
        order = np.lexsort((length, tail))
        start = starts_of(tail[order], self.problem.node_count)
        return Adjacency(start, head[order], length[order])

    @cached_property
    def nearest(self) -> Ints:
        """Each turbine's nearest substation."""
        turbine, substation = self.pairs[self.pairs[:, 1] >= self.problem.turbine_count].T.copy()
        order = np.lexsort((lengths_between(self.lengths, turbine, substation), turbine))
        return substation[order][starts_of(turbine[order], self.problem.turbine_count)[:-1]]

    def lengths_in(self, parent: Ints) -> Floats:
        return lengths_between(self.lengths, np.arange(len(parent)), parent)

    def cost(self, parent: Ints) -> float:
        return cost_of(self.problem, parent, self.lengths_in(parent))


def build_graph(
    problem: Problem,
    neighbours: int,
    epsilon: float | None,
    far_neighbours: int = 0,
    start: Start | None = None,
) -> CandidateGraph:
    """Nearest neighbours and extra links (Wenk 2017, section 4.2.1), and feeders.

    The feeders give every turbine a way to a substation, even if the rest falls apart.
    """
    site, lengths = site_of(problem), straight_lengths(problem.points)
    parts = [nearest_pairs(problem, neighbours or problem.node_count)]
    if 0 < neighbours < problem.node_count - 1:
        if epsilon is not None:
            parts.append(_extra_pairs(problem, parts[0], lengths, epsilon))
        if far_neighbours:
            parts.append(_pairs_towards_substations(problem, far_neighbours))
    home = _home_substations(problem)
    parts.append(_pairs_from_rows(np.c_[_nearest_substations(problem, NEAR_SUBSTATIONS), home]))
    if start is not None:
        start = start._replace(parent=np.where(start.parent == NONE, home, start.parent))
        parts.append(_pairs_from_rows(start.parent[:, None]))
    pairs = distinct_pairs(problem, np.concatenate(parts))
    if site.has_area:
        spare = pairs[:0] if far_neighbours else nearest_pairs(problem, MEASURED_NEIGHBOURS)
        measured = distinct_pairs(problem, np.r_[pairs, spare])
        lengths = measured_lengths(problem.points, measured, site.route_lengths(measured))
        pairs = pairs[np.isfinite(lengths_between(lengths, *pairs.T.copy()))]
        if start is not None:  # a start may link parts of the area that no route joins
            usable = np.isfinite(lengths_between(lengths, np.arange(len(home)), start.parent))
            start = start._replace(parent=np.where(usable, start.parent, home))
    return CandidateGraph(problem, pairs, lengths, home, start)


def nearest_pairs(problem: Problem, neighbours: int) -> Ints:
    count = min(neighbours + 1, problem.node_count)  # a node is its own nearest neighbour
    _check_size(problem.node_count * count // 2)
    if count == problem.node_count:
        return distinct_pairs(problem, np.column_stack(np.triu_indices(count, 1)))
    nearest = KDTree(problem.points).query(problem.points, count, return_distance=False)
    return distinct_pairs(problem, _pairs_from_rows(nearest))


def distinct_pairs(problem: Problem, pairs: Ints) -> Ints:
    """Sorted, the lower node first, without loops and links between substations."""
    low, high = np.minimum(*pairs.T), np.maximum(*pairs.T)
    keys = np.sort((low * problem.node_count + high)[(low < high) & (low < problem.turbine_count)])
    keys = keys[np.diff(keys, prepend=-1) > 0]
    return np.column_stack(np.divmod(keys, problem.node_count))


def _extra_pairs(problem: Problem, pairs: Ints, lengths: LinkLengths, epsilon: float) -> Ints:
    """Short cuts between two neighbours of one node."""
    tail, head = _both_ways(pairs)
    order = np.argsort(tail, kind="stable")
    tail, head = tail[order], head[order]
    later, stop = np.arange(1, len(tail) + 1), starts_of(tail, problem.node_count)[tail + 1]
    _check_size(int((stop - later).sum()) // 4)
    one, other = np.repeat(later - 1, stop - later), ranges(later, stop)
    leg = lengths_between(lengths, tail, head)
    direct = lengths_between(lengths, head[one], head[other])
    return np.c_[head[one], head[other]][leg[one] + leg[other] > epsilon * direct]


def _pairs_towards_substations(problem: Problem, reach: int) -> Ints:
    """Longer links that head for a substation: a string may need one to get past another."""
    turbines = problem.points[: problem.turbine_count]
    length, near = KDTree(turbines).query(turbines, min(reach, len(turbines)))
    substation = problem.points[_nearest_substations(problem, 1)]
    distance = np.linalg.norm(turbines[near] - substation, axis=2)
    heads_there = distance[:, :1] - distance > TOWARDS * length
    return _pairs_from_rows(near)[heads_there.ravel()]


def _home_substations(problem: Problem) -> Ints:
    count = NEAR_SUBSTATIONS + 1
    while True:
        choices = _nearest_substations(problem, count)
        length = site_of(problem).route_lengths(_pairs_from_rows(choices))
        home = assign_substations(problem, choices, length.reshape(choices.shape))
        if home is not None:
            return home
        if count >= problem.substation_count:
            raise no_assignment(problem)
        count *= 3


def _nearest_substations(problem: Problem, count: int) -> Ints:
    turbines, substations = np.split(problem.points, [problem.turbine_count])
    count = min(count, len(substations))
    return len(turbines) + KDTree(substations).query(turbines, count, return_distance=False)


def _pairs_from_rows(partners: Ints) -> Ints:
    return np.c_[np.repeat(np.arange(len(partners)), partners.shape[1]), partners.ravel()]


def _both_ways(pairs: Ints) -> tuple[Ints, Ints]:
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
