"""The electrical figures of a data sheet are read in any unit, and none is left out in silence."""

import math

import pandas as pd
import pytest

from windcable import Control, InputError
from windcable.gis.reading.cables.cable_table import read_cable_table
from windcable.options import FarmOptions

USUAL = {"name": "a", "ampacity_a": 400, "cost_per_m": 70, "resistance_ohm_per_km": 0.1}


def read(columns, usual=USUAL, **options):
    control, table = Control.silent(), pd.DataFrame([usual | columns])
    return read_cable_table(table, FarmOptions(**options), control).sheet, control.warnings


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("capacitance_uf_per_km", 0.3),
        ("Capacitance (µF/km)", 0.3),
        ("Capacitance per phase [nF/km]", 300),
        ("c_nf_per_km", 300),
        ("C (pF/m)", 300),
        ("Capacitance (pF/ft)", 91.44),
        ("Capacitance (uF/1000 ft)", 0.09144),
        ("Capacitance (10^-6 F/km)", 0.3),
        ("Betriebskapazität (µF/km)", "0,3"),
        ("Kapazität (µF/km)", 0.3),
        ("Capacitance", "0.3 µF/km"),
    ],
)
def test_a_capacitance_is_read_in_any_unit(header, cell):
    sheet, warnings = read({header: cell})
    assert (sheet.capacitance, warnings) == (pytest.approx([3e-10], rel=1e-9, abs=0), [])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("inductance_mh_per_km", 0.38),
        ("Inductance (mH/km)", 0.38),
        ("L (µH/m)", 0.38),
        ("Inductance (nH/m)", 380),
        ("Inductance (10^-3 H/km)", 0.38),
        ("Induktivität [mH/km]", "0,38"),
        ("Inductance (mH/kft)", 0.115824),
        ("Inductance", "0.38 mH/km"),
    ],
)
@pytest.mark.parametrize("frequency", [50, 60])
@pytest.mark.parametrize("is_named", [False, True])
def test_an_inductance_becomes_a_reactance(header, cell, frequency, is_named):
    named = header if is_named else None
    sheet, warnings = read({header: cell}, frequency=frequency, reactance_column=named)
    assert (sheet.reactance, warnings) == (pytest.approx([2 * math.pi * frequency * 0.38e-6]), [])


def test_a_reactance_goes_before_an_inductance():
    sheet, warnings = read({"Inductance (mH/km)": 0.38, "Reactance (ohm/km)": 0.2})
    assert (sheet.reactance, warnings) == (pytest.approx([2e-4]), [])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("short_circuit_ka_1s", 20),
        ("Short-circuit current, 1 s (A)", 20_000),
        ("Conductor short circuit rating (kA/1s)", 20),
        ("Short-time withstand current for 4 sec [kA]", 10),
        ("short_circuit_ka_0_25s", 40),
        ("Fault current (kA, 250 ms)", 40),
        ("Kurzschlussstrom 1 s (kA)", 20),
        ("Short circuit current (kA, .25 s)", 40),
        ("Ith 1s", "20 kA"),
    ],
)
def test_a_short_circuit_rating_is_converted_to_one_second(header, cell):
    sheet, warnings = read({header: cell}, short_circuit_ka=10)
    assert (sheet.short_circuit_ka, warnings) == (pytest.approx([20]), [])


def test_the_rating_of_the_screen_and_the_zero_sequence_are_not_taken():
    sheet, _ = read({"Screen short-circuit current 1 s (kA)": 3, "c0_nf_per_km": 200})
    assert (sheet.short_circuit_ka, sheet.capacitance) == (None, None)


@pytest.mark.parametrize(
    ("columns", "options", "warning"),
    [
        ({"Capacitance (per km)": 0.3}, {}, "has no unit"),
        ({"Capacitance (µF)": 0.3}, {}, "per m or per km"),
        ({"capacitance_uf_per_km": "n/a"}, {}, "charging current is left out"),
        ({"capacitance_uf_per_km": 300}, {}, "300 µF/km is unusual"),
        ({"Capacitance to screen, typical (µF/km)": 0.3}, {}, "charging current is left out"),
        ({"Inductance (per km)": 0.38}, {}, "has no unit"),
        ({"short_circuit_ka_1s": "-"}, {}, "rating is left out"),
        ({"Reactance at 60 Hz (ohm/km)": 0.1}, {}, "Is --frequency right?"),
        ({"Short-circuit current (kA)": 20}, {"short_circuit_ka": 9}, "taken for 1 s"),
    ],
)
def test_a_doubtful_figure_gets_one_warning(columns, options, warning):
    assert [warning in text for text in read(columns, **options)[1]] == [True]


@pytest.mark.parametrize(
    "header", ["DC resistance at 20°C (ohm/km)", "Widerstand bei 20 °C (Ω/km)", "R20 (ohm/km)"]
)
def test_a_cold_resistance_is_said_to_understate_the_losses(header):
    usual = {key: value for key, value in USUAL.items() if "resistance" not in key}
    assert "understates the losses" in read({header: 0.125}, usual)[1][0]
    assert read({header.replace("20", "90"): 0.16}, usual)[1] == []


@pytest.mark.parametrize(
    ("columns", "error"),
    [
        ({"short_circuit_1s": 20}, "has no unit"),
        ({"short_circuit_ka_1s": ""}, "must be a positive number"),
        ({"short_circuit_ka_100s": 20}, "time in"),
        ({"short_circuit_ka_05s": 20}, "time in"),
        ({"Short-circuit current (kA, 1/2 s)": 20}, "time in"),
        ({"Capacitance (µF)": 0.3}, "per m or per km"),
    ],
)
def test_a_bad_figure_is_an_error_under_a_limit(columns, error):
    with pytest.raises(InputError, match=error):
        read(columns, short_circuit_ka=10, max_loss=2)
