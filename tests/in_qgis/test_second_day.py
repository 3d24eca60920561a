import geopandas as gpd
import pandas as pd
import pytest
import tomllib
from farms import frames, layers_in, lines_layer
from variants_of_a_farm import edit_in_place

import windcable


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("second_day")


@pytest.fixture(scope="module")
def day(qgis, folder):
    return qgis.script("second_day.py", folder)


@pytest.fixture
def given(farm_files):
    return dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), farm_files))


def test_design_move_price_keep_design_again_diff_and_schedule(day, folder):
    first, priced, second, _ = day["totals"]
    assert (day["faults"], day["priced"]) == (0, [True, "categorizedSymbol"])
    assert day["survey"] == ["2027-05-01"]
    assert ["added", *day["moved"]] in day["changes"]
    assert [change for change, *_ in day["changes"] if change != "retyped"] == ["added", "removed"]
    assert (day["kept"], day["no_changes"]) == (3, 0)
    assert day["cost_changes"] == pytest.approx([priced - first, second - first, 0])
    schedule = pd.read_excel(folder / "schedule.xlsx")
    assert len(schedule) == 87
    assert day["moved"] in schedule[["from_id", "to_id"]].values.tolist()


def test_each_layer_has_its_own_name_and_knows_its_run(day):
    assert len(set(day["names"])) == 3
    assert f"{day['totals'][0]:,.0f}" in day["names"][0]
    assert f"{day['totals'][0]:,.0f}" in day["title"]
    runs = [tomllib.loads(abstract) for abstract in day["abstracts"]]
    assert [run["result"]["total_cost"] for run in runs] == pytest.approx(day["totals"][::2])
    assert "keep" in runs[1]["inputs"]


def test_the_command_repeats_a_run_with_memory_layers_and_a_selection(day, folder):
    assert windcable.design(settings=folder / "second.toml").total_cost == pytest.approx(
        day["totals"][2]
    )
    stored = tomllib.loads((folder / "second.toml").read_text(encoding="utf-8"))
    assert stored["keep"].startswith("second.inputs.gpkg|layername=keep_")
    assert stored["start"] == "priced.gpkg|layername=cables"


def test_a_script_overrides_the_settings_with_a_default(day):
    assert day["totals"][3] < day["totals"][0] - 1_000_000


def test_the_dialogs(qgis):
    report = qgis.script("dialogs.py", LANG="de_DE.UTF-8", LC_ALL="de_DE.UTF-8")
    for name, layers in (("design_offshore", 1), ("design_onshore", 3)):
        assert (report[name]["parameters"], len(report[name]["layers"])) == (12, layers)
        cables = f"{report[name]['folder']}/settings.toml"
        with open(cables, "rb") as file:
            stored = tomllib.load(file)
        assert ("derating" in stored) == ("trench_price" in stored) == (layers == 3)
    assert (report["lost"], report["hidden"]) == ([], [])
    assert (report["groups"]["Gräben"], report["groups"]["Verlegung"]) == (True, False)
    assert report["filled_for_check"] == []
    assert report["label"].startswith("Gebietsgrenze")
    assert report["description"] == "Regeln: Sicherheitsabstand (m)"
    assert report["choices"][0] == "verzweigt (branched)"
    assert report["topologies"] == ["Kabel (Ringe", "Kabel (verzweigt"]
    assert report["others"] == "Die Datei setzt außerdem: effort."
    assert all(report["help"])


def test_the_settings_outrank_what_a_dialog_has_left_alone(run_in_qgis, given, tmp_path):
    (settings := tmp_path / "run.toml").write_text("effort = 'quick'\ntrench_price = 300")
    output = tmp_path / "out.gpkg"
    for shown, meant in ((90, 300), (200, 200)):
        prices = {"TRENCH_PRICE": shown, "ROAD_TRENCH_PRICE": 40}
        done = run_in_qgis("design_onshore", **given, **prices, SETTINGS=settings, OUTPUT=output)
        assert done.ok, done.log
        assert ("trench_price = 200.0 instead of 300.0" in done.log) == (shown == 200)
        assert ("default: trench_price = 300.0, not 90.0" in done.log) == (shown == 90)
        trenches = gpd.read_file(output, layer="trenches")
        assert trenches.cost.sum() == pytest.approx(meant * trenches.length_m.sum())
    settings.write_text("effort = 'quick'\ntopology = 'ring'")
    lines_layer([[(0, 0), (1, 1)]], mine=[1]).to_file(output, layer="export")
    done = run_in_qgis("design_offshore", **given, TOPOLOGY=0, SETTINGS=settings, OUTPUT=output)
    assert done.ok, done.log
    sizes = {name: len(gpd.read_file(output, layer=name)) for name in layers_in(output)}
    assert (sizes.pop("cables") > 12, sizes) == (True, {"trenches": 0, "export": 1})


