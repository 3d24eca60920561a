"""QGIS undoes each layer on its own. This module undoes the cables and their inputs as one."""

from __future__ import annotations

from qgis.core import QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject

from .edit_steps import EditSteps


class EditHistory(QObject):
    """An `EditHistory` knows in which order the user has edited the layers, by their ids."""

    def __init__(self, steps: EditSteps, inputs: list[QgsVectorLayer]) -> None:
        super().__init__(steps)
        self.steps = steps
        layers = [*inputs, steps.layer]
        self._layers, self._edits = [layer.id() for layer in layers], list[str]()
        for layer in layers:
            layer.editCommandEnded.connect(self._note)

    def layer_to_undo(self) -> QgsVectorLayer | None:
        """Return the layer of the latest edit that can be undone.

        Edits from before the variant was shown come last. Cables that have followed a node go back
        with that node.
        """
        cables_can = self.steps.can_undo and not self.steps.has_just_followed
        for layer in map(QgsProject.instance().mapLayer, reversed(self._layers + self._edits)):
            is_cables = layer is self.steps.layer
            if layer is not None and (cables_can if is_cables else layer.undoStack().canUndo()):
                return layer
        return None

    def undo(self) -> None:
        if (layer := self.layer_to_undo()) is not None:
            while self._edits and self._edits.pop() != layer.id():
                pass
            layer.undoStack().undo()
            layer.triggerRepaint()

    def _note(self) -> None:
        if self.sender() is not self.steps.layer or not self.steps.is_last_step_derived:
            self._edits.append(self.sender().id())
