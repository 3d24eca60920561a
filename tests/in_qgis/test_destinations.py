"""However a destination is spelled, QGIS replaces only our own results."""

import json
import zipfile

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pytest
from farms import frames, layers_in

import windcable

TURBINES, SUBSTATIONS, CABLES = frames()
# A destination, and the file that QGIS would write for it.
SPELLINGS = {
    "{}.gpkg": ".gpkg",
    "{}": ".gpkg",
    "{}.v2": ".v2.gpkg",
    "{}.gpkg|layername=cables": ".gpkg",
    "ogr:{}.gpkg": ".gpkg",
    "ogr:dbname='{}.gpkg' table=\"cables\" (geom)": ".gpkg",
    "ogr:dbname='{}.sqlite' table=\"cables\" (geom)": ".sqlite",
    "'{}' || '.gpkg'": ".gpkg",
    **{f"{{}}{suffix}": suffix for suffix in (".shp", ".geojson", ".kml", ".gml", ".fgb")},
}
GENERATED = (".gpkg", ".geojson", ".shp", ".kml", ".gml", ".fgb", ".csv")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("destinations")


@pytest.fixture(scope="module")
def report(run_in_qgis, folder):
    TURBINES.to_file(folder / "farm.gpkg", layer="turbines")
    SUBSTATIONS.to_file(folder / "farm.gpkg", layer="substations")
    CABLES.to_csv(folder / "types.csv", index=False)
    farm = {
        key.upper(): f"{folder}/farm.gpkg|layername={key}" for key in ("turbines", "substations")
    }
    farm |= {"CABLES": f"{folder}/types.csv", "EFFORT": 0}
    runs = {"bare": {**farm, "TURBINES": f"{folder}/farm.gpkg", "OUTPUT": "TEMPORARY_OUTPUT"}}
    for run in ("beside its inputs", "beside them again"):
        loaded = {key: {"layer": farm[key]} for key in ("TURBINES", "SUBSTATIONS")}
        runs[run] = {**farm, **loaded, "OUTPUT": {"load": f"{folder}/farm.gpkg"}}
    for number, (spelling, suffix) in enumerate(SPELLINGS.items()):
        theirs, driver = folder / f"theirs{number}{suffix}", {".kml": "KML"}.get(suffix)
        pyogrio.write_dataframe(TURBINES, theirs, layer="cables", driver=driver)
        for run, stem in (("theirs", "theirs"), ("first", "ours"), ("again", "ours")):
            text = spelling.format(folder / f"{stem}{number}")
            output = {"expression": text} if text.startswith("'") else text
            runs[f"{run} {spelling}"] = {**farm, "OUTPUT": output}
    TURBINES.set_geometry(TURBINES.set_precision(0.01)).to_file(folder / "surveyed.geojson")
    for run, name in [
        *((r + s, f"random{s}") for s in GENERATED for r in "12"),
        ("surveyed", "surveyed.geojson"),
    ]:
        runs[run] = {
            "ALGORITHM": "generate",
            "OUTPUT_TURBINES": f"{folder}/{name}",
            "OUTPUT_SUBSTATIONS": f"{folder}/stations-{name}",
            "OUTPUT_CABLES": f"{folder}/types-{name.partition('.')[0]}.csv",
        }
    return {name: run_in_qgis(run.pop("ALGORITHM", "design"), **run) for name, run in runs.items()}


@pytest.mark.parametrize(("number", "spelling"), list(enumerate(SPELLINGS)))
def test_ours_is_replaced_and_theirs_is_not(number, spelling, report, folder):
    assert "not a result of ours" in report[f"theirs {spelling}"].log
    assert report[f"again {spelling}"].ok, report[f"again {spelling}"].log
    ours, theirs = (
        gpd.read_file(folder / f"{stem}{number}{SPELLINGS[spelling]}")
        for stem in ("ours", "theirs")
    )
    assert ours.geom_type.tolist() == ["LineString"] * 12
    assert theirs.geom_type.tolist() == ["Point"] * 12


@pytest.mark.parametrize("suffix", GENERATED)
def test_a_random_farm_replaces_the_last_one(suffix, report):
    assert report[f"2{suffix}"].ok, report[f"2{suffix}"].log


def test_a_random_farm_does_not_replace_a_real_one_with_the_same_ids(report):
    assert "not a result of ours" in report["surveyed"].log


def test_a_layer_in_an_open_geopackage_is_loaded_with_its_style(report, folder):
    assert report["beside them again"].to_load == [[12, True]], report["beside them again"].log
    assert len(layers_in(folder / "farm.gpkg")) == 3


