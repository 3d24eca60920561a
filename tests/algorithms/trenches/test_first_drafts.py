"""These tests cover what the trench search starts from: Steiner trees, held links and rings."""

import dataclasses
import math

import numpy as np
import pytest
import shapely
from farms import faults_of, problem_of, random_problem, total_cost
from grounds import cells, ground_of, on

from windcable import Control
from windcable.algorithms import solve_with_trenches
from windcable.algorithms.base.arrays import NONE, among
from windcable.algorithms.base.randomness import new_stream
from windcable.algorithms.model.trenching import Trenching
from windcable.algorithms.solve import solve
from windcable.algorithms.trenches.graph import GraphBuilder, edges_of
from windcable.algorithms.trenches.search import TrenchSearch
from windcable.algorithms.trenches.steiner import routes_along_a_steiner_tree
from windcable.options import DesignOptions

QUICK = DesignOptions(effort="quick")


def dug(problem, roads=()):
    trenching = Trenching(
        100.0, np.array([shapely.LineString(road) for road in roads], object), 10.0
    )
    return dataclasses.replace(problem.with_rules(allow_crossings=True), trenching=trenching)


def cost_of(problem, options=QUICK):
    solution = solve(problem, options, Control.silent())
    assert faults_of(problem, solution) == []
    return total_cost(solution)


def steiner_length(nodes):
    ends = np.c_[np.arange(1, len(nodes)), np.zeros(len(nodes) - 1, int)]
    lines = routes_along_a_steiner_tree(np.array(nodes, complex), ends, new_stream(1))
    return np.abs(np.diff(np.unique(np.sort(edges_of(lines)), axis=0))).sum()


@pytest.mark.parametrize(
    ("nodes", "length"),
    [
        ([0, 1, complex(0.5, math.sqrt(0.75))], math.sqrt(3)),
        ([0, 2, 2 + 1j, 1j], 2 + math.sqrt(3)),
        ([0, 1, 2 + 0.1j], 1 + abs(1 + 0.1j)),
        ([x + 1j * y for x in range(4) for y in range(2)], 1 + 2 * (1 + math.sqrt(3))),
    ],
)
def test_the_steiner_tree_of_a_few_nodes_is_the_best_of_small_full_trees(nodes, length):
    assert steiner_length(nodes) == pytest.approx(length)


@pytest.mark.parametrize("nodes", [[0, 1], [0, 1, 2, 3], [0, 1, 1j, 1j]])
def test_nodes_without_a_triangulation_get_no_steiner_tree(nodes):
    assert steiner_length(nodes) == 0


def test_an_oblique_row_far_from_the_origin_gets_a_whole_tree_or_none():
    row = (600 * np.exp(1.3j) * np.arange(30) + 5e5 + 6e6j).round(6)
    assert steiner_length(row) in (0, pytest.approx(29 * 600))


def test_a_steiner_tree_saves_what_a_short_annealing_misses(monkeypatch):
    monkeypatch.setitem(solve_with_trenches.EFFORTS, "normal", solve_with_trenches.EFFORTS["quick"])
    problem = dug(random_problem(3, 50, cables=((50, 0.01),)))
    with_it = cost_of(problem, DesignOptions())
    monkeypatch.setattr(TrenchSearch, "offer_steiner_tree", lambda *arguments: None)
    assert with_it < 0.999 * cost_of(problem, DesignOptions())


def test_a_link_over_closed_ground_is_routed_before_it_may_change():
    flat = problem_of([(1000, 0), (2000, 0), (2000, 900)], [(0, 0)])
    first = solve(flat, QUICK, Control.silent()).network
    problem = dug(
        on(ground_of(closed=cells(lambda x, y: (abs(x - 1500) < 100) & (abs(y) < 200))), flat)
    )
    builder = GraphBuilder(problem, problem.trenching)
    search = solve_with_trenches._tree_search(builder, first, False, QUICK, Control.silent(), None)
    assert NONE in search.drafts[-1].parent
    assert search.best.is_valid
    assert among(np.c_[range(3), search.best.parent], first.ends).all()


def test_rings_are_chosen_to_follow_the_roads(monkeypatch):
    problems = []
    for seed in range(8):
        farm = random_problem(seed, 10, cables=((3, 10.0),), ring_rating="half")
        rng, substation = np.random.default_rng(seed), farm.points[-1]
        loops = [[substation, *farm.points[rng.permutation(10)[:4]], substation] for _ in range(3)]
        problems.append(dug(farm, loops))
    with_roads = sum(map(cost_of, problems))
    monkeypatch.setitem(solve_with_trenches.RING_CHOICES, "quick", 0)
    assert with_roads < 0.985 * sum(map(cost_of, problems))
