"""This module writes the worker's answers into the layers, in steps that Undo treats sensibly.

New loads and types arrive after the edit that has caused them, so they are a step of their own. The
user must not notice that: such a step is undone and redone together with the edit before it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any

from qgis.core import QgsFeature, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...errors import InputError
from ...processing_provider.wire import decode_geometry, decode_layer
from ..translation import tr
from ..worker_client import Message
from .variant_store import copy_of


class EditSteps(QObject):
    """`EditSteps` watches a cable layer, and says when the user has `edited` it."""

    edited = pyqtSignal()
    following_undone = pyqtSignal()
    following_redone = pyqtSignal()

    def __init__(self, layer: QgsVectorLayer, parent: QObject) -> None:
        super().__init__(parent)
        self.layer, self.stack = layer, layer.undoStack()
        # A step is known by its text.
        self.pricing, self.following = tr("Price the cables"), tr("Follow the nodes")
        self._index, self._is_ours = self.stack.index(), False
        self.stack.indexChanged.connect(self._skip_pricing)

    def close(self) -> None:
        self.stack.indexChanged.disconnect(self._skip_pricing)

    @property
    def has_just_followed(self) -> bool:
        """Tell whether the last step, but for pricing, has let the cables follow the nodes."""
        return self.stack.text(self._last_edit()) == self.following

    @property
    def is_last_step_derived(self) -> bool:
        return self.stack.text(self.stack.count() - 1) in (self.pricing, self.following)

    @property
    def can_undo(self) -> bool:
        return self._last_edit() >= 0

    def undo_following(self) -> None:
        """Go back to before the nodes moved, so that a node that returns gets its old routes."""
        if self.has_just_followed:
            self._go_to(self._last_edit())

    def apply(self, patch: Message, text: str) -> None:
        """Change the features in one step."""
        self._is_ours = True
        try:
            _patch(self.layer, patch, text)
        finally:
            self._is_ours = False

    def _last_edit(self) -> int:
        steps = reversed(range(self.stack.index()))
        return next((step for step in steps if self.stack.text(step) != self.pricing), -1)

    def _go_to(self, index: int) -> None:
        self._is_ours = True
        self.stack.setIndex(index)
        self._is_ours = False
        self.layer.triggerRepaint()

    def _skip_pricing(self, index: int) -> None:
        before, self._index = self._index, index
        if self._is_ours:
            return
        step = -1 if index < before else 1
        while self.stack.text(index) == self.pricing and index + step >= 0:
            index += step
        self._go_to(index)
        self.edited.emit()
        if step < 0 and self.stack.text(index) == self.following:
            self.following_undone.emit()
        elif index > before and self.has_just_followed:
            self.following_redone.emit()


def is_empty(patch: Message) -> bool:
    return not (patch["deleted"] or patch["changed"])


def commit(layer: QgsVectorLayer) -> None:
    if layer.isEditable() and not layer.commitChanges():
        raise _cannot_write(layer, " ".join(layer.commitErrors()))


def start_editing(layer: QgsVectorLayer) -> None:
    if not (layer.isEditable() or layer.startEditing()):
        raise _cannot_write(layer, tr("It is read-only."))


def _cannot_write(layer: QgsVectorLayer, reason: str) -> InputError:
    return InputError(tr("Cannot write {path}. {reason}", path=layer.name(), reason=reason))


def _patch(layer: QgsVectorLayer, patch: Message, text: str) -> None:
    start_editing(layer)
    fields = layer.dataProvider().fields()  # Joined and virtual fields are not ours to write.
    layer.beginEditCommand(text)
    layer.deleteFeatures(patch["deleted"])
    for change in patch["changed"]:
        values = {k: v for k, v in change["values"].items() if fields.indexOf(k) >= 0}
        geometry = change["values"].get("geometry")
        if change["id"] is None:
            feature = QgsFeature(layer.fields())
            feature.setGeometry(decode_geometry(geometry))
            for name, value in values.items():
                feature[name] = value
            layer.addFeature(feature)
            continue
        by_index = {layer.fields().indexOf(name): value for name, value in values.items()}
        layer.changeAttributeValues(change["id"], by_index)
        if geometry:
            layer.changeGeometry(change["id"], decode_geometry(geometry))
    layer.endEditCommand()
    layer.triggerRepaint()


def replace_features(layer: QgsVectorLayer, result: Message) -> None:
    """Let a layer beside the cables, such as the trenches, show a result, as an unsaved edit."""
    names = [name for name in result["fields"] if layer.fields().indexOf(name) >= 0]
    old, new = list(layer.getFeatures()), decode_layer(result, None)[1]
    old_keys, new_keys = (_keys_of(features, names) for features in (old, new))
    if Counter(old_keys) == Counter(new_keys):
        return
    common = set(old_keys) & set(new_keys)
    common -= {key for key, count in Counter(old_keys + new_keys).items() if count != 2}
    start_editing(layer)
    layer.beginEditCommand(tr("Price the cables"))
    layer.deleteFeatures([each.id() for each, key in zip(old, old_keys) if key not in common])
    added = (each for each, key in zip(new, new_keys) if key not in common)
    layer.addFeatures([copy_of(each, layer.fields()) for each in added])
    layer.endEditCommand()
    layer.triggerRepaint()


def _keys_of(features: Iterable[QgsFeature], names: list[str]) -> list[tuple[Any, ...]]:
    def rounded(value: Any) -> Any:
        return round(value, 2) if isinstance(value, float) else str(value)

    return [(f.geometry().asWkt(8), *(rounded(f[name]) for name in names)) for f in features]
