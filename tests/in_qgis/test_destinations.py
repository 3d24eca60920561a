"""However a destination is spelled, QGIS replaces only our own results."""

import geopandas as gpd
import pyogrio
import pytest
from farms import frames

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
    assert len(gpd.list_layers(folder / "farm.gpkg")) == 3


def test_the_first_of_several_layers_is_not_taken_in_silence(report):
    assert "QGIS takes the first, turbines" in report["bare"].log
