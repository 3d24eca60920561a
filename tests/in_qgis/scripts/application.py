"""A headless QGIS application with the plugin loaded, for scripts under QGIS's own Python."""

import json
import os
import sys
import time

from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)

sys.path.insert(0, os.environ["QGIS_PLUGINPATH"])
app = QgsApplication([], True)
app.initQgis()
sys.path.append(f"{app.pkgDataPath()}/python/plugins")

import windcable  # noqa: E402
from windcable.plugin import example  # noqa: E402

plugin = windcable.classFactory(None)
plugin.initProcessing()


def load_farm(project):
    """The offshore example in memory, with the table in turbines, which needs no ratings."""
    in_turbines = example.OFFSHORE._replace(cables=example.EXAMPLES / "cables.csv")
    layers = {}
    for role, layer in example.load_example(project, in_turbines)[1].items():
        layers[role.upper()] = project.addMapLayer(layer.materialize(QgsFeatureRequest()))
        layers[role.upper()].setRenderer(layer.renderer() and layer.renderer().clone())
        project.removeMapLayer(layer)
    return layers


def algorithm(name):
    return app.processingRegistry().algorithmById(name)


class Run:
    """An algorithm as a background task, as the dialog starts it."""

    def __init__(self, name, **parameters):
        self.context = QgsProcessingContext()
        self.context.setProject(QgsProject.instance())
        self.feedback = QgsProcessingFeedback()
        self.results = None
        self.task = QgsProcessingAlgRunnerTask(
            algorithm(name), parameters, self.context, self.feedback
        )
        self.task.executed.connect(self._finished)
        self.started = time.perf_counter()
        app.taskManager().addTask(self.task)

    def _finished(self, ok, results):
        self.ok, self.results, self.seconds = ok, results, time.perf_counter() - self.started

    def wait(self, until=lambda: False):
        while self.results is None and not until():
            assert time.perf_counter() - self.started < 300, "the run hangs"
            app.processEvents()
            time.sleep(0.002)
        return self

    def layer(self, key="OUTPUT"):
        return self.context.getMapLayer(self.results[key])


def finish(report):
    """End abruptly, as a crash would: the worker must notice by itself."""
    print(json.dumps(report), flush=True)
    os._exit(0)
