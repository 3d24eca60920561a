"""Positions that are valid numbers, but cannot be what the user means."""

from __future__ import annotations

import numpy as np
import shapely

from ..algorithms.arrays import Floats
from ..algorithms.control import Control
from ..errors import InputError
from ..messages import listing, tr

SAME_POSITION_M = 0.1
FAR_M = 100_000


def check_positions(
    points: Floats, names: tuple[str, ...], turbine_count: int, control: Control
) -> None:
    on_earth = np.isfinite(points.sum(axis=1))
    nodes = shapely.points(np.where(on_earth[:, None], points, 1e12))
    turbines, substations = np.split(nodes, [turbine_count])
    distance = np.r_[_distances(turbines, substations), _distances(substations, turbines)]
    far = np.flatnonzero((distance > FAR_M) | ~on_earth)
    if len(far) and (far.max() >= turbine_count or not on_earth.all()):
        text = tr(
            "These nodes lie more than {limit} km from every turbine: {names}. Are x and y "
            "swapped, or is a CRS wrong?",
            limit=FAR_M // 1000,
            names=listing(
                names[node] for node in far if node >= turbine_count or not on_earth[node]
            ),
        )
        raise InputError(text)
    if len(far):
        text = tr(
            "These turbines lie more than {limit} km from every substation: {names}.",
            limit=FAR_M // 1000,
            names=listing(names[node] for node in far),
        )
        control.warn(text)

    # Exact twins first: thousands at one spot would be millions of pairs.
    _, first, group = np.unique(points, axis=0, return_index=True, return_inverse=True)
    pairs = np.array([first[group.ravel()], np.arange(len(points))])
    if len(first) == len(points):
        pairs = shapely.STRtree(nodes).query_nearest(nodes, SAME_POSITION_M, exclusive=True)
    twins = [f"{names[a]} = {names[b]}" for a, b in pairs.T if a < b]
    if twins:
        raise InputError(tr("Two nodes stand at one position: {names}.", names=listing(twins)))


def _distances(points: np.ndarray, others: np.ndarray) -> Floats:
    return shapely.STRtree(others).query_nearest(points, return_distance=True, all_matches=False)[1]
