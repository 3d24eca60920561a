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
MOST_NEIGHBOURS = 10  # A turbine is tried beside this many, as far ones seldom win.
UNUSABLE_PENALTY = 1.0  # This is low, as a later turbine may yet split an unusable link.
KEPT_REWARD = 1e4  # This also multiplies the price of a change, as it must outweigh all else.
