"""How results look on the map."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsLineSymbol,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsRendererCategory,
    QgsVectorLayer,
)

from ..palette import cable_colour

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
