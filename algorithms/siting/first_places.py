"""This module guesses where substations should stand, from the turbines' positions alone."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist, pdist
from sklearn.cluster import KMeans

from ...errors import InfeasibleError
from ...messages import tr
from ..base import highs
from ..base.arrays import Floats, Ints
from .estimate import MOST_SAMPLED

MEDIAN_STARTS, MEDIAN_STEPS = 30, 60
LEAST_DISTANCE_M = 50.0  # Without it, a step would stick to a turbine that it happens to reach.


def k_means(turbines: Floats, load: Ints, fixed: Floats, count: int, seed: int) -> Floats:
    """Return centres for `count` more substations. Each fixed one replaces a centre near it."""
    clusters = KMeans(min(len(turbines), len(fixed) + count), n_init=10, random_state=seed)
    centres = clusters.fit(turbines, sample_weight=load).cluster_centers_
    taken = linear_sum_assignment(cdist(fixed, centres))[1][: len(centres) - count]
    return np.delete(centres, taken, axis=0).round(3)  # Threads change the last digits.


def k_medians(turbines: Floats, load: Ints, fixed: Floats, centres: Floats, seed: int) -> Floats:
    """Return as many places as there are `centres`, with the least sum of load times distance.

    Feeders cost by the distance, and k-means minimises its square. Weiszfeld's steps start from the
    centres, and then from the best places so far, of which one has jumped to a turbine.
    """
    rng = np.random.default_rng(seed)
    sample = rng.permutation(len(turbines))[:MOST_SAMPLED]
    turbines, load, best, least = turbines[sample], load[sample], centres, np.inf
    for attempt in range(MEDIAN_STARTS):
        places = np.r_[best, fixed]
        if attempt:
            places[rng.integers(len(centres))] = rng.choice(turbines)
        for _ in range(MEDIAN_STEPS):
            distances = cdist(turbines, places)
            nearest, distance = distances.argmin(axis=1), distances.min(axis=1)
            weight = load / distance.clip(LEAST_DISTANCE_M)
            total, *sums = (
                np.bincount(nearest, weight * by, len(places)) for by in (1, *turbines.T)
            )
            moves = np.flatnonzero(total[: len(centres)])
            places[moves] = np.transpose(sums)[moves] / total[moves, None]
        if distance @ load < least:
            best, least = places[: len(centres)], distance @ load
    return best.round(3)


def nearest_apart(places: Floats, centres: Floats, distance: float) -> Ints:
    """Return the index of a place near each centre.

    If the nearest places are too close to each other, a small integer program picks as many that
    keep the distance.
    """
    distances = cdist(centres, places)
    nearest = linear_sum_assignment(distances)[1]
    if (pdist(places[nearest]) >= distance).all():
        return nearest
    too_near = KDTree(places).query_pairs(distance - 1e-6, output_type="ndarray")
    pairs = np.arange(len(too_near)).repeat(2), too_near.ravel()
    at_most_one = csr_array((np.ones(too_near.size), pairs), (len(too_near), len(places)))
    model = highs.new_model(*np.full((2, 1), float(len(centres))), mip_max_nodes=1000)
    highs.add_columns(model, np.ones((1, len(places))), distances.min(axis=0))
    highs.add_rows(model, at_most_one, np.zeros(len(too_near)), np.ones(len(too_near)))
    highs.make_integer(model)
    highs.run_to_the_end(model)
    if not highs.has_solution(model):
        text = tr(
            "No {count} candidates were found that keep {distance:g} m from each other. Lower "
            "the node distance.",
            count=len(centres),
            distance=distance,
        )
        raise InfeasibleError(text)
    return np.flatnonzero(highs.column_values(model) > 0.5)
