import geopandas as gpd
import pytest
import shapely
from farms import EXAMPLES, HORNS_REV, ORIGIN, frames, point_frame

import windcable

FARM = point_frame([(1000, 0)], "T"), point_frame([(0, 0)], "S"), frames()[2]


def layer(*shapes):
    moved = shapely.transform(list(shapes), lambda points: points + ORIGIN)
    return gpd.GeoDataFrame(geometry=moved, crs=32631)


def design(**options):
    return windcable.design(*FARM, effort="quick", **options)


@pytest.mark.parametrize(
    "shape",
    [
        shapely.Point(500, 0),
        shapely.LineString([(500, -80), (500, 300)]),
        shapely.box(400, -9, 600, 9),
    ],
)
def test_a_buffer_keeps_its_distance_from_any_shape_in_any_crs(shape):
    cable = design(obstacles=layer(shape).to_crs(4326), obstacle_buffer=50).cables.geometry[0]
    assert 50 <= cable.distance(layer(shape).geometry[0]) < 51


def test_a_line_without_a_buffer_is_refused():
    with pytest.raises(windcable.InputError, match="obstacle-buffer"):
        design(obstacles=layer(shapely.LineString([(500, -80), (500, 300)])))


def test_a_bow_tie_is_repaired_with_a_warning():
    result = design(
        obstacles=layer(shapely.Polygon([(400, -50), (600, 50), (600, -50), (400, 50)]))
    )
    assert "repaired: 1" in result.warnings[0]
    assert result.total_length_m > 1005


def test_a_turbine_inside_an_obstacle_leaves_by_the_shortest_way():
    obstacle = layer(shapely.box(700, -400, 1300, 60))
    result = design(obstacles=obstacle)
    assert "T1 lies 60.0 m" in result.warnings[0]
    assert result.cables.intersection(obstacle.geometry[0]).length[0] < 62


def test_all_feeders_enter_the_border_from_a_substation_outside_it():
    border = EXAMPLES / "horns-rev-1" / "border.geojson"
    result = windcable.design(*HORNS_REV, border=border, effort="quick")
    assert any("outside the border" in warning for warning in result.warnings)
    assert result.summary["feeders"] >= 8


def test_a_turbine_that_no_route_reaches_is_named():
    islands = layer(shapely.box(-99, -99, 99, 99), shapely.box(900, -99, 1100, 99))
    with pytest.raises(windcable.InfeasibleError, match="cut them off: T1"):
        design(border=islands)


def test_a_border_somewhere_else_is_refused():
    with pytest.raises(windcable.InputError, match="Is its CRS right"):
        design(border=layer(shapely.box(0, 0, 99, 99)).set_crs(32632, allow_override=True))
