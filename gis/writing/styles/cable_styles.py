"""This module draws a cable layer by type, by feeder, by utilisation and by voltage rise.

Each style draws and labels the nodes at the cables' ends too. So a layer that is sent to a client
makes a whole map, and no cable hides a node, whatever the order of the layers.
"""

from __future__ import annotations

import math

import pandas as pd

from ....messages import tr
from ..palette import cable_colour
from .symbols import Category, Label, Renderer, SymbolLayer, line, marker, single

LANE_MM = 1.0  # Two cables of one trench are drawn this far apart.
RAMP = ("#2c7bb6", "#6bb6a8", "#c9c22e", "#f08a24", "#d7191c")  # from low to high
UNKNOWN = "#909090"
UTILISATION_STEPS = (50, 75, 90, 100)
ENDS_AT_A_SUBSTATION = '"to_id" = "substation"'


def cable_renderers(cables: pd.DataFrame) -> dict[str, Renderer]:
    """Return the renderers by their names, with the default first."""
    renderers = {
        tr("By cable type"): _by_type(cables),
        tr("By feeder"): single(*_cable(cables, UNKNOWN, 0.7, outlineColor=feeder_colour())),
        tr("By utilisation"): _by_steps(cables, "util_pct", tr("Utilisation"), UTILISATION_STEPS),
    }
    if "voltage_rise_pct" in cables and (highest := cables["voltage_rise_pct"].max()) > 0:
        step = _round_number_above(highest / len(RAMP))
        steps = tuple(round(step * number, 9) for number in range(1, len(RAMP)))
        renderers[tr("By voltage rise")] = _by_steps(
            cables, "voltage_rise_pct", tr("Voltage rise"), steps
        )
    return renderers


def cable_labels() -> list[Label]:
    start, end = "start_point($geometry)", "end_point($geometry)"
    return [
        Label(tr("Substations"), '"to_id"', ENDS_AT_A_SUBSTATION, 9, 10, point=end, offset=1.8),
        Label(tr("Turbines"), '"from_id"', '"load" > 0', 7, 6, point=start, offset=0.6),
        Label(tr("Load"), '"load"', '"load" > 0', 6.5, 2, colour="#566573"),
    ]


def feeder_colour() -> str:
    """Return an expression. Feeders are numbered clockwise, so neighbours get distant hues."""
    return f"""if("feeder" > 0, color_hsv("feeder" * 137 % 360, 80, 80), '{UNKNOWN}')"""


def _by_type(cables: pd.DataFrame) -> Renderer:
    """Colour each type by its place in the cable table, which is the same in every variant."""
    table, used = cables.attrs.get("cable_types", []), set(cables["cable_type"])
    categories = []
    for rank, name in enumerate(table):
        if name in used:
            width = 0.4 + 0.8 * rank / max(1, len(table) - 1)
            categories.append(Category(name, name, _cable(cables, cable_colour(rank), width)))
    return Renderer("cable_type", [*categories, _not_priced(cables)])


def _by_steps(cables: pd.DataFrame, field: str, what: str, steps: tuple[float, ...]) -> Renderer:
    labels = [tr("{what} up to {limit:g} %", what=what, limit=step) for step in steps]
    labels.append(tr("{what} over {limit:g} %", what=what, limit=steps[-1]))
    categories = [
        Category(number, label, _cable(cables, colour, 0.8))
        for number, (label, colour) in enumerate(zip(labels, RAMP))
    ]
    steps_below = " + ".join(f'(round("{field}", 6) > {step})' for step in steps)
    return Renderer(steps_below, [*categories, _not_priced(cables)])


def _not_priced(cables: pd.DataFrame) -> Category:
    """Without this category, a cable that the user draws would not show."""
    return Category("", tr("Not priced"), _cable(cables, UNKNOWN, 0.4))


def _round_number_above(value: float) -> float:
    unit = 10 ** math.floor(math.log10(value))
    return next(factor * unit for factor in (1, 2, 2.5, 5, 10) if factor * unit >= value)


def _cable(cables: pd.DataFrame, colour: str, width: float, **by: str) -> list[SymbolLayer]:
    """Return a cable's symbol. It has its own lane in a trench, and an open link is dashed.

    The nodes get their size from an expression, which keeps them out of the legend.
    """
    if {"circuits", "lane"} <= set(cables):
        by["offset"] = f'"lane" * {LANE_MM}'
    if {"open", "rated_load"} <= set(cables):
        by["outlineStyle"] = "if(\"open\" = 1, 'dash', 'solid')"
        by["capStyle"] = "if(\"open\" = 1, 'flat', 'round')"
    turbine = marker("circle", "#1c2833", 0, rim=0, size='if("from_id" IS NULL, 0, 1.6)')
    size = f"if({ENDS_AT_A_SUBSTATION}, 3.6, 0)"
    substation = marker("square", "#ffffff", 0, rim=0.6, size=size)
    return [
        line(colour, width, **by),
        SymbolLayer("MarkerLine", {"placement": "firstvertex", "rotate": 0}, {}, 1, turbine),
        SymbolLayer("MarkerLine", {"placement": "lastvertex", "rotate": 0}, {}, 2, substation),
    ]
