"""Where to put substations: from k-means, then by trial on the real cable cost."""

from __future__ import annotations

import dataclasses
import math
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
from .model.export import Exports, GridConnection
from .model.network import Network
from .model.problem import Problem
from .routes.on_ground.export import Exporter
from .routes.start import Start
from .solve import solve
from .solve_with_exports import solve_with_exports
from .trenches.unshared import unshared

TRIALS = {"quick": 8, "normal": 40, "thorough": 160}
FINALISTS = 4  # that get the full effort, beside k-means itself
POLISHES = 2
TRIAL_SHARE = 0.7  # of the progress bar and of a time limit


class Placed(NamedTuple):
    cost: float  # with the export cables
    positions: Floats  # of all substations, the fixed ones first
    chosen: Ints  # which of the problem's substations they are
    network: Network | None
    exports: Exports | None = None


def k_means(turbines: Floats, load: Ints, fixed: Floats, count: int, seed: int) -> Floats:
    """Centres for `count` more substations; each fixed one takes the place of its nearest."""
    clusters = KMeans(min(len(turbines), len(fixed) + count), n_init=10, random_state=seed)
    centres = clusters.fit(turbines, sample_weight=load).cluster_centers_
    taken = linear_sum_assignment(cdist(fixed, centres))[1][: len(centres) - count]
    return np.delete(centres, taken, axis=0).round(3)  # threads change the last digits


