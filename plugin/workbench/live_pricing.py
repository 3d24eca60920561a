"""This module has the worker price the variant on the map, after each edit of it or its farm.

One request is under way at a time. Each edit raises the `_revision`, and an answer to an earlier
one is dropped, so quick edits in a row end on the right total. The edits themselves stay in QGIS,
and a worker that has died only needs the farm again.
"""

from __future__ import annotations

import uuid
from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsMapLayer, QgsProcessingFeedback, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...errors import InputError, WindcableError
from ...processing_provider.inputs import GivenLayer
from ..background import in_background
from ..styles import apply_styles, with_metadata
from ..translation import tr
from ..worker_client import LIVE_POOL, Message, WorkerDied, new_request
from . import edit_steps
from .edit_steps import EditSteps, is_empty
from .farm_settings import Values, layers_in
from .requests import snapshot_of
from .variant_store import COMPANIONS, Variant
from .variants import Variants

Link = tuple[list[Any], list[Any]]  # a turbine and its new neighbour, as the worker names nodes
RETRY_MS = 100


class _OpenFarm:
    """An `_OpenFarm` asks the worker, and sends it the farm only if it does not hold that yet."""

    def __init__(self, values: Values) -> None:
        self._id, self._snapshot, self._is_sent = uuid.uuid4().hex, snapshot_of(values), False

    def ask(self, layout: Callable[[], Message], **question: Any) -> Message:
        request = new_request("price", farm_id=self._id, layout=layout(), **question)
        try:
            return self._ask(request)
        except WorkerDied:
            return self._ask(request)

    def _ask(self, request: Message) -> Message:
        if self._is_sent:
            reply = LIVE_POOL.run(request, QgsProcessingFeedback())
            if "needs_farm" not in reply:
                return reply
        farm, self._is_sent = self._snapshot(), True
        return LIVE_POOL.run({**request, "farm": farm}, QgsProcessingFeedback())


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
        self.last_input: QgsVectorLayer | None = None  # The user has edited this one last.
        self._farm: _OpenFarm | None = None
        self._revision, self._is_stale, self._is_asking, self._is_closed = 0, True, False, False
        self._must_follow = True
        self._session_end = ""  # This is "saved" or "discarded", until the next edit.
        self._is_confirming = False
        self._clicks: list[Link] = []
        self._trial: Link | None = None
        self._last_trial: tuple[int, Link, Message] | None = None
        self._timer = QTimer(self, singleShot=True, timeout=self._ask)
        self.steps.edited.connect(self._cables_edited)
        self.layer.subsetStringChanged.connect(self._outdate)
        self.layer.afterCommitChanges.connect(self._saved)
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

    def undo(self) -> None:
        """Undo the last edit, which may be one of the nodes."""
        is_input = self.steps.has_just_followed or not self.steps.can_undo
        layer = self.last_input if is_input and self.last_input is not None else self.layer
        layer.undoStack().undo()
        layer.triggerRepaint()

    def save(self) -> None:
        """Save the cables, and the nodes that they now end at."""
        for layer in (*self.node_layers(), self.layer):
            if layer.isEditable():
                edit_steps.commit(layer, stop_editing=True)

    def node_layers(self) -> list[QgsVectorLayer]:
        ids = (self.values.get(role, "") for role in ("turbines", "substations"))
        return [layer for layer in map(QgsProject.instance().mapLayer, ids) if layer is not None]

    def _watch_the_inputs(self) -> None:
        try:
            layers = [layer for each in layers_in(self.values).values() for layer in each]
        except InputError:  # The first request reports it.
            return
        for layer in layers:
            signals = [layer.crsChanged, layer.dataSourceChanged, layer.willBeDeleted]
            if isinstance(layer, QgsVectorLayer):
                signals += [layer.subsetStringChanged, layer.afterRollBack]
                layer.undoStack().indexChanged.connect(self._input_edited)
            for signal in signals:
                signal.connect(self._farm_changed)

    def _input_edited(self) -> None:
        layers: list[QgsMapLayer] = list(QgsProject.instance().mapLayers().values())
        self.last_input = next((x for x in layers if x.undoStack() is self.sender()), None)
        self._farm_changed()

    def _farm_changed(self) -> None:
        self._farm, self._must_follow, self._session_end = None, True, ""
        self._outdate()

    def _cables_edited(self) -> None:
        if self.steps.stack.count():
            self._session_end = ""
        self._outdate()

    def _saved(self) -> None:
        self._session_end = "saved"
        self._outdate()

    def _discarded(self) -> None:
        self._session_end = "discarded"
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
            place = {"path": str(self.variants.store.path), "name": self.variant.key}
            is_saved = self._session_end == "saved"
            self._send(
                self._priced, self._failed, follow=self._must_follow, is_saved=is_saved, **place
            )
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
            self._farm = farm = self._farm or _OpenFarm(self.values)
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
            self._cables_edited()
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
        patch, session_end, earlier = reply["patch"], self._session_end, self.reply
        text = self.steps.following if self._must_follow else self.steps.pricing
        self.reply, self.error, self._is_stale, self._must_follow = reply, "", False, False
        self._take_total(reply)
        if earlier is None and reply["shortest_link"]:
            self._trial = self._trial or tuple(reply["shortest_link"])
        writes = not is_empty(patch) and session_end != "discarded"
        if writes and session_end == "saved":
            self.steps.apply_and_save(patch)
        elif writes:
            self.steps.apply(patch, text)
        self._show_beside_the_cables(reply, session_end)
        if writes or earlier or session_end:
            with_metadata(self.layer, reply["metadata"])
        if reply["styles"] != (earlier or reply)["styles"] or (writes and not earlier):
            apply_styles(self.layer, reply["styles"])
        is_saved = not self.layer.isModified() and is_empty(patch)
        self.variants.note_figures(self.variant, reply["figures"], is_saved)
        # Lines that have moved are priced once more, so the total is the one that `check` finds.
        has_moved = writes and any("geometry" in each["values"] for each in patch["changed"])
        self._is_confirming = has_moved and not self._is_confirming
        if writes:
            self._revision, self._is_stale = (
                self._revision + 1,
                self._is_stale or self._is_confirming,
            )
        self.changed.emit()

    def _show_beside_the_cables(self, reply: Message, session_end: str) -> None:
        """Let the trenches, crossings and export cables follow, and be saved with the cables."""
        for part in COMPANIONS:
            if (layer := self.variants.layer_of(self.variant, part)) is None:
                continue
            if self.layer.isModified() or session_end == "saved":
                edit_steps.replace_features(layer, reply["layers"][part])
            elif layer.isEditable():
                layer.rollBack()
            if session_end == "saved" and layer.isEditable():
                edit_steps.commit(layer, stop_editing=True)
