"""How far the turbines are from a substation when no cable may be longer than a limit."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..base.nearest import nearest_points
from ..ground.lengths import lengths_between, straight_lengths
from ..model.problem import Problem
from .graph import nearest_substations
from .start import forest_of, links_in


class SpanningForest:
    """By turbine, with straight cables, which no route undercuts."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.nearest = nearest_substations(problem, 1)[:, 0]
        self.feeder_length = self._lengths(self.nearest)

    @cached_property
    def parent(self) -> Ints:
        """The shortest forest. No other has a shorter longest link on any turbine's way."""
        points = self.problem.points
        edges = shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True)
        tips = shapely.get_coordinates(edges)
        pairs = nearest_points(points, tips)[1].reshape(-1, 2)
        return forest_of(self.problem, np.r_[pairs, links_in(self.nearest)])

    @cached_property
    def longest_step(self) -> Floats:
        longest, ahead = self._lengths(self.parent), self.parent.copy()
        while len(on_the_way := np.flatnonzero(ahead < len(ahead))):
            longest[on_the_way] = np.maximum(longest[on_the_way], longest[ahead[on_the_way]])
            ahead[on_the_way] = ahead[ahead[on_the_way]]
        return longest

    def _lengths(self, parent: Ints) -> Floats:
        lengths = straight_lengths(self.problem.points, self.problem.allowance)
        return lengths_between(lengths, np.arange(len(parent)), parent)
