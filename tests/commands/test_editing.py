"""The edits of the panel, without QGIS. Each live total must be the one that `check` finds."""

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from farms import ORIGIN, frames, lines_layer, links_of, point_frame
from grounds import hills, shapes_layer, write_raster

import windcable
from windcable.commands.editing.edits import Node, following_nodes, reconnected
from windcable.commands.editing.open_farm import OpenFarm
from windcable.options import CheckOptions

QUIET = windcable.Control.silent
WALL = shapes_layer([shapely.box(1180, 1180, 1230, 1620)])
ROADS = lines_layer([[(-200, 150), (1500, 150), (1500, 3200)], [(0, 2000), (3000, 2050)]])
TRENCHES = {"trench_price": 60, "roads": ROADS, "road_trench_price": 15}
CROSSING = {"barriers": lines_layer([[(0, 900), (3500, 1700)]], cost=[500]), "crossing_angle": 70}
KINDS = {
    "flat": {"obstacles": WALL, "bay_price": 500},
    "another CRS": {"output_crs": "EPSG:3857"},
    "rings": {"topology": "ring"},
    "ground": {"zones": shapes_layer([shapely.box(500, 0, 1500, 2000)]), "zone_price": 30},
    "trenches": {**TRENCHES, "slack": 0.02},
    "derating": {**TRENCHES, "derating": [1, 0.9, 0.8]},
    "rings in trenches": {**TRENCHES, "topology": "ring"},
    "installation": {"separation": 30, "run_in": 60, "bend_radius": 50, "turbine_sectors": "10-70"},
    "installation on the ground": {**CROSSING, "bend_radius": 50, "substation_sectors": "10-70"},
    "clearance in trenches": {**TRENCHES, **CROSSING, "clearance": 25},
}


def open_farm(turbines, substations, cables, **options):
    inputs = {"turbines": turbines, "substations": substations, "cables": cables}
    return OpenFarm(inputs, CheckOptions(**options))


def node(name, site=""):
    return Node(site, name, name.startswith("T"))


def kinds_of_faults(priced):
    return set(priced.verdict.faults["kind"])


def assert_check_agrees(farm, priced):
    options = {**farm.options.as_keywords(), "types": "drawn", "control": QUIET()}
    verdict = windcable.check(priced.layout, **farm.inputs, **options)
    assert verdict.total_cost == pytest.approx(priced.verdict.total_cost, rel=1e-9)
    assert len(verdict.faults) == len(priced.verdict.faults)


@pytest.fixture(params=KINDS, scope="module")
def designed(request, tmp_path_factory):
    turbines, substations, cables = frames(14, seed=3)
    options = dict(KINDS[request.param])
    if request.param in ("ground", "trenches"):
        heights = tmp_path_factory.mktemp("ground") / "heights.tif"
        options["elevation"] = write_raster(heights, 30 * hills(1))
    inputs = turbines.to_crs(4326), substations.to_crs(4326), cables
    design = windcable.design(*inputs, **options, effort="quick", control=QUIET())
    return open_farm(*inputs, **options), design


def test_an_untouched_layout_needs_no_change(designed):
    farm, design = designed
    priced = farm.priced(design.cables, QUIET())
    assert priced.verdict.total_cost == pytest.approx(design.total_cost)
    assert priced.layout.geometry.geom_equals_exact(design.cables.geometry, 0).all()
    fields = [
        pd.DataFrame(each.drop(columns="geometry")) for each in (priced.layout, design.cables)
    ]
    pd.testing.assert_frame_equal(fields[0].astype(fields[1].dtypes), fields[1])
    assert following_nodes(farm, design.cables, QUIET()) is design.cables


def test_random_reconnections_leave_a_whole_network_at_the_price_of_check(designed):
    farm, design = designed
    chance, layout, done = np.random.default_rng(1), design.cables, 0
    names = [f"T{number}" for number in sorted(int(each[1:]) for each in set(layout.from_id))]
    for _ in range(8):
        turbine, target = chance.choice([*names, layout.substation[0]], 2, replace=False)
        try:
            edited = reconnected(farm, layout, node(turbine), node(target), QUIET())
        except windcable.InputError:
            continue
        priced = farm.priced(edited, QUIET())
        layout, done = priced.layout, done + 1
        assert frozenset((turbine, target)) in set(map(frozenset, links_of(layout)))
        assert not kinds_of_faults(priced) & {"unconnected", "loop", "loose end", "outside"}
        assert not kinds_of_faults(priced) & {"clearance", "full trench"}
        assert priced.verdict.summary.get("turbines_without_reserve", 0) == 0
        assert_check_agrees(farm, priced)
    assert done >= 4


def test_a_link_on_its_best_route_costs_about_what_the_design_found(designed):
    farm, design = designed
    if farm.options.topology == "ring":
        pytest.skip("a turbine of a ring changes its place")
    for link in design.cables.itertuples():
        edited = reconnected(farm, design.cables, node(link.from_id), node(link.to_id), QUIET())
        priced = farm.priced(edited, QUIET())
        assert priced.verdict.valid
        assert priced.verdict.total_cost == pytest.approx(design.total_cost, rel=0.004)


