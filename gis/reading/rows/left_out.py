"""This module tells the user of the rows that were not picked."""

from __future__ import annotations

from typing import Any

from ....algorithms.base.arrays import Flags
from ....algorithms.base.control import Control
from ....messages import listing, tr
from ..tables.table import GROUP, Form, Table
from ..tables.words import vocabulary, words_of

_NAMES = vocabulary("id name label nr bezeichnung")
_OWN = vocabulary("turbine wtg wea node asset object objekt feature structure point")


def name_headers(table: Table) -> list[str]:
    """Return the columns that hold the rows' own names. A "Parent ID" names another row."""
    if table.form is Form.HEADERLESS:
        return table.headers[:1]
    return [h for h in table.single_headers if set() < set(words_of(h)) - _OWN <= _NAMES]


def log_left_out(table: Table, left_out: Flags, control: Control, as_warning: bool = True) -> None:
    if not left_out.any():
        return
    rows = table.rows(left_out)
    names: Any = rows.frame.index
    if table.form is Form.DRAWING or (table.form is Form.FOLDERS and len(rows) > 5):
        names = [f"{name} ({count})" for name, count in rows.texts(GROUP).value_counts().items()]
    elif headers := name_headers(rows):
        names = [f"{row} ({name})" for row, name in rows.texts(headers[0]).items()]
    text = table.about(tr("left out, as they are something else: {names}.", names=listing(names)))
    (control.warn if as_warning else control.info)(text)
