"""Run the released example model, and find the environment that the release recorded."""

import os
import shutil
import sys
from pathlib import Path

from application import app, finish, load_farm
from qgis.analysis import QgsNativeAlgorithms
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProject,
)

from windcable.errors import WindcableError
from windcable.plugin import environment

stored = Path(sys.argv[1])
app.processingRegistry().addProvider(QgsNativeAlgorithms())
inputs = {key: layer.id() for key, layer in load_farm(QgsProject.instance()).items()}
model, context = QgsProcessingModelAlgorithm(), QgsProcessingContext()
model.fromFile(str(stored / "place-and-design.model3"))
context.setProject(QgsProject.instance())
outputs = {"place:Substations": "memory:", "design:Cables": "memory:", "share:Shares": "memory:"}
results, _ = model.run({**inputs, "COUNT": 2, **outputs}, context, QgsProcessingFeedback())
report = {
    "model": [model.validate()[0], context.getMapLayer(results["design:Cables"]).featureCount()]
}

del os.environ["WINDCABLE_PYTHON"]
python = environment.python_in(environment.home() / "env-released")
python.parent.mkdir(parents=True)
python.touch()
shutil.copy(stored / "environment.json", environment.home())
try:
    report["environment"] = Path(environment.solver_python()).parts[-3]
except WindcableError as error:
    report["environment"] = str(error)
shutil.rmtree(environment.home())
finish(report)
