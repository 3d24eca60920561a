"""This module sizes all feeders of a layout under the limits on a path.

A *group* is a set of links that are sized together: a feeder, or the feeders that open links join.
A ring can be open at several places, so a layout may come in several *versions*, and each group
takes its best one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy

from ...base.arrays import Flags, Floats, Ints
from ...base.jit import compiled
from ...model.problem import Problem
from ..loading import Loading, links_upstream
from .branching import Shortlist, Workspace, new_workspace, size_feeder
from .feeder import BUSBAR, CableData, Feeder, cable_data, powers_of


class Version(NamedTuple):
    """A `Version` is a layout with its loads. `extra_cost` is by link, and the same for any type."""

    loading: Loading
    extra_cost: Floats


class Options(NamedTuple):
    """`Options` are ways to size each group. The arrays are by option, and then by group.

    `cost` is the true one. `nominal_loss` is the loss at the nominal voltage, which a price on the
    loss weighs, and `loss` is that of the load flow. `overload` adds up the units of load that the
    types fall short of. An option that does not exist has an infinite breach.
    """

    version: Ints
    cable: Ints  # by option and link
    cost: Floats
    nominal_loss: Floats
    loss: Floats
    overload: Floats
    breach: Floats


class Sized(NamedTuple):
    """`Sized` is a layout with its types. The arrays are by link, and have their group's breach."""

    version: Ints
    cable: Ints
    breach: Floats
    overload: float
    cost: float
    nominal_loss: float
    loss: float

    @property
    def rank(self) -> tuple[float, float, float]:
        return self.overload, float(self.breach.sum()), self.cost


class Groups:
    """`Groups` hold a layout's versions as compiled code reads them.

    In each version, the rows of all groups follow each other, from the places in `_starts`. Each
    group begins with a row for its busbar. `_rows` has the row of each link, by version.
    """

    def __init__(
        self,
        problem: Problem,
        versions: list[Version],
        length: Floats,
        circuits: Ints,
        stated: Ints,
    ) -> None:
        self.problem, self.stated, self.length = problem, stated, length
        self._cables, self._versions = cable_data(problem), versions
        self.group = group_of_links(problem.turbine_count, versions[0].loading.ends)
        self._starts = np.r_[0, np.cumsum(np.bincount(self.group) + 1)]
        self._derating = np.minimum(circuits, len(problem.types_by_circuits)) - 1
        self._feeders, self._rows = zip(*(self._feeder_of(each.loading) for each in versions))

    def _feeder_of(self, loading: Loading) -> tuple[Feeder, Ints]:
        ends, load, rated_load = loading
        # A parent carries more than its child, and an open link nothing.
        place = np.argsort(np.lexsort((-load, self.group)))
        row = place + self.group + 1
        in_group = np.r_[row - self._starts[self.group], BUSBAR]
        at_first, at_second = in_group[links_upstream(self.problem, ends, load)].T
        power = np.where(load, powers_of(self.problem).take(ends[:, 0], mode="clip"), 0)
        other = np.where(load, at_second, at_first)
        fields = at_second, other, self.length, load, rated_load, self._derating, self.stated, power
        feeder = Feeder._make(np.zeros(self._starts[-1], each.dtype) for each in fields)
        for target, values in zip(feeder, fields):
            target[row] = values
        return feeder, row

    def options(self, offered: Flags, loss_price: float, fully: bool, slots: int = 1) -> Options:
        """Return up to `slots` options for each version and group, among the `offered` types.

        They are the cheapest if each MW of nominal loss costs `loss_price` more.
        """
        cables, losses = self._cables, self.problem.nominal_losses
        priced = cables._replace(
            loss_price=cables.loss_price + loss_price * losses, is_offered=offered
        )
        work = new_workspace(np.diff(self._starts).max(), len(offered), fully, slots)
        parts = []
        for number, ((_, load, rated_load), extra_cost) in enumerate(self._versions):
            by_group = np.zeros((3, slots, len(self._starts) - 1))
            found = Shortlist(np.zeros((slots, self._starts[-1]), np.int64), *by_group)
            _size_groups(priced, self._feeders[number], self._starts, work, found)
            cable = found.cable[:, self._rows[number]]
            price = cables.cost_per_m[cable] + cables.loss_price[cable] * load**2.0
            cost = self._sums(self.length * price + extra_cost)
            nominal = self._sums(self.length * losses[cable] * load**2.0)
            short = self._sums(np.maximum(0, rated_load - cables.capacity[self._derating, cable]))
            version = np.full(slots, number)
            parts.append(Options(version, cable, cost, nominal, found.loss, short, found.breach))
        return Options(*map(np.concatenate, zip(*parts)))

    def _sums(self, by_link: Floats) -> Floats:
        return np.array([np.bincount(self.group, each) for each in by_link])

    def best(self, offered: Flags, loss_price: float, fully: bool) -> Sized:
        """Return the layout in which each group has its best option at this price on the loss."""
        options = self.options(offered, loss_price, fully)
        priced = options.cost + loss_price * options.nominal_loss
        return self.with_options(
            options, np.lexsort((priced, options.breach, options.overload), axis=0)[0]
        )

    def with_options(self, options: Options, chosen: Ints) -> Sized:
        """Return the layout in which each group has its `chosen` option."""
        own, by_link = (chosen, np.arange(len(chosen))), chosen[self.group]
        amounts = options.overload, options.cost, options.nominal_loss, options.loss
        return Sized(
            options.version[by_link],
            options.cable[by_link, np.arange(len(by_link))],
            options.breach[own][self.group],
            *(float(each[own].sum()) for each in amounts),
        )


def group_of_links(turbine_count: int, ends: Ints) -> Ints:
    """Return each link's group. Links that meet at a turbine are in one."""
    link, side = np.nonzero(ends < turbine_count)
    entries = np.ones(len(link)), (link, len(ends) + ends[link, side])
    graph = scipy.sparse.coo_array(entries, shape=(len(ends) + turbine_count,) * 2)
    labels = scipy.sparse.csgraph.connected_components(graph, directed=False)[1]
    return np.unique(labels[: len(ends)], return_inverse=True)[1]


@compiled
def _size_groups(
    cables: CableData, rows: Feeder, starts: Ints, work: Workspace, found: Shortlist
) -> None:
    """Size each group, and write its shortlist into `found`, whose amounts are by slot and group."""
    for group in range(len(starts) - 1):
        own, size = slice(starts[group], starts[group + 1]), starts[group + 1] - starts[group]
        feeder = Feeder(
            rows.parent[own],
            rows.other[own],
            rows.length[own],
            rows.load[own],
            rows.rated_load[own],
            rows.derating[own],
            rows.stated[own],
            rows.power[own],
        )
        size_feeder(cables, feeder, size, work)
        for slot in range(len(found.cable)):
            found.breach[slot, group] = work.found.breach[slot]
            found.loss[slot, group] = work.found.loss[slot]
            for row in range(size):
                found.cable[slot, starts[group] + row] = work.found.cable[slot, row]
