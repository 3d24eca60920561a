"""This module cuts a layout into regions of whole feeders, and merges their results.

Whole feeders can be searched apart, because they share only substations, passages and the number of
feeders, of which each region gets a share. Each pass cuts at another angle, so that feeders on both
sides of one pass's border can meet in the next.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..base.arrays import Ints, ranges, starts_of
from ..base.geometry import GOLDEN_ANGLE
from ..base.nearest import nearest_points
from ..model.parents import feeder_heads, substation_loads
from ..model.problem import Problem
from ..routes.conflicts import boxes_of, conflicts_between, count_conflicts
from ..routes.links import ends_of, parents_of
from .apportioning import passage_shares, quotas_of
from .choices import Choices
from .region import Region, RegionLimits, new_region


@dataclass(frozen=True, eq=False)
class Subproblem:
    """A `Subproblem` is a region, with the numbers that its nodes and links have in the farm."""

    region: Region
    nodes: Ints
    links: Ints
    start: Ints  # This is the present layout, in the region's numbers.


class Partition:
    """A `Partition` holds the regions of one pass, which has this `number`.

    `groups` has each region's turbines, and `present` its links. Each region sees the others as
    they were before the pass, so all can run side by side.
    """

    def __init__(self, choices: Choices, laid: Ints, size: int, number: int) -> None:
        problem, links = choices.problem, choices.links
        self.choices, self.problem, self.links, self.laid = choices, problem, links, laid
        parent = parents_of(links, laid)
        head = feeder_heads(parent)
        self._substation = parent[head] - problem.turbine_count
        self._is_head = parent >= problem.turbine_count
        self.groups = feeder_groups(problem, head, size, number * GOLDEN_ANGLE)
        self._group_of = np.empty(problem.turbine_count, np.int64)
        for group, turbines in enumerate(self.groups):
            self._group_of[turbines] = group
        self._owner = self._group_of[ends_of(links, laid)[:, 0]]
        self.present = [laid[self._owner == group] for group in range(len(self.groups))]
        turbines, feeders, load = (
            np.bincount(self._group_of, amounts).astype(np.int64)
            for amounts in (None, self._is_head, problem.turbine_load)
        )
        self._quotas = quotas_of(problem, turbines, feeders, load)
        used = np.array([choices.in_passage[own].sum(axis=0) for own in self.present])
        self._passage_shares = passage_shares(choices.passages.capacity, used, number)
        self._first_link = starts_of(links.ends[:, 0], problem.turbine_count)
        self._usage = np.c_[
            substation_loads(problem, parent),
            np.bincount(self._substation[self._is_head], minlength=problem.substation_count),
        ]
        if len(self.groups) > 1:
            self._laid_index = shapely.STRtree(shapely.box(*boxes_of(links, laid)))

    def subproblem(self, number: int, threads: int = 1) -> Subproblem:
        """Build the region of this group.

        It gets the candidates between its nodes that are neither blocked nor in conflict with other
        regions' cables, and its present links in any case.
        """
        problem, links, turbines = self.problem, self.links, self.groups[number]
        substations, shares = self._share_of_substations(turbines)
        nodes = np.r_[turbines, substations + problem.turbine_count]
        chosen = ranges(self._first_link[turbines], self._first_link[turbines + 1])
        chosen = chosen[np.isin(links.ends[chosen, 1], nodes)]

        faults = links.blocked[chosen].astype(np.int64)
        if len(self.groups) > 1 and not problem.rules.allow_crossings:
            boxes = boxes_of(links, chosen)
            extent = shapely.box(*boxes[:2].min(axis=1), *boxes[2:].max(axis=1))
            near = self._laid_index.query(extent)
            faults += count_conflicts(links, chosen, self.laid[near[self._owner[near] != number]])
        keep = faults == 0
        keep[np.searchsorted(chosen, self.present[number])] = True
        chosen, faults = chosen[keep], faults[keep]

        limits = RegionLimits(shares, self._quotas[number], self._passage_shares[number])
        region = new_region(self.choices, nodes, chosen, faults, limits, threads)
        return Subproblem(region, nodes, chosen, np.searchsorted(chosen, self.present[number]))

    def _share_of_substations(self, turbines: Ints) -> tuple[Ints, Ints]:
        """Return the substations of a region, and for each a row of its capacity and most feeders.

        A region keeps what it uses. What is spare goes to the regions in proportion to their load,
        and so does what is missing. An idle substation goes to the region nearest to it.
        """
        problem, own = self.problem, self._substation[turbines]
        together, most = [1, problem.rules.feeders_together], problem.rules.switchgear.most
        limits = np.c_[problem.rules.substation_capacity, most[problem.turbine_count :]] // together
        if len(self.groups) == 1:
            return np.arange(problem.substation_count), limits * together
        used = np.c_[
            np.bincount(own, problem.turbine_load[turbines], len(limits)),
            np.bincount(own, self._is_head[turbines], len(limits)),
        ].astype(np.int64)
        spare = limits - self._usage
        share = np.floor(spare * (used[:, :1] / np.maximum(1, self._usage[:, :1])))
        allowed = np.maximum(0, used + share.astype(np.int64))
        idle = self._usage[:, 0] == 0
        if idle.any():
            idle &= np.isin(self._nearest_turbine, turbines)
            allowed[idle] = limits[idle]
        substations = np.flatnonzero((used[:, 0] > 0) | (allowed[:, 0] > 0))
        return substations, allowed[substations] * together

    @cached_property
    def _nearest_turbine(self) -> Ints:
        turbines, substations = np.split(self.problem.points, [self.problem.turbine_count])
        return nearest_points(turbines, substations)[1][:, 0]

    def merged(self, results: list[Ints]) -> Ints:
        """Return the farm's layout from those of its regions.

        Where the new cables of two regions are in conflict, the later region keeps its old ones.
        """
        if len(self.groups) == 1 or self.problem.rules.allow_crossings:
            return self._joined(results)
        found = np.concatenate(results)
        is_new = ~np.isin(found, self.laid)
        new, owner = found[is_new], np.repeat(range(len(results)), list(map(len, results)))[is_new]
        one, other = (owner[side] for side in conflicts_between(self.links, new, new))
        accepted, dropped = list(results), set()
        for first, second in sorted(zip(one.tolist(), other.tolist())):
            if first < second and first not in dropped:
                dropped.add(second)
                accepted[second] = self.present[second]
        return self._joined(accepted)

    def _joined(self, results: list[Ints]) -> Ints:
        laid, second_feeders = np.empty(self.problem.turbine_count, np.int64), []
        for turbines, links in zip(self.groups, results):
            laid[turbines] = links[: len(turbines)]
            second_feeders.append(links[len(turbines) :])
        return np.concatenate([laid, *second_feeders])


def feeder_groups(problem: Problem, head: Ints, size: int, angle: float) -> list[Ints]:
    """Return groups of whole feeders with about `size` turbines or fewer, by recursive bisection.

    Each cut sorts the feeders by their centres along the longer side of the group, in axes that are
    turned by `angle`.
    """
    count = problem.turbine_count
    if count <= size:
        return [np.arange(count)]
    turned = (problem.points[:count, 0] + 1j * problem.points[:count, 1]) * np.exp(1j * angle)
    sums = np.c_[np.bincount(head, turned.real), np.bincount(head, turned.imag)]
    centres = sums[head] / np.bincount(head)[head, None]

    def split(turbines: Ints, parts: int) -> list[Ints]:
        if parts == 1 or len(turbines) < 2:
            return [np.sort(turbines)] if len(turbines) else []
        along = centres[turbines, np.ptp(centres[turbines], axis=0).argmax()]
        turbines = turbines[np.lexsort((head[turbines], along))]
        middle = head[turbines[len(turbines) * (parts // 2) // parts]]
        cut = int(np.argmax(head[turbines] == middle))
        return split(turbines[:cut], parts // 2) + split(turbines[cut:], parts - parts // 2)

    return split(np.arange(count), math.ceil(count / size))
