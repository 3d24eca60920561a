"""Work the panel in orders that the manual does not describe."""

import os
import sys

sys.path.insert(0, os.environ["SCRIPTS"])
import user
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtCore import QPoint
from qgis.utils import iface, plugins
from user import WORK, cables, click, named, panel, project, report, settle, widget

from windcable.plugin.example import OFFSHORE
from windcable.plugin.worker_client import LIVE_POOL


def design():
    plugins["windcable"].menu.load_example(OFFSHORE)
    user.pause(400)
    user.choose("effort", "quick")
    click("design")
    report["designed"] = settle()
    user.zoom_to_the_cables()
    click("copy")
    settle()
    user.show_row(0)


def move(node):
    user.use("move")
    user.click_on_the_map(user.pixel_of(node))
    user.click_on_the_map(user.pixel_of(node) + QPoint(-6, 3))
    return settle()


def undo():
    click("undo")
    return settle()


def discard_everything():
    for layer in panel.live.node_layers():
        layer.rollBack()
    settle()
    for variant in panel.variants.all:
        panel.variants.layer_of(variant).rollBack()
    return settle()


def undo_across_layers_and_variants(turbine):
    report["moved"] = [move(turbine), move("S2")]
    report["undone"] = [undo(), undo(), widget("undo").isEnabled()]
    moved = move("S2")
    cables().undoStack().undo()
    report["undone_by_qgis"] = [settle(), named("Substations").isModified()]
    cables().undoStack().redo()
    report["redone_by_qgis"] = settle() - moved
    user.show_row(1)
    user.show_row(0)
    report["undone_after_switching"] = undo()
    discard_everything()


def switch_quickly():
    report["most_workers"] = 0
    for row in (1, 0) * 4:
        widget("variants").selectRow(row)
        user.pause(20)
        report["most_workers"] = max(report["most_workers"], len(LIVE_POOL.workers))
    report["after_switching"] = settle()


def discard_cables_that_must_follow():
    move("S2")
    named("Substations").commitChanges()
    settle()
    cables().rollBack()
    report["unfit"] = [settle(), user.faults(), cables().isEditable()]
    report["fit_again"] = [user.show_row(0), user.checked()]
    click("save_edits")
    settle()


def state_a_type(turbine):
    panel.settings.set("types", "drawn")
    settle()
    largest = max(cables().getFeatures(), key=lambda each: each["load"])["cable_type"]
    cables().startEditing()
    field = cables().fields().indexOf("cable_type")
    cables().changeAttributeValue(user.cable_of(turbine).id(), field, largest)
    settle()
    click("save_edits")
    report["types"] = [largest]
    for step in (lambda: click("take_options"), lambda: move(turbine), lambda: click("copy")):
        settle()
        step()
        settle()
        report["types"].append(user.cable_of(turbine)["cable_type"])
    discard_everything()


def replace_the_border():
    before, source = user.show_row(0), named("Border").source()
    project.removeMapLayer(named("Border"))
    report["without_border"] = settle()
    project.addMapLayer(QgsVectorLayer(source, "Lease"))
    user.pause(100)
    user.choose("border", "Lease")
    report["with_new_border"] = [before, settle(), user.notices()]


def save_during_a_run():
    user.choose("effort", "thorough")
    click("design")
    user.wait_for(lambda: widget("progress").value() > 0)
    project.write(str(WORK / "sea.qgz"))
    warning = iface.messageBar().currentItem().text()
    click("cancel")
    settle()
    report["saved_in_a_run"] = [warning, panel.variants.store.path.name, project.isDirty()]
    user.choose("effort", "quick")


def delete_and_reopen_without_saving():
    user.show_row(2)
    project.write()
    user.answer_with(yes=True)
    click("delete")
    user.choose("style", "By feeder")
    user.type_into("search", "feeders")
    project.clear()
    iface.addProject(str(WORK / "sea.qgz"))
    user.show_row(0)
    left = [layer for layer in project.mapLayers().values() if "variant_3" in layer.source()]
    report["reopened"] = [len(left), widget("style").currentText(), widget("search").text()]
    project.write()
    report["tables"] = panel.variants.store.tables()


def discard_while_hidden():
    def legend():
        return [category.value() for category in cables().renderer().categories()]

    before, layer = legend(), cables()
    layer.startEditing()
    layer.deleteFeatures([each.id() for each in layer.getFeatures() if each["load"] < 6])
    settle()
    report["faulty"] = [
        legend() != before,
        widget("variants").item(0, 1).foreground().color().red(),
    ]
    user.show_row(1)
    layer.rollBack()
    user.show_row(0)
    report["legend_is_back"] = legend() == before


def copy_a_strange_layer():
    iface.setActiveLayer(project.addMapLayer(QgsVectorLayer("LineString", "Roads", "memory")))
    user.answer_with(yes=False)
    click("copy")
    report["copied_unasked"] = panel.runs.is_busy


def points(name, rows):
    layer = QgsVectorLayer("Point?crs=EPSG:32630&field=id:string&field=site:string", name, "memory")
    for node, site, x, y in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes([node, site])
        feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(450_000 + x, 5_990_000 + y)))
        layer.dataProvider().addFeature(feature)
    return project.addMapLayer(layer)


def move_the_grid_point():
    grid = points("Grid", [("G", "", 30_000, 0)])
    panel.settings.replace(panel.settings.values | {"grid_point": grid.id(), "export_price": 1000})
    click("design")
    settle()
    report["keys"] = [variant.key for variant in panel.variants.all]
    export = panel.variants.layer_of(panel.variants.current, "export")
    report["export"] = [sum(each["length_m"] for each in export.getFeatures())]
    grid.startEditing()
    grid.translateFeature(1, 10_000, 0)
    grid.commitChanges()
    settle()
    report["export"].append(sum(each["length_m"] for each in export.getFeatures()))


def mark_links_of_two_sites():
    sites = {"A": 0, "B": 20_000}
    turbines = [(f"T{n}", site, x, 1000 * n) for site, x in sites.items() for n in (1, 2)]
    values = {name: panel.settings.values[name] for name in ("cables", "turbine_mw", "voltage_kv")}
    values["turbines"] = points("T", turbines).id()
    values["substations"] = points("S", [("S", site, x, 0) for site, x in sites.items()]).id()
    panel.settings.replace(values | {"site_field": "site", "id_field": "id", "effort": "quick"})
    click("design")
    settle()
    for site in sites:
        cables().selectByExpression(f"from_id = 'T2' AND site = '{site}'")
        click("keep_selected")
    report["marks"] = widget("keep_selected").text()


def story():
    design()
    turbine = next(each["from_id"] for each in cables().getFeatures() if each["load"] == 1)
    undo_across_layers_and_variants(turbine)
    switch_quickly()
    discard_cables_that_must_follow()
    state_a_type(turbine)
    replace_the_border()
    save_during_a_run()
    delete_and_reopen_without_saving()
    discard_while_hidden()
    copy_a_strange_layer()
    move_the_grid_point()
    mark_links_of_two_sites()


user.run(story)
