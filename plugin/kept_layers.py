"""This module keeps the best result so far of a cancelled run, whose layers QGIS would drop."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingUtils

from .background import MAIN_THREAD, on_main_thread


def load_although_cancelled(context: QgsProcessingContext) -> None:
    """Load the layers that a finished run would have loaded. A task may call this."""
    for source, details in context.layersToLoadOnCompletion().items():
        found = QgsProcessingUtils.mapLayerFromString(source, context)
        if found and details.project and (layer := context.takeResultLayer(found.id())):
            layer.moveToThread(MAIN_THREAD.thread())
            on_main_thread(partial(_load, layer, QgsProcessingContext.LayerDetails(details)))


def _load(layer: QgsMapLayer, details: QgsProcessingContext.LayerDetails) -> None:
    details.setOutputLayerName(layer)
    details.project.addMapLayer(layer)
    if styler := details.postProcessor():
        styler.postProcessLayer(layer, QgsProcessingContext(), QgsProcessingFeedback())
