"""This module puts the dock panel together, and keeps it in step with the project."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QProgressBar, QTabWidget, QVBoxLayout, QWidget

from ..manual import manual_url
from ..text_dialog import TextDialog
from ..translation import tr
from ..worker_client import LIVE_POOL, POOL
from .comparison import Comparison, ComparisonDialog
from .editing_box import EditingBox
from .farm_settings import FarmSettings, Values
from .farm_tab import FarmTab
from .live_pricing import LivePricing
from .notices import Notices
from .presenting_box import PresentingBox
from .runs import Runs, rules_of
from .variant_store import Variant
from .variants import Variants
from .variants_box import VariantsBox
from .widgets import button, row_of


class Panel(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__("windcable", iface.mainWindow())
        self.setObjectName("windcable")
        self.iface, self.notices = iface, Notices()
        self.settings, self.variants = FarmSettings(self), Variants(self)
        self.runs = Runs(self.variants, self.notices)
        self.live: LivePricing | None = None
        self.table = VariantsBox(iface, self.settings, self.runs)
        self.editing = EditingBox(iface, self.settings, self.runs)
        self.presenting = PresentingBox(iface, self.runs)
        self.tabs = QTabWidget(objectName="tabs")
        self.farm = FarmTab(self.settings, self.notices)
        self.tabs.addTab(self.farm, tr("Farm"))
        self.tabs.addTab(_column_of(self.table, self.editing, self.presenting), tr("Variants"))
        self.tabs.widget(1).layout().setStretch(1, 1)
        self.setWidget(_column_of(self.tabs, self.notices))
        self.widget().layout().addLayout(row_of(*self._foot()))
        self.variants.shown.connect(self._show_variant)
        self.table.table.clicked.connect(self._begin_again)
        self.settings.changed.connect(self._options_changed)
        self.toggleViewAction().toggled.connect(self._follow)
        self.runs.started.connect(self._show_run)
        self.runs.ended.connect(self._show_run)
        project = QgsProject.instance()
        project.cleared.connect(self._read_project)
        iface.projectRead.connect(self._read_project)
        project.writeProject.connect(self._keep_variants)
        self._read_project()

    def remove(self) -> None:
        self.runs.abandon()
        self._let_go()
        self.editing.remove_from_the_map()
        self.iface.removeDockWidget(self)
        self.deleteLater()

    def _foot(self) -> list[QWidget]:
        tip = tr("Designs a new variant, with the layers and options of the tab Farm.")
        self.design = button("design", tr("Design"), tip, self._design, "mActionStart")
        tip = tr("Designs a variant for each of several values of an option, such as the voltage.")
        self.compare = button("compare", tr("Compare") + "…", tip, self._compare)
        self.progress = QProgressBar(objectName="progress")
        tip = tr("Stops the run. One that proves a gap keeps its best layout so far.")
        self.cancel = button("cancel", tr("Cancel"), tip, self.runs.cancel)
        self.log = button(
            "log", tr("Log"), tr("Shows all messages of the last run."), self._show_log
        )
        help = button("help", tr("Help"), tr("Opens the manual."), self._help)
        return [self.design, self.compare, self.progress, self.cancel, self.log, help]

    def _design(self) -> None:
        with self.notices.errors_shown():
            self.runs.design(self.settings.values)
            LIVE_POOL.wake()

    def _compare(self) -> None:
        def start() -> None:
            with self.notices.errors_shown():
                Comparison(self.runs, self.settings.values, dialog.variations)
                LIVE_POOL.wake()

        dialog = ComparisonDialog(self, self.settings.values)
        dialog.accepted.connect(start)
        dialog.open()

    def _show_run(self) -> None:
        run, is_busy = self.runs.latest, self.runs.is_busy
        self.design.setEnabled(not is_busy)
        self.compare.setVisible(not is_busy)
        self.progress.setVisible(is_busy)
        self.cancel.setVisible(is_busy)
        self.log.setVisible(run is not None and not is_busy)
        if run is not None and is_busy:
            self.progress.setValue(0)
            run.log.progressChanged.connect(self._show_progress)

    def _show_progress(self, percent: float) -> None:
        self.progress.setValue(round(percent))

    def _show_log(self) -> None:
        if (run := self.runs.latest) is not None:
            TextDialog(self, "windcable", run.log.textLog()).show()

    def _help(self) -> None:
        QDesktopServices.openUrl(QUrl(manual_url("panel")))

    def _read_project(self) -> None:
        self.runs.abandon()
        self.notices.say()
        self.farm.search.clear()
        self._let_go()
        self.presenting.styles.clear()
        self.widget().setEnabled(False)  # It stays so if the project is of a later release.
        with self.notices.errors_shown():
            try:
                self.settings.read()
            finally:
                self.notices.warn(self.variants.read())
            self.widget().setEnabled(True)
        self.tabs.setCurrentIndex(1 if self.variants.all else 0)

    def _keep_variants(self) -> None:
        with self.notices.errors_shown():
            self.variants.keep_beside_the_project()
            self.variants.drop_the_deleted()
        if self.variants.is_left_behind:
            text = tr("The variants move beside the project when this run ends. Save again then.")
            self.iface.messageBar().pushWarning("windcable", text)

    def _show_variant(self) -> None:
        self._follow()
        if self.live is not None:
            self.tabs.setCurrentIndex(1)
            self.iface.setActiveLayer(self.live.layer)

    def _begin_again(self) -> None:
        """Let a click on the shown variant load its cables again, or price them after an error."""
        if self.variants.current is not None and (self.live is None or self.live.error):
            with self.notices.errors_shown():
                self.variants.show(self.variants.current)

    def _options_changed(self) -> None:
        if (live := self.live) is not None and live.values != self._rules_of(live.variant):
            self._follow()

    def _rules_of(self, variant: Variant) -> Values:
        if layers := self.settings.replacements_for(variant.values):
            variant.values |= layers
            self.variants.store.put(variant)
            text = tr(
                "A layer of {name} was removed. It now takes the one from the tab Farm.",
                name=variant.name,
            )
            self.notices.warn([text])
        return rules_of(self.settings.with_editing(variant.values))

    def _follow(self) -> None:
        """Price the variant on the map, if the panel is open. A closed one starts no worker."""
        self._let_go()
        if not self.toggleViewAction().isChecked():
            return
        POOL.wake()
        if (variant := self.variants.current) is not None:
            with self.notices.errors_shown():
                self._take(LivePricing(self.variants, variant, self._rules_of(variant)))

    def _take(self, live: LivePricing | None) -> None:
        self.live = live
        self.editing.follow(live)
        self.presenting.follow(live)
        if live is not None:
            live.lost.connect(self._let_go)
            live.outdated.connect(self.table.hide_changes)

    def _let_go(self) -> None:
        if self.live is not None:
            self.live.close()
        self._take(None)


def _column_of(*widgets: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(4, 4, 4, 4)
    for widget in widgets:
        layout.addWidget(widget)
    return column
