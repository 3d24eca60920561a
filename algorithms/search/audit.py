"""This module finds the rules that a layout under search still breaks, and words the errors."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import InfeasibleError
from ...messages import listing, tr
from ..base.arrays import Flags, Ints, among
from ..model.parents import feeder_heads, substation_loads
from ..model.problem import Problem
from ..routes.conflicts import crossed_links
from ..routes.links import ends_of, parents_of
from ..routes.loading import sized
from .choices import Choices


class Audit(NamedTuple):
    """An `Audit` marks, for each rule, the turbines whose cables take part in breaking it."""

    blocked: Flags
    conflict: Flags
    overload: Flags
    substation_overload: Flags
    extra_feeders: Flags
    branch: Flags
    quota: Flags  # The feeders' number or sizes are wrong, or a ring's two share a trench.
    full_passage: Flags
    breach: Flags  # No cable types keep the electrical limits.

    @property
    def violators(self) -> Flags:
        """Mark the turbines that take part in breaking any rule."""
        return np.any(np.array(self), axis=0)

    @property
    def is_geometric(self) -> bool:
        """Tell whether a link is blocked or in conflict, which other routes might mend."""
        return bool(self.blocked.any() or self.conflict.any())


def audit(choices: Choices, laid: Ints) -> Audit:
    problem, links, in_passage = choices.problem, choices.links, choices.in_passage[laid]
    ends, parent, count = ends_of(links, laid), parents_of(links, laid), problem.turbine_count
    head = feeder_heads(parent)
    rules, substation = problem.rules, parent[head] - count
    too_many = np.bincount(ends[:, 1], minlength=problem.node_count) > rules.most_incoming
    in_conflict = crossed_links(links, laid) if rules.has_conflicts else np.zeros(len(laid), bool)
    sizing = sized(problem, links, laid)[1]
    return Audit(
        turbines_of(ends, links.blocked[laid]),
        turbines_of(ends, in_conflict),
        turbines_of(ends, sizing.overload > 0),
        (substation_loads(problem, parent) > rules.substation_capacity)[substation],
        too_many[count:][substation],
        too_many[:count],
        _misses_quota(problem, head) | _ends_in_one_trench(problem, ends, head),
        turbines_of(ends, in_passage @ (in_passage.sum(axis=0) > choices.passages.capacity)),
        turbines_of(ends, sizing.breach > 0),
    )


def turbines_of(ends: Ints, links: Flags) -> Flags:
    """Mark the turbines at which these links of a layout start."""
    return np.bincount(ends[:, 0], links) > 0


def _ends_in_one_trench(problem: Problem, ends: Ints, head: Ints) -> Flags:
    """Mark the turbines of each ring whose two kept feeders lie in one trench."""
    last = ends[problem.turbine_count :, 0]
    if not len(last):
        return np.zeros(len(head), bool)
    return np.isin(head, head[last][among(np.c_[last, head[last]], problem.kept_feeders_together)])


def _misses_quota(problem: Problem, head: Ints) -> Flags:
    size, together = np.bincount(head), problem.rules.feeders_together
    fewest, most = (together * each for each in problem.rules.feeder_sizes)
    wrong_count = problem.rules.feeder_count not in (None, together * np.count_nonzero(size))
    return (size[head] < fewest) | (size[head] > most) | wrong_count


def no_layout_found(problem: Problem, found: Audit, out_of_time: bool) -> InfeasibleError:
    """Return an error that names the turbines at fault, and the changes that may help."""
    if found.full_passage.any():
        return no_space(problem, found.full_passage)
    rules, geometry = problem.rules, found.is_geometric
    tight = (rules.substation_capacity < problem.total_load).any()
    is_steep = problem.ground is not None and problem.ground.has_steep_cells
    could_cross = not (rules.allow_crossings or rules.installation.separation)
    remedies = [
        (out_of_time, tr("raise the time limit")),
        *rules.remedies,
        (found.substation_overload.any() and tight, tr("raise the substation capacity")),
        (geometry and is_steep, tr("allow steeper ground")),
        (rules.straight, tr("allow bends")),
        (geometry and not rules.allow_crossings and rules.clearance > 0, tr("lower the clearance")),
        (rules.limits_branches and not rules.has_rings, tr("allow more cables at a turbine")),
        (found.overload.any() or not geometry, tr("add a thicker cable")),
        (geometry and could_cross, tr("allow crossings")),
    ]
    text = tr(
        "Found no layout that keeps every rule; the nearest fails at {names}. "
        "Try one of these: {remedies}.",
        names=listing(problem.names[turbine] for turbine in np.flatnonzero(found.violators)),
        remedies="; ".join(remedy for applies, remedy in remedies if applies),
    )
    return InfeasibleError(text)


def no_space(problem: Problem, is_faulty: Flags) -> InfeasibleError:
    remedies = [
        *problem.rules.installation.remedies,
        (True, tr("lower the cable spacing")),
        (True, tr("lower the clearance")),
        (True, tr("widen the passage")),
    ]
    text = tr(
        "Found no layout with room for the cables side by side; those from {names} have none. "
        "Try one of these: {remedies}.",
        remedies="; ".join(remedy for applies, remedy in remedies if applies),
        names=listing(problem.names[turbine] for turbine in np.flatnonzero(is_faulty)),
    )
    return InfeasibleError(text)
