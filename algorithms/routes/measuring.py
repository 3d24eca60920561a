"""Give drawn candidates their length and their ground cost, and put them in order."""

from __future__ import annotations

import numpy as np

from ..base.geometry import as_points
from ..electrical.catalogue import catalogue_of
from ..ground.measure import measure_vertices, risers_at
from ..ground.surface import lines_over, surface_of
from ..model.allowance import ordered_length
from ..model.problem import Problem
from .links import Links, in_weight_order
from .rules import break_a_rule_alone

CLOSED_GROUND_COST = 10  # in multiples of the thickest cable on usual ground


def measured(problem: Problem, links: Links) -> Links:
    """Return the candidates measured and sorted."""
    return in_weight_order(with_measures(problem, links))[0]


def with_measures(problem: Problem, links: Links) -> Links:
    """Return the candidates measured. Those that break a rule alone are blocked.

    A route over closed ground is blocked too. It gets a high but finite ground cost, as a method
    may have to start from it.
    """
    count, blocked = len(links.ends), links.blocked
    if problem.ground is None:
        link = np.repeat(np.arange(count), np.diff(links.start))
        length = measure_vertices(as_points(links.vertex), link, count, problem.allowance)
        ground = np.zeros(count)
    else:
        along, ground = lines_over(surface_of(problem.ground), links.start, links.vertex)
        risers = risers_at(problem.ground, problem.points)[links.ends].sum(axis=1)
        length = ordered_length(problem.allowance, along) + risers
        blocked = blocked | np.isinf(ground)
        metre_price = catalogue_of(problem).price_by_load[-1] + problem.ground.usual_price
        ground = np.where(np.isinf(ground), CLOSED_GROUND_COST * length * metre_price, ground)
    links = links._replace(length=length, ground_cost=ground)
    blocked = blocked | break_a_rule_alone(links) | problem.rules.steering.forbids(links.ends)
    return links._replace(blocked=blocked)
