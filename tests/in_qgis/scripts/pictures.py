"""The scripts draw the manual's pictures with this module."""

from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings
from qgis.PyQt.QtCore import QSize


def save_map(path, layers, size, extent, crs=None):
    settings = QgsMapSettings()
    if crs is not None:
        settings.setDestinationCrs(crs)
    settings.setLayers(layers)
    settings.setOutputSize(QSize(*size))
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(path)
