"""What a model can depend on: each algorithm's parameters, their choices, and its outputs."""

from application import app, finish
from qgis.core import QgsProcessingParameterDefinition


def is_needed(parameter):
    optional = parameter.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
    return not optional


finish(
    {
        algorithm.id(): {
            # The modeler rejects a model that lacks one of these, so none may be added.
            "needed": " ".join(
                sorted(p.name() for p in algorithm.parameterDefinitions() if is_needed(p))
            ),
            "parameters": {
                p.name(): [p.type(), str(p.defaultValue()), *getattr(p, "options", list)()]
                for p in algorithm.parameterDefinitions()
            },
            "outputs": {output.name(): output.type() for output in algorithm.outputDefinitions()},
        }
        for algorithm in app.processingRegistry().providerById("windcable").algorithms()
    }
)
