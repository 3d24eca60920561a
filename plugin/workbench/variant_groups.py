"""Each variant has a group in the project's layer tree, and only one of them is checked."""

from __future__ import annotations

import json
import zlib
from collections.abc import Collection, Mapping

from qgis.core import QgsLayerTreeGroup, QgsProject, QgsVectorLayer

from ...processing_provider.input_files import file_of
from ...processing_provider.loaded_layers import layers_showing
from ..styles import apply_styles, stored_styles, style_forbidden, style_kept
from ..translation import tr
from .variant_store import Variant, VariantStore

MARK = "windcable/variant"  # A group has its variant's key under this property.
STYLES = "windcable/styles"  # It has a checksum of the styles that its cables last got from us.
PARENT = "all"
# These are a variant's layers from the top, where "" is the cables.
ORDER = ("built_substations", "crossings", "", "export", "forbid", "keep", "trenches", "sectors")


def group_of(key: str) -> QgsLayerTreeGroup | None:
    def within(group: QgsLayerTreeGroup) -> QgsLayerTreeGroup | None:
        if group.customProperty(MARK) == key:
            return group
        return next(filter(None, map(within, group.findGroups())), None)

    return within(QgsProject.instance().layerTreeRoot())


def layer_of(store: VariantStore, variant: Variant, part: str = "") -> QgsVectorLayer | None:
    """Return the project's layer for a part of a variant, wherever the user has dragged it."""
    shown = layers_showing(QgsProject.instance(), store.path, variant.table_of(part))
    return next(iter(shown), None)


def add_to_the_map(store: VariantStore, variant: Variant, nodes: Collection[str]) -> None:
    """Give a variant its group and its layers, as far as it lacks them.

    The groups begin beneath the layers of the `nodes`, if those are at the top.
    """
    project = QgsProject.instance()
    if (parent := group_of(PARENT)) is None:
        root = project.layerTreeRoot()
        is_node = [getattr(child, "layerId", str)() in nodes for child in root.children()]
        parent = root.insertGroup([*is_node, False].index(False), tr("Variants"))
        parent.setCustomProperty(MARK, PARENT)
        parent.setIsMutuallyExclusive(True)
    if (group := group_of(variant.key)) is None:
        group = parent.addGroup(variant.name)
        group.setCustomProperty(MARK, variant.key)
    tables = store.tables()
    for place, part in enumerate(part for part in ORDER if variant.table_of(part) in tables):
        if layer_of(store, variant, part) is None:
            layer = QgsVectorLayer(store.source_of(variant.table_of(part)), _name(variant, part))
            {"keep": style_kept, "forbid": style_forbidden}.get(part, _style_as_stored)(layer)
            project.addMapLayer(layer, False)
            group.insertLayer(min(place, len(group.children())), layer).setExpanded(not part)


def show_alone(variant: Variant, others: Collection[Variant]) -> None:
    for each in others:
        if each is not variant and (group := group_of(each.key)) is not None:
            group.setItemVisibilityChecked(False)
            group.setExpanded(False)
    if (group := group_of(variant.key)) is not None:
        group.setItemVisibilityCheckedParentRecursive(True)
        group.setExpanded(True)


def restyle(key: str, cables: QgsVectorLayer, styles: Mapping[str, str], is_stored: bool) -> None:
    """Give the cables these styles only if they are new, as the user may have changed the old ones.

    `is_stored` says that the cables are as in their file, whose styles they got at first.
    """
    if (group := group_of(key)) is not None:
        new = str(zlib.crc32(json.dumps(styles).encode()))
        if group.customProperty(STYLES, new if is_stored else "") != new:
            apply_styles(cables, styles)
        group.setCustomProperty(STYLES, new)


def rename(store: VariantStore, variant: Variant) -> None:
    if (group := group_of(variant.key)) is not None:
        group.setName(variant.name)
    for part in ORDER:
        if (layer := layer_of(store, variant, part)) is not None:
            layer.setName(_name(variant, part))


def take_off_the_map(store: VariantStore, variant: Variant) -> None:
    """Remove a variant's layers. Its group stays if the user has put other layers into it."""
    project = QgsProject.instance()
    for part in ORDER:
        for layer in layers_showing(project, store.path, variant.table_of(part)):
            layer.rollBack()
            project.removeMapLayer(layer)
    if (group := group_of(variant.key)) is not None:
        for node in group.findLayers():
            if node.layer() is None:
                node.parent().removeChildNode(node)
        group.removeCustomProperty(MARK)
        if not group.children():
            group.parent().removeChildNode(group)


def point_layers_to(old: VariantStore, new: VariantStore) -> None:
    for layer in layers_showing(QgsProject.instance(), old.path, ""):
        table = (file_of(layer) or ("", ""))[1]
        subset = layer.subsetString()
        source = new.source_of(table) + (f"|subset={subset}" if subset else "")
        layer.setDataSource(source, layer.name(), "ogr")
        if layer.isEditable():
            layer.dataProvider().enterUpdateMode()


def _style_as_stored(layer: QgsVectorLayer) -> None:
    apply_styles(layer, stored_styles(layer))


def _name(variant: Variant, part: str) -> str:
    names = {
        "": tr("Cables"),
        "crossings": tr("Crossings of barriers"),
        "export": tr("Export cables"),
        "trenches": tr("Trenches"),
        "sectors": tr("Closed sectors"),
        "built_substations": tr("Substations to build"),
        "keep": tr("Links to keep"),
        "forbid": tr("Forbidden links"),
    }
    return f"{names[part]} ({variant.name})"
