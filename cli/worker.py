"""The worker is the process that runs the solver for QGIS.

It reads and writes one JSON object a line; docs/developing.md lists the messages.
"""

from __future__ import annotations

import gc
import json
import os
import queue
import sys
import threading
import traceback
from contextlib import suppress
from typing import Any

from ..algorithms.base.control import Control
from ..errors import Cancelled, WindcableError
from ..messages import set_language
from .compilers import compile_in_processes
from .live import LivePricing
from .requests import handle, wake


class Channel:
    """A `Channel` has private copies of the pipes, which no library's print or read can disturb."""

    def __init__(self) -> None:
        self.incoming = os.fdopen(os.dup(0), encoding="utf-8")
        self._outgoing = os.fdopen(os.dup(1), "w", encoding="utf-8")
        self._lock = threading.Lock()
        self.answers: queue.Queue[dict[str, Any]] = queue.Queue()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)

    def send(self, event: str, **content: Any) -> None:
        with self._lock:
            print(
                json.dumps({"event": event, **content}, default=str),
                file=self._outgoing,
                flush=True,
            )

    def write_in_qgis(self, layer: dict[str, Any]) -> None:
        self.send("write", **layer)
        if error := self.answers.get()["error"]:
            raise RuntimeError(error)  # GDAL raises this class too when a write fails.


def serve() -> None:
    gc.set_threshold(400_000)  # A full collection takes as long as the pricing of an edit.
    compile_in_processes()
    channel, live = Channel(), LivePricing()
    pending: queue.Queue[tuple[dict[str, Any], Control]] = queue.Queue()
    threading.Thread(target=_listen, args=(channel, pending), daemon=True).start()
    while True:
        request, control = pending.get()
        set_language(request["language"])
        if request["command"] == "wake":
            with suppress(Exception):  # The next run meets the error again, and reports it.
                wake(request, control)
            continue
        try:
            if request["command"] == "price":
                channel.send("result", **live.answer(request, control))
            else:
                channel.send("result", **handle(request, control, channel.write_in_qgis))
        except Cancelled:
            channel.send("cancelled")
        except WindcableError as error:
            channel.send("error", text=str(error))
        except Exception:
            channel.send("error", text=traceback.format_exc())


def _listen(channel: Channel, pending: queue.Queue[tuple[dict[str, Any], Control]]) -> None:
    control = Control()
    try:
        for line in channel.incoming:
            request = json.loads(line)
            if request["command"] == "written":
                channel.answers.put(request)
                continue
            if request["command"] == "cancel":
                if control.survives_cancel:
                    channel.send("finishing")
                control.cancel()
                continue
            control = Control(
                lambda fraction, text: channel.send("progress", fraction=fraction, text=text),
                lambda level, text: channel.send("message", level=level, text=text),
            )
            pending.put((request, control))
    finally:
        # QGIS has closed the pipe, or has died: end now, even in the middle of a run.
        sys.stderr.flush()
        os._exit(0)
