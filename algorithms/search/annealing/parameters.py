"""These constants steer the annealer for trees.

The annealer for rings shares the cooling, the penalties, the pool and the order of insertion.

Temperatures and penalties are multiples of the cost of a typical link, and a rate is a probability.
The first temperature and the length of a run are in `../efforts.py`.

A penalty rises while its rule is broken for more than `BROKEN_SHARE` of the time, and otherwise
falls. A high penalty finds valid layouts, and a low one lets the search pass between them.

In a good layout nearly all feeders are full, so a turbine can only change feeders if a whole chain
of others does. A *relaxed* run passes overloads along instead, and is seldom without one: it has
its own share and least penalty for overloads, and its own last temperature.

A larger ruin can make a larger change, but takes longer and is rejected more often.
"""

COLDEST = 0.02  # At this last temperature, a run accepts hardly any dearer layout.
PERIODS = 300  # The temperature and the penalties change this often in a run.
SHORTEST_PERIOD = 10  # Fewer iterations say too little about how often a rule is broken.
FIRST_PENALTY, LEAST_PENALTY, MOST_PENALTY = 1.0, 0.2, 1000.0
PENALTY_RISE, PENALTY_FALL = 1.15, 0.92  # Larger steps adapt sooner, and swing more.
BROKEN_SHARE = 0.3
RELAXED_COLDEST, RELAXED_LEAST_PENALTY, RELAXED_SHARE = 0.04, 0.05, 0.95
OVERLOAD_ALLOWED = 1.5  # A feeder may carry this multiple of its capacity, at a penalty.
FEEDER_FAULT_FACTOR = 20  # Feeders of a wrong number or size are the hardest fault to mend.

POOL_SLOTS_PER_TURBINE = 40  # With more slots, fewer feeders push each other out.
POOL_BELOW = 0.15  # Layouts at a higher temperature have little to offer to the pool.

MOST_FEEDERS = 4  # A ruin touches up to this many feeders.
LARGEST_CLUSTER = 5  # It takes up to this many single turbines out of each.
SUBTREE_RATE = 0.3  # It cuts just one link instead, so that a subtree can move as a whole.
FEEDER_RATE = 0.05  # The rest of the feeder comes loose too, so that it can get another head.
BRIDGE_RATE = 0.8  # A subtree behind the cluster is joined to the node before it, and stays put.

NEAR_FIRST_RATE, FAR_FIRST_RATE = 0.3, 0.2  # Otherwise, loose turbines return in a random order.
BLINK_RATE = 0.02  # A place is overlooked, so that one ruin can have several results.
