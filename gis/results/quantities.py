"""This module lists what a bidder must supply and lay. It names no price."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from ...algorithms.base.arrays import Floats, Ints
from ...algorithms.model.cable_type import CableType, joints_in
from .fields import fields_of
from .ground_layers import crossing_layer
from .schedule import export_tags_of, tags_of
from .site_record import SiteRecord
from .substation_layer import substation_layer
from .trench_layer import trench_kinds

METRES, PIECES = "m", "pcs"
Row = tuple[Any, ...]


def quantities_of(site: SiteRecord) -> pd.DataFrame:
    """Return a row for each item. The columns for the bidder are empty."""
    columns = fields_of("quantities")
    table = pd.DataFrame(_items(site), columns=columns[:4]).astype({"quantity": float})
    return table.reindex(columns=columns)


def drums_of(site: SiteRecord) -> pd.DataFrame:
    """Return a row for each drum, with the length on it and the cables that are cut from it."""
    rows = [row for _, cable, lengths in _cables(site) for row in _drum_rows(cable, lengths)]
    table = pd.DataFrame(rows, columns=["cable_type", "length_m", "tags"])
    return table.assign(drum=np.arange(1, len(table) + 1))[fields_of("drums")]


def _items(site: SiteRecord) -> Iterator[Row]:
    for prefix, cable, lengths in _cables(site):
        yield f"{prefix}cable", cable.name, METRES, lengths.sum()
        if cable.drum_length < np.inf:
            joints = joints_in(lengths.to_numpy(), cable.drum_length).sum()
            yield f"{prefix}drums", cable.name, PIECES, len(_drum_rows(cable, lengths))
            yield f"{prefix}joints", cable.name, PIECES, joints
        yield f"{prefix}terminations", cable.name, PIECES, 2 * len(lengths)
    substations = substation_layer(site.farm, site.network)
    for name, feeders in zip(substations["id"], substations["feeders"]):
        yield "bays", name, PIECES, feeders
    if site.network.trenches is not None:
        for name, own in trench_kinds(site.network.trenches):
            yield "trenches", name, METRES, own["length_m"].sum()
    crossings = crossing_layer(site.farm, site.network, site.exports)
    for (cable, barrier), own in crossings.groupby(["cable", "barrier"]):
        yield "export " * (cable == "export") + "crossings", barrier, PIECES, len(own)


def _cables(site: SiteRecord) -> Iterator[tuple[str, CableType, pd.Series]]:
    """Yield each type that is laid, after "export " if it is for that, with the lengths by tag."""
    network, tags = site.network, tags_of(site)
    lengths, laid = pd.Series(network.length[tags.index], tags), network.cable[tags.index]
    for cable in np.unique(laid):
        yield "", site.farm.problem.cable_types[cable], lengths[laid == cable]
    if (exports := site.exports) is not None and site.farm.grid is not None:
        lengths = pd.Series(exports.length, export_tags_of(site)).repeat(exports.circuits)
        laid = exports.cable.repeat(exports.circuits)
        for cable in np.unique(laid):
            yield "export ", site.farm.grid.cable_types[cable], lengths[laid == cable]


def _drum_rows(cable: CableType, lengths: pd.Series) -> list[Row]:
    """Return the type, the length and the tags on each drum. A long cable takes full ones first."""
    if cable.drum_length == np.inf:
        return []
    joints = joints_in(lengths.to_numpy(), cable.drum_length)
    rests = lengths - joints * cable.drum_length
    rows = [(cable.name, cable.drum_length, tag) for tag in lengths.index.repeat(joints)]
    shared = rests.groupby(_first_fit(rests.to_numpy(), cable.drum_length))
    return rows + [(cable.name, own.sum(), ", ".join(own.index)) for _, own in shared]


def _first_fit(lengths: Floats, drum_length: float) -> Ints:
    """Return each length's drum. The longest goes first, each on the first drum that has room."""
    room, drums = np.full(len(lengths), drum_length * (1 + 1e-6)), np.zeros(len(lengths), np.int64)
    for piece in np.argsort(-lengths, kind="stable"):
        drums[piece] = np.argmax(room >= lengths[piece])
        room[drums[piece]] -= lengths[piece]
    return drums
