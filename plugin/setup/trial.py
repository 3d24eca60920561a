"""This module tries out a Python that should have the solver's packages."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeedback, QgsProcessingFeedback

from .. import locks
from ..processes import Ended, run
from ..worker_client import Message, Worker, new_request
from . import health

# Importing llvmlite alone would not load its library, but llvmlite.binding does.
MODULES = ("ssl", "sqlite3", "ctypes", *locks.IMPORTS.values(), "llvmlite.binding")
IMPORTS_TIMEOUT_S = 600  # A virus scanner reads each file on its first use.


def imports(python: str, feedback: QgsFeedback) -> Ended:
    command = [python, "-P", "-W", "ignore", health.__file__, *MODULES]
    return run(command, feedback, seconds=IMPORTS_TIMEOUT_S)


def failure_in(ended: Ended) -> str:
    """Return the first import that failed, or the one at which Python crashed."""
    steps = [line for line in ended.lines if line.partition(":")[0] in MODULES]
    failed = (line for line in ended.lines if health.FAILED in line)
    return next(failed, " ".join([*steps[-1:], ended.last()]))


def ask_new_worker(python: str, feedback: QgsProcessingFeedback, **request: Any) -> Message:
    worker = Worker(python)
    try:
        return worker.run(new_request(**request), feedback)
    finally:
        worker.kill()