@pytest.mark.parametrize("role", ["turbines", "substations"])
def test_the_cables_follow_a_node(designed, role):
    farm, design = designed
    nodes = farm.inputs[role].copy()
    nodes.loc[0, "geometry"] = shapely.affinity.translate(nodes.geometry[0], 0.001, 0.0004)
    moved = OpenFarm({**farm.inputs, role: nodes}, farm.options)
    assert "unconnected" in kinds_of_faults(moved.priced(design.cables, QUIET()))
    priced = moved.priced(following_nodes(moved, design.cables, QUIET()), QUIET())
    assert priced.verdict.valid
    assert links_of(priced.layout) == links_of(design.cables)
    assert priced.verdict.total_cost == pytest.approx(design.total_cost, rel=0.03)
    assert_check_agrees(moved, priced)


CABLES = pd.DataFrame({"name": ["thin", "thick"], "capacity": [1, 9], "cost_per_m": [10, 20]})
POINTS = [(1000, 0), (2000, 0), (3000, 0)]
ROW = point_frame(POINTS, "T"), point_frame([(0, 0)], "S"), CABLES


def priced_row(lines, farm=ROW, **options):
    """Price hand-drawn lines that lie in one of our layers, as they do in the panel."""
    fields = windcable.design(*farm, effort="quick", **options).cables.columns
    layout = lines_layer(lines).reindex(columns=fields)
    return open_farm(*farm, **options), open_farm(*farm, **options).priced(layout, QUIET())


def test_a_line_through_a_string_becomes_its_links_and_a_loose_one_stays():
    _, priced = priced_row([[(0, 0), *POINTS], [(500, 500), (900, 900)]])
    assert priced.layout["load"].tolist()[0] == 3
    assert priced.layout["cable_type"].dropna().tolist() == ["thick", "thick", "thin"]
    assert priced.layout.geometry[1].equals(lines_layer([[(500, 500), (900, 900)]]).geometry[0])
    assert (priced.verdict.total_cost, kinds_of_faults(priced)) == (50_000, {"loose end"})


def test_a_new_route_passes_a_turbine_at_its_clearance():
    farm, priced = priced_row([[(0, 0), *POINTS]])
    priced = farm.priced(reconnected(farm, priced.layout, node("T3"), node("T1"), QUIET()), QUIET())
    route = priced.layout.set_index("from_id").geometry["T3"]
    assert priced.verdict.valid
    assert route.distance(shapely.Point(ORIGIN + POINTS[1])) == pytest.approx(20, abs=0.5)


def test_a_turbine_without_a_cable_gets_a_new_one():
    farm, priced = priced_row([[(0, 0), *POINTS[:2]]])
    priced = farm.priced(reconnected(farm, priced.layout, node("T3"), node("T2"), QUIET()), QUIET())
    assert (priced.verdict.total_cost, priced.verdict.valid) == (50_000, True)


@pytest.mark.parametrize(
    ("turbine", "target", "cause"),
    [
        ("T1", "T3", "T3 sends its power through T1"),
        ("S1", "T3", "Choose a turbine"),
        ("T2", "T9", "no node T9"),
    ],
)
def test_a_senseless_reconnection_is_refused(turbine, target, cause):
    farm, priced = priced_row([[(0, 0), *POINTS]])
    with pytest.raises(windcable.InputError, match=cause):
        reconnected(farm, priced.layout, node(turbine), node(target), QUIET())


def test_a_trench_drawn_beside_a_road_keeps_its_price_when_it_is_priced_again():
    options = {"trench_price": 90, "road_trench_price": 30}
    options["roads"] = lines_layer([[(-100, 3), (3100, 3)]])
    farm, priced = priced_row([[(0, 0), POINTS[0]], POINTS[:2], POINTS[1:]], **options)
    assert priced.verdict.total_cost == pytest.approx(50_000 + 3000 * 30, rel=1e-3)
    assert_check_agrees(farm, priced)


def test_each_site_is_edited_on_its_own():
    def twice(nodes):
        far = nodes.assign(park="b", geometry=nodes.translate(0, 9000))
        return gpd.GeoDataFrame(pd.concat([nodes.assign(park="a"), far], ignore_index=True))

    inputs = twice(ROW[0]), twice(ROW[1]), CABLES
    layout = windcable.design(*inputs, site_field="park", effort="quick").cables
    farm = open_farm(*inputs, site_field="park")
    edited = reconnected(farm, layout, node("T3", "b"), node("S1", "b"), QUIET())
    priced = farm.priced(edited, QUIET())
    assert priced.layout.set_index(["park", "from_id"]).to_id["b", "T3"] == "S1"
    assert priced.layout[:3].to_id.tolist() == layout[:3].to_id.tolist()
    assert_check_agrees(farm, priced)
    with pytest.raises(windcable.InputError, match="two sites"):
        reconnected(farm, layout, node("T3", "a"), node("S1", "b"), QUIET())


def test_a_file_that_has_changed_is_read_again(tmp_path):
    CABLES.to_csv(table := tmp_path / "cables.csv", index=False)
    farm, priced = priced_row([[(0, 0), *POINTS]], (*ROW[:2], table))
    assert farm.priced(priced.layout, QUIET()).verdict.total_cost == 50_000
    CABLES.assign(cost_per_m=[100, 200]).to_csv(table, index=False)
    assert farm.priced(priced.layout, QUIET()).verdict.total_cost == 500_000
