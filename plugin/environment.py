"""Which Python runs the solver, and how it is kept apart from QGIS's own."""

from __future__ import annotations

import json
import os
import re
import shutil
import signal
import subprocess  # nosec B404
from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from ..errors import WindcableError
from .translation import tr

PLUGIN_FOLDER = Path(__file__).resolve().parent.parent
REQUIREMENTS = PLUGIN_FOLDER / "plugin" / "requirements.txt"
RECORD = "environment.json"  # names the environment in use
# These point into QGIS's installation, whose libraries do not match the solver's.
QGIS_VARIABLES = ("PYTHONPATH", "PYTHONHOME", "PYTHONEXECUTABLE", "PROJ_", "GDAL_")


def home() -> Path:
    return Path(QgsApplication.qgisSettingsDirPath(), "windcable")


def python_in(folder: Path) -> Path:
    return folder / "Scripts" / "python.exe" if os.name == "nt" else folder / "bin" / "python"


def _record() -> dict[str, Any]:
    try:
        return dict(json.loads((home() / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def current_folder() -> Path | None:
    name = str(_record().get("folder"))
    return home() / name if re.fullmatch(r"env-\w+", name) else None


def switch_to(folder: Path) -> None:
    record = {"format": 1, "folder": folder.name, "requirements": _requirements()}
    (folder / RECORD).write_text(json.dumps(record), encoding="utf-8")
    (folder / RECORD).replace(home() / RECORD)


def _requirements() -> list[str]:
    return [line for line in REQUIREMENTS.read_text(encoding="utf-8").split("\n") if "==" in line]


def solver_python() -> str:
    """The solver's interpreter; the error says what to do if there is none."""
    if named := os.environ.get("WINDCABLE_PYTHON"):
        if found := shutil.which(named):
            return found
        raise WindcableError(tr("WINDCABLE_PYTHON names no program: {path}", path=named))
    folder = current_folder()
    if folder is None or not python_in(folder).exists():
        text = tr(
            "The solver is not set up yet. Run 'Set up the solver' (windcable:setup) once, or name "
            "a Python that has its packages in WINDCABLE_PYTHON."
        )
        raise WindcableError(text)
    if _record().get("requirements") != _requirements():
        text = tr(
            "This version needs other packages. Run 'Set up the solver' (windcable:setup) again."
        )
        raise WindcableError(text)
    return str(python_in(folder))


def start_process(
    command: list[str], more_variables: dict[str, str] | None = None, **pipes: Any
) -> subprocess.Popen[str]:
    """Without QGIS's variables, without a shell and without a console window."""
    variables = {k: v for k, v in os.environ.items() if not k.upper().startswith(QGIS_VARIABLES)}
    return subprocess.Popen(  # nosec B603
        command,
        env={**variables, "PYTHONUTF8": "1", **(more_variables or {})},
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        start_new_session=True,  # Ctrl-C reaches the solver as Cancel, through QGIS
        **pipes,
    )


def kill_with_children(process: subprocess.Popen[str]) -> None:
    """On Windows an environment's launcher takes its child with it."""
    if process.poll() is None and hasattr(os, "killpg"):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
