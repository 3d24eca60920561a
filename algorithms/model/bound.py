"""A proof gives a lower bound on the cost, which this module defines."""

from __future__ import annotations

from dataclasses import dataclass

OPTIMAL_GAP = 1e-6  # A layout with a gap this small counts as optimal.


@dataclass(frozen=True)
class Bound:
    """A `Bound` is a cost that no layout of the farm can undercut.

    Its `source` is "spanning tree", "linear program" or "integer program". On the ground,
    `on_routes` is a cost that no layout can undercut with the cheapest routes that we find.
    """

    value: float
    source: str
    on_routes: float | None = None


def is_within_gap(bound: float, cost: float, gap: float = 0.0) -> bool:
    """Tell whether the bound proves the cost to be within this share of the optimum."""
    return bound >= cost * (1 - max(gap, OPTIMAL_GAP))
