"""This module builds Processing parameters from the option sets, and reads their values back."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsExpression,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterLayer,
    QgsProcessingParameterString,
    QgsProperty,
)

from ..options.description import Kind, Option
from ..options.groups import Group
from ..plugin.compat import is_null, mark_advanced, mark_optional
from ..plugin.translation import tr
from .declarations import Sink, Source
from .wire import encode_crs

SINK_TYPES = {
    "points": QgsProcessing.SourceType.TypeVectorPoint,
    "lines": QgsProcessing.SourceType.TypeVectorLine,
    "polygons": QgsProcessing.SourceType.TypeVectorPolygon,
    "table": QgsProcessing.SourceType.TypeVector,
}
# Points and areas may come as outlines, closed lines or tables, so any layer is offered for them.
SOURCE_TYPES = {**SINK_TYPES, "points": SINK_TYPES["table"], "any": SINK_TYPES["table"]}
MORE = "MORE_"  # This begins the key of the further layers, where an option takes several.
GROUP = "windcable_group"  # A parameter's metadata names its group under this key.
LARGEST_INTEGER = 2**31 - 1  # Qt's spin boxes and parameterAsInt hold no more.


def source_parameter(source: Source) -> QgsProcessingParameterDefinition:
    parameter = QgsProcessingParameterFeatureSource(
        source.key, source.label, [SOURCE_TYPES[source.shape]], optional=source.in_settings
    )
    needed = tr("Needed, unless the settings name it.")
    parameter.setHelp(f"{source.help} {needed}" if source.in_settings else source.help)
    return parameter


def sink_parameter(sink: Sink) -> QgsProcessingParameterDefinition:
    details = {"optional": sink.optional, "createByDefault": not sink.optional or sink.by_default}
    if sink.shape == "file":
        parameter = QgsProcessingParameterFileDestination(
            sink.key, sink.label, sink.formats, **details
        )
    elif sink.shape == "folder":
        parameter = QgsProcessingParameterFolderDestination(sink.key, sink.label, **details)
    else:
        parameter = QgsProcessingParameterFeatureSink(
            sink.key, sink.label, SINK_TYPES[sink.shape], **details
        )
    parameter.setHelp(sink.help)
    return parameter


def parameter_for(
    name: str, option: Option, substations_key: str
) -> QgsProcessingParameterDefinition:
    key, label = name.upper(), tr(option.label)
    layer_key = substations_key if option.of == "substations" else option.of.upper()
    choices = list(map(choice_label, option.choices))
    if option.kind is Kind.FLAG:
        parameter = QgsProcessingParameterBoolean(key, label, option.default)
    elif option.kind is Kind.CHOICE:
        default = None if option.default is None else option.choices.index(option.default)
        parameter = QgsProcessingParameterEnum(
            key, label, choices, defaultValue=default, optional=default is None
        )
    elif option.kind is Kind.CHOICES:
        chosen = [option.choices.index(choice) for choice in option.default]
        parameter = QgsProcessingParameterEnum(key, label, choices, True, chosen)
    elif option.kind is Kind.CRS:
        parameter = QgsProcessingParameterCrs(key, label, option.default, optional=True)
    elif option.kind in (Kind.TEXT, Kind.NUMBERS) or (option.kind is Kind.FIELD and not layer_key):
        parameter = QgsProcessingParameterString(key, label, option.default, optional=True)
    elif option.kind is Kind.VARIATIONS:
        parameter = QgsProcessingParameterString(key, label, multiLine=True, optional=True)
    elif option.kind is Kind.FIELD:
        parameter = QgsProcessingParameterField(key, label, None, layer_key, optional=True)
    elif option.kind is Kind.LAYER:
        types = [SOURCE_TYPES[option.of]]
        parameter = QgsProcessingParameterFeatureSource(key, label, types, optional=True)
    elif option.kind is Kind.SETTINGS:
        parameter = QgsProcessingParameterFile(
            key, label, optional=True, fileFilter="TOML (*.toml)"
        )
    elif option.kind is Kind.RASTER:
        parameter = QgsProcessingParameterRasterLayer(key, label, optional=True)
    else:
        parameter = _number_parameter(key, label, option)
    return _with_help(parameter, option)


def _with_help(
    parameter: QgsProcessingParameterDefinition, option: Option
) -> QgsProcessingParameterDefinition:
    parameter.setHelp(tr(option.help))
    if not option.everyday:
        mark_advanced(parameter)
        mark_optional(parameter)  # Otherwise the modeler would reject an older model.
    return parameter


def in_group(title: str, label: str) -> str:
    return f"{title}: {label}"


def grouped(
    parameter: QgsProcessingParameterDefinition, group: Group
) -> QgsProcessingParameterDefinition:
    """Put the group's name before a parameter's label, as QGIS knows no groups of parameters."""
    if group not in (Group.OWN, Group.SETTINGS):
        parameter.setDescription(in_group(tr(group.value), parameter.description()))
        parameter.setMetadata({**parameter.metadata(), GROUP: tr(group.value)})
    return parameter


def more_parameter(name: str, option: Option) -> QgsProcessingParameterDefinition:
    """Return the parameter for an option's further layers.

    The first layer has a parameter of its own, because that can be limited to selected features.
    """
    label = tr("{label}: further layers", label=tr(option.label))
    parameter = QgsProcessingParameterMultipleLayers(
        MORE + name.upper(), label, SOURCE_TYPES[option.of], optional=True
    )
    return _with_help(parameter, option)


def _number_parameter(key: str, label: str, option: Option) -> QgsProcessingParameterNumber:
    types = QgsProcessingParameterNumber.Type
    kind = types.Integer if option.kind is Kind.INTEGER else types.Double
    parameter = QgsProcessingParameterNumber(
        key, label, kind, option.default, optional=option.default is None
    )
    parameter.setMinimum(0 if option.positive else max(option.minimum, -LARGEST_INTEGER))
    parameter.setMaximum(min(option.maximum, LARGEST_INTEGER))
    return parameter


def is_given(parameters: dict[str, Any], key: str) -> bool:
    value = parameters.get(key)
    if isinstance(value, QgsProcessingOutputLayerDefinition) and not value.sink.expressionString():
        value = value.sink.staticValue()  # The batch dialog wraps an empty cell too.
    return not (is_null(value) or (isinstance(value, str) and not value))


def parameter_value(option: Option, value: Any) -> Any:
    """Undo `value_of`: return an option's value as its parameter takes it."""
    if value is None:
        return None
    if option.kind is Kind.CHOICE:
        return option.choices.index(value)
    if option.kind is Kind.CHOICES:
        return [option.choices.index(choice) for choice in value]
    return option.as_text(value) if option.kind is Kind.NUMBERS else value


