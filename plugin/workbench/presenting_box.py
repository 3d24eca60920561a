"""This part of the panel chooses the cables' style, and makes a print layout or the documents."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QGroupBox

from ..translation import tr
from .live_pricing import LivePricing
from .print_layout import new_layout, show_totals
from .runs import Runs
from .widgets import button, confirmed, row_of


class PresentingBox(QGroupBox):
    def __init__(self, iface: Any, runs: Runs) -> None:
        super().__init__(tr("Present"))
        self.iface, self.runs = iface, runs
        self.live: LivePricing | None = None
        self.styles = QComboBox(objectName="style", toolTip=tr("The colours of the cables"))
        self.styles.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.styles.currentTextChanged.connect(self._choose_style)
        tip = tr("Makes a sheet with the map, a legend, a scale and the totals.")
        self.print = button("print", tr("Print layout"), tip, self._print, "mActionNewLayout")
        tip = tr("Writes the report, the cable schedule and the other documents into a folder.")
        self.hand_over = button("hand_over", tr("Hand over") + "…", tip, self._hand_over)
        self.setLayout(row_of(self.styles, self.print, self.hand_over))
        runs.started.connect(self._show)
        runs.ended.connect(self._show)

    def follow(self, live: LivePricing | None) -> None:
        """Take another variant, and draw it in the same way as the last."""
        self.live = live
        if live is not None:
            live.changed.connect(self._show)
            self._choose_style(self.styles.currentText())
        self._show()

    def _show(self) -> None:
        live = self.live
        self.setEnabled(live is not None)
        if live is None:
            return
        is_priced = live.reply is not None and not live.is_busy
        self.print.setEnabled(is_priced)
        self.hand_over.setEnabled(is_priced and not self.runs.is_busy)
        if live.reply is not None:
            show_totals(live.variant, live.reply["totals"])
        manager = live.layer.styleManager()
        self.styles.blockSignals(True)
        if manager.styles() != list(map(self.styles.itemText, range(self.styles.count()))):
            self.styles.clear()
            self.styles.addItems(manager.styles())
        self.styles.setCurrentText(manager.currentStyle())
        self.styles.blockSignals(False)

    def _choose_style(self, name: str) -> None:
        if self.live is not None:
            self.live.layer.styleManager().setCurrentStyle(name)

    def _print(self) -> None:
        if (live := self.live) is not None and live.reply is not None:
            layout = new_layout(
                live.variant, live.layer, live.reply["totals"], self.iface.mapCanvas()
            )
            self.iface.openLayoutDesigner(layout)

    def _hand_over(self) -> None:
        home = QgsProject.instance().homePath()
        folder = QFileDialog.getExistingDirectory(self, tr("Hand-over folder"), home)
        if not folder or self.live is None:
            return
        question = tr(
            "{folder} is not empty. The documents of an earlier run there will be replaced. Go on?",
            folder=folder,
        )
        if not os.listdir(folder) or confirmed(self, question):
            with self.runs.notices.errors_shown():
                self.runs.hand_over(self.live.variant, self.live.values, folder)
