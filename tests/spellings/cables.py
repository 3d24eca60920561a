"""One cable table, as makers and other tools have it. Each spelling gives a source and options."""

import math

import numpy as np
import pandas as pd
from spellings.files import save_table

OPTIONS = {"voltage_kv": 33, "turbine_mw": 8, "power_factor": 0.95, "energy_price": 60}
AMPERES, PRICES, OHMS = np.array([(310.0, 150.0, 0.25), (760.0, 390.0, 0.06)]).T
MVA = math.sqrt(3) * 0.033 * AMPERES
CLEAN = pd.DataFrame(
    {"name": ["a", "b"], "ampacity_a": AMPERES, "cost_per_m": PRICES, "resistance_ohm_per_km": OHMS}
)
CAPACITY_COLUMNS = [
    ("Current rating", "A", AMPERES),
    ("Strombelastbarkeit", "kA", AMPERES / 1000),
    ("Rating", "MVA", MVA),
    ("Leistung", "kW", 950 * MVA),
    ("Capacity", "turbines", np.array([2, 5])),
]
PRICE_COLUMNS = [
    ("Price", "EUR/m", PRICES),
    ("Kosten", "T€/km", PRICES),
    ("Installed cost", "M$/km", PRICES / 1000),
    ("Cost", "£'000/km", PRICES),
    ("Cost", "USD/LF", PRICES * 0.3048),
    ("Price", "$ per 1000 ft", PRICES * 304.8),
    ("Cost", "kUSD/mile", PRICES * 1.609344),
    ("Pris", "DKK pr. 100 m", PRICES * 100),
    ("Cost per phase", "EUR/m", PRICES / 3),
    ("Price per circuit", "EUR/km", PRICES * 1000),
]
RESISTANCE_COLUMNS = [
    ("Resistance", "ohm/km", OHMS),
    ("AC resistance at 90 °C", "Ω/m", OHMS / 1000),
    ("Widerstand", "mΩ/m", OHMS),
    ("R", "ohms/kft", OHMS * 0.3048),
    ("Resistance", "ohm/mi", OHMS * 1.609344),
]


def some_columns(rng):
    kinds = (CAPACITY_COLUMNS, PRICE_COLUMNS, RESISTANCE_COLUMNS)
    measured = [(name, unit, cells.tolist()) for name, unit, cells in map(rng.choice, kinds)]
    return [(rng.choice(["Name", "Kabeltyp", "Cable type"]), "", ["a", "b"]), *measured]


def saved(columns, folder, rng):
    return save_table(rng.sample(columns, len(columns)), folder / "cables", rng)


def units_in_headers(folder, rng):
    return saved(some_columns(rng), folder, rng), {}


def units_in_cells(folder, rng):
    name, *measured = some_columns(rng)
    columns = [(n, "", [f"{cell:.7f} {unit}" for cell in cells]) for n, unit, cells in measured]
    return saved([name, *columns], folder, rng), {}


def other_voltages(folder, rng):
    name, capacity, price, ohms = some_columns(rng)
    voltages = rng.choice(
        [[33, 33, 20, 66], ["19/33 (36)", "19/33 (36)", "12/20 (24)", "38/66 (72.5)"]]
    )
    columns = [
        (*name[:2], ["a", "b", "c", "d"]),
        (*capacity[:2], capacity[2] + capacity[2][1:] * 2),
        (*price[:2], price[2] + [price[2][0] / 2] * 2),  # bargains, if they were laid
        (*ohms[:2], ohms[2] + ohms[2][1:] * 2),
        ("Rated voltage", "kV", voltages),
    ]
    return saved(columns, folder, rng), {}


def two_currencies(folder, rng):
    name, capacity, _, ohms = some_columns(rng)
    prices = rng.choice([["EUR 150", "DKK 2910"], ["150 €", "£ 340"], ["$150", "EUR 360"]])
    return saved([name, capacity, ("Price per m", "", prices), ohms], folder, rng), {}


def contradicting_option(folder, rng):
    option = rng.choice([{"cost_unit": "kft"}, {"capacity_unit": "MW"}])
    name, capacity, _, ohms = some_columns(rng)
    return saved([name, capacity, ("Price", "EUR/m", PRICES.tolist()), ohms], folder, rng), option


RIGHT = [units_in_headers, units_in_cells, other_voltages]
WRONG = [two_currencies, contradicting_option]
