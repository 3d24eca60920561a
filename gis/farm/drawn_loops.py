"""The loops of a drawn layout: open where it says so, and else at their best place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...algorithms.base.arrays import NONE, Flags, Ints
from ...algorithms.base.control import Control
from ...algorithms.model.opening import Laid, duty_of
from ...algorithms.model.problem import Problem
from ...messages import listing, tr
from ..reading.tables.table import GROUP, Table
from .cad_layers import OPEN_ENDING
from .tracing import Traced

_MARKS = dict.fromkeys(("1", "1.0", "true", "yes", "ja", "wahr", "open", "offen"), True)
_MARKS |= dict.fromkeys(("", "0", "0.0", "false", "no", "nein", "falsch", "closed"), False)


def opened(
    table: Table, traced: Traced, stated: Ints, circuits: Ints, problem: Problem, control: Control
) -> tuple[Traced, Ints]:
    """With its links' directions and loads, and the load that each must be rated for.

    `stated` has the cable type of each section, or NONE.
    """
    count, (link, row, length) = len(traced.ends), traced.sections
    is_marked = np.bincount(link, _open_rows(table)[row], count) > 0
    cable = np.full(count, len(problem.cable_types))
    np.minimum.at(cable, link[stated != NONE], stated[stated != NONE])
    cable[cable == len(problem.cable_types)] = NONE
    whole = np.bincount(link, length, count).astype(float)
    ends, load, need = duty_of(problem, Laid(traced.ends, whole, circuits, cable, is_marked))
    if len(needed := np.unique(row[(is_marked & (load > 0))[link]])):
        text = tr(
            "these lines are marked as open, but are the only way to a substation, and are taken "
            "as closed: {features}.",
            features=listing(table.frame.index[needed]),
        )
        control.warn(table.about(text))
    lines = np.where(ends[:, 0] == traced.ends[:, 0], traced.lines, shapely.reverse(traced.lines))
    return replace(traced, ends=ends, lines=lines, load=load), need


def _open_rows(table: Table) -> Flags:
    if not table.has_column("open"):
        if not table.has_column(GROUP):
            return np.zeros(len(table), bool)
        return table.texts(GROUP).str.endswith(OPEN_ENDING).to_numpy(bool)
    marks = table.texts("open").str.casefold()
    if unknown := sorted(set(marks) - set(_MARKS)):
        text = tr(
            "the field open must be 1 or 0, not {values}.", values=listing(map(repr, unknown))
        )
        raise table.error(text)
    return marks.map(_MARKS).to_numpy(bool)
