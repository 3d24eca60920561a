import dataclasses
import math

import numpy as np
import pytest
import shapely
from farms import faults_of, problem_of, random_problem, total_cost
from grounds import cells, ground_of, on, rough_ground

from windcable import Cancelled, Control, InfeasibleError, InputError
from windcable.algorithms.base.arrays import NONE
from windcable.algorithms.base.randomness import new_stream
from windcable.algorithms.model.trenching import Trenching
from windcable.algorithms.solve import solve
from windcable.algorithms.trenches import search
from windcable.algorithms.trenches.annealing import Cooling, _run
from windcable.algorithms.trenches.data import data_of
from windcable.algorithms.trenches.graph import GraphBuilder
from windcable.algorithms.trenches.layout import layout_along, layout_in, state_of
from windcable.algorithms.trenches.reconnect import TrenchRouter, new_labels
from windcable.algorithms.trenches.state import USED_SLOTS
from windcable.options import DesignOptions

FREE_CABLE = ((8, 0.01),)
ROAD = [(-500, 300), (2500, 300)]
# It leaves the road at the angle whose cosine is the ratio of the two prices, cable included.
ALONG_THE_ROAD = 2000 * 50 + 600 * math.sqrt(110**2 - 50**2)


def dug(problem, price=100.0, roads=(), road_price=0.0, derating=()):
    lines = np.array([shapely.LineString(road) for road in roads], object)
    trenching = Trenching(price, lines, road_price, derating)
    return dataclasses.replace(problem.with_rules(allow_crossings=True), trenching=trenching)


def solved(problem, effort="quick", **options):
    solution = solve(problem, DesignOptions(effort=effort, **options), Control.silent())
    assert not faults_of(problem, solution)
    return solution


def cost_of(problem, **options):
    return total_cost(solved(problem, **options))


@pytest.mark.parametrize(
    ("turbines", "length"),
    [
        ([(1000, 0), (500, 500 * math.sqrt(3))], 1000 * math.sqrt(3)),
        ([(1000, 0), (1000, 1000), (0, 1000)], 1000 * (1 + math.sqrt(3))),
    ],
)
def test_trenches_meet_at_the_steiner_points(turbines, length):
    network = solved(dug(problem_of(turbines, [(0, 0)], FREE_CABLE))).network
    assert network.trenches.length.sum() == pytest.approx(length, rel=1e-4)
    assert len(network.trenches.lines) == 2 * len(turbines) - 1


@pytest.mark.parametrize(
    "roads",
    [
        [ROAD],
        [ROAD, ROAD[::-1], [(700, 300.2), (1500, 300.1)]],
        [[ROAD[0], (900, 300)], [(900.4, 300), (1200, 300)], [(1203, 300), ROAD[1]]],
        [ROAD, *([(x, 5000), (x, 90_000)] for x in range(-50_000, 50_000, 500))],
    ],
    ids=["one line", "doubled", "gaps", "a county"],
)
def test_a_route_joins_the_road_at_the_best_angle(roads):
    problem = dug(problem_of([(2000, 0)], [(0, 0)], ((8, 20.0),)), 90, roads, 30)
    assert cost_of(problem) == pytest.approx(ALONG_THE_ROAD, rel=0.002)


def test_it_turns_where_two_roads_cross_without_a_vertex():
    roads = [[(-300, 0), (1300, 0)], [(1000, -300), (1000, 1300)]]
    network = solved(dug(problem_of([(1000, 1000)], [(0, 0)], FREE_CABLE), 100, roads, 1)).network
    assert network.trenches.on_road.all()
    assert network.trenches.length.sum() == pytest.approx(2000, abs=2)


def test_it_does_not_join_a_road_for_a_trifle():
    roads = [[(1000, 3), (1008, 3)]]
    problem = dug(problem_of([(2000, 0)], [(0, 0)], ((8, 20.0),)), 90, roads, 30)
    assert shapely.get_num_coordinates(solved(problem).network.routes).tolist() == [2]


