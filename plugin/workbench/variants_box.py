"""This part of the panel lists the variants, and compares, copies, renames and deletes them."""

from __future__ import annotations

import html
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer, QgsWkbTypes
from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import (
    QAbstractItemView,
    QComboBox,
    QHeaderView,
    QLabel,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...errors import InputError
from ...messages import local_number
from ..translation import tr
from .farm_settings import FarmSettings
from .runs import Runs
from .variant_groups import group_of
from .variant_store import Variant
from .widgets import button, confirmed, row_of

IS_CHANGES = "windcable/changes"  # This property marks the layer of changes, which is not kept.
WIDTH_IN_DIGITS, HEIGHT_IN_LINES = 66, 15  # A table of five variants fits into this.
COLUMNS = (
    ("total_cost", 1, ",.0f"),
    ("export_cost", 1, ",.0f"),
    ("difference", 1, "+,.0f"),
    ("total_length_m", 1e-3, ",.1f"),
    ("yearly_loss_mwh", 1, ",.0f"),
    ("gap_on_routes", 100, ".2f"),  # It says more than the gap, which a narrow panel may cut off.
    ("gap", 100, ".2f"),
    ("faults", 1, ",.0f"),
)
# These columns are mostly empty, and would take the names' room.
SELDOM = ("export_cost", "gap", "gap_on_routes")
FAULTY = QColor("#d7191c")


class VariantsBox(QWidget):
    def __init__(self, iface: Any, settings: FarmSettings, runs: Runs) -> None:
        super().__init__()
        self.iface, self.settings, self.runs = iface, settings, runs
        self.variants, self.notices = runs.variants, runs.notices
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.table = self._new_table()
        self.reference = QComboBox(objectName="reference")
        self.reference.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.reference.currentIndexChanged.connect(self._choose_reference)
        tip = tr("Shows the links in which this variant differs from the one it is compared with.")
        self.changes = button("changes", tr("Show changes"), tip, self._toggle_changes)
        self.changes.setCheckable(True)
        tip = tr("Puts this variant's layers and options into the tab Farm.")
        take = button("take_options", tr("Take options"), tip, self._take_options)
        tip = tr("A double click on its name does the same.")
        rename = button("rename", tr("Rename"), tip, self._begin_renaming)
        tip = tr(
            "Makes a new variant of the line layer that is chosen in the list of layers, with any "
            "unsaved edits. That may be this variant, or a layout from elsewhere."
        )
        self.copy = button("copy", tr("Copy layer"), tip, self._copy)
        delete = button("delete", tr("Delete"), tr("Deletes it for good."), self._delete)
        self._for_a_variant = take, rename, delete
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        layout.addLayout(row_of(QLabel(tr("Compare with")), self.reference, self.changes))
        layout.addLayout(row_of(take, rename, self.copy, delete))
        for signal in (self.variants.changed, runs.started, runs.ended):
            signal.connect(self._show)
        self.variants.shown.connect(self.hide_changes)

    def sizeHint(self) -> QSize:
        width = WIDTH_IN_DIGITS * self.fontMetrics().horizontalAdvance("0")
        return QSize(width, HEIGHT_IN_LINES * self.fontMetrics().height())

    def hide_changes(self) -> None:
        project = QgsProject.instance()
        shown = [key for key, x in project.mapLayers().items() if x.customProperty(IS_CHANGES)]
        if shown:
            project.removeMapLayers(shown)
            self.iface.mapCanvas().refresh()
        self.changes.setChecked(False)

    def _new_table(self) -> QTableWidget:
        headers = {
            tr("Name"): tr("Italics mean that the variant has unsaved edits."),
            tr("Cost"): tr("Total cost"),
            tr("Export"): tr("Export cables, beside the total"),
            tr("Difference"): tr("In cost with the export, from the variant that is chosen below."),
            "km": tr("The length of all cables."),
            tr("Losses"): tr("Yearly loss (MWh)"),
            tr("Gap") + " %\n" + tr("on routes"): tr(
                "The gap on the cheapest routes that were found. The other holds for any routes."
            ),
            tr("Gap") + " %": tr(
                "Only if a lower bound was proven, and nothing has changed since."
            ),
            tr("Faults"): tr("The number of broken rules."),
        }
        table = QTableWidget(0, len(headers), objectName="variants", wordWrap=False)
        table.setHorizontalHeaderLabels(list(headers))
        for column, tip in enumerate(headers.values()):
            table.horizontalHeaderItem(column).setToolTip(tip)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setMaximumSectionSize(25 * table.fontMetrics().averageCharWidth())
        table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        table.horizontalHeader().setMinimumSectionSize(20)
        table.horizontalHeader().setHighlightSections(False)
        table.verticalHeader().hide()
        table.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        table.itemSelectionChanged.connect(self._choose)
        table.itemChanged.connect(self._rename)
        return table

    def _show(self) -> None:
        variants, current = self.variants.all, self.variants.current
        for widget in (self.table, self.reference):
            widget.blockSignals(True)
        self.table.setRowCount(len(variants))
        self.reference.clear()
        for row, variant in enumerate(variants):
            self.reference.addItem(variant.name)
            for column, text in enumerate([variant.name, *self._figures_of(variant)]):
                item = self.table.item(row, column) or self._new_item(row, column)
                item.setText(text)
                item.setToolTip("" if column else f"<p>{html.escape(text)}</p>")
                font = item.font()
                font.setItalic(variant.unsaved_figures is not None)
                item.setFont(font)
                has_faults = variant.shown_figures.get("faults")
                item.setData(Qt.ItemDataRole.ForegroundRole, FAULTY if has_faults else None)
            if variant is self.variants.reference:
                self.reference.setCurrentIndex(row)
            if variant is current and not self.table.item(row, 0).isSelected():
                self.table.selectRow(row)
        for column, (key, _, _) in enumerate(COLUMNS, 1):
            is_empty = not any(key in each.shown_figures for each in variants)
            self.table.setColumnHidden(column, key in SELDOM and is_empty)
        for widget in (self.table, self.reference):
            widget.blockSignals(False)
        is_idle = not self.runs.is_busy
        self.copy.setEnabled(is_idle)
        self.changes.setEnabled(is_idle and current not in (None, self.variants.reference))
        for widget in self._for_a_variant:
            widget.setEnabled(is_idle and current is not None)

    def _new_item(self, row: int, column: int) -> QTableWidgetItem:
        item = QTableWidgetItem()
        if column:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
            item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.table.setItem(row, column, item)
        return item

    def _figures_of(self, variant: Variant) -> list[str]:
        figures, reference = dict(variant.shown_figures), self.variants.reference
        if reference is not None and reference is not variant:
            own, other = (
                each["total_cost"] + each.get("export_cost", 0)
                for each in (figures, reference.shown_figures)
            )
            figures["difference"] = round(own - other)
        return [
            local_number(figures[key] * factor, form) if key in figures else ""
            for key, factor, form in COLUMNS
        ]

    def _choose(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            with self.notices.errors_shown():
                self.variants.show(self.variants.all[index.row()])

    def _choose_reference(self, index: int) -> None:
        self.hide_changes()
        self.variants.compare_with(self.variants.all[index])

    def _begin_renaming(self) -> None:
        self.table.editItem(self.table.item(self.table.currentRow(), 0))

    def _rename(self, item: QTableWidgetItem) -> None:
        with self.notices.errors_shown():
            self.variants.rename(self.variants.all[item.row()], item.text())

    def _take_options(self) -> None:
        if variant := self.variants.current:
            self.settings.replace(self.settings.with_editing(variant.values))
            self.notices.say([tr("The tab Farm now has the options of {name}.", name=variant.name)])

    def _toggle_changes(self) -> None:
        old, new, is_wanted = (
            self.variants.reference,
            self.variants.current,
            self.changes.isChecked(),
        )

        def show(layer: QgsVectorLayer) -> None:
            if old and new is self.variants.current and new and (group := group_of(new.key)):
                layer.setName(tr("Changes from {name}", name=old.name))
                layer.setCustomProperty(IS_CHANGES, True)
                layer.setCustomProperty("skipMemoryLayersCheck", 1)
                group.addLayer(QgsProject.instance().addMapLayer(layer, False))
                self.changes.setChecked(True)

        self.hide_changes()
        if old and new and is_wanted:
            with self.notices.errors_shown():
                self.runs.diff(old, new, show)

    def _copy(self) -> None:
        """Price a variant's layer under its own rules, and any other under those of the panel."""
        layer, lines = self.iface.activeLayer(), QgsWkbTypes.GeometryType.LineGeometry
        with self.notices.errors_shown():
            if not isinstance(layer, QgsVectorLayer) or layer.geometryType() != lines:
                raise InputError(tr("Choose a layer of cables in the list of layers first."))
            owners = [each for each in self.variants.all if self.variants.layer_of(each) is layer]
            question = tr("{name} is no variant. Make one of its lines?", name=layer.name())
            if not (owners or confirmed(self, question)):
                return
            values, name = (owners[0].values, owners[0].name) if owners else (None, layer.name())
            values = self.settings.with_editing(values or self.settings.values)
            self.runs.price(layer, values, tr("Copy of {name}", name=name))

    def _delete(self) -> None:
        variant = self.variants.current
        if variant and confirmed(self, tr("Delete {name} for good?", name=variant.name)):
            with self.notices.errors_shown():
                self.variants.delete(variant)
