from contextlib import suppress

import geopandas as gpd
import psutil
import pytest
import tomllib
from farms import EXAMPLES, WALNEY, frames, layers_in

import windcable
from windcable.gis.writing.styles.cable_styles import RAMP

INPUTS = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), WALNEY))


def test_qgis_process_gives_the_layout_that_python_gives(qgis, tmp_path):
    output = tmp_path / "out.gpkg"
    done = qgis.process(
        "windcable:design", **INPUTS, METHOD=3, SUBSTATION_CAPACITY=45, OUTPUT=output
    )
    assert done.returncode == 0, done.stderr
    expected = windcable.design(*WALNEY, method="adoption-mover", substation_capacity=45)
    layer = gpd.read_file(output, layer="cables")
    assert done.results["TOTAL_COST"] == pytest.approx(expected.total_cost)
    assert done.results["TOTAL_LENGTH"] == pytest.approx(expected.total_length_m)
    assert layer.to_id.tolist() == expected.cables.to_id.tolist()
    assert layer.geom_equals_exact(expected.cables, 1e-9).all()
    assert layer.crs == expected.cables.crs


def test_bad_input_is_a_plain_message_and_no_file(qgis, tmp_path):
    output = tmp_path / "out.gpkg"
    done = qgis.process("windcable:design", **INPUTS, SUBSTATION_CAPACITY=5, OUTPUT=output)
    assert done.returncode
    assert "The substations are too small" in done.stderr
    assert "Traceback" not in done.stderr
    assert not output.exists()


def test_without_a_solver_the_algorithm_says_what_to_do(qgis, tmp_path):
    variables = {"WINDCABLE_PYTHON": None}
    done = qgis.process("windcable:design", variables, **INPUTS, OUTPUT=tmp_path / "out.gpkg")
    assert done.returncode
    assert "WINDCABLE_PYTHON" in done.stdout + done.stderr


def test_qgis_survives_cancel_and_a_dead_worker(qgis, farm_files, tmp_path):
    large = tmp_path / "large.gpkg"
    frames(turbines=1200, seed=5)[0].to_file(large)
    report = qgis.script("background_tasks.py", farm_files[0], large, *farm_files[1:])

    expected = windcable.design(*farm_files, method="adoption-mover").total_cost
    assert [*report["costs"], report["layer_cost"]] == pytest.approx([expected] * 4)
    assert report["stayed_warm"]
    assert report["cancelled"][0] is False
    assert report["killed"][0] is False
    assert "ended unexpectedly" in report["killed"][1]
    assert report["legend"] == ["thin", "thick", "Not priced"]
    assert report["without_help"] == []
    assert not {"shapely", "pyproj", "geopandas", "numba", "sklearn"} & set(report["modules"])

    (worker,) = report["workers"]
    with suppress(psutil.NoSuchProcess, psutil.TimeoutExpired):
        psutil.Process(worker).wait(5)
    assert not psutil.pid_exists(worker) or psutil.Process(worker).status() == "zombie"


def test_the_dialog_wakes_the_worker_shows_the_gap_and_keeps_the_best(qgis, farm_files, tmp_path):
    frames(turbines=150)[0].to_file(large := tmp_path / "large.gpkg")
    report = qgis.script("closing_gap.py", large, *farm_files[1:])
    before, opened, after = report["workers"]
    assert (before, len(opened), after) == ([], 1, opened)
    assert report["gaps"] == sorted(report["gaps"], reverse=True)
    assert "A gap of 0 % is not proven. The run was cancelled." in report["log"]
    stored = tomllib.loads(report["abstract"])["result"]
    assert len(report["costs"]) == 150
    assert sum(report["costs"]) == pytest.approx(stored["total_cost"])
    assert 0 < 100 * stored["gap"] <= report["gaps"][-1] + 0.005
    assert len(report["legend"]) > 1


def test_a_geopackage_keeps_its_other_layers_and_no_input_is_replaced(run_in_qgis, farm_files):
    inputs = dict(zip(INPUTS, farm_files))
    inputs["SUBSTATIONS"] = f"{farm_files[1]}|layername=substations"
    assert run_in_qgis("design", **inputs, METHOD=1, OUTPUT=farm_files[1]).ok
    assert sorted(layers_in(farm_files[1])) == ["cables", "substations"]
    done = run_in_qgis("design", **inputs, METHOD=1, OUTPUT=farm_files[2])
    assert "would replace an input" in done.log


def test_a_border_and_line_obstacles_reach_the_solver(run_in_qgis, tmp_path):
    pipeline = gpd.GeoSeries.from_wkt(["LINESTRING (-3.74 54.075, -3.72 54.085)"], crs=4326)
    pipeline.to_crs(3857).to_file(tmp_path / "pipeline.gpkg")
    site = {
        "border": WALNEY[0].with_name("border.geojson"),
        "obstacles": tmp_path / "pipeline.gpkg",
    }
    parameters = {"EFFORT": 0, "OBSTACLE_BUFFER": 30, **{k.upper(): v for k, v in site.items()}}
    done = run_in_qgis("design", **INPUTS, **parameters, OUTPUT=tmp_path / "out.gpkg")
    expected = windcable.design(*WALNEY, effort="quick", obstacle_buffer=30, **site).total_cost
    assert done.results["TOTAL_COST"] == pytest.approx(expected)
    assert expected != windcable.design(*WALNEY, effort="quick", border=site["border"]).total_cost


def test_a_geopackage_from_the_command_opens_as_a_labelled_map(qgis, command, farm_files, tmp_path):
    ratings = "--voltage-kv", 66, "--turbine-mw", 15, "--effort", "quick"
    inputs = *farm_files[:2], EXAMPLES / "catalogue-66kv.csv"
    assert command("design", *inputs, *ratings, "-o", tmp_path / "out.gpkg").exit_code == 0
    report = qgis.script("stored_styles.py", tmp_path / "out.gpkg")
    assert report["length"] == ["Length (m)", 1]
    assert report["default"]["labels"].count("S1") == 1
    assert len({text for text in report["default"]["labels"] if text.startswith("T")}) >= 11
    assert {"#56b4e9", "#1c2833"} <= set(report["default"]["colours"])
    for name in ("By utilisation", "By voltage rise"):
        assert len(set(RAMP) & set(report[name]["colours"])) > 1
    assert "#29cc57" in report["By feeder"]["colours"]  # the hue of feeder 1
