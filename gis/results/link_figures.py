"""This module reads what a cable layer's own fields and metadata say of its links, for `diff`."""

from __future__ import annotations

import math
from collections.abc import Collection

import numpy as np
import pandas as pd
import shapely

from ...algorithms.base.arrays import Floats
from ..farm.drawn_network import named_types
from ..farm.matched_links import LayoutLinks
from ..reading.tables.numbers import cell_of, numbers_in
from ..reading.tables.table import Table
from .fields import stored_name
from .noted_run import noted_figures

OTHER_COSTS = ("loss_cost", "ground_cost", "failure_cost", "joint_cost")


def link_figures(table: Table, links: LayoutLinks, types: Collection[str]) -> pd.DataFrame:
    """Return a row for each link, with NaN where the layer does not say.

    `cost` is that of the cable, and `total` is all that the link costs. `types` are the cable types
    that a drawing's CAD layers may stand for.
    """

    def shared_out(name: str, missing: float = math.nan) -> Floats:
        return _numbers(table, name, missing)[links.row] * links.share

    figures = {
        "from_id": [links.names.get(place, "") for place in links.ends[:, 0]],
        "to_id": [links.names.get(place, "") for place in links.ends[:, 1]],
        "type": named_types(table, types).to_numpy(object)[links.row],
        "length_m": shared_out("length_m"),
        "map_length_m": shapely.length(links.lines),
        "cost": shared_out("cost"),
        "total": shared_out("cost") + sum(shared_out(name, 0) for name in OTHER_COSTS),
        "load": _numbers(table, "load", math.nan)[links.row],
        "open": _numbers(table, "open", 0)[links.row] == 1,
    }
    return pd.DataFrame(figures)


def switchgear_cost(table: Table, figures: pd.DataFrame) -> float:
    """Return what belongs to no link, such as the bays and the substations, from the metadata.

    It is NaN unless the metadata is of these very links.
    """
    found = noted_figures(table)
    is_whole = math.isclose(found.get("investment", math.nan), figures["cost"].sum())
    cost = sum(
        found.get(key, 0) for key in ("bay_cost", "branch_cost", "type_cost", "substation_cost")
    )
    return cost if is_whole else math.nan


def _numbers(table: Table, name: str, missing: float) -> Floats:
    """Return a field's numbers, which a spreadsheet may have saved with its own separators."""
    if (header := stored_name(table, name)) is None:
        return np.full(len(table), missing, float)
    column = table.column(header)
    others = [table.column(each) for each in {header, "length_m", "cost"} if table.has_column(each)]
    found = numbers_in(table, column, list(map(cell_of, column)), others)
    return np.where(np.isfinite(found), found, np.nan)
