"""This module has the worker price the variant on the map, after each edit of it or its farm.

One request is under way at a time. Each edit raises the `_revision`, and an answer to an earlier
one is dropped, so quick edits in a row end on the right total. The edits themselves stay in QGIS,
and a worker that has died only needs the farm again.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...errors import InputError, WindcableError
from ...options.companions import COMPANIONS
from ...processing_provider.inputs import GivenLayer
from ..background import in_background
from ..styles import with_metadata
from ..translation import tr
from ..worker_client import Message
from . import edit_steps
from .edit_history import EditHistory
from .edit_steps import EditSteps, is_empty
from .farm_in_worker import FarmInWorker
from .farm_settings import Values, layers_in
from .variant_groups import restyle
from .variant_store import Variant
from .variants import Variants

Link = tuple[list[Any], list[Any]]  # a turbine and its new neighbour, as the worker names nodes
RETRY_MS = 100


class LivePricing(QObject):
    """`LivePricing` follows one variant, for as long as that is shown.

    `reply` is the worker's latest full answer, or `error` says why there is none. `total` is newer
    than the reply after a reconnection, and `total_before` is that before the last change.
    """

    changed = pyqtSignal()
    tried = pyqtSignal(object, object)  # a link, and the worker's answer or the text of an error
    refused = pyqtSignal(str)
    outdated = pyqtSignal()
    lost = pyqtSignal()  # The user has removed the cables from the project.

    def __init__(self, variants: Variants, variant: Variant, values: Values) -> None:
        super().__init__(variants)
        self.variants, self.variant, self.values = variants, variant, values
        self.layer = variants.cables_of(variant)
        self.steps = EditSteps(self.layer, self)
        self.reply: Message | None = None
        self.error = ""
        self.total: float | None = None
        self.total_before: float | None = None
        self.history = EditHistory(self.steps, self._vector_inputs())
        self._farm: FarmInWorker | None = None
        self._revision, self._is_stale, self._is_asking, self._is_closed = 0, True, False, False
        self._must_follow = True
        self._is_discarded = False  # The user has dropped the edits, and made no other since.
        self._is_confirming = False
        self._clicks: list[Link] = []
        self._trial: Link | None = None
        self._last_trial: tuple[int, Link, Message] | None = None
        self._timer = QTimer(self, singleShot=True, timeout=self._ask)
        self.steps.edited.connect(self._outdate)
        self.layer.subsetStringChanged.connect(self._outdate)
        self.layer.afterCommitChanges.connect(self._outdate)
        self.layer.afterRollBack.connect(self._discarded)
        self.layer.willBeDeleted.connect(self.lost)
        self._watch_the_inputs()
        self._timer.start(0)

    @property
    def is_busy(self) -> bool:
        return self._is_stale or bool(self._clicks)

    def close(self) -> None:
        self._is_closed = True
        self.blockSignals(True)
        self.steps.close()
        self.deleteLater()

    def try_link(self, link: Link) -> None:
        """Ask what a reconnection would cost. Only the latest such wish is kept."""
        self._trial = link
        self._timer.start(0)

    def reconnect(self, link: Link) -> None:
        self._clicks.append(link)
        self._trial = None
        if self._last_trial and self._last_trial[:2] == (self._revision, self._clicks[0]):
            self._reconnected(link, self._last_trial[2])
        self._timer.start(0)
        self.changed.emit()

    def save(self) -> None:
        """Save the cables, what lies beside them, and the nodes that they now end at."""
        for layer in (*self.node_layers(), self.layer, *self._companions().values()):
            edit_steps.commit(layer)

    def node_layers(self) -> list[QgsVectorLayer]:
        ids = (self.values.get(role, "") for role in ("turbines", "substations"))
        return [layer for layer in map(QgsProject.instance().mapLayer, ids) if layer is not None]

    def _inputs(self) -> list[QgsMapLayer]:
        try:
            return [layer for each in layers_in(self.values).values() for layer in each]
        except InputError:  # The next request reports it.
            return []

    def _vector_inputs(self) -> list[QgsVectorLayer]:
        return [layer for layer in self._inputs() if isinstance(layer, QgsVectorLayer)]

    def _companions(self) -> dict[str, QgsVectorLayer]:
        layers = {part: self.variants.layer_of(self.variant, part) for part in COMPANIONS}
        return {part: layer for part, layer in layers.items() if layer is not None}

    def _has_unsaved_edits(self) -> bool:
        return any(layer.isModified() for layer in (self.layer, *self._vector_inputs()))

    def _watch_the_inputs(self) -> None:
        signals = []
        for layer in self._inputs():
            signals += [layer.crsChanged, layer.dataSourceChanged, layer.willBeDeleted]
        for layer in self._vector_inputs():
            signals += [layer.subsetStringChanged, layer.undoStack().indexChanged]
        for signal in signals:
            signal.connect(self._farm_changed)

    def _farm_changed(self) -> None:
        self._farm, self._must_follow, self._is_discarded = None, True, False
        self._outdate()

    def _discarded(self) -> None:
        self._is_discarded = True
        for layer in self._companions().values():
            layer.rollBack()
        self._outdate()

    def _outdate(self) -> None:
        self._revision, self._is_stale = self._revision + 1, True
        self._timer.start(0)
        self.outdated.emit()
        self.changed.emit()

    def _ask(self) -> None:
        if self._is_asking or self._is_closed:
            return
        if self.layer.isEditCommandActive():  # The user is in the middle of an edit.
            return self._timer.start(RETRY_MS)
        if self._is_stale:
            place: Message = {"path": str(self.variants.store.path), "name": self.variant.key}
            place["is_saved"] = not self._has_unsaved_edits()
            self._send(self._priced, self._failed, follow=self._must_follow, **place)
        elif self._clicks:
            link = self._clicks[0]
            self._send(partial(self._reconnected, link), self._not_reconnected, reconnect=link)
        elif self._trial:
            link, self._trial = self._trial, None
            self._send(partial(self._tried, link), partial(self.tried.emit, link), reconnect=link)

    def _send(
        self, done: Callable[[Any], None], failed: Callable[[str], None], **question: Any
    ) -> None:
        def arrived(handle: Callable[[Any], None], answer: Any) -> None:
            self._is_asking = False
            if self._is_closed:
                return
            self._timer.start(0)
            if revision == self._revision and not self.layer.isEditCommandActive():
                try:
                    handle(answer)
                except WindcableError as error:
                    self._failed(str(error))

        try:
            if self.layer.subsetString():
                raise InputError(tr("The cables have a filter. Clear it to have them priced."))
            farm = self._farm or FarmInWorker(self.values, lambda: not self._is_closed)
            self._farm = farm
        except WindcableError as error:
            return failed(str(error))
        if question.get("follow"):
            self.steps.undo_following()
        layout = GivenLayer.whole(self.layer).snapshot()
        revision, self._is_asking = self._revision, True
        work = partial(farm.ask, layout, **question)
        in_background(work, partial(arrived, done), partial(arrived, failed))

    def _failed(self, text: str) -> None:
        self.error, self.reply, self._is_stale, self._clicks = text, None, False, []
        self.changed.emit()

    def _tried(self, link: Link, reply: Message) -> None:
        self._last_trial = self._revision, link, reply
        self.tried.emit(link, reply)

    def _reconnected(self, link: Link, reply: Message) -> None:
        self._clicks.remove(link)
        if not is_empty(reply["patch"]):
            self.steps.apply(reply["patch"], tr("Reconnect {turbine}", turbine=link[0][1]))
            self._take_total(reply)
            self._outdate()
        self.changed.emit()

    def _not_reconnected(self, text: str) -> None:
        self._clicks.pop(0)
        self.refused.emit(text)
        self.changed.emit()

    def _take_total(self, reply: Message) -> None:
        total = reply["figures"]["total_cost"]
        if self.total is not None and abs(total - self.total) >= 0.5:
            self.total_before = self.total
        self.total = total

    def _priced(self, reply: Message) -> None:
        patch, earlier = reply["patch"], self.reply
        self._is_discarded &= not self.layer.isModified()
        if self._is_discarded and not is_empty(patch):  # Editing would only begin again.
            text = tr(
                "The saved cables no longer fit the farm or its options. Click the variant's row "
                "to have them priced again."
            )
            raise InputError(text)
        step = self.steps.following if self._must_follow else self.steps.pricing
        self.reply, self.error, self._is_stale, self._must_follow = reply, "", False, False
        self._take_total(reply)
        if not is_empty(patch):
            self.steps.apply(patch, step)
            self._revision += 1
        restyle(self.variant.key, self.layer, reply["styles"], not self.layer.isModified())
        if earlier is None and reply["shortest_link"]:
            self._trial = self._trial or tuple(reply["shortest_link"])
        self._show_with_the_cables(reply)
        # Lines that have moved are priced once more, so the total is the one that `check` finds.
        has_moved = any("geometry" in each["values"] for each in patch["changed"])
        self._is_confirming = has_moved and not self._is_confirming
        self._is_stale |= self._is_confirming
        self.changed.emit()

    def _show_with_the_cables(self, reply: Message) -> None:
        """Bring all that derives from the cables in line. It is saved if all else is."""
        is_saved = not self._has_unsaved_edits()
        for part, layer in self._companions().items():
            edit_steps.replace_features(layer, reply["layers"][part])
            if is_saved:
                edit_steps.commit(layer)
        if self.layer.metadata().abstract() != reply["metadata"]["description"]:
            with_metadata(self.layer, reply["metadata"])
        self.variants.note_figures(self.variant, reply["figures"], is_saved)
