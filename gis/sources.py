"""Read what the user names as an input: a frame, or a path with an optional layer."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Union

import pandas as pd
import pyogrio

from ..algorithms.control import Control
from ..errors import InputError
from ..messages import tr
from ..option_types import TABLE_SUFFIXES
from ..options import ReadingOptions
from . import limits
from .tables.reader import HeaderScore, pick_a_layer, read_table

Source = Union[str, os.PathLike, pd.DataFrame, "Input"]
DATABASE_SUFFIXES = (".gpkg", ".sqlite", ".fgb")  # read feature by feature, so of any size


@dataclass(frozen=True, eq=False)
class Input:
    """A frame whose index numbers the features or rows as the user sees them."""

    frame: pd.DataFrame
    title: str
    decimal: str | None = None  # the decimal mark, if the user has named it
    comma_separated: bool = False

    def error(self, text: str) -> InputError:
        return InputError(f"{self.title}: {text}")

    @property
    def headers(self) -> list[str]:
        return [str(column) for column in self.frame.columns]

    def has_column(self, name: str) -> bool:
        return name.strip().casefold() in [header.strip().casefold() for header in self.headers]

    def column(self, name: str) -> pd.Series:
        """The column that an option names, in any case."""
        found = [i for i, header in enumerate(self.headers) if header == name] or [
            i for i, h in enumerate(self.headers) if h.strip().casefold() == name.strip().casefold()
        ]
        if len(found) != 1:
            text = tr(
                "there must be exactly one column {name!r}. The columns are: {columns}.",
                name=name,
                columns=", ".join(self.headers),
            )
            raise self.error(text)
        return self.frame.iloc[:, found[0]]


@contextmanager
def errors_about(title: str) -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        raise InputError(f"{title}: {error}") from error


def split_layer(source: str | os.PathLike) -> tuple[Path, str | None]:
    """`FILE|layername=NAME`, as QGIS writes it."""
    path, separator, layer = os.fspath(source).partition("|layername=")
    return Path(os.path.expanduser(path)), layer if separator else None


def read_input(
    source: Source,
    role: str,
    options: ReadingOptions,
    control: Control,
    score: HeaderScore = lambda headers: 0,
    usual_layer: str = "",
) -> Input:
    """`usual_layer` is taken from a file with several layers, if the user picks none."""
    if isinstance(source, Input):
        return source
    decimal = {"point": ".", "comma": ",", None: None}[options.decimal]
    if isinstance(source, pd.DataFrame):
        return Input(source if source.attrs.get("numbered") else _numbered(source), role, decimal)
    if not isinstance(source, (str, os.PathLike)):
        text = tr("give a path or a data frame, not {kind}.", kind=type(source).__name__)
        raise InputError(f"{role}: {text}")
    path, layer = split_layer(source)
    title = f"{role} ({path.name})"
    with errors_about(title):
        if not path.exists():
            raise InputError(tr("there is no file {path}.", path=path))
        if path.suffix.lower() not in TABLE_SUFFIXES:
            return Input(_numbered(_read_vector(path, layer, usual_layer)), title, decimal)
        table = read_table(path, layer, score, options.encoding)
    if table.assumed_code_page:
        text = tr("read as Windows-1252 (Western). If names look wrong, give --encoding.")
        control.warn(f"{title}: {text}")
    return Input(table.frame, title, decimal, table.comma_separated)


def _numbered(frame: pd.DataFrame) -> pd.DataFrame:
    numbered = frame.set_axis(pd.RangeIndex(1, len(frame) + 1))
    numbered.attrs = {"numbered": True}
    return numbered


def _read_vector(path: Path, layer: str | None, usual_layer: str) -> pd.DataFrame:
    if path.suffix.lower() not in DATABASE_SUFFIXES:
        limits.check(path.stat().st_size, limits.TEXT_LAYER_BYTES, tr("bytes"))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks; what matters is checked later
            names = [name for name, _ in pyogrio.list_layers(path) if name != "layer_styles"]
            if layer is None and usual_layer in names:
                layer = usual_layer
            if (layer is None and len(names) > 1) or (layer is not None and layer not in names):
                raise pick_a_layer(path, names)
            layer = layer or next(iter(names), None)
            info = pyogrio.read_info(path, layer=layer, force_feature_count=True)
            limits.check(info["features"], limits.FEATURES, tr("features"))
            frame = pyogrio.read_dataframe(path, layer=layer, fid_as_index=True)
    except InputError:
        raise
    except Exception as error:  # GDAL, GEOS and the codecs each have their own classes
        raise InputError(tr("the file cannot be read. {reason}", reason=error)) from error
    if info["driver"] == "GeoJSON" and _listed_features(path) > len(frame):
        raise InputError(tr('some of its features are malformed: each needs "type": "Feature".'))
    if info["fid_column"] and info["fid_column"] not in frame:  # QGIS shows it as a field
        frame[info["fid_column"]] = frame.index
    return frame


def _listed_features(path: Path) -> int:
    """GDAL drops a malformed feature of a GeoJSON file without a word."""
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
        return int(json.loads(text, object_hook=lambda member: len(member.get("features", ()))))
    except (ValueError, TypeError, RecursionError):  # GDAL has accepted it, and is more lenient
        return 0
