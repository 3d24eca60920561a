"""The worker reads a settings file for QGIS, whose Python may have no reader for TOML."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingFeedback

from ..plugin.worker_client import POOL, new_request


def read_settings(path: str) -> dict[str, Any]:
    """Return the file's values. An input is a list of its files, each with any assigned CRS."""
    request = new_request("read_settings", options={"settings": path})
    return POOL.run(request, QgsProcessingFeedback())["summary"]
