"""This module defines windcable:design_offshore and windcable:design_onshore.

Each offers only a few of the parameters of `design`.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, ClassVar

from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingOutputVectorLayer

from ..options.description import Option
from ..options.groups import Group
from ..plugin.translation import tr
from .declarations import Sink, Source, ground_sinks
from .described import Values
from .design import DesignAlgorithm
from .destinations import Destination
from .parameters import is_given


class ShortDesignAlgorithm(DesignAlgorithm):
    place: ClassVar[str]
    shown: ClassVar[tuple[str, ...]]  # With the inputs and outputs, a dialog has twelve at most.

    def name(self) -> str:
        return f"design_{self.place}"

    def offered(self) -> dict[Group, dict[str, Option]]:
        options = self.options.described()
        defaults = {name: self.presets.get(name, options[name].default) for name in self.shown}
        return {
            Group.OWN: {
                name: replace(options[name], default=default, everyday=True, most=1)
                for name, default in defaults.items()
            }
        }

    def sources(self) -> list[Source]:
        """Return the sources as required, since "optional" would mislead on a first run."""
        return [replace(source, in_settings=False) for source in super().sources()]

    def sinks(self) -> list[Sink]:
        return [sink for sink in super().sinks() if sink.key in ("OUTPUT", "HAND_OVER")]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        for sink in ground_sinks():
            self.addOutput(QgsProcessingOutputVectorLayer(sink.key, sink.label))

    def destinations(self, parameters: Values, context: QgsProcessingContext) -> list[Destination]:
        """Return the destinations. The trenches and their like go where the cables do."""
        given = super().destinations(parameters, context)
        return [*given, *map(given[0].companion, ground_sinks())]

    def shortHelpString(self) -> str:
        return tr(
            "Any further option of Design cable network can stand in a settings file. The "
            "hand-over folder gets such a file, which lists them all: copy it, and edit the copy.\n"
            "The dialog shows the file's values, and what you change here overrides them."
        )


class OffshoreAlgorithm(ShortDesignAlgorithm):
    place = page = "offshore"
    shown = ("border", "obstacles", "elevation", "turbine_mw", "voltage_kv", "topology", "settings")

    def displayName(self) -> str:
        return tr("Design an offshore farm")

    def shortHelpString(self) -> str:
        own = tr(
            "Connects every turbine to a substation at the lowest cost it can find, with no two "
            "cables crossing."
        )
        return f"{own}\n{super().shortHelpString()}"


class OnshoreAlgorithm(ShortDesignAlgorithm):
    place = page = "onshore"
    shown = (
        "obstacles",
        "roads",
        "trench_price",
        "road_trench_price",
        "turbine_mw",
        "voltage_kv",
        "settings",
    )
    presets: ClassVar = {"trench_price": 90.0, "road_trench_price": 40.0, "clearance": 25.0}

    def displayName(self) -> str:
        return tr("Design an onshore farm")

    def carry_out(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        if not is_given(parameters, "SETTINGS"):
            text = tr(
                "Cables that share a trench keep their full capacity. To derate them, give a "
                "settings file with a line such as derating = [1, 0.83, 0.73]."
            )
            feedback.pushWarning(text)
        return super().carry_out(parameters, context, feedback)

    def shortHelpString(self) -> str:
        own = tr(
            "Connects every turbine to a substation at the lowest cost it can find, in shared "
            "trenches that follow the roads where that pays. The two prices of a trench are "
            "examples: enter your own. A cable keeps 25 m from every turbine that it does not "
            "serve, unless the settings give another clearance. Cables in one trench are derated "
            "only if the settings say so."
        )
        return f"{own}\n{super().shortHelpString()}"
