import math

import numpy as np
import pytest
import shapely
from farms import faults_of, problem_of, random_problem, total_cost
from grounds import cells, ground_of, hills, on, rough_ground
from scipy.optimize import minimize_scalar

from windcable.algorithms.base.control import Control
from windcable.algorithms.methods import METHODS
from windcable.algorithms.solve import solve
from windcable.errors import Cancelled, InfeasibleError
from windcable.options import DesignOptions

CABLE = ((8, 100.0),)


def solved(problem, control=None, **options):
    options = DesignOptions(**{"effort": "quick", **options})
    return solve(problem, options, control or Control.silent())


def route_and_cost(ground, turbine=(2000, 0), cables=CABLE, **rules):
    problem = on(ground, problem_of([turbine], [(0, 0)], cables, **rules))
    solution = solved(problem)
    assert faults_of(problem, solution) == []
    return shapely.get_coordinates(solution.network.routes[0]), total_cost(solution)


@pytest.mark.parametrize("as_zone", [False, True])
def test_a_route_refracts_at_a_step_in_the_price(as_zone):
    ground = ground_of(prices=cells(lambda x, y: 150 * (x > 800)))
    if as_zone:
        ground = ground_of(zones=[(shapely.box(800, -1000, 4000, 4000), 150)])
    best = minimize_scalar(lambda y: 100 * math.hypot(800, y) + 250 * math.hypot(1200, 1500 - y))
    route, cost = route_and_cost(ground, (2000, 1500))
    assert (len(route), cost) == (3, pytest.approx(best.fun, rel=2e-5))


def test_on_even_ground_a_route_is_straight():
    ground = ground_of(prices=cells(lambda x, y: 50), heights=cells(lambda x, y: 0.3 * x))
    route, cost = route_and_cost(ground, (2000, 730))
    flat = math.hypot(2000, 730)
    assert (len(route), cost) == (2, pytest.approx(50 * flat + 100 * math.hypot(flat, 600)))


@pytest.mark.parametrize(("price", "vertices"), [(100.0, 3), (400.0, 2)])
def test_a_thin_cable_goes_round_a_barrier_that_a_dear_one_crosses(price, vertices):
    ground = ground_of(barriers=[(shapely.LineString([(1000, -600), (1000, 3000)]), 50_000)])
    route, cost = route_and_cost(ground, cables=((8, price),))
    best = min(2000 * price + 50_000, 2 * math.hypot(1000, 600) * price)
    assert (len(route), cost) == (vertices, pytest.approx(best, rel=5e-4))


def test_no_route_slips_round_a_barrier_that_ends_with_the_raster():
    cut = shapely.LineString([(1000, -995), (1000, 3995)])
    route, _ = route_and_cost(ground_of(prices=cells(lambda x, y: 1), barriers=[(cut, 1e6)]))
    assert len(route) == 2


def test_a_track_much_narrower_than_the_lattice_is_found():
    track = shapely.LineString([(0, 0), (900, 500), (2000, 0)])
    forest = shapely.box(-900, -900, 3900, 3900) - track.buffer(3)
    _, cost = route_and_cost(ground_of(zones=[(forest, 300)]))
    assert cost == pytest.approx(100 * track.length, rel=3e-3)


def test_a_cable_that_would_be_too_long_takes_the_dear_short_route():
    ground = ground_of(zones=[(shapely.box(900, -700, 1100, 700), 900)])
    assert route_and_cost(ground)[1] < 2600 * 100
    assert route_and_cost(ground, max_length=2100)[1] == pytest.approx(2000 * 100 + 200 * 900)


def test_straight_cables_only_pay_for_their_ground():
    ground = ground_of(zones=[(shapely.box(900, -99, 1100, 99), 900)])
    route, cost = route_and_cost(ground, straight=True)
    assert (len(route), cost) == (2, pytest.approx(2000 * 100 + 200 * 900))


def test_a_turbine_inside_a_ring_of_steep_ground_is_named():
    ring = cells(lambda x, y: abs(np.hypot(x - 2000, y) - 300) < 40)
    with pytest.raises(InfeasibleError, match=r"N0. Ground that is too steep"):
        route_and_cost(ground_of(closed=ring))


