"""These constants steer the annealer for rings.

The cooling, the penalties and the order of insertion are those of `annealing/parameters.py`. A rate
is a probability. Penalties, rewards and margins are multiples of the cost of a typical link.

A larger ruin can make a larger change, but takes longer and is rejected more often.

The arrays have space for a ring with `SPACE_FOR_OVERLOAD` times the turbines that its cables can
carry, so a ring can be overloaded that far for a while, at a penalty. More makes all arrays wider.

An iteration is given up once its rough cost is `ROUGH_COST_MARGIN` above what would be accepted.
The margin is there because the exact cost can be lower: other feeders may straighten, and a fully
rated ring may have a better opening. A wider margin loses fewer good iterations, and takes longer.
"""

from typing import NamedTuple

TEMPERATURE_FACTOR = 3.0  # Rings anneal hotter than trees, as one move changes several links.
SPACE_FOR_OVERLOAD = 1.25
ROUGH_COST_MARGIN = 0.3

MOST_RINGS = 3  # A ruin takes turbines out of up to this many rings.
LONGEST_SEQUENCE = 8  # It takes up to this many out of each.
SPLIT_RATE = 0.4  # This often, turbines amid the sequence stay, so that two places change at once.
WHOLE_RING_RATE = 0.03  # This often, the first ring goes altogether, so that rings can get fewer.

NEW_RING_RATE = 0.03  # This often, the first turbine begins a ring, so that rings can get more.
BLINK_RATE = 0.02  # This often, a place is overlooked, so that one ruin can have several results.
CONFLICT_RATE = 0.5  # This often, insertions count conflicts, and do not rely on later detours.
UNUSABLE_PENALTY = 1.0  # This is low, as a later turbine may yet split an unusable link.
KEPT_REWARD = 1e4  # This also multiplies the price of a change, as it must outweigh all else.
TRADED_RANK = 3  # A move trades links to about this neighbour.


class Moves(NamedTuple):
    """`Moves` are the constants that depend on whether two links can be in conflict.

    Without conflicts, good rings have long links and pass through each other, so the moves reach
    far. With conflicts, such moves mostly tangle the cables, and are rejected after much work.

    A turbine is tried beside so many `neighbours`. If the moves `reach_far`, it is also tried in
    the best link of each changed ring, and the temperature grows with the links that are traded. A
    split sequence lies at both of its ring's feeders with the `both_ends_rate`. In a pooled run, an
    overload costs `pooled_overload` times as much, as the pool takes no such ring. A new ring pays
    the `handicap` share of an overload's penalty, as a second turbine seldom follows.
    """

    neighbours: int
    reach_far: bool
    both_ends_rate: float
    pooled_overload: float
    handicap: float


WITH_CONFLICTS = Moves(10, False, 0.0, 1.0, 0.0)
WITHOUT_CONFLICTS = Moves(6, True, 0.7, 200.0, 0.1)
