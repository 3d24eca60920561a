"""This module refuses positions that are valid numbers, but together cannot be a wind farm."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import shapely

from ....algorithms.base.arrays import Floats, Ints
from ....algorithms.base.control import Control
from ....errors import InputError
from ....messages import listing, tr

SAME_POSITION_M = 0.1
SPACING_M = (10, 20_000)  # Real turbines stand 100 to 3,000 m from their neighbours.
BESIDE_M = 30
WIDE_SPACING_M = 5_000
GAP_M = 20_000  # Nodes are apart if more than this, and more than ten spacings, lie between them.
FAR_M = 100_000
STRAY_SHARE = 0.25  # So small a share of the turbines, far from all others, is a mistake.


def check_positions(
    points: Floats,
    names: tuple[str, ...],
    turbine_count: int,
    clearance: float,
    swapped: Callable[[], Floats],
    control: Control,
) -> None:
    """Refuse or warn of nodes that are too near each other or too far apart.

    `points` are in metres. `swapped` returns them as they would be with x and y swapped in their
    file.
    """
    on_earth = np.isfinite(points).all(axis=1, keepdims=True)
    points = np.where(on_earth, points, 1e9 + 1e7 * np.arange(len(points))[:, None])
    _check_duplicates(points, names)
    spacing = _spacing(points[:turbine_count], names, clearance, control)
    turbines, substations = np.split(shapely.points(points), [turbine_count])
    distance = np.r_[_distances(turbines, substations), _distances(substations, turbines)]
    beside = np.flatnonzero(distance[:turbine_count] < min(BESIDE_M, spacing / 10))
    if len(beside):
        text = tr(
            "These turbines stand within {limit} m of a substation: {names}. If one is the "
            "substation itself, delete its row.",
            limit=BESIDE_M,
            names=listing(names[node] for node in beside),
        )
        control.warn(text)
    gap = max(GAP_M, 10 * spacing)
    if distance.max() <= min(gap, FAR_M):
        return

    def refuse(nodes: Ints, text: str) -> InputError:
        others = np.delete(points, nodes, axis=0)
        there = swapped()[nodes]
        fit = np.isfinite(there).all() and len(others)
        if fit and _distances(shapely.points(there), shapely.points(others)).max() <= gap:
            return InputError(f"{text} " + tr("They would fit with x and y swapped."))
        return InputError(f"{text} " + tr("Is a coordinate mistyped, or a CRS or a unit wrong?"))

    far = turbine_count + np.flatnonzero(distance[turbine_count:] > FAR_M)
    if len(far):
        text = tr(
            "These nodes lie more than {limit} km from every turbine: {names}.",
            limit=FAR_M // 1000,
            names=listing(names[node] for node in far),
        )
        raise refuse(far, text)
    for group in _groups_without_a_substation(points, turbine_count, gap):
        text = tr(
            "These turbines lie apart from all other nodes, {distance:,.0f} km from the nearest "
            "substation: {names}.",
            distance=distance[group].min() / 1000,
            names=listing(names[node] for node in group),
        )
        is_few = len(group) <= max(1, STRAY_SHARE * turbine_count) and len(group) < turbine_count
        if is_few or distance[group].min() > FAR_M:
            raise refuse(group, text)
        control.warn(text)


def _check_duplicates(points: Floats, names: tuple[str, ...]) -> None:
    # Exact duplicates come first, as thousands at one spot would make millions of pairs.
    _, first, group = np.unique(points, axis=0, return_index=True, return_inverse=True)
    pairs = np.array([first[group.ravel()], np.arange(len(points))])
    if len(first) == len(points):
        nodes = shapely.points(points)
        pairs = shapely.STRtree(nodes).query_nearest(nodes, SAME_POSITION_M, exclusive=True)
    duplicates = [f"{names[a]} = {names[b]}" for a, b in pairs.T if a < b]
    if duplicates:
        raise InputError(tr("Two nodes stand at one position: {names}.", names=listing(duplicates)))


def _spacing(turbines: Floats, names: tuple[str, ...], clearance: float, control: Control) -> float:
    """Return the median distance from a turbine to the next, and raise if no farm has it."""
    if len(turbines) < 3:
        return 0
    nodes = shapely.points(turbines)
    sample = nodes[:: 1 + len(nodes) // 500]
    _, nearest = shapely.STRtree(nodes).query_nearest(
        sample, return_distance=True, exclusive=True, all_matches=False
    )
    spacing = float(np.median(nearest))
    text = tr(
        "The turbines, such as {name}, stand {spacing:,.1f} m from their nearest neighbours, and "
        "no wind farm's do. Are the coordinates in another unit than that of their CRS?",
        name=names[0],
        spacing=spacing,
    )
    if not min(SPACING_M[0], clearance) <= spacing <= SPACING_M[1]:
        raise InputError(text)
    if spacing > WIDE_SPACING_M:
        control.warn(text)
    return spacing


def _groups_without_a_substation(points: Floats, turbine_count: int, gap: float) -> list[Ints]:
    """Return the groups of turbines that have no substation near, the smallest first.

    Nodes are thinned to a grid, so that the work does not grow with the number of pairs.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial import KDTree

    cells, cell = np.unique(np.round(points / (gap / 20)), axis=0, return_inverse=True)
    one, other = KDTree(cells).query_pairs(20, output_type="ndarray").T
    graph = coo_array((np.ones(len(one)), (one, other)), (len(cells),) * 2)
    group = connected_components(graph, directed=False)[1][cell.ravel()]
    unserved = np.setdiff1d(group[:turbine_count], group[turbine_count:])
    return sorted((np.flatnonzero(group == number) for number in unserved), key=len)


def _distances(points: np.ndarray, others: np.ndarray) -> Floats:
    return shapely.STRtree(others).query_nearest(points, return_distance=True, all_matches=False)[1]
