"""This module loads the example farms into the project."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsFeatureRequest, QgsProject, QgsVectorLayer

from . import styles
from .environment import PLUGIN_FOLDER
from .translation import tr

EXAMPLES = PLUGIN_FOLDER / "examples"
EXAMPLE_MODEL = EXAMPLES / "place-and-design.model3"


class Example(NamedTuple):
    folder: Path
    cables: Path
    crs: str
    zoom_to: str  # The map zooms to this layer.
    settings: dict[str, Any]  # by parameter


OFFSHORE = Example(
    EXAMPLES / "walney-extension",
    EXAMPLES / "catalogue-66kv.csv",
    "EPSG:32630",
    "BORDER",
    {"TURBINE_MW": 8, "VOLTAGE_KV": 66},
)
ONSHORE = Example(
    EXAMPLES / "bayreuth",
    EXAMPLES / "catalogue-33kv.csv",
    "EPSG:25832",
    "ROADS",
    {
        "TRENCH_PRICE": 90,
        "ROAD_TRENCH_PRICE": 40,
        "TURBINE_MW": 4.2,
        "VOLTAGE_KV": 33,
        "SETTINGS": str(EXAMPLES / "bayreuth" / "settings.toml"),
    },
)


def load_example(project: QgsProject, example: Example = OFFSHORE) -> dict[str, QgsVectorLayer]:
    """Add an example's layers to the project, and return them by parameter name.

    They are copies in memory, so that edits leave the plugin's files alone.
    """
    parts = {
        "CABLES": (tr("Cable table"), None),
        "BORDER": (tr("Border"), styles.style_border),
        "ZONES": (tr("Zones"), styles.style_zones),
        "OBSTACLES": (tr("Obstacles"), styles.style_obstacles),
        "ROADS": (tr("Roads"), styles.style_roads),
        "BARRIERS": (tr("Barriers"), styles.style_barriers),
        "TURBINES": (tr("Turbines"), styles.style_turbines),
        "SUBSTATIONS": (tr("Substations"), styles.style_substations),
    }
    layers = {}
    for key, (name, style) in parts.items():
        path = example.cables if key == "CABLES" else example.folder / f"{key.lower()}.geojson"
        if not path.is_file():
            continue
        layer = layers[key] = QgsVectorLayer(str(path), name, "ogr").materialize(
            QgsFeatureRequest()
        )
        if style:
            style(layer)
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)
    return layers
