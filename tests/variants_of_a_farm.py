"""One small farm with electrical data, under each feature that changes what its layer holds."""

import functools

import pandas as pd
import pyogrio
import shapely
from farms import frames, lines_layer
from grounds import shapes_layer

import windcable

ODD_IDS = ["=1+1", "<b>&", 'a "b" \\ c', "</text><script>", "风机 5"]
CABLES = pd.DataFrame(
    {
        "name": ["=thin", "<middle>", "thick"],
        "ampacity_a": [160, 300, 480],
        "resistance_ohm_per_km": [0.5, 0.25, 0.1],
        "reactance_ohm_per_km": [0.14, 0.12, 0.1],
        "cost_per_m": [100, 140, 220],
    }
)
ROADS = lines_layer([[(-500, 900), (1500, 1100), (3500, 900)], [(1300, -500), (1400, 3500)]])
TRENCHES = {
    "trench_price": 300,
    "roads": ROADS,
    "road_trench_price": 100,
    "derating": (1, 0.8, 0.7),
}
FAILURES = {"failure_rate": 0.004, "energy_price": 80}
VARIANTS = {
    "plain": {},
    "obstacle": {"obstacles": shapes_layer([shapely.box(1240, 0, 1380, 2600)])},
    "losses": {"energy_price": 90, "power_factor": 0.9, "slack": 0.02, "end_length": 30},
    "mixed": {"power_field": "mw", "bay_price": 50_000, "branch_price": 9000},
    "ring": {"topology": "ring", **FAILURES},
    "full ring": {"topology": "ring", "ring_rating": "full"},
    "trenches": TRENCHES,
    "ring in trenches": {"topology": "ring", **TRENCHES},
}


def farm(count=20):
    """In degrees, so that every vertex has a way to metres and back."""
    turbines, substations, _ = frames(count, 2)
    turbines.loc[: len(ODD_IDS) - 1, "id"] = ODD_IDS
    turbines["mw"] = [3, 4, 4.5, 4] * (count // 4)
    return turbines.to_crs(4326), substations, CABLES


def options_of(variant):
    usual = {"voltage_kv": 33, "turbine_mw": 4, "effort": "quick"}
    return {**usual, **VARIANTS[variant], "control": windcable.Control.silent()}


@functools.cache
def designed(variant):
    return windcable.design(*farm(), **options_of(variant))


def edit_in_place(path, change):
    """As a GIS does, which leaves the layer's description as it is."""
    metadata = pyogrio.read_info(path, layer="cables")["layer_metadata"]
    options = {"DESCRIPTION": metadata["DESCRIPTION"]}
    change(pyogrio.read_dataframe(path, layer="cables")).to_file(path, layer="cables", **options)
