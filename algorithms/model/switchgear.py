"""One rule covers the cables that meet at a node: it limits their number, and prices it.

Strings allow two cables at a turbine, a feeder limit is the most at a substation, and a bay's price
is paid for each cable there.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import UNLIMITED, Floats, Ints, frozen
from ..base.jit import kernel

CABLES_IN_A_STRING = 2


class Switchgear(NamedTuple):
    """`Switchgear` holds arrays by node. A turbine's own, outgoing cable counts too.

    A node takes at most `most` cables. The first `free` of them cost nothing, and each further one
    costs `price`.
    """

    most: Ints
    free: Ints
    price: Floats

    def frozen(self) -> Switchgear:
        most, free, price = self
        return Switchgear(frozen(most, np.int64), frozen(free, np.int64), frozen(price, np.float64))

    def pick(self, nodes: Ints) -> Switchgear:
        return Switchgear(self.most[nodes], self.free[nodes], self.price[nodes])

    def cost_with(self, ends: Ints) -> Floats:
        """Return the cost at each node of a layout with these links."""
        cables = np.bincount(ends.ravel(), minlength=len(self.price))
        return cost_of_more_cables(self, slice(None), 0, cables)

    @property
    def price_of_each(self) -> Floats:
        """Return what every cable into each node costs at least, whatever else ends there."""
        return np.where(self.free == 0, self.price, 0.0)


def switchgear_of(
    turbine_count: int,
    most_feeders: Ints,
    bay_price: float = 0.0,
    most_at_a_turbine: int = UNLIMITED,
    branch_price: float = 0.0,
) -> Switchgear:
    counts = turbine_count, len(most_feeders)
    return Switchgear(
        most=np.r_[np.full(turbine_count, most_at_a_turbine), most_feeders],
        free=np.repeat([CABLES_IN_A_STRING, 0], counts),
        price=np.repeat([branch_price, bay_price], counts),
    )


@kernel
def cost_of_more_cables(switchgear: Switchgear, node: Any, cables: Any, more: Any) -> Any:
    """Return the cost of `more` cables at a node that has `cables`.

    `more` may be negative. The arguments may also be arrays, for several nodes at once.
    """
    before = cables - switchgear.free[node]
    after = before + more
    return switchgear.price[node] * (after * (after > 0) - before * (before > 0))
