"""As much of QGIS's window as the Processing dialogs need."""

import time
from unittest.mock import MagicMock

import qgis.utils
from application import app
from qgis.core import QgsLayerTreeModel, QgsProject
from qgis.gui import QgsLayerTreeView, QgsMapCanvas, QgsMessageBar
from qgis.PyQt.QtGui import QFont
from qgis.PyQt.QtWidgets import QMainWindow, QTextEdit

window, canvas, bar = QMainWindow(), QgsMapCanvas(), QgsMessageBar()
tree, layers = QgsLayerTreeView(), QgsLayerTreeModel(QgsProject.instance().layerTreeRoot())
tree.setModel(layers)
qgis.utils.iface = iface = MagicMock(
    mainWindow=lambda: window,
    mapCanvas=lambda: canvas,
    messageBar=lambda: bar,
    activeLayer=lambda: None,
    browserModel=lambda: None,
    layerTreeView=lambda: tree,
)
from processing.core.ProcessingConfig import ProcessingConfig  # noqa: E402
from processing.tools.general import createAlgorithmDialog  # noqa: E402

ProcessingConfig.initialize()
app.setFont(QFont("DejaVu Sans", 9))


def dialog_of(*given):
    dialog = createAlgorithmDialog(*given)
    dialog.resize(780, 990)
    dialog.show()
    app.processEvents()
    return dialog


def log_of(dialog):
    return dialog.findChild(QTextEdit, "txtLog").toPlainText()


def wait_for(condition, dialog):
    deadline = time.monotonic() + 200
    while not (found := condition()):
        assert time.monotonic() < deadline, log_of(dialog)
        app.processEvents()
        time.sleep(0.01)
    return found
