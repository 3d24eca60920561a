"""A variant has two layers of marked links, which its next design keeps or leaves out."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsFeature

from ...errors import InputError
from ..translation import tr
from .variant_store import MARKS, Variant, copy_of
from .variants import Variants


def mark_selected(variants: Variants, variant: Variant, part: str) -> None:
    """Mark the selected cables as "keep" or "forbid", or unmark them if all are marked so."""
    cables, store = variants.cables_of(variant), variants.store
    if not (selected := cables.selectedFeatures()):
        text = tr("Select some cables on the map first, in the layer {layer}.", layer=cables.name())
        raise InputError(text)
    if variant.table_of(part) not in store.tables():
        store.create(variant.table_of(part), variant.link_fields, cables.wkbType(), cables.crs())
        variants.add_to_the_map(variant)
    link_of = partial(_link_of, variant)
    links = set(map(link_of, selected))
    for each in MARKS:
        if (marks := variants.layer_of(variant, each)) is not None:
            same = [mark for mark in marks.getFeatures() if link_of(mark) in links]
            marks.dataProvider().deleteFeatures([mark.id() for mark in same])
            if each == part and set(map(link_of, same)) != links:
                marks.dataProvider().addFeatures([copy_of(f, marks.fields()) for f in selected])
            marks.triggerRepaint()
    cables.removeSelection()


def count_of(variants: Variants, variant: Variant, part: str) -> int:
    marks = variants.layer_of(variant, part)
    return 0 if marks is None else len(marks.allFeatureIds())


def _link_of(variant: Variant, feature: QgsFeature) -> tuple[str, ...]:
    first, second, *site = (str(feature[name]) for name in variant.link_fields)
    return *sorted((first, second)), *site
