import geopandas as gpd
import pytest
from farms import WALNEY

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
