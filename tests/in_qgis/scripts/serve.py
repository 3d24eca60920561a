"""Run an algorithm for each line of JSON that comes in, each in an empty project.

A parameter's value may be {"layer" | "expression" | "load": TEXT}.
"""

import json
import sys

from application import Run, finish
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject, QgsProperty, QgsVectorLayer


def value_of(member):
    if set(member) == {"expression"}:
        return QgsProperty.fromExpression(member["expression"])
    if set(member) == {"layer"}:
        layer = QgsProject.instance().addMapLayer(QgsVectorLayer(member["layer"]))
        return layer.id() if layer.isValid() else member["layer"]  # a user would give its path
    if set(member) == {"load"}:
        return QgsProcessingOutputLayerDefinition(member["load"], QgsProject.instance())
    return member


def described(layer):
    fields = layer.fields().names()
    rows = [dict(zip(fields, feature.attributes())) for feature in layer.getFeatures()]
    return {"has_crs": layer.crs().isValid(), "rows": rows}


def answer(algorithm, parameters):
    run = Run(f"windcable:{algorithm}", **parameters).wait()
    temporary = run.context.temporaryLayerStore().mapLayers()
    return {
        "ok": run.ok,
        "results": run.results,
        "log": run.feedback.textLog(),
        "temporary": {
            key: described(temporary[value])
            for key, value in run.results.items()
            if isinstance(value, str) and value in temporary
        },
        "to_load": [
            [QgsVectorLayer(source).featureCount(), details.postProcessor() is not None]
            for source, details in run.context.layersToLoadOnCompletion().items()
        ],
    }


for line in sys.stdin:
    reply = answer(*json.loads(line, object_hook=value_of))
    QgsProject.instance().clear()
    print("\nreply", json.dumps(reply, default=lambda null: None), flush=True)
finish(None)
