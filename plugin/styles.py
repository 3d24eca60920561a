"""How results look on the map."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import (
    QgsCategorizedSymbolRenderer,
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

from ..palette import cable_colour
from .translation import tr

Style = Callable[[QgsVectorLayer], None]


def style_cables(layer: QgsVectorLayer) -> None:
    """A colour for each cable type; the more it carries, the wider."""
    capacity = {feature["cable_type"]: feature["capacity"] for feature in layer.getFeatures()}
    categories = []
    for rank, name in enumerate(sorted(capacity, key=lambda name: (capacity[name], name))):
        width = 0.4 + 0.8 * rank / max(1, len(capacity) - 1)
        look = {"color": cable_colour(rank), "width": str(width), "capstyle": "round"}
        categories.append(QgsRendererCategory(name, QgsLineSymbol.createSimple(look), name))
    layer.setRenderer(QgsCategorizedSymbolRenderer("cable_type", categories))


def style_clusters(layer: QgsVectorLayer) -> None:
    """A colour for each feeder. Numbers run clockwise, so neighbours get distant hues."""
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


def style_export(layer: QgsVectorLayer) -> None:
    symbol = QgsLineSymbol.createSimple({"color": "#1c2833", "width": "1.4", "capstyle": "round"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def style_border(layer: QgsVectorLayer) -> None:
    symbol = QgsFillSymbol.createSimple({"color": "#eef5f9", "outline_color": "#99a3a4"})
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, style: Style) -> None:
        super().__init__()
        self.style = style

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        if isinstance(layer, QgsVectorLayer):
            self.style(layer)
            layer.triggerRepaint()


# QGIS keeps only the C++ half of a post-processor; without these references it does nothing.
_STYLERS: list[_Styler] = []


def style_when_loaded(context: QgsProcessingContext, destination: str, style: Style) -> None:
    if context.willLoadLayerOnCompletion(destination):
        _STYLERS.append(_Styler(style))
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(_STYLERS[-1])
