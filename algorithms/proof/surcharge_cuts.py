"""These lazy constraints teach the integer program the electrical limits.

Its prices by load are lower bounds. So each of its solutions is sized, and gives cuts in the manner
of logic-based Benders decomposition. The arcs of a feeder carry their
loads, so a layout with all of them has just that feeder. It then pays the feeder's surcharge, in a
variable of the head, or is forbidden if the feeder has a breach. The layout itself has been offered
to the incumbent at its true cost, so it is forbidden too. That covers the limits on the farm.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..base import highs
from ..base.arrays import Floats, Ints
from ..electrical.loading import Loading
from ..electrical.selection import Selection
from ..electrical.sizing import size
from ..model.network import Sections
from ..model.parents import feeder_heads, link_loads
from ..model.problem import Problem
from ..routes.start import links_in
from .rows import Arcs

WORK = 40_000  # A farm of n turbines gets cuts for this many layouts, divided by n².
LEAST_SHARE = 1e-7  # A surcharge below this share of the cost may be mere rounding.


class Cut(NamedTuple):
    """A `Cut` makes the variable of `head` at least the `surcharge` if all its `arcs` are used."""

    arcs: Arcs
    head: int
    surcharge: float  # This is infinite if the arcs are forbidden together.


class SurchargeCuts:
    """`SurchargeCuts` collect the cuts for a model whose table of lengths is `length`."""

    def __init__(self, problem: Problem, length: Floats) -> None:
        self._problem, self._length = Selection.of_all(problem).for_search(problem), length
        self._by_load = problem.without_limits()
        self._layouts_left = WORK // problem.turbine_count**2
        self.cuts: dict[bytes, Cut] = {}

    def learn(self, layout: Arcs) -> None:
        """Add the cuts of a solution, whose arcs are in the order of their tails."""
        if self._layouts_left <= 0 or not self._add(Cut(layout, 0, math.inf)):
            return
        self._layouts_left -= 1
        parent, count = layout.head, len(layout.head)
        load, head = link_loads(parent, self._problem.turbine_load), feeder_heads(parent)
        loading = Loading(links_in(parent), load, load)
        sections = Sections.of(self._length[layout.tail, parent])
        limited, plain = (size(each, loading, sections) for each in (self._problem, self._by_load))
        more = limited.investment + limited.loss_cost - plain.investment - plain.loss_cost
        surcharge = np.bincount(head, np.where(limited.breach > 0, math.inf, more), count)
        for own in np.flatnonzero(surcharge > LEAST_SHARE * plain.investment.sum()).tolist():
            self._add(Cut(layout.pick(head == own), own, surcharge[own]))

    def _add(self, cut: Cut) -> bool:
        return self.cuts.setdefault(np.array(cut.arcs).tobytes(), cut) is cut

    def add_to(self, model: highs.Model, column_of: Ints) -> None:
        """Add the heads' variables and the cuts. `column_of` is by arc, and may be NONE."""
        count, columns = len(column_of), int(column_of.max()) + 1
        unit = max(
            (cut.surcharge for cut in self.cuts.values() if cut.surcharge < math.inf), default=1
        )
        highs.add_columns(
            model, sparse.csc_array((model.getNumRow(), count)), np.full(count, unit), math.inf
        )
        cuts = [cut for cut in self.cuts.values() if column_of[cut.arcs].min() >= 0]
        rows, most = sparse.lil_array((len(cuts), columns + count)), np.zeros(len(cuts))
        for row, (arcs, head, surcharge) in enumerate(cuts):
            rows[row, column_of[arcs]], most[row] = 1, len(arcs.tail) - 1
            rows[row, columns + head] = -unit / surcharge
        highs.add_rows(model, rows.tocsr(), np.full(len(cuts), -math.inf), most)
