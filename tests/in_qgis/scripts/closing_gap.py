"""Ask the dialog for a gap of 0, and click Cancel. A fourth argument is a picture's path."""

import re
import sys

from application import finish
from desktop import dialog_of, log_of, wait_for
from qgis.core import QgsProject

from windcable.plugin.worker_client import POOL

project, workers = QgsProject.instance(), [[worker.process.pid for worker in POOL.workers]]
inputs = dict(zip(("TURBINES", "SUBSTATIONS", "CABLES"), sys.argv[1:]))
dialog = dialog_of("windcable:design", {**inputs, "GAP": 0, "EFFORT": 0})
workers.append([worker.process.pid for worker in POOL.workers])


def gaps():
    return [float(gap) for gap in re.findall(r"best cost .*: gap ([\d.]+)%", log_of(dialog))]


dialog.runAlgorithm()
wait_for(lambda: len(set(gaps())) > 1 or project.mapLayers(), dialog)
dialog.cancelButton().click()
wait_for(lambda: dialog.runButton().isEnabled() and project.mapLayers(), dialog)
for path in sys.argv[4:]:
    dialog.grab().save(path)
(layer,) = (each for each in project.mapLayers().values() if "cost" in each.fields().names())
finish(
    {
        "workers": [*workers, [worker.process.pid for worker in POOL.workers if worker.alive]],
        "gaps": gaps(),
        "log": log_of(dialog),
        "costs": [feature["cost"] for feature in layer.getFeatures()],
        "abstract": layer.metadata().abstract(),
        "legend": [category.label() for category in layer.renderer().categories()],
    }
)