def test_a_road_that_is_a_barrier_is_followed_at_its_side():
    problem = dug(problem_of([(2000, 0)], [(0, 0)], ((8, 20.0),)), 90, [ROAD], 30)
    ground = ground_of(barriers=[(shapely.LineString(ROAD), 50_000)])
    assert cost_of(on(ground, problem)) == pytest.approx(ALONG_THE_ROAD, rel=0.002)


def test_no_trench_slips_through_the_point_where_barriers_join():
    arms = [[(1000, 20), (x, y)] for x, y in ((1000, 9000), (800, -9000), (1200, -9000))]
    ground = ground_of(barriers=[(shapely.LineString(arm), 5000) for arm in arms])
    network = solved(dug(on(ground, problem_of([(2000, 0)], [(0, 0)], FREE_CABLE)), 1)).network
    assert network.routes[0].distance(shapely.Point(1000, 20)) > 0.09
    assert network.ground_cost[0] == pytest.approx(7000, abs=5)


def test_a_shared_trench_pays_its_zone_and_its_crossing_once():
    wall = shapely.LineString([(500, -9000), (500, 9000)])
    ground = ground_of(
        zones=[(shapely.box(200, -9000, 300, 9000), 70)],
        barriers=[(wall, 5000)],
        prices=cells(lambda x, y: 10),
    )
    problem = dug(on(ground, problem_of([(1000, 0), (2000, 0)], [(0, 0)], ((1, 20.0),))))
    assert cost_of(problem) == pytest.approx(3000 * 20 + 2000 * 110 + 7000 + 5000, rel=1e-6)


@pytest.mark.parametrize(("price", "circuits", "cable"), [(100, 2, 1), (15, 1, 0)])
def test_a_thicker_cable_is_weighed_against_a_second_trench(price, circuits, cable):
    turbines = [(3000, 200), (3000, -200)]
    farm = problem_of(turbines, [(0, 0)], ((2, 20.0), (3, 30.0)), load=2)
    network = solved(dug(farm, price, derating=(1, 0.8)), "normal").network
    assert network.trenches.circuits.max() == circuits
    assert network.cable.tolist() == [cable, cable]


def test_trenches_that_may_not_be_shared_keep_the_spacing_along_one_road():
    farm = problem_of([(2000, 0), (2400, 0)], [(0, 0)], ((1, 20.0),), spacing=8)
    problem = dug(farm, 90, [[(0, 0), (2400, 0)]], 30, derating=(1,))
    one, other = solved(problem, "normal").network.routes
    away = shapely.box(200, -500, 1900, 500)
    assert 8 <= one.intersection(away).distance(other.intersection(away)) < 9


def test_a_passage_too_narrow_for_a_second_trench_is_refused():
    area = shapely.box(-100, -100, 100, 100) | shapely.box(0, -1, 2000, 1)
    area |= shapely.box(1900, -500, 2500, 500)
    farm = problem_of([(2200, 300), (2200, -300)], [(0, 0)], ((1, 20.0),), area=area)
    assert solved(dug(farm, derating=(1, 1))).network.trenches.circuits.max() == 2
    with pytest.raises(InfeasibleError, match="factors for more circuits"):
        solved(dug(farm, derating=(1,)))


def test_free_trenches_cost_what_allowed_crossings_do():
    farm = random_problem(3, 30, allow_crossings=True)
    without = cost_of(farm, effort="normal")
    assert cost_of(dug(farm, 0), effort="normal") == pytest.approx(without, rel=0.003)


RULES = [
    {"radial": True, "feeders": 4},
    {"most_cables": 3, "branch_price": 900.0, "bay": 5000.0},
    {"feeder_count": 5, "balanced": True},
    {"balanced": True},
    {"min_angle": 70.0},
    {"max_length": 1500.0, "slack": 0.05, "end_length": 20.0},
    {"capacity": 7},
    {"kept": [(0, 1, (1200, 1300))], "forbidden": [(2, 12), (3, 13), (4, 5)]},
    {"area": shapely.box(-900, -900, 3900, 3900) - shapely.box(1220, 0, 1380, 2500)},
]


