"""This module evaluates a layout: it turns links and routes into loads, types and totals.

Every method ends here, and so does a drawing that `check` reads. So the two cannot disagree on a
cost. Nothing here is compiled, which lets `check` start quickly.
"""

from __future__ import annotations

import numpy as np
import shapely

from .base.arrays import Flags, Floats, Ints
from .electrical.loading import Loading
from .electrical.opening import loading_of
from .electrical.outages import outages_of
from .electrical.sizing import Sizing, size
from .ground.measure import measure
from .ground.trenches import ground_by_link
from .model.cable_type import joints_in
from .model.network import Network, Sections, Totals
from .model.problem import Problem


def evaluate(
    problem: Problem,
    ends: Ints,
    routes: np.ndarray,
    sections: Sections | None = None,
    is_marked_open: Flags | None = None,
) -> Network:
    """Return the network of these links, which may come in any order and direction.

    A drawing gives its own `sections`, which keep their order, and may mark links as open. A
    section that states no type gets the best, and a loop with no mark is opened at its best link.
    """
    sections = sections or Sections.of(measure(routes, problem.allowance, problem.ground))
    # Derating can move the best opening of a ring, so the trenches are needed once before it.
    derates_rings = problem.derating and problem.rules.has_rings
    circuits = ground_by_link(problem, routes)[1] if derates_rings else None
    loading = loading_of(problem, ends, sections, circuits, is_marked_open)

    order = np.lexsort((loading.ends[:, 0], loading.load == 0))
    loading, routes = Loading(*(each[order] for each in loading)), routes[order]
    is_turned = loading.ends[:, 0] != ends[order, 0]
    routes[is_turned] = shapely.reverse(routes[is_turned])
    sections = sections._replace(link=np.argsort(order)[sections.link])

    ground_cost, circuits, trenches = ground_by_link(problem, routes)
    sizing = size(problem, loading, sections, circuits)
    outage_mwh = outages_of(problem, loading, sizing.sections, circuits)
    return Network(
        turbine_count=problem.turbine_count,
        routes=routes,
        **loading._asdict(),
        sections=sizing.sections,
        investment=sizing.investment,
        loss_cost=sizing.loss_cost,
        ground_cost=ground_cost,
        outage_mwh=outage_mwh,
        breach=sizing.breach,
        trenches=trenches,
        totals=add_up(problem, loading.ends, sizing, ground_cost, outage_mwh),
    )


def add_up(
    problem: Problem, ends: Ints, sizing: Sizing, ground_cost: Floats, outage_mwh: Floats
) -> Totals:
    """Return a layout's totals. This needs no routes, so a search can use it before routing."""
    by_node = np.split(problem.rules.switchgear.cost_with(ends), [problem.turbine_count])
    parts = sizing.investment, *by_node, sizing.loss_cost, ground_cost, outage_mwh
    investment, branches, bays, losses, ground, outage = (float(part.sum()) for part in parts)
    failures = outage * problem.failures.price if problem.failures else 0.0
    types = np.count_nonzero(np.bincount(sizing.sections.cable))
    type_cost = float(types * problem.rules.type_price)
    substations = problem.rules.cost_of_substations(problem.substations_in(ends))
    joints = float(joints_of(problem, sizing.sections).sum() * problem.rules.joint_price)
    costs = investment, bays, branches, losses, ground, failures, type_cost, substations, joints
    return Totals(
        total_cost=sum(costs),
        investment=investment,
        bay_cost=bays,
        branch_cost=branches,
        loss_cost=losses,
        ground_cost=ground,
        failure_cost=failures,
        type_cost=type_cost,
        substation_cost=substations,
        joint_cost=joints,
        total_length_m=float(sizing.sections.link_length.sum()),
        feeders=int((ends >= problem.turbine_count).sum()),
        cable_types=int(types),
    )


def joints_of(problem: Problem, sections: Sections) -> Ints:
    """Return the number of joints in each link."""
    return joints_in(sections.link_length, problem.drum_lengths[sections.thinnest])
