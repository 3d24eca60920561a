"""This module prepares a layer as a DXF drawing, with names that every CAD program reads alike."""

from __future__ import annotations

from collections.abc import Collection

import geopandas as gpd
import pandas as pd
import pyproj

from ..farm.cad_layers import cad_layers_of
from ..reading.geometry.crs import METRES_IN_A_DEGREE, is_local, unit_of
from ..reading.rows.drawings import EXPORT_GROUP, OPEN_GROUP, TRENCH_GROUP
from ..reading.tables.table import GROUP

DASHED = 'PEN(p:"40g 25g")'  # in the drawing's units
EXPORT_COLOUR = "#ff0000"
TEXT_M = 60  # This is the height of an id.
LATIN_1 = {0xDC00 + byte: byte for byte in range(128, 256)}  # These bytes were no UTF-8.
CODE_PAGES = (1252, 1250, 1251, 1253, 1254, 1257, 932, 936, 949)


def for_cad(layer: gpd.GeoDataFrame, name: str) -> gpd.GeoDataFrame:
    """Return the features with the CAD layer that GDAL files each under: for a cable, its type."""
    if "surface" in layer and "cable_type" not in layer:
        groups = list(map(TRENCH_GROUP.format, layer["surface"], layer["circuits"]))
        return gpd.GeoDataFrame({GROUP: groups}, layer.index, geometry=layer.geometry)
    kinds = layer.get("cable_type", layer.get("change", pd.Series(name, layer.index)))
    kinds = kinds.mask(kinds == "", name)  # An export cable at one price has no type.
    is_open = layer["open"] == 1 if "open" in layer else pd.Series(False, layer.index)
    names = kinds.map(cad_layers_of({*kinds, *layer.attrs.get("cable_types", ())}))
    names = names.mask(is_open, names.map(OPEN_GROUP.format))
    styles = {"OGR_STYLE": is_open.map({True: DASHED, False: None})} if is_open.any() else {}
    return gpd.GeoDataFrame({GROUP: names, **styles}, geometry=layer.geometry)


def export_for_cad(export: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """Put the export cables on a CAD layer of their own, so that `check` can leave them out."""
    look = {GROUP: EXPORT_GROUP, "OGR_STYLE": f"PEN(c:{EXPORT_COLOUR})"}
    return gpd.GeoDataFrame(look, export.index, geometry=export.geometry)


def nodes_for_cad(nodes: gpd.GeoDataFrame, group: str) -> gpd.GeoDataFrame:
    """Return a point and a text for each node."""
    height = TEXT_M / (METRES_IN_A_DEGREE if nodes.crs.is_geographic else unit_of(nodes.crs))
    ids = nodes["id"].str.replace(r'[\\"]', r"\\\g<0>", regex=True)
    labels = [f'LABEL(t:"{name}",s:{height:f}g,p:1)' for name in ids]
    fields = {GROUP: group, "OGR_STYLE": [None] * len(nodes) + labels}
    return gpd.GeoDataFrame(fields, geometry=[*nodes.geometry] * 2, crs=nodes.crs)


def unit_options(crs: pyproj.CRS) -> dict[str, str]:
    """Return GDAL's options for the unit, as it declares inches for any CRS but a projection."""
    if crs.is_geographic:
        return {"INSUNITS": "UNITLESS"}
    return {"INSUNITS": "METERS", "MEASUREMENT": "METRIC"} if is_local(crs) else {}


def in_a_code_page(content: bytes) -> bytes:
    """Encode a drawing in the code page that holds most of its letters, and escape the others.

    GDAL writes names in UTF-8 and labels in Latin-1, but a drawing of its DXF version must be in
    the code page that it declares.
    """
    text = content.decode(errors="surrogateescape").translate(LATIN_1)
    letters = {letter for letter in set(text) if not letter.isascii()}
    page = min(CODE_PAGES, key=lambda page: len(_missing(letters, page)))
    escapes = {ord(letter): rf"\U+{ord(letter):04X}" for letter in _missing(letters, page)}
    return text.replace("ANSI_1252", f"ANSI_{page}", 1).translate(escapes).encode(f"cp{page}")


def _missing(letters: Collection[str], page: int) -> list[str]:
    codec = f"cp{page}"
    return [each for each in letters if each.encode(codec, "ignore").decode(codec) != each]
