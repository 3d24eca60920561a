"""Run windcable:design with each set of parameters in a JSON file: by path, and as a layer."""

import json
import sys
from pathlib import Path

from application import Run, finish
from qgis.core import QgsProject, QgsVectorLayer

report = {}
for name, parameters in json.loads(Path(sys.argv[1]).read_text()).items():
    runs = [Run("windcable:design", **parameters, OUTPUT="TEMPORARY_OUTPUT").wait()]
    table = QgsVectorLayer(parameters["CABLES"])
    if table.isValid():
        QgsProject.instance().addMapLayer(table)
        loaded = {**parameters, "CABLES": table.id()}
        runs.append(Run("windcable:design", **loaded, OUTPUT="TEMPORARY_OUTPUT").wait())
    report[name] = [
        [
            run.results["TOTAL_COST"],
            next(run.layer().getFeatures())["from_id"],
            run.layer().crs().isValid(),
        ]
        if run.ok
        else run.feedback.textLog()
        for run in runs
    ]
finish(report)
