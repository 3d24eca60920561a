"""This module generates random elliptical farms, as in Wenk (2017), section 4.2.1."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...options import GenerateOptions
from ..base.arrays import Floats

AREA_PER_NODE = 2.0  # This leaves a margin, as random packing jams at about 1.44 spacings².
MOST_MISSES, GROWTH = 1000, 1.02  # The ellipse grows after so many misses, as it may be full.
TURBINES_PER_SUBSTATION = 42  # This is the capacity of a substation in the thesis.


class Ranges(NamedTuple):
    """`Ranges` are the intervals from which a set of farms draws its properties.

    The *tightness* is the number of turbines over the capacity of all substations. The sets N1 to
    N5 follow the thesis's table 4.1, but the aspect ratio and the tightness end at 1, since a
    tighter farm has no layout. N5 has farms like those of N3, which the thesis solves on the
    complete graph.
    """

    turbines: tuple[int, int]
    substations: tuple[int, int] | None
    aspect_ratio: tuple[float, float]
    tightness: tuple[float, float]


RANGES = {
    None: Ranges((80, 80), None, (0.7, 0.7), (0.9, 0.9)),
    "N1": Ranges((10, 79), (1, 1), (0.7, 1), (1, 1)),
    "N2": Ranges((20, 79), (2, 7), (0.7, 1), (0.8, 1)),
    "N3": Ranges((80, 180), (4, 9), (0.5, 1), (0.81, 1)),
    "N4": Ranges((200, 499), (10, 39), (0.4, 1), (0.81, 1)),
    "N5": Ranges((80, 180), (4, 9), (0.5, 1), (0.8, 1)),
}


def random_farm(options: GenerateOptions) -> tuple[Floats, Floats, int]:
    """Return the turbines and the substations around the origin, and one substation's capacity."""
    rng = np.random.default_rng([options.seed, list(RANGES).index(options.preset)])
    ranges = RANGES[options.preset]
    turbines = options.turbines or int(rng.integers(*ranges.turbines, endpoint=True))
    usual = math.ceil(turbines / TURBINES_PER_SUBSTATION)
    low, high = ranges.substations or (usual, usual)
    substations = options.substations or int(rng.integers(low, high, endpoint=True))
    aspect_ratio = options.aspect_ratio or rng.uniform(*ranges.aspect_ratio)
    tightness = options.tightness or rng.uniform(*ranges.tightness)

    points = options.spacing * rng.permutation(_scatter(rng, turbines + substations, aspect_ratio))
    capacity = math.ceil(turbines / (tightness * substations) - 1e-9)
    return points[:turbines], points[turbines:], capacity


def _scatter(rng: np.random.Generator, count: int, aspect_ratio: float) -> Floats:
    """Draw random points in an ellipse, and keep those at least 1 from all earlier ones."""
    long_axis = math.sqrt(count * AREA_PER_NODE / (math.pi * aspect_ratio))
    kept: list[tuple[float, float]] = []
    nearby: dict[tuple[int, int], list[tuple[float, float]]] = defaultdict(list)
    misses = 0
    while len(kept) < count:
        radius, angle = long_axis * math.sqrt(rng.random()), math.tau * rng.random()
        dart = radius * math.cos(angle), aspect_ratio * radius * math.sin(angle)
        column, row = math.floor(dart[0]), math.floor(dart[1])
        if all(math.dist(dart, other) >= 1 for other in nearby[column, row]):
            kept.append(dart)
            misses = 0
            for step in range(9):
                nearby[column + step // 3 - 1, row + step % 3 - 1].append(dart)
        elif (misses := misses + 1) % MOST_MISSES == 0:
            long_axis *= GROWTH
    return np.array(kept)
