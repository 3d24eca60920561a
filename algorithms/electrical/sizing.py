"""Sizing chooses a cable type for each link of a layout.

Without electrical limits, each link gets the cheapest type for its load. With them, a link's type
depends on other links, and `limits/` chooses. That has compiled code, so it is imported only then.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Floats, Ints
from ..model.network import Sections
from ..model.problem import Problem
from .catalogue import catalogue_of, joint_prices
from .loading import Loading


class Sizing(NamedTuple):
    """A `Sizing` holds the chosen cable types, and by link what they cost and fall short of.

    `overload` is in units of load. `breach` is above 0 for all links of a feeder, or of a farm, for
    which no types keep the electrical limits. It is 0 if all types were stated.
    """

    sections: Sections  # Each has its cable type.
    investment: Floats  # by link
    loss_cost: Floats
    overload: Floats
    breach: Floats


def size(
    problem: Problem, loading: Loading, sections: Sections, circuits: Ints | int = 1
) -> Sizing:
    """Give the sections that have no type yet the cheapest ones that keep the limits.

    If none do, they get the types that come nearest. An overloaded link gets that of a full one.
    """
    catalogue, (link, stated, length) = catalogue_of(problem), sections
    joints = joint_prices(problem, sections)
    best = catalogue.cheapest_type(loading.load, loading.rated_load, circuits, joints)
    breach = np.zeros(len(best))
    if problem.has_limits and (stated == NONE).any():
        from .limits.groups import Groups, Version
        from .limits.types import with_best_types

        versions, circuits = [Version(loading, breach)], np.broadcast_to(circuits, len(best))
        groups = Groups(problem, versions, sections.link_length, circuits, sections.thinnest)
        _, best, breach, *_ = with_best_types(groups)
    sections = Sections(link, np.where(stated == NONE, best[link], stated), length)
    investment, loss_cost = map(
        sections.by_link, catalogue.bill(length, sections.cable, loading.load[link])
    )
    capacity = np.floor(catalogue.rating(sections.thinnest, circuits) + 1e-9)
    return Sizing(
        sections, investment, loss_cost, np.maximum(0, loading.rated_load - capacity), breach
    )
