"""What every algorithm shows in the toolbox."""

from __future__ import annotations

from typing import ClassVar

from qgis.core import QgsProcessingAlgorithm
from qgis.PyQt.QtGui import QIcon

from ..plugin.environment import PLUGIN_FOLDER
from ..plugin.translation import tr

ICONS = PLUGIN_FOLDER / "plugin" / "icons"


class DescribedAlgorithm(QgsProcessingAlgorithm):
    command: ClassVar[str]
    group_id: ClassVar[str]

    def name(self) -> str:
        return self.command

    def createInstance(self) -> DescribedAlgorithm:
        return type(self)()

    def groupId(self) -> str:
        return self.group_id

    def group(self) -> str:
        return {"design": tr("Design"), "study": tr("Studies"), "setup": tr("Set-up")}[
            self.group_id
        ]

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(ICONS / f"{self.group_id}.svg")
