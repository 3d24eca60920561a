"""This script measures what a run in QGIS adds to `solve_seconds`.

Run it with QGIS's Python, and with WINDCABLE_PYTHON set to a Python that has the solver.
"""

from __future__ import annotations

import importlib
import os
import re
import subprocess
import sys
import time

from measure import BUILD, ROOT
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


def main() -> None:
    farm = BUILD / "qgis-overhead"
    generate = ["-m", "windcable", "generate", "--turbines", "499", "-o", str(farm)]
    subprocess.run([os.environ["WINDCABLE_PYTHON"], *generate], check=True)
    inputs = (str(farm / n) for n in ("turbines.geojson", "substations.geojson", "cables.csv"))
    parameters = dict(
        zip(("TURBINES", "SUBSTATIONS", "CABLES"), inputs), METHOD=3, OUTPUT="memory:"
    )
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, str(ROOT.parent))
    plugin = importlib.import_module(ROOT.name).classFactory(None)
    plugin.initProcessing()
    algorithm = application.processingRegistry().algorithmById("windcable:design")
    for number in (1, 2, 3):
        feedback, started = QgsProcessingFeedback(), time.perf_counter()
        algorithm.run(parameters, QgsProcessingContext(), feedback)
        seconds = time.perf_counter() - started
        (solved,) = re.findall(r"solved in ([\d.]+) s", feedback.textLog())
        print(f"run {number}: {seconds - float(solved):.2f} s more than solve_seconds")
    plugin.unload()


if __name__ == "__main__":
    main()
