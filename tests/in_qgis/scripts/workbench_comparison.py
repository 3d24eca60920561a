"""Compare two prices of a substation in the panel, and lead a cable to one that is not built."""

import os
import sys

sys.path.insert(0, os.environ["SCRIPTS"])
import user
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtWidgets import QDialog, QLineEdit, QWidget
from qgis.utils import plugins
from user import WORK, click, panel, project, report, settle


def table_layer(name, text):
    (WORK / f"{name}.csv").write_text(text)
    return project.addMapLayer(QgsVectorLayer(str(WORK / f"{name}.csv"), name)).id()


def compare(variations):
    click("compare")
    dialog = user.wait_for(lambda: panel.findChild(QDialog, "comparison"))
    for number, (name, values) in enumerate(variations.items()):
        if number:
            dialog.findChild(QWidget, "more_options").click()
        option = dialog.findChildren(QWidget, "varied")[number]
        option.setCurrentIndex(option.findData(name))
        for editor, value in zip(dialog.findChildren(QLineEdit, name), values):
            editor.setText(value)
    user.pause(100)
    dialog.grab().save(str(WORK / "dialog.png"))
    dialog.accept()


def built():
    return panel.variants.layer_of(panel.variants.current, "built_substations")


def story():
    plugins["windcable"].menu.load_example()
    user.pause(400)
    export = {
        "grid_point": table_layer("grid", "id,lon,lat\nshore,-3.3,54.0\n"),
        "export_cables": table_layer("export", "name,capacity,cost_per_m\nbig,50,100\n"),
    }
    panel.settings.replace(panel.settings.values | export | {"effort": "quick"})
    compare({"substation_price": ["1000", "90000000"], "max_feeders": ["", "1"]})
    user.wait_for(lambda: user.notices().count("too few feeders") == 2)
    total = settle()
    report["table"], report["notices"] = user.table(), user.notices()
    layers = (panel.variants.layer_of(each, "built_substations") for each in panel.variants.all)
    report["built"] = [layer.featureCount() for layer in layers]
    user.zoom_to_the_cables()
    user.pause(500)
    user.iface.mainWindow().grab().save(str(WORK / "window.png"))

    used = next(built().getFeatures())["id"]
    nodes = [node for node, _ in panel.live.reply["nodes"]]
    idle = next(name for _, name, is_turbine in nodes if not is_turbine and name != used)
    turbines = (name for _, name, is_turbine in nodes if is_turbine)
    user.reconnect(
        min(turbines, key=lambda t: user.place_of(t).distance(user.place_of(idle))), idle
    )
    dearer = settle() - total
    report["reconnected"] = [built().featureCount(), abs(dearer - 90_000_000) < 5_000_000]

    compare({"seed": ["2", "3"]})
    click("cancel")
    settle()
    user.pause(300)
    report["cancelled"] = len(panel.variants.all) + panel.runs.is_busy


user.run(story)
