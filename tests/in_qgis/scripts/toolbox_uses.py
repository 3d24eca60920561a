"""Memory layers, a selection, a filter, the example model, and QGIS's own batch dialog."""

import sys
import time
from pathlib import Path

from application import Run, algorithm, app, finish, load_farm
from desktop import window
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProject,
)
from qgis.PyQt.QtWidgets import QTextEdit

from windcable.plugin.example import EXAMPLE_MODEL, OFFSHORE

folder = Path(sys.argv[1])
app.processingRegistry().addProvider(QgsNativeAlgorithms())
layers = load_farm(QgsProject.instance())
turbines, report = layers["TURBINES"], {}
inputs = {key: layer.id() for key, layer in layers.items()}


def designed(**changes):
    outputs = dict.fromkeys(("OUTPUT", "CLUSTERS", "FEEDERS", "REPORT"), "TEMPORARY_OUTPUT")
    run = Run("windcable:design", **{**inputs, "EFFORT": 0, **outputs, **changes}).wait()
    assert run.ok, run.feedback.textLog()
    assert "<svg" in Path(run.results["REPORT"]).read_text(encoding="utf-8")
    assert (
        sum(f["turbines"] for f in run.layer("FEEDERS").getFeatures())
        == run.layer("CLUSTERS").featureCount()
    )
    return run


whole = designed()
report["memory"] = [turbines.providerType(), whole.layer().featureCount()]
check = Run("windcable:check", **inputs, LAYOUT=whole.layer(), OUTPUT="TEMPORARY_OUTPUT").wait()
report["check"] = [
    check.results["FAULTS"],
    check.results["TOTAL_COST"] / whole.results["TOTAL_COST"],
]


def links(features):
    return {frozenset((feature["from_id"], feature["to_id"])) for feature in features}


poor = designed(FEEDER_COUNT=20)
drawn = poor.context.takeResultLayer(poor.results["OUTPUT"])
QgsProject.instance().addMapLayer(drawn)
drawn.selectByExpression("feeder IN (1, 2)")
chosen = QgsProcessingFeatureSourceDefinition(drawn.id(), True)
kept, without = designed(KEEP=chosen), designed(FORBID=chosen)
unchanged = designed(START=drawn.id(), CHANGE_PRICE=1e9)
report["steered"] = {
    "selected": drawn.selectedFeatureCount(),
    "kept": len(links(drawn.selectedFeatures()) & links(kept.layer().getFeatures())),
    "forbidden": len(links(drawn.selectedFeatures()) & links(without.layer().getFeatures())),
    "ratio": kept.results["TOTAL_COST"] / poor.results["TOTAL_COST"],
    "changed": unchanged.results["CHANGED_LINKS"],
}

turbines.selectByExpression("id IN ('T1', 'T2', 'T3')")
selection = designed(TURBINES=QgsProcessingFeatureSourceDefinition(turbines.id(), True))
report["selected"] = [feature["from_id"] for feature in selection.layer().getFeatures()]
turbines.setSubsetString("id LIKE 'T1_'")
filtered = designed()
report["filtered"] = filtered.layer().featureCount()

model, context = QgsProcessingModelAlgorithm(), QgsProcessingContext()
model.fromFile(str(EXAMPLE_MODEL))
context.setProject(QgsProject.instance())
outputs = {"place:Substations": "memory:", "design:Cables": "memory:", "share:Shares": "memory:"}
in_amperes = {**inputs, "CABLES": str(OFFSHORE.cables), "TURBINE_MW": 8, "VOLTAGE_KV": 66}
results, _ = model.run({**in_amperes, "COUNT": 2, **outputs}, context, QgsProcessingFeedback())
report["model"] = [
    model.validate()[0],
    context.getMapLayer(results["place:Substations"]).featureCount(),
    sum(
        feature["cost_share"]
        for feature in context.getMapLayer(results["share:Shares"]).getFeatures()
    ),
]

from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog  # noqa: E402

dialog = BatchAlgorithmDialog(algorithm("windcable:design").create(), window)
panel = dialog.mainWidget()
panel.clear()
for row, capacity in enumerate((9, 1, 6)):
    panel.addRow()
    for key, value in {**inputs, "EFFORT": 0, "SUBSTATION_CAPACITY": capacity}.items():
        panel.wrappers[row][panel.parameter_to_column[key]].setParameterValue(value, context)
    output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
    output.setValue(str(folder / f"{capacity}.gpkg"))
dialog.runAlgorithm()
deadline = time.monotonic() + 100  # in a current QGIS the rows run in the background
while "Batch execution completed" not in dialog.findChild(QTextEdit, "txtLog").toPlainText():
    assert time.monotonic() < deadline, "the batch hangs"
    app.processEvents()
    time.sleep(0.01)
report["batch"] = sorted(path.name for path in folder.glob("*.gpkg"))
finish(report)
