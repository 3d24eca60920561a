"""Rules that count links, whatever their load: the number of feeders, and the kept links.

Each is written as an upper limit, so that the relaxation is feasible with any few columns.
"""

from __future__ import annotations

from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ..base.arrays import Floats
from ..model.problem import Problem


class LinkRows(NamedTuple):
    matrix: sparse.csc_array  # by row, and by tail * nodes + head: 1 where it counts
    most: Floats


def link_rows(problem: Problem) -> LinkRows:
    count, nodes, rules = problem.turbine_count, problem.node_count, problem.rules
    arc = np.arange(count * nodes).reshape(count, nodes)
    rows = []
    if rules.feeder_count is not None:  # each turbine has one link, so both limits are met exactly
        rows += [(arc[:, count:], rules.feeder_count), (arc[:, :count], count - rules.feeder_count)]
    kept = nx.Graph(map(tuple, rules.steering.kept.tolist()))
    for group in nx.connected_components(kept.subgraph(range(count))):
        # All its kept links are laid if one turbine at most leaves by another link; or none, if a
        # kept feeder is the group's way out.
        others = [np.delete(arc[turbine], list(kept[turbine])) for turbine in sorted(group)]
        rows.append((np.concatenate(others), 0 if nx.node_boundary(kept, group) else 1))
    arcs = np.concatenate([arc[0, :0], *(counted.ravel() for counted, _ in rows)])
    row = np.repeat(np.arange(len(rows)), [counted.size for counted, _ in rows])
    matrix = sparse.csc_array((np.ones(len(arcs)), (row, arcs)), shape=(len(rows), arc.size))
    return LinkRows(matrix, np.array([most for _, most in rows], float))
