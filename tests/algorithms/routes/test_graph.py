import math

import pytest
from farms import plain_cost, problem_of, random_problem, scatter

from windcable.algorithms.base.control import Control
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.solve import solve
from windcable.errors import InfeasibleError
from windcable.options import DesignOptions
from windcable.options.design import METHODS


def links(graph):
    return {tuple(pair) for pair in graph.pairs.tolist()}


def test_the_graph_has_the_nearest_neighbours_their_short_cuts_and_the_feeders():
    problem = random_problem(1, 30)
    nodes = range(31)

    def length(a, b):
        return math.dist(problem.points[a], problem.points[b])

    near = {
        frozenset((a, b)) for a in nodes for b in sorted(nodes, key=lambda b: length(a, b))[1:4]
    }
    extra = {
        frozenset((a, b))
        for a in nodes
        for b in range(a)
        for via in nodes
        if {frozenset((a, via)), frozenset((via, b))} <= near
        and length(a, via) + length(via, b) > 1.1 * length(a, b)
    }
    expected = {tuple(sorted(pair)) for pair in near | extra} | {(t, 30) for t in range(30)}
    assert links(build_graph(problem, 3, 1.1)) == expected


def test_zero_neighbours_is_the_complete_graph():
    assert len(links(build_graph(random_problem(1, 9, 2), 0, 1.1))) == 9 * 8 // 2 + 9 * 2


@pytest.mark.parametrize("method", METHODS)
def test_a_graph_that_falls_apart_still_gives_a_layout(method):
    problem = problem_of([*scatter(1, 5), *(scatter(2, 5) + 30_000)], [(-900, 0)])
    solution = solve(problem, DesignOptions(method=method, neighbours=1), Control())
    assert plain_cost(problem, solution.network.parent) < math.inf


def test_turbines_go_to_far_substations_when_the_near_ones_are_full():
    problem = problem_of(scatter(1, 8), [(-1000 * s, 70 * s * s) for s in range(1, 9)], capacity=1)
    assert sorted(build_graph(problem, 6, None).assigned) == list(range(8, 16))


def test_loads_that_cannot_be_shared_are_refused():
    problem = random_problem(1, 3, 2, load=2, capacity=3)
    with pytest.raises(InfeasibleError, match="share the turbines"):
        build_graph(problem, 6, None)
