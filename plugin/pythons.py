"""Find a Python that can host the solver. On Windows and macOS `sys.executable` is QGIS itself."""

from __future__ import annotations

import os
import shutil
import subprocess  # nosec B404
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from .environment import start_process

MINORS = (13, 12, 11)  # of Python 3; the tested packages have wheels for these
PROBE = f"import ssl, sys; sys.exit(sys.version_info[1] not in {MINORS} or sys.maxsize < 2**32)"
PROBE_TIMEOUT_S = 20


def suitable_pythons(named: str = "") -> Iterator[str]:
    seen = set()
    for path in map(shutil.which, [named] if named else map(str, _candidates())):
        if path and os.path.realpath(path) not in seen:
            seen.add(os.path.realpath(path))
            if _is_suitable(path):
                yield path


def _candidates() -> Iterator[Path | str]:
    """QGIS's own first, then the path, then where the usual installers put theirs."""
    names = [*(f"python3.{minor}" for minor in MINORS), "python3", "python"]
    prefix, beside_qgis = Path(sys.base_prefix), Path(sys.executable).parent
    for folder in (prefix, prefix / "bin", beside_qgis, beside_qgis / "bin"):
        yield from (folder / f"{name}{'.exe' * (os.name == 'nt')}" for name in names)
    yield from names
    for minor in MINORS:
        if os.name == "nt":
            for variable, below in (("LOCALAPPDATA", "Programs/Python"), ("PROGRAMFILES", "")):
                yield Path(os.environ.get(variable, ""), below, f"Python3{minor}", "python.exe")
        else:  # a program started from the Finder has a short path
            framework = f"/Library/Frameworks/Python.framework/Versions/3.{minor}/bin"
            for place in (framework, "/opt/homebrew/bin", "/usr/local/bin"):
                yield Path(place, f"python3.{minor}")


def _is_suitable(python: str) -> bool:
    nowhere: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    with suppress(OSError), start_process([python, "-c", PROBE], **nowhere) as probe:
        try:
            return probe.wait(PROBE_TIMEOUT_S) == 0
        except subprocess.TimeoutExpired:
            probe.kill()
    return False
