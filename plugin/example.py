"""The example farm, loaded into the project."""

from __future__ import annotations

from qgis.core import QgsFeatureRequest, QgsProject, QgsVectorLayer

from .environment import PLUGIN_FOLDER
from .styles import style_border, style_substations, style_turbines
from .translation import tr

EXAMPLES = PLUGIN_FOLDER / "examples"
EXAMPLE_MODEL = EXAMPLES / "place-and-design.model3"


def load_example(project: QgsProject) -> dict[str, QgsVectorLayer]:
    """As copies in memory, so that edits leave the plugin's files alone. By parameter name."""
    site = EXAMPLES / "walney-extension"
    parts = {
        "CABLES": (EXAMPLES / "cables.csv", tr("Cable table"), None),
        "BORDER": (site / "border.geojson", tr("Border"), style_border),
        "TURBINES": (site / "turbines.geojson", tr("Turbines"), style_turbines),
        "SUBSTATIONS": (site / "substations.geojson", tr("Substations"), style_substations),
    }
    layers = {}
    for key, (path, name, style) in parts.items():
        layer = layers[key] = QgsVectorLayer(str(path), name, "ogr").materialize(
            QgsFeatureRequest()
        )
        if style:
            style(layer)
        project.addMapLayer(layer, False)
        project.layerTreeRoot().insertLayer(0, layer)
    return layers
