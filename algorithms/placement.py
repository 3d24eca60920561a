"""This module chooses where the substations stand.

k-means gives a first placement, but it knows nothing of cables. So a local search judges each
placement by the cost of a quick design. Each *trial* lets one substation of the best placement jump
at random, and designs the farm. It then *centres* the substations: each moves to where its present
cables would be cheapest, and the farm is designed again. Centring finds the best place for one set
of feeders, and jumps lead to other sets. In the end, the best placements and that of k-means are
designed at the full effort.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from scipy.optimize import linear_sum_assignment, minimize
from scipy.sparse import csr_array
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist, pdist
from sklearn.cluster import KMeans

from ..errors import InfeasibleError
from ..messages import tr
from ..options import DesignOptions
from .base import highs
from .base.arrays import Floats, Ints
from .base.control import Control
from .base.parallel import Executor
from .electrical.catalogue import catalogue_of
from .ground.substation_places import nearest_free_place
from .methods import METHODS
from .model.export import Exports, GridConnection
from .model.network import Network
from .model.problem import Problem
from .routes.on_ground.export import Exporter
from .routes.start import Start
from .search.driver import best_selection
from .solve import solve, with_advice_on_limits
from .solve_with_exports import solve_with_exports
from .trenches.unshared import unshared

TRIALS = {"quick": 8, "normal": 40, "thorough": 160}  # Each trial costs up to two quick designs.
JUMP = 0.4  # A jump's deviation starts at this share of the radius that a substation serves.
JUMP_DECAY = 0.8  # Jumps shrink by this share over the trials, so the last ones only refine.
FINALISTS = 4  # A quick design may rank placements wrongly, so this many get the full effort.
POLISHES = 2  # The best finalist is centred and designed again this many times.
TRIAL_SHARE = 0.7  # The trials get this share of the progress bar and of a time limit.


class Placed(NamedTuple):
    """`Placed` is one placement with its layout. If none was found, the cost is infinite.

    `cost` includes the export cables. `positions` are those of all substations, the fixed ones
    first, and `chosen` says which of the problem's substations they are.
    """

    cost: float
    positions: Floats
    chosen: Ints
    network: Network | None
    exports: Exports | None = None


def k_means(turbines: Floats, load: Ints, fixed: Floats, count: int, seed: int) -> Floats:
    """Return centres for `count` more substations. Each fixed one replaces a centre near it."""
    clusters = KMeans(min(len(turbines), len(fixed) + count), n_init=10, random_state=seed)
    centres = clusters.fit(turbines, sample_weight=load).cluster_centers_
    taken = linear_sum_assignment(cdist(fixed, centres))[1][: len(centres) - count]
    return np.delete(centres, taken, axis=0).round(3)  # Threads change the last digits.


@dataclass
class Placement:
    """A `Placement` is the search for the places of the new substations.

    The problem's first `fixed` substations stay where they are. If `area` is given, the others are
    first guesses, and may move anywhere within it. If it is None, they are the candidates to pick
    from. Substations keep `distance` from each other.

    Sharing trenches takes too long for the trials. So only the best placement and that of k-means
    are designed with shared trenches.
    """

    problem: Problem
    fixed: int
    area: shapely.Geometry | None
    distance: float
    options: DesignOptions
    control: Control
    grid: GridConnection | None = None

    def __post_init__(self) -> None:
        self._rng = np.random.default_rng(self.options.seed)
        self._turbines, self._places = np.split(self.problem.points, [self.problem.turbine_count])
        self._failure: InfeasibleError | None = None
        self._has_trenches = self.problem.trenching is not None
        self._trial_problem = unshared(self.problem, on_ground=True)
        self._exporter = None if self.grid is None else Exporter(self.grid, self.problem)

    def search(self, centres: Floats) -> tuple[Placed, Placed]:
        """Return the best placement and that of k-means, both designed at the full effort."""
        chosen = np.r_[np.arange(self.fixed), self.fixed + self._nearest_apart(centres)]
        self._select_types(chosen)
        first = self._designed(self._places[chosen], chosen)
        found, trials, limit = [first], TRIALS[self.options.effort], self.options.time_limit
        with self.control.time_limit(limit and TRIAL_SHARE * limit):
            for trial in range(trials):
                best = min(found, key=lambda placed: placed.cost)
                text = tr("Best cost {cost:,.0f}", cost=best.cost)
                self.control.progress(TRIAL_SHARE * trial / trials, text)
                if self.control.should_stop:
                    break
                moved = self._moved(best, 1 - JUMP_DECAY * trial / trials) if trial else best
                found.append(self._centred(moved))

        ranked = sorted(found, key=lambda placed: placed.cost)
        ranked = ranked[: 1 if self._has_trenches else FINALISTS]
        distinct = {placed.positions.tobytes(): placed for placed in (first, *ranked)}
        runs = len(distinct) + (0 if self._has_trenches else POLISHES)
        options = replace(self.options, time_limit=limit and (1 - TRIAL_SHARE) * limit / runs)
        final: list[Placed] = []
        finalists = list(distinct.values())
        for run in range(runs):
            # The last runs centre the substations of the best full layout so far.
            placed = finalists[run] if run < len(finalists) else min(final, key=lambda p: p.cost)
            positions = placed.positions if run < len(finalists) else self._weber_points(placed)
            again = self._designed(positions, placed.chosen, final=options)
            final.append(
                again if again.network or self._trial_problem is not self.problem else placed
            )
            self.control.progress(TRIAL_SHARE + (1 - TRIAL_SHARE) * len(final) / runs, text)
        best = min(final, key=lambda placed: placed.cost)
        if best.network is None and self._failure:
            problem = self.problem.with_substations(first.chosen, first.positions)
            with with_advice_on_limits(problem, self.options, self.control):
                raise self._failure
        return best, final[0]

    def _select_types(self, chosen: Ints) -> None:
        """Give all trials the one selection that keeps the limits on the farm with these places."""
        if not self.problem.has_farm_limits:
            return
        whole, options = self._trial_problem, self.options.for_quick_layout()
        with suppress(InfeasibleError), self.control.muted() as quiet:
            placed = whole.with_substations(chosen, self._places[chosen])
            graph = METHODS["auto"].graph(placed, options, None, quiet)
            self._trial_problem = best_selection(graph, options, quiet).for_search(whole)

    def _nearest_apart(self, centres: Floats) -> Ints:
        """Return a place near each centre, numbered among those that are not fixed.

        If the nearest places are too close to each other, a small integer program picks as many
        that keep the distance.
        """
        places = self._places[self.fixed :]
        distances = cdist(centres, places)
        nearest = linear_sum_assignment(distances)[1]
        if (pdist(places[nearest]) >= self.distance).all():
            return nearest
        too_near = KDTree(places).query_pairs(self.distance - 1e-6, output_type="ndarray")
        pairs = np.arange(len(too_near)).repeat(2), too_near.ravel()
        at_most_one = csr_array((np.ones(too_near.size), pairs), (len(too_near), len(places)))
        model = highs.new_model(*np.full((2, 1), float(len(centres))), mip_max_nodes=1000)
        highs.add_columns(model, np.ones((1, len(places))), distances.min(axis=0))
        highs.add_rows(model, at_most_one, np.zeros(len(too_near)), np.ones(len(too_near)))
        highs.make_integer(model)
        highs.run_to_the_end(model)
        if not highs.has_solution(model):
            text = tr(
                "No {count} candidates were found that keep {distance:g} m from each other. Lower "
                "the node distance.",
                count=len(centres),
                distance=self.distance,
            )
            raise InfeasibleError(text)
        return np.flatnonzero(highs.column_values(model) > 0.5)

    def _designed(
        self,
        positions: Floats,
        chosen: Ints,
        start: Start | None = None,
        final: DesignOptions | None = None,
    ) -> Placed:
        """Design the farm for these substations: quickly, or with the `final` options.

        Only a final layout shares trenches and keeps clear of its export cables, which takes much
        longer.
        """
        self.control.raise_if_cancelled()
        options = final or replace(self.options, effort="quick", time_limit=None)
        exports: Exports | None
        try:
            problem = self.problem if final else self._trial_problem
            problem = problem.with_substations(chosen, positions)
            with self.control.muted() as quiet:
                if self._exporter and final:
                    solution, exports = solve_with_exports(problem, self._exporter, options, quiet)
                else:
                    solution = solve(problem, options, quiet, start)
                    executor = Executor(quiet, options.threads)
                    exports = self._exporter.sketch(problem, executor) if self._exporter else None
        except InfeasibleError as error:
            self._failure = error
            return Placed(math.inf, positions, chosen, None)
        cost = solution.network.totals.total_cost + (exports.total if exports else 0)
        return Placed(cost, positions, chosen, solution.network, exports)

    def _moved(self, placed: Placed, scale: float) -> Placed:
        """Let one new substation jump at random, by a distance that `scale` shrinks, and design."""
        positions, chosen = placed.positions.copy(), placed.chosen.copy()
        index = int(self._rng.integers(self.fixed, len(chosen)))
        radius = math.sqrt(self._turbines.var(axis=0).sum() / len(chosen))
        target = positions[index] + self._rng.normal(0, JUMP * radius * scale, 2)
        if self.area is not None:
            positions[index] = self._free_place(self.area, target, positions, index)
        elif len(unused := self._free_candidates(chosen, index)):
            distance = np.hypot(*(self._places[unused] - target).T)
            chosen[index] = unused[np.argmin(distance * self._rng.exponential(size=len(unused)))]
            positions[index] = self._places[chosen[index]]
        return self._designed(positions, chosen)

    def _free_candidates(self, chosen: Ints, index: int) -> Ints:
        """Return the unused candidates to which the substation `index` could move."""
        others = self._places[np.delete(chosen, index)]
        is_apart = (cdist(self._places, others) >= self.distance).all(axis=1)
        return np.setdiff1d(np.flatnonzero(is_apart), chosen)

    def _centred(self, placed: Placed) -> Placed:
        """Centre the substations, design again, and return the cheaper of the two placements."""
        if self.area is None or placed.network is None:
            return placed
        start = Start(placed.network.parent, links=placed.network.ends)
        centred = self._designed(self._weber_points(placed), placed.chosen, start)
        return min(placed, centred, key=lambda each: each.cost)

    def _weber_points(self, placed: Placed) -> Floats:
        """Return for each substation the free place where its present cables would cost least.

        Only the last segment of each cable is taken to move.
        """
        if self.area is None or placed.network is None:
            return placed.positions
        network, positions = placed.network, placed.positions.copy()
        price = catalogue_of(self._trial_problem).price_by_load.take(
            network.rated_load, mode="clip"
        )
        ground = self.problem.ground
        for index in range(self.fixed, len(positions)):
            feeders = np.flatnonzero(network.ends[:, 1] == network.turbine_count + index)
            bends, weights = shapely.get_point(network.routes[feeders], -2), price[feeders]
            if placed.exports and self.grid:
                bends = np.r_[bends, [shapely.get_point(placed.exports.routes[index], 1)]]
                weights = np.r_[weights, self.grid.price]
            if len(bends):
                weights = weights + (ground.usual_price if ground else 0)
                target = _weber_point(shapely.get_coordinates(bends), weights, positions[index])
                positions[index] = self._free_place(self.area, target, positions, index)
        return positions

    def _free_place(
        self, area: shapely.Geometry, target: Floats, positions: Floats, index: int
    ) -> Floats:
        others = np.delete(positions, index, axis=0)
        return nearest_free_place(area, target, others, self.distance, self.problem.ground)


def _weber_point(points: Floats, weights: Floats, start: Floats) -> Floats:
    """Return the point with the least weighted sum of distances to the points."""

    def cost(offset: Floats) -> float:
        return float(np.hypot(*(points - start - 100 * offset).T) @ weights / weights.sum())

    return start + 100 * minimize(cost, np.zeros(2), method="Powell", tol=1e-6).x
