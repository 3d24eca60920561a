"""A proof gives a lower bound on the cost, which this module defines."""

from __future__ import annotations

from dataclasses import dataclass

OPTIMAL_GAP = 1e-6  # A layout with a gap this small counts as optimal.


@dataclass(frozen=True)
class Bound:
    """A `Bound` is a cost that no layout of the farm can undercut.

    Its `source` is "spanning tree", "linear program" or "integer program".
    """

    value: float
    source: str
