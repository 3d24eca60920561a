"""This module keeps the best result so far of a cancelled run, whose layers QGIS would drop."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingUtils
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot


class _Loader(QObject):
    """A `_Loader` adds layers from the main thread, as only that thread may change a project."""

    arrived = pyqtSignal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.arrived.connect(self._load)

    @pyqtSlot(object, object)
    def _load(self, layer: QgsMapLayer, details: QgsProcessingContext.LayerDetails) -> None:
        details.setOutputLayerName(layer)
        details.project.addMapLayer(layer)
        if styler := details.postProcessor():
            styler.postProcessLayer(layer, QgsProcessingContext(), QgsProcessingFeedback())


_LOADER = _Loader()


def load_although_cancelled(context: QgsProcessingContext) -> None:
    """Load the layers that a finished run would have loaded. A task may call this."""
    for source, details in context.layersToLoadOnCompletion().items():
        found = QgsProcessingUtils.mapLayerFromString(source, context)
        if found and details.project and (layer := context.takeResultLayer(found.id())):
            layer.moveToThread(_LOADER.thread())
            _LOADER.arrived.emit(layer, QgsProcessingContext.LayerDetails(details))
