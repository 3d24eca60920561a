"""These checks test whether the figures that we report for a link fit its line and its load."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...messages import tr
from ..base.arrays import Flags, Floats
from ..model.network import Network
from ..model.problem import Problem
from .faults import TOLERANCE_M, Fault, FaultKind, at_node
from .ground import SAMPLING, are_priced_right
from .loads import Loads, is_type_justified
from .routes import lengths_to_order
from .trenches import is_digging_priced_right


def figure_faults(
    problem: Problem, network: Network, loads: Loads, rated_load: dict[int, int], cost: Floats
) -> Iterator[Fault]:
    """Yield a fault for each link whose ends, load, type, `cost` or ground cost are wrong.

    `rated_load` has the links of fully rated rings, which must be able to carry more than their own
    load. The ground cost of trenches is judged as a whole, and reported at the first link.
    """
    ends_on_its_nodes = _ends_on_its_nodes(problem, network)
    length = lengths_to_order(problem, network.routes)
    leeway, is_priced_right = np.full(len(length), 10 * TOLERANCE_M), np.ones(len(length), bool)
    if problem.ground is not None:  # With one sample more, all samples of a line lie elsewhere.
        leeway += SAMPLING * length * problem.ground.heights.is_given
    if problem.trenching is not None:
        is_priced_right[0] = is_digging_priced_right(problem, problem.trenching, network)
    elif problem.ground is not None:
        is_priced_right = are_priced_right(problem.ground, network.routes, network.ground_cost)
    lightest = int(problem.turbine_load.min())
    for link, turbine in enumerate(network.ends[:, 0].tolist()):
        name, laid = problem.names[turbine], problem.cable_types[network.cable[link]]
        if not ends_on_its_nodes[link]:
            text = tr("The cable from {name} does not end on its nodes.", name=name)
            yield at_node(problem, turbine, FaultKind.LOOSE_END, text)
        own = 0 if network.is_open[link] else loads.load[turbine]
        rated = max(own, rated_load.get(link, lightest))
        if not (
            network.load[link] == own
            and is_type_justified(problem, network.cable[link], own, rated, loads.factor[link])
            and abs(cost[link] / laid.cost_per_m - length[link]) <= leeway[link]
            and is_priced_right[link]
        ):
            text = tr("The load, type or cost of the cable from {name} is wrong.", name=name)
            yield at_node(problem, turbine, FaultKind.WRONG_FIGURE, text)


def _ends_on_its_nodes(problem: Problem, network: Network) -> Flags:
    tips = shapely.get_point(network.routes[:, None], [0, -1])
    miss = shapely.distance(tips, shapely.points(problem.points)[network.ends])
    return (miss <= 10 * TOLERANCE_M).all(axis=1)
