"""Design, move a cable, price it, keep three links, design again, diff, and hand over.

The argument is a folder for the files.
"""

import sys
from pathlib import Path

from application import Run, app, finish, load_farm
from qgis.core import (
    QgsGeometry,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)

folder, project = Path(sys.argv[1]), QgsProject.instance()
farm = load_farm(project)
settings = str(folder / "run.toml")


def run(name, shown, target="TEMPORARY_OUTPUT", **parameters):
    """And load the output `shown`, as Processing does."""
    parameters[shown] = QgsProcessingOutputLayerDefinition(str(target), project)
    done = Run(f"windcable:{name}", **parameters).wait()
    assert done.ok, done.feedback.textLog()
    ((source, details),) = done.context.layersToLoadOnCompletion().items()
    layer = QgsProcessingUtils.mapLayerFromString(source, done.context)
    details.setOutputLayerName(layer)
    project.addMapLayer(done.context.temporaryLayerStore().takeMapLayer(layer))
    details.postProcessor().postProcessLayer(layer, done.context, done.feedback)
    return done.results, layer


def links(features):
    return {frozenset((feature["from_id"], feature["to_id"])) for feature in features}


def move_one_cable(layer):
    """From the tip of a string to the nearest turbine of another feeder that has room for it."""
    cables = list(layer.getFeatures())
    load = {c["feeder"]: c["load"] for c in sorted(cables, key=lambda c: c["load"])}
    start = {c.id(): c.geometry().asPolyline()[0] for c in cables}
    pairs = [
        (tip, other)
        for tip in cables
        for other in cables
        if tip["load"] == 1 and other["feeder"] != tip["feeder"] and load[other["feeder"]] < 10
    ]
    tip, other = min(pairs, key=lambda pair: start[pair[0].id()].distance(start[pair[1].id()]))
    layer.startEditing()
    layer.changeGeometry(tip.id(), QgsGeometry.fromPolylineXY([start[tip.id()], start[other.id()]]))
    dates = QgsVectorLayer("None?field=survey:date", "", "memory").fields()[0]
    layer.addExpressionField("to_date('2027-05-01')", dates)
    layer.commitChanges()
    return tip["from_id"], other["from_id"]


options = {"EFFORT": 0, "TURBINE_MW": 8, "VOLTAGE_KV": 66, "BAY_PRICE": 100_000}
first, designed = run(
    "design", "OUTPUT", folder / "first.gpkg", **farm, **options, SAVE_SETTINGS=settings
)
_, edited = run("design", "OUTPUT", **farm, SETTINGS=settings)
moved = move_one_cable(edited)
again = {**farm, "SETTINGS": settings}
verdict, priced = run(
    "check", "PRICED", folder / "priced.gpkg", **again, LAYOUT=edited, OUTPUT="TEMPORARY_OUTPUT"
)
priced.selectByExpression(f"from_id = '{moved[0]}' OR (feeder = 1 AND load > 0)")
chosen = sorted(priced.selectedFeatures(), key=lambda feature: feature["from_id"] != moved[0])[:3]
priced.selectByIds([feature.id() for feature in chosen])
keep = QgsProcessingFeatureSourceDefinition(priced.id(), True)
files = {"SCHEDULE": str(folder / "schedule.xlsx"), "SAVE_SETTINGS": str(folder / "second.toml")}
second, redesigned = run("design", "OUTPUT", **again, **files, KEEP=keep, START=priced.id())
by_hand, changes = run("diff", "OUTPUT", OLD=designed, NEW=priced)
whole, all_changes = run("diff", "OUTPUT", OLD=designed, NEW=redesigned)
nothing, no_changes = run("diff", "OUTPUT", folder / "none.gpkg", OLD=priced, NEW=priced)
overridden, _ = run("design", "OUTPUT", **again, BAY_PRICE=0)

app.processEvents()

stored = QgsVectorLayer(str(folder / "first.gpkg")).metadata()
finish(
    {
        "moved": moved,
        "faults": verdict["FAULTS"],
        "totals": [each["TOTAL_COST"] for each in (first, verdict, second, overridden)],
        "priced": [frozenset(moved) in links(priced.getFeatures()), priced.renderer().type()],
        "survey": sorted({f["survey"].toString("yyyy-MM-dd") for f in priced.getFeatures()}),
        "kept": len(links(chosen) & links(redesigned.getFeatures())),
        "changes": [[f["change"], f["from_id"], f["to_id"]] for f in changes.getFeatures()],
        "cost_changes": [each["COST_CHANGE"] for each in (by_hand, whole, nothing)],
        "no_changes": no_changes.featureCount(),
        "names": [layer.name() for layer in (designed, priced, redesigned)],
        "abstracts": [stored.abstract(), redesigned.metadata().abstract()],
        "title": stored.title(),
    }
)
