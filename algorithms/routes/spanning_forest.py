"""Find how long a link each turbine needs at least, so that a length limit can be judged early."""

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
    """A `SpanningForest` joins the turbines to the substations by the least length of cable.

    Its links are straight, so no route is shorter. `nearest` is each turbine's nearest substation,
    and `feeder_length` is the length of the feeder to that.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.nearest = nearest_substations(problem, 1)[:, 0]
        self.feeder_length = self._lengths(self.nearest)

    @cached_property
    def parent(self) -> Ints:
        """Return the parents in the minimum spanning forest.

        No other forest has a shorter longest link on any turbine's path to a substation.
        """
        points = self.problem.points
        edges = shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True)
        tips = shapely.get_coordinates(edges)
        pairs = nearest_points(points, tips)[1].reshape(-1, 2)
        return forest_of(self.problem, np.r_[pairs, links_in(self.nearest)])

    @cached_property
    def longest_step(self) -> Floats:
        """Return the length of the longest link on each turbine's path to its substation."""
        longest, ahead = self._lengths(self.parent), self.parent.copy()
        while len(unfinished := np.flatnonzero(ahead < len(ahead))):
            longest[unfinished] = np.maximum(longest[unfinished], longest[ahead[unfinished]])
            ahead[unfinished] = ahead[ahead[unfinished]]
        return longest

    def _lengths(self, parent: Ints) -> Floats:
        lengths = straight_lengths(self.problem.points, self.problem.allowance)
        return lengths_between(lengths, np.arange(len(parent)), parent)
