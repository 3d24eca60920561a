"""Every router ends in this stage, which makes its lines routes and tests the route rules.

The flat router, the router on the ground, the trench search and the export cables all end in
`finish`. Each of them knows the rules in its own, quicker way. This stage judges the lines as they
are drawn, so that a caller can try again before the validator would refuse the layout.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ..base.arrays import Flags, Ints
from ..base.geometry import Positions
from ..ground.measure import measure
from ..ground.surface import lines_over, surface_of
from ..model.problem import Problem
from .conflicts import crossed_links
from .links import links_along, shapes_of
from .rules import break_a_rule_alone

ROUNDING_M = 5e-4  # A route may come this much nearer to a node than the clearance.


def finish(problem: Problem, ends: Ints, lines: Sequence[Positions]) -> tuple[np.ndarray, Flags]:
    """Return the routes, and which of them break a rule. A kept route has been judged already.

    Each line runs from the first of its `ends` to the second.
    """
    links = links_along(problem, ends, lines)
    routes, rules = shapes_of(links, every := np.arange(len(ends))), links.rules
    links = links._replace(length=measure(routes, problem.allowance, problem.ground))
    is_faulty = break_a_rule_alone(links)
    if rules.has_pair_rules:  # Crossings are found below, where lines that touch count too.
        is_faulty |= crossed_links(links.with_crossings_allowed(), every)
    if problem.area is not None:
        is_faulty |= ~shapely.covers(problem.tolerant_area, routes)
    if problem.ground is not None and not problem.routes_on_ground:  # The router did not see it.
        is_faulty |= np.isinf(lines_over(surface_of(problem.ground), links.start, links.vertex)[1])
    if rules.clearance:
        is_faulty |= _pass_a_node(problem, ends, routes)
    if rules.forbids_crossings:
        is_faulty |= crowded_routes(problem, ends, routes)
    return routes, is_faulty & ~problem.rules.steering.keeps(ends)


def crowded_routes(problem: Problem, ends: Ints, routes: np.ndarray) -> Flags:
    """Find the bent routes that lack spacing or meet a route, and the routes that they disturb.

    Two straight routes need no test, as the search knows exactly whether those cross.
    """
    bent = np.flatnonzero(shapely.get_num_coordinates(routes) > 2)
    is_crowded = np.zeros(len(routes), bool)
    one, other = bends_too_near(problem, ends, routes, bent, np.arange(len(routes)))
    is_crowded[one] = is_crowded[other] = True
    one, other = shapely.STRtree(routes).query(routes[bent], "intersects")
    one = bent[one]
    meeting = ~shapely.relate_pattern(routes[one], routes[other], "FF*F*****") & (one != other)
    is_crowded[one[meeting]] = is_crowded[other[meeting]] = True
    is_crowded[bent] |= ~shapely.is_simple(routes[bent])
    return is_crowded


def bends_too_near(
    problem: Problem, ends: Ints, routes: np.ndarray, owners: Ints, others: Ints
) -> tuple[Ints, Ints]:
    """Return each pair of an owner and another route that passes its bend within the spacing."""
    rules = problem.rules.on_routes
    vertices, owner = shapely.get_coordinates(routes[owners], return_index=True)
    is_bend = (np.diff(owner, prepend=-1) == 0) & (np.diff(owner, append=-1) == 0)
    bends, owner = vertices[is_bend], owners[owner[is_bend]]
    index = shapely.STRtree(routes[others])
    bend, other = index.query(shapely.points(bends), "dwithin", distance=rules.spacing)
    one, other = owner[bend], others[other]
    excused = one == other
    for node in ends[one].T:
        near = np.hypot(*(bends[bend] - problem.points[node]).T) < rules.convergence - 1
        excused |= near & (node[:, None] == ends[other]).any(axis=1)
    return one[~excused], other[~excused]


def _pass_a_node(problem: Problem, ends: Ints, routes: np.ndarray) -> Flags:
    """Find the routes that enter the clearance of a node that is not one of their ends."""
    nodes, clearance = shapely.points(problem.points), problem.rules.on_routes.clearance
    route, node = shapely.STRtree(nodes).query(routes, "dwithin", distance=clearance - ROUNDING_M)
    return np.isin(np.arange(len(routes)), route[(node[:, None] != ends[route]).all(axis=1)])
