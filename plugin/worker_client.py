"""This module starts the solver's process, keeps it warm, cancels it and survives its death."""

from __future__ import annotations

import json
import logging
import queue
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from subprocess import PIPE  # nosec B404
from typing import Any

from qgis.core import QgsProcessingFeedback

from ..errors import Cancelled, WindcableError
from ..options.labels import with_labels
from .environment import PLUGIN_FOLDER, solver_python
from .processes import kill_with_children, start_process
from .translation import language, tr

Message = dict[str, Any]
Writer = Callable[[Message], str]  # It writes a layer for the worker, and returns any error.

POLL_S = 0.05
PROGRESS_TEXT_EVERY_S = 2  # QGIS also writes each text into the log.
CANCEL_GRACE_S = 0.7  # This long after Cancel, the worker is killed.
FINISHING_S = 30  # It gets this long if it is returning its best so far, or writing files.


class WorkerDied(WindcableError):
    """The solver's process has ended in the middle of a request."""


def new_request(command: str, **parts: Any) -> Message:
    """Return a request, in which the parts that are not given are empty."""
    empty: Message = {"options": {}, "presets": {}, "layers": {}, "input_files": [], "outputs": []}
    return {"command": command, "language": language(), **empty, **parts}


class Worker:
    """A `Worker` is one process of the solver, which serves one request at a time."""

    def __init__(self, python: str) -> None:
        self.python = python
        script = str(PLUGIN_FOLDER / "bootstrap.py")
        try:
            self.process = start_process([python, script], stdin=PIPE, stdout=PIPE, stderr=PIPE)
        except OSError as error:
            text = tr("Cannot start {python}: {reason}", python=python, reason=error)
            raise WindcableError(text) from error
        # Each pipe has a thread, so that a full pipe can never block Cancel.
        self._outbox: queue.Queue[Message | None] = queue.Queue()
        self._inbox: queue.Queue[Message] = queue.Queue()
        self._last_errors: deque[str] = deque(maxlen=3)
        self._error_reader = threading.Thread(target=self._read_errors, daemon=True)
        self._error_reader.start()
        threading.Thread(target=self._write, daemon=True).start()
        threading.Thread(target=self._read, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def kill(self) -> None:
        kill_with_children(self.process)
        self._outbox.put(None)

    def wake(self) -> None:
        """Tell the worker to load the solver. It sends no reply."""
        self._outbox.put(new_request("wake"))

    def run(
        self, request: Message, feedback: QgsProcessingFeedback, write: Writer = lambda _: ""
    ) -> Message:
        """Return the result of a request. After an error or Cancel, the worker may be dead."""
        self._outbox.put(request)
        deadline, grace, log = None, CANCEL_GRACE_S, _Log(feedback)
        has_flags = request["command"] == "batch"  # Its manifest names the options by their flags.
        while deadline is None or time.monotonic() < deadline:
            if deadline is None and feedback.isCanceled():
                self._outbox.put({"command": "cancel"})
                deadline = time.monotonic() + grace
            try:
                event = self._inbox.get(timeout=POLL_S)
            except queue.Empty:
                continue
            if "text" in event and not has_flags:
                event["text"] = with_labels(event["text"])
            if "warnings" in event:
                event["warnings"] = list(map(with_labels, event["warnings"]))
            if event["event"] == "died":
                raise self._crash_error()
            if event["event"] == "error":
                raise WindcableError(event["text"])
            if event["event"] == "cancelled":
                raise Cancelled
            if event["event"] == "result":
                return event
            if event["event"] == "write":
                self._outbox.put({"command": "written", "error": write(event)})
            if event["event"] in ("finishing", "write"):
                deadline, grace = deadline and time.monotonic() + FINISHING_S, FINISHING_S
            else:
                log.show(event)
        self.kill()
        raise Cancelled

    def _crash_error(self) -> WindcableError:
        self.kill()
        self._error_reader.join(timeout=1)
        text = tr(
            "The solver's process ended unexpectedly (exit status {status}). The next run starts "
            "a new one. If this happens again, run 'Diagnose the set-up' (windcable:diagnose). "
            "The solver runs in {python}.",
            status=self.process.returncode,
            python=self.python,
        )
        return WorkerDied("\n".join([text, *self._last_errors]))

    def _write(self) -> None:
        if self.process.stdin:
            with suppress(OSError), self.process.stdin as pipe:  # `_read` reports a death.
                for message in iter(self._outbox.get, None):
                    print(json.dumps(message), file=pipe, flush=True)

    def _read(self) -> None:
        for line in self.process.stdout or ():
            try:
                event = json.loads(line)
            except ValueError:
                event = None
            if isinstance(event, dict) and "event" in event:  # A start-up script may print too.
                self._inbox.put(event)
        self._inbox.put({"event": "died"})

    def _read_errors(self) -> None:
        for line in self.process.stderr or ():
            self._last_errors.append(line.rstrip())


class _Log:
    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self.feedback, self._text, self._shown_at = feedback, "", time.monotonic()

    def show(self, event: Message) -> None:
        if event["event"] == "message":
            is_warning = event["level"] >= logging.WARNING
            (self.feedback.pushWarning if is_warning else self.feedback.pushInfo)(event["text"])
            return
        self.feedback.setProgress(100 * event["fraction"])
        if (
            event["text"] != self._text
            and time.monotonic() > self._shown_at + PROGRESS_TEXT_EVERY_S
        ):
            self._text, self._shown_at = event["text"], time.monotonic()
            self.feedback.setProgressText(self._text)


class WorkerPool:
    """A `WorkerPool` gives overlapping runs a worker each, and keeps one warm afterwards."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: Worker | None = None
        self.workers: set[Worker] = set()

    def run(
        self, request: Message, feedback: QgsProcessingFeedback, write: Writer = lambda _: ""
    ) -> Message:
        worker = self._take(solver_python())
        try:
            return worker.run(request, feedback, write)
        except WindcableError:
            raise
        except BaseException:
            worker.kill()  # It may still be busy with this request.
            raise
        finally:
            self._keep_idle(worker)

    def wake(self) -> None:
        """Start a worker unless one is alive. If none can start, the run will say why."""
        if any(worker.alive for worker in list(self.workers)):
            return
        with suppress(WindcableError):
            worker = self._take(solver_python())
            worker.wake()
            self._keep_idle(worker)

    def shut_down(self) -> None:
        for worker in list(self.workers):
            self._discard(worker)

    def _take(self, python: str) -> Worker:
        with self._lock:
            worker, self._idle = self._idle, None
        if worker and worker.alive and worker.python == python:
            return worker
        if worker:
            self._discard(worker)
        worker = Worker(python)
        self.workers.add(worker)
        return worker

    def _keep_idle(self, worker: Worker) -> None:
        with self._lock:
            spare, self._idle = self._idle, worker
        if spare:
            self._discard(spare)

    def _discard(self, worker: Worker) -> None:
        worker.kill()
        self.workers.discard(worker)


POOL = WorkerPool()
LIVE_POOL = WorkerPool()  # Its worker holds the panel's farm, and never waits for a design.


def shut_down_workers() -> None:
    POOL.shut_down()
    LIVE_POOL.shut_down()
