"""These constants steer the recombination.

Work is counted in steps, not in seconds, so that a result does not depend on the computer. One step
is about the work of testing one column. A neighbourhood's size is its number of feeders.
"""

COLUMNS_PER_TURBINE = 60  # More columns offer more layouts, and slow the linear program.
ENTRIES_AT_ONCE = 60  # The linear program gets columns with so many entries a turbine at a time.
STEPS_PER_TURBINE = 500_000  # This caps the work of one recombination.
MOST_STEPS = 1_000_000  # This caps one neighbourhood, so that a hard one leaves work for others.
STEPS_TO_BEGIN = MOST_STEPS // 20  # Each neighbourhood is charged this, which caps their number.
STEPS_TO_COUNT = 4  # Counting a column's turbines is about this much more work than testing it.
MOST_COLUMNS = 80  # This is the greatest depth of the search, and so the size of its stack.

FIRST_SIZE, LEAST_SIZE, MOST_SIZE = 4, 2, MOST_COLUMNS // 2  # Larger ones gain more, in more steps.
SHRINK_BY = 2  # A neighbourhood grows by one, but one that is too large wastes `MOST_STEPS`.
WALK_PER_FEEDER = 50  # The walk that gathers feeders ends after so many moves, as it may be stuck.
NEAR_NEIGHBOURS = 8  # It moves only to these, since feeders that are far apart cannot trade.
