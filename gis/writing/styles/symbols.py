"""These are the parts of a style, as `style.qml` takes them. Sizes are in millimetres."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple


class SymbolLayer(NamedTuple):
    """A `SymbolLayer` has QGIS's name for its `kind`. A higher `level` is drawn on top."""

    kind: str
    look: Mapping[str, Any]
    expressions: Mapping[str, str]
    level: int = 0
    marker: SymbolLayer | None = None


class Category(NamedTuple):
    """A `Category` with an empty value takes all features that no other category does."""

    value: Any
    label: str
    symbol: list[SymbolLayer]


class Renderer(NamedTuple):
    """A `Renderer` sorts the features by a `field` or an expression, or has a single symbol."""

    field: str
    categories: list[Category]
    opacity: float = 1.0


class Label(NamedTuple):
    """A `Label` stands beside the `point` that an expression gives, or else on the line."""

    title: str
    text: str
    filter: str
    size: float  # in points
    priority: int
    colour: str = "#1c2833"
    point: str = ""
    offset: float = 0.0


def line(colour: str, width: float, dashes: str = "solid", **expressions: str) -> SymbolLayer:
    look = {"line_color": colour, "line_width": round(width, 2), "line_style": dashes}
    cap = "round" if dashes == "solid" else "flat"
    return SymbolLayer("SimpleLine", {**look, "capstyle": cap, "joinstyle": "round"}, expressions)


def marker(
    shape: str, colour: str, size: float, /, outline: str = "#1c2833", rim: float = 0.2, **by: str
) -> SymbolLayer:
    look = {"name": shape, "color": colour, "size": size}
    return SymbolLayer("SimpleMarker", {**look, "outline_color": outline, "outline_width": rim}, by)


def fill(colour: str, outline: str) -> SymbolLayer:
    look = {"color": colour, "outline_color": outline, "outline_width": 0.15}
    return SymbolLayer("SimpleFill", look, {})


def single(*layers: SymbolLayer) -> Renderer:
    return Renderer("", [Category("", "", list(layers))])
