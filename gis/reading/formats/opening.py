"""This module is the first step of reading: it opens any input of the user's as a `Table`."""

from __future__ import annotations

import dataclasses
import os
import re
from typing import NamedTuple, Union

import geopandas as gpd
import pandas as pd

from ....address import KML_SUFFIXES, TABLE_SUFFIXES, TEXT_SUFFIXES, Address
from ....algorithms.base.control import Control
from ....errors import InputError
from ....messages import tr
from ....options import ReadingOptions
from ..tables import limits
from ..tables.table import GROUP, Form, Table, errors_about
from . import text_files
from .grid import HeaderScore, Heading, find_heading, frame_of, split_footnotes
from .spreadsheets import read_sheets
from .subset import filtered
from .vector_files import pick_a_layer, read_features


@dataclasses.dataclass(frozen=True)
class GivenFile(os.PathLike):
    """A `GivenFile` is a path, with what else is known of the file."""

    source: str
    crs: str = ""  # The user has assigned this CRS to the file in QGIS.
    origin: str = ""  # If the file is a copy that was sent to a worker, this names the original.

    def __fspath__(self) -> str:
        return self.source


Source = Union[str, os.PathLike, pd.DataFrame]


class Wanted(NamedTuple):
    """`Wanted` describes the table that the caller looks for."""

    role: str  # Messages call the input by this name.
    score: HeaderScore
    usual_layer: str = ""  # This is taken from a file with several layers, if the user picks none.
    symbols_as_points: bool = False  # A drawing's blocks are read as their insertion points.


def open_table(source: Source, wanted: Wanted, options: ReadingOptions, control: Control) -> Table:
    if isinstance(source, pd.DataFrame):
        table = _given_frame(source, wanted.role)
    elif isinstance(source, (str, os.PathLike)):
        address = Address.of(source)
        title = f"{wanted.role} ({address.path.name})"
        with errors_about(title):
            table = _file(address, title, wanted, options.encoding, control)
        if (crs := assigned_crs(source)) and isinstance(table.frame, gpd.GeoDataFrame):
            assigned = table.frame.set_crs(crs, allow_override=True)
            table = dataclasses.replace(table, frame=assigned)
    else:
        text = tr("give a path or a data frame, not {kind}.", kind=type(source).__name__)
        raise InputError(f"{wanted.role}: {text}")
    if GROUP in table.headers and {"EntityHandle", "SubClasses"} & set(table.headers):
        table = dataclasses.replace(table, form=Form.DRAWING)  # QGIS may have read the drawing.
    decimal = {"point": ".", "comma": ",", None: None}[options.decimal]
    return dataclasses.replace(table, decimal=decimal)


def assigned_crs(source: object) -> str:
    return source.crs if isinstance(source, GivenFile) else ""


def name_of(source: Source) -> str:
    """Return the name by which the user knows an input."""
    if isinstance(source, pd.DataFrame):
        return source.attrs.get("source", "(data frame)")
    return (isinstance(source, GivenFile) and source.origin) or os.fspath(source)


def is_same_source(one: object, other: object) -> bool:
    if isinstance(one, pd.DataFrame) and isinstance(other, pd.DataFrame):
        return one is other or one.equals(other)
    if isinstance(one, (str, os.PathLike)) and isinstance(other, (str, os.PathLike)):
        first, second = Address.of(one), Address.of(other)
        paths = (os.path.realpath(address.path) for address in (first, second))
        return len(set(paths)) == 1 and first.choices == second.choices
    return False


def _given_frame(frame: pd.DataFrame, role: str) -> Table:
    if sum(bool(re.fullmatch(r"-?(\d{5,}|\d+[.,]\d{3,})", str(c))) for c in frame.columns) > 1:
        text = tr(
            "its column names are numbers, so its first row was taken for a header. Give the file "
            "itself, or load it without a header."
        )
        raise InputError(f"{role}: {text}")
    form = Form.HEADERLESS if isinstance(frame.columns, pd.RangeIndex) else Form.PLAIN
    subset = Address.of(str(frame.attrs.get("source", ""))).subset  # QGIS's layers may have one.
    frame = frame if frame.attrs.get("numbered") else _numbered(frame)
    return Table(frame, role, form, picked=True, subset=subset)


def _numbered(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1))


def _file(
    address: Address, title: str, wanted: Wanted, encoding: str | None, control: Control
) -> Table:
    path, suffix = address.path, address.path.suffix.lower()
    if not os.path.exists(path):
        raise InputError(tr("there is no file {path}.", path=path))
    if suffix in (".yaml", ".yml", ".xls", ".xlsb", ".dwg", ".pdf", ".docx"):
        text = tr(
            "this format is not read. Give a table as CSV, XLSX or ODS, or a layer such as "
            "GeoPackage, shapefile, KML or DXF. from-windio converts a windIO plant."
        )
        raise InputError(text)
    if suffix not in TABLE_SUFFIXES:
        frame = read_features(address, wanted.usual_layer, wanted.symbols_as_points)
        picked = bool(address.subset) or address.layer not in (None, "entities")
        form = Form.FOLDERS if suffix in KML_SUFFIXES else Form.PLAIN
        return Table(_numbered(frame), title, form, picked=picked, subset=address.subset)

    limits.check(path.stat().st_size, limits.TABLE_BYTES, tr("bytes"))
    separator = ""
    if suffix in TEXT_SUFFIXES:
        frame, heading, separator = _text_file(address, title, wanted, encoding, control)
    else:
        frame, heading = _sheet(address, wanted.score)
    frame, footnotes = split_footnotes(frame)
    if footnotes:
        control.info(f"{title}: " + tr("taken for a remark: {text!r}.", text=footnotes[:200]))
    return Table(
        filtered(frame, address.subset) if address.subset else frame,
        title,
        Form.HEADERLESS if heading.header is None else Form.PLAIN,
        comma_separated=separator == ",",
        preamble=f"{heading.preamble}\n{footnotes}",
        subset=address.subset,
    )


def _text_file(
    address: Address, title: str, wanted: Wanted, encoding: str | None, control: Control
) -> tuple[pd.DataFrame, Heading, str]:
    text, assumed_code_page = text_files.read_text(address.path, encoding)
    if assumed_code_page:
        remark = tr("read as Windows-1252 (Western). If names look wrong, give --encoding.")
        control.warn(f"{title}: {remark}")
    separator, heading = text_files.find_table(text, wanted.score)
    frame = frame_of(text_files.rows_of(text, separator, heading.first_row), heading, True)
    if separator == "," and heading.header and not heading.header[len(frame.columns) - 1]:
        remark = tr("its last column has no header. Has a decimal comma split a number?")
        control.warn(f"{title}: {remark}")
    return frame, heading, separator


def _sheet(address: Address, score: HeaderScore) -> tuple[pd.DataFrame, Heading]:
    sheets = read_sheets(address.path, address.layer) or {"": []}
    headings = {name: find_heading(rows, score) for name, rows in sheets.items()}
    most = max(heading.score for heading in headings.values())
    best = [name for name in sheets if headings[name].score == most]
    if len(best) > 1:
        raise pick_a_layer(address.path, best)
    return frame_of(sheets[best[0]], headings[best[0]], False), headings[best[0]]
