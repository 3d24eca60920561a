"""QGIS drops the layers of a cancelled run. Those of a run that gives its best so far are kept."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingUtils
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot


class _Loader(QObject):
    """It lives in the main thread, as only that may change a project."""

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
    """The layers that a finished run would have loaded. It may be called from a task."""
    for source, details in context.layersToLoadOnCompletion().items():
        found = QgsProcessingUtils.mapLayerFromString(source, context)
        if found and details.project and (layer := context.takeResultLayer(found.id())):
            layer.moveToThread(_LOADER.thread())
            _LOADER.arrived.emit(layer, QgsProcessingContext.LayerDetails(details))
