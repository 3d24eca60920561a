"""This module makes a `Network` from traced lines, with the types and open links that they name."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
import pandas as pd

from ...algorithms.base.arrays import NONE, Flags, Ints
from ...algorithms.base.control import Control
from ...algorithms.evaluate import evaluate
from ...algorithms.model.network import Network, Sections
from ...algorithms.model.problem import Problem
from ...messages import listing, tr
from ..reading.tables.table import GROUP, Form, Table
from .cad_layers import OPEN_ENDING, types_on
from .tracing import Traced

_MARKS = dict.fromkeys(("1", "1.0", "true", "yes", "ja", "wahr", "open", "offen"), True)
_MARKS |= dict.fromkeys(("", "0", "0.0", "false", "no", "nein", "falsch", "closed"), False)


def drawn_network(
    table: Table, traced: Traced, problem: Problem, control: Control, as_named: bool = True
) -> tuple[Network, Ints]:
    """Return the network, and the layer's row of each of its sections.

    A loop is open where the drawing says so. Without rings, it is open at the link that tracing has
    given to no turbine. Unless `as_named`, each line gets the best type for its load.
    """
    link, row, length = traced.sections
    stated = _stated_types(table, row, problem, control) if as_named else np.full(len(row), NONE)
    is_marked = ~np.isin(np.arange(len(traced.ends)), traced.link_of)
    if problem.rules.has_rings:
        is_marked = np.bincount(link, _open_rows(table)[row], len(traced.ends)) > 0
    sections = Sections(link, stated, length)
    network = evaluate(problem, traced.ends, traced.lines, sections, is_marked)
    if len(needed := np.unique(row[is_marked[link] & ~network.is_open[network.sections.link]])):
        text = tr(
            "these lines are marked as open, but are the only way to a substation, and are taken "
            "as closed: {features}.",
            features=listing(table.frame.index[needed]),
        )
        control.warn(table.about(text))
    return network, row


def named_types(table: Table, known: Collection[str]) -> pd.Series:
    """Return the type that each row names, or an empty text.

    In a DXF drawing, a line's CAD layer stands for one of the `known` types.
    """
    if table.has_column("cable_type"):
        return table.texts("cable_type")
    if table.form is not Form.DRAWING:
        return pd.Series("", table.frame.index, object)
    return types_on(table.texts(GROUP), known)


def _stated_types(table: Table, rows: Ints, problem: Problem, control: Control) -> Ints:
    """Return the index of the cable type that each of these rows names, or NONE."""
    known = {cable.name: index for index, cable in enumerate(problem.cable_types)}
    if table.has_column("cable_type"):
        names = table.texts("cable_type")
    else:  # A drawing may have CAD layers that name no type.
        names = pd.Series("", table.frame.index, object)
        if table.has_column(GROUP):
            on_layers = types_on(table.texts(GROUP), known)
            names = on_layers.where(on_layers.isin(list(known)), "")
        if not names.any():
            text = tr("it has no field cable_type, so each line gets the best type for its load.")
            control.warn(table.about(text))
            return np.full(len(rows), NONE)
    if unknown := sorted(set(names) - {"", *known}):
        text = tr("these cable types are not in the cable table: {names}.", names=listing(unknown))
        raise table.error(text)
    stated = names.map(known | {"": NONE}).to_numpy(np.int64)[rows]
    if (stated == NONE).any():
        text = tr(
            "these lines have no cable_type, so each gets the best type for its load: {features}.",
            features=listing(names.index[np.unique(rows[stated == NONE])]),
        )
        control.warn(table.about(text))
    return stated


def _open_rows(table: Table) -> Flags:
    """Return which rows are marked as open, by the field `open` or by their CAD layer's ending."""
    if not table.has_column("open"):
        if not table.has_column(GROUP):
            return np.zeros(len(table), bool)
        return table.texts(GROUP).str.endswith(OPEN_ENDING).to_numpy(bool)
    marks = table.texts("open").str.casefold()
    if unknown := sorted(set(marks) - set(_MARKS)):
        values = listing(map(repr, unknown))
        raise table.error(tr("the field open must be 1 or 0, not {values}.", values=values))
    return marks.map(_MARKS).to_numpy(bool)
