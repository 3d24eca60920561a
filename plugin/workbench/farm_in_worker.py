"""This module asks the panel's worker, and sends it a farm only if it does not hold that yet."""

from __future__ import annotations

import threading
import uuid
from collections.abc import Callable
from typing import Any

from qgis.core import QgsProcessingFeedback

from ..worker_client import LIVE_POOL, Message, WorkerDied, new_request
from .farm_settings import Values
from .requests import snapshot_of

_TURN = threading.Lock()  # Requests that overlapped would each start a worker of their own.


class FarmInWorker:
    """A `FarmInWorker` is the farm as it was when this was made. Any thread may `ask`."""

    def __init__(self, values: Values, is_wanted: Callable[[], bool]) -> None:
        self._id, self._snapshot, self._is_sent = uuid.uuid4().hex, snapshot_of(values), False
        self._is_wanted = is_wanted

    def ask(self, layout: Callable[[], Message], **question: Any) -> Message:
        request = new_request("price", farm_id=self._id, layout=layout(), **question)
        with _TURN:
            try:
                return self._ask(request)
            except WorkerDied:
                return self._ask(request)

    def _ask(self, request: Message) -> Message:
        if not self._is_wanted():  # Another variant is shown, or the plugin has been unloaded.
            return {}
        if self._is_sent:
            reply = LIVE_POOL.run(request, QgsProcessingFeedback())
            if "needs_farm" not in reply:
                return reply
        farm, self._is_sent = self._snapshot(), True
        return LIVE_POOL.run({**request, "farm": farm}, QgsProcessingFeedback())
