"""These checks judge the ground under the lines by samples along them.

The methods cut a line exactly at each cell and zone. Sampling shares no logic with that, but gives
only a range in which the true cost must lie.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...messages import tr
from ..base.arrays import Flags, Floats, Ints
from ..model.ground import OPEN, SEAM_M, STEEP, UNKNOWN, Ground
from ..model.problem import Problem
from .faults import Fault, FaultKind, link_name

STEP_M = 1.0  # The samples along a line are at most this far apart.
SAMPLING = 0.002  # Two samplings of one line may differ by this share of the figure.


def along_and_risers(ground: Ground, lines: np.ndarray) -> tuple[Floats, Floats]:
    """Return each line's length along the ground, and the length of its two risers."""
    from scipy.ndimage import map_coordinates

    along, risers = np.zeros((2, len(lines)))
    for number, line in enumerate(shapely.segmentize(lines, ground.height_step)):
        points = shapely.get_coordinates(line)
        places = np.array(ground.heights.places(points)) - 0.5
        height = map_coordinates(ground.heights.values, places, float, order=1, mode="nearest")
        along[number] = np.linalg.norm(np.diff(np.c_[points, height], axis=0), axis=1).sum()
        risers[number] = ground.risers * (-height[[0, -1]]).clip(0).sum()
    return along, risers


def closed_ground_faults(problem: Problem, ends: Ints, lines: np.ndarray) -> Iterator[Fault]:
    ground = problem.given_ground
    for pair, line in zip(ends, lines):
        sides, length = _samples(line)
        state = np.minimum(*(_state_at(ground, side) for side in sides))
        for code in np.unique(state[state != OPEN]):
            where = {"cable": link_name(problem, pair), "length": length[state == code].sum()}
            text = tr("The cable {cable} runs {length:,.0f} m where there is no data.", **where)
            if code == STEEP:
                text = tr("The cable {cable} runs {length:,.0f} m on too steep ground.", **where)
            kind = FaultKind.STEEP if code == STEEP else FaultKind.NO_DATA
            yield Fault(kind, text, tuple(sides[0][np.argmax(state == code)].tolist()))


def are_priced_right(ground: Ground, lines: np.ndarray, cost: Floats) -> Flags:
    least, most = (_by_samples(ground, lines) + _by_barriers(ground, lines)).T
    return (least <= cost) & (cost <= most)


def price_range(ground: Ground, trenches: np.ndarray) -> Floats:
    """Return the least and the most ground cost of all these trenches together.

    Trenches that meet on a barrier cross it once.
    """
    together = np.array([shapely.multilinestrings(trenches)])
    return _by_samples(ground, trenches).sum(axis=0) + _by_barriers(ground, together)[0]


def _by_samples(ground: Ground, lines: np.ndarray) -> Floats:
    """Return the least and the most that each line can pay for the raster and the zones.

    It is a range because a change of the price may lie anywhere between two samples.
    """
    zones, found = shapely.STRtree(ground.zones.shapes), np.zeros((len(lines), 2))
    dearest = ground.zones.price.max(initial=0) + ground.usual_price
    for number, line in enumerate(lines):
        sides, length = _samples(line)
        price = np.zeros((2, len(length)))
        if ground.prices.is_given:
            price += [ground.prices.at(side) for side in sides]
        for zone in zones.query(line, "dwithin", distance=2 * SEAM_M):
            inside = shapely.contains_xy(ground.zones.shapes[zone], sides[..., 0], sides[..., 1])
            price += ground.zones.price[zone] * inside
        cost = price.min(axis=0) @ length
        leeway = SAMPLING * cost + STEP_M * (np.abs(np.diff(price)).sum() + 4 * dearest) + 1e-6
        found[number] = cost - leeway, cost + leeway
    return found


def _by_barriers(ground: Ground, lines: np.ndarray) -> Floats:
    """Return what each line pays for crossings, without and with those at a barrier's end."""
    found = np.zeros((len(lines), 2))
    for line, barrier in shapely.STRtree(ground.barriers.shapes).query(lines, "intersects").T:
        shape = ground.barriers.shapes[barrier]
        places = shapely.get_parts(lines[line].intersection(shape).buffer(SEAM_M))
        counts = np.array([shapely.disjoint(places, shape.boundary).sum(), len(places)])
        found[line] += ground.barriers.price[barrier] * counts
    return found


def _samples(line: shapely.LineString) -> tuple[Floats, Floats]:
    """Return points to the line's left and right, and the length that each pair stands for."""
    sampled = shapely.segmentize(shapely.remove_repeated_points(line), STEP_M)
    points = shapely.get_coordinates(sampled)
    span = np.diff(points, axis=0)
    length = np.hypot(*span.T)
    aside = SEAM_M * span[:, ::-1] * [1, -1] / np.maximum(length, 1e-12)[:, None]
    return points[:-1] + span / 2 + np.array([aside, -aside]), length


def _state_at(ground: Ground, points: Floats) -> np.ndarray:
    state = np.full(len(points), OPEN)
    if ground.heights.is_given or ground.prices.is_given:
        state[((points < ground.extent[:2]) | (points > ground.extent[2:])).any(axis=1)] = UNKNOWN
    for closed in (ground.closed_heights, ground.closed_prices):
        if closed.is_given:
            state = np.maximum(state, closed.at(points))
    return state
