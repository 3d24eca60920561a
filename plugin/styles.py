"""This module applies the styles that come with a result, and styles the other layers."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from qgis.core import (
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapLayer,
    QgsMapLayerStyle,
    QgsMarkerSymbol,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from .translation import tr

Style = Callable[[QgsVectorLayer], None]


def apply_styles(layer: QgsVectorLayer, styles: Mapping[str, str]) -> None:
    """Give a layer these styles in QML. The first is shown, unless one of their names was."""
    if not styles:
        return
    manager = layer.styleManager()
    shown = manager.currentStyle() if manager.currentStyle() in styles else next(iter(styles))
    if shown not in manager.styles() and len(manager.styles()) == 1:
        manager.renameStyle(manager.currentStyle(), shown)
    for name, qml in styles.items():
        if name != manager.currentStyle():
            manager.removeStyle(name)
            manager.addStyle(name, QgsMapLayerStyle(qml))
    manager.setCurrentStyle(shown)
    document = QDomDocument()
    document.setContent(styles[shown])
    layer.importNamedStyle(document)  # Unlike the manager, this reads the fields' aliases too.
    layer.emitStyleChanged()
    layer.triggerRepaint()


def stored_styles(layer: QgsVectorLayer) -> dict[str, str]:
    """Return the styles that a GeoPackage has for this layer, with the default first."""
    count, ids, names, *_ = layer.listStylesInDatabase()
    own = list(zip(ids, names))[: max(count, 0)]
    return {name: layer.getStyleFromDatabase(each)[0] for each, name in own}


def with_metadata(layer: QgsMapLayer, run: Mapping[str, str]) -> None:
    """Put a run's title and description on a layer. The project keeps them if the format cannot."""
    if run:
        metadata = layer.metadata()
        metadata.setTitle(f"{tr('Cables')} ({run['variant']})")
        metadata.setAbstract(run["description"])
        layer.setMetadata(metadata)


def show_as_result(layer: QgsVectorLayer, result: Mapping[str, Any]) -> None:
    """Give a layer the styles and the metadata of a result, as the worker has sent it."""
    apply_styles(layer, result["styles"])
    with_metadata(layer, result["metadata"])


def _style(symbols: Any, look: dict[str, str], layer: QgsVectorLayer) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(symbols.createSimple(look)))


style_turbines = partial(_style, QgsMarkerSymbol, {"color": "#1c2833", "size": "1.6"})
style_substations = partial(
    _style,
    QgsMarkerSymbol,
    {"name": "square", "color": "white", "size": "3.6", "outline_width": "0.6"},
)
style_roads = partial(_style, QgsLineSymbol, {"color": "#808b96", "width": "0.2"})
style_barriers = partial(
    _style, QgsLineSymbol, {"color": "#7b4ea3", "width": "0.3", "line_style": "dash"}
)
style_kept = partial(_style, QgsLineSymbol, {"color": "28,40,51,70", "width": "2.6"})
style_forbidden = partial(
    _style, QgsLineSymbol, {"color": "255,0,51,130", "width": "1.8", "line_style": "dot"}
)
style_border = partial(_style, QgsFillSymbol, {"color": "#eef5f9", "outline_color": "#99a3a4"})
style_zones = partial(_style, QgsFillSymbol, {"color": "#d8e9d6", "outline_style": "no"})
style_obstacles = partial(_style, QgsFillSymbol, {"color": "#e8d0cc", "outline_style": "no"})


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, result: Mapping[str, Any]) -> None:
        super().__init__()
        self.result = result

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        if isinstance(layer, QgsVectorLayer):
            show_as_result(layer, self.result)


# QGIS keeps only the C++ half of a post-processor; without these references it does nothing.
_STYLERS: list[_Styler] = []


def style_when_loaded(
    context: QgsProcessingContext, destination: str, result: Mapping[str, Any]
) -> None:
    if context.willLoadLayerOnCompletion(destination):
        _STYLERS.append(_Styler(result))
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(_STYLERS[-1])
