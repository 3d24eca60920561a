"""Pick the rows that are what the caller wants: a file may hold the whole farm, and more."""

from __future__ import annotations

import enum
import functools
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...algorithms.arrays import Flags
from ...algorithms.control import Control
from ...messages import listing, tr
from .drawings import with_labels, without_text
from .table import GROUP, Form, Table
from .words import vocabulary, words_of


class Kind(enum.IntEnum):
    UNKNOWN = 0
    TURBINE = enum.auto()
    SUBSTATION = enum.auto()
    BORDER = enum.auto()
    OBSTACLE = enum.auto()
    CABLE = enum.auto()
    OTHER = enum.auto()


_WORDS = {
    Kind.TURBINE: vocabulary(
        "turbine turbines turbinen windturbine windturbines wtg wtgs wt wea wka wec generator "
        "windkraftanlage windkraftanlagen windenergieanlage windenergieanlagen windrad mill mølle "
        "møller vindmølle vindmøller vindkraftverk turbin éolienne éoliennes aerogenerador "
        "aerogeneradores aerogeneratore aerogerador turbina windmolen"
    ),
    Kind.SUBSTATION: vocabulary(
        "substation substations oss osp onss umspannwerk umspannwerke umspannstation uw "
        "umspannplattform übergabestation transformerstation transformatorstation sousstation "
        "subestación subestação sottostazione onderstation"
    ),
    Kind.BORDER: vocabulary("border boundary boundaries lease grenze gebietsgrenze limite grens"),
    Kind.OBSTACLE: vocabulary("obstacle obstacles exclusion exclusions hindernis hindernisse"),
    Kind.CABLE: vocabulary("cable cables kabel route routes trasse"),
    Kind.OTHER: vocabulary(
        "mast masts metmast messmast windmessmast lidar sodar buoy label labels text crane "
        "hardstand kranstellfläche"
    ),
}
# These say it only where nothing else stands beside them: a "4 MW platform" is a turbine.
_ALONE = dict.fromkeys(vocabulary("anlage"), Kind.TURBINE) | dict.fromkeys(
    vocabulary("sub ss station platform transformer trafo converter poi poste pdl"), Kind.SUBSTATION
)
_FILLERS = vocabulary("wind offshore onshore site farm project park met ac hvac sous the layer")
_KIND_HEADERS = vocabulary("type typ tipo kind art role class category kategorie power layer")
_HEADER_FILLERS = vocabulary("node asset object objekt feature structure point element of")
_NAME_HEADERS = vocabulary("id name label nr bezeichnung")
_YES = ("1", "true", "yes", "y", "x", "ja", "wahr")
_NODES = (Kind.TURBINE, Kind.SUBSTATION)


@functools.lru_cache(maxsize=4096)
def _kind_of(text: str) -> tuple[Kind, bool]:
    """And whether the text says nothing else, but for a number or a letter."""
    words = [word for word in words_of(text) if not word.isdigit() and word not in _FILLERS]
    words = words[:-1] if len(words) == 2 and len(words[1]) == 1 else words
    if len(words) == 1 and words[0] in _ALONE:
        return _ALONE[words[0]], True
    words = ["substation"] if words == ["sub", "station"] else words
    kinds = [kind for kind, known in _WORDS.items() if known & set(words)]
    if len(kinds) != 1:
        return (Kind.OTHER if Kind.OTHER in kinds else Kind.UNKNOWN), False
    return kinds[0], set(words) <= _WORDS[kinds[0]]


def _kinds(texts: pd.Series, strictly: bool = False) -> np.ndarray:
    found = {text: _kind_of(text) for text in texts.unique()}
    kinds = {
        text: kind if alone or not strictly else Kind.UNKNOWN
        for text, (kind, alone) in found.items()
    }
    return np.array([kinds[text] for text in texts], np.int64)


def rows_of_nodes(table: Table, wanted: Kind, holds_both: bool, control: Control) -> Table:
    """`holds_both`: the user has given this one table for the turbines and the substations."""
    if table.form is Form.DRAWING:
        table = with_labels(table)
    if not len(table):
        return table
    kinds = _kinds_of_rows(table)
    if holds_both and wanted is Kind.SUBSTATION:
        keep = kinds == wanted
    else:
        keep = (kinds == wanted) | (kinds == Kind.UNKNOWN)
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
    expected = np.isin(kinds, _NODES) & holds_both
    _log_left_out(table, ~keep & ~expected, control)
    table, told = table.rows(keep), kinds[keep] == wanted
    if table.form in (Form.DRAWING, Form.FOLDERS):
        return _nodes_among_groups(table, told, control)
    return table


def _kinds_of_rows(table: Table) -> np.ndarray:
    """Each row gets the first kind that a column gives it: a type, then a name, then a layer."""
    grouped = table.form in (Form.DRAWING, Form.FOLDERS)
    columns = {h: table.texts(h) for h in table.headers if table.headers.count(h) == 1}
    words = {header: set(words_of(header)) - _HEADER_FILLERS for header in columns}
    groups = [header for header in ("BlockName", GROUP) if grouped and header in columns]
    votes = [
        _by_type(table, header, texts, bool(words[header]) and words[header] <= _KIND_HEADERS)
        for header, texts in columns.items()
        if header not in groups
    ]
    votes += [
        _by_name(texts)
        for header, texts in columns.items()
        if words[header] & _NAME_HEADERS or (table.form is Form.HEADERLESS and header == "1")
    ]
    votes += [_kinds(columns[header]) for header in groups if columns[header].nunique() > 1]
    kinds = np.full(len(table), Kind.UNKNOWN)
    for vote in (vote for vote in votes if vote is not None):
        kinds = np.where(kinds == Kind.UNKNOWN, vote, kinds)
    return kinds


