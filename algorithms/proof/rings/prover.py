"""This module gives the prover of a whole farm its linear program over rings."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...base.arrays import NONE, Floats, Ints, keys_of
from ...base.control import Control
from ..master import Master
from ..whole_farm import WholeFarmProver
from .formulation import RingFormulation
from .relaxation import RingProgram

MOST_TURBINES = 1000  # A larger master problem takes too long to settle.
MOST_KINDS = 1500  # The kinds of half are compared pair by pair.
MOST_ENTRIES = 30_000_000  # Pricing holds so many costs and duals in memory.
MOST_ARCS_FOR_A_TURBINE = 1_000_000  # One pricing may look at so many.


def fits_pricing(model: RingFormulation) -> bool:
    """Tell whether the farm is small enough for the linear program over rings."""
    count, nodes = model.problem.turbine_count, model.problem.node_count
    if count > MOST_TURBINES or len(model.kinds) > MOST_KINDS:
        return False
    entries = count * nodes * (len(model.levels) + len(model.priced_loads))
    arcs = nodes * int((model.halves.price != NONE).sum())
    return entries <= MOST_ENTRIES and arcs <= MOST_ARCS_FOR_A_TURBINE


class RingProver(WholeFarmProver):
    """A `RingProver` bounds a farm of rings. It knows no conflicts between links."""

    model: RingFormulation

    def resume(self, work: float, cutoff: float, control: Control) -> Iterator[float]:
        """Stop once the bound can rise no more. Further layouts are slow to find, and may cross."""
        for done in super().resume(work, cutoff, control):
            yield done
            if self.is_capped:
                return

    def promising_links(self, per_turbine: int) -> Ints | None:
        """Return the links of the root's solution, and then those of the latest rings it priced."""
        if (root := self._root) is None or not len(root.values):
            return None
        arcs, *_ = root.columns.pick(np.argsort(root.values, kind="stable")[::-1]).listed()
        ends = np.sort(np.c_[arcs.tail, arcs.head])
        first = np.sort(np.unique(keys_of(ends), return_index=True)[1])
        return ends[first[: per_turbine * self.model.problem.turbine_count]]

    def _root_problem(self, cost: Floats, cutoff: float) -> Master:
        program = RingProgram(self.model, cost)
        return program.master(program.first_snapshot(), cutoff)
