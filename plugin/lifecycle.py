"""This module holds the plugin object that QGIS loads and unloads."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider

from ..processing_provider.provider import WindcableProvider
from .translation import install_translator
from .worker_client import shut_down_workers


class WindcablePlugin:
    def __init__(self, iface: Any) -> None:
        self.iface = iface  # This is None in qgis_process.
        self.translator = install_translator()
        self.menu: Any = None
        self.provider: QgsProcessingProvider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = WindcableProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        from .menu import Menu  # qgis_process has no widgets.

        self.initProcessing()
        self.menu = Menu(self.iface)

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.translator is not None:
            QgsApplication.removeTranslator(self.translator)
        shut_down_workers()
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("windcable")
            self.provider = None
