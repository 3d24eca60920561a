"""This part of the panel shows the live total and the faults, and holds the tools for editing."""

from __future__ import annotations

import html
from collections.abc import Callable
from functools import partial
from typing import Any

from qgis.core import QgsApplication, QgsGeometry, QgsPointXY, QgsWkbTypes
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QGroupBox, QListWidget, QListWidgetItem, QSizePolicy, QVBoxLayout

from ...messages import local_number
from ...processing_provider.wire import decode_geometry
from ..translation import tr
from .farm_settings import FarmSettings
from .live_pricing import LivePricing
from .map_tools import MoveTool, ReconnectTool
from .marks import count_of, mark_selected
from .runs import Runs
from .widgets import button, plain_label, row_of

FAULT_SCALE = 10_000  # A click on a fault zooms in at least this far.
MOST_LISTED = 500  # faults


class EditingBox(QGroupBox):
    def __init__(self, iface: Any, settings: FarmSettings, runs: Runs) -> None:
        super().__init__(tr("Edit"))
        self.iface, self.settings, self.runs = iface, settings, runs
        self.variants, self.notices, self.canvas = runs.variants, runs.notices, iface.mapCanvas()
        self.live: LivePricing | None = None
        self._listed: Any = None  # The faults of this reply are in the list.
        self.total, self.change = plain_label("total"), plain_label("change")
        self.total.setStyleSheet("QLabel { font-size: 15pt; font-weight: bold }")
        self.change.setMinimumHeight(2 * self.fontMetrics().lineSpacing())  # No button may jump.
        self.faults = QListWidget(objectName="faults", wordWrap=True)
        self.faults.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.faults.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.faults.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.faults.itemClicked.connect(self._zoom_to)
        self.crosses = QgsRubberBand(self.canvas, QgsWkbTypes.GeometryType.PointGeometry)
        self.crosses.setIcon(QgsRubberBand.IconType.ICON_X)
        self.crosses.setIconSize(14)
        self.crosses.setColor(QColor("red"))
        self.crosses.setWidth(3)
        self.tools = [tool(self.canvas, self.notices) for tool in (ReconnectTool, MoveTool)]
        layout = QVBoxLayout(self)
        layout.addWidget(self.total)
        layout.addWidget(self.change)
        layout.addLayout(row_of(*self._edit_buttons()))
        layout.addLayout(row_of(*self._steering_buttons()))
        layout.addWidget(self.faults, 1)
        runs.started.connect(self._show)
        runs.ended.connect(self._show)

    def follow(self, live: LivePricing | None) -> None:
        self.live = live
        for tool in self.tools:
            tool.follow(live)
            if live is None:
                self.canvas.unsetMapTool(tool)
        if live is not None:
            live.changed.connect(self._show)
            live.refused.connect(self.notices.fail)
        self._show()
        self._count_marks()

    def remove_from_the_map(self) -> None:
        for tool in self.tools:
            tool.remove()
        self.canvas.scene().removeItem(self.crosses)

    def _edit_buttons(self) -> list[Any]:
        tip = tr("Click a turbine, and then the node that its cable should go to.")
        reconnect = button(
            "reconnect", tr("Reconnect"), tip, partial(self._use, 0), "mActionTracing"
        )
        tip = tr("Click a turbine or a substation, and then its new place. Its cables follow.")
        move = button("move", tr("Move"), tip, partial(self._use, 1), "mActionMoveFeaturePoint")
        for tool, each in zip(self.tools, (reconnect, move)):
            each.setCheckable(True)
            tool.setButton(each)
        tip = tr("Takes back the last edit of the cables or the nodes.")
        self.undo = button(
            "undo", tr("Undo"), tip, self._on_live(lambda live: live.history.undo()), "mActionUndo"
        )
        tip = tr("Writes the edited cables and the moved nodes into their files.")
        save = self._on_live(LivePricing.save)
        self.save = button("save_edits", tr("Save edits"), tip, save, "mActionSaveEdits")
        return [reconnect, move, self.undo, self.save]

    def _steering_buttons(self) -> list[Any]:
        tip = tr("Marks the selected cables to stay as they are. A second time removes the mark.")
        self.keep = button("keep_selected", "", tip, self._on_live(partial(self._mark, "keep")))
        tip = tr("Marks the selected links to be left out. A second time removes the mark.")
        self.forbid = button(
            "forbid_selected", "", tip, self._on_live(partial(self._mark, "forbid"))
        )
        tip = tr("Designs a new variant around the marked links, with the options of the tab Farm.")
        design = self._on_live(lambda live: self.runs.design(self.settings.values, live.variant))
        self.design = button("design_the_rest", tr("Design the rest"), tip, design)
        return [self.keep, self.forbid, self.design]

    def _on_live(self, action: Callable[[LivePricing], None]) -> Callable[[], None]:
        def act() -> None:
            if self.live is not None:
                with self.notices.errors_shown():
                    action(self.live)

        return act

    def _use(self, number: int) -> None:
        if self.canvas.mapTool() is self.tools[number]:
            self.canvas.unsetMapTool(self.tools[number])
        elif self.live is not None:
            self.iface.setActiveLayer(self.live.layer)  # QGIS's own Undo works on that layer.
            self.canvas.setMapTool(self.tools[number])
            self.canvas.setFocus()

    def _mark(self, part: str, live: LivePricing) -> None:
        mark_selected(self.variants, live.variant, part)
        self.notices.say()
        self._count_marks()

    def _count_marks(self) -> None:
        for part, each, text in (
            ("keep", self.keep, tr("Keep")),
            ("forbid", self.forbid, tr("Forbid")),
        ):
            count = count_of(self.variants, self.live.variant, part) if self.live else 0
            each.setText(f"{text} ({count})" if count else text)

    def _show(self) -> None:
        live = self.live
        self.setEnabled(live is not None)
        self._list_faults(live)
        if live is None:
            self.total.setText("")
            return self.change.setText(tr("Design a variant, or choose one in the table."))
        is_modified = any(layer.isModified() for layer in (live.layer, *live.node_layers()))
        self.undo.setEnabled(live.history.layer_to_undo() is not None)
        self.save.setEnabled(is_modified and not live.is_busy)
        for widget in (self.keep, self.forbid, self.design):
            widget.setEnabled(not (live.is_busy or self.runs.is_busy))
        self.total.setEnabled(not live.is_busy)  # A grey total is about to change.
        if live.error or live.total is None:
            self.total.setText(tr("No total") if live.error else tr("Pricing…"))
            return self.change.setText("")
        self.total.setText(tr("Total cost {cost}", cost=local_number(live.total, ",.0f")))
        totals = live.reply["totals"] if live.reply else ()
        rows = (f"<tr><td>{html.escape(a)}</td><td align=right>{b}</td></tr>" for _, a, b in totals)
        self.total.setToolTip(f"<table>{''.join(rows)}</table>")
        self.change.setText(_change_of(live, live.total))

    def _list_faults(self, live: LivePricing | None) -> None:
        state = live and (live.error or live.reply)
        if state is self._listed:
            return
        self._listed = state
        self.faults.clear()
        self.crosses.reset(QgsWkbTypes.GeometryType.PointGeometry)
        if live is None or live.reply is None:
            return self._list(live.error, "mIconCritical") if live and live.error else None
        faults = live.reply["layers"]["faults"]
        points, message = (
            list(map(decode_geometry, faults["geometry"])),
            faults["fields"].index("message"),
        )
        for row, point in list(zip(faults["rows"], points))[:MOST_LISTED]:
            self._list(row[message], "mIconCritical", point.asPoint())
        if points:
            self.crosses.setToGeometry(QgsGeometry.collectGeometry(points), live.layer)
        else:
            self._list(tr("No rule is broken."), "mIconSuccess")
        for warning in live.reply["warnings"]:
            self._list(warning, "mIconWarning")

    def _list(self, text: str, icon: str, place: QgsPointXY | None = None) -> None:
        item = QListWidgetItem(QgsApplication.getThemeIcon(f"/{icon}.svg"), text, self.faults)
        item.setData(Qt.ItemDataRole.UserRole, None if place is None else [place.x(), place.y()])

    def _zoom_to(self, item: QListWidgetItem) -> None:
        if self.live is not None and (place := item.data(Qt.ItemDataRole.UserRole)):
            point, layer = QgsPointXY(*place), self.live.layer
            self.canvas.setCenter(self.canvas.mapSettings().layerToMapCoordinates(layer, point))
            self.canvas.zoomScale(min(self.canvas.scale(), FAULT_SCALE))
            self.canvas.flashGeometries([QgsGeometry.fromPointXY(point)], layer.crs())


def _change_of(live: LivePricing, total: float) -> str:
    def change_from(old: float) -> str:
        share = local_number(round(total / old - 1, 4) + 0 if old else 0, "+.2%")
        return f"{local_number(round(total - old), '+,')} ({share})"

    lines, saved = [], live.variant.figures["total_cost"]
    if live.total_before is not None:
        lines.append(tr("Last change: {change}", change=change_from(live.total_before)))
    if live.layer.isModified() or abs(total - saved) >= 0.5:
        lines.append(tr("Since it was saved: {change}", change=change_from(saved)))
    return "\n".join(lines) or tr("Edit the cables, and the total follows.")
