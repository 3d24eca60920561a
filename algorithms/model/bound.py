"""What a proof gives."""

from __future__ import annotations

from dataclasses import dataclass

OPTIMAL_GAP = 1e-6  # the precision of a proof


@dataclass(frozen=True)
class Bound:
    """A cost that no layout of the farm can undercut."""

    value: float
    source: str  # "spanning tree", "linear program" or "integer program"
