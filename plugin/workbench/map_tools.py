"""These map tools take two clicks each: one reconnects a turbine, and the other moves a node."""

from __future__ import annotations

import textwrap
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsSpatialIndex,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsRubberBand
from qgis.PyQt.QtCore import QEvent, QObject, QPoint, Qt
from qgis.PyQt.QtGui import QColor, QKeyEvent
from qgis.PyQt.QtWidgets import QLabel

from ...errors import InputError
from ...messages import local_number
from ...processing_provider.wire import decode_geometry
from ..translation import tr
from .edit_steps import start_editing
from .live_pricing import Link, LivePricing
from .notices import Notices

REACH_PIXELS = 16  # A click takes a node that is this near.
TIP_COLUMNS = 48
HIGHLIGHT = QColor("#ff00aa")


class _NodeTool(QgsMapTool):
    """A `_NodeTool` lets the first click choose a node. Escape or a right click lets go of it."""

    def __init__(self, canvas: QgsMapCanvas, notices: Notices) -> None:
        super().__init__(canvas)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.notices = notices
        self.live: LivePricing | None = None
        self.chosen: list[Any] | None = None  # A node is its name for the worker, and its place.
        self._nodes: list[Any] = []
        self._index = QgsSpatialIndex()
        self.rings = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.PointGeometry)
        self.rings.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self.rings.setIconSize(16)
        self.lines = QgsRubberBand(canvas, QgsWkbTypes.GeometryType.LineGeometry)
        for band in (self.rings, self.lines):
            band.setStrokeColor(HIGHLIGHT)
            band.setWidth(3)
        self.tip = QLabel(canvas.viewport(), objectName="windcable_tip", visible=False, margin=4)
        self.tip.setTextFormat(Qt.TextFormat.PlainText)
        self.tip.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.tip.setStyleSheet("background: #ffffe1; color: black; border: 1px solid #566573")
        canvas.viewport().installEventFilter(self)

    def eventFilter(self, _: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave and self.chosen is None:
            self.let_go()
        return False

    def follow(self, live: LivePricing | None) -> None:
        self.live = live
        self.let_go()

    def let_go(self) -> None:
        self.chosen = None
        self.rings.reset(QgsWkbTypes.GeometryType.PointGeometry)
        self.lines.reset(QgsWkbTypes.GeometryType.LineGeometry)
        self.tip.hide()

    def deactivate(self) -> None:
        self.let_go()
        super().deactivate()

    def remove(self) -> None:
        self.canvas().unsetMapTool(self)
        self.canvas().viewport().removeEventFilter(self)
        for band in (self.rings, self.lines):
            self.canvas().scene().removeItem(band)
        self.tip.deleteLater()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.let_go()

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        if self.live is None:
            return
        node = self.node_at(event.pos())
        self.rings.reset(QgsWkbTypes.GeometryType.PointGeometry)
        for each in filter(None, (self.chosen, node)):
            self.rings.addPoint(self.on_the_map(each))
        self.tip.move(event.pos() + QPoint(18, 14))
        self.hover(self.live, node, event)

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        if self.live is None or event.button() != Qt.MouseButton.LeftButton:
            return self.let_go()
        with self.notices.errors_shown():
            self.click(self.live, self.node_at(event.pos()), event)
        self.canvasMoveEvent(event)

    def hover(self, live: LivePricing, node: list[Any] | None, event: QgsMapMouseEvent) -> None:
        raise NotImplementedError

    def click(self, live: LivePricing, node: list[Any] | None, event: QgsMapMouseEvent) -> None:
        raise NotImplementedError

    def say(self, text: str) -> None:
        self.tip.setText(textwrap.fill(text, TIP_COLUMNS))
        self.tip.adjustSize()
        room = self.canvas().viewport().size() - self.tip.size()
        self.tip.move(min(self.tip.x(), room.width()), min(self.tip.y(), room.height()))
        self.tip.show()

    def draw_from_chosen(self, point: QgsPointXY) -> None:
        if self.chosen:
            line = QgsGeometry.fromPolylineXY([self.on_the_map(self.chosen), point])
            self.lines.setToGeometry(line, None)

    def on_the_map(self, node: list[Any]) -> QgsPointXY:
        return self.toMapCoordinates(self.live and self.live.layer, QgsPointXY(*node[1]))

    def node_at(self, pixel: QPoint) -> list[Any] | None:
        if self.live is None or self.live.reply is None:
            return None
        if self._nodes != self.live.reply["nodes"]:
            self._nodes, self._index = self.live.reply["nodes"], QgsSpatialIndex()
            for number, (_, point) in enumerate(self._nodes):
                self._index.addFeature(number, QgsRectangle(*point, *point))

        def pixels_to(node: list[Any]) -> int:
            return (self.toCanvasCoordinates(self.on_the_map(node)) - pixel).manhattanLength()

        # In degrees, the nearest on the map need not be the nearest on the screen.
        near = self._index.nearestNeighbor(self.toLayerCoordinates(self.live.layer, pixel), 4)
        node = min((self._nodes[number] for number in near), key=pixels_to, default=None)
        return node if node and pixels_to(node) <= REACH_PIXELS else None


class ReconnectTool(_NodeTool):
    _link: Link | None = None  # This one is under the pointer.

    def follow(self, live: LivePricing | None) -> None:
        super().follow(live)
        if live is not None:
            live.tried.connect(self._show_trial)

    def let_go(self) -> None:
        self._link = None
        super().let_go()

    def hover(self, live: LivePricing, node: list[Any] | None, event: QgsMapMouseEvent) -> None:
        link = (self.chosen[0], node[0]) if self.chosen and node and node != self.chosen else None
        if link is None:
            self.draw_from_chosen(event.mapPoint())
            self.say(tr("Click its new neighbour") if self.chosen else tr("Click a turbine"))
        elif link != self._link and node:
            self.draw_from_chosen(self.on_the_map(node))
            self.say(f"{_name_of(link)} …")
            live.try_link(link)
        self._link = link

    def click(self, live: LivePricing, node: list[Any] | None, event: QgsMapMouseEvent) -> None:
        if node and self.chosen and node != self.chosen:
            link = self.chosen[0], node[0]
            self.let_go()
            self.notices.say()
            live.reconnect(link)
        elif node and node[0][2]:
            self.chosen = node

    def _show_trial(self, link: Link, answer: Any) -> None:
        if self.live is None or link != self._link:
            return
        if isinstance(answer, str):
            return self.say(answer)
        figures = answer["figures"]
        change = local_number(round(figures["total_cost"] - (self.live.total or 0)), "+,")
        faults = ", " + tr("faults: {faults}", **figures) if figures["faults"] else ""
        self.say(f"{_name_of(link)}: {change}{faults}")
        lines = (each["values"].get("geometry") for each in answer["patch"]["changed"])
        routes = QgsGeometry.collectGeometry(list(map(decode_geometry, filter(None, lines))))
        self.lines.setToGeometry(routes, self.live.layer)


class MoveTool(_NodeTool):
    """A `MoveTool` edits the node's own layer. The cables then follow, as with QGIS's tools."""

    def hover(self, live: LivePricing, node: list[Any] | None, event: QgsMapMouseEvent) -> None:
        self.draw_from_chosen(event.snapPoint())
        self.say(
            tr("Click its new place") if self.chosen else tr("Click a turbine or a substation")
        )

    def click(self, live: LivePricing, node: list[Any] | None, event: QgsMapMouseEvent) -> None:
        if self.chosen is None:
            self.chosen = node
            return
        (_, name, is_turbine), old = self.chosen[0], self.on_the_map(self.chosen)
        self.let_go()
        self.notices.say()
        layer = live.node_layers()[0 if is_turbine else -1]
        old, new = (self.toLayerCoordinates(layer, point) for point in (old, event.snapPoint()))
        number = _feature_at(layer, old, name)
        start_editing(layer)
        layer.beginEditCommand(tr("Move {node}", node=name))
        layer.translateFeature(number, new.x() - old.x(), new.y() - old.y())
        layer.endEditCommand()
        layer.triggerRepaint()


def _name_of(link: Link) -> str:
    return f"{link[0][1]} \N{RIGHTWARDS ARROW} {link[1][1]}"


def _feature_at(layer: QgsVectorLayer, point: QgsPointXY, name: str) -> int:
    """Return the id of the feature whose centre a node is."""
    reach = 5e-5 if layer.crs().isGeographic() else 5  # Two datum shifts may differ by metres.
    place = QgsGeometry.fromPointXY(point)
    near = QgsFeatureRequest(place.boundingBox().buffered(reach))
    distance = {f.id(): f.geometry().centroid().distance(place) for f in layer.getFeatures(near)}
    if min(distance.values(), default=2 * reach) > reach:
        text = tr("{node} is no feature of its own in {layer}.", node=name, layer=layer.name())
        raise InputError(text)
    return min(distance, key=distance.__getitem__)
