"""How often cables fail, and what the wind would have brought meanwhile."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...messages import tr
from ..base.arrays import Floats, Ints
from ..base.jit import kernel

STEPS = 2048  # of the output, in `Failures.excess`
NARROWEST = 1e-6  # of the widest spread: a beta distribution has neither none nor all of it


@dataclass(frozen=True, eq=False)
class Failures:
    """One cable fails at a time, and switching takes no time."""

    full_mwh: float  # a year, for a metre of cable that takes a unit of load with it at full power
    capacity_factor: float  # the mean output, over the rated one
    loss_factor: float  # the mean of its square
    price: float = 0.0  # the present value of one MWh in each year

    @property
    def mean_mwh(self) -> float:
        return self.full_mwh * self.capacity_factor

    @cached_property
    def excess(self) -> Floats:
        """For outputs from 0 to 1: the mean of what the output is above that."""
        from scipy.special import betainc

        mean, output = min(self.capacity_factor, 1 - NARROWEST), np.linspace(0, 1, STEPS + 1)
        spread = (self.loss_factor - mean**2) / (mean - mean**2)
        size = 1 / np.clip(spread, NARROWEST, 1 - NARROWEST) - 1
        a, b = mean * size, (1 - mean) * size
        return np.maximum(
            0, mean * betainc(b, a + 1, 1 - output) - output * betainc(b, a, 1 - output)
        )

    def require_a_distribution(self) -> None:
        """Strings need only the mean."""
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
    """The mean load that is held back while a ring's link is down, and the ring is closed.

    The power leaves over the links from the `failed` one to the `end`, which is the first or the
    last. `before` has the load between the ring's beginning and each link. At each output the most
    overloaded link decides; as the output rises, ever more loaded ones take over.
    """
    step, mean, load, room = 1 if end > failed else -1, 0.0, 0, 0.0
    while True:
        output, next_load, next_room = 1.0, 0, 0.0
        for link in range(end, failed, -step):
            carried = abs(before[link] - before[failed])
            if carried <= load:
                break
            if rating[link] - room < output * (carried - load):
                output = (rating[link] - room) / (carried - load)
                next_load, next_room = carried, rating[link]
        if not next_load:
            return mean
        place = min(max(output, 0.0) * STEPS, STEPS - 1e-6)
        below, share = int(place), place - int(place)
        mean += (next_load - load) * (excess[below] * (1 - share) + excess[below + 1] * share)
        load, room = next_load, next_room
