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
        self._undone = ""
        for layer in layers:
            layer.editCommandEnded.connect(self._note)
        # QGIS's own Undo reaches only the cables, and must take the node along that they followed.
        steps.following_undone.connect(self._undo_the_node)
        steps.following_redone.connect(self._redo_the_node)

    def layer_to_undo(self) -> QgsVectorLayer | None:
        """Return the layer of the latest edit that can be undone.

        Edits from before the variant was shown come last. Cables that have followed a node go back
        with that node.
        """
        return self._latest(self.steps.can_undo and not self.steps.has_just_followed)

    def undo(self) -> None:
        self._undo(self.layer_to_undo())

    def _latest(self, with_cables: bool) -> QgsVectorLayer | None:
        for layer in map(QgsProject.instance().mapLayer, reversed(self._layers + self._edits)):
            is_cables = layer is self.steps.layer
            if layer is not None and (with_cables if is_cables else layer.undoStack().canUndo()):
                return layer
        return None

    def _undo(self, layer: QgsVectorLayer | None) -> None:
        if layer is not None:
            while self._edits and self._edits.pop() != layer.id():
                pass
            self._undone = layer.id()
            layer.undoStack().undo()
            layer.triggerRepaint()

    def _undo_the_node(self) -> None:
        self._undo(self._latest(with_cables=False))

    def _redo_the_node(self) -> None:
        layer = QgsProject.instance().mapLayer(self._undone)
        if layer is not None and layer is not self.steps.layer:
            self._edits.append(layer.id())
            layer.undoStack().redo()
            layer.triggerRepaint()

    def _note(self) -> None:
        if self.sender() is not self.steps.layer or not self.steps.is_last_step_derived:
            self._edits.append(self.sender().id())
