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


OUTLINE = [
    (-99, -99),
    (400, -99),
    (400, 200),
    (600, 200),
    (600, -99),
    (1099, -99),
    (1099, 400),
    (-99, 400),
]
BOX = [(400, -300), (600, -300), (600, 200), (400, 200)]
AROUND_M = 200 + 2 * (400**2 + 200**2) ** 0.5


def corners(points, **fields):
    return layer(*shapely.points(points)).assign(**fields)


@pytest.mark.parametrize(
    "options",
    [
        {"border": layer(shapely.LineString(OUTLINE + OUTLINE[:1]))},
        {
            "border": layer(
                shapely.LineString(OUTLINE[:4]), shapely.LineString(OUTLINE[3:] + OUTLINE[:1])
            )
        },
        {"border": corners(OUTLINE)},
        {"border": corners(OUTLINE, order=range(8)).sample(frac=1, random_state=1)},
        {
            "border": corners(
                [(-99, -500), (1099, -500), *OUTLINE[6:], *BOX], area=[1] * 4 + [2] * 4
            )
        },
        {"obstacles": layer(shapely.LineString(BOX + BOX[:1]))},
        {"obstacles": corners(BOX + BOX[:1])},
        {
            "obstacles": [
                layer(shapely.box(400, -300, 600, 9)),
                layer(shapely.box(400, 0, 600, 200)),
            ]
        },
    ],
    ids=["line", "pieces", "corners", "numbered", "hole", "obstacle line", "its corners", "two"],
)
def test_an_area_may_be_a_closed_line_or_a_list_of_corners(options):
    assert design(**options).total_length_m == pytest.approx(AROUND_M, abs=1)


@pytest.mark.parametrize(
    ("border", "cause"),
    [
        (layer(shapely.LineString(OUTLINE)), "do not close"),
        (corners(OUTLINE[::2] + OUTLINE[1::2]), "no simple outline"),
    ],
)
def test_a_border_that_encloses_nothing_is_refused(border, cause):
    with pytest.raises(windcable.InputError, match=cause):
        design(border=border)


def test_every_obstacles_flag_counts_and_a_second_border_is_refused(command, summary_of, tmp_path):
    files = [tmp_path / name for name in ("t.gpkg", "s.gpkg", "a.gpkg", "b.gpkg")]
    boxes = layer(shapely.box(400, -300, 600, 9)), layer(shapely.box(400, 0, 600, 200))
    for frame, path in zip((*FARM[:2], *boxes), files):
        frame.to_file(path)
    farm = *files[:2], EXAMPLES / "cables.csv"
    summary = summary_of(*farm, "--obstacles", files[2], "--obstacles", files[3])
    assert summary["total_length_m"] == pytest.approx(AROUND_M, abs=1)
    done = command(
        "design", *farm, "--border", files[2], "--border", files[3], "-o", tmp_path / "o.csv"
    )
    assert (done.exit_code, "--border" in done.stderr) == (2, True)
