"""This module finds the Python that runs the solver: the one the user names, or the one set up."""

from __future__ import annotations

import json
import os
import re
import shutil
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

from ..errors import WindcableError
from . import locks
from .translation import tr

PLUGIN_FOLDER = Path(__file__).resolve().parent.parent
REQUIREMENTS = locks.SOLVER
RECORD = "environment.json"  # This file names the environment in use, and its packages.


def home() -> Path:
    named = os.environ.get("WINDCABLE_HOME")
    return (
        Path(named).absolute() if named else Path(QgsApplication.qgisSettingsDirPath(), "windcable")
    )


def python_in(folder: Path) -> Path:
    return folder / "Scripts" / "python.exe" if os.name == "nt" else folder / "bin" / "python"


def packages_folder_of(folder: Path) -> Path:
    return next(folder.glob("lib/python3*/site-packages"), folder / "Lib" / "site-packages")


def _record() -> dict[str, Any]:
    try:
        return dict(json.loads((home() / RECORD).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def current_folder() -> Path | None:
    name = str(_record().get("folder"))
    return home() / name if re.fullmatch(r"env-\w+", name) else None


def switch_to(folder: Path) -> None:
    installed = (
        path.stem.rpartition("-") for path in packages_folder_of(folder).glob("*.dist-info")
    )
    pins = [f"{re.sub('[_.]', '-', name.lower())}=={version}" for name, _, version in installed]
    record = {"format": 1, "folder": folder.name, "requirements": sorted(pins)}
    (folder / RECORD).write_text(json.dumps(record), encoding="utf-8")
    (folder / RECORD).replace(home() / RECORD)


def locked_packages(lock: Path) -> set[str]:
    """Return the names of the packages that the environment has in the lock file's version."""
    recorded = _record().get("requirements")
    pins = set(map(str, recorded)) if isinstance(recorded, list) else set()
    return locks.names_of(pins & locks.pins_in(lock))


def solver_python() -> str:
    """Return the solver's interpreter, or raise an error that says what to do."""
    if named := os.environ.get("WINDCABLE_PYTHON"):
        if found := shutil.which(named):
            return found
        raise WindcableError(tr("WINDCABLE_PYTHON names no program: {path}", path=named))
    folder = current_folder()
    if folder is not None and (base := _lost_base_of(folder)):
        text = tr(
            "The solver was built on the Python in {path}, which is gone, as after an upgrade of "
            "QGIS. Run 'Set up the solver' (windcable:setup) again.",
            path=base,
        )
        raise WindcableError(text)
    if folder is None or not python_in(folder).exists():
        text = tr(
            "The solver is not set up yet. Run 'Set up the solver' (windcable:setup) once, or name "
            "a Python that has its packages in WINDCABLE_PYTHON."
        )
        raise WindcableError(text)
    if not set(locks.IMPORTS) - locks.ADDED_LATER <= locked_packages(REQUIREMENTS):
        text = tr(
            "This version needs other packages. Run 'Set up the solver' (windcable:setup) again."
        )
        raise WindcableError(text)
    return str(python_in(folder))


def _lost_base_of(folder: Path) -> str | None:
    try:
        settings = (folder / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace")
    except OSError:
        return None
    base = re.search(r"^home = (.+)$", settings, re.MULTILINE)
    return base[1] if base and not any(Path(base[1]).glob("python*")) else None
