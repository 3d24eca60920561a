"""A run's outputs arrive together or not at all, whatever fails."""

import errno
import hashlib
import itertools
import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest
from farms import frames

import windcable
from windcable.gis.writing import geopackages
from windcable.gis.writing.outputs import LayerOutput, TextOutput
from windcable.gis.writing.staging import Staging

TURBINES, SUBSTATIONS, CABLES = frames(5)
ELECTRICAL = ["--voltage-kv", "33", "--turbine-mw", "5", "--effort", "quick"]
# Each way in which a run writes or moves a file.
STEPS = [
    (Path, "write_bytes"),
    (Path, "write_text"),
    (Path, "rename"),
    (Path, "replace"),
    (os, "fsync"),
    (pyogrio, "write_dataframe"),
    (geopackages.GeoPackage, "_copy"),
]
KILLED = """
import os, signal, sys
from windcable.cli.main import main

left = int(sys.argv.pop(1))

def kill_at_a_move(event, arguments):
    global left
    if event == "os.rename" and ".windcable-" in f"{arguments[0]}{arguments[1]}":
        if (left := left - 1) < 0:
            os.kill(os.getpid(), signal.SIGKILL)

sys.addaudithook(kill_at_a_move)
main()
"""


@pytest.fixture(scope="module")
def result():
    return windcable.design(TURBINES, SUBSTATIONS, CABLES, effort="quick")


@pytest.fixture
def run(tmp_path):
    """The words of a design whose every output differs with the bay price."""
    inputs = [tmp_path / name for name in ("t.gpkg", "s.gpkg", "c.csv")]
    TURBINES.to_file(inputs[0])
    SUBSTATIONS.to_file(inputs[1])
    CABLES.assign(resistance_ohm_per_km=0.1).to_csv(inputs[2], index=False)
    (out := tmp_path / "out").mkdir()
    outputs = ["-o", out / "o.gpkg", "--clusters", out / "c.shp", "--hand-over", out / "documents"]
    return lambda price: ["design", *inputs, *ELECTRICAL, "--bay-price", price, *outputs]


def contents(folder):
    """With the hidden files, and with the time of each, which tells an old copy from a new."""

    def content_of(path):
        if path.suffix != ".gpkg":
            return path.read_bytes(), path.stat().st_mtime_ns
        with geopackages.opened(path) as package:
            return package.digest("cables"), package.description("cables")

    return {path: path.is_file() and content_of(path) for path in folder.rglob("*")}


@pytest.mark.parametrize("has_old_files", [True, False])
def test_each_write_and_each_move_may_fail(has_old_files, run, command, tmp_path, monkeypatch):
    out, named = tmp_path / "out", set()
    if has_old_files:
        assert command(*run(1000)).exit_code == 0
    old, count, failing = contents(out), itertools.count(), 0

    def may_fail(step):
        def taken(*arguments, **keywords):
            if next(count) == failing:
                raise OSError(errno.ENOSPC, "No space left on device")
            return step(*arguments, **keywords)

        return taken

    def committed(package):
        """A full disk shows before any commit, so the one after the first is not made to fail."""
        is_last = package.run("PRAGMA database_list")[0][2] == str(out / "o.gpkg")
        return (commit if is_last else may_fail(commit))(package)

    commit = geopackages.GeoPackage.commit
    monkeypatch.setattr(geopackages.GeoPackage, "commit", committed)
    for owner, name in STEPS:
        monkeypatch.setattr(owner, name, may_fail(getattr(owner, name)))
    while (done := command(*run(9_000_000))).exit_code:
        assert (done.exit_code, contents(out)) == (2, old)
        path, _, reason = done.stderr.splitlines()[-1].partition("Cannot write ")[2].partition(". ")
        assert reason == "No space left on device"
        named.add(Path(path))
        count, failing = itertools.count(), failing + 1
    new = {path: content for path, content in contents(out).items() if content}
    assert len(new) == 14 and all(old.get(path) != new[path] for path in new)
    assert named == set(new)


