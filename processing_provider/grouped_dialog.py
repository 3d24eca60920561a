"""This module extends Processing's own dialog with a box for each group of parameters.

The modeler, the batch dialog and a QGIS that lacks these classes show the group in each label.
"""

from __future__ import annotations

from typing import Any

from processing.gui.AlgorithmDialog import AlgorithmDialog
from processing.gui.ParametersPanel import ParametersPanel
from qgis.core import QgsProcessingParameterDefinition, QgsProcessingParameterString
from qgis.gui import QgsCollapsibleGroupBoxBasic
from qgis.PyQt.QtWidgets import QCheckBox, QLabel, QVBoxLayout, QWidget

from .parameters import GROUP, in_group, is_given


class GroupedDialog(AlgorithmDialog):
    def getParametersPanel(self, algorithm: Any, parent: QWidget) -> ParametersPanel:
        return _Panel(parent, algorithm)


class _Panel(ParametersPanel):
    def initWidgets(self) -> None:
        self.boxes: dict[str, QgsCollapsibleGroupBoxBasic] = {}
        super().initWidgets()

    def addParameterLabel(
        self, parameter: QgsProcessingParameterDefinition, label: QWidget
    ) -> None:
        self.addParameterWidget(parameter, label)

    def addParameterWidget(
        self, parameter: QgsProcessingParameterDefinition, widget: QWidget, stretch: int = 0
    ) -> None:
        if not (title := parameter.metadata().get(GROUP)):
            self._add(widget)
            return
        if title not in self.boxes:
            box = self.boxes[title] = QgsCollapsibleGroupBoxBasic(title)
            box.setLayout(QVBoxLayout())
            box.setCollapsed(True)
            self._add(box)
        if isinstance(widget, (QLabel, QCheckBox)):
            widget.setText(widget.text().removeprefix(in_group(title, "")))
        self.boxes[title].layout().addWidget(widget)

    def setParameters(self, parameters: dict[str, Any]) -> None:
        """Fill in the values, and open each box in which one differs from its default."""
        super().setParameters(parameters)
        for each in self.algorithm().parameterDefinitions():
            box = self.boxes.get(each.metadata().get(GROUP))
            is_set = is_given(parameters, each.name()) and parameters[each.name()] != []
            if box is not None and is_set and parameters[each.name()] != each.defaultValue():
                box.setCollapsed(False)

    def _add(self, widget: QWidget) -> None:
        """Add a widget under a dummy parameter, which QGIS only asks whether it is advanced."""
        super().addParameterWidget(QgsProcessingParameterString("plain"), widget)
