"""What QGIS loads and unloads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication

from ..processing_provider.provider import WindcableProvider
from .worker_client import POOL


class WindcablePlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface  # None in qgis_process
        self.provider: WindcableProvider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = WindcableProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        POOL.shut_down()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("windcable")
            self.provider = None
