"""This module runs work beside QGIS's window, and brings the results back to the main thread."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal, pyqtSlot

from ..errors import WindcableError


class _MainThread(QObject):
    called = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self.called.connect(self._call)

    @pyqtSlot(object)
    def _call(self, function: Callable[[], Any]) -> None:
        function()


MAIN_THREAD = _MainThread()


def on_main_thread(function: Callable[[], Any]) -> None:
    """Call a function from the main thread, as only that one may change a project or a widget."""
    MAIN_THREAD.called.emit(function)


def in_background(
    work: Callable[[], Any], done: Callable[[Any], None], failed: Callable[[str], None]
) -> None:
    """Do short work in a thread, and give its result or its error's text to the main thread."""

    def run() -> None:
        try:
            result = work()
        except Exception as error:  # The caller waits for an answer, whatever has gone wrong.
            text = str(error) if isinstance(error, WindcableError) else repr(error)
            on_main_thread(lambda: failed(text))
        else:
            on_main_thread(lambda: done(result))

    threading.Thread(target=run, daemon=True).start()


class Log(QgsProcessingFeedback):
    """A `Log` keeps a run's warnings and errors apart from its other lines."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.errors: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)
        super().pushWarning(warning)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)
        super().reportError(error, fatalError)


class AlgorithmRun:
    """An `AlgorithmRun` is a task without Processing's dialogs, which may be switched off.

    `ended` gets the run, whose `results` are empty if it has failed or was cancelled in time.

    The run does not know the project, so give it layers and not their ids. To look a layer up, QGIS
    resets the project's variables from the task's thread, and crashes if the map is reading them.
    """

    _running: set[AlgorithmRun] = set()  # noqa: RUF012  # A task owns none of its objects.

    def __init__(
        self, name: str, parameters: dict[str, Any], ended: Callable[[AlgorithmRun], None]
    ) -> None:
        self.algorithm = QgsApplication.processingRegistry().algorithmById(f"windcable:{name}")
        self.context, self.log, self._ended = QgsProcessingContext(), Log(), ended
        self.context.setTransformContext(QgsProject.instance().transformContext())
        self.results: dict[str, Any] = {}
        self._task = QgsProcessingAlgRunnerTask(self.algorithm, parameters, self.context, self.log)
        self._task.executed.connect(self._end)
        self._running.add(self)
        QgsApplication.taskManager().addTask(self._task)

    def cancel(self) -> None:
        """Cancel through the log, as a cancelled task would drop the best layout so far."""
        self.log.cancel()

    def _end(self, _: bool, results: dict[str, Any]) -> None:
        self.results = results
        QTimer.singleShot(0, lambda: self._running.discard(self))  # The task must end first.
        self._ended(self)