def test_the_first_of_several_layers_is_not_taken_in_silence(report):
    assert "QGIS takes the first, turbines" in report["bare"].log


@pytest.fixture
def given(farm_files):
    return {**dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files)), "EFFORT": 0}


@pytest.mark.parametrize("suffix", [".geojson", ".shp", ".kml", ".gpkg"])
def test_a_layer_that_qgis_cannot_write_whole_leaves_all_old_files(suffix, qgis, given, tmp_path):
    frames(150)[0].to_file(given["TURBINES"])
    frames(150)[1].to_file(given["SUBSTATIONS"])
    (out := tmp_path / "out").mkdir()
    given |= {"OUTPUT": out / f"o{suffix}", "SAVE_SETTINGS": out / "run.toml"}
    report = qgis.script("full_disk.py", json.dumps(given, default=str), out)
    assert report["ok"] == [True, False] and report["are_files_as_before"]
    assert f"Cannot write {given['OUTPUT']}" in report["log"]


def test_a_layer_added_to_a_loaded_geopackage_can_be_read_at_once(qgis, given, tmp_path):
    SUBSTATIONS.to_file(given["TURBINES"], layer="more")
    assert qgis.script("loaded_package.py", json.dumps(given, default=str)) == [12, 12, 12]


def test_the_output_crs_holds_also_from_the_settings(run_in_qgis, given, tmp_path):
    outputs = {"OUTPUT": tmp_path / "a.gpkg", "SAVE_SETTINGS": tmp_path / "run.toml"}
    assert run_in_qgis("design", **given, **outputs, OUTPUT_CRS="EPSG:4326").ok
    assert run_in_qgis(
        "design", **given, SETTINGS=tmp_path / "run.toml", OUTPUT=tmp_path / "b.shp"
    ).ok
    for layer in map(gpd.read_file, (tmp_path / "a.gpkg", tmp_path / "b.shp")):
        starts = layer.to_crs(TURBINES.crs).interpolate(0)
        assert layer.crs.is_geographic and starts.geom_equals_exact(TURBINES, 0.001).all()


def test_the_settings_of_a_layer_from_a_zip_repeat_the_run(run_in_qgis, given, tmp_path):
    TURBINES.to_file(tmp_path / "t.shp.zip", driver="ESRI Shapefile")
    (tmp_path / "t.shp.zip").rename(tmp_path / "t.zip")
    given["TURBINES"] = {"layer": f"/vsizip/{tmp_path}/t.zip/t.shp"}
    done = run_in_qgis(
        "design", **given, OUTPUT="TEMPORARY_OUTPUT", SAVE_SETTINGS=tmp_path / "s.toml"
    )
    again = windcable.design(settings=tmp_path / "s.toml")
    assert again.total_cost == pytest.approx(done.results["TOTAL_COST"])


@pytest.mark.parametrize("name", ["survey.xyz", "survey.zip"])
def test_a_grid_that_qgis_cannot_open_is_read(name, run_in_qgis, given, tmp_path):
    x, y = np.mgrid[498_000:505_000:250, 5_998_000:6_005_000:250].reshape(2, -1)
    points = pd.DataFrame({"x": x, "y": y, "z": -30}).sample(frac=1, random_state=1)
    points.to_csv(tmp_path / "survey.xyz", index=False)
    with zipfile.ZipFile(tmp_path / "survey.zip", "w") as archive:
        archive.write(tmp_path / "survey.xyz", "survey.xyz")
    given |= {"OUTPUT": "TEMPORARY_OUTPUT", "CRS": "EPSG:32631"}
    flat = run_in_qgis("design", **given, END_LENGTH=30)
    done = run_in_qgis("design", **given, ELEVATION=tmp_path / name, RISERS=True)
    assert done.ok, done.log
    assert done.results["TOTAL_COST"] == pytest.approx(flat.results["TOTAL_COST"])


def test_a_loaded_layer_shows_the_run_that_has_replaced_its_file(qgis, tmp_path):
    report = qgis.script("stale_layer.py", tmp_path)
    assert "has unsaved edits" in report.pop("edited")
    for found in report.values():
        assert found["counts"] == [87, 87 + found["open"], 87 + found["open"]]
        assert (found["open"] > 0, found["is_dashed"], found["loads"]) == (True, True, [0, 0])
        assert found["name"].startswith("out (ring, ")
        assert found["check"] == [0, pytest.approx(1)]