def test_a_file_that_is_open_elsewhere_is_found_before_the_work_and_before_any_move(
    run, command, tmp_path, monkeypatch
):
    assert command(*run(1000)).exit_code == 0
    old, rename, design = contents(tmp_path / "out"), Path.rename, windcable.design

    def as_on_windows(path, target):
        assert path == target  # nothing has moved yet
        if path.name == "schedule.xlsx":
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return rename(path, target)

    def open_it_meanwhile(**arguments):
        designs.append(design(**arguments))
        monkeypatch.setattr(Path, "rename", as_on_windows)
        return designs[-1]

    designs = []
    monkeypatch.setattr("windcable.commands.design.run.design", open_it_meanwhile)
    for _ in range(2):
        done = command(*run(9_000_000))
        assert "schedule.xlsx is open in another program" in done.stderr
        assert (done.exit_code, len(designs), contents(tmp_path / "out")) == (2, 1, old)


@pytest.mark.parametrize("moves", [0, 3, 14, 23])
def test_a_kill_mixes_no_files_and_the_next_run_puts_the_old_ones_back(
    moves, run, command, tmp_path
):
    assert command(*run(1000)).exit_code == 0
    old = contents(out := tmp_path / "out")
    words = [sys.executable, "-c", KILLED, moves, *run(9_000_000)]
    assert subprocess.run(list(map(str, words))).returncode == -signal.SIGKILL
    files = [path for path in old if path.is_file() and path.suffix != ".gpkg"]
    assert len({path.stat().st_mtime_ns == old[path][1] for path in files}) == 1
    with Staging() as staging:
        for folder in (out, out / "documents"):
            TextOutput(staging, folder / "unwritten.json")
    assert contents(out) == old
    assert command(*run(9_000_000)).exit_code == 0


def test_the_folder_of_a_running_run_stays_and_that_of_an_earlier_release_goes(result, tmp_path):
    (tmp_path / ".windcable-0123abcd").mkdir()
    (tmp_path / ".windcable-0123abcd" / "o.shp").touch()
    (tmp_path / ".windcable-notes").mkdir()
    with Staging() as one:
        LayerOutput(one, tmp_path / "one.csv", "cables").write(result.cables)
        with Staging() as other:
            LayerOutput(other, tmp_path / "other.csv", "cables").write(result.cables)
    assert sorted(os.listdir(tmp_path)) == [".windcable-notes", "one.csv", "other.csv"]


