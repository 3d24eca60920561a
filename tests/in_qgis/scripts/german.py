"""The dialog's words and the solver's, when QGIS runs in German."""

from application import Run, algorithm, finish, load_farm
from qgis.core import QgsProject

inputs = {key: layer.id() for key, layer in load_farm(QgsProject.instance()).items()}
run = Run("windcable:design", **inputs, SUBSTATION_CAPACITY=1, OUTPUT="TEMPORARY_OUTPUT").wait()
design = algorithm("windcable:design")
finish(
    [design.displayName(), design.parameterDefinition("CLEARANCE").help(), run.feedback.textLog()]
)
