"""What the whole farm must keep, shared out among regions that are searched side by side."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Ints
from ..model.problem import Problem
from .region import FeederQuota


def apportioned(total: int, wish: np.ndarray, least: Ints, most: Ints) -> Ints:
    """Whole numbers near `wish` that add up to `total`, as far as their limits allow."""
    share = np.clip(np.round(wish).astype(np.int64), np.minimum(least, most), most)
    while missing := total - int(share.sum()):
        step = 1 if missing > 0 else -1
        able = np.flatnonzero(share < most if missing > 0 else share > least)
        if not len(able):
            break
        share[able[np.argmax(step * (wish - share)[able] / np.maximum(1, wish[able]))]] += step
    return share


def quotas_of(problem: Problem, turbines: Ints, present: Ints, load: Ints) -> list[FeederQuota]:
    """By region, from its turbines, the feeders or rings that it has at `present`, and its load."""
    rules, together = problem.rules, problem.rules.feeders_together
    if rules.feeder_count is None:
        return [FeederQuota()] * len(turbines)
    fewest, most = rules.feeder_sizes
    least = np.maximum(-(-load // problem.feeder_or_ring_limit), -(-turbines // (together * most)))
    utmost = np.maximum(1, turbines // (together * fewest))
    counts = together * apportioned(rules.feeder_count // together, present, least, utmost)
    return [FeederQuota(count, fewest, most) for count in counts.tolist()]


def passage_shares(room: Ints, used: Ints, turn: int) -> Ints:
    """By region and gap. What is spare or missing is spread, with a new first region each turn."""
    order = np.roll(np.arange(len(used)), turn)
    rooms = np.empty_like(used)
    for passage, own in enumerate(used[order].T):
        # Those that use a gap are the likeliest to want more of it.
        wish = own * room[passage] / max(1, own.sum())
        rooms[order, passage] = apportioned(
            room[passage], wish, 0 * own, np.full(len(own), room[passage])
        )
    return rooms
