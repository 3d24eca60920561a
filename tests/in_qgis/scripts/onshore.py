"""Load the onshore example from the menu, run what its dialog would, and style the results."""

from application import Run, app, finish
from desktop import iface
from qgis import processing
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject

from windcable.plugin import menu

project, offered = QgsProject.instance(), {}
processing.execAlgorithmDialog = lambda _, parameters: offered.update(parameters)
own = menu.Menu(iface)
for text in ("Load onshore example farm", "Design an onshore farm…"):
    next(action for action in own.actions if action.text() == text).trigger()

keys = "OUTPUT", "TRENCHES"
output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
run = Run("windcable:design_onshore", **offered, OUTPUT=output).wait()
assert run.ok, run.feedback.textLog()
cables, trenches = map(run.layer, keys)
for layer in (cables, trenches):
    details = run.context.layerToLoadOnCompletionDetails(layer.id())
    details.postProcessor().postProcessLayer(layer, run.context, run.feedback)
check = Run("windcable:check", LAYOUT=cables, OUTPUT="TEMPORARY_OUTPUT").wait()

app.processEvents()

lanes = cables.renderer().categories()
finish(
    {
        "offered": sorted(offered),
        "lengths": [
            run.results["TRENCH_LENGTH"],
            sum(f["length_m"] for f in trenches.getFeatures()),
        ],
        "classes": [category.label() for category in trenches.renderer().categories()],
        "lanes": [each.symbol().symbolLayer(0).dataDefinedProperties().count() for each in lanes],
        "check": [check.results["FAULTS"], check.results["TOTAL_COST"] / run.results["TOTAL_COST"]],
    }
)
