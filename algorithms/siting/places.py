"""This module moves substations among the places where they may stand."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from ..base.arrays import Floats, Ints
from ..electrical.catalogue import catalogue_of
from ..ground.substation_places import away_from, nearest_free_place
from ..model.problem import Problem
from .first_places import k_means, k_medians, nearest_apart
from .trials import SitingTrial

RIM_REACH, RIM_STEP = 3, 0.1  # These are in node distances.


@dataclass(frozen=True, eq=False)
class Places:
    """`Places` says where the problem's substations may stand. Its methods give untried trials.

    The first `fixed` substations stay where they are. If `area` is given, the others may move
    anywhere within it. If it is None, they are the candidates to pick from. Substations keep
    `distance` from each other.
    """

    problem: Problem
    fixed: int
    area: shapely.Geometry | None
    distance: float

    @property
    def most_new(self) -> int:
        return min(self.problem.substation_count - self.fixed, self.problem.turbine_count)

    @property
    def _turbines(self) -> Floats:
        return self.problem.points[: self.problem.turbine_count]

    @property
    def _substations(self) -> Floats:
        return self.problem.points[self.problem.turbine_count :]

    def at_means(self, count: int, seed: int) -> SitingTrial:
        """Return `count` new substations near the centres of k-means."""
        fixed, load = self._substations[: self.fixed], self.problem.turbine_load
        return self._near(k_means(self._turbines, load, fixed, count, seed) if count else fixed[:0])

    def at_medians(self, start: SitingTrial, seed: int) -> SitingTrial:
        fixed, new = np.split(start.positions, [self.fixed])
        return self._near(k_medians(self._turbines, self.problem.turbine_load, fixed, new, seed))

    def jumped(self, trial: SitingTrial, share: float, rng: np.random.Generator) -> SitingTrial:
        """Let one new substation jump at random, by about this share of the radius it serves."""
        positions, chosen = trial.positions.copy(), trial.chosen.copy()
        index = int(rng.integers(self.fixed, len(chosen)))
        radius = math.sqrt(self._turbines.var(axis=0).sum() / len(chosen))
        target = positions[index] + rng.normal(0, share * radius, 2)
        if self.area is not None:
            positions[index] = self._free_place(target, np.delete(positions, index, axis=0))
        elif len(unused := self._free_candidates(chosen, index)):
            distance = np.hypot(*(self._substations[unused] - target).T)
            chosen[index] = unused[np.argmin(distance * rng.exponential(size=len(unused)))]
            positions[index] = self._substations[chosen[index]]
        return SitingTrial(chosen, positions)

    def centred(self, trial: SitingTrial) -> SitingTrial:
        """Move each new substation to the free place where its present cables would cost least.

        Only the last segment of each cable is taken to move.
        """
        network, exports, positions = trial.network, trial.exports, trial.positions.copy()
        if self.area is None or network is None:
            return SitingTrial(trial.chosen, positions)
        ground = self.problem.ground.usual_price if self.problem.ground else 0
        price = catalogue_of(self.problem).price_by_load.take(network.rated_load, mode="clip")
        for index in range(self.fixed, len(positions)):
            feeders = np.flatnonzero(network.ends[:, 1] == network.turbine_count + index)
            bends, weights = shapely.get_point(network.routes[feeders], -2), price[feeders] + ground
            if trenching := self.problem.trenching:  # Cables with one bend share a trench up to it.
                sharing = shapely.equals(bends[:, None], bends).sum(axis=1)
                weights = price[feeders] + (ground + trenching.price) / sharing
            if exports:
                own = exports.substation == index
                by_metre = (exports.cost + exports.loss_cost) / exports.length
                bends = np.r_[bends, shapely.get_point(exports.routes[own], 1)]
                weights = np.r_[weights, (by_metre + exports.circuits * ground)[own]]
            if len(bends):
                others, points = np.delete(positions, index, axis=0), shapely.get_coordinates(bends)
                positions[index] = self._best_free_place(points, weights, positions[index], others)
        return SitingTrial(trial.chosen, positions, trial.limits)

    def _best_free_place(
        self, points: Floats, weights: Floats, start: Floats, others: Floats
    ) -> Floats:
        """Return the free place with the least weighted sum of distances to the points.

        If the best of all places is not free, this one lies on the rim of what is in the way.
        """
        target = _weber_point(points, weights, start)
        near = shapely.Point(target).buffer(RIM_REACH * self.distance)
        rim = away_from(self.area, others, self.distance).boundary.intersection(near)
        on_the_rim = shapely.get_coordinates(rim.segmentize(RIM_STEP * self.distance))
        places = np.r_[[self._free_place(target, others)], on_the_rim]
        return self._free_place(places[np.argmin(cdist(places, points) @ weights)], others)

    def _near(self, centres: Floats) -> SitingTrial:
        fixed, offered = np.split(self._substations, [self.fixed])
        if self.area is None:
            picked = nearest_apart(offered, centres, self.distance)
            chosen = np.r_[np.arange(self.fixed), self.fixed + picked]
            return SitingTrial(chosen, self._substations[chosen])
        for centre in centres:
            fixed = np.r_[fixed, [self._free_place(centre, fixed)]]
        return SitingTrial(np.arange(len(fixed)), fixed)

    def _free_candidates(self, chosen: Ints, index: int) -> Ints:
        """Return the unused candidates to which the substation `index` could move."""
        others = self._substations[np.delete(chosen, index)]
        is_apart = (cdist(self._substations, others) >= self.distance).all(axis=1)
        return np.setdiff1d(np.flatnonzero(is_apart), chosen)

    def _free_place(self, target: Floats, others: Floats) -> Floats:
        return nearest_free_place(self.area, target, others, self.distance, self.problem.ground)


def _weber_point(points: Floats, weights: Floats, start: Floats) -> Floats:
    """Return the point with the least weighted sum of distances to the points."""

    def cost(offset: Floats) -> float:
        return float(np.hypot(*(points - start - 100 * offset).T) @ weights / weights.sum())

    return start + 100 * minimize(cost, np.zeros(2), method="Powell", tol=1e-6).x
