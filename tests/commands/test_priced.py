import json
import pickle

import geopandas as gpd
import pandas as pd
import pyogrio
import pytest
import shapely
from farms import frames, lines_layer, links_of, point_frame
from variants_of_a_farm import VARIANTS, designed, edit_in_place, farm, options_of

import windcable

ROW = (
    point_frame([(1000, 0), (2000, 0), (2000, 1000)], "T"),
    point_frame([(0, 0)], "S"),
    pd.DataFrame({"name": ["one", "three"], "capacity": [1, 3], "cost_per_m": [10, 25]}),
)
STRING = [[(0, 0), (1000, 0)], [(2000, 0), (1000, 0)], [(2000, 1000), (2000, 0)]]


def check(layout, **options):
    return windcable.check(layout, *ROW, control=windcable.Control.silent(), **options)


@pytest.fixture
def row_files(tmp_path):
    paths = [tmp_path / name for name in ("t.gpkg", "s.gpkg", "c.csv")]
    for frame, path in zip(ROW, paths):
        frame.to_csv(path, index=False) if path.suffix == ".csv" else frame.to_file(path)
    return paths


@pytest.mark.parametrize("variant", VARIANTS)
def test_an_untouched_result_gives_the_same_layer(variant):
    cables = designed(variant).cables
    priced = windcable.check(cables, *farm(), **options_of(variant)).priced
    pd.testing.assert_frame_equal(priced.to_wkb(), cables.to_wkb(), rtol=1e-9)


@pytest.mark.parametrize("variant", ["obstacle", "ring"])
def test_neither_the_order_nor_the_direction_of_the_lines_counts(variant):
    cables = designed(variant).cables
    drawn = cables.set_geometry(cables.reverse()).sample(frac=1, random_state=1)
    priced = windcable.check(drawn, *farm(), **options_of(variant)).priced
    tables = (each.to_wkb().sort_values(["from_id", "to_id"]) for each in (priced, cables))
    pd.testing.assert_frame_equal(*(each.reset_index(drop=True) for each in tables), rtol=1e-9)


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson", ".shp", ".csv", ".xlsx", ".dxf"])
def test_each_format_of_a_result_is_priced_again_into_its_own_fields(
    suffix, command, farm_files, tmp_path
):
    first, priced = tmp_path / f"first{suffix}", tmp_path / "priced.gpkg"
    options = "--crs", 32631, "--effort", "quick", "--turbine-mw", 5, "--failure-rate", 0.01
    command("design", *farm_files, *options, "-o", first)
    done = command("check", first, *farm_files, *options, "--priced", priced)
    assert done.exit_code == 0, done.output
    expected = windcable.design(*farm_files, effort="quick", turbine_mw=5, failure_rate=0.01).cables
    assert list(gpd.read_file(priced)) == list(expected)
    assert gpd.read_file(priced).cost.tolist() == pytest.approx(expected.cost.tolist())


def test_a_moved_cable_gets_its_loads_types_and_costs_and_can_be_kept(command, row_files, tmp_path):
    drawn, priced, summary = (tmp_path / name for name in ("drawn.gpkg", "p.gpkg", "s.json"))
    lines_layer(STRING, cable_type=["three", "one", "three"]).to_file(drawn)
    assert command("check", drawn, *row_files).exit_code == 1
    done = command("check", drawn, *row_files, "--priced", priced, "--summary", summary)
    assert done.exit_code == 0
    assert "(one > three)" in done.output
    assert "(three > one)" in done.output
    cables = gpd.read_file(priced)
    assert cables[["from_id", "to_id", "load", "cable_type", "cost"]].values.tolist() == [
        ["T1", "S1", 3, "three", 25_000],
        ["T2", "T1", 2, "three", 25_000],
        ["T3", "T2", 1, "one", 10_000],
    ]
    assert json.loads(summary.read_text())["total_cost"] == 60_000
    assert links_of(windcable.design(*ROW, keep=priced).cables) == links_of(cables)
    assert windcable.design(*ROW, start=priced).total_cost <= 60_000


def test_drawn_types_are_kept_on_request_unless_a_link_has_two():
    thick = lines_layer(STRING, cable_type=["three"] * 3)
    assert check(thick).priced.cost.sum() == 60_000
    assert check(thick, types="drawn").priced.cost.sum() == check(thick).total_cost == 75_000
    halves = [*STRING[:2], [(2000, 1000), (2000, 600)], [(2000, 600), (2000, 0)]]
    pieces = lines_layer(halves, cable_type=["three"] * 3 + ["one"], executor=list("abcd"))
    assert check(pieces).priced.executor.tolist() == ["a", "b", "d"]
    with pytest.raises(windcable.InputError, match="several cable types"):
        check(pieces, types="drawn").as_design()


