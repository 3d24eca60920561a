"""This module brings the project's layers up to date when a run has replaced their file."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer

from ..plugin.styles import show_as_result
from .input_files import file_of, layer_names


def vector_layers(project: QgsProject | None) -> list[QgsVectorLayer]:
    layers = project.mapLayers().values() if project else ()
    return [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isValid()]


def layers_showing(project: QgsProject | None, path: Path, name: str) -> list[QgsVectorLayer]:
    """Return the project's layers that show a file, or its layer `name` if that is given."""

    def shows_it(layer: QgsVectorLayer) -> bool:
        found = file_of(layer)
        if found is None or not found[0].samefile(path):
            return False
        return not name or (found[1] or layer_names(path)[0]).casefold() == name.casefold()

    return list(filter(shows_it, vector_layers(project))) if path.is_file() else []


def reopen(project: QgsProject, layer_id: str, name: str, result: Mapping[str, Any]) -> None:
    """Read a layer's file anew. QGIS would go on with the old fields and count of features."""
    if (layer := project.mapLayer(layer_id)) is None:
        return
    if layer.isEditable() and not layer.isModified():
        layer.rollBack()
    layer.reload()
    layer.setDataSource(layer.source(), name or layer.name(), layer.providerType())
    show_as_result(layer, result)
