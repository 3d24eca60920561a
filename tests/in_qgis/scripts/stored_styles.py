"""Open a file that the command has written, without the plugin's help, and draw each style."""

import sys

from application import finish
from qgis.core import QgsMapRendererSequentialJob, QgsMapSettings, QgsVectorLayer
from qgis.PyQt.QtCore import QSize

from windcable.plugin.styles import apply_styles, stored_styles

layer = QgsVectorLayer(sys.argv[1])


def drawn():
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setOutputSize(QSize(900, 900))
    settings.setExtent(layer.extent().scaled(1.2))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    picture, labels = job.renderedImage(), job.takeLabelingResults()
    pixels = (picture.pixelColor(x, y).name() for x in range(0, 900, 2) for y in range(0, 900, 2))
    texts = [each.labelText for each in labels.labelsWithinRect(settings.extent())]
    return {"colours": sorted(set(pixels)), "labels": texts}


index = layer.fields().indexOf("length_m")
report = {
    "default": drawn(),
    "length": [layer.attributeAlias(index), layer.editorWidgetSetup(index).config()["Precision"]],
}
for name, qml in stored_styles(layer).items():
    apply_styles(layer, {name: qml})
    report[name] = drawn()
finish(report)
