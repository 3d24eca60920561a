"""This module checks, before any download, that the environment fits the disk and path limit."""

from __future__ import annotations

import shutil
import sys
from pathlib import Path

from ...errors import WindcableError
from .causes import Cause, advice_for

NEEDED_BYTES = 1_200_000_000
WINDOWS_PATH_LIMIT = 259
DEEPEST_FILE = 120  # No file's path within the environment has more characters.


def require_disk_space(folder: Path) -> None:
    if shutil.disk_usage(folder.parent).free < NEEDED_BYTES:
        raise WindcableError(advice_for(Cause.DISK))
    if len(str(folder)) + DEEPEST_FILE > _longest_path():
        raise WindcableError(advice_for(Cause.LONG_PATH))


def _longest_path() -> int:
    """Return the longest path that the system allows.

    This asks the system's setting, and not QGIS's own process, as Python opts in by itself.
    """
    if sys.platform == "win32":
        import winreg

        try:
            name = r"SYSTEM\CurrentControlSet\Control\FileSystem"
            with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, name) as key:
                is_enabled = winreg.QueryValueEx(key, "LongPathsEnabled")[0]
        except OSError:
            is_enabled = False
        return sys.maxsize if is_enabled else WINDOWS_PATH_LIMIT
    return sys.maxsize
