"""Nothing of the user's is lost."""

import os
import sqlite3
import stat
from contextlib import closing

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest
import shapely
from farms import frames

import windcable
from windcable.gis.writing import geopackages
from windcable.gis.writing.outputs import LayerOutput
from windcable.gis.writing.staging import Staging

TURBINES, SUBSTATIONS, CABLES = frames()
SURVEY = TURBINES.assign(depth=1.5)


@pytest.fixture(scope="module")
def result():
    return windcable.design(TURBINES, SUBSTATIONS, CABLES, effort="quick")


@pytest.fixture
def design(command, farm_files):
    return lambda *words: command("design", *farm_files, "--effort", "quick", *words)


def write(layer, target, name="cables", meanwhile=lambda: None):
    with Staging() as staging:
        LayerOutput(staging, target, name).write(layer)
        meanwhile()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def save(frame, path):
    if path.suffix in (".csv", ".xlsx"):
        table = pd.DataFrame(frame.drop(columns="geometry"))
        table.to_csv(path, index=False) if path.suffix == ".csv" else table.to_excel(
            path, sheet_name="windcable", index=False
        )
    else:
        (frame.geometry if path.suffix == ".dxf" else frame).to_file(path, layer="cables")


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson", ".shp", ".dxf", ".csv", ".xlsx"])
@pytest.mark.parametrize("theirs", ["a survey", "our result with a field of theirs"])
def test_the_users_layer_is_not_replaced(theirs, suffix, design, result, tmp_path):
    path = tmp_path / f"theirs{suffix}"
    save(SURVEY if theirs == "a survey" else result.cables.assign(depth=1.5), path)
    before = contents(tmp_path)
    done = design("-o", path)
    assert (done.exit_code, contents(tmp_path)) == (2, before)
    assert (
        "not a result of ours" if theirs == "a survey" or suffix == ".dxf" else "lost: depth"
    ) in done.stderr


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson", ".shp", ".SHP", ".dxf", ".csv", ".xlsx"])
def test_each_of_our_results_may_replace_any_other(suffix, command, design, farm_files, tmp_path):
    path = tmp_path / f"out{suffix}"
    assert design("-o", tmp_path / "layout.gpkg", "--clusters", path).exit_code == 0
    assert (
        command(
            "check", tmp_path / "layout.gpkg", *farm_files, "--clearance", 600, "-o", path
        ).exit_code
        == 1
    )
    assert (
        command("place-substations", *farm_files[::2], "--effort", "quick", "-o", path).exit_code
        == 0
    )
    for _ in range(2):
        assert design("-o", path).exit_code == 0
    assert len(gpd.read_file(path, layer="cables" if suffix == ".gpkg" else None)) == 12


