"""Prove both bounds for the onshore example without its trenches, and then edit the layout."""

import os
import sys
from pathlib import Path

sys.path.insert(0, os.environ["SCRIPTS"])
import user
from qgis.utils import plugins
from user import cables, click, named, report, settle

from windcable.plugin.example import ONSHORE

SETTINGS = """
version = 1
turbine_mw = 4.2
voltage_kv = 33
elevation = "elevation.tif"
zones = "zones.geojson"
effort = "quick"
bound = true
"""


def shown_columns():
    table = user.widget("variants")
    return {
        table.horizontalHeaderItem(column).text(): text
        for column, text in enumerate(user.table()[0])
        if not table.isColumnHidden(column)
    }


def story():
    plugins["windcable"].menu.load_example(ONSHORE)
    user.pause(400)
    (settings := Path(named("Zones").source()).with_name("proof.toml")).write_text(SETTINGS)
    user.answer_with(settings)
    click("load_settings")
    user.wait_for(lambda: "are loaded" in user.notices())
    click("design")
    settle()
    report["proven"] = shown_columns()
    user.zoom_to_the_cables()
    tip = next(each for each in cables().getFeatures() if each["load"] == 1)
    user.reconnect(tip["from_id"], tip["substation"] if tip["to_id"][0] == "T" else "T1")
    settle()
    report["edited"] = shown_columns()


user.run(story)
