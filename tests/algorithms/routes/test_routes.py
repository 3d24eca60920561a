import itertools
import math

import networkx as nx
import numpy as np
import pytest
import shapely
from farms import faults_of, problem_of, scatter, total_cost

from windcable.algorithms.base.control import Control
from windcable.algorithms.ground.area import allowed_area
from windcable.algorithms.ground.visibility import visibility_of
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
    found = visibility_of(problem).route_lengths(np.c_[0 * others, others])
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
    """Two areas are joined by an S-shaped passage, so that the inner lane changes sides."""
    passage = shapely.LineString([(-50, 0), (400, 0), (400, 400), (850, 400)])
    areas = shapely.box(-900, -900, 0, 900), shapely.box(800, -900, 1900, 1500)
    area = shapely.union_all([*areas, passage.buffer(width / 2, join_style="mitre")])
    return problem_of([(1500, 0), (1600, 500), (1400, 1100)], [(-500, 300)], ONE_EACH, area=area)


def test_three_feeders_share_a_narrow_corridor_side_by_side():
    inside = shapely.box(0, -100, 800, 500)
    lanes = [line.intersection(inside) for line in lines_of(corridor(16))]
    distances = sorted(a.distance(b) for a, b in itertools.combinations(lanes, 2))
    assert distances == pytest.approx([5, 5, 10], abs=1.5)
    assert distances[0] >= 5


def test_a_corridor_that_is_too_narrow_is_refused():
    message = r"N0, N1, N2 must pass 8.0 m, which takes 2 .* They need 3. Lower the cable spacing"
    with pytest.raises(InfeasibleError, match=message):
        lines_of(corridor(8))


def behind_a_wall(widths, cables=ONE_EACH):
    """Five turbines stand behind a wall with a passage every 1,000 m. The first is nearest."""
    passages = [shapely.box(-99, 1000 * i, 99, 1000 * i + width) for i, width in enumerate(widths)]
    wall = shapely.box(-20, -9000, 20, 9000) - shapely.union_all(passages)
    turbines = [(900, -1000), (1000, -500), (1100, 60), (1000, 450), (1500, -900)]
    return problem_of(
        turbines, [(-900, -300)], cables, area=shapely.box(-3e3, -3e3, 3e3, 3e3) - wall
    )


def cables_by_passage(lines):
    at_the_wall = shapely.intersection(lines, shapely.LineString([(0, -9000), (0, 9000)]))
    return np.bincount((shapely.get_coordinates(at_the_wall)[:, 1] // 1000).astype(int)).tolist()


@pytest.mark.parametrize(
    ("widths", "expected"), [([30, 30], [5]), ([13, 30], [3, 2]), ([8, 3, 30], [2, 1, 2])]
)
def test_cables_that_do_not_fit_through_a_passage_take_the_next(widths, expected):
    assert cables_by_passage(lines_of(behind_a_wall(widths))) == expected


def test_a_narrow_passage_makes_a_dear_thick_cable_pay():
    assert cables_by_passage(lines_of(behind_a_wall([8], [(1, 1.0), (3, 9.0)]))) == [2]


def test_passages_that_are_too_narrow_together_are_refused_with_the_figures():
    with pytest.raises(InfeasibleError, match=r"11.0 m, which takes 3 .* They need 5"):
        lines_of(behind_a_wall([8, 3]))


@pytest.mark.parametrize("seed", range(20))
def test_any_cables_of_a_layout_among_obstacles_can_be_kept(seed):
    details = {"turbines": 30, "cables": [(3, 1.0)]}
    problem = among_obstacles(seed, **details)
    earlier = solve(problem, DesignOptions(effort="quick"), Control()).network
    chosen = np.flatnonzero(np.random.default_rng(seed).random(len(earlier.ends)) < 0.4)
    kept = [
        (*sorted(ends), *line.coords[1:-1][:: 1 if ends[0] < ends[1] else -1])
        for ends, line in zip(earlier.ends[chosen].tolist(), earlier.routes[chosen])
    ]
    lines = lines_of(among_obstacles(seed, kept=kept, **details), seed=1)
    assert all(shapely.equals(lines, route).any() for route in earlier.routes[chosen])


def test_a_cable_goes_round_a_kept_route_at_the_spacing():
    kept = [(0, 2, (500, 900))]
    free = lines_of(problem_of([(1000, -900), (800, 700)], [(0, 0)], ONE_EACH, kept=kept))[1]
    assert free.distance(shapely.Point(500, 900)) == pytest.approx(5, abs=0.1)
    assert free.bounds[3] > 900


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
        costs[straight] = total_cost(solution)
        assert faults_of(problem, solution) == []
        assert solution.bound.value <= costs[straight]
    assert costs[False] < costs[True]


def test_exact_claims_no_optimum_that_a_bend_could_beat():
    problem = problem_of([(500, 0), (1000, 0)], [(0, 0)], ONE_EACH)
    solution = solve(problem, DesignOptions(method="exact"), Control())
    assert solution.bound.value == pytest.approx(1500)
    assert 1500.5 < total_cost(solution) < 1502


def test_a_route_that_grazes_a_turbine_of_a_row_is_not_offered_beside_its_twin():
    row = [(500, 0.006), (1000, 0.01), (1500, 0.01), (2000, 0.018), (2500, -0.004), (3000, 12)]
    links = candidate_links(build_graph(problem_of(row, [(0, -37)]), 0, None), detours=3)
    same_pair = (np.diff(links.ends, axis=0) == 0).all(axis=1)
    same_bend = same_pair & (np.diff(links.pivot[links.start[:-1] + 1]) == 0)
    assert same_pair.any()
    assert (np.diff(links.length)[same_bend] >= 1e-6).all()