@pytest.mark.parametrize("derating", [(), (0.9, 0.7)])
@pytest.mark.parametrize("number", range(len(RULES)))
def test_every_rule_is_kept(number, derating):
    roads = np.random.default_rng(number).uniform(0, 3000, (4, 3, 2))
    farm = random_problem(number, 12, 2, **RULES[number])
    problem = dug(on(rough_ground(number), farm) if number % 2 else farm, 40, roads, 10, derating)
    solution = solve(problem, DesignOptions(effort="quick"), Control.silent())
    assert faults_of(problem, solution) == []


def test_it_finds_the_one_route_through_closed_ground():
    closed = cells(lambda x, y: (abs(x - 1000) < 100) & (abs(y - 3500) > 30))
    problem = dug(on(ground_of(closed=closed), problem_of([(2000, 0)], [(0, 0)])))
    assert solved(problem).network.length[0] == pytest.approx(7380, abs=30)


def test_a_method_of_the_thesis_keeps_its_links():
    farm = random_problem(1, 15, cables=((3, 10.0),), allow_crossings=True)
    alone, shared = (solved(p, method="cost-mqt").network for p in (farm, dug(farm)))
    assert shared.parent.tolist() == alone.parent.tolist()
    assert shared.trenches.length.sum() < 0.9 * alone.length.sum()


def test_regions_give_one_result_whatever_the_threads(monkeypatch):
    monkeypatch.setattr(search, "REGION_SIZE", 15)
    problem = dug(random_problem(2, 40, 2, capacity=22), derating=(1, 0.9, 0.8))
    assert cost_of(problem, threads=1) == cost_of(problem, threads=3)


@pytest.mark.parametrize("seed", range(3))
def test_the_bound_is_below_the_cost(seed):
    problem = dug(random_problem(seed, 8), 60, [[(0, 0), (2000, 2000)]], 20, (0.9, 0.8))
    solution = solved(on(rough_ground(seed), problem), bound=True)
    assert 0.3 < solution.bound.value / total_cost(solution) < 1


def test_the_running_cost_survives_edits_and_their_undoing():
    problem = dug(random_problem(5, 14, bay=700.0, branch_price=300.0), derating=(1, 0.8, 0.6))
    builder = GraphBuilder(problem, problem.trenching)
    data = data_of(problem, builder.metre_price)
    found = search.TrenchSearch(builder, data, DesignOptions(effort="quick"), Control.silent())
    found.offer(solved(problem).network)
    graph = builder.graph_with(found.best.lines, [], tried_only=False)
    layout = layout_along(graph, data, found.best.parent, builder.subdivided(found.best.lines))
    state, is_tried = state_of(graph, data, layout), np.zeros(len(graph.ends), bool)
    router = TrenchRouter(
        graph,
        data,
        state,
        new_labels(graph, data),
        new_stream(1),
        is_tried,
        data.limits.new_sizer(),
    )
    _run(router, np.arange(14), Cooling(500, 1e5, np.zeros(1, np.int64)), 0, layout, math.inf)
    anew = state_of(graph, data, layout_in(state))
    assert NONE not in state.parent and state.counts[USED_SLOTS] > 3 * len(layout.edge)
    assert state.cost[0] == pytest.approx(anew.cost[0])
    for name in ("load", "peak_circuits", "circuits", "dug_parallels", "cables"):
        assert np.array_equal(getattr(state, name), getattr(anew, name)), name


def test_a_time_limit_still_gives_a_valid_layout_and_cancel_gives_none():
    problem = dug(random_problem(1, 40), derating=(1, 0.8))
    assert solved(problem, "thorough", time_limit=0.01).network.trenches.circuits.max() <= 2
    control = Control(lambda _, text: "trenches" in text and control.cancel())
    with pytest.raises(Cancelled):
        solve(problem, DesignOptions(), control)


def test_what_cannot_share_is_refused():
    with pytest.raises(InputError, match="exact cannot share"):
        solved(dug(random_problem(1, 3)), method="exact")
    with pytest.raises(InputError, match="Straight cables"):
        dug(random_problem(1, 3, straight=True))
    with pytest.raises(InputError, match="No cable type carries even one"):
        dug(random_problem(1, 3), derating=(0.1,))
