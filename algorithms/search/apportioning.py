"""This module shares out the whole farm's limits among regions that are searched side by side."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Ints
from ..model.problem import Problem
from .region import FeederQuota


def apportioned(total: int, ideal: np.ndarray, least: Ints, most: Ints) -> Ints:
    """Return whole numbers near `ideal` that add up to `total`, as far as their limits allow."""
    share = np.clip(np.round(ideal).astype(np.int64), np.minimum(least, most), most)
    while missing := total - int(share.sum()):
        step = 1 if missing > 0 else -1
        able = np.flatnonzero(share < most if missing > 0 else share > least)
        if not len(able):
            break
        share[able[np.argmax(step * (ideal - share)[able] / np.maximum(1, ideal[able]))]] += step
    return share


def quotas_of(problem: Problem, turbines: Ints, present: Ints, load: Ints) -> list[FeederQuota]:
    """Return each region's quota, from its turbines, `present` feeders or rings, and load."""
    rules, together = problem.rules, problem.rules.feeders_together
    if rules.feeder_count is None:
        return [FeederQuota()] * len(turbines)
    fewest, most = rules.feeder_sizes
    least = np.maximum(-(-load // problem.feeder_or_ring_limit), -(-turbines // (together * most)))
    greatest = np.maximum(1, turbines // (together * fewest))
    counts = together * apportioned(rules.feeder_count // together, present, least, greatest)
    return [FeederQuota(count, fewest, most) for count in counts.tolist()]


def passage_shares(capacity: Ints, used: Ints, turn: int) -> Ints:
    """Return the cables that each region may lay through each passage.

    The shares follow what the regions have `used`, as those that use a passage are the likeliest to
    want more of it. Another region comes first in each `turn`, and so wins a tie.
    """
    order = np.roll(np.arange(len(used)), turn)
    shares = np.empty_like(used)
    for passage, own in enumerate(used[order].T):
        total = capacity[passage]
        ideal = own * total / max(1, own.sum())
        shares[order, passage] = apportioned(total, ideal, 0 * own, np.full(len(own), total))
    return shares
