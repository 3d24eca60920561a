"""The electrical limits, from the inputs to the documents that an engineer signs."""

import json
import re

import numpy as np
import pandapower
import pandapower.shortcircuit
import pandas as pd
import pytest
from farms import EXAMPLES, point_frame

import windcable
from windcable import Control, InputError

CATALOGUE = pd.read_csv(EXAMPLES / "catalogue-33kv.csv")
NODES = [EXAMPLES / "bayreuth" / f"{name}.geojson" for name in ("turbines", "substations")]
RATINGS = {"voltage_kv": 33, "turbine_mw": 4.2, "power_factor": 0.95, "frequency": 60}
LIMITS = {
    "max_voltage_rise": 1.2,
    "max_loss": 0.55,
    "max_utilisation": 95,
    "short_circuit_ka": 20,
    "clearing_time": 0.5,
    "max_types": 3,
}


def design(nodes=NODES, cables=CATALOGUE, **options):
    return windcable.design(*nodes, cables, **{"effort": "quick", **RATINGS, **options})


def check(layout, nodes=NODES, cables=CATALOGUE, **options):
    return windcable.check(layout, *nodes, cables, **RATINGS | options)


def row_of(turbines, spacing=600, first=600):
    points = [(first + spacing * place, 0) for place in range(turbines)]
    return point_frame(points, "T"), point_frame([(0, 0)], "S")


@pytest.fixture(scope="module")
def free():
    return design()


@pytest.fixture(scope="module")
def limited():
    return design(**LIMITS, type_price=1000)


@pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize(
    "options",
    [{}, {"topology": "ring"}, {"trench_price": 90, "derating": (1, 0.83, 0.73)}],
    ids=["tree", "ring", "derated trench"],
)
def test_pandapower_finds_every_limit_kept(options, tmp_path):
    result = design(**LIMITS, **options)
    assert not check(design(**options).cables, **LIMITS, **options).valid
    result.hand_over(tmp_path)
    net = pandapower.from_json(str(tmp_path / "pandapower.json"))
    pandapower.runpp(net, numba=False)
    rise = 100 * (net.res_bus["vm_pu"].max() - 1)
    loss = 100 * net.res_line["pl_mw"].sum() / net.sgen["p_mw"].sum()
    assert rise == pytest.approx(result.summary["max_voltage_rise_pct"], rel=1e-5)
    assert loss == pytest.approx(result.summary["peak_loss_pct"], rel=1e-5)
    assert rise <= 1.2
    assert loss <= 0.55
    assert net.res_line["loading_percent"].max() <= 95
    assert net.line["cable_type"].nunique() <= 3
    assert ("derating" in options) == (net.line["df"].min() < 1)

    withstood = CATALOGUE.set_index("name")["short_circuit_ka_1s"][net.line["cable_type"]]
    for warm_over_cold in (1, 1.275):
        net.line["r_ohm_per_km"] /= warm_over_cold
        pandapower.shortcircuit.calc_sc(net)
        at_buses = net.res_bus_sc["ikss_ka"].to_numpy()
        fault = np.maximum(at_buses[net.line["from_bus"]], at_buses[net.line["to_bus"]])
        assert at_buses[net.ext_grid["bus"]] == pytest.approx(20)
        assert (fault * 0.5**0.5 <= withstood).all()
    assert sorted(fault) == pytest.approx(sorted(result.cables["fault_ka"]))


def test_the_charging_power_is_that_of_pandapower(free):
    net = pandapower.from_json_string(free.to_pandapower())
    pandapower.runpp(net, numba=False)
    series = 3 * net.res_line["i_ka"] ** 2 * net.line["x_ohm_per_km"] * net.line["length_km"]
    charging = series.sum() - net.res_line["ql_mvar"].sum()
    assert free.summary["charging_mvar"] == pytest.approx(charging, rel=0.02)


def test_check_reports_each_breach_and_passes_the_design(free, limited):
    verdict = check(free.cables, **LIMITS | {"max_utilisation": 80})
    kinds = verdict.summary["faults_by_kind"]
    assert set(kinds) == {"voltage rise", "loss", "short circuit", "cable types", "overload"}
    assert kinds["voltage rise"] == (free.cables["voltage_rise_pct"] > 1.2).sum()
    assert "utilisation of 80 %" in " ".join(verdict.faults["message"])
    for types in ("drawn", "best"):
        verdict = check(limited.cables, **LIMITS, type_price=1000, types=types)
        assert verdict.valid
        assert verdict.total_cost == pytest.approx(limited.total_cost)


