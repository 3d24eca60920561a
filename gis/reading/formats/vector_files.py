"""This module reads with GDAL one layer of a file, a CAD drawing, or the folders of a KML file."""

from __future__ import annotations

import json
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
import pyogrio
import shapely

from ....address import KML_SUFFIXES, Address
from ....errors import InputError
from ....messages import listing, tr
from ..tables import limits
from ..tables.table import GROUP, text_of
from .kml_folders import group_of, lineages_of
from .subset import check_field_names, filtered, wrong_filter

DATABASE_SUFFIXES = (".gpkg", ".sqlite", ".fgb")  # They are streamed, so may be of any size.
_DIMENSIONS = {"point": 0, "line": 1, "curve": 1, "polygon": 2, "surface": 2}
_SETTINGS_LOCK = threading.Lock()  # GDAL's settings hold for the whole process.


def read_features(address: Address, usual_layer: str, symbols_as_points: bool) -> pd.DataFrame:
    """Read a file's features. Of several layers, `usual_layer` is read if the user picks none."""
    path, suffix = address.path, address.path.suffix.lower()
    if suffix not in DATABASE_SUFFIXES:
        limits.check(path.stat().st_size, limits.TEXT_LAYER_BYTES, tr("bytes"))
    with gdal_errors():
        if suffix == ".dxf":
            frame = _drawing(address, symbols_as_points)
        elif suffix in KML_SUFFIXES:
            frame = _folders(address)
        else:
            frame = _layer(path, _chosen_layer(address, usual_layer), address.subset)
    # QGIS lists a drawing's symbols among its lines, so there the type says nothing of them.
    kinds = [d for word, d in _DIMENSIONS.items() if word in address.geometry_type.lower()]
    if kinds and hasattr(frame, "geometry") and not (suffix == ".dxf" and symbols_as_points):
        frame = frame[shapely.get_dimensions(frame.geometry.to_numpy()) == kinds[-1]]
    return frame


@contextmanager
def gdal_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # What matters in GDAL's remarks is checked later.
            yield
    except InputError:
        raise
    except Exception as error:  # GDAL, GEOS and the codecs each have their own classes.
        raise InputError(
            tr("the file cannot be read. {reason}", reason=reason_of(error))
        ) from error


def reason_of(error: Exception) -> str:
    """Return an error's text without GDAL's advice on drivers, which our users cannot follow."""
    text = str(getattr(error, "strerror", None) or error)
    if "not recognized as" in text:
        return tr("It is damaged, or in a format that is not known.")
    return re.split(r"[;.]? *(?:It might help|Set [A-Z_]+ )", text)[0]


def pick_a_layer(path: Path, names: list[str]) -> InputError:
    text = tr(
        "pick one of its layers with {name}|layername=NAME: {layers}.",
        name=path.name,
        layers=listing(names),
    )
    return InputError(text)


def layer_names(path: Path, only: str | None = None) -> list[str]:
    """Return the names of a file's layers, or of those that are called `only` in any case."""
    return [n for n, _ in pyogrio.list_layers(path) if not only or n.casefold() == only.casefold()]


def _chosen_layer(address: Address, usual_layer: str) -> str:
    every = layer_names(address.path)
    names, layer = [name for name in every if name != "layer_styles"], address.layer
    if layer is None and address.layer_number is not None:
        layer = {str(number): name for number, name in enumerate(every)}.get(address.layer_number)
    elif layer is None:
        layer = names[0] if len(names) == 1 else usual_layer
    if layer not in names:
        raise pick_a_layer(address.path, names)
    return str(layer)


