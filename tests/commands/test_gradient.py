"""The gradient is held against finite differences of designs that keep their links."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from farms import frames, lines_layer, point_frame
from grounds import CABLE, one_link, shapes_layer

import windcable

CABLES = pd.DataFrame(
    {"name": ["thin", "thick"], "capacity": [1, 2], "cost_per_m": [100, 180]}
).assign(resistance_ohm_per_km=[0.3, 0.1])
PRICED = {"voltage_kv": 33, "turbine_mw": 6, "energy_price": 80, "failure_rate": 0.01}
PRICED |= {"slack": 0.03, "end_length": 40, "effort": "quick"}


def differences(turbines, substations, cost_of, step):
    nodes = np.r_[turbines.get_coordinates(), substations.get_coordinates()]

    def cost(node, move):
        points = shapely.points(nodes + np.outer(np.arange(len(nodes)) == node, move))
        first, second = np.split(points, [len(turbines)])
        return cost_of(turbines.set_geometry(first), substations.set_geometry(second))

    moves = step * np.eye(2)
    rises = [[cost(node, m) - cost(node, -m) for m in moves] for node in range(len(nodes))]
    return np.array(rises) / (2 * step)


def assert_agrees(turbines, substations, cables, step=0.5, **options):
    """Return the design. Its links stay, as every other link is forbidden."""
    free = windcable.design(turbines, substations, cables, **options)
    count, used = len(turbines), {frozenset(ends) for ends in free.sites[0].network.ends.tolist()}
    pairs = [(a, b) for a in range(count) for b in range(a + 1, count + len(substations))]
    others = [pair for pair in pairs if frozenset(pair) not in used]

    def design(turbines, substations):
        nodes = np.r_[turbines.get_coordinates(), substations.get_coordinates()]
        forbid = gpd.GeoDataFrame(geometry=shapely.linestrings(nodes[others]), crs=turbines.crs)
        return windcable.design(turbines, substations, cables, forbid=forbid, **options)

    found = differences(turbines, substations, lambda *nodes: design(*nodes).total_cost, step)
    result = design(turbines, substations)
    errors = np.hypot(*(np.concatenate(result.gradient()) - found).T)
    assert (errors <= 1e-3 * np.hypot(*found.T)).all()
    return result


@pytest.mark.parametrize("topology", ["branched", "ring"])
def test_with_losses_failures_and_slack(topology):
    assert_agrees(*frames(4)[:2], CABLES, topology=topology, **PRICED)


def test_in_degrees():
    turbines, substations = (layer.to_crs(4326) for layer in frames(3)[:2])
    assert_agrees(turbines, substations, CABLES, step=1e-5, **PRICED)


def test_feeders_that_bend_side_by_side_pull_at_the_turbine_in_their_way():
    turbines = point_frame([(500, 20), (1100, -60), (1300, 0), (1500, 70)], "T")
    design = assert_agrees(turbines, point_frame([(0, 0)], "S"), CABLES[:1], clearance=90, **PRICED)
    assert (design.cables.count_coordinates() > 2).sum() >= 2


def test_a_bend_round_an_obstacle_stays():
    wall = shapes_layer([shapely.box(900, -400, 1100, 700)])
    farm = point_frame([(2000, 0), (2000, -150)], "T"), point_frame([(0, 0)], "S"), CABLES[:1]
    assert (assert_agrees(*farm, obstacles=wall, **PRICED).cables.count_coordinates() > 2).all()


def test_a_kept_route_keeps_its_bends():
    farm = point_frame([(2000, 0), (1000, 470)], "T"), point_frame([(0, 0)], "S"), CABLE
    kept = lines_layer([[(2000, 0), (1000, 500), (0, 0)], [(1000, 470), (0, 0)]])
    gradient = windcable.design(*farm, keep=kept, cable_spacing=10).gradient()
    assert gradient.turbines[1] == pytest.approx(100 * np.array([1000, 470]) / np.hypot(1000, 470))


def test_a_trench_and_the_ground_pull_too():
    zone = shapes_layer([shapely.box(-500, -500, 2500, 500)], cost_per_m=[7])
    gradient = windcable.design(*one_link(), trench_price=30, zones=zone).gradient()
    assert np.concatenate(gradient).ravel() == pytest.approx([137, 0, -137, 0], abs=1e-3)


def test_rows_follow_the_layers_and_a_substation_that_is_not_built_has_none():
    turbines = point_frame([(0, 9000), (900, 0), (0, 7000)], "T", park=["b", "a", "b"])
    substations = point_frame([(0, 0), (9000, 0), (0, 8000)], "S", park=["a", "a", "b"])
    options = {"site_field": "park", "substation_price": 1000}
    of_turbines, of_substations = windcable.design(
        turbines, substations, CABLE, **options
    ).gradient()
    assert of_turbines.round(6).tolist() == [[0, 100], [100, 0], [0, -100]]
    assert of_substations.round(6).tolist() == [[-100, 0], [0, 0], [0, 0]]
