"""This module finds Pythons that may host the solver.

`sys.executable` will not do, as on Windows and macOS it is QGIS itself.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsFeedback

from ...errors import WindcableError
from .. import environment
from ..processes import run
from ..translation import tr

MINORS = (13, 12, 11, 14)  # We prefer the versions of Python 3 in this order.
PLATFORMS = r"win-amd64|linux-(x86_64|aarch64)|macosx-.*"  # The lock file has wheels for these.
PROBE_TIMEOUT_S = 30
MARK = "windcable:"  # This marks our line, as a start-up script may print a greeting.
PROBE = (
    "import json, platform, sys, sysconfig; "
    f"print('{MARK}' + json.dumps([sys.version_info[:2], sysconfig.get_platform(), "
    "platform.machine(), sys.maxsize > 2**32 and platform.python_implementation() == 'CPython' "
    "and not sysconfig.get_config_var('Py_GIL_DISABLED'), getattr(sys, 'base_prefix', '')]))"
)


class Unsuitable(WindcableError):
    """This error says that one Python will not do, although another may."""


class Python(NamedTuple):
    path: str
    minor: int
    system: str  # e.g. win-amd64
    prefix: Path


def fetched_folder() -> Path:
    return environment.home() / "pythons"


def fetched_pythons() -> list[Path]:
    places = sorted(fetched_folder().glob("cpython-*"), reverse=True)
    return [place / ("python.exe" if os.name == "nt" else "bin/python3") for place in places]


def candidates() -> list[str]:
    """Return the Pythons that exist in the usual places, each once."""
    found: dict[str, str] = {}
    for path in filter(None, map(shutil.which, map(str, _places()))):
        found.setdefault(os.path.realpath(path), path)
    if sys.platform == "darwin":  # Apple's is too old, and offers to install the developer tools.
        found.pop("/usr/bin/python3", None)
    return list(found.values())


def _places() -> Iterator[Path | str]:
    """Yield where a Python may be: with QGIS, fetched, on the path, or where installers put it."""
    names = [*(f"python3.{minor}" for minor in MINORS), "python3", "python"]
    prefix, beside_qgis = Path(sys.base_prefix), Path(sys.executable).parent
    for folder in (prefix, prefix / "bin", beside_qgis, beside_qgis / "bin"):
        yield from (folder / f"{name}{'.exe' * (os.name == 'nt')}" for name in names)
    yield from fetched_pythons()
    yield from names
    for minor in MINORS:
        if os.name == "nt":
            for variable, below in (("LOCALAPPDATA", "Programs/Python"), ("PROGRAMFILES", "")):
                yield Path(os.environ.get(variable, ""), below, f"Python3{minor}", "python.exe")
        elif sys.platform == "darwin":  # A program started from the Finder has a short PATH.
            framework = f"/Library/Frameworks/Python.framework/Versions/3.{minor}/bin"
            for place in (framework, "/opt/homebrew/bin", "/usr/local/bin"):
                yield Path(place, f"python3.{minor}")


def probed(path: str, feedback: QgsFeedback) -> Python:
    """Ask a Python what it is, and raise `Unsuitable` unless the lock file has wheels for it."""
    if ".app/Contents/" in Path(os.path.realpath(path)).as_posix():
        raise Unsuitable(tr("It is part of a signed macOS program, and loads no other packages."))
    ended = run([path, "-c", PROBE], feedback, seconds=PROBE_TIMEOUT_S)
    answers = [line[len(MARK) :] for line in ended.lines if line.startswith(MARK)]
    if not answers:
        raise Unsuitable(tr("It does not run. {reason}", reason=error_in(ended.lines)))
    (major, minor), system, machine, is_usual, prefix = json.loads(answers[0])
    is_intel_mac = system.startswith("macosx") and machine == "x86_64"
    newest = max(MINORS) - is_intel_mac  # numba has dropped Intel Macs.
    if major != 3 or not min(MINORS) <= minor <= newest:
        text = tr(
            "It is Python {version}, and the solver needs 3.{oldest} to 3.{newest}.",
            version=f"{major}.{minor}",
            oldest=min(MINORS),
            newest=newest,
        )
        raise Unsuitable(text)
    if not (is_usual and re.fullmatch(PLATFORMS, system)):
        raise Unsuitable(tr("The packages have no wheels for this build: {system}.", system=system))
    return Python(path, minor, f"macosx-{machine}" if "macosx" in system else system, Path(prefix))


def error_in(lines: list[str]) -> str:
    """Return the line with Python's error, which the state of its threads may follow."""
    lines = list(filter(None, map(str.strip, lines)))
    return next(
        (line for line in reversed(lines) if re.match(r"\w+Error", line)), " ".join(lines[-3:])
    )
