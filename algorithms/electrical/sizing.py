"""Sizing chooses a cable type for each link of a layout.

It is given whole feeders with their links' directions, so a limit that depends on the path from a
turbine to its substation belongs here. The one limit that it tests is each cable's capacity.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Floats, Ints
from ..model.network import Sections
from ..model.problem import Problem
from .catalogue import catalogue_of


class Loading(NamedTuple):
    """A `Loading` says, by link, what the feeders carry in normal operation."""

    ends: Ints  # Power flows from the first to the second.
    load: Ints
    rated_load: Ints  # The cable must be able to carry this, as a ring's must after a failure.


class Sizing(NamedTuple):
    """A `Sizing` holds the chosen cable types, and by link what they cost and fall short of."""

    sections: Sections  # Each has its cable type.
    investment: Floats  # by link
    loss_cost: Floats
    violation: Floats  # This is 0 for a link that keeps its limits.


def size(
    problem: Problem, loading: Loading, sections: Sections, circuits: Ints | int = 1
) -> Sizing:
    """Give each section that has no type yet the cheapest one that keeps the limits of its link.

    An overloaded link gets the type of a full one, and `violation` says by how many units of load
    its thinnest section falls short.
    """
    catalogue, (link, stated, length) = catalogue_of(problem), sections
    cheapest = catalogue.cheapest_type(loading.load, loading.rated_load, circuits)
    sections = Sections(link, np.where(stated == NONE, cheapest[link], stated), length)
    investment, loss_cost = catalogue.bill(length, sections.cable, loading.load[link])
    capacity = np.floor(catalogue.rating(sections.thinnest, circuits) + 1e-9)
    violation = np.maximum(0, loading.rated_load - capacity)
    return Sizing(sections, sections.by_link(investment), sections.by_link(loss_cost), violation)
