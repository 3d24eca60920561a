"""This module says how often cables fail, and how much energy the wind would have brought."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.jit import kernel

STEPS = 2048  # `Failures.excess` divides the range of the output into this many steps.
NARROWEST = 1e-6  # A beta distribution's variance must keep this share away from both extremes.


@dataclass(frozen=True, eq=False)
class Failures:
    """`Failures` holds the statistics of cable failures and of the wind.

    One cable fails at a time, and switching takes no time. `full_mwh` is the energy that a metre of
    cable would lose in a year, if each failure cut off one unit of load at full power. The output
    is a share of the rated power: `capacity_factor` is its mean, and `loss_factor` the mean of its
    square. `price` is the present value of one MWh in each year.
    """

    full_mwh: float
    capacity_factor: float
    loss_factor: float
    price: float = 0.0

    @property
    def mean_mwh(self) -> float:
        return self.full_mwh * self.capacity_factor

    @cached_property
    def excess(self) -> Floats:
        """Return, for each level from 0 to 1, the mean amount by which the output exceeds it.

        The output is taken to have the beta distribution with the given mean and mean square.
        """
        from scipy.special import betainc

        mean, output = min(self.capacity_factor, 1 - NARROWEST), np.linspace(0, 1, STEPS + 1)
        spread = (self.loss_factor - mean**2) / (mean - mean**2)
        size = 1 / np.clip(spread, NARROWEST, 1 - NARROWEST) - 1
        a, b = mean * size, (1 - mean) * size
        above = mean * betainc(b, a + 1, 1 - output) - output * betainc(b, a, 1 - output)
        return np.maximum(0, above)

    def require_a_distribution(self) -> None:
        """Raise `InputError` if no distribution of the output has both factors.

        Only rings need the distribution. Trees need only its mean.
        """
        least, most = self.capacity_factor**2, self.capacity_factor
        if not least - 1e-9 <= self.loss_factor <= most:
            text = tr(
                "No wind has a capacity factor of {mean:g} and a loss factor of {given:g}. The "
                "failures of rings need both: give a --loss-factor from {least:.3g} to {most:g}.",
                mean=self.capacity_factor,
                given=self.loss_factor,
                least=least,
                most=most,
            )
            raise InputError(text)


@kernel
def curtailed(excess: Floats, before: Ints, rating: Floats, failed: int, end: int) -> float:
    """Return the mean load that is held back while a link is down and the open link is closed.

    The power leaves over the links from the `failed` one to the `end`, which is the ring's first or
    last link. `before` has the load between the ring's beginning and each link.

    At each output, the most overloaded link decides how much is held back. As the output rises,
    links that carry ever more take over. So the load that is held back is a convex, piecewise
    linear function of the output, and each of its kinks adds one term from `excess` to the mean.
    """
    step, mean, load, limit = 1 if end > failed else -1, 0.0, 0, 0.0
    while True:
        output, next_load, next_limit = 1.0, 0, 0.0
        for link in range(end, failed, -step):
            carried = abs(before[link] - before[failed])
            if carried <= load:
                break
            if rating[link] - limit < output * (carried - load):
                output = (rating[link] - limit) / (carried - load)
                next_load, next_limit = carried, rating[link]
        if not next_load:
            return mean
        place = min(max(output, 0.0) * STEPS, STEPS - 1e-6)
        below, share = int(place), place - int(place)
        mean += (next_load - load) * (excess[below] * (1 - share) + excess[below + 1] * share)
        load, limit = next_load, next_limit
