"""Go the whole way through the panel, on Walney Extension."""

import os
import shutil
import sys

sys.path.insert(0, os.environ["SCRIPTS"])
import user
from qgis.core import QgsGeometry, QgsLayoutExporter, QgsLayoutItemLabel, QgsVectorLayer
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLineEdit
from qgis.utils import iface
from user import WORK, cables, click, links, panel, project, report, settle, table, widget

from windcable.plugin.example import EXAMPLES
from windcable.plugin.worker_client import LIVE_POOL


def choose_the_farm():
    toolbar = iface.pluginToolBar()
    next(each for each in toolbar.actions() if "windcable" in each.text()).trigger()
    click("design")
    report["without_layers"] = user.notices()
    shutil.copytree(EXAMPLES / "walney-extension", WORK / "farm")
    for role in ("border", "turbines", "substations"):
        project.addMapLayer(QgsVectorLayer(str(WORK / "farm" / f"{role}.geojson"), role))
    project.addMapLayer(QgsVectorLayer(str(EXAMPLES / "catalogue-66kv.csv"), "cables"))
    user.pause(300)
    for role in ("turbines", "substations", "cables", "border"):
        user.choose(role, role)
    user.choose("id_field", "id")
    user.choose("cost_column", "cost_per_m")
    user.choose("effort", "quick")
    click("design")
    settle()
    report["without_ratings"] = user.notices()
    user.type_into("search", "voltage kv")
    report["found"] = [widget(name).isVisible() for name in ("voltage_kv", "turbines", "frequency")]
    user.type_into("search", "")
    user.type_into("turbine_mw", "8")
    user.type_into("voltage_kv", "6,6")
    click("design")
    report["wrong_number"] = user.notices()
    user.type_into("voltage_kv", "66")
    user.type_into("bay_price", "100000")
    labels = ("voltage_kv_label", "slack_label")
    report["marked"] = ["bold" in widget(name).styleSheet() for name in labels]


def cancel_and_design():
    user.choose("effort", "thorough")
    click("design")
    user.wait_for(lambda: widget("progress").value() > 0)
    click("cancel")
    settle()
    report["cancelled"] = [user.notices(), table()]
    user.choose("effort", "quick")
    click("design")
    report["designed"] = [settle(), user.checked(), cables().isEditable(), user.faults()]
    user.zoom_to_the_cables()


def a_tip_and_its_neighbours():
    """Return the last turbine of a string, and the turbines of other feeders by their distance."""
    tip = next(each for each in cables().getFeatures() if each["load"] == 1)
    others = [each["from_id"] for each in cables().getFeatures() if each["feeder"] != tip["feeder"]]
    here = user.pixel_of(tip["from_id"])
    return tip["from_id"], sorted(others, key=lambda n: (user.pixel_of(n) - here).manhattanLength())


def reconnect_and_undo(turbine, node):
    before = links()
    click("reconnect")
    user.click_on_the_map(user.pixel_of(turbine))
    user.point_at(user.pixel_of(node))
    report["tip"] = user.wait_for(lambda: "…" not in user.tip() and user.tip())
    user.click_on_the_map(user.pixel_of(node))
    report["reconnected"] = [settle(), user.checked(), widget("change").text()]
    report["loads"] = [links()[turbine] == node, user.cable_of(node)["load"] > 1]
    click("undo")
    report["undone"] = [settle(), links() == before, cables().isModified()]


def drag(turbine, place):
    line = QgsGeometry.fromPolylineXY([user.place_of(turbine), place])
    cables().beginEditCommand("Moved vertex")
    cables().changeGeometry(user.cable_of(turbine).id(), line)
    cables().endEditCommand()


def edit_with_the_tools_of_qgis(turbine, nodes):
    before = links()
    drag(turbine, user.place_of(nodes[-1]))
    report["dragged"] = [settle(), user.checked(), links()[turbine] == nodes[-1], user.faults()]
    place = widget("faults").visualItemRect(widget("faults").item(0)).center()
    QTest.mouseClick(widget("faults").viewport(), Qt.MouseButton.LeftButton, pos=place)
    report["fault_scale"] = user.canvas.scale()
    user.zoom_to_the_cables()
    cables().undoStack().undo()
    report["undone_by_qgis"] = [settle(), links() == before]
    cables().undoStack().redo()
    report["redone"] = [settle(), links()[turbine] == nodes[-1]]
    for node in reversed(nodes[:6]):
        drag(turbine, user.place_of(node))
        user.pause(15)
    for worker in list(LIVE_POOL.workers):
        worker.kill()
    report["quick_edits"] = [settle(), links()[turbine] == nodes[0]]


def move_a_substation():
    before = settle()
    user.use("move")
    user.click_on_the_map(user.pixel_of("S2"))
    user.click_on_the_map(user.pixel_of("S2") + QPoint(-14, 4))
    report["moved"] = [settle() - before, settle(), user.checked(), user.faults()]
    click("undo")
    report["moved_back"] = settle() - before