def as_expression(value: Any) -> QgsProperty:
    plain = ",".join(map(str, value)) if isinstance(value, list) else value
    return QgsProperty.fromExpression(QgsExpression.quotedValue(plain))


def choice_label(word: str) -> str:
    """Return a choice's label. The word that the manual and a settings file use stays in sight."""
    return word if tr(word) == word else f"{tr(word)} ({word})"


def value_of(
    algorithm: QgsProcessingAlgorithm,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
    key: str,
    option: Option,
) -> Any:
    """Return the value of a given parameter that is not a layer, as the solver takes it."""
    given = parameters[key]
    if isinstance(given, QgsProperty) and is_null(given.value(context.expressionContext())[0]):
        return None
    if option.kind is Kind.FLAG:
        return algorithm.parameterAsBoolean(parameters, key, context)
    if option.kind is Kind.CHOICE:
        return option.choices[algorithm.parameterAsEnum(parameters, key, context)]
    if option.kind is Kind.CHOICES:
        return tuple(
            option.choices[i] for i in algorithm.parameterAsEnums(parameters, key, context)
        )
    if option.kind is Kind.SETTINGS:
        return algorithm.parameterAsFile(parameters, key, context)
    if option.kind is Kind.CRS:
        # The worker knows more names than QGIS, such as local, and refuses a wrong one.
        name = given if isinstance(given, str) and given != "ProjectCrs" else None
        return encode_crs(algorithm.parameterAsCrs(parameters, key, context)) or name
    if option.kind is Kind.VARIATIONS and isinstance(given, (dict, list)):
        return given  # A script may give them as it would in Python.
    if option.kind in (Kind.FIELD, Kind.TEXT, Kind.NUMBERS, Kind.VARIATIONS):
        return algorithm.parameterAsString(parameters, key, context)
    return algorithm.parameterAsDouble(parameters, key, context)
