"""What all of windcable's algorithms share: parameters in, the worker, sinks out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeatureSink,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QIcon

from ..errors import Cancelled, WindcableError
from ..option_types import Kind, OptionSet
from ..plugin.environment import PLUGIN_FOLDER, solver_python
from ..plugin.styles import Style, style_when_loaded
from ..plugin.translation import tr
from ..plugin.worker_client import POOL, Message
from . import wire
from .destinations import Destination
from .parameters import SOURCE_TYPES, is_given, parameter_for, value_of
from .table_files import named_table_file, table_file_behind

ICON = str(PLUGIN_FOLDER / "plugin" / "icons" / "windcable.svg")
WKB_TYPES = {
    "points": QgsWkbTypes.Type.Point,
    "lines": QgsWkbTypes.Type.LineString,
    "table": QgsWkbTypes.Type.NoGeometry,
}


@dataclass(frozen=True)
class Source:
    """A layer that the algorithm needs. The worker knows it by its key in lower case."""

    key: str
    shape: str
    label: str
    help: str


@dataclass(frozen=True)
class Sink:
    """An output, filled from the layer that the worker calls `layer`."""

    key: str
    layer: str
    shape: str
    label: str
    help: str
    style: Style | None = None
    optional: bool = False

    @property
    def worker_suffixes(self) -> tuple[str, ...]:
        """The kinds of file that the worker writes itself."""
        return (".csv", ".xlsx") if self.shape == "table" else (".dxf",)


def farm_sources() -> list[Source]:
    return [
        Source("TURBINES", "points", tr("Turbines"), tr("One point for each turbine, in any CRS.")),
        Source("SUBSTATIONS", "points", tr("Substations"), tr("One point for each substation.")),
        Source(
            "CABLES",
            "table",
            tr("Cable table"),
            tr(
                "One row for each cable type: name, cost_per_m, and capacity (turbines), "
                "capacity_mw or ampacity_a. The price is per metre of three-phase circuit, laid."
            ),
        ),
    ]


class WorkerAlgorithm(QgsProcessingAlgorithm):
    """A subclass says what goes in and out; its `name()` is the worker's command."""

    options: ClassVar[type[OptionSet]]

    def sources(self) -> list[Source]:
        return farm_sources()

    def sinks(self) -> list[Sink]:
        raise NotImplementedError

    def figures(self, reply: Message) -> dict[str, Any]:
        """The results that are not layers."""
        return {}

    def createInstance(self) -> WorkerAlgorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def canExecute(self) -> tuple[bool, str]:
        try:
            solver_python()
        except WindcableError as error:
            return False, str(error)
        return True, ""

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for source in self.sources():
            types = [SOURCE_TYPES[source.shape]]
            parameter = QgsProcessingParameterFeatureSource(source.key, source.label, types)
            parameter.setHelp(source.help)
            self.addParameter(parameter)
        for name, option in self.options.described().items():
            self.addParameter(parameter_for(name, option))
        for sink in self.sinks():
            parameter = QgsProcessingParameterFeatureSink(
                sink.key,
                sink.label,
                SOURCE_TYPES[sink.shape],
                optional=sink.optional,
                createByDefault=not sink.optional,
            )
            parameter.setHelp(sink.help)
            self.addParameter(parameter)

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        wanted = {
            sink: Destination(parameters.get(sink.key), context, sink.layer)
            for sink in self.sinks()
            if not sink.optional or is_given(parameters, sink.key)
        }
        try:
            request = self.request(parameters, context)
            keys = [p.name() for p in self.parameterDefinitions() if p.type() == "source"]
            inputs = [self.layer_of(parameters, key, context) for key in keys]
            for destination in wanted.values():
                destination.check([layer for layer in inputs if layer is not None])
            # QGIS's own writers would lose DXF's layers, and let a name pass for a formula.
            request["files"] = {
                sink.layer: str(destination.path)
                for sink, destination in wanted.items()
                if destination.path and destination.path.suffix.lower() in sink.worker_suffixes
            }
            reply = POOL.run(request, feedback)
        except Cancelled:
            return {}
        except WindcableError as error:
            raise QgsProcessingException(str(error)) from None
        results = self.figures(reply)
        crs = self.output_crs(parameters, context)
        for sink, destination in wanted.items():
            if sink.layer in request["files"]:
                results[sink.key] = self.parameterAsOutputLayer(parameters, sink.key, context)
                continue
            layer, target = reply["layers"][sink.layer], {sink.key: destination.value}
            results[sink.key] = destination.as_result(self._fill(sink, layer, crs, target, context))
        return results

    def layer_of(
        self, parameters: dict[str, Any], key: str, context: QgsProcessingContext
    ) -> QgsVectorLayer | None:
        """The whole layer behind a feature source."""
        value = parameters.get(key)
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        return self.parameterAsVectorLayer({key: value}, key, context)

    def request(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Message:
        layer_keys = [source.key for source in self.sources()]
        values = {}
        for name, option in self.options.described().items():
            if not is_given(parameters, name.upper()):
                continue
            if option.kind is Kind.LAYER:
                layer_keys.append(name.upper())
            else:
                values[name] = value_of(self, parameters, context, name.upper(), option)
        layers = {}
        for key in layer_keys:
            value = parameters.get(key)
            file = named_table_file(value) or table_file_behind(
                value, self.layer_of(parameters, key, context)
            )
            if file:
                values[key.lower()] = file
                continue
            source = self.parameterAsSource(parameters, key, context)
            if source is None:
                raise WindcableError(self.invalidSourceError(parameters, key))
            layers[key.lower()] = wire.encode_layer(source)
        return {"command": self.name(), "layers": layers, "options": values}

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """The worker judges a table file, and the fields in it."""
        if any(named_table_file(parameters.get(source.key)) for source in self.sources()):
            for definition in self.parameterDefinitions():
                value = parameters.get(definition.name())
                is_ours = named_table_file(value) or definition.type() == "field"
                if not (is_ours or definition.checkValueIsAcceptable(value, context)):
                    return False, tr("Incorrect value for {name}.", name=definition.description())
            return True, ""
        return super().checkParameterValues(parameters, context)

    def output_crs(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> QgsCoordinateReferenceSystem:
        """QGIS's own object for the turbines' CRS; not valid if the worker chooses the CRS."""
        if not self.sources() or named_table_file(parameters.get("TURBINES")):
            return QgsCoordinateReferenceSystem()
        return self.parameterAsSource(parameters, "TURBINES", context).sourceCrs()

    def _fill(
        self,
        sink: Sink,
        layer: Message,
        crs: QgsCoordinateReferenceSystem,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
    ) -> str:
        fields = wire.decode_fields(layer)
        if not crs.isValid() and layer["crs"]:
            crs = QgsCoordinateReferenceSystem(layer["crs"])
        writer, destination = self.parameterAsSink(
            parameters, sink.key, context, fields, WKB_TYPES[sink.shape], crs
        )
        if writer is None:
            raise QgsProcessingException(self.invalidSinkError(parameters, sink.key))
        features = list(wire.decode_features(layer, fields))
        if not writer.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(self.writeFeatureError(writer, parameters, sink.key))
        if sink.style:
            style_when_loaded(context, destination, sink.style)
        return destination
