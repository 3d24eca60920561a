"""A `Network` of cables is what every method gives, and what `check` finds in a drawing."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, UNLIMITED, Flags, Floats, Ints


class Sections(NamedTuple):
    """Sections are the parts of links, each of one cable type.

    A drawn link may have several, and one of ours has exactly one.
    """

    link: Ints
    cable: Ints  # This is the index of the cable type, or NONE until it is chosen.
    length: Floats

    @classmethod
    def of(cls, length: Floats) -> Sections:
        """Make one section without a type for each link."""
        return cls(np.arange(len(length)), np.full(len(length), NONE), length)

    def by_link(self, amounts: Floats) -> Floats:
        """Add up the sections' amounts for each link. Every link must have a section."""
        return np.bincount(self.link, amounts).astype(float)

    @property
    def link_length(self) -> Floats:
        return self.by_link(self.length)

    @property
    def thinnest(self) -> Ints:
        """Return the type that limits each link, or NONE. The table has the thinnest first."""
        thinnest, is_chosen = np.full(len(self.link_length), UNLIMITED), self.cable != NONE
        np.minimum.at(thinnest, self.link[is_chosen], self.cable[is_chosen])
        return np.where(thinnest == UNLIMITED, NONE, thinnest)


class Totals(NamedTuple):
    """The totals of a layout have the names that they have in the summary.

    `bay_cost` pays for the switchgear at the substations, and `branch_cost` for that at turbines.
    """

    total_cost: float  # The methods minimise this.
    investment: float
    bay_cost: float
    branch_cost: float
    loss_cost: float
    ground_cost: float
    failure_cost: float
    type_cost: float
    substation_cost: float
    joint_cost: float
    total_length_m: float
    feeders: int
    cable_types: int


class TrenchUses(NamedTuple):
    """`TrenchUses` has one entry for each time that a link runs through a stretch of trench."""

    link: Ints
    stretch: Ints
    is_forward: Flags


class Trenches(NamedTuple):
    """`Trenches` holds arrays by stretch, which runs until its cables or its price change.

    `digging` is the cost at the price of the trench alone. `cost` adds the raster, the zones and
    the crossings.
    """

    lines: np.ndarray
    circuits: Ints
    on_road: Flags
    length: Floats  # in metres on the map
    digging: Floats
    cost: Floats
    uses: TrenchUses

    def fullest(self, link_count: int) -> Ints:
        """Return, for each link, the number of circuits in its fullest trench."""
        circuits = np.ones(link_count, np.int64)
        np.maximum.at(circuits, self.uses.link, self.circuits[self.uses.stretch])
        return circuits

    def shares(self, link_count: int) -> Floats:
        """Return what each link pays. The cables of a trench bear its cost in equal parts."""
        each = (self.cost / self.circuits)[self.uses.stretch]
        return np.bincount(self.uses.link, each, link_count).astype(float)


@dataclass(frozen=True, eq=False)
class Network:
    """A `Network` is an evaluated layout. Only `evaluate` makes one, and its arrays are by link.

    If every turbine is connected, link i is the cable of turbine i. The open links come last.
    """

    turbine_count: int
    ends: Ints  # Power flows from the first node to the second.
    routes: np.ndarray  # These LineStrings are in metres, and run the same way.
    load: Ints
    rated_load: Ints
    sections: Sections
    investment: Floats
    loss_cost: Floats
    ground_cost: Floats
    outage_mwh: Floats  # per year
    breach: Floats  # This is above 0 where sizing could not keep the electrical limits.
    trenches: Trenches | None
    totals: Totals

    @cached_property
    def is_open(self) -> Flags:
        """Tell which links carry nothing: they complete a loop, or reach no substation."""
        return self.load == 0

    @cached_property
    def circuits(self) -> Ints:
        """Return, for each link, the number of circuits in its fullest trench."""
        count = len(self.ends)
        return np.ones(count, np.int64) if self.trenches is None else self.trenches.fullest(count)

    @property
    def priced_lines(self) -> tuple[np.ndarray, bool]:
        """Return the lines that have a ground cost, and whether they are stretches of trench."""
        return (self.routes, False) if self.trenches is None else (self.trenches.lines, True)

    @cached_property
    def link_of(self) -> Ints:
        """Return, for each turbine, the link that takes its power away, or NONE."""
        links, closed = np.full(self.turbine_count, NONE), np.flatnonzero(~self.is_open)
        links[self.ends[closed, 0]] = closed
        return links

    @cached_property
    def parent(self) -> Ints:
        """Return, for each turbine, the node that gets its power in normal operation, or NONE."""
        parent, closed = np.full(self.turbine_count, NONE), self.ends[~self.is_open]
        parent[closed[:, 0]] = closed[:, 1]
        return parent

    @cached_property
    def length(self) -> Floats:
        return self.sections.link_length

    @cached_property
    def cable(self) -> Ints:
        """Return the type of each link. Where its sections differ, that is the thinnest."""
        return self.sections.thinnest

    def substation_loads(self, substation_count: int) -> Ints:
        nodes = self.turbine_count + substation_count
        return np.bincount(self.ends[:, 1], self.load, nodes)[self.turbine_count :].astype(np.int64)

    def renumbered(self, number: Ints) -> Network:
        """Give each node its new `number`. All nodes that have a link must get one."""
        return replace(self, ends=number[self.ends])

    def with_substation_cost(self, cost: float) -> Network:
        total = self.totals.total_cost - self.totals.substation_cost + cost
        return replace(self, totals=self.totals._replace(total_cost=total, substation_cost=cost))
