"""This module finds the package index, which is the user's or else pip's. We name none."""

from __future__ import annotations

import os
import re
import sys
import sysconfig
import zipfile
from contextlib import suppress
from pathlib import Path

_DEFINITION = "pip/_internal/models/index.py"


def usual_urls(*pip_folders: str) -> list[str]:
    """Return the URLs of pip's default index and of its files, or none if there is no pip.

    They are read from pip's source, which is not run.
    """
    bundled = [
        Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled"),
        *map(Path, filter(None, [sysconfig.get_config_var("WHEEL_PKG_DIR")])),
    ]
    wheels = [wheel for folder in bundled for wheel in folder.glob("pip-*.whl")]
    for place in (*map(Path, (*pip_folders, *sys.path)), *wheels):
        with suppress(OSError, KeyError, ValueError, zipfile.BadZipFile):
            root = zipfile.Path(place) if place.suffix == ".whl" else place
            source = (root / _DEFINITION).read_bytes().decode()
            if found := re.search(r'"(https://[^"]+?)/?",\s*file_storage_domain="([^"]+)"', source):
                return [f"{found[1]}/simple", f"https://{found[2]}/"]
    return []


def index_url() -> str | None:
    """Return the index's URL, for when there is no pip to ask for its settings."""
    return os.environ.get("PIP_INDEX_URL") or next(iter(usual_urls()), None)
