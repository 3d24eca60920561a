"""This module prices and polishes drafts, which are layouts as plain lines.

A draft belongs to no graph, so it carries a result from one round's graph into the next.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import NONE, Flags, Ints, ranges
from ..base.geometry import Positions
from .data import ProblemData
from .graph import GraphBuilder
from .layout import layout_along, objective_of, state_of
from .plan import lines_in, plan_of
from .polish import polish

MOST_POLISHES = 4  # Each further polish holds still the cables that the last one made too long.


class Draft(NamedTuple):
    """A `Draft` has a line for each turbine whose parent is not NONE. Its cost holds penalties."""

    parent: Ints
    lines: list[Positions]
    cost: float
    is_valid: bool


def polished_draft(
    builder: GraphBuilder, data: ProblemData, parent: Ints, lines: list[Positions]
) -> Draft:
    """Return the draft of these lines, polished unless the polish breaks a rule.

    A polished draft may cost a little more, as the polish gives up some cost to save vertices.
    """
    rough, held = _draft_of(builder, data, parent, lines), np.zeros(len(parent), bool)
    for _ in range(MOST_POLISHES if rough.lines else 0):
        fine = _draft_of(builder, data, rough.parent, _polished_lines(builder, data, rough, held))
        if not (lost := fine.parent != rough.parent).any():
            return fine if fine.cost < rough.cost + data.penalty / 2 else rough
        held |= lost
    return rough


def _draft_of(
    builder: GraphBuilder, data: ProblemData, parent: Ints, lines: list[Positions]
) -> Draft:
    """Price the lines, and leave out the cables that are too long or lie where none may."""
    graph = builder.graph_along(lines)
    state = state_of(graph, data, layout_along(graph, data, parent, lines))
    lines = [line for line, node in zip(lines, state.parent[parent != NONE]) if node != NONE]
    return Draft(state.parent, lines, *objective_of(data, state))


def _polished_lines(
    builder: GraphBuilder, data: ProblemData, draft: Draft, held: Flags
) -> list[Positions]:
    """Polish the lines. Held and kept cables stay, and so do the edges that make a least angle."""
    graph = builder.graph_along(draft.lines)
    layout = layout_along(graph, data, draft.parent, draft.lines)
    state, is_rigid = state_of(graph, data, layout), np.zeros(len(layout.edge), bool)
    whole = np.flatnonzero(held | state.is_kept)
    is_rigid[ranges(layout.start[whole], layout.start[whole + 1])] = True
    if data.rules.cosine < 1:
        laid = np.flatnonzero(layout.parent != NONE)
        is_rigid[layout.start[laid]] = True
        into_turbines = laid[data.vertex[layout.parent[laid]] < data.rules.turbine_count]
        is_rigid[layout.start[into_turbines + 1] - 1] = True
    plan = plan_of(graph, data, state, is_rigid, builder.metre_price)
    polish(builder, plan)
    return lines_in(plan, data, draft.parent)