def _layer(path: Path, layer: str | int, subset: str = "") -> pd.DataFrame:
    info = pyogrio.read_info(path, layer=layer, force_feature_count=not subset)
    fields = [*info["fields"], *filter(None, (info["fid_column"], info["geometry_name"]))]
    choice: dict[str, Any] = {"layer": layer}
    if subset:
        check_field_names(subset, fields)
        is_query = subset.lower().startswith("select ")
        choice = {"sql": subset} if is_query else {**choice, "where": subset}
        choice["max_features"] = limits.FEATURES + 1
    else:
        limits.check(info["features"], limits.FEATURES, tr("features"))
    try:
        frame = pyogrio.read_dataframe(path, fid_as_index=True, on_invalid="fix", **choice)
    except (ValueError, RuntimeError) as error:
        raise (wrong_filter(subset, fields) if subset else error) from None
    limits.check(len(frame), limits.FEATURES, tr("features"))
    if info["driver"] == "GeoJSON" and _listed_features(path) > info["features"] >= 0:
        raise InputError(tr('some of its features are malformed: each needs "type": "Feature".'))
    if info["fid_column"] and info["fid_column"] not in frame:  # QGIS shows it as a field.
        frame[info["fid_column"]] = frame.index
    frame.attrs["description"] = (info["layer_metadata"] or {}).get("DESCRIPTION", "")
    frame.attrs["dtypes"] = dict(zip(info["fields"], info["dtypes"]))  # NULL turns ints to floats.
    return frame


def _listed_features(path: Path) -> int:
    """Count a GeoJSON file's features, as GDAL drops a malformed one without a word."""
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
        return int(json.loads(text, object_hook=lambda member: len(member.get("features", ()))))
    except (ValueError, TypeError, RecursionError):  # GDAL is more lenient, and has accepted it.
        return 0


def _drawing(address: Address, symbols_as_points: bool) -> pd.DataFrame:
    """Read a DXF file. GDAL sees one layer in it, but to the user each CAD layer is one."""
    with _SETTINGS_LOCK:
        before = pyogrio.get_gdal_config_option("DXF_INLINE_BLOCKS")
        pyogrio.set_gdal_config_options({"DXF_INLINE_BLOCKS": not symbols_as_points})
        try:
            frame = _layer(address.path, "entities")
        finally:
            pyogrio.set_gdal_config_options({"DXF_INLINE_BLOCKS": before})
    if "BlockAttributes" in frame:  # Each attribute reads "TAG value".
        tags = [
            dict(str(each).partition(" ")[::2] for each in (() if text_of(cell) == "" else cell))
            for cell in frame["BlockAttributes"]
        ]
        attributes = pd.DataFrame(tags, index=frame.index)
        frame = frame.join(attributes.drop(columns=frame.columns, errors="ignore"))
    return _picked(frame, address, None if address.layer == "entities" else address.layer)


def _folders(address: Address) -> pd.DataFrame:
    names = layer_names(address.path)
    limits.check(len(names), limits.FOLDERS, tr("folders"))
    lineages, chosen = lineages_of(address.path, names), address.layer
    if chosen is None and address.layer_number is not None:
        chosen = _chosen_layer(address, "")
    if chosen is not None and not any(chosen in each for each in (names, *lineages)):
        raise pick_a_layer(address.path, names)
    frames = []
    for number, (name, lineage) in enumerate(zip(names, lineages)):
        if chosen in (None, name, *lineage):
            frames.append(_layer(address.path, number).assign(**{GROUP: group_of(name, lineage)}))
            limits.check(sum(map(len, frames)), limits.FEATURES, tr("features"))
    filled = [frame for frame in frames if len(frame)]
    if not filled:
        return pd.DataFrame()
    frame = pd.concat(filled).set_axis(pd.RangeIndex(1, sum(map(len, filled)) + 1))
    if "Name" in frame and frame["Name"].map(text_of).all():
        frame = frame.drop(columns="id", errors="ignore")  # No user sees the ids of the XML.
    return _picked(frame, address, None)


def _picked(frame: pd.DataFrame, address: Address, group: str | None) -> pd.DataFrame:
    if group is not None:
        chosen = frame[GROUP].map(text_of).str.casefold() == group.casefold()
        if not chosen.any():
            raise pick_a_layer(address.path, frame[GROUP].unique().tolist())
        frame = frame[chosen]
    return filtered(frame, address.subset) if address.subset else frame
