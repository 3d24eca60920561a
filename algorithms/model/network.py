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


@dataclass(frozen=True, eq=False)
class Network:
    """Arrays are by link. In a method's network, link i is the cable of turbine i."""

    turbine_count: int
    ends: Ints  # two nodes; power flows from the first to the second
    routes: np.ndarray  # of LineStrings in metres, from the first end to the second
    load: Ints
    is_open: Flags  # it carries nothing: it closes a loop, or has no way to a substation
    sections: Sections
    ground_cost: Floats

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
