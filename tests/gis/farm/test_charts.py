"""Barriers, obstacles, zones, roads and cable types as charts and other programs give them."""

import geopandas as gpd
import pandapower
import pandas as pd
import pytest
import shapely
from farms import frames, point_frame
from grounds import one_link, shapes_layer

import windcable

BENDS = [(1000, -9000), (900, -500), (1100, 500), (1000, 9000)]
RIVER = shapely.LineString(BENDS)
WRECK = shapely.box(900, -300, 1100, 300)
FAR_LINES = [
    shapely.LineString([(-90, 2), (-80, -3)]),
    shapely.LineString([(93, 0), (120, 20)]),
    shapely.LineString([(170, 54.15), (-170, 54.15)]),  # across 180°, at the farm's latitude
]
FAR_AREAS = [
    shapely.box(90, -5, 100, 5),
    shapely.box(-180, -90, 180, -60),
    shapely.box(170, 50, -170, 60),  # across 180°
    shapely.Polygon([(-40, 40), (-30, 70), (-30, 40), (-40, 70)]),  # it crosses itself
]


def design(**options):
    return windcable.design(*one_link(), effort="quick", **options)


def ground_cost(**options):
    return round(design(**options).summary["ground_cost"])


def with_the_world(near, far, crs=4326):
    shapes = [*far, *shapes_layer(near).to_crs(4326).geometry]
    return gpd.GeoDataFrame({"cost": range(len(shapes))}, geometry=shapes, crs=4326).to_crs(crs)


@pytest.mark.parametrize(("crs", "far"), [(4326, FAR_LINES), (3857, FAR_LINES[:2])])
def test_barriers_on_other_oceans_do_not_count(crs, far):
    result = design(barriers=with_the_world([RIVER], far, crs))
    assert (result.summary["ground_cost"], result.warnings) == (len(far), [])
    assert result.crossings.barrier.tolist() == [str(len(far) + 1)]


def test_one_line_or_area_may_reach_from_the_farm_to_another_ocean():
    x, y = shapes_layer([shapely.Point(1000, 0)]).to_crs(4326).get_coordinates().iloc[0]
    cable = shapely.LineString([(-87, 0), (x, y - 5), (x, y + 5), (93, 70)])
    assert ground_cost(barriers=with_the_world([], [cable]), barrier_price=700) == 700
    east = with_the_world([], [shapely.box(x, -80, 180, 80)])
    assert ground_cost(zones=east, zone_price=3) == pytest.approx(3000, abs=2)


def test_obstacles_and_roads_may_span_the_world():
    result = design(obstacles=with_the_world([WRECK], FAR_AREAS))
    assert result.total_cost == pytest.approx(design(obstacles=shapes_layer([WRECK])).total_cost)
    roads = with_the_world([shapely.LineString([(0, 0), (2000, 0)])], FAR_LINES)
    assert ground_cost(roads=roads, trench_price=50, road_trench_price=10) == 20_000


@pytest.mark.parametrize(("role", "far"), [("barriers", FAR_LINES), ("obstacles", FAR_AREAS)])
def test_a_chart_with_nothing_near_is_not_blamed_for_its_crs(role, far):
    result = design(**{role: with_the_world([], far)})
    assert result.total_cost == pytest.approx(200_000)
    assert [text.partition(": ")[2] for text in result.warnings] == [
        "none of its features lies near the farm."
    ]


@pytest.mark.parametrize(
    "twin",
    [
        RIVER,
        RIVER.reverse(),
        shapely.LineString([*BENDS[1:3], (4000, 600)]),
        shapely.transform(RIVER, lambda points: points + 0.4),
        RIVER.segmentize(70),
    ],
)
def test_a_line_that_is_stored_twice_is_paid_once(twin):
    for barriers in (shapes_layer([RIVER, twin]), [shapes_layer([twin]), shapes_layer([RIVER])]):
        result = design(barriers=barriers, barrier_price=700)
        assert result.summary["ground_cost"] == 700
        assert "repeat the same line" in result.warnings[0]


def test_a_feature_that_holds_its_line_twice_is_paid_once():
    barriers = shapes_layer([shapely.MultiLineString([RIVER, RIVER])])
    assert ground_cost(barriers=barriers, barrier_price=700) == 700


def test_an_outline_that_leaves_the_region_stays_closed():
    strip = shapes_layer([shapely.box(900, -2e6, 1100, 2e6).exterior])
    assert ground_cost(zones=strip, zone_price=3) == 600


def test_two_lines_side_by_side_are_both_paid_and_equal_zones_get_a_warning():
    beside = shapely.transform(RIVER, lambda points: points + 5)
    assert ground_cost(barriers=shapes_layer([RIVER, beside]), barrier_price=700) == 1400
    assert "add up: 2" in design(zones=shapes_layer([WRECK] * 2), zone_price=1).warnings[0]


