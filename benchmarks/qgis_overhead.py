"""What a run in QGIS adds to `solve_seconds`. Run with QGIS's Python and WINDCABLE_PYTHON set."""

from __future__ import annotations

import importlib
import re
import sys
import time
from pathlib import Path

from measure import data_folder, synthetic
from qgis.core import QgsApplication, QgsProcessingContext, QgsProcessingFeedback


def main() -> None:
    inputs = map(str, synthetic(data_folder(__doc__), 499))
    parameters = dict(
        zip(("TURBINES", "SUBSTATIONS", "CABLES"), inputs), METHOD=3, OUTPUT="memory:"
    )
    application = QgsApplication([], False)
    application.initQgis()
    root = Path(__file__).resolve().parent.parent
    sys.path.insert(0, str(root.parent))
    plugin = importlib.import_module(root.name).classFactory(None)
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