def test_the_user_s_fields_stay_with_their_types_and_no_design_replaces_them(
    command, row_files, tmp_path
):
    drawn, priced = tmp_path / "drawn.gpkg", tmp_path / "priced.gpkg"
    own = {
        "Remark": ["=1+1", None, "<b>&"],
        "lot": pd.array([7, None, 9], "Int32"),
        "buried": pd.array([True, None, False], "boolean"),
        "cost": ["quoted", "", "open"],
        "ring": [1.5, 2.5, None],
    }
    lines_layer(STRING, **own)[::-1].to_file(drawn)
    for _ in range(2):
        assert command("check", drawn, *row_files, "--priced", priced).exit_code == 0
    before, after = (gpd.read_file(path) for path in (drawn, priced))
    renamed = before[::-1].reset_index(drop=True).rename(columns={"cost": "drawn_cost"})
    names = list(renamed)[:-1]
    pd.testing.assert_frame_equal(after[names], renamed[names])
    types = [list(pyogrio.read_info(path)["dtypes"][-5:]) for path in (drawn, priced)]
    assert types[0] == types[1]
    assert "would be lost: Remark" in command("design", *row_files, "-o", priced).output
    assert "replace an input" in command("check", priced, *row_files, "--priced", priced).output


def test_a_line_through_a_whole_string_gives_its_fields_to_each_link():
    string = lines_layer([[(0, 0), (1000, 0), (2000, 0), (2000, 1000)]], executor=["north"])
    assert check(string).priced.executor.tolist() == ["north"] * 3


def test_the_fields_of_a_feature_that_is_off_do_not_pass_for_the_user_s():
    options = {**options_of("ring"), "failure_rate": None}
    priced = windcable.check(designed("ring").cables, *farm(), **options).priced
    assert "failure_cost" not in priced
    assert "open" in priced


@pytest.mark.parametrize("topology", ["branched", "ring"])
@pytest.mark.parametrize(
    ("lines", "feeders"),
    [
        ([STRING[0], STRING[2]], [1, 0]),
        (STRING[1:], [0, 0]),
        ([*STRING, [(0, 0), (2000, 1000)], [(1000, 0), (2000, 1000)]], None),
        ([[(500, 500), (600, 600)]], []),
    ],
)
def test_a_faulty_layout_is_priced_and_handed_over_too(lines, feeders, topology, tmp_path):
    cables = ROW[2].assign(resistance_ohm_per_km=0.1)
    options = {"voltage_kv": 33, "turbine_mw": 5, "topology": topology}
    verdict = windcable.check(lines_layer(lines), *ROW[:2], cables, **options)
    design = verdict.as_design()
    design.hand_over(tmp_path)
    assert design.cables.cost.sum() == pytest.approx(verdict.total_cost)
    assert len(set(design.schedule.tag)) == len(design.cables)
    if feeders is not None:
        assert design.cables.feeder.tolist() == feeders
        assert "Not connected" in (tmp_path / "diagram.svg").read_text(encoding="utf-8")
    for message in verdict.faults.message:
        assert message in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_feature_without_a_line_is_named():
    drawn = lines_layer([*STRING, STRING[0]])
    drawn.loc[3, "geometry"] = shapely.LineString()
    assert "no geometry: 4" in " ".join(check(drawn).summary["warnings"])


def test_a_verdict_can_go_to_another_process():
    verdict = windcable.check(windcable.design(*frames(), effort="quick").cables, *frames())
    assert len(pickle.loads(pickle.dumps(verdict)).priced) == 12


def with_one_line_bent(cables):
    start, *_, end = cables.geometry[0].coords
    bend = (start[0] + end[0]) / 2 + 20, (start[1] + end[1]) / 2 + 20
    return cables.set_geometry([shapely.LineString([start, bend, end]), *cables.geometry[1:]])


@pytest.mark.parametrize("suffix", [".gpkg", ".geojson"])
@pytest.mark.parametrize(
    "change",
    [
        with_one_line_bent,
        lambda cables: cables[1:],
        lambda cables: cables.assign(cable_type=["thicker", *cables.cable_type[1:]]),
    ],
)
def test_hand_edits_are_not_replaced(change, suffix, command, farm_files, tmp_path):
    words = "design", *farm_files, "--effort=quick", "-o", (path := tmp_path / f"cables{suffix}")
    assert command(*words).exit_code == command(*words, "--max-feeders", 3).exit_code == 0
    edit_in_place(path, change)
    edited = path.read_bytes()
    assert "has been edited" in command(*words).output
    assert path.read_bytes() == edited


def test_the_report_s_command_keeps_the_types_that_were_judged():
    cables = designed("plain").cables.assign(cable_type=frames()[2].name.iloc[-1])
    assert "--types drawn" in windcable.check(cables, *frames()).as_design().to_html()


def test_options_of_the_layout_s_run_that_are_left_out_are_named():
    options = {"slack": 0.05, "topology": "radial"}
    cables = windcable.design(*frames(), effort="quick", seed=4, **options).cables
    (warning,) = windcable.check(cables, *frames()).summary["warnings"]
    assert "not given now: topology, slack." in warning
    assert windcable.check(cables, *frames(), **options).summary["warnings"] == []
    cables.attrs["description"] = "settings = 1\nBy the surveyor"
    assert windcable.check(cables, *frames()).summary["warnings"] == []