def test_a_route_may_be_a_list_of_points(tmp_path):
    points = point_frame(BENDS, "P", KP=[0, 8.5, 9.5, 18]).to_crs(4326)
    table = points.assign(Latitude=points.geometry.y, Longitude=points.geometry.x)
    table.drop(columns="geometry").iloc[[2, 0, 3, 1]].to_csv(tmp_path / "route.csv", index=False)
    assert ground_cost(barriers=tmp_path / "route.csv", barrier_price=700) == 700
    labelled = point_frame(BENDS, "P", name=["bend", "joint"] * 2)
    assert ground_cost(barriers=labelled, barrier_price=700) == 700
    second = [(1500, 9000), (1500, -9000)]
    two = point_frame([*BENDS, *second], "P", route=list("aaaabb"), cost=[7] * 4 + [20] * 2)
    assert ground_cost(barriers=two) == 27
    with pytest.raises(windcable.InputError, match="different prices"):
        design(barriers=two.assign(cost=range(6)))
    with pytest.raises(windcable.InputError, match="cross their own line"):
        design(barriers=point_frame([(0, 9), (9, 0), (9, 9), (0, 0)], "P"), barrier_price=1)


@pytest.mark.parametrize(("tag", "price"), [("highway", 10), ("waterway", 50)])
def test_of_the_lines_of_openstreetmap_only_highways_are_roads(tag, price, tmp_path):
    places = point_frame([(0, 0), (2000, 0), (0, 900), (2000, 900)], "N").to_crs(4326).geometry
    nodes = (f'<node id="{n}" lat="{p.y:.7f}" lon="{p.x:.7f}"/>' for n, p in enumerate(places, 1))
    ways = (
        f'<way id="{n}"><nd ref="{n}"/><nd ref="{n + 1}"/><tag k="{key}" v="any"/></way>'
        for n, key in ((1, tag), (3, "highway"))
    )
    (path := tmp_path / "area.osm").write_text(
        f'<osm version="0.6">{"".join([*nodes, *ways])}</osm>'
    )
    cost = ground_cost(roads=f"{path}|layername=lines", trench_price=50, road_trench_price=10)
    assert cost == pytest.approx(2000 * price, abs=5)


@pytest.mark.parametrize("tag", [None, "proposed"])
def test_the_field_highway_is_enough_to_tell_them(tag):
    lines = shapely.linestrings([[(0, 0), (2000, 0)], [(0, 900), (2000, 900)]])
    roads = shapes_layer(lines, highway=[tag, "track"])
    assert ground_cost(roads=roads, trench_price=50, road_trench_price=10) == 2000 * 50


def test_pandapowers_own_cable_types_are_read(tmp_path):
    types = pandapower.available_std_types(pandapower.create_empty_network())
    types = types.filter(like="12/20 kV", axis="index")
    types = types.assign(cost_per_m=50 + types.q_mm2 / 2)
    types.to_csv(tmp_path / "types.csv")
    names = {"max_i_ka": "ampacity_ka", "r_ohm_per_km": "resistance_ohm_per_km"}
    names |= {"x_ohm_per_km": "reactance_ohm_per_km", "c_nf_per_km": "capacitance_nf_per_km"}
    clean = types.rename(columns=names)[[*names.values(), "cost_per_m"]].reset_index(names="name")
    options = {"voltage_kv": 20, "turbine_mw": 4, "energy_price": 60, "effort": "quick"}
    ours, theirs = (
        windcable.design(*frames()[:2], table, **options).cables
        for table in (clean, tmp_path / "types.csv")
    )
    pd.testing.assert_frame_equal(theirs, ours)
    from_a_frame = windcable.design(*frames()[:2], types.reset_index(), **options)
    pd.testing.assert_frame_equal(from_a_frame.cables, ours)


@pytest.mark.parametrize(
    "rows", ["2\t90\t1\n8\t100 1\n", "2 90\t1\n8\t100\t1\n", "2\t90 1\n8 100 1"]
)
def test_tabs_and_spaces_may_be_mixed(rows, tmp_path):
    (tmp_path / "cables.txt").write_text(rows)
    columns = {"capacity_column": "1", "cost_column": "2", "cost_unit": "m"}
    result = windcable.design(
        *one_link()[:2], tmp_path / "cables.txt", capacity_unit="turbines", **columns
    )
    assert result.total_cost == pytest.approx(2000 * 90)


def test_a_space_in_a_full_row_still_groups_digits(tmp_path):
    (tmp_path / "cables.txt").write_text("capacity\tcost_per_m\tnote\n2\t1 090\n8\t1 200\t\n")
    result = windcable.design(*one_link()[:2], tmp_path / "cables.txt")
    assert result.total_cost == pytest.approx(2000 * 1090)
