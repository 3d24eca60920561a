"""Design rings into a file whose trees are on the map, and check them with nothing else given."""

import sys
from pathlib import Path

from application import Run, app, finish, load_farm
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject, QgsVectorLayer

project, report = QgsProject.instance(), {}
farm = {**{key: layer.id() for key, layer in load_farm(project).items()}, "EFFORT": 0}


def run(name, path, **parameters):
    output = QgsProcessingOutputLayerDefinition(str(path), project)
    done = Run(f"windcable:{name}", **parameters, OUTPUT=output).wait()
    app.processEvents()
    return done


for suffix in (".gpkg", ".geojson", ".shp"):
    path = Path(sys.argv[1], f"out{suffix}")
    layer = project.addMapLayer(QgsVectorLayer(run("design", path, **farm).results["OUTPUT"]))
    before = len(list(layer.getFeatures()))
    rings = run("design", path, **farm, TOPOLOGY=2)
    categories = layer.renderer().categories()
    check = run("check", "TEMPORARY_OUTPUT", LAYOUT=layer.id())
    report[suffix] = {
        "counts": [before, layer.featureCount(), len(list(layer.getFeatures()))],
        "open": sum(each["open"] for each in layer.getFeatures()),
        "is_dashed": categories[0].symbol().symbolLayer(0).dataDefinedProperties().count() == 2,
        "name": layer.name(),
        "loads": [len(each.context.layersToLoadOnCompletion()) for each in (rings, check)],
        "check": [
            check.results["FAULTS"],
            check.results["TOTAL_COST"] / rings.results["TOTAL_COST"],
        ],
    }
layer.startEditing()
layer.deleteFeature(1)
report["edited"] = run("design", path, **farm).feedback.textLog()
finish(report)
