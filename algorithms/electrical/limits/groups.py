"""This module sizes all feeders of a layout under the limits on a path.

A *group* is a set of links that are sized together: a feeder, or the feeders that open links join.
A ring can be open at several places, so a layout may come in several *versions*, and each group
takes its best one.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Flags, Floats, Ints, Records
from ...base.jit import compiled
from ...model.problem import Problem
from ..loading import Loading, group_of_links, links_upstream
from .branching import FIGURES, Workspace, new_workspace, size_feeder
from .feeder import BUSBAR, CableData, cable_data, new_feeder, powers_of


class Version(NamedTuple):
    """A `Version` is a layout with its loads. `extra_cost` is by link, whatever its type."""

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

    In the `feeders` of each version, the rows of all groups follow each other, from the places in
    `starts`. Each group begins with a row for its busbar. `rows` has the row of each link, by
    version.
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
        self.starts = np.r_[0, np.cumsum(np.bincount(self.group) + 1)]
        self._derating = np.minimum(circuits, len(problem.types_by_circuits)) - 1
        self.feeders, self.rows = zip(*(self._feeder_of(each.loading) for each in versions))

    def _feeder_of(self, loading: Loading) -> tuple[Records, Ints]:
        ends, load, rated_load = loading
        # A parent carries more than its child, and an open link nothing.
        place = np.argsort(np.lexsort((-load, self.group)))
        row = place + self.group + 1
        in_group = np.r_[row - self.starts[self.group], BUSBAR]
        at_first, at_second = in_group[links_upstream(self.problem, ends, load)].T
        power = np.where(load, powers_of(self.problem).take(ends[:, 0], mode="clip"), 0)
        fields = {
            "parent": at_second,
            "other": np.where(load, at_second, at_first),
            "length": self.length,
            "load": load,
            "rated_load": rated_load,
            "derating": self._derating,
            "stated": self.stated,
            "power": power,
        }
        feeder = new_feeder(self.starts[-1])
        for name, values in fields.items():
            feeder[name][row] = values
        return feeder, row

    def options(self, offered: Flags, loss_price: float, fully: bool, slots: int = 1) -> Options:
        """Return up to `slots` options for each version and group, among the `offered` types.

        They are the cheapest if each MW of nominal loss costs `loss_price` more.
        """
        types, losses = self._cables.types, self.problem.nominal_losses
        priced = self._cables._replace(types=types.copy())
        priced.types["loss_price"] += loss_price * losses
        priced.types["is_offered"] = offered
        work = new_workspace(np.diff(self.starts).max(), len(offered), fully, slots)
        parts = []
        for number, ((_, load, rated_load), extra_cost) in enumerate(self._versions):
            found = np.zeros((slots, len(self.starts) - 1), FIGURES)
            by_row = np.zeros((slots, self.starts[-1]), np.int64)
            _size_groups(priced, self.feeders[number], self.starts, work, found, by_row)
            cable = by_row[:, self.rows[number]]
            price = types["cost_per_m"][0, cable] + types["loss_price"][0, cable] * load**2.0
            cost = self._sums(self.length * price + extra_cost)
            nominal = self._sums(self.length * losses[cable] * load**2.0)
            short = self._sums(np.maximum(0, rated_load - types["capacity"][self._derating, cable]))
            version = np.full(slots, number)
            parts.append(
                Options(version, cable, cost, nominal, found["loss"], short, found["breach"])
            )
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


@compiled
def _size_groups(
    cables: CableData, rows: Records, starts: Ints, work: Workspace, figures: Records, types: Ints
) -> None:
    """Size each group, and write its shortlist into `figures` by group, and `types` by row."""
    for group in range(len(starts) - 1):
        first, end = starts[group], starts[group + 1]
        size_feeder(cables, rows[first:end], work)
        for slot in range(len(figures)):
            figures[slot, group] = work.figures[slot]
            for row in range(first, end):
                types[slot, row] = work.types[slot, row - first]
