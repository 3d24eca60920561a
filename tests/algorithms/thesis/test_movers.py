import itertools
import math

import numpy as np
import pytest
from farms import plain_cost, problem_of, random_problem
from hypothesis import given
from hypothesis import strategies as st

from windcable.algorithms.base.control import Control
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.solve import solve
from windcable.algorithms.thesis.movers.descent import Mover, improve
from windcable.algorithms.thesis.movers.forest import new_forest
from windcable.algorithms.thesis.movers.moves import move_alone, move_subtree, new_scratch
from windcable.algorithms.thesis.spanning import spanning_forest
from windcable.options import DesignOptions
from windcable.options.search import STARTS


def results_of_move(graph, parent, turbine, mover):
    """Yield every layout that one move can give, as the thesis describes it."""
    start, nodes, *_ = graph.adjacency
    points = graph.problem.points
    for node in nodes[start[turbine] : start[turbine + 1]]:
        moved = parent.copy()
        if mover != Mover.STANDARD:
            moved[parent == turbine] = parent[turbine]
        nearer = [
            child
            for child in np.flatnonzero(moved == node)
            if mover == Mover.ADOPTION
            and child != turbine
            and math.dist(points[child], points[turbine]) < math.dist(points[child], points[node])
        ]
        moved[turbine] = node
        for size in range(len(nearer) + 1):
            for subset in itertools.combinations(nearer, size):
                adopted = moved.copy()
                adopted[list(subset)] = turbine
                yield adopted


@given(st.integers(0, 9999), st.sampled_from(Mover), st.booleans(), st.booleans())
def test_a_move_is_the_best_valid_one_and_its_price_is_the_change_in_cost(seed, mover, mixed, star):
    rng = np.random.default_rng(seed)
    load = rng.integers(1, 3, 10) if mixed else np.ones(10, int)
    problem = random_problem(seed, 10, 2, load=load, capacity=load.sum() // 2 + 2, bay=900 * mixed)
    graph = build_graph(problem, 4, 1.1)
    forest = new_forest(graph, graph.assigned if star else spanning_forest(graph))
    scratch = new_scratch(forest)
    for turbine in rng.integers(0, 10, 15):
        before = plain_cost(problem, forest.parent)
        choices = results_of_move(graph, forest.parent, turbine, mover)
        best = min(before, *(plain_cost(problem, choice) for choice in choices))
        if mover == Mover.STANDARD:
            change = move_subtree(forest, graph.adjacency, turbine)
        else:
            change = move_alone(forest, graph.adjacency, scratch, turbine, mover == Mover.ADOPTION)
        after = plain_cost(problem, forest.parent)
        assert after < math.inf
        assert change == pytest.approx(after - before, abs=1e-6)
        assert after == pytest.approx(best)


def after(mover, problem, start):
    graph = build_graph(problem, 0, None)
    return improve(graph, np.array(start), mover, DesignOptions(), Control()).tolist()


def test_the_standard_mover_joins_a_star_into_a_string():
    # S - 0 - 1
    problem = problem_of([(1, 0), (2, 0)], [(0, 0)])
    assert after(Mover.STANDARD, problem, [2, 2]) == [2, 0]


def test_the_single_mover_turns_a_string_round_where_the_standard_mover_is_stuck():
    # S . . . . . . . . . 1 0    The feeder runs past 1 to reach 0.
    problem = problem_of([(11, 0.1), (10, 0)], [(0, 0)])
    assert after(Mover.STANDARD, problem, [2, 0]) == [2, 0]
    assert after(Mover.SINGLE, problem, [2, 0]) == [1, 2]


def test_the_adoption_mover_splices_a_turbine_into_a_feeder_where_the_single_mover_is_stuck():
    # 3     1    Two strings, S-0-1 and S-2-3, of at most three turbines. It pays to put 2 into
    #   2   0    the feeder of 0 and to give 3 its own, but no move of one turbine alone gains.
    # S
    problem = problem_of([(5, 2), (5, 5), (2, 2), (0, 3)], [(0, 0)], cables=[(3, 1.0)])
    assert after(Mover.SINGLE, problem, [4, 0, 4, 2]) == [4, 0, 4, 2]
    assert after(Mover.ADOPTION, problem, [4, 0, 4, 2]) == [2, 0, 4, 4]


@pytest.mark.parametrize("method", ["standard-mover", "single-mover", "adoption-mover"])
@pytest.mark.parametrize("init", STARTS)
def test_full_substations_hold_and_threads_do_not_change_the_result(method, init):
    problem = random_problem(3, 60, 3, capacity=20)
    one, three = (
        solve(
            problem, DesignOptions(method=method, init=init, threads=threads), Control()
        ).network.parent
        for threads in (1, 3)
    )
    assert plain_cost(problem, one) < math.inf
    assert one.tolist() == three.tolist()
