"""This module builds the menu, the toolbar's button and the panel, and offers the set-up."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProcessingModelAlgorithm,
    QgsProject,
)
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMessageBox, QPushButton

from ..errors import WindcableError
from ..processing_provider.dialog import remove_factory
from ..processing_provider.parameters import parameter_value
from .background import AlgorithmRun
from .environment import PLUGIN_FOLDER, solver_python
from .example import EXAMPLE_MODEL, OFFSHORE, ONSHORE, Example, load_example
from .text_dialog import TextDialog
from .translation import tr
from .workbench.farm_settings import all_options
from .workbench.panel import Panel

TITLE = "windcable"


class Menu:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self._example: dict[str, str] = {}  # layer ids, by parameter
        self._settings: dict[str, Any] = {}  # These go with those layers.
        self._tasks: dict[str, AlgorithmRun] = {}
        self.panel = Panel(iface)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.panel)
        self.panel.hide()
        self.actions = []
        for icon, text, slot in (
            ("design", tr("windcable panel"), self.open_panel),
            ("design", tr("Design an offshore farm") + "…", partial(self.open, "design_offshore")),
            ("design", tr("Design an onshore farm") + "…", partial(self.open, "design_onshore")),
            ("design", tr("Design cable network") + "…", partial(self.open, "design")),
            ("design", tr("Check layout") + "…", partial(self.open, "check")),
            ("design", tr("Show changes between two layouts") + "…", partial(self.open, "diff")),
            ("design", tr("Load example farm"), self.load_example),
            ("design", tr("Load onshore example farm"), lambda: self.load_example(ONSHORE)),
            ("study", tr("Run example model") + "…", self.open_model),
            ("setup", tr("Set up the solver") + "…", self.ask_to_set_up),
            ("setup", tr("Diagnose the set-up") + "…", self.diagnose),
        ):
            picture = QIcon(str(PLUGIN_FOLDER / "plugin" / "icons" / f"{icon}.svg"))
            action = QAction(picture, text, iface.mainWindow())
            action.triggered.connect(lambda _=False, slot=slot: slot())
            iface.addPluginToMenu(TITLE, action)
            self.actions.append(action)
        iface.addToolBarIcon(self.actions[0])
        self.offer_setup()

    def remove(self) -> None:
        for action in self.actions:
            self.iface.removePluginMenu(TITLE, action)
        self.iface.removeToolBarIcon(self.actions[0])
        self.panel.remove()
        remove_factory()
        for run in self._tasks.values():
            run.cancel()

    def open_panel(self) -> None:
        self.panel.setUserVisible(True)

    def offer_setup(self) -> bool:
        """Offer the set-up if the solver is not ready, and return whether it was offered."""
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
            "windcable will download about 230 MB of Python packages into your QGIS profile, where "
            "they take about 1 GB. If this computer has no suitable Python, it also downloads one "
            "(60 MB). This takes a few minutes, and leaves QGIS's own Python alone. Continue?"
        )
        if (
            "setup" in self._tasks
            or QMessageBox.question(self.iface.mainWindow(), TITLE, question)
            != QMessageBox.StandardButton.Yes
        ):
            return False
        self._start("setup", {"FETCH_PYTHON": True}, self._report_setup)
        return True

    def diagnose(self) -> None:
        if "diagnose" not in self._tasks:
            self._start("diagnose", {}, lambda results, log: self._show(results.get("TEXT", log)))

    def _start(
        self, name: str, parameters: dict[str, Any], report: Callable[[dict[str, Any], str], None]
    ) -> None:
        def ended(run: AlgorithmRun) -> None:
            del self._tasks[name]
            if not run.log.isCanceled():
                report(run.results, run.log.textLog())

        run = self._tasks[name] = AlgorithmRun(name, parameters, ended)
        text = tr("{task}: the status bar shows the progress.", task=run.algorithm.displayName())
        self.iface.messageBar().pushInfo(TITLE, text)

    def _report_setup(self, results: dict[str, Any], log: str) -> None:
        if results:
            self.iface.messageBar().pushSuccess(TITLE, tr("The solver is ready."))
        else:
            self._show(log, tr("The set-up has failed. The last lines say why."))

    def _show(self, text: str, remark: str = "") -> None:
        TextDialog(self.iface.mainWindow(), TITLE, text, remark).show()

    def load_example(self, example: Example = OFFSHORE) -> None:
        project = QgsProject.instance()
        was_empty = not project.mapLayers()
        folder, layers = load_example(project, example)
        options = all_options()
        ids = {k: [v.id()] if options[k].most > 1 else v.id() for k, v in layers.items()}
        self.panel.settings.replace({**ids, **example.options})
        self.open_panel()
        self._example = {role.upper(): layer.id() for role, layer in layers.items()}
        self._settings = {
            k.upper(): parameter_value(options[k], v) for k, v in example.options.items()
        }
        if example.settings:  # A short dialog lacks some of the options.
            self._settings["SETTINGS"] = str(folder / example.settings)

        def show() -> None:
            if was_empty:
                project.setCrs(QgsCoordinateReferenceSystem(example.crs))
            canvas, layer = self.iface.mapCanvas(), layers[example.zoom_to]
            canvas.zoomToFeatureExtent(
                canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
            )

        QTimer.singleShot(200, show)  # QGIS first takes the project's CRS from the first layer.

    def open(self, name: str) -> None:
        self._open_dialog(QgsApplication.processingRegistry().algorithmById(f"windcable:{name}"))

    def open_model(self) -> None:
        model = QgsProcessingModelAlgorithm()
        model.fromFile(str(EXAMPLE_MODEL))
        # The dialog's Run button needs a provider.
        model.setProvider(QgsApplication.processingRegistry().providerById("model"))
        self._open_dialog(model)

    def _open_dialog(self, algorithm: Any) -> None:
        if not self.offer_setup():
            from qgis import processing

            present = QgsProject.instance().mapLayers()
            layers = {k: v for k, v in self._example.items() if v in present}
            filled = {**layers, **self._settings} if "TURBINES" in layers else {}
            known = {each.name() for each in algorithm.parameterDefinitions()}
            if "LAYOUT" in known:  # A layout brings its own inputs and options.
                known = set()
            processing.execAlgorithmDialog(algorithm, {k: filled[k] for k in known & set(filled)})
