import shutil
import sys

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest
import shapely
import tomllib
from farms import frames
from grounds import hills, shapes_layer, write_raster
from variants_of_a_farm import designed

import windcable
from windcable import messages
from windcable.cli.requests import handle
from windcable.gis.writing.toml_text import line_of
from windcable.options import DesignOptions

WALL, POND = (shapes_layer([shapely.box(*b)]) for b in [(1240, 0, 1380, 2000), (0, 600, 900, 680)])


@pytest.fixture
def settings(tmp_path):
    def write(text, name="run.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def same(one, other):
    pd.testing.assert_frame_equal(one.to_wkb(), other.to_wkb())


def test_a_saved_run_gives_the_same_layout_after_its_folder_has_moved(
    command, tmp_path, monkeypatch
):
    (data := tmp_path / "here" / "da ta").mkdir(parents=True)
    turbines, substations, cables = frames()
    turbines.rename(columns={"id": '=1+1 <b>& "\\'}).to_file(data / "farm.gpkg", layer="t")
    substations.to_file(data / "farm.gpkg", layer="s")
    cables.to_csv(data / "cables.csv", index=False)
    pd.concat([WALL, POND]).assign(kind=["a/b", "c"]).to_file(data / "wall.gpkg")
    POND.to_file(data / "pond.shp")
    write_raster(data / "heights.tif", 30 * hills(1))
    monkeypatch.chdir(data)
    done = command(
        *("design", "farm.gpkg|layername=t", data / "farm.gpkg|layername=s", "cables.csv"),
        *("--obstacles", "wall.gpkg|subset=kind='a/b'", "--obstacles", "pond.shp", "--balanced"),
        *(
            "--elevation",
            "heights.tif",
            "--id-field",
            '=1+1 <b>& "\\',
            "--seed",
            5,
            "--slack",
            1e-5,
        ),
        *("--effort", "quick", "-o", tmp_path / "first.gpkg", "--save-settings", "../run.toml"),
    )
    assert done.exit_code == 0, done.output
    monkeypatch.chdir(tmp_path)
    moved = shutil.move(data.parent, tmp_path / "there") / "run.toml"
    stored = tomllib.loads(moved.read_text(encoding="utf-8"))
    assert (stored["version"], stored["id_field"]) == (1, '=1+1 <b>& "\\')
    assert stored["obstacles"] == ["da ta/wall.gpkg|subset=kind='a/b'", "da ta/pond.shp"]
    assert command("design", "--settings", moved, "-o", "second.gpkg").exit_code == 0
    same(gpd.read_file("first.gpkg"), gpd.read_file("second.gpkg"))
    assert command("check", "first.gpkg", "--settings", moved).exit_code == 0


@pytest.mark.parametrize("variant", ["mixed", "ring in trenches"])
def test_frames_are_copied_beside_the_settings(variant, tmp_path):
    (tmp_path / "a").mkdir()
    for _ in range(2):
        designed(variant).save_settings(tmp_path / "a" / "run.toml")
    again = windcable.design(settings=(tmp_path / "a").rename(tmp_path / "b") / "run.toml")
    same(again.cables, designed(variant).cables)


def test_a_copy_replaces_neither_the_user_s_layer_nor_that_of_older_settings(tmp_path):
    POND.to_file(copies := tmp_path / "run.inputs.gpkg", layer="turbines")
    turbines, *others = frames()
    windcable.design(turbines, *others, effort="quick").save_settings(tmp_path / "run.toml")
    shutil.copy(tmp_path / "run.toml", tmp_path / "mine.toml")
    windcable.design(turbines[2:], *others, effort="quick").save_settings(tmp_path / "run.toml")
    runs = [windcable.design(settings=tmp_path / name) for name in ("mine.toml", "run.toml")]
    assert [len(run.cables) for run in runs] == [12, 10]
    assert (len(pyogrio.list_layers(copies)), len(gpd.read_file(copies, layer="turbines"))) == (
        5,
        1,
    )


@pytest.mark.parametrize("language", ["en", "de"])
def test_a_saved_file_lists_every_option_and_its_defaults_are_valid(
    language, tmp_path, monkeypatch
):
    monkeypatch.setattr(messages, "_language", language)
    designed("plain").save_settings(path := tmp_path / "run.toml")
    lines = [line.removeprefix("# ") for line in path.read_text(encoding="utf-8").splitlines()]
    names = set(DesignOptions.described()) - {"settings"}
    own = [line for line in lines if line.split(" = ")[0] in names]
    assert len(own) == len(names)
    values = tomllib.loads("\n".join(line for line in own if " =  #" not in line))
    assert DesignOptions(**values) == designed("plain").options


def test_flags_override_the_file_even_with_a_default(summary_of, farm_files, settings):
    path = settings('effort = "quick"\nseed = 9\nmax-feeders = 3\nbound = true')
    found = summary_of(*farm_files, "--settings", path)
    assert (found["effort"], found["seed"], found["feeders"], "gap" in found) == (
        "quick",
        9,
        3,
        True,
    )
    found = summary_of(*farm_files, "--settings", path, "--seed", 1, "--no-bound")
    assert (found["effort"], found["seed"], "gap" in found) == ("quick", 1, False)
    assert windcable.design(*farm_files, settings=path, seed=2, bound=None).summary["seed"] == 2


def test_the_log_names_what_is_overridden(command, farm_files, settings, tmp_path):
    path = settings('effort = "quick"\nslack = 0.1\nbay_price = 5')
    words = "--settings", path, "--slack", 0.2, "--bay-price", 5, "-o", tmp_path / "a.gpkg"
    assert "counts: slack = 0.2 instead of 0.1." in command("design", *farm_files, *words).output


def test_layers_that_replace_those_of_the_file_are_warned_of(farm_files, settings, tmp_path):
    WALL.to_file(tmp_path / "wall.gpkg")
    path = settings('effort = "quick"\nobstacles = "wall.gpkg"')
    assert "not used: " in windcable.design(*farm_files, settings=path, obstacles=POND).warnings[0]
    both = [POND, tmp_path / "wall.gpkg"]
    assert windcable.design(*farm_files, settings=path, obstacles=both).warnings == []


def test_every_command_of_a_farm_takes_one_file(command, farm_files, settings, tmp_path):
    inputs = "turbines = 'turbines.gpkg'\nsubstations = 'substations.gpkg'\ncables = 'cables.csv'\n"
    path = settings(inputs + "effort = 'quick'\nmethods = ['mst']\ncount = 2\ntolerance = 5")
    layout, again = tmp_path / "layout.gpkg", ["--save-settings", tmp_path / "again.toml"]
    for words in (
        ["design", "-o", layout, *again],
        ["check", layout, *again],
        ["compare", *again],
        ["to-windio", layout, "-o", tmp_path / "farm.yaml"],
        ["place-substations", "-o", tmp_path / "placed.gpkg", *again],
    ):
        done = command(*words, "--settings", path)
        assert (done.exit_code, "does not use" in done.output) == (0, True), done.output
    assert len(windcable.place_substations(settings=again[1]).substations) == 2
    assert "Missing argument CABLES" in command("design", *farm_files[:2], "-o", layout).output


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max_feeder = 3", "no option 'max_feeder'. The most similar is 'max_feeders'"),
        ("version = 2", "version 2.*newer"),
        ("version = true", "version True"),
        ("seed = 1\nseed = 2", "not TOML.*'seed' is given twice"),
        ("seed\u00a0= 1", "non-breaking space"),
        ("max_feeders = 1\nmax-feeders = 2", "given twice"),
        ("slack = 0,02", "slack = 0,02\n.*decimal point"),
        ("effort = quick", "quotation marks"),
        ('border = "C:\\Users\\a.shp"', "Write a path with /"),
        ('border = "data\\turbines.shp"', "Write a path with /"),
        ("[rules]\nmax_feeders = 3", "no sections"),
        ("max_feeders = '3'", "must be a number"),
        ("slack = nan", "must be a number"),
        ("balanced = 'no'", "True or False"),
        ("topology = ['ring']", "one of branched"),
        ("id_field = 1.5", "must be a text"),
        ("border = ''", "must be a text"),
        ("border = ['a', 'b']", "limit is 1"),
        ("border = { file = 'a' }", "must be a text"),
        ("derating = 2020-01-01", "must be a number"),
        ("methods = 3", "one of auto"),
        ("settings = 'other.toml'", "no option 'settings'"),
        pytest.param("#" * 1_000_001, "beyond the limit", id="large"),
        pytest.param("seed = " + "[" * 5000, "not TOML", id="deep"),
        pytest.param("seed = " + "9" * 400, "at most", id="huge"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(text, message, settings):
    with pytest.raises(windcable.InputError, match=rf"(?s)^Settings \(run.toml\): .*{message}"):
        windcable.design(*frames(), settings=settings(text))


@pytest.mark.filterwarnings("ignore:.crs. was not provided")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_windows(encoding, tmp_path):
    (tmp_path / "Süd").mkdir()
    WALL.set_crs(None, allow_override=True).to_file(tmp_path / "Süd" / "wall.shp")
    text = "effort = 'quick'\r\nobstacles = { file = 'Süd\\wall.shp', crs = 32631 }\r\n"
    (tmp_path / "run.toml").write_bytes(text.encode(encoding))
    result = windcable.design(*frames(), settings=tmp_path / "run.toml")
    same(result.cables, windcable.design(*frames(), effort="quick", obstacles=WALL).cables)
    result.save_settings(tmp_path / "again.toml")
    stored = tomllib.loads((tmp_path / "again.toml").read_text(encoding="utf-8"))
    assert stored["obstacles"] == {"file": "Süd/wall.shp", "crs": "EPSG:32631"}


def test_settings_that_are_edited_or_in_use_are_not_replaced(command, farm_files, tmp_path):
    path = tmp_path / "run.toml"
    words = (
        "design",
        *farm_files,
        "--effort=quick",
        "-o",
        tmp_path / "a.gpkg",
        "--save-settings",
        path,
    )
    assert command(*words).exit_code == command(*words, "--seed", 2).exit_code == 0
    assert "replace an input" in command(*words, "--settings", path).output
    path.write_text(edited := path.read_text().replace("seed = 2", "seed = 3"))
    assert "not a result of ours" in command(*words).output
    assert path.read_text() == edited


def test_the_layer_knows_its_run(command, farm_files, tmp_path):
    output, titles = tmp_path / "out.gpkg", set()
    for count in (3, 4):
        words = "--effort=quick", "--bound", "--feeder-count", count
        assert command("design", *farm_files, *words, "-o", output).exit_code == 0
        metadata = pyogrio.read_info(output, layer="cables")["layer_metadata"]
        titles.add(metadata["IDENTIFIER"])
    run, summary = (
        tomllib.loads(metadata["DESCRIPTION"]),
        windcable.design(*farm_files, effort="quick", bound=True, feeder_count=4).summary,
    )
    assert len(titles) == 2
    for key in ("total_cost", "gap"):
        assert run["result"][key] == pytest.approx(summary[key], abs=1e-6)
    assert (run["settings"]["feeder_count"], run["inputs"]["cables"]) == (4, str(farm_files[2]))
    assert "SHA-256" in metadata["DESCRIPTION"]


@pytest.mark.parametrize(
    "value", ['"\\\n\x1b\x7f Süd', 1e-5, 1e20, [], [1, 0.83], [{"file": "a" * 200, "crs": "b"}] * 2]
)
def test_a_value_takes_one_line_and_is_read_back(value):
    line = line_of("name", value)
    assert ("\n" in line, tomllib.loads(f"{line}  # remark")) == (False, {"name": value})


@pytest.mark.parametrize("name", ["design", "check", "batch"])
def test_without_tomlkit_qgis_asks_for_the_set_up_before_the_work(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "tomlkit", None)
    request = {"language": "en", "layers": {}, "options": {}, "input_files": [], "outputs": []}
    with pytest.raises(windcable.WindcableError, match="Set up the solver"):
        handle({**request, "command": name}, windcable.Control(), print)


def test_the_help_has_the_groups_of_the_dialog(command):
    text = command("design", "--help").output
    places = [text.index(f"\n{group.value}:\n") for group in DesignOptions.by_group()]
    assert places == sorted(places)
    assert "--keep" in text.partition("\nSteering:")[2].partition("\n\n")[0]
