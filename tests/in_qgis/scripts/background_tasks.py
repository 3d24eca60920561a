"""Five runs in one application: a plain one, a cancelled one, a plain one, a killed one, a last."""

import sys
import time

from application import Run, algorithm, finish
from qgis.core import QgsProcessingOutputLayerDefinition, QgsProject

from windcable.plugin.worker_client import POOL

small_turbines, large_turbines, substations, cables = sys.argv[1:]


def start(turbines, **more):
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", QgsProject.instance())
    inputs = {"TURBINES": turbines, "SUBSTATIONS": substations, "CABLES": cables}
    return Run("windcable:design", **inputs, METHOD=3, OUTPUT=output, **more)


def busy_run():
    run = start(large_turbines, NEIGHBOURS=0)
    return run.wait(until=lambda: run.feedback.progress() > 0)


def worker_ids():
    return [worker.process.pid for worker in POOL.workers]


first = start(small_turbines).wait()
first_workers = worker_ids()

cancelled = busy_run()
second_workers = worker_ids()
asked = time.perf_counter()
cancelled.task.cancel()
cancelled.wait()
cancel_seconds = time.perf_counter() - asked

third = start(small_turbines).wait()

killed = busy_run()
for worker in POOL.workers:
    worker.process.kill()
killed.wait()

last = start(small_turbines).wait()
layer = last.layer()
details = last.context.layerToLoadOnCompletionDetails(last.results["OUTPUT"])
details.postProcessor().postProcessLayer(layer, last.context, last.feedback)

finish(
    {
        "costs": [run.results["TOTAL_COST"] for run in (first, third, last)],
        "layer_cost": sum(feature["cost"] for feature in layer.getFeatures()),
        "stayed_warm": first_workers == second_workers,
        "cancelled": [cancelled.ok, cancel_seconds],
        "killed": [killed.ok, killed.feedback.textLog()],
        "legend": [category.label() for category in layer.renderer().categories()],
        "without_help": [
            p.name() for p in algorithm("windcable:design").parameterDefinitions() if not p.help()
        ],
        "modules": sorted({name.split(".")[0] for name in sys.modules}),
        "workers": worker_ids(),
    }
)
