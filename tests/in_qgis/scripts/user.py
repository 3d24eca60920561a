"""Work the panel in QGIS's own window as a user does, through its widgets and the map."""

import json
import os
import sys
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import QgsPointXY, QgsProject
from qgis.PyQt.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QFileDialog, QMessageBox, QWidget
from qgis.utils import iface

WORK, project, canvas = Path(os.environ["WORK"]), QgsProject.instance(), iface.mapCanvas()
panel = iface.mainWindow().findChild(QDockWidget, "windcable")
report = {"errors": []}


def note_error(*error, **_):
    report["errors"].append("".join(traceback.format_exception(*error[:3])))


def run(story):
    """Run the story once the window is up. An error in any slot is reported too."""

    def whole():
        try:
            iface.mainWindow().resize(1500, 950)
            story()
        except BaseException:
            note_error(*sys.exc_info())
            report["errors"].append(f"The panel says: {notices()}")
        (WORK / "report.json").write_text(json.dumps(report))
        os._exit(0)

    sys.excepthook = qgis.utils.showException = note_error
    QTimer.singleShot(0, whole)


def pause(milliseconds=10):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline and not report["errors"], "nothing happens"
        pause()
    return found


def widget(name):
    found = panel.findChild(QWidget, name)
    assert found is not None, name
    return found


def click(name):
    assert widget(name).isEnabled() and widget(name).isVisible(), name
    QTest.mouseClick(widget(name), Qt.MouseButton.LeftButton)


def choose(name, text):
    assert widget(name).findText(text) >= 0, (name, text)
    widget(name).setCurrentIndex(widget(name).findText(text))


def type_into(name, text):
    widget(name).clear()
    QTest.keyClicks(widget(name), text)


def answer_with(path="", yes=True):
    """Answer the next file dialog or question."""
    QFileDialog.getOpenFileName = QFileDialog.getSaveFileName = lambda *_: (str(path), "")
    QFileDialog.getExistingDirectory = lambda *_: str(path)
    buttons = QMessageBox.StandardButton
    QMessageBox.exec = lambda box: buttons.Yes if yes else buttons.No


def notices():
    return widget("notices").toPlainText()


def settle():
    """Wait until the panel is idle, and return the total that it shows, if any."""
    pause()
    wait_for(lambda: not panel.runs.is_busy and not (panel.live and panel.live.is_busy))
    digits = "".join(filter(str.isdigit, widget("total").text()))
    return int(digits) if digits else None


def table():
    rows, columns = range(widget("variants").rowCount()), range(widget("variants").columnCount())
    return [[widget("variants").item(row, column).text() for column in columns] for row in rows]


def show_row(row):
    place = widget("variants").visualItemRect(widget("variants").item(row, 1)).center()
    QTest.mouseClick(widget("variants").viewport(), Qt.MouseButton.LeftButton, pos=place)
    return settle()


def faults():
    return [widget("faults").item(row).text() for row in range(widget("faults").count())]


def named(name):
    (layer,) = project.mapLayersByName(name)
    return layer


def cables():
    return panel.live.layer


def links():
    return {each["from_id"]: each["to_id"] for each in cables().getFeatures()}


def cable_of(turbine):
    return next(each for each in cables().getFeatures() if each["from_id"] == turbine)


def place_of(node):
    return next(QgsPointXY(*point) for name, point in panel.live.reply["nodes"] if name[1] == node)


def zoom_to_the_cables():
    extent = canvas.mapSettings().layerExtentToOutputExtent(cables(), cables().extent())
    canvas.setExtent(extent.scaled(1.1))
    canvas.refresh()


def pixel_of(node):
    point = canvas.mapSettings().layerToMapCoordinates(cables(), place_of(node))
    pixel = canvas.getCoordinateTransform().transform(point)
    return QPoint(round(pixel.x()), round(pixel.y()))


def point_at(pixel):
    none = Qt.MouseButton.NoButton
    move = QEvent.Type.MouseMove, QPointF(pixel), none, none, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(canvas.viewport(), QMouseEvent(*move))


def click_on_the_map(pixel):
    point_at(pixel)
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=pixel)


def use(tool):
    if not widget(tool).isChecked():
        click(tool)


def reconnect(turbine, node):
    use("reconnect")
    click_on_the_map(pixel_of(turbine))
    click_on_the_map(pixel_of(node))


def tip():
    tips = canvas.viewport().findChildren(QWidget, "windcable_tip")
    return "".join(each.text() for each in tips if each.isVisible())


def checked(layout=None):
    """Return the total and the faults that Check layout finds in a layer, given nothing else."""
    import processing

    found = processing.run("windcable:check", {"LAYOUT": layout or cables(), "OUTPUT": "memory:"})
    return [round(found["TOTAL_COST"]), found["FAULTS"]]
