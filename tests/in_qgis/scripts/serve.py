"""Run each algorithm in a JSON file. A value may be {"layer" | "expression" | "load": TEXT}."""

import json
import sys
from pathlib import Path

from application import Run, finish
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject, QgsProperty, QgsVectorLayer


def value_of(member):
    if set(member) == {"expression"}:
        return QgsProperty.fromExpression(member["expression"])
    if set(member) == {"layer"}:
        return QgsProject.instance().addMapLayer(QgsVectorLayer(member["layer"])).id()
    if set(member) == {"load"}:
        return QgsProcessingOutputLayerDefinition(member["load"], QgsProject.instance())
    return member


report = {}
for name, parameters in json.loads(Path(sys.argv[1]).read_text(), object_hook=value_of).items():
    run = Run(f"windcable:{parameters.pop('ALGORITHM', 'design')}", **parameters).wait()
    report[name] = {
        "ok": run.ok,
        "to_load": [
            [QgsVectorLayer(source).featureCount(), details.postProcessor() is not None]
            for source, details in run.context.layersToLoadOnCompletion().items()
        ],
        "cost": run.results.get("TOTAL_COST"),
        "log": run.feedback.textLog(),
    }
finish(report)
