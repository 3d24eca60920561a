"""This module handles a CAD drawing's text, which is no feature, but may name a symbol nearby."""

from __future__ import annotations

import dataclasses

import numpy as np
import shapely

from ....algorithms.base.arrays import Flags
from ....algorithms.base.control import Control
from ....messages import tr
from ..tables.table import GROUP, Table

LABEL = "label"
LABEL_REACH = 500  # in the drawing's units (metres or feet)
TRENCH_GROUP = "trench_{}_{}"  # Our trenches have a CAD layer for each surface and circuit count.
EXPORT_GROUP = "windcable_export"
BESIDE_OUR_CABLES = TRENCH_GROUP.format("(road|field)", r"\d+") + f"|{EXPORT_GROUP}"
OPEN_GROUP = "{}_open"  # Our open links have a CAD layer for each cable type.


def _is_text(table: Table) -> Flags:
    if not table.has_column("Text"):
        return np.zeros(len(table), bool)
    is_point = shapely.get_type_id(table.geometry) == shapely.GeometryType.POINT
    # A hatch has its pattern's name in this field; an empty text has only its class.
    is_text = (table.texts("Text") != "").to_numpy() & is_point
    if table.has_column("SubClasses"):
        is_text |= table.texts("SubClasses").str.contains("Text|Leader|Dimension").to_numpy(bool)
    return is_text


def _in_the_model(table: Table) -> Table:
    """Drop what is in paper space, such as the sheet's frame and title block."""
    if not table.has_column("PaperSpace"):
        return table
    return table.rows(~table.texts("PaperSpace").str.lower().isin(("1", "true")))


def without_text(table: Table) -> Table:
    table = _in_the_model(table)
    return table.rows(~_is_text(table))


def without_trenches_and_export(table: Table) -> Table:
    ours = table.texts(GROUP).str.fullmatch(f"(?:{BESIDE_OUR_CABLES})")
    return table if ours.all() else table.rows(~ours.to_numpy(bool))


def with_labels(table: Table, control: Control) -> Table:
    """Give each feature the nearest text as its label, unless another feature is nearer to that."""
    table = _in_the_model(table)
    is_text = _is_text(table)
    texts, features = table.rows(is_text), table.rows(~is_text)
    if len(texts) and not len(features) and not table.has_column(LABEL):
        control.warn(table.about(tr("it holds only texts, so each is taken where it is inserted.")))
        return dataclasses.replace(texts, frame=texts.frame.assign(**{LABEL: texts.texts("Text")}))
    if not len(texts) or table.has_column(LABEL):
        return features
    places, centres = (shapely.centroid(each.geometry) for each in (texts, features))
    (feature, text), distance = shapely.STRtree(places).query_nearest(
        centres, LABEL_REACH, return_distance=True, all_matches=False
    )
    _, shortest = shapely.STRtree(centres).query_nearest(
        places[text], return_distance=True, all_matches=False
    )
    own = distance <= shortest + 1
    labels = np.full(len(features), "", object)
    labels[feature[own]] = texts.texts("Text").to_numpy()[text[own]]
    return dataclasses.replace(features, frame=features.frame.assign(**{LABEL: labels}))