def test_a_layout_with_a_gap_is_still_checked_and_priced(limited):
    verdict = check(limited.cables.drop(limited.cables["load"].idxmax()), **LIMITS, types="best")
    assert set(verdict.summary["faults_by_kind"]) == {"unconnected"}
    priced = verdict.priced
    assert (priced["voltage_rise_pct"].isna() == (priced["feeder"] == 0)).all()
    assert "Electrical limits" in verdict.as_design().to_html()


def test_the_types_have_their_price(limited):
    summary = limited.summary
    assert summary["cable_types"] == limited.cables["cable_type"].nunique() == 3
    assert summary["total_cost"] - summary["investment"] == pytest.approx(summary["type_cost"])
    assert summary["type_cost"] == 3000


def test_the_charging_current_asks_for_a_thicker_cable():
    """Three turbines fill the thinnest type to 99.9 %, and 8 km of it add to their current."""
    nodes, options = row_of(3, first=8000), {"turbine_mw": 3.526, "bay_price": 1e6}
    without = design(nodes, CATALOGUE.drop(columns="capacitance_uf_per_km"), **options)
    assert set(without.cables["cable_type"]) == {"1/0 AWG Al"}
    stiff = CATALOGUE.assign(resistance_ohm_per_km=0.01, reactance_ohm_per_km=0.01)
    faults = check(without.cables, nodes, stiff, **options).faults
    assert faults["kind"].tolist() == ["charging current"]
    cables = design(nodes, stiff, **options).cables
    assert cables["sized_by"].tolist() == ["charging", "load", "load"]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({}, "load"),
        ({"max_voltage_rise": 0.6}, "voltage"),
        ({"max_loss": 0.35}, "losses"),
        ({"energy_price": 200}, "losses"),
        ({"short_circuit_ka": 25}, "short circuit"),
        ({"max_types": 1}, "types"),
        ({"type_price": 1e5}, "types"),
    ],
)
def test_each_cable_says_why_it_has_its_size(options, reason):
    nodes, plain = row_of(5), {"bay_price": 1e6, "straight": True}
    by_load, result = design(nodes, **plain).cables, design(nodes, **plain, **options)
    is_thicker = result.cables["cable_type"] != by_load["cable_type"]
    assert is_thicker.any() == bool(options)
    assert result.cables["sized_by"].tolist() == np.where(is_thicker, reason, "load").tolist()
    assert reason in set(result.schedule["sized_by"])


def test_a_drawn_cable_that_is_thicker_than_needed_has_no_reason():
    nodes = row_of(2)
    drawn = design(nodes, bay_price=1e6).cables.assign(cable_type=["1250 kcmil Al", "1/0 AWG Al"])
    assert check(drawn, nodes, types="drawn").priced["sized_by"].tolist() == ["", "load"]


def limit_rows(result):
    table = re.search(r'<table class="limits">(.*?)</table>', result.to_html(), re.DOTALL)[1]
    rows = re.findall(r'<tr class="([\w-]+)">(.*?)</tr>', table, re.DOTALL)
    return {key: re.findall(r">([^<>]*)</t[dh]>", cells) for key, cells in rows}


def test_the_report_opens_with_every_limit_whether_it_is_set_or_not(free, limited):
    worst = free.cables.loc[free.cables["voltage_rise_pct"].idxmax()]
    rows = limit_rows(free)
    assert list(rows) == ["utilisation", "voltage", "loss", "short-circuit", "types"]
    rise = f"{worst['voltage_rise_pct']:.2f} %"
    assert rows["voltage"] == ["Voltage rise", "not set", rise, worst["from_id"], ""]
    assert {row[-1] for row in limit_rows(limited).values()} == {"kept"}
    assert {row[-1] for row in limit_rows(check(free.cables, **LIMITS).as_design()).values()} >= {
        "broken"
    }
    page = limited.to_html()
    assert page.index('class="limits"') < page.index('id="totals"')
    assert page.count('<svg class="voltage"') == limited.summary["feeders"]


def test_the_report_on_rings_has_the_rise_after_a_failure():
    rows = limit_rows(design(topology="ring"))
    assert float(rows["failure"][2][:-2]) > float(rows["voltage"][2][:-2])
    assert re.fullmatch(r"\w+, if \w+ . \w+ fails", rows["failure"][3])


def test_the_report_says_what_it_does_not_know():
    rows = limit_rows(design(cables=CATALOGUE[["name", "ampacity_a", "cost_per_m"]]))
    assert "without the charging current" in rows["utilisation"][0]
    assert rows["voltage"][2] == "not known"
    assert "short_circuit_ka_1s" in rows["short-circuit"][3]


