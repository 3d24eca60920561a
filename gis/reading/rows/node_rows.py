"""This module picks the rows that are turbines or substations, as a table may hold much more."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....algorithms.base.control import Control
from ....messages import listing, tr
from ..tables.kinds import Certainty, Kind, kinds_of
from ..tables.table import GROUP, Form, Table
from ..tables.words import vocabulary, words_of
from .drawings import with_labels
from .groups import nodes_among_groups
from .left_out import log_left_out, name_headers

_TYPE_HEADERS = vocabulary("type typ tipo kind art role class category kategorie power layer")
_HEADER_FILLERS = vocabulary("node asset object objekt feature structure point element of")
_DESCRIPTIONS = _HEADER_FILLERS | vocabulary("description beschreibung")
_YES = ("1", "true", "yes", "y", "x", "ja", "wahr")
_NODES = (Kind.TURBINE, Kind.SUBSTATION)
MOST_TYPES = 50  # A column with more distinct values holds names or numbers.


def rows_of_nodes(table: Table, wanted: Kind, holds_both: bool, control: Control) -> Table:
    """Return the rows of the wanted kind. `holds_both` says that one table is given for both."""
    if table.form is Form.DRAWING:
        table = with_labels(table, control)
    if not len(table):
        return table
    kinds = _kinds_of_rows(table, holds_both)
    keep = kinds == wanted
    if not holds_both or wanted is Kind.TURBINE:
        keep |= kinds == Kind.UNKNOWN
    if holds_both and not (kinds == Kind.SUBSTATION).any():
        text = tr(
            "it is given for the turbines and for the substations, but nothing in it tells them "
            "apart. Add a column type with the words turbine and substation, or a filter to each "
            "input, as in FILE|subset=name LIKE 'T%'."
        )
        raise table.error(text)
    if not keep.any():
        control.warn(table.about(tr("by their type or layer, all its rows are something else.")))
        keep = ~keep
    if not holds_both:
        log_left_out(table, ~keep, control)
    elif wanted is Kind.TURBINE:
        log_left_out(table, ~keep & (kinds != Kind.SUBSTATION), control)
    if table.is_grouped:
        return nodes_among_groups(table.rows(keep), kinds[keep] == wanted, wanted, control)
    return table.rows(keep)


def _kinds_of_rows(table: Table, holds_both: bool) -> np.ndarray:
    """Give each row the first kind that a column suggests: its type, its name, then its layer."""
    # What a filter has picked by a column, that column does not take away again.
    headers = [h for h in table.single_headers if holds_both or not table.is_filtered_by(h)]
    groups = [h for h in ("BlockName", GROUP) if table.is_grouped and h in headers]
    votes = [_by_type(table, h, holds_both) for h in headers if h not in groups]
    votes += [_by_name(table.texts(h), holds_both) for h in name_headers(table) if h in headers]
    votes += [kinds_of(names) for names in map(table.texts, groups) if names.nunique() > 1]
    kinds = np.full(len(table), Kind.UNKNOWN)
    for vote in (vote for vote in votes if vote is not None):
        kinds = np.where(kinds == Kind.UNKNOWN, vote, kinds)
    return kinds


def _by_type(table: Table, header: str, holds_both: bool) -> np.ndarray | None:
    is_flag = words_of(header) in (("is", "substation"), ("is", "oss"))
    is_type = set() < set(words_of(header)) - _HEADER_FILLERS <= _TYPE_HEADERS
    if not (is_flag or is_type or holds_both or set(words_of(header)) <= _DESCRIPTIONS):
        return None
    texts = table.texts(header)
    values = {text.casefold() for text in texts.unique()}
    if is_flag or (is_type and holds_both and values == {"t", "s"}):
        is_substation = texts.str.casefold().isin(_YES if is_flag else ["s"])
        return np.where(is_substation, Kind.SUBSTATION, Kind.TURBINE)
    if len(values) > MOST_TYPES:
        return None
    has_digits = texts.str.contains(r"\d").to_numpy(bool)  # This is a model, such as V164.
    spelled_out = np.where(has_digits, Kind.UNKNOWN, kinds_of(texts, Certainty.MAY_MEAN_MORE))
    if not is_type and not set(_NODES) <= set(spelled_out):
        return None
    if Kind.TURBINE not in spelled_out:  # The column lists models or foundations.
        kinds = kinds_of(texts)
        are_few = (kinds == Kind.SUBSTATION).mean() <= 0.5  # A "4 MW platform" is a turbine.
        return kinds if holds_both and are_few else kinds_of(texts, Certainty.PLAIN)
    kinds = kinds_of(texts)
    unknown = (kinds == Kind.UNKNOWN) & (texts != "").to_numpy() & ~has_digits
    if unknown.any() and (is_type or holds_both) and not table.is_filtered_by(header):
        raise _unknown_types(table, header, texts[np.isin(kinds, _NODES)], texts[unknown])
    return kinds


def _unknown_types(table: Table, header: str, known: pd.Series, unknown: pd.Series) -> Exception:
    every = pd.concat([known, unknown]).unique()
    values = ", ".join("'{}'".format(value.replace("'", "''")) for value in every)
    text = tr(
        "in the column {column!r}, some rows are turbines and others are: {values}. Delete "
        "those, or list the values that count in a filter. This one keeps them all: {example}",
        column=header,
        values=listing(unknown.unique()),
        example=f'FILE|subset="{header}" IN ({values})',
    )
    return table.error(text)


def _by_name(names: pd.Series, holds_both: bool) -> np.ndarray | None:
    """Mark a few rows named like "OSS 1" or "Met mast". If many are, they are turbines."""
    kinds = kinds_of(names, Certainty.MAY_MEAN_MORE if holds_both else Certainty.PLAIN)
    few = np.isin(kinds, (Kind.SUBSTATION, Kind.OTHER))
    return np.where(few, kinds, Kind.UNKNOWN) if few.sum() <= len(names) / 3 else None
