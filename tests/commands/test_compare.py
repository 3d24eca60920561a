"""Any option or input can be varied, and each row keeps its layout."""

import xml.etree.ElementTree as ET

import geopandas as gpd
import pandas as pd
import pytest
from farms import frames, point_frame

import windcable
from windcable import InfeasibleError, InputError
from windcable.options import CompareOptions
from windcable.options.variations import lines_of

TURBINES, SUBSTATIONS, CABLES = FARM = frames()


def test_each_combination_is_the_design_that_it_names(tmp_path):
    tables, grid = [CABLES, CABLES[:1]], point_frame([(-5000, 0)], "G")
    common = {"effort": "quick", "bay_price": 1000, "grid_point": grid, "export_price": 300}
    outputs = {"chart": tmp_path / "chart.svg", "layouts": tmp_path / "layouts"}
    vary = {"max_feeders": [None, 3], "cables": tables}
    table = windcable.compare(TURBINES, SUBSTATIONS, vary=vary, **outputs, **common)
    assert (table.method.tolist(), table.max_feeders[2:].tolist()) == (["auto"] * 4, [3, 3])
    assert "too few feeders" in table.error[3] and table.file[3] == ""
    for row, cables, feeders in zip(table[:3].itertuples(), tables * 2, [None, None, 3]):
        design = windcable.design(TURBINES, SUBSTATIONS, cables, max_feeders=feeders, **common)
        assert row.total_cost == design.total_cost == pytest.approx(row.investment + row.bay_cost)
        assert row.cost_with_export == design.total_cost + design.summary["export_cost"]
        assert row.ratio == row.cost_with_export / table.cost_with_export.min()
        kept = gpd.read_file(outputs["layouts"] / row.file, layer="cables")
        assert kept.cost.sum() == pytest.approx(row.investment)
    rows = ET.parse(outputs["chart"]).findall("{*}g[@class='row']")
    widths = [sum(float(bar.get("width")) for bar in row.findall("{*}rect")) for row in rows]
    assert [width / min(widths[:3]) for width in widths[:3]] == pytest.approx(table.ratio[:3], 2e-3)
    assert "too few feeders" in "".join(rows[3].itertext())


def test_the_command_keeps_all_beside_its_table_and_the_settings_repeat_it(
    command, farm_files, tmp_path
):
    CABLES.assign(cost_per_m=[90, 170]).to_csv(other := tmp_path / "<b>,&.csv", index=False)
    vary = "--vary", f'cables={farm_files[2]},"{other}"', "--vary", "allow-crossings=no,yes"
    outputs = "-o", tmp_path / "rows.csv", "--save-settings", tmp_path / "run.toml"
    done = command("compare", *farm_files[:2], *vary, "--effort", "quick", *outputs)
    assert done.exit_code == 0, done.output
    table = pd.read_csv(tmp_path / "rows.csv")
    assert table.allow_crossings.tolist() == [False, True] * 2 and table.cables[3] == str(other)
    assert "cables=<b>,&" in "".join(ET.parse(tmp_path / "rows.svg").getroot().itertext())
    layouts = [tmp_path / "rows_layouts" / name for name in table.file]
    assert windcable.check(layouts[2]).total_cost == pytest.approx(table.total_cost[2])

    before = [path.stat().st_mtime_ns for path in layouts]
    again = command("compare", "--settings", tmp_path / "run.toml", *outputs[:2])
    assert (again.exit_code, again.stdout) == (0, done.stdout)
    assert [path.stat().st_mtime_ns for path in layouts] == before
    other_columns = command("compare", *farm_files, "--vary", "effort=quick", *outputs[:2])
    assert other_columns.exit_code == 0, other_columns.output


def test_methods_and_topologies_multiply_and_a_full_rating_is_for_the_rings():
    options = {"topologies": ["radial", "ring"], "ring_rating": "full", "effort": "quick"}
    table = windcable.compare(*FARM, vary="seed=2", methods="auto,mst", **options)
    assert table[["topology", "method"]].agg(" ".join, axis=1)[table.error == ""].tolist() == [
        "radial auto",
        "ring auto",
    ]


def test_if_no_row_has_a_layout_the_first_error_is_raised():
    with pytest.raises(InfeasibleError, match="too few feeders"):
        windcable.compare(*FARM, vary={"max_feeders": 1})


def test_costs_in_two_currencies_are_compared_with_a_warning(tmp_path, caplog):
    for unit in "EUR", "GBP":
        table = FARM[2].rename(columns={"cost_per_m": f"cost ({unit}/m)"})
        table.to_csv(tmp_path / f"{unit}.csv", index=False)
    vary = {"cables": [tmp_path / "EUR.csv", tmp_path / "GBP.csv"]}
    windcable.compare(*FARM, vary=vary, effort="quick", jobs=1)
    assert "EUR, GBP" in caplog.text


def test_values_are_read_as_their_options_are():
    lines = ["--Voltage-KV = 66, 132", 'derating=,"1,0.8"\nturbine_sectors="10-20,90-100"']
    assert CompareOptions(vary=lines).vary == {
        "voltage_kv": (66, 132),
        "derating": (None, (1, 0.8)),
        "turbine_sectors": ("10-20,90-100",),
    }
    texts = {"cables": ("C:\\a, b.csv", "c.csv"), "border": (None, "d.shp")}
    assert CompareOptions(vary=lines_of(texts)).vary == texts


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ("voltage=66", "most similar is 'voltage_kv'"),
        ("voltage_kv", "NAME=A,B"),
        ("voltage_kv=66,high", "must be a number, not 'high'"),
        ("bay_price=1,000,000", "without separators of thousands"),
        ("straight=maybe", "True or False"),
        ("cables=a.csv,", "empty value"),
        (["seed=1", "seed=2"], "one list of values for 'seed'"),
        ({"seed": []}, "one list of values for 'seed'"),
        ({"seed": range(77), "bay_price": range(13)}, "1,001 combinations; the limit is 1,000"),
    ],
)
def test_a_wrong_variation_is_refused_before_any_work(vary, message):
    with pytest.raises(InputError, match=message):
        windcable.compare(*FARM, vary=vary)


def test_a_settings_file_cannot_send_the_farm_to_a_cluster(tmp_path):
    (path := tmp_path / "run.toml").write_text('scheduler = "tcp://127.0.0.1:1"')
    with pytest.raises(InputError, match="no option 'scheduler'"):
        windcable.compare(*FARM, settings=path)
