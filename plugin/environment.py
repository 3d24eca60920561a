"""Which Python runs the solver, and how it is kept apart from QGIS's own."""

from __future__ import annotations

import os
import shutil
import subprocess  # nosec B404
from pathlib import Path
from typing import Any

from ..errors import WindcableError
from .translation import tr

PLUGIN_FOLDER = Path(__file__).resolve().parent.parent
# These point into QGIS's installation, whose libraries do not match the solver's.
QGIS_VARIABLES = ("PYTHONPATH", "PYTHONHOME", "PYTHONEXECUTABLE", "PROJ_", "GDAL_")


def solver_python() -> str:
    """The solver's interpreter; the error says what to do if there is none."""
    named = os.environ.get("WINDCABLE_PYTHON")
    if not named:
        text = tr(
            "windcable's solver needs its own Python. Install windcable into a virtual "
            "environment, set WINDCABLE_PYTHON to that environment's python, and restart QGIS."
        )
        raise WindcableError(text)
    found = shutil.which(named)
    if found is None:
        raise WindcableError(tr("WINDCABLE_PYTHON names no program: {path}", path=named))
    return found


def start_process(command: list[str], **pipes: Any) -> subprocess.Popen[str]:
    """Without QGIS's variables, without a shell and without a console window."""
    variables = {k: v for k, v in os.environ.items() if not k.upper().startswith(QGIS_VARIABLES)}
    return subprocess.Popen(  # nosec B603
        command,
        env={**variables, "PYTHONUTF8": "1"},
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        start_new_session=True,  # Ctrl-C reaches the solver as Cancel, through QGIS
        **pipes,
    )
