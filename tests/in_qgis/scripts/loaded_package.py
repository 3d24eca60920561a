"""Design into the GeoPackage whose turbines are loaded, and count the features of each result."""

import json
import sys

from application import Run, finish
from qgis.core import QgsProject, QgsVectorLayer

given, counts = json.loads(sys.argv[1]), []
path, project = given["TURBINES"], QgsProject.instance()
turbines = project.addMapLayer(QgsVectorLayer(f"{path}|layername=turbines"))
list(turbines.getFeatures())
for name in ("first", "second", "first"):
    parameters = {**given, "TURBINES": turbines.id(), "OUTPUT": f"{path}|layername={name}"}
    run = Run("windcable:design", **parameters).wait()
    assert run.ok, run.feedback.textLog()
    layer = project.addMapLayer(QgsVectorLayer(run.results["OUTPUT"]))
    counts.append(len(list(layer.getFeatures())))
finish(counts)
