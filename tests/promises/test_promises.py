"""Programs written against the last release keep working, and what it stored keeps opening.

The files in `stored/` were written by commit ceaa68a, and the settings by their format's first
version. Those in `stored/67e91dc/` were written by that commit. Never write them again: add newer
ones.
"""

import dataclasses
import json
import re
import shutil

import geopandas as gpd
import pytest
from promises.surface import FARM, STORED, broken, surface

import windcable
from windcable.commands.batch.folder import Folder
from windcable.commands.batch.jobs import pack
from windcable.commands.batch.manifest import read_manifest
from windcable.options import BatchOptions

COST = pytest.approx(112_028.61)


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def test_commands_flags_python_names_and_results_are_still_offered():
    released = json.loads((STORED.parent / "offered.json").read_text(encoding="utf-8"))
    assert broken(released, surface()) == []


def test_only_additions_keep_a_promise():
    released = {"choices": ["a", "b"], "needed": "x"}
    assert not broken(released, {"choices": ["a", "b", "c"], "needed": "x", "new": 1})
    assert len(broken(released, {"choices": ["c", "a", "b"], "needed": "x y"})) == 2
    assert len(broken(released, {})) == 2


def test_a_finished_batch_stays_finished(stored):
    record = json.loads((stored / "batch/.finished/plain.json").read_text(encoding="utf-8"))
    table = windcable.batch(stored / "manifest.csv", stored / "batch")
    same_version = record["summary"]["version"] == windcable.__version__
    assert set(table.status) == {"skipped" if same_version else "done"}
    assert table.total_cost.tolist() == [COST, COST]


def test_a_record_without_a_digest_still_notices_another_layout(stored):
    path = stored / "batch" / "plain.gpkg"
    gpd.read_file(path)[1:].to_file(path, layer="cables")
    assert windcable.batch(stored / "manifest.csv", stored / "batch").status[0] == "done"


def test_a_generated_folder_is_still_ours_to_replace(command, stored):
    assert command("generate", "--turbines", 9, "-o", stored / "generated").exit_code == 0
    assert len(gpd.read_file(stored / "generated" / "turbines.geojson")) == 9


@pytest.mark.parametrize("name", ["batch/plain.gpkg", "layout.geojson", "layout.csv", "layout.dxf"])
def test_a_layout_is_checked_improved_and_replaced(name, command, stored):
    verdict = windcable.check(stored / name, *FARM, crs=32631)
    assert (verdict.valid, verdict.total_cost, verdict.summary["warnings"]) == (True, COST, [])
    assert windcable.design(*FARM, start=stored / name, crs=32631).total_cost == COST
    assert command("design", *FARM, "--effort", "quick", "-o", stored / name).exit_code == 0


def test_stored_settings_repeat_their_run_and_their_defaults_still_hold(stored):
    path = stored / "settings.toml"
    design = windcable.design(settings=path)
    assert (round(design.total_cost), design.options.topology) == (120_831, "radial")
    text, count = re.subn(r"(?m)^# (\w+ = \S)", r"\1", path.read_text(encoding="utf-8"))
    path.write_text(text, encoding="utf-8")
    assert count > 20
    stated = windcable.design(settings=path)
    assert stated.options == dataclasses.replace(design.options, clearance=20)
    assert stated.total_cost == design.total_cost


def test_a_windio_file_keeps_its_names_and_units():
    plant = windcable.from_windio(STORED / "farm.yaml")
    assert plant.cables.name.tolist() == ["type 1", "type 2", "type 3", "type 4"]
    assert windcable.check(plant.layout, *plant[:3]).total_cost == COST


@pytest.fixture
def second(stored):
    return stored / "67e91dc"


@pytest.mark.parametrize(
    ("layout", "settings", "cost"),
    [
        ("rings.gpkg", "hand-over/settings.toml", 1_322_627),
        ("rings.geojson", "hand-over/settings.toml", 1_322_627),
        ("trenches.gpkg", "trenches.toml", 1_171_234),
    ],
)
def test_rings_and_trenches_keep_their_cost_and_their_metadata(layout, settings, cost, second):
    assert windcable.check(second / layout).total_cost == pytest.approx(cost, abs=1)
    verdict = windcable.check(second / layout, settings=second / settings)
    assert (verdict.valid, round(verdict.total_cost)) == (True, cost)
    # The bays are in no link's cost, so only the metadata can give this total.
    assert round(windcable.diff(second / layout, second / layout).summary["old_cost"]) == cost
    assert round(windcable.design(settings=second / settings).total_cost) <= cost


def test_a_hand_over_folder_and_its_layout_are_still_ours_to_replace(command, second):
    settings = shutil.copytree(second / "hand-over", second / "kept") / "settings.toml"
    outputs = "-o", second / "rings.gpkg", "--hand-over", second / "hand-over"
    done = command("design", "--settings", settings, *outputs)
    assert done.exit_code == 0, done.output
    assert windcable.__version__ in (second / "hand-over/report.html").read_text(encoding="utf-8")


def test_an_edit_of_a_released_layer_is_noticed(command, second):
    path = second / "rings.geojson"
    layer = json.loads(path.read_text(encoding="utf-8"))
    layer["features"][0]["geometry"]["coordinates"][0][0] += 50
    path.write_text(json.dumps(layer), encoding="utf-8")
    done = command("design", "--settings", second / "hand-over/settings.toml", "-o", path)
    assert "has been edited" in done.output


@pytest.mark.parametrize("name", ["tree.dxf", "tree.csv"])
def test_awkward_type_names_of_the_last_release_are_read(name, second):
    farm = second / name, second / "turbines.geojson", second / "substations.geojson"
    options = {"voltage_kv": 33, "crs": 32631}
    verdict = windcable.check(*farm, second / "cables.csv", turbine_mw=5, **options)
    assert (verdict.valid, round(verdict.total_cost)) == (True, 755_956)
    assert not windcable.check(*farm, second / "cables.csv", turbine_mw=6, **options).valid


def test_a_record_of_format_2_is_understood(second):
    manifest = second / "manifest.csv"
    rows = read_manifest(manifest, BatchOptions(), windcable.Control())
    fingerprint = dataclasses.replace(pack(rows[0]), version="0.1.0").fingerprint()
    summary = Folder(second / "batch", manifest, rows, False).finished(rows[0], fingerprint)
    assert round(summary["total_cost"]) == 680_003
    assert round(windcable.batch(manifest, second / "batch").total_cost[0]) == 680_003
