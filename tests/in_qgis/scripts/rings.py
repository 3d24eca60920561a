"""Design rings for the example farm, style them and check them."""

from application import Run, app, finish, load_farm
from qgis.core import QgsExpressionContext, QgsProcessingOutputLayerDefinition, QgsProject

project = QgsProject.instance()
farm = load_farm(project)
given = {**farm, "TOPOLOGY": 2, "TURBINE_MW": 8, "FAILURE_RATE": 0.003, "ENERGY_PRICE": 80}
output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
run = Run("windcable:design", **given, OUTPUT=output, EFFORT=0).wait()
assert run.ok, run.feedback.textLog()
cables = run.layer()
details = run.context.layerToLoadOnCompletionDetails(cables.id())
details.postProcessor().postProcessLayer(cables, run.context, run.feedback)
check = Run("windcable:check", **given, LAYOUT=cables, OUTPUT="TEMPORARY_OUTPUT").wait()

app.processEvents()

categories, context, strokes = cables.renderer().categories(), QgsExpressionContext(), set()
properties = categories[0].symbol().symbolLayer(0).dataDefinedProperties()
for feature in cables.getFeatures():
    context.setFeature(feature)
    strokes |= {(feature["open"], properties.value(k, context)) for k in properties.propertyKeys()}
figures = "TOTAL_COST", "FAILURE_COST", "YEARLY_OUTAGE"
finish(
    {
        "strokes": sorted(strokes),
        "faults": check.results["FAULTS"],
        "ratios": [check.results[key] / run.results[key] for key in figures],
    }
)
