import math

import networkx as nx
import numpy as np
import pytest
from farms import frames, plain_cost, problem_of, random_problem
from hypothesis import given
from hypothesis import strategies as st

import windcable
from windcable.algorithms.base.control import Control
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.solve import solve
from windcable.algorithms.thesis.esau_williams import capacitated_forest
from windcable.errors import InputError
from windcable.options import DesignOptions


def parent_by(method, problem, **options):
    return solve(problem, DesignOptions(method=method, **options), Control()).network.parent


@given(
    st.integers(0, 9999), st.integers(1, 50), st.integers(1, 4), st.integers(2, 12), st.booleans()
)
def test_no_construction_overloads_a_cable_or_a_substation(seed, count, substations, most, mixed):
    load = np.random.default_rng(seed).integers(1, 2 + mixed, count)
    capacity = math.ceil(load.sum() / substations) + 2 * mixed
    cables = [(1, 5.0), (most, 9.0)]
    problem = random_problem(seed, count, substations, load=load, capacity=capacity, cables=cables)
    for method in ("mqt", "cost-mqt", "mst"):
        assert plain_cost(problem, parent_by(method, problem)) < math.inf
    assert plain_cost(problem, capacitated_forest(build_graph(problem, 6, 1.1))) < math.inf


def test_mst_is_the_minimum_spanning_forest_when_no_capacity_binds():
    problem = random_problem(2, 25, 2, cables=[(99, 1.0)])
    graph = nx.complete_graph(27)
    for a, b in graph.edges:
        graph[a][b]["weight"] = math.dist(*problem.points[[a, b]]) * (min(a, b) < 25)
    shortest = nx.minimum_spanning_tree(graph).size("weight")
    assert plain_cost(problem, parent_by("mst", problem)) == pytest.approx(shortest)


def test_mqt_makes_a_star_where_cost_mqt_makes_a_tree():
    problem = problem_of([(5000 + 100 * i, 0) for i in range(4)], [(0, 0)], cables=[(4, 1.0)])
    assert parent_by("mqt", problem).tolist() == [4, 0, 0, 0]
    assert parent_by("cost-mqt", problem).tolist() == [4, 0, 1, 2]


def test_esau_williams_joins_the_far_pair_where_prim_fills_the_near_feeder():
    problem = problem_of([(100, 0), (1000, 0), (1100, 0)], [(0, 0)], cables=[(2, 1.0)])
    assert capacitated_forest(build_graph(problem, 0, None)).tolist() == [3, 3, 1]


@pytest.mark.parametrize("rule", [{"max_feeders": 3}, {"topology": "radial"}])
def test_a_rule_that_a_method_cannot_keep_names_one_that_can(rule):
    with pytest.raises(InputError, match="Use auto or exact"):
        windcable.design(*frames(), method="adoption-mover", **rule)
