"""This module makes a print layout of a variant: the map, with a legend, a scale and the totals."""

from __future__ import annotations

import itertools
from typing import Any

from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
    QgsProject,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt

from ..compat import set_font_size
from .variant_store import Variant

# These are the left, top, width and height of each item on an A3 sheet, in millimetres.
MAP, TITLE = (10, 10, 305, 277), (322, 10, 88, 20)
TOTALS, FIGURES, LEGEND = (322, 32, 62, 80), (380, 32, 30, 80), (320, 115, 90, 172)
SCALE, NORTH = (15, 270, 80, 12), (297, 14, 14, 14)
MARGIN = 1.12  # The map is this much larger than the cables' extent.
Totals = list[list[str]]  # Each has its key, its label and its figure.


def new_layout(
    variant: Variant, cables: QgsVectorLayer, totals: Totals, canvas: QgsMapCanvas
) -> QgsPrintLayout:
    """Add a layout to the project. Its map keeps the layers that are visible now."""
    project = QgsProject.instance()
    layout, manager = QgsPrintLayout(project), project.layoutManager()
    layout.initializeDefaults()
    names = (variant.name + f" ({number})" * (number > 1) for number in itertools.count(1))
    layout.setName(next(name for name in names if manager.layoutByName(name) is None))
    layout.pageCollection().page(0).setPageSize("A3", QgsLayoutItemPage.Orientation.Landscape)
    drawing = _map(layout, cables, canvas)
    _label(layout, "title", TITLE, 16).setText(_as_text(variant.name))
    _label(layout, f"{variant.key} totals", TOTALS, 9)
    _label(layout, f"{variant.key} figures", FIGURES, 9).setHAlign(Qt.AlignmentFlag.AlignRight)
    _legend(layout, drawing, variant)
    scale = _add(layout, QgsLayoutItemScaleBar(layout), SCALE)
    scale.setLinkedMap(drawing)
    scale.applyDefaultSettings()
    scale.applyDefaultSize(scale.guessUnits())
    north = _add(layout, QgsLayoutItemPicture(layout), NORTH)
    north.setPicturePath(":/images/north_arrows/layout_default_north_arrow.svg")
    north.setLinkedMap(drawing)
    manager.addLayout(layout)
    show_totals(variant, totals)
    return layout


def show_totals(variant: Variant, totals: Totals) -> None:
    """Bring the totals up to date in every layout of a variant, whose map follows the edits too."""
    for layout in QgsProject.instance().layoutManager().printLayouts():
        for column, part in ((1, "totals"), (2, "figures")):
            label, text = (
                layout.itemById(f"{variant.key} {part}"),
                "\n".join(r[column] for r in totals),
            )
            if isinstance(label, QgsLayoutItemLabel) and label.text() != text:
                label.setText(text)


def _add(layout: QgsPrintLayout, item: Any, place: tuple[int, int, int, int]) -> Any:
    layout.addLayoutItem(item)
    item.attemptMove(QgsLayoutPoint(*place[:2]))
    item.attemptResize(QgsLayoutSize(*place[2:]))
    return item


def _map(layout: QgsPrintLayout, cables: QgsVectorLayer, canvas: QgsMapCanvas) -> QgsLayoutItemMap:
    drawing, settings = _add(layout, QgsLayoutItemMap(layout), MAP), canvas.mapSettings()
    root = layout.project().layerTreeRoot()
    drawing.setCrs(
        settings.destinationCrs() if settings.destinationCrs().isValid() else cables.crs()
    )
    drawing.setLayers([layer for layer in root.layerOrder() if layer in root.checkedLayers()])
    drawing.setKeepLayerSet(True)
    drawing.setFrameEnabled(True)
    cables.updateExtents(True)
    drawing.zoomToExtent(settings.layerExtentToOutputExtent(cables, cables.extent()).scaled(MARGIN))
    return drawing


def _label(layout: QgsPrintLayout, name: str, place: tuple[int, int, int, int], size: int) -> Any:
    label = _add(layout, QgsLayoutItemLabel(layout), place)
    label.setId(name)
    set_font_size(label, size)
    return label


def _legend(layout: QgsPrintLayout, drawing: QgsLayoutItemMap, variant: Variant) -> None:
    """List the map's vector layers, without the groups of the project."""
    legend = _add(layout, QgsLayoutItemLegend(layout), LEGEND)
    legend.setLinkedMap(drawing)
    legend.setLegendFilterByMapEnabled(True)
    legend.setAutoUpdateModel(False)
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for layer in drawing.layers():
        if isinstance(layer, QgsVectorLayer) and layer.isSpatial() and layer.featureCount():
            name = layer.name().removesuffix(f" ({variant.name})")
            root.addLayer(layer).setCustomProperty("legend/title-label", _as_text(name))


def _as_text(text: str) -> str:
    """Keep a label from running a user's text as an expression."""
    return text.replace("[%", "[% '[' || '%' %]")