def _by_type(table: Table, header: str, texts: pd.Series, is_type: bool) -> np.ndarray | None:
    values = {text.casefold() for text in texts.unique()}
    if words_of(header) in (("is", "substation"), ("is", "oss")):
        return np.where(texts.str.casefold().isin(_YES), Kind.SUBSTATION, Kind.TURBINE)
    if is_type and values == {"t", "s"}:
        return np.where(texts.str.casefold() == "s", Kind.SUBSTATION, Kind.TURBINE)
    if len(values) > 50:  # names or numbers
        return None
    plain = _kinds(texts, strictly=True)
    if not is_type:
        spelled_out = not any(character.isdigit() for value in values for character in value)
        return plain if spelled_out and set(_NODES) <= set(plain) else None
    kinds = _kinds(texts)
    unknown = (kinds == Kind.UNKNOWN) & (texts != "").to_numpy()
    if unknown.any() and any(_kind_of(t) == (Kind.TURBINE, True) and t.isalpha() for t in values):
        turbine = texts[plain == Kind.TURBINE].iloc[0].replace("'", "''")
        text = tr(
            "in the column {column!r}, some rows are turbines and others are: {values}. Delete "
            "those, or pick the rows that count with a filter, as in {example}.",
            column=header,
            values=listing(texts[unknown].unique()),
            example=f"FILE|subset=\"{header}\"='{turbine}'",
        )
        raise table.error(text)
    return kinds


def _by_name(names: pd.Series) -> np.ndarray | None:
    """A few rows called "OSS 1" or "Met mast". If many are, turbines are named after them."""
    kinds = _kinds(names, strictly=True)
    # Initials such as SS or UW, with a long number, may be those of a farm.
    few = np.isin(kinds, (Kind.SUBSTATION, Kind.OTHER))
    few &= ~names.str.fullmatch(r"(?i)(ss|uw)\W?\d{2,}").to_numpy(bool)
    return np.where(few, kinds, Kind.UNKNOWN) if few.sum() <= len(names) / 3 else None


def _nodes_among_groups(table: Table, told: Flags, control: Control) -> Table:
    if told.any():
        _log_left_out(table, ~told, control)
        table = table.rows(told)
    table = _of_best_dimension(table, [(0,), (1, 2)], control)
    if told.any() or table.picked:
        return table
    for header in filter(table.has_column, (GROUP, "BlockName")):
        _require_one_group(table, header, control)
    return table


def rows_of_shapes(table: Table, wanted: Kind, control: Control) -> Table:
    if table.form not in (Form.DRAWING, Form.FOLDERS):
        return table
    if table.form is Form.DRAWING:
        table = without_text(table)
    groups = table.texts(GROUP)
    told, plain = _kinds(groups) == wanted, _kinds(groups, strictly=True)
    keep = (plain == wanted) | (plain == Kind.UNKNOWN)
    if wanted is Kind.BORDER and told.any():
        keep = told
    if keep.any() and (told.any() or wanted is not Kind.OBSTACLE):
        _log_left_out(table, ~keep, control, wanted is Kind.OBSTACLE)
        table = table.rows(keep)
    if wanted is Kind.CABLE:
        return _of_best_dimension(table, [(1,)], control)
    if wanted is Kind.BORDER:
        table = _of_best_dimension(table, [(2,), (1,)], control)
        are_lines = (shapely.get_dimensions(table.geometry) == 1).any()
        if are_lines and not (told.any() or table.picked):
            _require_one_group(table, GROUP, control)
    return table


def _of_best_dimension(table: Table, choices: list[tuple[int, ...]], control: Control) -> Table:
    dimension = shapely.get_dimensions(table.geometry)
    for keep in (np.isin(dimension, choice) for choice in choices):
        if keep.any():
            _log_left_out(table, ~keep, control)
            return table.rows(keep)
    return table


def _require_one_group(table: Table, header: str, control: Control) -> None:
    """Folders sort one thing. A drawing's layers and blocks hold all sorts of things."""
    groups = table.texts(header).unique()
    if len(groups) < 2:
        return
    if table.form is Form.FOLDERS:
        text = tr(
            "these folders are read together: {names}. FILE|layername=NAME picks one.",
            names=listing(groups),
        )
        control.warn(table.about(text))
        return
    text = tr(
        "its names do not tell which of these are meant: {names}. Pick them with a filter, as in "
        "{example}.",
        names=listing(map(repr, groups)),
        example=f"FILE|subset={header} IN ('A', 'B')",
    )
    raise table.error(text)


def _log_left_out(table: Table, left_out: Any, control: Control, grave: bool = True) -> None:
    if not left_out.any():
        return
    rows = table.rows(left_out)
    names: Any = rows.frame.index
    if table.form is Form.DRAWING or (table.form is Form.FOLDERS and len(rows) > 5):
        names = [f"{name} ({count})" for name, count in rows.texts(GROUP).value_counts().items()]
    elif headers := [h for h in rows.headers if set(words_of(h)) & _NAME_HEADERS or h == "1"]:
        names = [f"{row} ({name})" for row, name in rows.texts(headers[0]).items()]
    text = table.about(tr("left out, as they are something else: {names}.", names=listing(names)))
    (control.warn if grave else control.info)(text)
