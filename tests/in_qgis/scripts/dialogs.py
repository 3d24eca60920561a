"""Open the dialogs as the menu does, and run the short ones. An argument begins pictures' paths."""

import sys
import tempfile
from pathlib import Path

from application import algorithm, app, finish
from desktop import dialog_of, iface, wait_for
from qgis import processing
from qgis.core import QgsProject
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtWidgets import QLabel

from windcable.plugin import example, menu

project = QgsProject.instance()
dialogs, report = [], {}
processing.execAlgorithmDialog = lambda *given: dialogs.append(dialog_of(*given))
own = menu.Menu(iface)


def opened(name):
    own.open(name)
    dialog = dialogs[-1]
    for path in sys.argv[1:]:
        dialog.grab().save(f"{path}-{name}.png")
    return dialog


for name, farm in (("design_offshore", example.OFFSHORE), ("design_onshore", example.ONSHORE)):
    project.clear()
    own.load_example(farm)
    before = set(project.mapLayers())
    dialog, folder = opened(name), Path(tempfile.mkdtemp(dir=".")).resolve() / "hand-over"
    dialog.setParameters({"HAND_OVER": str(folder)})
    dialog.runAlgorithm()
    loaded = wait_for(lambda before=before: set(project.mapLayers()) - before, dialog)
    report[name] = {
        "parameters": len(algorithm(f"windcable:{name}").parameterDefinitions()),
        "layers": sorted(project.mapLayer(each).name() for each in loaded),
        "folder": str(folder),
        "total": dialog.results()["TOTAL_COST"],
    }

dialog = opened("design")
boxes = [b for b in dialog.findChildren(QgsCollapsibleGroupBoxBasic) if not b.isHidden()]
report["groups"] = {box.title(): not box.isCollapsed() for box in boxes}
report["label"] = boxes[0].findChildren(QLabel)[0].text()
design = algorithm("windcable:design")
report["description"] = design.parameterDefinition("CLEARANCE").description()
report["choices"] = design.parameterDefinition("TOPOLOGY").options()
values = dialog.createProcessingParameters()
report["lost"] = [
    p.name()
    for p in design.parameterDefinitions()
    if p.name() not in values and not p.isDestination()
]
report["hidden"] = [
    key
    for name in ("check", "place_substations")
    for key, wrapper in opened(name).mainWidget().wrappers.items()
    if ":" not in wrapper.parameterDefinition().description()
    if not wrapper.wrappedWidget().isVisible()
]
values = opened("check").createProcessingParameters()
report["filled_for_check"] = sorted(k for k in {*own._example, *own._settings} if values.get(k))

(settings := Path("rings.toml").resolve()).write_text("topology = 'ring'\neffort = 'quick'")
project.clear()
own.load_example(example.OFFSHORE)
dialog, report["topologies"] = opened("design_offshore"), []
dialog.setParameters({"SETTINGS": str(settings)})
wait_for(lambda: dialog.createProcessingParameters()["TOPOLOGY"] == 2, dialog)
report["others"] = [x.text() for x in dialog.findChildren(QLabel) if "effort" in x.text()][-1]
for chosen in ({}, {"TOPOLOGY": 0}):
    before = set(project.mapLayers())
    dialog.setParameters(chosen)
    dialog.runAlgorithm()
    (loaded,) = wait_for(lambda before=before: set(project.mapLayers()) - before, dialog)
    report["topologies"].append(project.mapLayer(loaded).name().partition(",")[0])
provider = app.processingRegistry().providerById("windcable")
pages = [Path(QUrl(each.helpUrl()).toLocalFile()) for each in provider.algorithms()]
report["help"] = [page.is_file() and "<h1" in page.read_text("utf-8") for page in pages]
finish(report)