@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_the_cheap_link_and_not_the_near_one(method):
    """N1 is nearer to N0 than to N2, but a river lies between them."""
    river = shapely.LineString([(-1000, 300), (4000, 300)])
    turbines, substations = [(1000, 0), (1000, 600), (1000, 1600)], [(0, 0), (1000, 2400)]
    flat = problem_of(turbines, substations, CABLE)
    problem = on(ground_of(barriers=[(river, 1e6)]), flat)
    assert solved(flat, method="auto").network.parent[1] == 0
    solution = solved(problem, method=method)
    assert faults_of(problem, solution) == []
    assert solution.network.ground_cost.sum() == 0


@pytest.mark.parametrize("passage", ["valley", "pass"])
def test_five_feeders_share_one_passage(passage):
    """Alone, each would take it from corner to corner, and leave the others no space."""
    wall = cells(lambda x, y: (abs(x - 1000) < 400) & (abs(y - 1525) > 25))
    ground = ground_of(closed=wall) if passage == "pass" else ground_of(prices=500 * wall)
    turbines = [(2200 + 90 * k, 2000 + 350 * k) for k in range(5)]
    problem = on(ground, problem_of(turbines, [(0, 800)], ((1, 100.0),)))
    solution = solved(problem)
    assert faults_of(problem, solution) == []
    assert shapely.intersects(solution.network.routes, shapely.box(990, 1500, 1010, 1550)).all()
    alone = total_cost(solved(problem.with_rules(allow_crossings=True)))
    assert alone < total_cost(solution) < 1.015 * alone


RULES = [
    {},
    {"radial": True, "min_angle": 60},
    {"clearance": 80, "spacing": 15, "slack": 0.03, "end_length": 10},
    {"balanced": True, "feeder_count": 3},
    {"area": shapely.box(-999, -999, 3999, 3999) - shapely.box(1210, 300, 1390, 2500)},
    {"kept": [(0, 12, (-800, -800))], "forbidden": [(1, 2)], "allow_crossings": True},
]


@pytest.mark.parametrize("seed", range(len(RULES)))
def test_rules_hold_on_rough_ground_and_the_bound_stays_below(seed):
    flat = random_problem(seed, 12, **RULES[seed])
    problem = on(rough_ground(seed, risers=True), flat)
    solution = solved(problem, bound=True)
    assert faults_of(problem, solution) == []
    assert solved(flat, bound=True).bound.value < solution.bound.value
    assert solution.bound.value < total_cost(solution)


def test_steep_cells_are_avoided_with_few_bends():
    flat = random_problem(3, 12)
    off_nodes = cells(
        lambda x, y: shapely.distance(shapely.multipoints(flat.points), shapely.points(x, y))
    )
    problem = on(ground_of(closed=(hills(3, 300) > 0.8) & (off_nodes > 90)), flat)
    solution = solved(problem)
    assert faults_of(problem, solution) == []
    assert 0 < (shapely.get_num_coordinates(solution.network.routes) - 2).sum() < 2 * 12


def test_exact_is_no_dearer_than_auto_and_claims_no_proof_over_all_routes():
    problem = on(rough_ground(1), random_problem(1, 7))
    exact = solved(problem, method="exact")
    assert exact.bound.value < 0.99 * total_cost(exact)
    assert total_cost(exact) <= total_cost(solved(problem))


def test_threads_do_not_change_the_routes():
    flat = random_problem(2, 12)
    one, two = (solved(on(rough_ground(2), flat), threads=count).network for count in (1, 2))
    assert shapely.equals_exact(one.routes, two.routes).all()


def test_finding_routes_shows_progress_and_can_be_cancelled():
    shown = []

    def on_progress(fraction, text):
        shown.append((fraction, text))
        if len(shown) == 5:
            control.cancel()

    control = Control(on_progress)
    with pytest.raises(Cancelled):
        solved(on(rough_ground(0), random_problem(0, 12)), control)
    assert [text for _, text in shown[1:]] == ["Finding routes"] * 4
    assert 0 < shown[1][0] < shown[-1][0] < 1
