"""Design the offshore example with its installation rules, and break and mend them in the panel."""

import os
import sys

sys.path.insert(0, os.environ["SCRIPTS"])
import user
from qgis.core import QgsGeometry, QgsPointXY
from qgis.PyQt.QtCore import QPoint
from qgis.utils import plugins
from user import cables, click, named, report, settle


def sectors():
    return named("Closed sectors (Variant 1)")


def design():
    plugins["windcable"].menu.load_example()
    user.pause(400)
    user.answer_with(os.path.join(os.path.dirname(named("Border").source()), "settings.toml"))
    click("load_settings")
    user.wait_for(lambda: "are loaded" in user.notices())
    user.widget("effort").setCurrentIndex(0)
    click("design")
    report["designed"] = [settle(), user.checked(), user.faults()]
    report["sectors"] = [
        sectors().featureCount(),
        sectors().renderer().symbol().symbolLayer(0).layerType(),
    ]
    user.zoom_to_the_cables()


def drag_a_vertex():
    cable = next(each for each in cables().getFeatures() if len(each.geometry().asPolyline()) == 2)
    start, end = cable.geometry().asPolyline()
    corner = QgsPointXY(start.x() + 0.0005, start.y() + 0.0005)
    cables().startEditing()
    cables().beginEditCommand("Move a vertex")
    cables().changeGeometry(cable.id(), QgsGeometry.fromPolylineXY([start, corner, end]))
    cables().endEditCommand()
    settle()
    report["dragged"] = user.faults()
    user.reconnect(cable["from_id"], cable["to_id"])
    settle()
    report["reconnected"] = user.faults()


def move_a_turbine():
    def sector_of_t67():
        found = (each for each in sectors().getFeatures() if each["id"] == "T67")
        return next(found).geometry().asPolygon()[0][0]

    before, pixel = sector_of_t67(), user.pixel_of("T67")
    user.use("move")
    user.click_on_the_map(pixel)
    user.click_on_the_map(pixel + QPoint(-6, -6))
    settle()
    after = sector_of_t67()
    report["moved"] = [user.faults(), after != before, after.distance(user.place_of("T67")) < 1e-9]


def story():
    design()
    drag_a_vertex()
    move_a_turbine()


user.run(story)
