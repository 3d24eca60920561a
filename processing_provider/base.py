"""This module passes an algorithm's parameters to the worker, and the results to its sinks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, ClassVar

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProperty,
    QgsVectorLayer,
)

from ..errors import WindcableError
from ..options.description import FILES, Kind, Option
from ..options.groups import Group
from ..options.option_set import OptionSet
from ..plugin import locks
from ..plugin.environment import REQUIREMENTS, solver_python
from ..plugin.kept_layers import load_although_cancelled
from ..plugin.setup.installer import add_if_missing
from ..plugin.translation import tr
from ..plugin.worker_client import POOL, Message, new_request
from .declarations import Figure, Sink, Source, farm_sources
from .described import DescribedAlgorithm, Values
from .destinations import Destination
from .input_files import is_a_file, named_file
from .inputs import GivenLayer, given_layers
from .loaded_layers import vector_layers
from .parameters import (
    as_expression,
    grouped,
    is_given,
    more_parameter,
    parameter_for,
    parameter_value,
    sink_parameter,
    source_parameter,
    value_of,
)
from .rasters import raster_source


class WorkerAlgorithm(DescribedAlgorithm):
    """A `WorkerAlgorithm` declares inputs and outputs, and has the worker run its `command`."""

    options: ClassVar[type[OptionSet]]
    substations_key: ClassVar[str] = "SUBSTATIONS"  # This layer holds the substations' limits.
    crs_key: ClassVar[str] = "TURBINES"  # By default, the outputs have this layer's CRS.
    presets: ClassVar[dict[str, Any]] = {}  # These override the defaults of the options.
    shown_settings: Sequence[str] = ()  # A dialog has taken these options from its file.

    def offered(self) -> dict[Group, dict[str, Option]]:
        return self.options.by_group()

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
        for group, options in self.offered().items():
            for name, option in options.items():
                self.addParameter(grouped(parameter_for(name, option, self.substations_key), group))
                if option.most > 1:
                    self.addParameter(grouped(more_parameter(name, option), group))
        for sink in self.sinks():
            self.addParameter(sink_parameter(sink))
        for figure in self.figures():
            self.addOutput(QgsProcessingOutputNumber(figure.key, figure.label))

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        """Extend QGIS's dialog if there are settings, and start the solver meanwhile."""
        POOL.wake()
        if "settings" not in self.offered_by_name():
            return None
        from .dialog import extended_dialog  # qgis_process has no widgets.

        return extended_dialog(self, parent)

    def preprocessParameters(self, parameters: Values) -> Values:
        """Let a default count where the dialog has shown the settings file's value instead."""
        options, context = self.offered_by_name(), QgsProcessingContext()
        for name in (name for name in self.shown_settings if name.upper() in parameters):
            key, option = name.upper(), options[name]
            if not is_given(parameters, key) or option.is_default(
                value_of(self, parameters, context, key, option)
            ):
                parameters[key] = as_expression(parameter_value(option, option.default))
        return parameters

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """Check all but what the worker judges: files that it reads, fields, and layer lists."""

        def is_for_the_worker(value: Any) -> bool:
            return isinstance(value, list) or bool(named_file(value))

        keys = [key for key in self._source_keys() if is_for_the_worker(parameters.get(key))]
        rasters = [
            n.upper() for n, option in self.offered_by_name().items() if option.kind is Kind.RASTER
        ]
        keys += [key for key in rasters if is_a_file(parameters.get(key))]
        if not keys:
            return super().checkParameterValues(parameters, context)
        for definition in self.parameterDefinitions():
            is_ours = definition.name() in keys or definition.type() == "field"
            if not (
                is_ours
                or definition.checkValueIsAcceptable(parameters.get(definition.name()), context)
            ):
                return False, tr("Incorrect value for {name}.", name=definition.description())
        return True, ""

    def carry_out(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        destinations = self.destinations(parameters, context)
        inputs = self._inputs(parameters, context)
        named = {
            each.id(): GivenLayer.whole(each) for each in self.layers_named_by(inputs, context)
        }
        every = [given for layers in (*inputs.values(), named.values()) for given in layers]
        for destination in destinations:
            destination.check([given.layer for given in every if given.layer is not None])
        for text in filter(None, (given.warning() for given in every)):
            feedback.pushWarning(text)
        request = self.request(parameters, context)
        needed = [source.key for source in self.sources()]
        request["layers"] = {
            key.lower(): [given.encoded() for given in each]
            for key, each in inputs.items()
            if each or key in needed
        }
        request["project"] = {key: given.encoded() for key, given in named.items()}
        edited = (layer for layer in vector_layers(context.project()) if layer.isModified())
        request["edited_files"] = [each.source() for each in edited if each.providerType() == "ogr"]
        request["input_files"] = [given.address() for given in every]
        for name, option in self.offered_by_name().items():
            if option.kind is Kind.RASTER and is_given(parameters, name.upper()):
                source = raster_source(self, parameters, name.upper(), context, feedback)
                request["layers"][name] = [source]
        request["outputs"] = [destination.described() for destination in destinations]
        self.prepare_solver(request, feedback)
        with_crs = inputs.get(self.crs_key)
        crs = with_crs[0].crs() if with_crs else QgsCoordinateReferenceSystem()
        drawn = inputs["LAYOUT"][0].features if "LAYOUT" in inputs else None
        by_name = {destination.sink.layer: destination for destination in destinations}
        reply = POOL.run(
            request, feedback, lambda layer: by_name[layer["name"]].write_staged(layer, crs, drawn)
        )
        results = {figure.key: reply["summary"].get(figure.entry) for figure in self.figures()}
        for destination in (each for each in destinations if each.sink.layer in reply["made"]):
            results[destination.sink.key] = destination.deliver(reply, crs, drawn)
        if feedback.isCanceled():
            load_although_cancelled(context)
        return results

    def destinations(self, parameters: Values, context: QgsProcessingContext) -> list[Destination]:
        return [
            Destination(self, sink, parameters.get(sink.key), context)
            for sink in self.sinks()
            if not sink.optional or is_given(parameters, sink.key)
        ]

    def request(self, parameters: dict[str, Any], context: QgsProcessingContext) -> Message:
        options = self.offered_by_name()
        values = {
            name: value_of(self, parameters, context, name.upper(), option)
            for name, option in options.items()
            if option.kind not in FILES and is_given(parameters, name.upper())
        }
        # A script names what it means. A dialog or a model sends every default too, and those
        # must not override a settings file. An expression is always meant.
        defaults, presets = [n for n in options if options[n].default is not None], self.presets
        if 2 * sum(name in values for name in defaults) > len(defaults):
            plain = (k for k in values if not isinstance(parameters[k.upper()], QgsProperty))
            left = {k: values[k] for k in plain if options[k].is_default(values[k])}
            values, presets = {k: v for k, v in values.items() if k not in left}, left | presets
        return new_request(self.command, options=values, presets=presets)

    def layers_named_by(
        self, inputs: dict[str, list[GivenLayer]], context: QgsProcessingContext
    ) -> list[QgsVectorLayer]:
        """Return the project's layers that an input's metadata may supply for missing ones."""
        return []

    def prepare_solver(self, request: Message, feedback: QgsProcessingFeedback) -> None:
        """Install any packages that a request needs beyond those of the set-up."""
        # The last release did without tomlkit, and its environment must keep working.
        add_if_missing("tomlkit", REQUIREMENTS, tr("Installing the solver's packages."), feedback)
        if request["options"].get("scheduler"):
            text = tr("Installing Dask, which a cluster needs.")
            add_if_missing("distributed", locks.CLUSTER, text, feedback)

    def offered_by_name(self) -> dict[str, Option]:
        return {name: option for own in self.offered().values() for name, option in own.items()}

    def _source_keys(self) -> list[str]:
        return [each.name() for each in self.parameterDefinitions() if each.type() == "source"]

    def _inputs(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> dict[str, list[GivenLayer]]:
        inputs = {key: given_layers(self, parameters, key, context) for key in self._source_keys()}
        for source in self.sources():
            count = len(inputs[source.key])
            if count > 1 or not (count or source.in_settings):
                raise WindcableError(self.invalidSourceError(parameters, source.key))
        return inputs
