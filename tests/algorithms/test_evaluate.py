import numpy as np
import pytest
import shapely
from farms import problem_of, random_problem

from windcable import Control
from windcable.algorithms.evaluate import evaluate
from windcable.algorithms.model.network import Sections
from windcable.algorithms.routes.graph import cost_of
from windcable.algorithms.solve import solve
from windcable.options import DesignOptions

# S - 0 - 1, and 2 on a feeder of its own
FARM = [(300, 0), (700, 0), (0, 500)], [(0, 0)]
CABLES = (1, 10.0, 1.0), (3, 15.0, 0.5)


def test_a_method_and_the_bill_agree_on_what_a_layout_costs():
    problem, parent = problem_of(*FARM, CABLES, bay=1000), np.array([3, 0, 3])
    lines = [(300, 0), (0, 0)], [(700, 0), (300, 300), (300, 0)], [(0, 500), (0, 0)]
    routes = np.array([shapely.LineString(line) for line in lines])
    network = evaluate(problem, np.c_[np.arange(3), parent], routes)
    assert (network.length.tolist(), network.load.tolist()) == ([300, 800, 500], [2, 1, 1])
    assert network.totals._asdict() == {
        "total_cost": 21_400,
        "investment": 300 * 15 + 1300 * 10,
        "bay_cost": 2000,
        "branch_cost": 0,
        "loss_cost": 300 * 0.5 * 4 + 1300,
        "ground_cost": 0,
        "failure_cost": 0,
        "type_cost": 0,
        "substation_cost": 0,
        "joint_cost": 0,
        "total_length_m": 1600,
        "feeders": 2,
        "cable_types": 2,
    }
    assert cost_of(problem, parent, network.length, network.ground_cost) == 21_400


def test_an_open_link_is_paid_for_but_carries_nothing():
    problem = problem_of(*FARM, CABLES, bay=1000)
    ends = np.array([(1, 3), (1, 0), (0, 3)])  # This is a ring, and nothing reaches turbine 2.
    sections = Sections(
        np.array([0, 1, 2, 2]), np.array([0, 0, 1, 0]), np.array([700.0, 400, 100, 200])
    )
    routes, is_open = shapely.linestrings(problem.points[ends]), np.array([True, False, False])
    network = evaluate(problem, ends, routes, sections, is_open)
    assert network.parent.tolist() == [3, 0, -1]
    assert network.load.tolist() == [2, 1, 0]
    assert (network.length[0], network.cable[0]) == (300, 0)
    totals = network.totals
    assert (totals.investment, totals.bay_cost, totals.feeders) == (14_500, 2000, 2)


@pytest.mark.parametrize("rating", [None, "half", "full"])
@pytest.mark.parametrize("seed", range(3))
def test_the_order_and_the_direction_of_the_links_do_not_matter(seed, rating):
    problem, rng = random_problem(seed, 14, 2, ring_rating=rating), np.random.default_rng(seed)
    network = solve(problem, DesignOptions(effort="quick"), Control.silent()).network
    order, turned = rng.permutation(len(network.ends)), rng.random(len(network.ends)) < 0.5
    ends = np.where(turned[:, None], network.ends[:, ::-1], network.ends)
    routes = np.where(turned, shapely.reverse(network.routes), network.routes)
    again = evaluate(problem, ends[order], routes[order])
    assert again.totals == pytest.approx(network.totals)
    assert again.ends[:14, 0].tolist() == list(range(14))
    first = shapely.get_coordinates(shapely.get_point(again.routes, 0))
    assert np.array_equal(first, problem.points[again.ends[:, 0]])