def test_the_settings_alone_repeat_a_run_whose_edits_are_not_replaced(run_in_qgis, tmp_path):
    design = windcable.design(*frames(), effort="quick")
    design.save_settings(settings := tmp_path / "run.toml")
    output = tmp_path / "out.gpkg"
    for _ in range(2):
        done = run_in_qgis("design", SETTINGS=settings, OUTPUT=output)
        assert done.ok, done.log
    assert gpd.read_file(output).geometry.geom_equals_exact(design.cables.geometry, 0).all()
    done = run_in_qgis("check", LAYOUT=output, SETTINGS=settings, OUTPUT="TEMPORARY_OUTPUT")
    assert done.results["TOTAL_COST"] == pytest.approx(design.total_cost)
    edit_in_place(output, lambda cables: cables.assign(cable_type="by hand"))
    assert "has been edited" in run_in_qgis("design", SETTINGS=settings, OUTPUT=output).log
    assert "Missing argument TURBINES" in run_in_qgis("design", OUTPUT="TEMPORARY_OUTPUT").log


def test_a_layout_from_a_table_is_priced_and_handed_over(run_in_qgis, given, tmp_path):
    cables = windcable.design(*frames(), effort="quick").cables
    layout = (
        cables[["from_id"]].rename(columns={"from_id": "crew"}).assign(wkt=cables.geometry.to_wkt())
    )
    layout.to_csv(tmp_path / "drawn.csv", index=False)
    outputs = {"OUTPUT": "TEMPORARY_OUTPUT", "PRICED": "TEMPORARY_OUTPUT"}
    outputs |= dict.fromkeys(("SCHEDULE", "DIAGRAM", "HAND_OVER"), "TEMPORARY_OUTPUT")
    done = run_in_qgis("check", LAYOUT=tmp_path / "drawn.csv", **given, CRS="EPSG:32631", **outputs)
    assert done.ok, done.log
    assert [row["crew"] for row in done.temporary["PRICED"]["rows"]] == cables.from_id.tolist()
    assert len(pd.read_excel(done.results["SCHEDULE"])) == 12
    assert done.results["DIAGRAM"].endswith(".svg")
    again = windcable.check(cables, settings=f"{done.results['HAND_OVER']}/settings.toml")
    assert again.total_cost == pytest.approx(done.results["TOTAL_COST"])


def test_check_takes_each_site_on_its_own(run_in_qgis, tmp_path):
    *nodes, cables = frames()
    given = {"CABLES": tmp_path / "c.csv", "SITE_FIELD": "park", "FEEDER_COUNT": 3, "EFFORT": 0}
    cables.to_csv(given["CABLES"], index=False)
    for key, layer in zip(("TURBINES", "SUBSTATIONS"), nodes):
        sites = [layer.assign(park="a"), layer.assign(park="b", geometry=layer.translate(9000))]
        pd.concat(sites).to_file(given.setdefault(key, tmp_path / f"{key}.gpkg"))
    designed = run_in_qgis("design", **given, OUTPUT=tmp_path / "o.gpkg")
    outputs = {"OUTPUT": "TEMPORARY_OUTPUT", "PRICED": tmp_path / "p.gpkg"}
    done = run_in_qgis("check", **given, LAYOUT=tmp_path / "o.gpkg", **outputs)
    assert done.results["FAULTS"] == 0, done.log
    assert done.results["TOTAL_COST"] == pytest.approx(designed.results["TOTAL_COST"])
    assert gpd.read_file(tmp_path / "p.gpkg").park.tolist() == ["a"] * 12 + ["b"] * 12
