"""This module puts each result in its place, such as a GeoPackage's layer, never over an input."""

from __future__ import annotations

import re
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataSourceUri,
    QgsFeatureSink,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameters,
    QgsProperty,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..address import Address
from ..errors import InputError
from ..plugin.background import on_main_thread
from ..plugin.styles import style_when_loaded, with_metadata
from ..plugin.translation import tr
from . import wire
from .declarations import Sink
from .input_files import file_of, layer_names
from .loaded_layers import layers_showing, reopen
from .package_layers import layer_writer
from .parameters import sink_parameter

WKB_TYPES = {
    "points": QgsWkbTypes.Type.Point,
    "lines": QgsWkbTypes.Type.LineString,
    "polygons": QgsWkbTypes.Type.Polygon,
    "table": QgsWkbTypes.Type.NoGeometry,
}
# QGIS's own writers would lose DXF's layers, and let a name pass for a formula.
WORKER_SUFFIXES = (".csv", ".xlsx", ".dxf")
# QGIS writes these aside. The worker reads them back, and moves them with its own files.
STAGED_SUFFIXES = (".geojson", ".json", ".shp", ".kml", ".gml", ".fgb")


class Destination:
    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        sink: Sink,
        given: Any,
        context: QgsProcessingContext,
    ) -> None:
        self.algorithm, self.sink, self.value, self.context = algorithm, sink, given, context
        declared = algorithm.parameterDefinition(sink.key)
        self.is_companion = declared is None  # A companion has no parameter of its own.
        self.parameter = sink_parameter(sink) if self.is_companion else declared
        self.worker_file: str | None = None  # This is set if the worker writes the output itself.
        self.path: Path | None = None
        self.layer_name, self.is_staged = "", False
        self._result: dict[str, Any] = {"styles": {}, "metadata": {}, "is_empty": False}
        if not sink.is_layer:
            self.worker_file = algorithm.parameterAsFileOutput({sink.key: given}, sink.key, context)
            return
        self.path, self.layer_name = _file_meant_by(_text_of(given, context))
        suffix = self.path.suffix.lower() if self.path else ""
        if suffix == ".gpkg":
            self.layer_name = self.layer_name or sink.layer
        elif suffix in WORKER_SUFFIXES:
            self.worker_file, self.layer_name = str(self.path), ""
        is_appended = isinstance(given, QgsProcessingOutputLayerDefinition) and given.useRemapping()
        is_one_layer = sink.shape != "table" and not (self.layer_name or is_appended)
        self.is_staged = suffix == ".gpkg" or (suffix in STAGED_SUFFIXES and is_one_layer)

    def companion(self, sink: Sink) -> Destination:
        """Return a destination in the same GeoPackage, or else a temporary layer.

        It is loaded into the project if this one is.
        """
        target = "TEMPORARY_OUTPUT"
        if self.layer_name:
            prefix = "" if self.layer_name == self.sink.layer else f"{self.layer_name}_"
            target = f"{self.path}|layername={prefix}{sink.layer}"
        project = getattr(self.value, "destinationProject", None)
        value = QgsProcessingOutputLayerDefinition(target, project)
        return Destination(self.algorithm, sink, value, self.context)

    def check(self, inputs: list[QgsVectorLayer]) -> None:
        """Raise, before the work is done, if writing here would harm an input or an edit."""
        if self.path is None or not self.path.exists():
            return
        if edited := [layer.name() for layer in self._shown() if layer.isModified()]:
            text = tr(
                "The output would replace the layer {layer}, which has unsaved edits. Pick another "
                "name.",
                layer=edited[0],
            )
            raise InputError(text)
        for path, layer_name in filter(None, map(file_of, inputs)):
            if not path.samefile(self.path):
                continue
            if not self.layer_name or self.layer_name.lower() == layer_name.lower():
                text = tr(
                    "The output {path} would replace an input. Pick another name or folder.",
                    path=path,
                )
                raise InputError(text)
            if not layer_name:  # QGIS fails to add a layer to a file that it opened this way.
                text = tr("To write into {path}, name its input layer: |layername=NAME", path=path)
                raise InputError(text)

    def described(self) -> dict[str, Any]:
        """Describe this output to the worker, which refuses to replace what is the user's."""
        return {
            "name": self.sink.layer,
            "shape": self.sink.shape,
            "path": self.worker_file or str(self.path or ""),
            "layer": self.layer_name,
            "by_worker": bool(self.worker_file),
            "is_staged": self.is_staged,
            "needs": self.sink.needs,
            "is_companion": self.is_companion,
        }

    def write_staged(
        self,
        layer: dict[str, Any],
        crs: QgsCoordinateReferenceSystem,
        drawn: QgsProcessingFeatureSource | None,
    ) -> str:
        """Write a layer where the worker says. Return what went wrong, or "" if nothing did."""
        value = QgsProcessingOutputLayerDefinition(layer["path"])
        value.createOptions = getattr(self.value, "createOptions", {})
        try:
            self._fill(value, layer, crs, drawn)
        except QgsProcessingException as error:
            return str(error)
        return ""

    def deliver(
        self,
        reply: dict[str, Any],
        crs: QgsCoordinateReferenceSystem,
        drawn: QgsProcessingFeatureSource | None,
    ) -> str:
        """Fill the sink unless its file has arrived, and return the algorithm's result for it."""
        if self.worker_file:
            if self.sink.is_layer:
                self._show(self._load_as_asked(self.value), reply["variant"])
            return self.worker_file
        if self.is_staged:
            written = self._load_from_file()
        else:
            written = self._fill(self.value, reply["layers"][self.sink.layer], crs, drawn)
        self._show(written, reply["variant"])
        # The plain path is returned where that is enough to open the layer.
        if self.path and self.layer_name and len(layer_names(self.path)) == 1:
            return str(self.path)
        return written

    def _fill(
        self,
        value: Any,
        layer: dict[str, Any],
        crs: QgsCoordinateReferenceSystem,
        drawn: QgsProcessingFeatureSource | None,
    ) -> str:
        algorithm, key, target = self.algorithm, self.sink.key, {self.sink.key: value}
        (fields, features), shape = wire.decode_layer(layer, drawn), WKB_TYPES[self.sink.shape]
        self._result = {key: layer[key] for key in ("styles", "metadata")} | {
            "is_empty": not features
        }
        if layer["crs"] and (layer["has_output_crs"] or not crs.isValid()):
            crs = QgsCoordinateReferenceSystem(layer["crs"])
        crs = wire.with_definition(crs, layer["crs"] or "")
        if self.is_staged and self.layer_name:
            writer, written = self._layer_writer(Path(layer["path"]), fields, shape, crs), ""
        else:
            writer, written = QgsProcessingParameters.parameterAsSink(
                self.parameter, target, fields, shape, crs, self.context
            )
        if writer is None:
            raise QgsProcessingException(algorithm.invalidSinkError(target, key))
        try:
            if features and not writer.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
                raise QgsProcessingException(algorithm.writeFeatureError(writer, target, key))
        finally:
            del writer  # This closes the file.
        return written

    def _load_from_file(self) -> str:
        written = f"{self.path}|layername={self.layer_name}" if self.layer_name else str(self.path)
        value = QgsProcessingOutputLayerDefinition(written)
        if isinstance(self.value, QgsProcessingOutputLayerDefinition):
            value.destinationProject = self.value.destinationProject
            value.destinationName = self.value.destinationName
        self._load_as_asked(value)
        return written

    def _load_as_asked(self, value: Any) -> str:
        return QgsProcessingParameters.parameterAsOutputLayer(
            self.parameter, {self.sink.key: value}, self.context
        )

    def _shown(self) -> list[QgsVectorLayer]:
        return (
            layers_showing(self.context.project(), self.path, self.layer_name) if self.path else []
        )

    def _show(self, written: str, variant: str) -> None:
        """Name and style the layer that will be loaded, or renew those that show its file."""
        context, shown, name = self.context, self._shown(), self._name(variant)
        will_load = context.willLoadLayerOnCompletion(written)
        for layer in shown:
            on_main_thread(partial(reopen, context.project(), layer.id(), name, self._result))
        if will_load and (shown or (self._result["is_empty"] and not self.sink.loads_empty)):
            loads = context.layersToLoadOnCompletion()
            context.setLayersToLoadOnCompletion({k: v for k, v in loads.items() if k != written})
        elif will_load and name:
            details = context.layerToLoadOnCompletionDetails(written)
            details.name, details.forceName = name, True
        style_when_loaded(context, written, self._result)
        if (temporary := context.temporaryLayerStore().mapLayer(written)) is not None:
            with_metadata(temporary, self._result["metadata"])

    def _name(self, variant: str) -> str:
        """Return a name with the variant, which tells runs apart, unless the caller has one."""
        is_named = getattr(self.value, "destinationName", "")
        if is_named or not variant:
            return ""
        inside = self.sink.label if self.layer_name == self.sink.layer else self.layer_name
        inside = "" if self.layer_name == "cables" else inside
        name = f"{self.path.stem} {inside}".strip() if self.path else self.sink.label
        return f"{name} ({variant})"

    def _layer_writer(
        self, path: Path, fields: QgsFields, shape: Any, crs: QgsCoordinateReferenceSystem
    ) -> QgsVectorFileWriter:
        about, transforms = [], self.context.transformContext()
        if run := self._result["metadata"]:
            title, description = f"{self.layer_name} ({run['variant']})", run["description"]
            about = [f"DESCRIPTION={description}", f"IDENTIFIER={title}"]
        writer = layer_writer(path, self.layer_name, fields, shape, crs, transforms, about)
        if writer.hasError():
            raise QgsProcessingException(writer.errorMessage())
        return writer


def _text_of(given: Any, context: QgsProcessingContext) -> str:
    value = given.sink if isinstance(given, QgsProcessingOutputLayerDefinition) else given
    if isinstance(value, QgsProperty):
        value, _ = value.valueAsString(context.expressionContext())
    return value if isinstance(value, str) else ""


def _file_meant_by(text: str) -> tuple[Path | None, str]:
    """Return the file and its layer, as `QgsProcessingUtils.parseDestinationString` reads them."""
    if text.startswith("ogr:"):
        uri = QgsDataSourceUri(text[len("ogr:") :])
        return Path(uri.database() or text[len("ogr:") :]), uri.table()
    if text in ("", "TEMPORARY_OUTPUT") or re.match(r"\w{2,}:", text):  # It is no file.
        return None, ""
    path, layer = Address.of(text)[:2]
    suffix = path.suffix.lower()
    if not (
        suffix in WORKER_SUFFIXES or (suffix and QgsVectorFileWriter.driverForExtension(suffix))
    ):
        path, suffix = Path(f"{path}.gpkg"), ".gpkg"
    return path, layer if layer and suffix == ".gpkg" else ""
