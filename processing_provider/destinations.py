"""Where a result goes: a named layer in a GeoPackage, and never over an input."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsDataSourceUri,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ..errors import InputError
from ..plugin.translation import tr


def file_of(layer: QgsVectorLayer) -> tuple[Path, str] | None:
    """The file behind a layer, and the layer's name in it if that is known."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    path = Path(parts.get("path") or "")
    return (path, parts.get("layerName") or "") if path.is_file() else None


class Destination:
    def __init__(self, given: Any, context: QgsProcessingContext, layer_name: str) -> None:
        self.value = given
        text = given
        if isinstance(given, QgsProcessingOutputLayerDefinition):
            text, _ = given.sink.valueAsString(context.expressionContext())
        self.path: Path | None = None
        self.layer_name = ""
        if not isinstance(text, str) or text.startswith(("memory:", "TEMPORARY_OUTPUT")):
            return
        if text.startswith("ogr:"):
            uri = QgsDataSourceUri(text[len("ogr:") :])
            self.path, self.layer_name = Path(uri.database()), uri.table()
        elif Path(text).suffix:
            self.path = Path(text)
            if self.path.suffix.lower() == ".gpkg":
                self._into_layer(layer_name)

    def _into_layer(self, name: str) -> None:
        """Given a bare file name, QGIS would replace the whole GeoPackage."""
        uri = QgsDataSourceUri()
        uri.setDatabase(str(self.path))
        uri.setDataSource("", name, "geom")
        value = QgsProcessingOutputLayerDefinition(f"ogr:{uri.uri()}")
        if isinstance(self.value, QgsProcessingOutputLayerDefinition):
            value.destinationProject = self.value.destinationProject
            value.destinationName = self.value.destinationName
            value.createOptions = self.value.createOptions
        self.value, self.layer_name = value, name

    def check(self, inputs: list[QgsVectorLayer]) -> None:
        """Fail before the work is done."""
        if self.path is None or not self.path.exists():
            return
        for path, layer_name in filter(None, map(file_of, inputs)):
            if not path.samefile(self.path):
                continue
            if not self.layer_name or self.layer_name.lower() == layer_name.lower():
                raise InputError(tr("The output {path} would replace an input.", path=path))
            if not layer_name:  # QGIS fails to add a layer to a file that it opened this way
                text = tr("To write into {path}, name its input layer: |layername=NAME", path=path)
                raise InputError(text)

    def as_result(self, written: str) -> str:
        """The plain path where that is enough to open the layer."""
        if self.path and self.layer_name and len(_layer_names(self.path)) == 1:
            return str(self.path)
        return written


def _layer_names(path: Path) -> list[str]:
    layers = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(path))
    return [layer.name() for layer in layers]
