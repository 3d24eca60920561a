import itertools
import math

import networkx as nx
import numpy as np
import pytest
import shapely
from farms import faults_of, problem_of, scatter, total_cost

from windcable.algorithms.base.control import Control
from windcable.algorithms.ground.area import allowed_area
from windcable.algorithms.ground.site import site_of
from windcable.algorithms.routes.candidates import candidate_links
from windcable.algorithms.routes.graph import build_graph
from windcable.algorithms.solve import solve
from windcable.errors import InfeasibleError
from windcable.options import DesignOptions
from windcable.options.design import METHODS

ONE_EACH = [(1, 1.0)]  # every turbine needs its own feeder


def lines_of(problem, **options):
    solution = solve(problem, DesignOptions(**{"effort": "quick", **options}), Control())
    assert faults_of(problem, solution) == []
    return list(solution.network.routes)


def among_obstacles(seed, turbines, substations=1, **details):
    """Round, angular and long obstacles, which keep off the nodes."""
    rng, points = np.random.default_rng(seed), scatter(seed, turbines + substations)
    shapes = []
    for centre in rng.uniform(points.min(), points.max(), (2 + turbines // 3, 2)):
        core = shapely.multipoints(centre + rng.normal(0, 200, (rng.integers(1, 5), 2))).convex_hull
        shapes.append(core.buffer(rng.uniform(5, 150), quad_segs=int(rng.choice([1, 8]))))
    nodes = shapely.multipoints(points)
    obstacles = shapely.union_all([shape for shape in shapes if shape.distance(nodes) > 1])
    area = allowed_area(points, None, obstacles)
    area = max(area.geoms, key=lambda part: part.area)
    inside = points[shapely.intersects_xy(area, points)]
    return problem_of(inside[substations:], inside[:substations], area=area, **details)


@pytest.mark.parametrize("seed", range(20))
def test_routes_are_as_short_as_the_full_visibility_graph_allows(seed):
    problem = among_obstacles(seed, 5)
    vertices = np.r_[problem.points, shapely.get_coordinates(problem.area)]
    pairs = np.column_stack(np.triu_indices(len(vertices), 1))
    segments = shapely.linestrings(vertices[pairs])
    area = problem.area.buffer(1e-6)
    shapely.prepare(area)
    visible = shapely.covers(area, segments)
    graph = nx.Graph()
    graph.add_weighted_edges_from(zip(*pairs[visible].T, shapely.length(segments[visible])))
    expected = nx.single_source_dijkstra_path_length(graph, 0)
    others = np.arange(1, problem.node_count)
    found = site_of(problem).route_lengths(np.c_[0 * others, others])
    assert found == pytest.approx([expected[node] for node in others], abs=0.02)


@pytest.mark.parametrize("seed", range(40))
def test_every_rule_holds_among_random_obstacles(seed):
    turbines, substations, most = np.random.default_rng(seed).integers([3, 1, 2], [40, 3, 7])
    problem = among_obstacles(
        seed, turbines, substations, cables=[(most, 1.0)], radial=seed % 3 == 0
    )
    assert shapely.covers(problem.area.buffer(0.03), lines_of(problem, seed=seed)).all()


@pytest.mark.parametrize("method", METHODS)
def test_every_method_stays_in_the_area(method):
    problem = among_obstacles(3, 12, allow_crossings=True)
    lines = lines_of(problem, method=method)
    assert shapely.covers(problem.area, lines).all()


@pytest.mark.parametrize("method", METHODS)
def test_every_method_optimises_on_the_routes_and_not_on_straight_lines(method):
    # 1 is nearest to 0, but a long wall stands between them.
    area = shapely.box(-9000, -9000, 9000, 9000) - shapely.box(300, -10, 8000, 10)
    problem = problem_of([(1000, 100), (1000, -100)], [(0, 0)], area=area)
    assert [line.coords[-1] for line in lines_of(problem, method=method)] == [(0, 0), (0, 0)]


def test_a_concave_border_is_passed_at_its_corner():
    border = shapely.box(0, 0, 1000, 1000) - shapely.box(200, 200, 1000, 1000)
    (line,) = lines_of(problem_of([(900, 100)], [(100, 900)], area=border))
    assert len(line.coords) == 3
    assert line.length == pytest.approx(2 * math.hypot(700, 100), abs=0.2)


def test_a_hole_is_passed_on_its_nearer_side():
    border = shapely.box(-1000, -1000, 1000, 1000) - shapely.box(-100, -300, 100, 100)
    (line,) = lines_of(problem_of([(-500, 0)], [(500, 0)], area=border))
    assert line.length == pytest.approx(200 + 2 * math.hypot(400, 100), abs=0.2)


def corridor(width):
    """Two rooms and an S-shaped passage, so that the inner lane changes sides."""
    passage = shapely.LineString([(-50, 0), (400, 0), (400, 400), (850, 400)])
    rooms = shapely.box(-900, -900, 0, 900), shapely.box(800, -900, 1900, 1500)
    area = shapely.union_all([*rooms, passage.buffer(width / 2, join_style="mitre")])
    return problem_of([(1500, 0), (1600, 500), (1400, 1100)], [(-500, 300)], ONE_EACH, area=area)


def test_three_feeders_share_a_narrow_corridor_side_by_side():
    inside = shapely.box(0, -100, 800, 500)
    lanes = [line.intersection(inside) for line in lines_of(corridor(16))]
    distances = sorted(a.distance(b) for a, b in itertools.combinations(lanes, 2))
    assert distances == pytest.approx([5, 5, 10], abs=1.5)
    assert distances[0] >= 5


def test_a_corridor_that_is_too_narrow_is_refused():
    with pytest.raises(InfeasibleError, match="Lower the cable spacing"):
        lines_of(corridor(8))


@pytest.mark.parametrize("corner", [(0, 0), (600, 600)], ids=["convex", "concave"])
def test_a_substation_in_a_corner_of_the_border(corner):
    border = shapely.box(0, 0, 2000, 2000) - shapely.box(600, 600, 2000, 2000)
    turbines = [(x, y) for x in (300, 900, 1500, 2000) for y in (0, 450)]
    problem = problem_of([*turbines, (0, 1200), (500, 1900)], [corner], [(2, 1.0)], area=border)
    assert shapely.covers(border.buffer(1e-6), lines_of(problem)).all()


def test_feeders_along_a_row_bend_around_its_turbines():
    lines = lines_of(problem_of([(500 * x, 0) for x in range(1, 11)], [(0, 0)], [(2, 1.0)]))
    assert sum(len(line.coords) > 2 for line in lines) == 4
    assert max(abs(y) for line in lines for _, y in line.coords) < 40


def test_bends_pay_on_a_grid_and_the_bound_stays_below_them():
    farm = [(500 * x, 500 * y) for x in range(1, 9) for y in (-1, 0, 1)], [(0, 0)], [(4, 1.0)]
    costs = {}
    for straight in (True, False):
        problem = problem_of(*farm, straight=straight, clearance=60)
        solution = solve(problem, DesignOptions(bound=True), Control())
        costs[straight] = total_cost(problem, solution)
        assert faults_of(problem, solution) == []
        assert solution.bound.value <= costs[straight]
    assert costs[False] < costs[True]


def test_exact_claims_no_optimum_that_a_bend_could_beat():
    problem = problem_of([(500, 0), (1000, 0)], [(0, 0)], ONE_EACH)
    solution = solve(problem, DesignOptions(method="exact"), Control())
    assert solution.bound.value == pytest.approx(1500)
    assert 1500.5 < total_cost(problem, solution) < 1502


def test_a_route_that_grazes_a_turbine_of_a_row_is_not_offered_beside_its_twin():
    row = [(500, 0.006), (1000, 0.01), (1500, 0.01), (2000, 0.018), (2500, -0.004), (3000, 12)]
    links = candidate_links(build_graph(problem_of(row, [(0, -37)]), 0, None), detours=3)
    same_pair = (np.diff(links.ends, axis=0) == 0).all(axis=1)
    same_bend = same_pair & (np.diff(links.pivot[links.start[:-1] + 1]) == 0)
    assert same_pair.any()
    assert (np.diff(links.length)[same_bend] >= 1e-6).all()
