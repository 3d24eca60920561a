"""Read what the user names as an input: a frame, or a path with an optional layer."""

from __future__ import annotations

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Union

import pandas as pd
import pyogrio

from ..errors import InputError
from ..messages import listing, tr

Source = Union[str, os.PathLike, pd.DataFrame]


@dataclass(frozen=True, eq=False)
class Input:
    """A frame whose index numbers the features or rows as the user sees them."""

    frame: pd.DataFrame
    title: str

    def error(self, text: str) -> InputError:
        return InputError(f"{self.title}: {text}")

    def column(self, name: str) -> pd.Series:
        """The column that an option names, in any case."""
        columns = list(self.frame.columns)
        found = [c for c in columns if c == name] or [
            c for c in columns if str(c).strip().casefold() == name.strip().casefold()
        ]
        if len(found) != 1:
            text = tr(
                "there must be exactly one column {name!r}. The columns are: {columns}.",
                name=name,
                columns=", ".join(map(str, columns)),
            )
            raise self.error(text)
        return self.frame[found[0]]


def split_layer(source: str | os.PathLike) -> tuple[Path, str | None]:
    """`FILE|layername=NAME`, as QGIS writes it."""
    path, separator, layer = os.fspath(source).partition("|layername=")
    return Path(path).expanduser(), layer if separator else None


def read_input(source: Source, role: str, usual_layer: str = "") -> Input:
    """`usual_layer` is taken from a file with several layers, if the user picks none."""
    if isinstance(source, pd.DataFrame):
        numbered = source if source.attrs.get("numbered") else _numbered(source)
        return Input(numbered, role)
    if not isinstance(source, (str, os.PathLike)):
        text = tr("give a path or a data frame, not {kind}.", kind=type(source).__name__)
        raise InputError(f"{role}: {text}")
    path, layer = split_layer(source)
    title = f"{role} ({path.name})"
    try:
        if not path.exists():
            raise InputError(tr("there is no file {path}.", path=path))
        return Input(_numbered(_read_vector(path, layer, usual_layer)), title)
    except (InputError, OSError) as error:
        raise InputError(f"{title}: {error}") from error


def _numbered(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1))


def _read_vector(path: Path, layer: str | None, usual_layer: str) -> pd.DataFrame:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks; what matters is checked later
            names = [name for name, _ in pyogrio.list_layers(path) if name != "layer_styles"]
            if layer is None and usual_layer in names:
                layer = usual_layer
            if (layer is None and len(names) > 1) or (layer is not None and layer not in names):
                text = tr(
                    "pick one of its layers with {name}|layername=NAME: {layers}.",
                    name=path.name,
                    layers=listing(names),
                )
                raise InputError(text)
            return pyogrio.read_dataframe(path, layer=layer or next(iter(names), None))
    except InputError:
        raise
    except Exception as error:  # GDAL, GEOS and the codecs each have their own classes
        raise InputError(tr("the file cannot be read. {reason}", reason=error)) from error
