"""This module defines the `Table` that every input is once it has been opened."""

from __future__ import annotations

import dataclasses
import enum
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ....errors import InputError
from ....messages import tr

GROUP = "Layer"  # GDAL's column of this name holds the CAD layer; we put the KML folder there too.
# In CSV, this apostrophe keeps a spreadsheet from running a name. It is no part of that name.
_BEFORE_A_FORMULA = re.compile(r"\A'[\s']*(?=[-+=@])")


class Form(enum.Enum):
    PLAIN = enum.auto()
    HEADERLESS = enum.auto()  # The columns are numbered.
    FOLDERS = enum.auto()  # The table holds all folders of a KML file together.
    DRAWING = enum.auto()  # The table holds a CAD drawing's symbols, labels and lines.


@dataclass(frozen=True, eq=False)
class Table:
    """A `Table` holds a frame whose index numbers the features or rows as the user sees them."""

    frame: pd.DataFrame
    title: str
    form: Form = Form.PLAIN
    decimal: str | None = None  # This is the decimal mark, if the user has named it.
    comma_separated: bool = False
    picked: bool = False  # The user has chosen these rows, by a layer's name or a filter.
    preamble: str = ""  # This is the text above the header and below the last row.
    subset: str = ""  # This filter has picked the rows.

    def __len__(self) -> int:
        return len(self.frame)

    def about(self, text: str) -> str:
        return f"{self.title}: {text}"

    def error(self, text: str) -> InputError:
        return InputError(self.about(text))

    def rows(self, chosen: Any) -> Table:
        """Return the rows that `chosen` picks, by flags or by positions."""
        return dataclasses.replace(self, frame=self.frame.iloc[np.asarray(chosen)])

    @property
    def geometry(self) -> np.ndarray | None:
        has_one = isinstance(self.frame, gpd.GeoDataFrame) and self.frame.active_geometry_name
        return self.frame.geometry.to_numpy() if has_one else None

    @property
    def shapes(self) -> np.ndarray:
        """Return the geometry of a table that is known to have one, as a drawing has."""
        return self.frame.geometry.to_numpy()

    @property
    def headers(self) -> list[str]:
        geometry = getattr(self.frame, "active_geometry_name", None)
        return [str(column) for column in self.frame.columns if column != geometry]

    @property
    def single_headers(self) -> list[str]:
        """Return the headers that occur only once."""
        headers = self.headers
        return [header for header in headers if headers.count(header) == 1]

    @property
    def is_grouped(self) -> bool:
        return self.form in (Form.DRAWING, Form.FOLDERS)

    def is_filtered_by(self, header: str) -> bool:
        return bool(re.search(rf"(?<!\w){re.escape(header)}(?!\w)", self.subset, re.IGNORECASE))

    def _places_of(self, name: str) -> list[int]:
        """Return the indices of the columns of this name, which may omit the header's unit."""
        headers = list(map(str, self.frame.columns))
        for spelling in (str, plain, lambda header: plain(header.rpartition(" [")[0] or header)):
            wanted = name if spelling is str else plain(name)
            if found := [i for i, header in enumerate(headers) if spelling(header) == wanted]:
                return found
        return []

    def has_column(self, name: str) -> bool:
        return bool(self._places_of(name))

    def column(self, name: str) -> pd.Series:
        """Return the one column of this name, in any case and with any spaces, or raise."""
        found = self._places_of(name)
        if len(found) != 1:
            text = tr("there must be exactly one column {name!r}.", name=name)
            raise self.error(f"{text} {self.list_of_columns()}")
        column = self.frame.iloc[:, found[0]]
        return column.rename(str(column.name))

    def texts(self, name: str) -> pd.Series:
        return self.column(name).astype(object).map(text_of)

    def list_of_columns(self) -> str:
        if self.form is not Form.HEADERLESS or not len(self):
            return tr("The columns are: {columns}.", columns=", ".join(self.headers))
        first = (f"{header} ({text_of(cell)[:30]})" for header, cell in self.frame.iloc[0].items())
        return tr("It has no header, so its columns are: {columns}.", columns=", ".join(first))


def plain(header: str) -> str:
    return "".join(unicodedata.normalize("NFKC", header).casefold().split())


def text_of(cell: Any) -> str:
    """Return a cell as the user sees it: 7 and not 7.0, and nothing for NULL."""
    if isinstance(cell, str):
        return _BEFORE_A_FORMULA.sub("", cell.strip().strip("\u200b\ufeff"))
    if pd.api.types.is_scalar(cell) and pd.isna(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).removesuffix(" 00:00:00")  # GDAL takes a name such as 2030-01-01 for a date.


@contextmanager
def errors_about(title: str) -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        raise InputError(f"{title}: {error}") from error
