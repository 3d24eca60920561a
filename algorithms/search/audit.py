"""Which rules a layout under search still breaks, and what to tell the user if that stays so."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from sklearn.neighbors import KDTree

from ...errors import InfeasibleError
from ...messages import listing, tr
from ..base.arrays import Flags, Ints
from ..model.parents import feeder_heads, link_loads, substation_loads
from ..model.problem import Problem
from ..routes.conflicts import crossed_links
from ..routes.links import Links, parents_of


class Audit(NamedTuple):
    """For each rule, the turbines whose cables take part in breaking it."""

    blocked: Flags
    crossing: Flags
    overload: Flags
    substation_overload: Flags
    extra_feeders: Flags
    branch: Flags

    @property
    def troubled(self) -> Flags:
        return np.any(np.array(self), axis=0)


def audit(problem: Problem, links: Links, laid: Ints) -> Audit:
    parent, count = parents_of(links, laid), problem.turbine_count
    substation = parent[feeder_heads(parent)] - count
    too_many = np.bincount(parent, minlength=problem.node_count) > problem.rules.most_incoming
    return Audit(
        links.blocked[laid],
        np.zeros(count, bool) if problem.rules.allow_crossings else crossed_links(links, laid),
        link_loads(parent, problem.turbine_load) > problem.max_load,
        (substation_loads(problem, parent) > problem.rules.substation_capacity)[substation],
        too_many[count:][substation],
        too_many[:count],
    )


def refuse_crowded_nodes(problem: Problem) -> None:
    """Of two nodes within the clearance, only the cable between them could reach either."""
    clearance, count = problem.rules.clearance, problem.turbine_count
    if problem.rules.allow_crossings or problem.node_count < 3:
        return
    distance, near = KDTree(problem.points).query(problem.points[:count], 2)
    hopeless = (distance[:, 1] < clearance) & (
        (near[:, 1] < count) | (problem.substation_count == 1)
    )
    pairs = sorted({tuple(sorted(pair)) for pair in near[hopeless].tolist()})
    if pairs:
        text = tr(
            "No cable can keep a clearance of {clearance:g} m at these nodes, which stand closer "
            "together: {pairs}. Lower the clearance to {distance:.1f} m or less.",
            clearance=clearance,
            pairs=listing(f"{problem.names[a]}/{problem.names[b]}" for a, b in pairs),
            distance=np.floor(10 * distance[:, 1].min()) / 10,
        )
        raise InfeasibleError(text)


def no_layout_found(problem: Problem, found: Audit, out_of_time: bool) -> InfeasibleError:
    geometry = found.blocked.any() or found.crossing.any()
    tight = (problem.rules.substation_capacity < problem.total_load).any()
    remedies = [
        (out_of_time, tr("raise the time limit")),
        (problem.rules.limits_feeders, tr("allow more feeders")),
        (found.substation_overload.any() and tight, tr("raise the substation capacity")),
        (problem.rules.straight, tr("allow bends")),
        (geometry and problem.rules.clearance > 0, tr("lower the clearance")),
        (problem.rules.limits_branches, tr("allow branches")),
        (found.overload.any() or not geometry, tr("add a thicker cable")),
        (geometry, tr("allow crossings")),
    ]
    text = tr(
        "Found no layout that keeps every rule; the nearest fails at {names}. "
        "Try one of these: {remedies}.",
        names=listing(problem.names[turbine] for turbine in np.flatnonzero(found.troubled)),
        remedies="; ".join(remedy for applies, remedy in remedies if applies),
    )
    return InfeasibleError(text)


def no_room(problem: Problem, cramped: Flags) -> InfeasibleError:
    text = tr(
        "Found no layout with room for the cables side by side; those from {names} have none. "
        "Lower the cable spacing or the clearance, or widen the passage.",
        names=listing(problem.names[turbine] for turbine in np.flatnonzero(cramped)),
    )
    return InfeasibleError(text)
