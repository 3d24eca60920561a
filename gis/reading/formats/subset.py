"""This module applies a `|subset=` filter with SQLite, where GDAL does not apply it."""

from __future__ import annotations

import re
import sqlite3
from contextlib import closing

import pandas as pd

from ....errors import InputError
from ....messages import tr
from ..tables.table import text_of

MOST_STEPS = 100_000_000  # SQLite's virtual machine takes some seconds for these.
_ALLOWED_ACTIONS = (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION)


def check_field_names(subset: str, fields: list[str]) -> None:
    """Refuse unknown quoted names. SQLite takes them for text, so that a typo would pass."""
    if re.search(r"\bselect\b", subset, re.IGNORECASE):  # A query names tables too.
        return
    known = {field.casefold() for field in fields}
    for name in re.findall(r"""'[^']*'|"((?:[^"]|"")+)\"""", subset):
        if name and name.replace('""', '"').casefold() not in known:
            raise wrong_filter(subset, fields)


def wrong_filter(subset: str, fields: list[str]) -> InputError:
    text = tr(
        "the filter {subset} is not understood. Put text in single quotes. The columns are: "
        "{columns}.",
        subset=subset,
        columns=", ".join(fields),
    )
    return InputError(text)


def filtered(frame: pd.DataFrame, subset: str) -> pd.DataFrame:
    geometry = getattr(frame, "active_geometry_name", None)
    fields = pd.DataFrame(frame.drop(columns=geometry) if geometry else frame)
    names = list(map(str, fields.columns))
    check_field_names(subset, names)
    columns = ", ".join('"{}" NUMERIC'.format(name.replace('"', '""')) for name in names)
    rows = ([text_of(cell) or None for cell in row] for row in fields.to_numpy(object))
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.execute(f"CREATE TABLE features ({columns})")
            marks = ", ".join("?" * len(names))
            database.executemany(f"INSERT INTO features VALUES ({marks})", rows)  # nosec B608
            # The filter is the user's own SQL. It may read this table, and no more.
            database.set_authorizer(lambda action, *_: int(action not in _ALLOWED_ACTIONS))
            database.set_progress_handler(lambda: 1, MOST_STEPS)
            query = f"SELECT _rowid_ - 1 FROM features WHERE ({subset})"  # nosec B608
            return frame.iloc[[place for (place,) in database.execute(query)]]
    except (sqlite3.Error, ValueError, TypeError, IndexError) as error:
        raise wrong_filter(subset, names) from error
