import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from brute_force_rings import FAILURES, case_with_rings
from farms import faults_of, plain_cost, problem_of, random_problem, total_cost

from windcable.algorithms.base.control import Control
from windcable.algorithms.model.trenching import Trenching
from windcable.algorithms.routes.start import Start
from windcable.algorithms.solve import solve
from windcable.algorithms.validation.trenches import links_by_segment
from windcable.errors import InfeasibleError
from windcable.options import DesignOptions


def auto(problem, **options):
    solution = solve(problem, DesignOptions(**{"effort": "quick", **options}), Control.silent())
    assert faults_of(problem, solution) == []
    return solution


@pytest.mark.parametrize("seed", range(32))
def test_auto_finds_the_best_rings_of_a_tiny_farm(seed):
    problem, optimum = case_with_rings(seed)
    if optimum < math.inf:
        solution = auto(problem, effort="normal", bound=True)
        assert total_cost(solution) == pytest.approx(optimum, rel=1e-5)
        assert solution.bound.value <= optimum * (1 + 1e-7)
    else:
        with pytest.raises(InfeasibleError):
            auto(problem)


@pytest.mark.parametrize("seed", range(6))
def test_auto_finds_the_best_tree_when_failures_count(seed):
    plain = random_problem(seed, 5, straight=True, allow_crossings=True)
    problem = replace(plain, failures=replace(FAILURES, price=500))

    def cost(parent):
        if (cables := plain_cost(plain, parent)) == math.inf:
            return cables
        exposed = 0.0  # A turbine is down while any link on its path is.
        for node in range(5):
            while node < 5:
                exposed, node = (
                    exposed + math.dist(*plain.points[[node, parent[node]]]),
                    parent[node],
                )
        return cables + exposed * 0.02 * 0.5 * 500

    optimum = min(map(cost, itertools.product(range(6), repeat=5)))
    for method in ("auto", "exact"):
        solution = auto(problem, effort="normal", method=method, bound=True)
        assert total_cost(solution) == pytest.approx(optimum)
        assert solution.bound.value <= optimum * (1 + 1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_random_mixes_of_the_rules_hold_for_rings(seed):
    rng = np.random.default_rng(seed)
    count, substations = int(rng.integers(15, 50)), int(rng.integers(1, 4))
    rating, pairs = ("half", "full")[seed % 2], list(itertools.combinations(range(count), 2))
    offered = {
        "bay": 2000.0,
        "min_angle": 25,
        "max_length": 6000.0,
        "feeder_count": 2 * math.ceil(count / (12 if rating == "half" else 6)) + 2,
        "balanced": True,
        "slack": 0.03,
        "forbidden": [pairs[index] for index in rng.permutation(len(pairs))[: len(pairs) // 10]],
        "allow_crossings": True,
    }
    rules = {name: value for name, value in offered.items() if rng.random() < 0.5}
    network = auto(random_problem(seed, count, substations, ring_rating=rating, **rules)).network
    assert (np.bincount(network.ends.ravel())[:count] == 2).all()
    assert network.ends[:count, 0].tolist() == list(range(count))
    assert network.is_open.tolist() == [False] * count + [True] * (len(network.ends) - count)


def test_a_large_farm_keeps_its_substations_limits_region_by_region():
    problem = random_problem(1, 330, 6, ring_rating="half", capacity=62, feeders=13)
    assert auto(problem).network.is_open.sum() >= 330 / 12


def test_threads_do_not_change_rings():
    problem = random_problem(3, 25, ring_rating="half")
    one, other = (auto(problem, effort="normal", threads=n).network.ends for n in (1, 3))
    assert one.tolist() == other.tolist()


def test_the_open_link_is_the_one_that_saves_most():
    """The long side costs least with the thinnest cable, although the halves are then uneven."""
    turbines = [(0, 500), (0, 1000), (0, 1500), (3000, 0)]
    cables = ((1, 10.0), (3, 12.0))
    network = auto(problem_of(turbines, [(0, 0)], cables, ring_rating="half", bay=1e6)).network
    assert network.ends[network.is_open].tolist() == [[2, 3]]
    assert network.load.tolist() == [3, 2, 1, 1, 0]


def test_rings_go_round_an_obstacle():
    area = shapely.box(-900, -900, 6000, 6000) - shapely.box(1230, 600, 1380, 3300)
    network = auto(random_problem(4, 24, ring_rating="half", area=area)).network
    assert shapely.covers(area.buffer(0.1), network.routes).all()


@pytest.mark.parametrize(
    ("turbines", "rules", "message"),
    [
        (1, {}, "two turbines or more"),
        (5, {"cables": ((1, 10.0),)}, "two turbines or more"),
        (6, {"feeder_count": 3}, "must be even"),
        (6, {"most_cables": 1}, "two cables at each turbine"),
        (14, {"feeders": 3}, "a ring needs two"),
        (14, {"feeder_count": 2}, "Raise their number to 4"),
    ],
)
def test_rings_that_cannot_be_are_refused_with_the_cause(turbines, rules, message):
    with pytest.raises(InfeasibleError, match=message):
        auto(random_problem(0, turbines, ring_rating="half", **rules))


@pytest.mark.parametrize(("rating", "derating"), [("half", ()), ("full", (1, 0.8, 0.7))])
def test_in_shared_trenches_a_dig_never_cuts_a_ring_twice(rating, derating):
    """The substation is far off, so that every feeder would gain by one trench."""
    turbines = [(x, y) for x in (3000, 3600, 4200, 4800) for y in (-700, 0, 650)]
    apart = problem_of(
        turbines, [(0, 0)], ((8, 10.0),), ring_rating=rating, allow_crossings=True, feeder_count=6
    )
    problem = replace(apart, trenching=Trenching(100.0, derating=derating))
    network = auto(problem).network
    ring = np.arange(13)
    for _ in range(12):
        for one, other in network.ends[network.ends[:, 1] < 12]:
            ring[[one, other]] = ring[[one, other]].min()
    for links in links_by_segment(network.routes).values():
        for one, other in itertools.combinations(network.ends[links].tolist(), 2):
            assert ring[one[0]] != ring[other[0]] or set(one) & set(other) - {12}
    assert network.trenches.circuits.max() > 1
    assert network.trenches.length.sum() < 0.75 * network.length.sum()


def test_two_kept_feeders_in_one_trench_go_to_different_rings():
    turbines = [(2000, 300), (2000, -300), (2600, 300), (2600, -300)]
    kept = [(0, 4, (1500, 0)), (1, 4, (1500, 0))]
    apart = problem_of(turbines, [(0, 0)], ring_rating="half", allow_crossings=True, kept=kept)
    assert auto(replace(apart, trenching=Trenching(50.0))).network.is_open.sum() == 2


def test_a_ring_of_short_cables_leapfrogs_along_a_row():
    row = [(600 * place, 0) for place in range(1, 7)]
    network = auto(problem_of(row, [(0, 0)], ring_rating="half", max_length=1250)).network
    assert network.length.sum() == pytest.approx(2 * 3600, rel=0.01)


def test_balance_holds_where_the_middle_of_a_ring_would_overload():
    row = [(x, y) for x in (600, 1200, 1800) for y in (-300, 300)]
    rules = {"load": [5, 2, 5, 2, 5, 2], "balanced": True, "bay": 1e5, "ring_rating": "half"}
    network = auto(problem_of(row, [(0, 0)], ((13, 10.0),), **rules)).network
    assert network.load.max() <= 13


def test_rings_stay_on_their_islands_whatever_the_start():
    turbines = [(x, y) for x in (0, 600, 3000, 3600) for y in (500, 1000)]
    area = shapely.box(-500, -500, 1100, 1500) | shapely.box(2500, -500, 4100, 1500)
    problem = problem_of(turbines, [(300, 0), (3300, 0)], ring_rating="half", area=area)
    start = Start(np.array([8, 0, 3, 1, 2, 4, 7, 5]))
    solution = solve(problem, DesignOptions(effort="quick"), Control.silent(), start)
    assert faults_of(problem, solution) == []


def test_a_shared_trench_is_shunned_if_its_derating_costs_more_after_a_failure():
    turbines = [(x, y) for x in (3000, 3600) for y in (-900, -300, 300, 900)]
    rules = {"ring_rating": "half", "allow_crossings": True, "feeder_count": 4}
    apart = problem_of(turbines, [(0, 0)], ((4, 10.0),), **rules)
    dug = replace(apart, trenching=Trenching(20.0, derating=(1, 0.5)))
    assert auto(dug).network.circuits.max() == 2
    assert auto(replace(dug, failures=FAILURES)).network.circuits[:8].max() == 1
