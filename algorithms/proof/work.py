"""This module defines *work*, which the proof counts instead of time.

A budget in seconds would make a result depend on the computer. So each step is charged by what it
does, which is mostly simplex pivots. One unit of work is about a second of one core. Budgets are
given for 100 turbines, and grow in proportion to the farm. A larger budget buys a higher bound with
more time.
"""

from typing import NamedTuple

WORK_OF_A_PIVOT = 2.1e-7  # for each row of the master problem
WORK_OF_A_SET = 1e-5  # for each turbine and each fraction that the tabu search tries
WORK_OF_AN_ITERATION = 0.02  # besides its pivots and its tabu search
WORK_OF_A_RING_ITERATION = 0.009  # besides its pivots and its pricing
WORK_OF_A_PRICING_STEP = 2e-9  # for each arc that the pricing of rings looks at
FIRST_WORK = 3.0  # for the bound before any branching, for 100 turbines
SMALL_FARM = 50  # A smaller farm gets the work of this many turbines.


class ProofWork(NamedTuple):
    """`ProofWork` is the proof's budget for 100 turbines: before the first search, and in all."""

    first: float
    total: float


WORK = {
    "quick": ProofWork(1.2, 1.2),
    "normal": ProofWork(FIRST_WORK, 4.2),
    "thorough": ProofWork(12.0, 40.0),
}
LONGER_WORK = {  # Rings take longer to price, and each set of types needs a program of its own.
    "quick": ProofWork(FIRST_WORK, FIRST_WORK),
    "normal": ProofWork(FIRST_WORK, 10.0),
    "thorough": ProofWork(12.0, 60.0),
}


def work_scale(turbine_count: int) -> float:
    """Return the factor that turns a budget for 100 turbines into one for this farm."""
    return max(turbine_count, SMALL_FARM) / 100
