"""What the links of a layout carry and cost, with each route as if it were alone."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..model.network import Network, Sections
from ..model.opening import Duty, Laid, duty_of
from ..model.parents import link_loads
from ..model.problem import Problem
from ..model.totals import totals_of
from .links import Links, ends_of, parents_of


def duty_in(problem: Problem, links: Links, laid: Ints) -> Duty:
    ends = ends_of(links, laid)
    if problem.rules.has_rings:
        return duty_of(problem, Laid.freely(ends, links.length[laid]))
    load = link_loads(parents_of(links, laid), problem.turbine_load)
    return Duty(ends, load, load)


def cable_prices(problem: Problem, links: Links, laid: Ints) -> Floats:
    """For a metre of each. An overloaded one counts as full."""
    return problem.prices.by_load[np.minimum(duty_in(problem, links, laid).need, problem.max_load)]


def cost_in(problem: Problem, links: Links, laid: Ints) -> float:
    ends, load, need = duty_in(problem, links, laid)
    cable = problem.prices.best_cable(load, need)
    sections = Sections(np.arange(len(laid)), cable, links.length[laid])
    unlaid = Network(
        problem.turbine_count, ends, np.zeros(0), load, load == 0, sections, links.ground[laid]
    )
    return totals_of(problem, unlaid).total_cost
