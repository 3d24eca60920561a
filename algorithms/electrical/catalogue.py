"""The catalogue says what a metre of the cheapest cable type costs for each load.

The price by load looks at one link alone. `sizing.py` may have to choose a dearer type, but never
finds a cheaper one, so the searches and the proof use that price as a lower bound.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Floats, Ints, unsigned
from ..base.caching import once_for_each
from ..base.jit import kernel
from ..model.cable_type import joints_in
from ..model.network import Sections
from ..model.problem import Problem


class TypeTable(NamedTuple):
    """A `TypeTable` holds the cable types as arrays, which compiled code can read."""

    capacity: Ints
    cost_per_m: Floats
    loss_price: Floats


class Catalogue:
    """A `Catalogue` prices the loads from 0 to the problem's `max_load`.

    `price_by_circuits` has a row for a trench of 1, 2, ... circuits, and `price_by_load` is its
    first row. A price never falls as the load grows. `usual_price` is that of a medium load, and
    ranks links whose load is not known yet. In the methods, `circuits` always counts the cables
    in a link's fullest trench.
    """

    def __init__(self, problem: Problem) -> None:
        self._capacity = np.array([[c.capacity for c in row] for row in problem.types_by_circuits])
        self.types = TypeTable(
            self._capacity[0],
            np.array([cable.cost_per_m for cable in problem.cable_types], float),
            np.array([cable.loss_price for cable in problem.cable_types], float),
        )
        self._rating = np.array([cable.capacity + cable.spare for cable in problem.cable_types])
        self._factors, self._max_load = np.array(problem.derating or [1.0]), problem.max_load
        # Of two types at one price, the one that carries more is the better.
        self._ranked = np.argsort(-self.types.capacity, kind="stable")
        loads, rows = np.arange(problem.max_load + 1), range(1, len(self._factors) + 1)
        prices = [self._prices(loads, loads, circuits).min(axis=-1) for circuits in rows]
        self._outage_price = _outage_price(problem)
        self.price_by_circuits: Floats = np.array(prices) + self._outage_price * loads
        self.price_by_load: Floats = self.price_by_circuits[0]
        self.usual_price = float(self.price_by_load[(problem.max_load + 1) // 2])

    def cheapest_type(
        self, load: Ints, rated_load: Ints, circuits: Ints | int, joints: Floats | None = None
    ) -> Ints:
        """Return the type that carries `rated_load` and costs least with the losses of `load`.

        A load above the problem's `max_load` counts as that. If derating leaves no type that is
        strong enough, the strongest is returned. `joints` adds to the price, by link and type.
        """
        load, rated_load = np.minimum(load, self._max_load), np.minimum(rated_load, self._max_load)
        prices = self._prices(load, rated_load, circuits)
        prices = prices if joints is None else prices + joints[:, self._ranked]
        return self._ranked[prices.argmin(axis=-1)]

    def prices_by_type(self, load: Ints, rated_load: Ints) -> Floats:
        """Return the price of a metre with one more axis for the types, or infinity if too thin."""
        prices = self._prices(load, rated_load, 1)[..., np.argsort(self._ranked)]
        return prices + self._outage_price * load[..., None]

    def price_and_rating(
        self, load: Ints, rated_load: Ints, circuits: int = 1
    ) -> tuple[Floats, Floats]:
        """Return the price of a metre of the cheapest type, without failures, and its rating."""
        cable = self.cheapest_type(load, rated_load, circuits)
        return np.add(*self.bill(1.0, cable, load)), self.rating(cable, circuits)

    def rating(self, cable: Ints, circuits: Ints | int) -> Floats:
        """Return the load that these types can carry after derating, without rounding it."""
        return self._rating[cable] * self.derating_factor(circuits)

    def derating_factor(self, circuits: Ints | int) -> Floats:
        return self._factors[self._row(circuits)]

    def bill(self, length: Floats | float, cable: Ints, load: Ints) -> tuple[Floats, Floats]:
        """Return the investment, and the present value of the losses, with these cable types."""
        _, cost_per_m, loss_price = self.types
        return length * cost_per_m[cable], length * loss_price[cable] * load**2.0

    def _row(self, circuits: Ints | int) -> Ints:
        """Return the row for these circuits. A trench that is too full has the last row."""
        return np.minimum(circuits, len(self._factors)) - 1

    def _prices(self, load: Ints, rated_load: Ints, circuits: Ints | int) -> Floats:
        """Return the price of a metre, with one more axis for the ranked types.

        A type that is too thin has an infinite price.
        """
        investment, losses = self.bill(1.0, self._ranked, load[..., None])
        fits = rated_load[..., None] <= self._capacity[:, self._ranked][self._row(circuits)]
        return np.where(fits, investment + losses, np.inf)


catalogue_of = once_for_each(Catalogue)


def joint_prices(problem: Problem, sections: Sections) -> Floats | None:
    """Return, by link and type, what the joints add to a metre, or None if they choose no type.

    Sizing for electrical limits knows no joints.
    """
    if not problem.rules.joint_price or problem.has_limits:
        return None
    length = sections.link_length[:, None]
    return problem.rules.joint_price * joints_in(length, problem.drum_lengths) / length.clip(1)


def likely_joint_cost(problem: Problem, ends: Ints, length: Floats) -> Floats | float:
    """Return what the joints of links cost before their loads are known.

    A feeder is taken to have the type for a full load, and any other link that for half of it.
    """
    if not problem.rules.joint_price:
        return 0.0
    loads = np.array([(problem.max_load + 1) // 2, problem.max_load])
    inner, feeder = problem.drum_lengths[catalogue_of(problem).cheapest_type(loads, loads, 1)]
    drum_length = np.where(ends[:, 1] >= problem.turbine_count, feeder, inner)
    return problem.rules.joint_price * joints_in(length, drum_length).astype(float)


def _outage_price(problem: Problem) -> float:
    """Return what failures cost for a metre of a link and a unit of its load.

    A failed link of a tree loses all that it carries. That of a ring does not, so rings get 0.
    """
    if problem.failures is None or problem.rules.has_rings:
        return 0.0
    return problem.failures.mean_mwh * problem.failures.price


@kernel
def link_cost(price_by_load: Floats, length: Any, load: Any) -> Any:
    """Return the cost of a link, or of an array of links, with the cheapest cable type."""
    return length * price_by_load[load]


@kernel
def cost_of_more_load(price_by_load: Floats, length: float, before: int, after: int) -> float:
    """Return by how much `link_cost` grows when the link stays and its load changes."""
    return length * (price_by_load[unsigned(after)] - price_by_load[unsigned(before)])


@kernel
def price_with_reserve(
    price_by_load: Floats, types: TypeTable, load: int, rated_load: int
) -> float:
    """Return the price of a metre that carries less than it is rated for, and so loses less."""
    price = price_by_load[unsigned(rated_load)]
    for cable in range(len(types.capacity)):
        if types.capacity[cable] >= rated_load:
            price = min(price, types.cost_per_m[cable] + types.loss_price[cable] * load**2)
    return price
