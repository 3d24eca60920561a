import geopandas as gpd
import pandas as pd
import pytest
import shapely
from farms import WALNEY, frames

import windcable

OLDER_FORM = """
layouts:
  initial_layout:
    coordinates: {x: [500700, 501400, 5.007e5], y: [6000000, 6000000, 6000800]}
electrical_substations:
  coordinates: {x: [500000], y: [6000000]}
electrical_collection_array:
  edges: [[0, -1, 1], [0, 1, 0], [2, -1, 0]]
  cables: {cable_type: [0, 1], cross_section: [95, 240], turbines_supplied: [1, 3]}
turbines: !include parts/turbine.yaml
"""
SYSTEM = """
wind_farm: !include farm.yaml
site:
  boundaries: {circle: {center: {x: 500000, y: 6000000}, radius: 3000}}
  exclusions: {polygons: [{x: [500100, 500200, 500200], y: [6000500, 6000500, 6000600]}]}
  bathymetry: !include missing.nc
"""


def test_the_older_form_is_read_through_its_includes(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "turbine.yaml").write_text("performance: {rated_power: 8000000}")
    (tmp_path / "farm.yaml").write_text(OLDER_FORM)
    (tmp_path / "system.yaml").write_text(SYSTEM)
    plant = windcable.from_windio(tmp_path / "system.yaml", crs=32631)
    assert plant.turbines.power_mw.tolist() == [8, 8, 8]
    assert plant.layout.to_id.tolist() == ["S1", "T2", "S1"]
    assert plant.layout.cable_type.tolist() == ["240 mm2", "95 mm2", "95 mm2"]
    assert plant.cables.capacity.tolist() == [1, 3]
    assert plant.border.area[0] == pytest.approx(3.1416 * 3000**2, rel=1e-3)
    assert len(plant.obstacles) == 1
    with pytest.raises(windcable.InputError, match="names no CRS"):
        windcable.from_windio(tmp_path / "farm.yaml")


def test_a_design_survives_the_way_to_windio_and_back(command, summary_of, tmp_path):
    options = ["--straight", "--effort", "quick"]
    cost = summary_of(*WALNEY, *options)["total_cost"]
    files = ["-o", tmp_path / "farm.yaml", "--system", tmp_path / "system.yaml"]
    border = ["--border", WALNEY[0].with_name("border.geojson")]
    assert command("to-windio", tmp_path / "out.gpkg", *WALNEY, *border, *files).exit_code == 0
    assert command("from-windio", tmp_path / "system.yaml", "-o", tmp_path / "back").exit_code == 0

    before, after = (gpd.read_file(tmp_path / name) for name in ("out.gpkg", "back/layout.gpkg"))
    fields = ["from_id", "to_id", "cable_type"]
    assert after[fields].values.tolist() == before[fields].values.tolist()
    assert after.length.sum() == pytest.approx(before.length_m.sum())
    inputs = [
        tmp_path / "back" / name for name in ("turbines.gpkg", "substations.gpkg", "cables.csv")
    ]
    assert summary_of(*inputs, *options)["total_cost"] == pytest.approx(cost, rel=0.01)
    assert (tmp_path / "back" / "border.gpkg").exists()


LAUGHS = "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("layouts: !!python/name:builtins.print ''", "cannot be read"),
        ("layouts: !include plant.yaml", "'coordinates' is missing"),
        ("!include plant.yaml", "20 nested includes"),
        ("layouts: !include other.yaml", "no YAML file"),
        ("[" * 99 + "]" * 99, "50 levels of nesting"),
        (LAUGHS, "500,000 values"),
        ("just words", "'layouts' is missing"),
        ("layouts: {coordinates: {x: [1, 2], y: [1]}}", "coordinates/y: it must be a plain list"),
        ("layouts: {coordinates: {x: [a], y: [1]}}", "must hold numbers"),
        ("layouts: [{coordinates: {}}, {coordinates: {}}]", "pick one with --layout: 1, 2"),
    ],
    ids=range(10),
)
def test_bad_yaml_is_a_plain_error(content, message, tmp_path):
    (tmp_path / "plant.yaml").write_text(content)
    with pytest.raises(windcable.InputError, match=message):
        windcable.from_windio(tmp_path / "plant.yaml", crs=32631)


def test_local_metres_need_no_crs_on_the_way_in_or_out(command, summary_of, tmp_path):
    (tmp_path / "plant.yaml").write_text(
        "layouts: {coordinates: {x: [0, 0], y: [700, 1500]}, turbine_identifiers: [010, NO]}\n"
        "electrical_substations: {coordinates: {x: [0], y: [0]}}"
    )
    assert command("from-windio", tmp_path / "plant.yaml", "-o", tmp_path).exit_code == 0
    farm = tmp_path / "turbines.gpkg", tmp_path / "substations.gpkg", WALNEY[2]
    assert summary_of(*farm)["total_length_m"] == 1500
    layouts = windcable.to_windio(tmp_path / "out.gpkg", *farm).wind_farm["layouts"]
    assert layouts == {
        "coordinates": {"x": [0, 0], "y": [700, 1500]},
        "turbine_identifiers": ["010", "NO"],
    }


