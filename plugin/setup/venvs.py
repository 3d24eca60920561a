"""This module makes an empty environment, and proves that it works before any download."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

from qgis.core import QgsFeedback

from .. import environment
from ..processes import Ended, run
from ..translation import tr
from .pythons import Python, Unsuitable, error_in

STEP_TIMEOUT_S = 300
LIBRARIES_FILE = "windcable_libraries.pth"


def create(folder: Path, base: Python, feedback: QgsFeedback) -> list[str]:
    """Make the environment, and return the command of a pip for it, or raise `Unsuitable`."""

    def step(*command: object) -> Ended:
        return run(command, feedback, seconds=STEP_TIMEOUT_S)

    python = str(environment.python_in(folder))
    shutil.rmtree(folder, ignore_errors=True)
    # pip comes later: it cannot run before the libraries are registered.
    ended = step(base.path, "-m", "venv", "--without-pip", folder)
    if ended.ok:
        _register_libraries(folder, base)
        ended = step(python, "-c", "import ssl, sqlite3, ctypes")
    if not ended.ok:
        text = tr(
            "An environment made with it does not work. {reason}", reason=error_in(ended.lines)
        )
        raise Unsuitable(text)

    own, outer = [python, "-m", "pip"], [base.path, "-m", "pip", "--python", python]
    if step(python, "-m", "ensurepip", "--default-pip").ok:
        return own
    if step(*outer, "--version").ok:  # This serves on Debian without python3-venv.
        return outer
    if step(base.path, "-m", "virtualenv", folder).ok:
        return own
    text = tr(
        "It has no pip. On Linux, install the package python3-venv (Debian, Ubuntu) or python3-pip."
    )
    raise Unsuitable(text)


def pip_of(folder: Path) -> list[str]:
    """Return the command of a pip for an environment that exists."""
    python = str(environment.python_in(folder))
    if (environment.packages_folder_of(folder) / "pip").is_dir():
        return [python, "-m", "pip"]
    return [os.path.realpath(python), "-m", "pip", "--python", python]


def _register_libraries(folder: Path, base: Python) -> None:
    """Let the environment find OSGeo4W's SQLite, OpenSSL and C++ runtime.

    OSGeo4W's Python finds them only through its sitecustomize.py, which an environment skips. The
    wheels' own GEOS, PROJ and GDAL have other file names than those in the folder, so they are
    still the ones that load.
    """
    libraries = _osgeo4w_libraries(base)
    if libraries is not None:
        # The line is ASCII, as Python reads a .pth file in the system's code page.
        name = ascii(str(libraries))
        line = f"import os; os.path.isdir({name}) and os.add_dll_directory({name})\n"
        (environment.packages_folder_of(folder) / LIBRARIES_FILE).write_text(line, encoding="ascii")


def _osgeo4w_libraries(base: Python) -> Path | None:
    """Return OSGeo4W's folder of libraries, if this Python needs it.

    A Python from elsewhere borrows the C++ runtime only if Windows has none, as that of Windows
    would be newer.
    """
    roots = [base.prefix.parent.parent]  # OSGeo4W's prefix is like apps/Python312.
    runtime = Path(os.environ.get("SYSTEMROOT", ""), "System32", "msvcp140.dll")
    if base.system.startswith("win") and not runtime.exists():
        roots += map(Path, filter(None, [os.environ.get("OSGEO4W_ROOT")]))
    return next((root / "bin" for root in roots if (root / "bin" / "o4w_env.bat").exists()), None)
