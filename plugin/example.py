"""This module loads the example farms into the project."""

from __future__ import annotations

import itertools
import shutil
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer

from . import styles
from .environment import PLUGIN_FOLDER, home
from .translation import tr

EXAMPLES = PLUGIN_FOLDER / "examples"
EXAMPLE_MODEL = EXAMPLES / "place-and-design.model3"


class Example(NamedTuple):
    folder: Path
    cables: Path
    crs: str
    zoom_to: str  # The map zooms to this layer.
    options: dict[str, Any]
    settings: str = ""  # The dialogs begin with this file of the folder.


OFFSHORE = Example(
    EXAMPLES / "walney-extension",
    EXAMPLES / "catalogue-66kv.csv",
    "EPSG:32630",
    "border",
    {"turbine_mw": 8, "voltage_kv": 66},
)
ONSHORE = Example(
    EXAMPLES / "bayreuth",
    EXAMPLES / "catalogue-33kv.csv",
    "EPSG:25832",
    "roads",
    {  # The second row is as in settings.toml.
        **{"turbine_mw": 4.2, "voltage_kv": 33, "trench_price": 90, "road_trench_price": 40},
        **{"derating": [1, 0.83, 0.73], "slack": 0.02, "end_length": 10, "clearance": 25},
    },
    "settings.toml",
)


def load_example(project: QgsProject, example: Example) -> tuple[Path, dict[str, QgsMapLayer]]:
    """Add an example's layers to the project. Return their folder, and the layers by their roles.

    The folder is a new copy in the profile, so that the user can edit the layers and save a project
    with them.
    """
    copies = (home() / "examples" / f"{example.folder.name}-{n}" for n in itertools.count(1))
    folder = next(copy for copy in copies if not copy.exists())
    folder.mkdir(parents=True)
    for path in example.folder.iterdir():
        shutil.copyfile(path, folder / path.name)
    shutil.copyfile(example.cables, folder / "cables.csv")
    parts = {
        "cables.csv": (tr("Cable table"), None),
        "elevation.tif": (tr("Elevation"), None),
        "border.geojson": (tr("Border"), styles.style_border),
        "zones.geojson": (tr("Zones"), styles.style_zones),
        "obstacles.geojson": (tr("Obstacles"), styles.style_obstacles),
        "roads.geojson": (tr("Roads"), styles.style_roads),
        "barriers.geojson": (tr("Barriers"), styles.style_barriers),
        "turbines.geojson": (tr("Turbines"), styles.style_turbines),
        "substations.geojson": (tr("Substations"), styles.style_substations),
    }
    layers = {}
    for file, (name, style) in parts.items():
        if not (path := folder / file).is_file():
            continue
        is_raster = path.suffix == ".tif"
        layer = layers[path.stem] = (QgsRasterLayer if is_raster else QgsVectorLayer)(
            str(path), name
        )
        if style:
            style(layer)
        project.addMapLayer(layer, False)
        node = project.layerTreeRoot().insertLayer(0, layer)
        node.setItemVisibilityChecked(not is_raster)
        node.setExpanded(False)
    return folder, layers