@pytest.mark.parametrize(
    ("column", "option"),
    [
        ("resistance_ohm_per_km", "max_voltage_rise"),
        ("reactance_ohm_per_km", "max_voltage_rise"),
        ("resistance_ohm_per_km", "max_loss"),
        ("short_circuit_ka_1s", "short_circuit_ka"),
        ("ampacity_a", "max_utilisation"),
    ],
)
def test_a_limit_whose_column_is_missing_names_it(column, option):
    cables = CATALOGUE.drop(columns=column)
    cables = cables.assign(capacity=5) if column == "ampacity_a" else cables
    with pytest.raises(InputError, match=f"--{option.replace('_', '-')} needs a column {column}"):
        design(cables=cables, **{option: LIMITS[option]})


@pytest.mark.parametrize(
    ("column", "options", "warning"),
    [
        ("reactance_ohm_per_km", {}, "voltage rise is understated"),
        ("capacitance_uf_per_km", {"max_voltage_rise": 5}, "leave out the charging current"),
        ("resistance_ohm_per_km", {}, "not rated for their charging current"),
    ],
)
def test_a_figure_that_leaves_something_out_says_so(column, options, warning):
    result = design(row_of(3), CATALOGUE.drop(columns=column), **options)
    assert warning in result.warnings[-1]


@pytest.mark.parametrize("options", [{}, {"trench_price": 90}])
def test_a_method_of_the_thesis_gets_the_best_types_and_warns_of_the_rest(options):
    result = design(method="mst", **LIMITS | {"max_voltage_rise": 0.3}, **options)
    assert any(re.search("broken a rule.*voltage at", text) for text in result.warnings)
    verdict = check(result.cables, **LIMITS | {"max_voltage_rise": 0.3}, **options)
    assert not {"short circuit", "cable types"} & set(verdict.summary["faults_by_kind"])


def test_the_limits_hold_on_the_ground_and_from_a_start(free):
    ground = {"elevation": EXAMPLES / "bayreuth" / "elevation.tif", "slack": 0.02}
    result = design(**LIMITS, **ground, start=free.cables)
    assert not check(free.cables, **LIMITS, **ground).valid
    assert check(result.cables, **LIMITS, **ground).valid


def test_substations_are_placed_under_the_limits():
    limits = {"max_voltage_rise": 0.6, "max_types": 2, "short_circuit_ka": 20}
    placed = windcable.place_substations(NODES[0], CATALOGUE, effort="quick", **RATINGS, **limits)
    there = design((NODES[0], placed.substations), **limits)
    assert placed.total_cost == pytest.approx(there.total_cost, rel=0.02)
    assert placed.total_cost > 1.05 * design((NODES[0], placed.substations)).total_cost


def test_placing_names_a_limit_that_would_do():
    with pytest.raises(windcable.InfeasibleError, match="% would do"):
        windcable.place_substations(
            NODES[0], CATALOGUE, effort="quick", **RATINGS, max_voltage_rise=0.01
        )


@pytest.mark.parametrize("options", [{"trench_price": 90}, {"balanced": True}])
def test_the_log_compares_the_numbers_of_types_once_for_the_finished_layout(options):
    log = []
    control = Control(on_message=lambda level, text: log.append(text))
    result = design(max_types=2, control=control, **options)
    (line,) = (text for text in log if text.startswith("Cable types: 2."))
    fewer = (
        check(result.cables, max_types=1, types="best", **options).total_cost - result.total_cost
    )
    assert f"One fewer would cost about {fewer:,.0f} more" in line


def test_each_row_of_a_batch_has_its_own_limits(command, tmp_path):
    files = ",".join(map(str, [*NODES, EXAMPLES / "catalogue-33kv.csv"]))
    rows = [f"{name},{files},{words}" for name, words in (("a", ""), ("b", "--max-types 2"))]
    (tmp_path / "farms.csv").write_text(
        "\n".join(["name,turbines,substations,cables,options", *rows])
    )
    common = "--voltage-kv 33 --turbine-mw 4.2 --effort quick --max-voltage-rise 1"
    done = command("batch", tmp_path / "farms.csv", "-o", tmp_path / "out", "--options", common)
    assert done.exit_code == 0, done.output
    for name, fewest, most in (("a", 3, 7), ("b", 2, 2)):
        summary = json.loads((tmp_path / "out" / ".finished" / f"{name}.json").read_text())[
            "summary"
        ]
        assert fewest <= summary["cable_types"] <= most
        assert summary["max_voltage_rise_pct"] <= 1


def test_a_time_limit_still_gives_a_layout_within_the_limits():
    control = Control.silent()
    result = design(**LIMITS, effort="thorough", time_limit=0.05, control=control)
    assert check(result.cables, **LIMITS).valid