def keep_and_design_again(turbine):
    click("keep_selected")
    report["nothing_selected"] = user.notices()
    kept = turbine, links()[turbine]
    cables().selectByIds([user.cable_of(turbine).id()])
    click("keep_selected")
    tips = (f for f in cables().getFeatures() if f["load"] == 1 and f["from_id"] != turbine)
    cables().selectByIds([(forbidden := next(tips)).id()])
    click("forbid_selected")
    click("save_edits")
    report["saved"] = [settle(), cables().isEditable()]
    click("design_the_rest")
    settle()
    pairs = [set(pair) for pair in links().items()]
    report["steered"] = [set(kept) in pairs, {forbidden["from_id"], forbidden["to_id"]} in pairs]
    report["second"] = [settle(), user.checked(), widget("keep_selected").text()]


def colours():
    return {c.value(): c.symbol().color().name() for c in cables().renderer().categories()}


def visible_groups():
    groups = project.layerTreeRoot().findGroup("Variants").children()
    return [group.name() for group in groups if group.isVisible()]


def compare():
    click("changes")
    settle()
    (changes,) = (x for x in project.mapLayers().values() if x.name().startswith("Changes"))
    report["changes"] = [changes.featureCount(), changes.renderer().type()]
    click("rename")
    editor = widget("variants").findChild(QLineEdit)
    QTest.keyClicks(editor, "<b>[% 1 + 1 %]")
    QTest.keyClick(editor, Qt.Key.Key_Return)
    user.pause()
    widget("tabs").setCurrentIndex(0)
    user.choose("topology", "ring")
    click("design")
    report["rings"] = [settle(), user.checked(), cables().isEditable()]
    report["colours"] = [colours()]
    user.show_row(0)
    report["colours"].append(colours())
    click("take_options")
    report["taken"] = widget("topology").currentText()
    report["visible"] = visible_groups()
    click("copy")
    report["copy"] = [settle(), table()[-1][0]]
    user.answer_with(yes=True)
    click("delete")
    user.show_row(1)
    report["table"] = table()


def save_and_reopen(turbine, node):
    user.reconnect(turbine, node)
    unsaved = settle()
    (WORK / "project").mkdir()
    assert project.write(str(WORK / "project" / "walney.qgz"))
    click("save_edits")
    report["edit_across_saving"] = [unsaved, settle()]
    project.write()
    before = table()
    project.clear()
    report["cleared"] = [table(), widget("turbines").currentText()]
    iface.addProject(str(WORK / "project" / "walney.qgz"))
    report["reopened"] = [
        settle(),
        table() == before,
        widget("voltage_kv").text(),
        visible_groups(),
    ]
    report["sources"] = sorted({os.path.basename(x.source()) for x in project.mapLayers().values()})
    report["are_valid"] = all(layer.isValid() for layer in project.mapLayers().values())
    report["state"] = project.readEntry("windcable", "panel")[0]


def present():
    report["styles"] = [widget("style").itemText(row) for row in range(widget("style").count())]
    user.choose("style", "By utilisation")
    report["classes"] = [category.label() for category in cables().renderer().categories()]
    click("print")
    (layout,) = project.layoutManager().printLayouts()
    report["items"] = sorted({type(item).__name__ for item in layout.items()})
    labels = [item for item in layout.items() if isinstance(item, QgsLayoutItemLabel)]
    report["labels"] = [label.currentText() for label in labels]
    exporter = QgsLayoutExporter(layout)
    exporter.exportToPdf(str(WORK / "sheet.pdf"), QgsLayoutExporter.PdfExportSettings())
    (folder := WORK / "documents").mkdir()
    user.answer_with(folder, yes=False)
    click("hand_over")
    settle()
    click("hand_over")
    report["asked_before_replacing"] = not panel.runs.is_busy


def save_and_load_settings():
    widget("tabs").setCurrentIndex(0)
    user.answer_with(WORK / "farm" / "panel.toml")
    click("save_settings")
    user.wait_for(lambda: "Written" in user.notices())
    project.clear()
    click("load_settings")
    user.wait_for(lambda: "loaded" in user.notices())
    user.pause(50)
    click("design")
    report["from_settings"] = settle()


def story():
    choose_the_farm()
    cancel_and_design()
    turbine, nodes = a_tip_and_its_neighbours()
    reconnect_and_undo(turbine, nodes[0])
    edit_with_the_tools_of_qgis(turbine, nodes)
    move_a_substation()
    keep_and_design_again(turbine)
    compare()
    turbine, nodes = a_tip_and_its_neighbours()
    save_and_reopen(turbine, nodes[0])
    present()
    save_and_load_settings()


user.run(story)