def test_a_site_field_is_ours_too(design, farm_files, tmp_path):
    for frame, path in zip((TURBINES, SUBSTATIONS), farm_files):
        frame.assign(park="A").to_file(path)
    for words in (["--site-field", "park"], ["--site-field", "park"], []):
        assert design("-o", tmp_path / "out.gpkg", *words).exit_code == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--border", "b.shp", "-o", "out.gpkg", "--summary", "b.prj"], "replace an input"),
        (["--obstacles", "o.gpkg", "--obstacles", "b.shp", "-o", "b.shp"], "replace an input"),
        (["--obstacles", "list.dbf", "-o", "list.shp"], "replace an input"),
        (["-o", "list.shp"], "list.dbf is there already"),
        (["-o", "out.shp", "--summary", "out.dbf"], "Two outputs"),
        (["-o", "out.gpkg", "--report", "o.gpkg"], "o.gpkg is there already"),
        (["-o", "out.gpkg", "--summary", "o.json"], "o.json is there already"),
        (["-o", "out.Shp"], "Spell its ending"),
    ],
)
def test_sidecars_and_layers_are_safe_from_every_output(
    words, message, design, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    for name in ("b.shp", "o.gpkg", "o.json"):
        SURVEY.to_file(name)
    pyogrio.write_dataframe(CABLES, "list.dbf", driver="ESRI Shapefile")
    before = contents(tmp_path)
    done = design(*words)
    assert (done.exit_code, contents(tmp_path)) == (2, before)
    assert message in done.stderr


@pytest.mark.parametrize("exists", [True, False])
def test_what_another_program_writes_meanwhile_stays(exists, result, tmp_path):
    path = tmp_path / "project.gpkg"
    if exists:
        write(result.cables[:3], path)
    write(result.cables, path, meanwhile=lambda: SURVEY.to_file(path, layer="survey"))
    assert gpd.read_file(path, layer="survey").depth.tolist() == [1.5] * 12
    assert gpd.read_file(path, layer="cables").cost.sum() == pytest.approx(result.total_cost)


def test_a_layer_of_theirs_that_appears_meanwhile_stays(result, tmp_path):
    path = tmp_path / "project.gpkg"
    with pytest.raises(windcable.InputError, match="not a result of ours"):
        write(result.cables, path, meanwhile=lambda: SURVEY.to_file(path, layer="Cables"))
    assert "depth" in gpd.read_file(path)


def test_a_layer_put_into_a_geopackage_has_its_crs_and_an_index_that_follows_edits(
    result, tmp_path
):
    path, systems = (
        tmp_path / "project.gpkg",
        [f"+proj=tmerc +lon_0={lon} +datum=WGS84" for lon in (2, 4)],
    )
    SURVEY.to_crs(systems[0]).to_file(path, layer="survey")
    cables = result.cables.to_crs(systems[1])
    for layer, name in [(cables, "cables"), (cables, "cables"), (result.feeders, 'a "{table}"')]:
        write(layer, path, name)
    cables.to_file(path, layer="cables", mode="a")
    assert gpd.read_file(path, layer="survey").crs.equals(systems[0])
    found = gpd.read_file(path, layer="cables", bbox=tuple(cables.total_bounds))
    assert (len(found), found.crs.equals(systems[1])) == (24, True)
    assert len(gpd.read_file(path, layer='a "{table}"')) == len(result.feeders)
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA foreign_key_check").fetchall() == []
        query = "SELECT geom, srs_id FROM cables, gpkg_contents WHERE table_name = 'cables'"
        assert all(
            int.from_bytes(blob[4:8], "little") == srs for blob, srs in database.execute(query)
        )


def test_a_locked_geopackage_is_left_as_it_is(result, tmp_path, monkeypatch):
    monkeypatch.setattr(geopackages, "LOCK_TIMEOUT_S", 0.01)
    write(result.cables[:3], path := tmp_path / "project.gpkg")
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(windcable.InputError, match="locked"):
            write(result.cables, path)
    assert len(gpd.read_file(path)) == 3


def test_outputs_are_staged_with_the_permissions_of_any_new_folder(tmp_path):
    (tmp_path / "plain").mkdir()
    with Staging() as staging:
        staged = LayerOutput(staging, tmp_path / "out.gpkg", "cables").staged
        modes = {
            stat.S_IMODE(os.stat(folder).st_mode) for folder in (staged.parent, tmp_path / "plain")
        }
    assert len(modes) == 1


def test_a_cell_that_the_format_would_cut_is_an_error(result, tmp_path):
    dense = result.cables.set_geometry(shapely.segmentize(result.cables.geometry.values, 0.5))
    with pytest.raises(windcable.InputError, match="'wkt' is longer than the 32,767"):
        write(dense, tmp_path / "out.xlsx")
    with pytest.raises(windcable.InputError, match="'from_id' is longer than the 254"):
        write(result.cables.assign(from_id="ä" * 128), tmp_path / "out.shp")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("flag", "name", "content"),
    [
        ("-o", "cut.geojson", '{"type": "FeatureCollection", "features": [{"depth": 1.5'),
        ("-o", "row.csv", "T1,452800,5962000"),
        ("-o", "cut.dxf", "0\nSECTION\n2\n"),
        ("--summary", "notes.json", '{"budget": 7}'),
        ("--report", "notes.html", "<!DOCTYPE html><p>Visit on 3 May"),
        ("--summary", "list.txt", "T1 452800 5962000\n"),
        ("--report", "plant.yaml", "layouts: {coordinates: {x: [0], y: [7]}}"),
    ],
)
def test_what_we_cannot_read_is_not_replaced(flag, name, content, design, tmp_path):
    (tmp_path / name).write_text(content)
    done = design(*["-o", tmp_path / "out.gpkg"] * (flag != "-o"), flag, tmp_path / name)
    assert (done.exit_code, (tmp_path / name).read_text()) == (2, content)


def test_our_texts_and_a_reserved_name_are_replaced(design, tmp_path):
    paths = {"-o": "out.csv", "--summary": "totals.txt", "--report": "report"}
    for name in paths.values():
        (tmp_path / name).write_text("to do")
    words = [word for flag, name in paths.items() for word in (flag, tmp_path / name)]
    assert [design(*words).exit_code for _ in range(2)] == [0, 0]
    pd.read_csv(tmp_path / "out.csv").to_csv(tmp_path / "out.csv", sep=";", index=False)
    assert design(*words).exit_code == 0


@pytest.mark.parametrize("field", ["substation_group", "Größenklasse", "wind park"])
def test_a_shapefile_is_ours_with_the_names_that_it_gave_our_fields(
    field, design, farm_files, tmp_path
):
    for frame, path in zip((TURBINES, SUBSTATIONS), farm_files):
        frame.assign(**{field: "A"}).to_file(path)
    words = "--site-field", field, "-o", tmp_path / "out.shp"
    assert [design(*words).exit_code for _ in range(2)] == [0, 0]


def test_the_journal_of_a_deleted_geopackage_is_not_played_into_the_new_one(result, tmp_path):
    SURVEY.to_file(path := tmp_path / "out.gpkg", layer="survey")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE notes (text);")
        journal = path.with_name("out.gpkg-wal").read_bytes()
    path.unlink()
    path.with_name("out.gpkg-wal").write_bytes(journal)
    write(result.cables, path)
    assert gpd.read_file(path, layer="cables").cost.sum() == pytest.approx(result.total_cost)
