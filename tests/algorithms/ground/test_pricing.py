import math

import numpy as np
import pytest
import shapely
from grounds import cells, ground_of, rough_ground

from windcable.algorithms.base.arrays import starts_of
from windcable.algorithms.base.geometry import as_positions
from windcable.algorithms.ground.measure import measure
from windcable.algorithms.ground.pricing import ground_cost, ground_costs
from windcable.algorithms.ground.surface import lines_over, surface_of
from windcable.algorithms.model.allowance import NO_ALLOWANCE, Allowance
from windcable.algorithms.validation.ground import are_priced_right

EAST = np.array([shapely.LineString([(0, 0), (2000, 0)])])


def compiled(ground, lines):
    points, line = shapely.get_coordinates(lines, return_index=True)
    return lines_over(surface_of(ground), starts_of(line, len(lines)), as_positions(points))


def test_slack_is_on_the_slope_and_not_on_the_risers():
    ground = ground_of(heights=cells(lambda x, y: 0.1 * x - 150), risers=True)
    along = math.hypot(2000, 200)
    assert measure(EAST, Allowance(0.02, 25), ground) == pytest.approx(along * 1.02 + 50 + 150)


def test_the_raster_and_overlapping_zones_add_up_on_the_map():
    zones = [(shapely.box(0, -9, 600, 9), 10), (shapely.box(500, -9, 700, 9), 100)]
    ground = ground_of(
        heights=cells(lambda x, y: x), prices=cells(lambda x, y: 1 + (x > 1500)), zones=zones
    )
    assert np.ravel(ground_costs(ground, EAST)) == pytest.approx([2500, 26_000, 0])


def test_a_hole_in_a_zone_is_free():
    ring = shapely.box(100, -500, 1900, 500) - shapely.box(200, -50, 1800, 50)
    ground = ground_of(zones=[(ring, 7)])
    assert [*ground_cost(ground, EAST), *compiled(ground, EAST)[1]] == pytest.approx([1400] * 2)


def test_a_route_along_a_seam_pays_the_lower_price():
    for sign in (1, -1):
        ground = ground_of(prices=cells(lambda x, y, sign=sign: np.where(sign * y > 0, 9, 2)))
        assert ground_cost(ground, EAST) == pytest.approx(4000)
    assert ground_cost(ground_of(zones=[(shapely.box(0, 0, 2000, 50), 5)]), EAST) == 0


@pytest.mark.parametrize(
    ("barriers", "cost"),
    [
        ([([(500, -9), (500, 9), (900, 9), (900, -9)], 7)], 14),
        ([([(500, 0), (500, 900)], 7)], 0),
        ([([(500, 0), (500, 900)], 7), ([(500, -900), (500, 0)], 9)], 9),
        ([([(500, -9), (500, 0), (900, 0), (900, 9)], 7)], 7),
    ],
    ids=["twice", "past its end", "through a joint", "along it"],
)
def test_each_crossing_of_a_barrier_is_paid_once(barriers, cost):
    ground = ground_of(barriers=[(shapely.LineString(line), price) for line, price in barriers])
    assert ground_cost(ground, EAST) == cost


@pytest.mark.parametrize("seed", range(4))
def test_the_search_the_report_and_the_validator_agree(seed):
    ground = rough_ground(seed)
    lines = shapely.linestrings(np.random.default_rng(seed).uniform(-900, 3900, (25, 4, 2)))
    length, cost = compiled(ground, lines)
    assert length == pytest.approx(measure(lines, NO_ALLOWANCE, ground), rel=1e-6)
    assert cost == pytest.approx(ground_cost(ground, lines), rel=5e-4)  # the seams
    assert are_priced_right(ground, lines, cost).all()
    assert not are_priced_right(ground, lines, 1.05 * cost).any()


def test_no_route_slips_between_two_closed_cells_that_share_a_corner():
    ground = ground_of(closed=cells(lambda x, y: x + y == 1000))
    through = shapely.linestrings([[(0, 0), (1000, 1000)], [(0, 0), (400, 400)]])
    assert compiled(ground, through)[1].tolist() == [math.inf, 0]


WALL = [(500, -900), (500, 900)]


@pytest.mark.parametrize("bend_share", [0.5, 1.0])
@pytest.mark.parametrize(
    ("line", "crossings", "bends_on_it"),
    [
        ([(0, 0), (1000, 0)], 1, 0),
        ([(0, 0), (500, 0), (1000, 300)], 0, 1),
        ([(0, 0), (499.95, 0), (0, 300)], 0, 1),
        ([(0, 0), (499, 0), (0, 300)], 0, 0),
        ([(0, 901), (1000, 901)], 0, 0),
        ([(0, 900.05), (1000, 900.05)], 4, 0),
    ],
    ids=["across", "at a bend", "within the margin", "beyond it", "past its end", "at its end"],
)
def test_a_router_pays_for_each_crossing_of_a_barrier_and_each_bend_on_it(
    line, crossings, bends_on_it, bend_share
):
    ground = ground_of(barriers=[(shapely.LineString(WALL), 10)])
    surface = surface_of(ground)._replace(barrier_margin=0.1, bend_share=bend_share)
    (cost,) = lines_over(surface, np.array([0, len(line)]), as_positions(np.array(line)))[1]
    assert cost == 10 * (crossings + 2 * bend_share * bends_on_it)
    assert cost >= ground_cost(ground, np.array([shapely.LineString(line)]))
