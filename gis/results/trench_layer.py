"""This module gives the trenches as a layer, as rows of the bill, and as lanes for the map."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ...algorithms.base.arrays import Ints
from ...algorithms.model.network import Network, Trenches
from ..farm.farm import Farm

TYPES = {"circuits": np.int64, "surface": object, "length_m": float, "cost": float}


def trench_layer(farm: Farm, network: Network) -> gpd.GeoDataFrame:
    found = network.trenches
    fields = pd.DataFrame(columns=list(TYPES)) if found is None else _table(found)
    lines = np.zeros(0, object) if found is None else farm.lines_from_metres(found.lines)
    layer = gpd.GeoDataFrame(fields.astype(TYPES), geometry=lines, crs=farm.projection.crs)
    return farm.projection.as_output(layer)


def _table(trenches: Trenches) -> pd.DataFrame:
    surface = np.where(trenches.on_road, "road", "field")
    columns = trenches.circuits, surface, trenches.length, trenches.cost
    return pd.DataFrame(dict(zip(TYPES, columns)))


def trench_rows(trenches: Trenches) -> Iterator[tuple[Any, ...]]:
    """Yield the bill's rows, which count the stretches by their surface and their circuits.

    Their cost is that of the digging alone, as the ground has rows of its own.
    """
    for name, own in trench_kinds(trenches):
        yield f"trench: {name}", len(own), own["length_m"].sum(), own["cost"].sum()


def trench_kinds(trenches: Trenches) -> Iterator[tuple[str, pd.DataFrame]]:
    """Yield the stretches of each surface and number of circuits, with the cost of the digging."""
    table = _table(trenches).assign(cost=trenches.digging)
    for (surface, circuits), own in table.groupby(["surface", "circuits"]):
        yield f"{surface}, {circuits} {'circuit' if circuits == 1 else 'circuits'}", own


def lanes_of(trenches: Trenches, link_count: int) -> Ints:
    """Give each link a lane that no other link has in any of its trenches.

    A lane is a number of steps to one side, seen along the link. The longest links choose first,
    and each takes the free lane that is nearest to the middle.
    """
    link, stretch, is_forward = trenches.uses
    side, lanes = np.where(is_forward, 1, -1), np.zeros(link_count, np.int64)
    taken: list[set[int]] = [set() for _ in trenches.lines]
    for own in np.argsort(-np.bincount(link, trenches.length[stretch], link_count), kind="stable"):
        uses = list(zip(stretch[link == own].tolist(), side[link == own].tolist()))
        choices = (sign * step for step in itertools.count() for sign in (1, -1))
        lanes[own] = next(
            c for c in choices if all(c * direction not in taken[s] for s, direction in uses)
        )
        for each, direction in uses:
            taken[each].add(lanes[own] * direction)
    return lanes
