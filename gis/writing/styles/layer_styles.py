"""This module gives each kind of result its styles, for a GeoPackage to store or QGIS to apply."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import pandas as pd

from ....messages import tr
from ...results.fields import RESULT_FIELDS
from ..palette import CHANGE_COLOURS, SECTOR_COLOUR, trench_colour
from ..templates import rendered
from .aliases import shown_fields
from .cable_styles import LANE_MM, cable_labels, cable_renderers, feeder_colour
from .symbols import Category, Label, Renderer, fill, line, marker, single


def styles_of(layer: pd.DataFrame) -> dict[str, str]:
    """Return a result's styles as QML, by their names. The first is the default.

    A result is known by its fields. A table, or a layer that is no result, has no style.
    """

    def is_a(kind: str) -> bool:
        return {*RESULT_FIELDS[kind].split(), "geometry"} <= set(layer)

    def qml(drawing: Renderer, labels: Sequence[Label] = ()) -> str:
        fields = shown_fields(layer.columns)
        return rendered("styles/style.qml", drawing=drawing, labels=labels, fields=fields)

    if is_a("cables"):
        return {name: qml(each, cable_labels()) for name, each in cable_renderers(layer).items()}
    kind = next(filter(is_a, _RENDERERS), None)
    return {"windcable": qml(_RENDERERS[kind](layer))} if kind else {}


def _trenches(trenches: pd.DataFrame) -> Renderer:
    """Draw trenches as bands that let the cables show, whichever layer is on top."""
    categories = [
        Category(
            circuits,
            tr("Circuits: {count}", count=circuits),
            [line(trench_colour(circuits), 1.4 + LANE_MM * circuits)],
        )
        for circuits in sorted(set(trenches["circuits"]))
    ]
    return Renderer("circuits", categories, 0.55)


def _changes(_: pd.DataFrame) -> Renderer:
    """Draw changes wide and pale, so that the cables show through."""
    categories = [
        Category("added", tr("Added"), [line(CHANGE_COLOURS["added"], 2.6)]),
        Category("removed", tr("Removed"), [line(CHANGE_COLOURS["removed"], 0.8, "dash")]),
        Category("retyped", tr("Retyped"), [line(CHANGE_COLOURS["retyped"], 2.6)]),
        Category("rerouted", tr("Rerouted"), [line(CHANGE_COLOURS["rerouted"], 2.6)]),
    ]
    return Renderer("change", categories, 0.6)


_RENDERERS: dict[str, Callable[[pd.DataFrame], Renderer]] = {
    "changes": _changes,
    "trenches": _trenches,
    "export": lambda _: single(line("#1c2833", 1.4)),
    "crossings": lambda _: single(marker("diamond", "#f0e442", 2.8)),
    "sectors": lambda _: single(fill(SECTOR_COLOUR, "#b3701a"))._replace(opacity=0.6),
    "faults": lambda _: single(marker("cross2", "#ff0000", 4, "#ff0000", 0.8)),
    "clusters": lambda _: single(marker("circle", "#909090", 2.4, fillColor=feeder_colour())),
    "substations": lambda _: single(marker("square", "#ffffff", 3.6, rim=0.6)),
    "built_substations": lambda _: single(marker("square", "#1c2833", 4.4, "#ffffff", 0.5)),
}