@dataclasses.dataclass
class Placement:
    """The problem's substations are the fixed ones, then all candidates or else first guesses."""

    problem: Problem
    fixed: int
    room: shapely.Geometry | None  # where a substation may stand; None picks among the candidates
    distance: float  # between substations
    options: DesignOptions
    control: Control
    grid: GridConnection | None = None

    def __post_init__(self) -> None:
        self._rng = np.random.default_rng(self.options.seed)
        self._turbines, self._stations = np.split(self.problem.points, [self.problem.turbine_count])
        self._failure: InfeasibleError | None = None
        # Trenches take too long for the trials. They are shared only in the last two layouts.
        self._is_shared = self.problem.trenching is not None
        self._on_trial = unshared(self.problem, on_ground=True)
        self._exporter = None if self.grid is None else Exporter(self.grid, self.problem)

    def search(self, centres: Floats) -> tuple[Placed, Placed]:
        """The best placement, and that of k-means, both at the full effort."""
        chosen = np.r_[np.arange(self.fixed), self.fixed + self._nearest_apart(centres)]
        first = self._designed(self._stations[chosen], chosen, "quick")
        found, trials, limit = [first], TRIALS[self.options.effort], self.options.time_limit
        with self.control.time_limit(limit and TRIAL_SHARE * limit):
            for trial in range(trials):
                best = min(found, key=lambda placed: placed.cost)
                text = tr("Best cost {cost:,.0f}", cost=best.cost)
                self.control.progress(TRIAL_SHARE * trial / trials, text)
                if self.control.should_stop:
                    break
                moved = self._moved(best, 1 - 0.8 * trial / trials) if trial else best
                found.append(self._centred(moved))

        ranked = sorted(found, key=lambda placed: placed.cost)
        ranked = ranked[: 1 if self._is_shared else FINALISTS]
        distinct = {placed.positions.tobytes(): placed for placed in (first, *ranked)}
        runs = len(distinct) + (0 if self._is_shared else POLISHES)
        seconds = limit and (1 - TRIAL_SHARE) * limit / runs
        final: list[Placed] = []
        finalists = list(distinct.values())
        for run in range(runs):
            # The last runs centre the substations of the best full layout so far.
            placed = finalists[run] if run < len(finalists) else min(final, key=lambda p: p.cost)
            positions = placed.positions if run < len(finalists) else self._centres(placed)
            again = self._designed(
                positions, placed.chosen, self.options.effort, None, seconds, final=True
            )
            final.append(again if again.network or self._is_shared else placed)
            self.control.progress(TRIAL_SHARE + (1 - TRIAL_SHARE) * len(final) / runs, text)
        best = min(final, key=lambda placed: placed.cost)
        if best.network is None and self._failure:
            raise self._failure
        return best, final[0]

    def _nearest_apart(self, centres: Floats) -> Ints:
        """For each centre a station that is not fixed, no two of them within the distance."""
        stations = self._stations[self.fixed :]
        way = cdist(centres, stations)
        nearest = linear_sum_assignment(way)[1]
        if (pdist(stations[nearest]) >= self.distance).all():
            return nearest
        too_near = KDTree(stations).query_pairs(self.distance - 1e-6, output_type="ndarray")
        pairs = np.arange(len(too_near)).repeat(2), too_near.ravel()
        at_most_one = csr_array((np.ones(too_near.size), pairs), (len(too_near), len(stations)))
        model = highs.new_model(*np.full((2, 1), float(len(centres))), mip_max_nodes=1000)
        highs.add_columns(model, np.ones((1, len(stations))), way.min(axis=0))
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
        effort: str,
        start: Start | None = None,
        seconds: float | None = None,
        final: bool = False,
    ) -> Placed:
        """Only a `final` layout keeps clear of its export cables, which takes much longer."""
        self.control.raise_if_cancelled()
        options = dataclasses.replace(self.options, effort=effort, time_limit=seconds)
        exports: Exports | None
        try:
            problem = (self.problem if final else self._on_trial).with_substations(
                chosen, positions
            )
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

    def _moved(self, placed: Placed, boldness: float) -> Placed:
        """One substation jumps, by about a third of its own area's radius."""
        positions, chosen = placed.positions.copy(), placed.chosen.copy()
        index = int(self._rng.integers(self.fixed, len(chosen)))
        radius = math.sqrt(self._turbines.var(axis=0).sum() / len(chosen))
        wish = positions[index] + self._rng.normal(0, 0.4 * radius * boldness, 2)
        if self.room is not None:
            positions[index] = self._free_place(self.room, wish, positions, index)
        elif len(unused := self._free_candidates(chosen, index)):
            distance = np.hypot(*(self._stations[unused] - wish).T)
            chosen[index] = unused[np.argmin(distance * self._rng.exponential(size=len(unused)))]
            positions[index] = self._stations[chosen[index]]
        return self._designed(positions, chosen, "quick")

    def _free_candidates(self, chosen: Ints, index: int) -> Ints:
        others = self._stations[np.delete(chosen, index)]
        is_apart = (cdist(self._stations, others) >= self.distance).all(axis=1)
        return np.setdiff1d(np.flatnonzero(is_apart), chosen)

    def _centred(self, placed: Placed) -> Placed:
        if self.room is None or placed.network is None:
            return placed
        start = Start(placed.network.parent, links=placed.network.ends)
        centred = self._designed(self._centres(placed), placed.chosen, "quick", start)
        return min(placed, centred, key=lambda each: each.cost)

    def _centres(self, placed: Placed) -> Floats:
        """For each substation, where its present cables are cheapest (their Weber point)."""
        if self.room is None or placed.network is None:
            return placed.positions
        network, positions = placed.network, placed.positions.copy()
        price = catalogue_of(self._on_trial).price_by_load[network.rated_load]
        ground = self.problem.ground
        for index in range(self.fixed, len(positions)):
            feeders = np.flatnonzero(network.ends[:, 1] == network.turbine_count + index)
            bends, weights = shapely.get_point(network.routes[feeders], -2), price[feeders]
            if placed.exports and self.grid:
                bends = np.r_[bends, [shapely.get_point(placed.exports.routes[index], 1)]]
                weights = np.r_[weights, self.grid.price]
            if len(bends):
                weights = weights + (ground.usual_price if ground else 0)
                wish = _weber_point(shapely.get_coordinates(bends), weights, positions[index])
                positions[index] = self._free_place(self.room, wish, positions, index)
        return positions

    def _free_place(
        self, room: shapely.Geometry, wish: Floats, positions: Floats, index: int
    ) -> Floats:
        others = np.delete(positions, index, axis=0)
        return nearest_free_place(room, wish, others, self.distance, self.problem.ground)


def _weber_point(points: Floats, weights: Floats, start: Floats) -> Floats:
    def cost(offset: Floats) -> float:
        return float(np.hypot(*(points - start - 100 * offset).T) @ weights / weights.sum())

    return start + 100 * minimize(cost, np.zeros(2), method="Powell", tol=1e-6).x