@pytest.mark.parametrize(
    ("crs", "shift"), [(32631, 0), (23031, 0), (28992, 2), (27700, -4), (4230, 0), (4326, 0)]
)
def test_a_written_farm_is_valid_and_keeps_its_place_ids_and_units(
    crs, shift, command, summary_of, tmp_path
):
    import windIO

    ids = ["08", "1e3", "no", "1_0", "0o7", "T6"]
    turbines, substations, _ = frames(6)
    farm = [tmp_path / name for name in ("t.gpkg", "s.gpkg", "c.csv")]
    for frame, path in zip((turbines.assign(id=ids), substations), farm):
        frame = frame.to_crs(4326)
        frame.set_geometry(frame.translate(shift, -2)).to_crs(crs).to_file(path)
    farm[2].write_text("name,capacity_mw,cost_per_m\nA #1,10,100\nB,20,150\n")
    cost = summary_of(*farm, "--turbine-mw", 5, "--straight")["total_cost"]
    path = tmp_path / "farm.yaml"
    assert (
        command("to-windio", tmp_path / "out.gpkg", *farm, "--turbine-mw", 5, "-o", path).exit_code
        == 0
    )

    windIO.validate(path, "plant/wind_farm")
    layout = windIO.load_yaml(path)["layouts"]
    assert layout["turbine_identifiers"] == ids
    place = layout["coordinates"]
    written = gpd.GeoSeries.from_xy(place["x"], place["y"], crs=place["crs"]).to_crs(crs)
    assert written.to_crs(32631).distance(gpd.read_file(farm[0]).to_crs(32631)).max() < 0.01
    plant = windcable.from_windio(path)
    assert (plant.cables.name.tolist(), plant.cables.capacity_mw.tolist()) == (
        ["A #1", "B"],
        [10, 20],
    )
    assert windcable.check(plant.layout, *plant[:3], turbine_mw=5).total_cost == pytest.approx(cost)


def test_an_obstacle_with_holes_is_cut_up_and_not_filled():
    farm = frames(6)
    free = shapely.convex_hull(pd.concat(farm[:2]).union_all()).buffer(200)
    ponds = [
        shapely.Point(free.bounds[0] - 300, free.centroid.y + dy).buffer(50) for dy in (0, 200)
    ]
    obstacle = free.buffer(1000).difference(shapely.union_all([free, *ponds]))
    layout = windcable.design(*farm, effort="quick").cables
    site = windcable.to_windio(
        layout, *farm, obstacles=gpd.GeoDataFrame(geometry=[obstacle], crs=32631)
    ).site
    parts = [shapely.Polygon(zip(each["x"], each["y"])) for each in site["exclusions"]["polygons"]]
    assert shapely.union_all(parts).symmetric_difference(obstacle).area < 1


def test_only_a_plant_as_we_wrote_it_is_replaced(command, summary_of, farm_files, tmp_path):
    summary_of(*farm_files, "--effort", "quick")
    farm, system = tmp_path / "farm.yaml", tmp_path / "system.yaml"
    words = ["to-windio", tmp_path / "out.gpkg", *farm_files, "-o", farm, "--system", system]
    assert [command(*words).exit_code for _ in range(2)] == [0, 0]
    assert len(windcable.from_windio(system).layout) == 12
    for path, text in [
        (system, system.read_text() + "site: {energy_resource: !include wind.yaml}\n"),
        (farm, farm.read_text() + "turbines: {hub_height: 120}\n"),
        (farm, "layouts: {coordinates: {x: [0, 0], y: [700, 1500]}}\n"),
    ]:
        path.write_text(text)
        done = command(*words)
        assert (done.exit_code, path.read_text()) == (2, text)
        assert f"{path.name} is there already" in done.stderr


def test_padded_edges_are_numbers_and_a_large_capacity_needs_its_unit(tmp_path):
    plant = OLDER_FORM.replace("[2, -1, 0]", "[02, -01, 00]").rpartition("turbines: !")[0]
    (path := tmp_path / "farm.yaml").write_text(plant)
    assert windcable.from_windio(path, crs=32631).layout.from_id.tolist() == ["T1", "T1", "T3"]
    path.write_text(plant.replace("turbines_supplied: [1, 3]", "capacity: [160.5, 210.0]"))
    with pytest.raises(windcable.InputError, match="--capacity-unit"):
        windcable.from_windio(path, crs=32631)


def test_a_site_grid_with_large_numbers_comes_back_as_one(command, summary_of, tmp_path):
    files = [tmp_path / "t.csv", tmp_path / "s.csv", WALNEY[2], "--crs", "local"]
    files[0].write_text("x,y\n200000,300700\n200000,301500")
    files[1].write_text("x,y\n200000,300000")
    summary_of(*files)
    assert (
        command("to-windio", tmp_path / "out.gpkg", *files, "-o", tmp_path / "f.yaml").exit_code
        == 0
    )
    plant = windcable.from_windio(tmp_path / "f.yaml")
    assert (plant.turbines.crs.is_engineering, plant.layout.length.sum()) == (True, 1500)