@pytest.mark.parametrize("suffix", [".geojson", ".shp", ".dxf", ".gpkg", ".csv", ".xlsx"])
def test_a_full_disk_leaves_the_earlier_result(suffix, result, tmp_path):
    def write():
        with Staging() as staging:
            LayerOutput(staging, tmp_path / f"o{suffix}", "cables").write(result.cables)

    write()
    old, usual = contents(tmp_path), resource.getrlimit(resource.RLIMIT_FSIZE)
    size = max(path.stat().st_size for path in old)
    for limit in (0, size // 3, size - 30, *[size - 3] * (suffix != ".xlsx")):  # its size varies
        with pytest.raises(windcable.InputError, match=f"Cannot write .*o{suffix}"):
            try:
                resource.setrlimit(resource.RLIMIT_FSIZE, (limit, usual[1]))
                write()
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        contents(tmp_path)  # under the limit, SQLite could not play its journal back
        assert contents(tmp_path) == old


def test_a_full_disk_is_named_whatever_gdal_says(result, tmp_path, monkeypatch):
    def fail(*_, **__):
        raise pyogrio.errors.FeatureError("Could not add feature: no such table: cables")

    monkeypatch.setattr(pyogrio, "write_dataframe", fail)
    for free, cause in ((10**9, "no such table"), (4096, "No space left")):
        monkeypatch.setattr(shutil, "disk_usage", lambda _, free=free: SimpleNamespace(free=free))
        with pytest.raises(windcable.InputError, match=cause), Staging() as staging:
            LayerOutput(staging, tmp_path / "o.gpkg", "cables").write(result.cables)


@pytest.mark.parametrize("sidecar", [".shp", ".shx", ".dbf", ".prj", ".cpg"])
def test_each_file_of_a_shapefile_is_read_back(sidecar, result, tmp_path, monkeypatch):
    def cut_short(frame, path, **options):
        write(frame, path, **options)
        os.truncate(cut := path.with_suffix(sidecar), max(0, cut.stat().st_size - 9))

    write = pyogrio.write_dataframe
    monkeypatch.setattr(pyogrio, "write_dataframe", cut_short)
    with pytest.raises(windcable.InputError, match="No space left"), Staging() as staging:
        LayerOutput(staging, tmp_path / "o.shp", "cables").write(result.cables)
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("version", ["1.2", "1.3", "1.4"])
def test_an_added_layer_has_the_triggers_of_its_geopackages_version(version, result, tmp_path):
    for name in ("ours.gpkg", "gdal.gpkg"):
        TURBINES.to_file(tmp_path / name, layer="survey", dataset_options={"VERSION": version})
    result.cables.to_file(tmp_path / "gdal.gpkg", layer="cables")
    with Staging() as staging:
        LayerOutput(staging, tmp_path / "ours.gpkg", "cables").write(result.cables)
    found, query = [], "SELECT name, sql FROM sqlite_master WHERE name != ?"
    for name in ("ours.gpkg", "gdal.gpkg"):
        with closing(sqlite3.connect(tmp_path / name)) as database:
            found.append(set(database.execute(query, ["layer_styles"])))
    assert found[0] == found[1]
    assert any(name.endswith("cables_geom_update7") for name, _ in found[0]) == (version == "1.4")


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson"])
@pytest.mark.parametrize("names", [{"thin": "95 Al"}, {"thin": "thick", "thick": "thin"}])
def test_renamed_cable_types_are_an_edit(names, suffix, command, farm_files, tmp_path):
    words = "design", *farm_files, "--effort", "quick", "-o", (path := tmp_path / f"o{suffix}")
    assert [command(*words).exit_code for _ in range(2)] == [0, 0]
    about = {"DESCRIPTION": pyogrio.read_info(path)["layer_metadata"]["DESCRIPTION"]}
    gpd.read_file(path).replace(names).to_file(path, layer="cables", layer_options=about)
    assert "has been edited" in command(*words).stderr


def test_a_checksum_is_that_of_the_bytes_that_were_read(tmp_path):
    CABLES.to_csv(path := tmp_path / "cables.csv", index=False)
    read = hashlib.sha256(path.read_bytes()).hexdigest()
    control = windcable.Control(lambda *_: CABLES.assign(cost_per_m=9).to_csv(path, index=False))
    design = windcable.design(TURBINES, SUBSTATIONS, path, effort="quick", control=control)
    assert read in design.cables.attrs["description"] and read in design.to_html()
    CABLES.to_csv(path, index=False)
    verdict = windcable.check(design.cables, TURBINES, SUBSTATIONS, path)
    path.unlink()
    assert read in verdict.priced.attrs["description"] and read in verdict.as_design().to_html()


def test_a_file_that_changes_while_it_is_read_gets_a_warning_and_no_checksum(tmp_path):
    CABLES.to_csv(path := tmp_path / "cables.csv", index=False)
    pd.concat([CABLES, CABLES.assign(name=["a", "b"])]).to_csv(tmp_path / "new.csv", index=False)
    control = windcable.Control(on_message=lambda *_: shutil.copy(tmp_path / "new.csv", path))
    design = windcable.design(TURBINES, SUBSTATIONS, path, effort="quick", control=control)
    assert "has changed while the inputs were read" in design.warnings[0]
    assert "SHA-256" not in design.cables.attrs["description"] + design.to_html()
