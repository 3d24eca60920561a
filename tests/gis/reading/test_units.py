"""Units are read, not guessed."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from farms import frames

import windcable
from windcable.gis.reading.cables.cable_table import read_cable_table
from windcable.options import FarmOptions

TURBINES, SUBSTATIONS, CABLES = frames(6)
IN_MW = pd.DataFrame(
    {"name": ["thin", "thick"], "capacity_mw": [8.6, 12.9], "cost_per_m": [100, 180]}
)


def read(columns, control=None, **options):
    usual = {"name": "a", "capacity": 5, "cost_per_m": 7}
    table = pd.DataFrame([{k: v for k, v in {**usual, **columns}.items() if v is not None}])
    return read_cable_table(table, FarmOptions(**options), control or windcable.Control.silent())


def design(turbines=TURBINES, substations=SUBSTATIONS, cables=IN_MW, **options):
    return windcable.design(turbines, substations, cables, effort="quick", **options)


@pytest.mark.parametrize(
    ("header", "per_m"),
    [
        ("Price (MEUR/km)", 6000),
        ("Cost [kSEK/km]", 6),
        ("Cost (£m/km)", 6000),
        ("cost_usd_per_ft", 6 / 0.3048),
        ("Cost ($/mile)", 6 / 1609.344),
        ("Preis je Phase (€/m)", 18),
        ("Price per core (EUR/100 m)", 0.18),
    ],
)
def test_a_price_is_for_a_metre_of_circuit(header, per_m):
    assert read({"cost_per_m": None, header: 6}).cost_per_m == pytest.approx([per_m])


@pytest.mark.parametrize(
    ("shown", "per_m"), [('0 "k€"', 6000), ('#,##0, "k€"', 6), ('0.00 "€"', 6)]
)
def test_a_cells_format_may_show_a_multiple(shown, per_m, tmp_path):
    book = openpyxl.Workbook()
    for row in (["name", "capacity", "Price per km"], ["a", 5, 6000]):
        book.active.append(row)
    book.active["C2"].number_format = shown
    book.save(tmp_path / "c.xlsx")
    table = read_cable_table(tmp_path / "c.xlsx", FarmOptions(), windcable.Control.silent())
    assert table.cost_per_m == pytest.approx([per_m])


@pytest.mark.parametrize(
    ("columns", "warning"),
    [
        ({"Cores": 1}, "single core"),
        ({"L (mH/km)": 0.4}, "--reactance-column"),
        ({"Test voltage": 90}, "--voltage-column"),
    ],
)
def test_a_column_that_may_change_a_cables_figures_is_a_warning(columns, warning):
    read(columns, control := windcable.Control.silent())
    assert [warning in text for text in control.warnings] == [True]


def test_resistance_and_reactance_each_have_their_own_unit():
    table = read({"DC resistance (mΩ/m)": 0.2, "Reactance at 60 Hz (ohm/1000 ft)": 0.03048})
    assert table.ohms_per_m == pytest.approx([2e-4 + 1e-4j])


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({}, {"cost_unit": "km"}),
        ({"capacity": None, "Rating (kVA)": 9000}, {"capacity_unit": "kW"}),
        ({"capacity": None, "Ampacity": 400}, {"capacity_unit": "turbines"}),
        ({"cost_per_m": None, "Price (USD/m)": "€ 7"}, {}),
    ],
)
def test_a_contradiction_is_an_error(columns, options):
    with pytest.raises(windcable.InputError, match=r"contradicts|second currency"):
        read(columns, **options)


def test_rows_for_another_voltage_are_left_out_and_logged():
    table, log = CABLES.assign(kV=[66, 33]), []
    control = windcable.Control(on_message=lambda level, text: log.append(text))
    assert read_cable_table(table, FarmOptions(voltage_kv=66), control).names == ["thin"]
    assert "not for 66 kV: thick (33 kV)" in log[0]
    for voltage, message in {None: "several voltages", 132: "no cable for 132 kV"}.items():
        with pytest.raises(windcable.InputError, match=message):
            read_cable_table(table, FarmOptions(voltage_kv=voltage), control)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("p", np.float32(4.3)),
        ("p", 4300),
        ("p", 4.3e6),
        ("p", "4300 kW"),
        ("Power (kW)", np.float32(4300)),
    ],
)
def test_a_turbines_rating_is_the_same_in_any_unit_and_precision(field, value):
    turbines = TURBINES.assign(**{field: np.full(6, value)})
    assert design(turbines, power_field=field).total_cost == design(turbine_mw=4.3).total_cost


def test_the_unit_of_a_field_must_suit_its_option():
    with pytest.raises(windcable.InputError, match="--power-unit MW contradicts"):
        design(TURBINES.assign(kw=40), power_field="kw", power_unit="MW")
    stations = SUBSTATIONS.assign(limit_kw=21_500)
    with pytest.raises(windcable.InputError, match="--substation-capacity-mw-field instead"):
        design(substations=stations, turbine_mw=4.3, substation_capacity_field="limit_kw")
    with pytest.raises(windcable.InfeasibleError, match="take 5 turbines"):
        design(substations=stations, turbine_mw=4.3, substation_capacity_mw_field="limit_kw")


@pytest.mark.parametrize(
    ("turbine_columns", "substation_columns", "unused"),
    [
        ({"Effekt (MW)": [4.3] * 5 + [6]}, {}, "Effekt (MW)"),
        ({"rating_kw": 6000}, {}, "rating_kw"),
        ({"Status": ["built"] * 5 + ["removed"]}, {}, "Status"),
        ({}, {"capacity_mw": 20}, "capacity_mw"),
        ({"rating_kw": 4300, "Status": "built"}, {"capacity_mw": 400}, None),
    ],
)
def test_an_unused_column_that_matters_is_a_warning(turbine_columns, substation_columns, unused):
    nodes = TURBINES.assign(**turbine_columns), SUBSTATIONS.assign(**substation_columns)
    warnings = design(*nodes, turbine_mw=4.3).warnings
    assert [text.split("'")[1] for text in warnings] == [unused] * bool(unused)


@pytest.mark.parametrize(
    ("columns", "per_m"),
    [
        ({"Price (10^3 EUR/km)": 6}, 6),
        ({"Cost (EUR m/km)": 6}, 6000),
        ({"Cost (lakh INR/km)": 6}, 600),
        ({"Price, 3 x 1-core (EUR/m)": 6}, 6),
        ({"Unit rate (EUR x1000/km)": 6}, 6),
        ({"Price (EUR/m)": 6, "Basis": "per phase"}, 18),
        ({"Price (EUR/m)": 6, "Make": "3-core"}, 6),
        ({"Price": 6, "Unit": "kEUR/km"}, 6),
        ({"Preis (€/m)": 600, "Preiseinheit": 100}, 6),
    ],
)
def test_a_prices_unit_may_stand_in_other_words_or_columns(columns, per_m):
    assert read({"cost_per_m": None, **columns}).cost_per_m == pytest.approx([per_m])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name;capacity;Price single core (EUR/m)\na;5;7", "one core or of all three"),
        ("name;capacity;Price (ezer HUF/km)\na;5;7", "--cost-column"),
        ("name;capacity;cost_per_m;Currency\na;5;7;EUR\nb;6;8;DKK", "second currency"),
        ("All prices in kEUR\nname;capacity;Price per km\na;5;7", "All prices in kEUR"),
        ("Prices per phase\nname;capacity;cost_per_m\na;5;7", "says more of the prices"),
        ("name;capacity;cost_per_m\na;5;7\n* Prices per single core", "says more of the prices"),
        ("name;capacity;cost_per_m;Remark\na;5;7;price per phase", "says more of the prices"),
        ("name;capacity;Preis Einzelader (€/m)\na;5;7", "one core or of all three"),
        ("name;capacity;Cost (1/C) $/ft\na;5;7", "one core or of all three"),
        ("name;Rating at 66 kV (MW);cost_per_m\na;50;7", "--voltage-kv 33 contradicts"),
    ],
)
def test_a_price_or_rating_with_two_readings_is_refused(text, cause, tmp_path):
    (tmp_path / "c.csv").write_text(text)
    with pytest.raises(windcable.InputError, match=cause):
        read_cable_table(tmp_path / "c.csv", FarmOptions(voltage_kv=33), windcable.Control.silent())


@pytest.mark.parametrize(
    "columns",
    [
        {"U0/U (Um)": ["12/20 (24) kV", "18/30 (36) kV"]},
        {"U0 (kV)": [12, 19]},
        {"Voltage": ["20 000 V", "33 000 V"]},
        {"name": ["A2XS2Y 12/20", "A2XS2Y 18/30"]},
        {"Description": ["XLPE 66 kV", "XLPE 36 kV"]},
    ],
)
def test_a_voltage_is_found_however_it_is_written(columns):
    table = read_cable_table(
        CABLES.assign(**columns), FarmOptions(voltage_kv=33), windcable.Control.silent()
    )
    assert table.cost_per_m.tolist() == [180]
