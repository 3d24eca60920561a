"""Random elliptical farms (Wenk 2017, section 4.2.1)."""

from __future__ import annotations

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...options import GenerateOptions
from ..base.arrays import Floats

AREA_PER_NODE = 2.0  # in squared spacings; random packing jams at about 1.44
TURBINES_PER_SUBSTATION = 42


class Ranges(NamedTuple):
    turbines: tuple[int, int]
    substations: tuple[int, int] | None
    aspect_ratio: tuple[float, float]
    tightness: tuple[float, float]


# Table 4.1, cut off at 1: a tighter farm has no layout. N5 is N3 on the complete graph.
RANGES = {
    None: Ranges((80, 80), None, (0.7, 0.7), (0.9, 0.9)),
    "N1": Ranges((10, 79), (1, 1), (0.7, 1), (1, 1)),
    "N2": Ranges((20, 79), (2, 7), (0.7, 1), (0.8, 1)),
    "N3": Ranges((80, 180), (4, 9), (0.5, 1), (0.81, 1)),
    "N4": Ranges((200, 499), (10, 39), (0.4, 1), (0.81, 1)),
    "N5": Ranges((80, 180), (4, 9), (0.5, 1), (0.8, 1)),
}


def random_farm(options: GenerateOptions) -> tuple[Floats, Floats, int]:
    """Turbines and substations around the origin, and one substation's capacity."""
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
    """Throw darts at an ellipse, and keep those at least 1 from all the earlier ones."""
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
        elif (misses := misses + 1) % 1000 == 0:  # a very thin ellipse can be full
            long_axis *= 1.02
    return np.array(kept)
