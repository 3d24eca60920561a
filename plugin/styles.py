"""This module styles the inputs and the results on the map."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsDefaultValue,
    QgsExpression,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsRendererCategory,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor

from ..palette import cable_colour, trench_colour
from .compat import define_by
from .translation import tr

Style = Callable[[QgsVectorLayer], None]
LANE_MM = 1.0  # Two cables of one trench are drawn this far apart.


def style_cables(layer: QgsVectorLayer) -> None:
    """Give each cable type a colour, and a width that grows with its capacity.

    In a trench, each cable has its own lane. The open link of a ring is dashed.
    """
    capacity = {feature["cable_type"]: feature["capacity"] for feature in layer.getFeatures()}
    categories = []
    for rank, name in enumerate(sorted(capacity, key=lambda name: (capacity[name], name))):
        width = 0.4 + 0.8 * rank / max(1, len(capacity) - 1)
        look = {"color": cable_colour(rank), "width": str(width), "capstyle": "round"}
        symbol = QgsLineSymbol.createSimple(look)
        if {"circuits", "lane"} <= set(layer.fields().names()):
            define_by(symbol.symbolLayer(0), "Offset", f'"lane" * {LANE_MM}')
        if {"open", "rated_load"} <= set(layer.fields().names()):
            define_by(symbol.symbolLayer(0), "StrokeStyle", "if(\"open\" = 1, 'dash', 'solid')")
            define_by(symbol.symbolLayer(0), "CapStyle", "if(\"open\" = 1, 'flat', 'round')")
        categories.append(QgsRendererCategory(name, symbol, name))
    if categories:  # Without a default type, a cable that the user draws would not show.
        thinnest = QgsDefaultValue(QgsExpression.quotedValue(categories[0].value()))
        layer.setDefaultValueDefinition(layer.fields().indexOf("cable_type"), thinnest)
    layer.setRenderer(QgsCategorizedSymbolRenderer("cable_type", categories))


def style_trenches(layer: QgsVectorLayer) -> None:
    """Draw trenches as bands that let the cables show, whichever layer is on top."""
    categories = []
    for circuits in sorted(layer.uniqueValues(layer.fields().indexOf("circuits"))):
        width = str(1.4 + LANE_MM * circuits)
        look = {
            "color": trench_colour(circuits),
            "width": width,
            "capstyle": "round",
            "joinstyle": "round",
        }
        label = tr("Circuits: {count}", count=circuits)
        categories.append(QgsRendererCategory(circuits, QgsLineSymbol.createSimple(look), label))
    layer.setRenderer(QgsCategorizedSymbolRenderer("circuits", categories))
    layer.setOpacity(0.55)


def style_changes(layer: QgsVectorLayer) -> None:
    """Draw changes wide and pale, so that the cables show through."""
    looks = {
        "added": (tr("Added"), {"color": "#009e73"}),
        "removed": (tr("Removed"), {"color": "#c0392b", "width": "0.8", "line_style": "dash"}),
        "retyped": (tr("Retyped"), {"color": "#e69f00"}),
        "rerouted": (tr("Rerouted"), {"color": "#7b4ea3"}),
    }
    categories = []
    for change, (label, own) in looks.items():
        look = {"width": "2", "capstyle": "flat", **own}
        categories.append(QgsRendererCategory(change, QgsLineSymbol.createSimple(look), label))
    layer.setRenderer(QgsCategorizedSymbolRenderer("change", categories))
    layer.setOpacity(0.6)


def style_clusters(layer: QgsVectorLayer) -> None:
    """Give each feeder a colour. Feeders are numbered clockwise, so neighbours get distant hues."""
    categories = []
    for feeder in sorted(layer.uniqueValues(layer.fields().indexOf("feeder"))):
        colour = QColor.fromHsv(feeder * 137 % 360, 190, 220).name()
        symbol = QgsMarkerSymbol.createSimple({"color": colour, "size": "2.4"})
        categories.append(QgsRendererCategory(feeder, symbol, tr("Feeder {number}", number=feeder)))
    layer.setRenderer(QgsCategorizedSymbolRenderer("feeder", categories))


def _style_points(look: dict[str, str], layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(look)))


style_turbines = partial(_style_points, {"color": "#1c2833", "size": "1.6"})
style_substations = partial(
    _style_points, {"name": "square", "color": "white", "size": "3.6", "outline_width": "0.6"}
)
style_faults = partial(
    _style_points, {"name": "cross2", "outline_color": "red", "size": "4", "outline_width": "0.8"}
)
style_crossings = partial(_style_points, {"name": "diamond", "color": "#f0e442", "size": "2.8"})


def _style_lines(look: dict[str, str], layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple(look)))


style_export = partial(_style_lines, {"color": "#1c2833", "width": "1.4", "capstyle": "round"})
style_roads = partial(_style_lines, {"color": "#808b96", "width": "0.2"})
style_barriers = partial(_style_lines, {"color": "#7b4ea3", "width": "0.3", "line_style": "dash"})


def _style_areas(look: dict[str, str], layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(look)))


style_border = partial(_style_areas, {"color": "#eef5f9", "outline_color": "#99a3a4"})
style_zones = partial(_style_areas, {"color": "#d8e9d6", "outline_style": "no"})
style_obstacles = partial(_style_areas, {"color": "#e8d0cc", "outline_style": "no"})


def with_metadata(layer: QgsMapLayer, run: dict[str, str]) -> None:
    """Put a run's title and description on a layer. The project keeps them if the format cannot."""
    if run:
        metadata = layer.metadata()
        metadata.setTitle(f"{tr('Cables')} ({run['variant']})")
        metadata.setAbstract(run["description"])
        layer.setMetadata(metadata)


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Style, metadata: dict[str, str]) -> None:
        super().__init__()
        self.style, self.metadata = style, metadata

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        if isinstance(layer, QgsVectorLayer):
            self.style(layer)
            with_metadata(layer, self.metadata)
            layer.triggerRepaint()


# QGIS keeps only the C++ half of a post-processor; without these references it does nothing.
_STYLERS: list[_Styler] = []


def style_when_loaded(
    context: QgsProcessingContext, destination: str, style: Style, metadata: dict[str, str]
) -> None:
    if context.willLoadLayerOnCompletion(destination):
        _STYLERS.append(_Styler(style, metadata))
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(_STYLERS[-1])
