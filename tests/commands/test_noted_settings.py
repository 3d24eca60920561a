"""A result carries its rules, so `check` needs nothing beside it."""

import shutil

import pytest
import shapely
from farms import ORIGIN, frames, lines_layer
from grounds import hills, shapes_layer, write_raster
from variants_of_a_farm import edit_in_place

import windcable

RULES = "--topology ring --bay-price 900 --trench-price 70 --derating 1,0.9 --effort quick"


@pytest.fixture
def designed(command, farm_files, tmp_path, monkeypatch):
    """A run with relative paths in the folder `farm`, and its total."""
    (folder := tmp_path / "farm").mkdir()
    names = [shutil.move(path, folder).rpartition("/")[2] for path in farm_files]
    write_raster(folder / "heights.tif", 40 * hills(1))
    for number in (1, 2):
        zone = shapes_layer([shapely.box(0, 900 * number, 3000, 900 * number + 400)])
        zone.to_file(folder / "zones.gpkg", layer=f"zone <{number}")
    zones = [word for n in (1, 2) for word in ("--zones", f"zones.gpkg|layername=zone <{n}")]
    ground = "--elevation", "heights.tif", *zones, "--zone-price", 25
    monkeypatch.chdir(folder)

    def run(output, *more):
        done = command("design", *names, *RULES.split(), *ground, *more, "-o", output)
        assert done.exit_code == 0, done.output
        monkeypatch.chdir(tmp_path)
        return folder / output, done.stdout.split(";")[0].split()[-1]

    return run


def total_of(command, *words):
    done = command("check", *words)
    assert done.exit_code == 0, done.output
    return done.stdout.split(";")[1].split()[-1]


@pytest.mark.parametrize("name", ["out.gpkg", "out.geojson"])
def test_a_layout_alone_is_priced_as_its_run_also_after_a_move(name, designed, command, tmp_path):
    path, total = designed(name)
    assert total_of(command, path) == total
    assert total_of(command, shutil.copy(path, tmp_path / f"alone{path.suffix}")) == total
    path.parent.rename(tmp_path / "moved")
    assert total_of(command, f"moved/{name}") == total


def test_an_input_beside_a_copied_layout_is_taken_with_a_warning_if_it_differs(designed, command):
    path, _ = designed("out.gpkg")
    copy = shutil.copytree(path.parent, path.parent.with_name("copy"))
    assert "differs" not in command("check", copy / path.name).stderr
    write_raster(copy / "heights.tif", 80 * hills(2))
    assert "heights.tif lies beside it" in command("check", copy / path.name).stderr


def test_what_is_given_overrides_the_metadata(designed, command):
    path, _ = designed("out.gpkg")
    whole, without = windcable.check(path), windcable.check(path, bay_price=0)
    assert whole.total_cost - without.total_cost == pytest.approx(900 * whole.summary["feeders"])
    assert "From the layout's metadata: " in command("check", path).stderr


def test_with_all_three_inputs_the_metadata_only_warns(designed):
    path, _ = designed("out.gpkg")
    verdict = windcable.check(path, *frames())
    assert verdict.summary["bay_cost"] == 0
    assert "options that are not given now" in verdict.summary["warnings"][0]


def test_a_priced_layer_carries_the_rules_but_is_judged_with_its_drawn_types(designed, command):
    path, total = designed("out.gpkg")
    assert total_of(command, path, "--priced", "priced.gpkg") == total_of(command, "priced.gpkg")
    assert total_of(command, "priced.gpkg") == total
    edit_in_place(path.parent.parent / "priced.gpkg", lambda own: own.assign(cable_type="thin"))
    assert "overload" in set(windcable.check("priced.gpkg").faults["kind"])


def test_an_input_that_is_gone_is_named_and_may_be_given(designed, command):
    path, total = designed("out.gpkg")
    (path.parent / "heights.tif").rename("elsewhere.tif")
    done = command("check", path)
    assert (done.exit_code, "heights.tif, which is gone" in done.stderr) == (2, True)
    assert total_of(command, path, "--elevation", "elsewhere.tif") == total


def test_forbidden_links_are_judged_for_as_long_as_they_can_be_found(designed, command):
    ends = shapely.get_coordinates(frames()[0].geometry[:2]) - ORIGIN
    lines_layer([ends]).to_file("forbid.gpkg")
    path, total = designed("out.gpkg", "--forbid", "forbid.gpkg")
    assert "forbid = " in command("check", path).stderr
    (path.parent / "forbid.gpkg").unlink()
    assert total_of(command, path) == total


def test_frames_cannot_be_found_again_and_a_strange_layer_has_no_rules():
    design = windcable.design(*frames(), effort="quick", bay_price=500)
    with pytest.raises(windcable.InputError, match="turbines"):
        windcable.check(design.cables)
    with pytest.raises(windcable.InputError, match="Missing argument TURBINES"):
        windcable.check(lines_layer([[(0, 0), (1, 1)]]))
