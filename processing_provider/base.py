"""What the solver's algorithms share: parameters in, the worker, sinks out."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsVectorLayer,
)

from ..errors import Cancelled, WindcableError
from ..option_types import Kind, OptionSet
from ..plugin.environment import solver_python
from ..plugin.translation import language, tr
from ..plugin.worker_client import POOL, Message
from . import wire
from .declarations import Figure, Sink, Source, farm_sources
from .described import DescribedAlgorithm
from .destinations import Destination
from .parameters import is_given, parameter_for, sink_parameter, source_parameter, value_of
from .table_files import named_table_file, table_file_behind


class WorkerAlgorithm(DescribedAlgorithm):
    """A subclass says what goes in and out; the worker has a handler for its `command`."""

    options: ClassVar[type[OptionSet]]
    substations_key: ClassVar[str] = "SUBSTATIONS"  # the layer whose fields hold their limits

    def sources(self) -> list[Source]:
        return farm_sources()

    def sinks(self) -> list[Sink]:
        return []

    def figures(self) -> list[Figure]:
        return []

    def canExecute(self) -> tuple[bool, str]:
        try:
            solver_python()
        except WindcableError as error:
            return False, str(error)
        return True, ""

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for source in self.sources():
            self.addParameter(source_parameter(source))
        for name, option in self.options.in_order():
            self.addParameter(parameter_for(name, option, self.substations_key))
        for sink in self.sinks():
            self.addParameter(sink_parameter(sink))
        for figure in self.figures():
            self.addOutput(QgsProcessingOutputNumber(figure.key, figure.label))

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """The worker judges a table file, and the fields in it."""
        if not any(named_table_file(value) for value in map(parameters.get, self._source_keys())):
            return super().checkParameterValues(parameters, context)
        for definition in self.parameterDefinitions():
            value = parameters.get(definition.name())
            is_ours = named_table_file(value) or definition.type() == "field"
            if not (is_ours or definition.checkValueIsAcceptable(value, context)):
                return False, tr("Incorrect value for {name}.", name=definition.description())
        return True, ""

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> dict[str, Any]:
        destinations = [
            Destination(self, sink, parameters.get(sink.key), context)
            for sink in self.sinks()
            if not sink.optional or is_given(parameters, sink.key)
        ]
        try:
            request = self.request(parameters, context)
            inputs = [self._layer(parameters, key, context) for key in self._source_keys()]
            for destination in destinations:
                destination.check([layer for layer in inputs if layer is not None])
            request["files"] = {d.sink.layer: d.worker_file for d in destinations if d.worker_file}
            request["wanted"] = [d.sink.layer for d in destinations if not d.worker_file]
            reply = POOL.run(request, feedback)
        except Cancelled:
            return {}
        except WindcableError as error:
            raise QgsProcessingException(str(error)) from None
        results = {figure.key: reply["summary"].get(figure.entry) for figure in self.figures()}
        crs = self._output_crs(parameters, context)
        for destination in destinations:
            results[destination.sink.key] = destination.deliver(reply["layers"], crs)
        return results

    def request(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Message:
        values = {
            name: value_of(self, parameters, context, name.upper(), option)
            for name, option in self.options.described().items()
            if option.kind is not Kind.LAYER and is_given(parameters, name.upper())
        }
        required, layers = [source.key for source in self.sources()], {}
        for key in self._source_keys():
            if key not in required and not is_given(parameters, key):
                continue
            value, layer = parameters.get(key), self._layer(parameters, key, context)
            if file := named_table_file(value) or table_file_behind(value, layer):
                values[key.lower()] = file
                continue
            source = self.parameterAsSource(parameters, key, context)
            if source is None:
                raise WindcableError(self.invalidSourceError(parameters, key))
            layers[key.lower()] = wire.encode_layer(source, layer)
        return {
            "command": self.command,
            "layers": layers,
            "options": values,
            "language": language(),
        }

    def _source_keys(self) -> list[str]:
        return [each.name() for each in self.parameterDefinitions() if each.type() == "source"]

    def _layer(
        self, parameters: dict[str, Any], key: str, context: QgsProcessingContext
    ) -> QgsVectorLayer | None:
        """The whole layer behind a feature source."""
        value = parameters.get(key)
        if isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        return self.parameterAsVectorLayer({key: value}, key, context)

    def _output_crs(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> QgsCoordinateReferenceSystem:
        """QGIS's own object for the turbines' CRS; not valid if the worker chooses the CRS."""
        if not self.sources() or named_table_file(parameters.get("TURBINES")):
            return QgsCoordinateReferenceSystem()
        return self.parameterAsSource(parameters, "TURBINES", context).sourceCrs()
