"""On the ground, a second bound holds for the layouts on the cheapest routes that we find."""

import itertools
import math

import numpy as np
import pytest
import shapely
from farms import random_problem, total_cost
from grounds import on, rough_ground

from windcable.algorithms.base.control import Control
from windcable.algorithms.base.parallel import ONE_THREAD
from windcable.algorithms.electrical.catalogue import catalogue_of
from windcable.algorithms.evaluate import evaluate
from windcable.algorithms.model.parents import link_loads
from windcable.algorithms.proof import bound
from windcable.algorithms.proof.known_routes import KnownRoutes
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions


def solved(problem, control=None, **options):
    options = DesignOptions(**{"effort": "quick", "bound": True, **options})
    return solve(problem, options, control or Control.silent())


def best_on_routes(problem, network):
    """Try every forest, with the cheapest route of each pair for its load."""
    routes, count = KnownRoutes(problem, network, ONE_THREAD), problem.turbine_count
    routes.learn(np.argwhere(np.triu(np.ones((count, problem.node_count)), 1)))
    price = catalogue_of(problem).price_by_load
    cost = np.full((problem.node_count, problem.node_count, len(price)), math.inf)
    for ends in (routes.ends, routes.ends[:, ::-1]):
        np.minimum.at(
            cost, tuple(ends.T), np.outer(routes.length, price) + routes.ground_cost[:, None]
        )
    best = math.inf
    for parent in itertools.product(range(problem.node_count), repeat=count):
        top = np.arange(problem.node_count)
        for _ in range(count):
            top = np.r_[parent, count][top]
        if top.min() == count:
            load = link_loads(np.array(parent), problem.turbine_load)
            if load.max() <= problem.max_load:
                best = min(best, cost[range(count), parent, load].sum())
    return best


@pytest.mark.parametrize("seed", range(5))
def test_the_bound_on_routes_is_the_best_of_all_forests_on_those_routes(seed):
    flat = random_problem(seed, 5, cables=((2, 10.0), (3, 30.0)), allow_crossings=True)
    problem = on(rough_ground(seed), flat)
    solution = solved(problem, effort="normal")
    best = best_on_routes(problem, solution.network)
    assert solution.bound.value < 0.95 * best
    assert solution.bound.on_routes == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize(
    ("rules", "options"),
    [
        ({}, {}),
        ({}, {"method": "exact"}),
        ({}, {"method": "mqt"}),
        ({"straight": True}, {}),
        ({"ring_rating": "half"}, {}),
        ({"kept": [(0, 1)], "forbidden": [(2, 3)]}, {}),
    ],
)
def test_the_bound_on_routes_lies_between_the_true_bound_and_the_cost(rules, options):
    problem = on(rough_ground(1), random_problem(1, 12, **rules))
    cost, solution = total_cost(solved(problem, bound=False)), solved(problem, **options)
    assert 1.1 * solution.bound.value < 0.93 * cost < solution.bound.on_routes
    assert solution.bound.on_routes <= total_cost(solution) * (1 + 1e-6)


def test_regions_use_the_routes_too(monkeypatch):
    monkeypatch.setattr(bound, "MOST_TURBINES", 0)
    solution = solved(on(rough_ground(1), random_problem(1, 12)))
    assert 0.9 < solution.bound.on_routes / total_cost(solution) <= 1


def test_a_gap_on_the_ground_is_that_on_routes():
    solution = solved(on(rough_ground(2), random_problem(2, 12)), gap=3)
    assert solution.bound.value < 0.9 * total_cost(solution)
    assert solution.bound.on_routes >= 0.97 * total_cost(solution)


def test_a_flat_farm_has_no_bound_on_routes():
    assert solved(random_problem(2, 8)).bound.on_routes is None


def test_better_routes_than_the_known_ones_lower_the_bound_by_what_they_save():
    problem = on(rough_ground(3), random_problem(3, 6, cables=((6, 10.0),)))
    network = solved(problem, bound=False).network
    straight = evaluate(problem, network.ends, shapely.linestrings(problem.points[network.ends]))
    routes = KnownRoutes(problem, straight, ONE_THREAD)
    assert routes.most_saved_by(straight) < 1e-6
    routes.ground_cost += 1e6
    assert routes.most_saved_by(network) == pytest.approx(6e6, rel=1e-3)
