"""A GeoPackage gets its results' styles, and keeps those of the user."""

import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import pandas as pd
from farms import frames

import windcable
from windcable.gis.writing.palette import CHANGE_COLOURS, cable_colour
from windcable.gis.writing.styles.layer_styles import styles_of


def in_database(path, sql):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(sql).fetchall()


def colours_of(design):
    qml = ElementTree.fromstring(styles_of(design.cables)["By cable type"])
    names = [each.get("value") for each in qml.iter("category")]
    colours = [each.get("value") for each in qml.findall(".//Option[@name='line_color']")]
    return dict(zip(names, colours))


def test_a_type_has_one_colour_in_every_layout_and_in_the_report():
    names = ['a "<b>', "b & c", "d"]
    cables = pd.DataFrame({"name": names, "capacity": [1, 3, 12], "cost_per_m": [100, 130, 200]})
    every = windcable.design(*frames()[:2], cables, effort="quick", max_feeders=1)
    some = windcable.design(*frames()[:2], cables, effort="quick", max_types=1, max_feeders=1)
    assert list(colours_of(every)) == [*names, ""]
    assert colours_of(some)["d"] == colours_of(every)["d"] == cable_colour(2)
    assert cable_colour(2) in some.to_html() and cable_colour(0) not in some.to_svg()
    assert not set(CHANGE_COLOURS.values()) & set(map(cable_colour, range(20)))


def test_the_command_stores_styles_and_spares_those_of_the_user(command, farm_files, tmp_path):
    path = tmp_path / "out.gpkg"
    words = "design", *farm_files, "--effort", "quick", "--trench-price", 50, "-o", path
    query = "SELECT f_table_name, styleName, useAsDefault FROM layer_styles ORDER BY 1, 2"
    for _ in range(2):
        assert command(*words).exit_code == 0
        assert in_database(path, query) == [
            ("cables", "By cable type", 1),
            ("cables", "By feeder", 0),
            ("cables", "By utilisation", 0),
            ("trenches", "windcable", 1),
        ]
    saved_in_qgis = "owner = '', styleQML = 'mine', useAsDefault = 1"
    in_database(path, f"UPDATE layer_styles SET {saved_in_qgis} WHERE styleName = 'By feeder'")
    assert command(*words).exit_code == 0
    defaults = "SELECT styleQML FROM layer_styles WHERE useAsDefault AND f_table_name = 'cables'"
    assert (in_database(path, defaults), len(in_database(path, query))) == ([("mine",)], 4)


def test_a_table_has_no_style():
    assert styles_of(windcable.design(*frames(), effort="quick").bill_of_materials) == {}
