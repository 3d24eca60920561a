"""Open the dialogs as the menu does, and run the short ones. An argument begins pictures' paths."""

import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import MagicMock

import qgis.utils
from application import algorithm, app, finish
from qgis.core import QgsProject
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsMapCanvas
from qgis.PyQt.QtGui import QFont
from qgis.PyQt.QtWidgets import QLabel, QMainWindow, QTextEdit

window, canvas, project = QMainWindow(), QgsMapCanvas(), QgsProject.instance()
qgis.utils.iface = MagicMock(
    mainWindow=lambda: window,
    mapCanvas=lambda: canvas,
    activeLayer=lambda: None,
    browserModel=lambda: None,
    layerTreeView=lambda: MagicMock(currentLayer=lambda: None, currentNode=lambda: None),
)
from processing.core.ProcessingConfig import ProcessingConfig  # noqa: E402
from processing.tools.general import createAlgorithmDialog  # noqa: E402
from qgis import processing  # noqa: E402

from windcable.plugin import example, menu  # noqa: E402

ProcessingConfig.initialize()
app.setFont(QFont("DejaVu Sans", 9))
dialogs, report = [], {}
processing.execAlgorithmDialog = lambda *given: dialogs.append(createAlgorithmDialog(*given))
own = menu.Menu(qgis.utils.iface)


def opened(name):
    own.open(name)
    dialog = dialogs[-1]
    dialog.resize(780, 990)
    dialog.show()
    app.processEvents()
    for path in sys.argv[1:]:
        dialog.grab().save(f"{path}-{name}.png")
    return dialog


for name, farm in (("design_offshore", example.OFFSHORE), ("design_onshore", example.ONSHORE)):
    project.clear()
    own._example = {key: layer.id() for key, layer in example.load_example(project, farm).items()}
    own._settings, before = farm.settings, set(project.mapLayers())
    dialog, folder = opened(name), Path(tempfile.mkdtemp(dir=".")).resolve() / "hand-over"
    dialog.setParameters({"HAND_OVER": str(folder)})
    dialog.runAlgorithm()
    deadline = time.monotonic() + 200
    while not (loaded := set(project.mapLayers()) - before):
        assert time.monotonic() < deadline, dialog.findChild(QTextEdit, "txtLog").toPlainText()
        app.processEvents()
        time.sleep(0.01)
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
finish(report)
