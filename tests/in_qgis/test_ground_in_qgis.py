import geopandas as gpd
import pytest
import shapely
from farms import point_frame
from grounds import hills, shapes_layer, write_raster

import windcable


def test_rasters_zones_barriers_and_the_grid_reach_the_solver(run_in_qgis, farm_files, tmp_path):
    layers = {
        "zones": shapes_layer([shapely.box(900, 0, 1500, 2000)], price=[80]),
        "barriers": shapes_layer([shapely.LineString([(1300, -2000), (1300, 5000)])]),
        "grid_point": point_frame([(3800, 3700)], "G"),
    }
    options = {name: tmp_path / f"{name}.gpkg" for name in layers}
    for name, layer in layers.items():
        layer.to_file(options[name])
    options |= {
        "elevation": write_raster(tmp_path / "depth.tif", 60 + 9 * hills(1)),
        "ground_cost": write_raster(tmp_path / "prices.tif", 20 + 30 * abs(hills(2))),
        "risers": True,
        "zone_field": "price",
        "barrier_price": 9000,
        "export_price": 900,
    }
    expected = windcable.design(*farm_files, effort="quick", elevation_values="depths", **options)
    given = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files))
    given |= {"ELEVATION_VALUES": 1, **{name.upper(): value for name, value in options.items()}}
    outputs = dict.fromkeys(("OUTPUT", "CROSSINGS", "EXPORT"), tmp_path / "out.gpkg")
    designed = run_in_qgis("design", **given, EFFORT=0, **outputs)
    layout = f"{tmp_path / 'out.gpkg'}|layername=cables"
    checked = run_in_qgis("check", LAYOUT=layout, **given, OUTPUT=tmp_path / "faults.gpkg")
    for done in (designed, checked):
        assert done.ok, done.log
        figures = [done.results[key] for key in ("TOTAL_COST", "TOTAL_GROUND_COST", "EXPORT_COST")]
        keys = "total_cost", "ground_cost", "export_cost"
        assert figures == pytest.approx([expected.summary[key] for key in keys])
    assert checked.results["FAULTS"] == 0
    for name in ("crossings", "export"):
        written = gpd.read_file(tmp_path / "out.gpkg", layer=name)
        assert written.cost.tolist() == pytest.approx(getattr(expected, name).cost.tolist())


def test_the_bound_on_routes_is_an_output(run_in_qgis, farm_files, tmp_path):
    prices = write_raster(tmp_path / "prices.tif", 20 + 30 * abs(hills(2)))
    expected = windcable.design(*farm_files, effort="quick", ground_cost=prices, bound=True).summary
    given = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files), GROUND_COST=prices)
    done = run_in_qgis("design", **given, BOUND=True, EFFORT=0, OUTPUT="TEMPORARY_OUTPUT")
    for key in ("lower_bound", "gap", "lower_bound_on_routes", "gap_on_routes"):
        assert done.results[key.upper()] == pytest.approx(expected[key])


def test_placing_gives_the_cost_of_the_export(run_in_qgis, farm_files, tmp_path):
    (turbines, _, cables), grid = farm_files, tmp_path / "grid.gpkg"
    point_frame([(3800, 3700)], "G").to_file(grid)
    given = {"TURBINES": turbines, "CABLES": cables, "GRID_POINT": grid, "EXPORT_PRICE": 900}
    done = run_in_qgis("place_substations", **given, EFFORT=0, OUTPUT="TEMPORARY_OUTPUT")
    placed = windcable.place_substations(
        turbines, cables, grid_point=grid, export_price=900, effort="quick"
    )
    assert done.results["EXPORT_COST"] == pytest.approx(placed.summary["export_cost"])


def test_a_flat_design_makes_no_empty_layers(run_in_qgis, farm_files):
    given = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files))
    outputs = dict.fromkeys(("OUTPUT", "CROSSINGS", "EXPORT", "TRENCHES"), "TEMPORARY_OUTPUT")
    done = run_in_qgis("design", **given, EFFORT=0, **outputs)
    assert set(outputs) & set(done.results) == {"OUTPUT"}


def test_the_onshore_example_gives_styled_trenches_that_check_finds_again(qgis):
    report = qgis.script("onshore.py")
    assert {"ROADS", "TRENCH_PRICE", "SETTINGS"} <= set(report["offered"])
    assert report["lengths"][0] == pytest.approx(report["lengths"][1])
    assert report["classes"][:2] == ["Circuits: 1", "Circuits: 2"]
    assert set(report["lanes"]) == {1}
    assert report["check"] == [0, pytest.approx(1)]
