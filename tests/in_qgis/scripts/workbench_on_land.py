"""Edit the onshore example in the panel, in German, and take things away from under it."""

import json
import os
import sys

sys.path.insert(0, os.environ["SCRIPTS"])
import user
from qgis.core import QgsVectorLayer
from qgis.utils import iface, plugins
from user import WORK, cables, click, named, panel, project, report, settle

from windcable.plugin.example import ONSHORE


def vector_layers():
    return [layer for layer in project.mapLayers().values() if isinstance(layer, QgsVectorLayer)]


def in_editing():
    return [layer.name() for layer in vector_layers() if layer.isEditable()]


def design():
    plugins["windcable"].menu.load_example(ONSHORE)
    user.pause(400)
    user.widget("effort").setCurrentIndex(0)
    click("design")
    report["designed"] = [settle(), user.checked(), in_editing()]
    group = project.layerTreeRoot().findGroup("Variante 1")
    report["names"] = [node.name() for node in group.children()]
    user.zoom_to_the_cables()


def make_the_zones_dearer():
    zones = named("Zonen")
    zones.startEditing()
    zones.beginEditCommand("Field calculator")
    for zone in zones.getFeatures():
        zones.changeAttributeValue(zone.id(), zones.fields().indexOf("cost_per_m"), 900)
    zones.endEditCommand()
    report["dearer_zones"] = settle()
    zones.rollBack()
    report["zones_undone"] = settle()
    cables().rollBack()
    settle()


def reconnect():
    tip = next(each for each in cables().getFeatures() if each["load"] == 1)
    user.reconnect(tip["from_id"], tip["substation"] if tip["to_id"][0] == "T" else "T1")
    total, trenches = settle(), named("Gräben (Variante 1)")
    paid = sum(each["ground_cost"] for each in cables().getFeatures())
    return [total, user.checked(), [paid, sum(each["cost"] for each in trenches.getFeatures())]]


def discard_save_and_reopen():
    report["reconnected"] = reconnect()
    cables().rollBack()
    report["discarded"] = [settle(), in_editing()]
    project.write(str(WORK / "land.qgz"))
    settle()
    click("copy")
    settle()
    user.show_row(0)
    reconnect()
    click("save_edits")
    user.show_row(1)  # The variant is left before its trenches have followed the saving.
    report["saved"] = [user.show_row(0), in_editing()]
    project.write()
    project.clear()
    iface.addProject(str(WORK / "land.qgz"))
    report["reopened"] = [settle(), sum(not layer.featureCount() for layer in vector_layers())]


def take_things_away():
    cables().setSubsetString("feeder = 1")
    settle()
    report["filtered"] = user.faults()[0]
    project.removeMapLayer(cables())
    user.pause()
    user.show_row(0)
    report["cables_again"] = cables().featureCount()
    project.removeMapLayer(named("Wege"))
    settle()
    report["without_roads"] = user.faults()[0]
    project.writeEntry("windcable", "panel", json.dumps({"format": 2}))
    iface.projectRead.emit()
    report["newer"] = [panel.widget().isEnabled(), "neueres" in user.notices()]


def story():
    design()
    make_the_zones_dearer()
    discard_save_and_reopen()
    take_things_away()


user.run(story)
