"""The Plugins menu, and the offer to set up the solver."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProject,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMessageBox, QPushButton

from ..errors import WindcableError
from .environment import PLUGIN_FOLDER, solver_python
from .example import EXAMPLE_MODEL, load_example
from .translation import tr

TITLE = "windcable"
EXAMPLE_CRS = "EPSG:32630"


class Menu:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self._example: dict[str, str] = {}  # layer ids, by parameter
        self._setup: tuple[Any, ...] | None = None  # a task does not own its context and feedback
        self.actions = []
        for icon, text, slot in (
            ("design", tr("Design cable network") + "…", self.open_design),
            ("design", tr("Load example farm"), self.load_example),
            ("study", tr("Run example model") + "…", self.open_model),
            ("setup", tr("Set up the solver") + "…", self.ask_to_set_up),
        ):
            picture = QIcon(str(PLUGIN_FOLDER / "plugin" / "icons" / f"{icon}.svg"))
            action = QAction(picture, text, iface.mainWindow())
            action.triggered.connect(lambda _=False, slot=slot: slot())
            iface.addPluginToMenu(TITLE, action)
            self.actions.append(action)
        self.offer_setup()

    def remove(self) -> None:
        for action in self.actions:
            self.iface.removePluginMenu(TITLE, action)
        if self._setup:
            self._setup[0].cancel()

    def offer_setup(self) -> bool:
        """True if the solver is not ready."""
        try:
            solver_python()
        except WindcableError:
            bar = self.iface.messageBar()
            message = bar.createMessage(TITLE, tr("The solver needs a set-up before it can run."))
            button = QPushButton(tr("Set up the solver") + "…", message)
            button.clicked.connect(lambda: self.ask_to_set_up() and bar.popWidget(message))
            message.layout().addWidget(button)
            bar.pushWidget(message)
            return True
        return False

    def ask_to_set_up(self) -> bool:
        question = tr(
            "windcable will download about 200 MB of Python packages into your QGIS profile, where "
            "they take about 1 GB. This takes a few minutes, and leaves QGIS's own Python alone. "
            "Continue?"
        )
        if (
            self._setup
            or QMessageBox.question(self.iface.mainWindow(), TITLE, question)
            != QMessageBox.StandardButton.Yes
        ):
            return False
        algorithm = QgsApplication.processingRegistry().algorithmById("windcable:setup")
        context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
        task = QgsProcessingAlgRunnerTask(algorithm, {}, context, feedback)
        task.executed.connect(lambda ok, _: self._report_setup(ok, feedback))
        self._setup = task, context, feedback
        QgsApplication.taskManager().addTask(task)
        self.iface.messageBar().pushInfo(
            TITLE, tr("Setting up. The status bar shows the progress.")
        )
        return True

    def _report_setup(self, ok: bool, feedback: QgsProcessingFeedback) -> None:
        QTimer.singleShot(0, lambda: setattr(self, "_setup", None))  # once the task has ended
        if ok:
            self.iface.messageBar().pushSuccess(TITLE, tr("The solver is ready."))
        elif not feedback.isCanceled():
            last_lines = "\n".join(feedback.textLog().splitlines()[-8:])
            QMessageBox.warning(self.iface.mainWindow(), TITLE, last_lines)

    def load_example(self) -> None:
        project = QgsProject.instance()
        was_empty = not project.mapLayers()
        layers = load_example(project)
        self._example = {key: layer.id() for key, layer in layers.items()}

        def show() -> None:
            if was_empty:
                project.setCrs(QgsCoordinateReferenceSystem(EXAMPLE_CRS))
            canvas, border = self.iface.mapCanvas(), layers["BORDER"]
            canvas.zoomToFeatureExtent(
                canvas.mapSettings().layerExtentToOutputExtent(border, border.extent())
            )

        QTimer.singleShot(200, show)  # QGIS first takes the project's CRS from the first layer

    def open_design(self) -> None:
        self._open_dialog("windcable:design")

    def open_model(self) -> None:
        model = QgsProcessingModelAlgorithm()
        model.fromFile(str(EXAMPLE_MODEL))
        model.setProvider(
            QgsApplication.processingRegistry().providerById("model")
        )  # Run needs one
        self._open_dialog(model)

    def _open_dialog(self, algorithm: Any) -> None:
        if not self.offer_setup():
            from qgis import processing

            present = QgsProject.instance().mapLayers()
            processing.execAlgorithmDialog(
                algorithm, {k: v for k, v in self._example.items() if v in present}
            )
