"""A network of cables: what every method gives, and what `check` finds in a drawing."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Floats, Ints


class Sections(NamedTuple):
    """Parts of links, each of one cable type. A drawn link may have several; ours have one."""

    link: Ints
    cable: Ints  # index of the cable type
    length: Floats


class Uses(NamedTuple):
    """One for each time that a link runs through a stretch of trench."""

    link: Ints
    stretch: Ints
    is_forward: Flags


class Trenches(NamedTuple):
    """By stretch: a trench between two places where its cables or its price change."""

    lines: np.ndarray
    circuits: Ints
    on_road: Flags
    length: Floats  # on the map
    digging: Floats  # at the trench's price
    cost: Floats  # with the raster, the zones and the crossings
    uses: Uses

    def fullest(self, link_count: int) -> Ints:
        circuits = np.ones(link_count, np.int64)
        np.maximum.at(circuits, self.uses.link, self.circuits[self.uses.stretch])
        return circuits

    def shares(self, link_count: int) -> Floats:
        """By link. The cables of a trench bear its cost in equal parts."""
        each = (self.cost / self.circuits)[self.uses.stretch]
        return np.bincount(self.uses.link, each, link_count).astype(float)


@dataclass(frozen=True, eq=False)
class Network:
    """Arrays are by link. In a method's network, link i is the cable of turbine i.

    The open links of its rings come after those.
    """

    turbine_count: int
    ends: Ints  # two nodes; power flows from the first to the second
    routes: np.ndarray  # of LineStrings in metres, from the first end to the second
    load: Ints
    is_open: Flags  # it carries nothing: it closes a loop, or has no way to a substation
    sections: Sections
    ground_cost: Floats
    trenches: Trenches | None = None
    need: Ints | None = None  # with rings: the load that each is rated for

    @property
    def rated_load(self) -> Ints:
        return self.load if self.need is None else self.need

    @cached_property
    def circuits(self) -> Ints:
        """In each link's fullest trench."""
        count = len(self.ends)
        return np.ones(count, np.int64) if self.trenches is None else self.trenches.fullest(count)

    @property
    def dug(self) -> tuple[np.ndarray, bool]:
        """The lines that pay for the ground, and whether they are joined as trenches are."""
        return (self.routes, False) if self.trenches is None else (self.trenches.lines, True)

    @cached_property
    def link_of(self) -> Ints:
        """By turbine: the link that takes its power away; NONE if it has none."""
        links, closed = np.full(self.turbine_count, NONE), np.flatnonzero(~self.is_open)
        links[self.ends[closed, 0]] = closed
        return links

    @cached_property
    def parent(self) -> Ints:
        """By turbine: the node that its power goes to in normal operation, or NONE."""
        parent, closed = np.full(self.turbine_count, NONE), self.ends[~self.is_open]
        parent[closed[:, 0]] = closed[:, 1]
        return parent

    @cached_property
    def length(self) -> Floats:
        return np.bincount(self.sections.link, self.sections.length, len(self.ends)).astype(float)

    @cached_property
    def cable(self) -> Ints:
        """The type that limits each link. The cable table has the thinnest first."""
        thinnest = np.full(len(self.ends), self.sections.cable.max(initial=0))
        np.minimum.at(thinnest, self.sections.link, self.sections.cable)
        return thinnest
