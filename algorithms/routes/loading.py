"""Work out what a layout of candidates carries and costs, with each route as if it were alone."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Floats, Ints
from ..electrical.catalogue import catalogue_of
from ..electrical.loading import Loading
from ..electrical.opening import loading_of
from ..electrical.outages import outages_of
from ..electrical.sizing import Sizing, size
from ..evaluate import add_up
from ..model.network import Sections, Totals
from ..model.parents import link_loads
from ..model.problem import Problem
from .links import Links, ends_of, parents_of


def loading_in(problem: Problem, links: Links, laid: Ints) -> Loading:
    """Return the links' loads. A tree has no ring to open, so compiled code can add them up."""
    ends = ends_of(links, laid)
    if problem.rules.has_rings:
        return loading_of(problem, ends, Sections.of(links.length[laid]))
    load = link_loads(parents_of(links, laid), problem.turbine_load)
    return Loading(ends, load, load)


def sized(problem: Problem, links: Links, laid: Ints) -> tuple[Loading, Sizing]:
    loading = loading_in(problem, links, laid)
    return loading, size(problem, loading, Sections.of(links.length[laid]))


def cable_prices(problem: Problem, links: Links, laid: Ints) -> Floats:
    """Return the price of a metre of each link. An overloaded one counts as full."""
    rated_load = loading_in(problem, links, laid).rated_load
    return catalogue_of(problem).price_by_load[np.minimum(rated_load, problem.max_load)]


def cost_in(problem: Problem, links: Links, laid: Ints) -> float:
    return totals_in(problem, links, laid, *sized(problem, links, laid)).total_cost


def totals_in(
    problem: Problem, links: Links, laid: Ints, loading: Loading, sizing: Sizing
) -> Totals:
    outage_mwh = outages_of(problem, loading, sizing.sections, 1)
    return add_up(problem, loading.ends, sizing, links.ground_cost[laid], outage_mwh)
