"""This module is the one place where the plugin starts a program."""

from __future__ import annotations

import math
import os
import queue
import signal
import subprocess  # nosec B404
import threading
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from qgis.core import QgsFeedback

from ..errors import Cancelled
from .translation import tr

# These point into QGIS's installation, whose libraries do not match the solver's.
QGIS_VARIABLES = ("PYTHONPATH", "PYTHONHOME", "PYTHONEXECUTABLE", "PROJ_", "GDAL_")
POLL_S = 0.1


class Ended(NamedTuple):
    ok: bool
    lines: list[str]  # These hold both its output and its errors.

    def last(self, count: int = 1) -> str:
        return "\n".join(list(filter(None, self.lines))[-count:])


def start_process(
    command: list[str], more_variables: Mapping[str, str] | None = None, **pipes: Any
) -> subprocess.Popen[str]:
    """Start a program without QGIS's variables, without a shell and without a console window.

    On Windows, the program's children share its hidden console.
    """
    variables = {k: v for k, v in os.environ.items() if not k.upper().startswith(QGIS_VARIABLES)}
    return subprocess.Popen(  # nosec B603
        command,
        env={**variables, "PYTHONUTF8": "1", **(more_variables or {})},
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        start_new_session=True,  # Ctrl-C then reaches the solver only as Cancel, through QGIS.
        **pipes,
    )


def kill_with_children(process: subprocess.Popen[str]) -> None:
    """Kill a process and its children. On Windows, a venv's launcher takes its child along."""
    if process.poll() is None and hasattr(os, "killpg"):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def run(
    command: Iterable[object],
    feedback: QgsFeedback,
    variables: Mapping[str, str] | None = None,
    on_line: Callable[[str], None] = lambda _: None,
    seconds: float = math.inf,
) -> Ended:
    """Run a program until it ends, or for at most `seconds`. Raise only `Cancelled`."""
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    try:
        process = start_process(list(map(str, command)), variables, **pipes)
    except OSError as error:
        return Ended(False, [str(error)])
    unread: queue.Queue[str | None] = queue.Queue()
    threading.Thread(target=_read, args=(process, unread), daemon=True).start()
    lines: list[str] = []
    deadline = time.monotonic() + seconds
    while not feedback.isCanceled() and time.monotonic() < deadline:
        with suppress(queue.Empty):
            line = unread.get(timeout=POLL_S)
            if line is None:
                return _ended(process.returncode, lines)
            lines.append(line)
            on_line(line)
    kill_with_children(process)
    if feedback.isCanceled():
        raise Cancelled
    return Ended(False, [*lines, tr("No answer within {seconds:g} s.", seconds=seconds)])


def _read(process: subprocess.Popen[str], unread: queue.Queue[str | None]) -> None:
    with process:
        for line in process.stdout or ():
            unread.put(line.rstrip())
    unread.put(None)


def _ended(status: int, lines: list[str]) -> Ended:
    is_silent = not any(lines) or not 0 <= status < 256  # It crashed, or lacks a library.
    if status and is_silent:
        lines = [*lines, tr("It ended with the status {status}.", status=status)]
    return Ended(not status, lines)
