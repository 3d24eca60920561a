"""This module defines how every algorithm shows in the toolbox, and how it reports an error."""

from __future__ import annotations

from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtGui import QIcon

from ..errors import Cancelled, WindcableError
from ..plugin.environment import PLUGIN_FOLDER
from ..plugin.manual import manual_url
from ..plugin.translation import tr

ICONS = PLUGIN_FOLDER / "plugin" / "icons"
Values = dict[str, Any]  # These are parameters or results, by key.


class DescribedAlgorithm(QgsProcessingAlgorithm):
    command: ClassVar[str]
    group_id: ClassVar[str]
    page: ClassVar[str]  # Help opens this page of the manual.

    def name(self) -> str:
        return self.command

    def createInstance(self) -> DescribedAlgorithm:
        return type(self)()

    def groupId(self) -> str:
        return self.group_id

    def group(self) -> str:
        titles = {"design": tr("Design"), "study": tr("Studies"), "setup": tr("Set-up")}
        return titles[self.group_id]

    def helpUrl(self) -> str:
        return manual_url(self.page)

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(ICONS / f"{self.group_id}.svg")

    def processAlgorithm(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        try:
            return self.carry_out(parameters, context, feedback)
        except Cancelled:
            return {}
        except WindcableError as error:
            raise QgsProcessingException(str(error)) from None

    def carry_out(
        self, parameters: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        raise NotImplementedError
