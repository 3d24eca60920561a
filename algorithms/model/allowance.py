"""More cable is ordered than the length of its route, and this module says how much more."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..base.jit import kernel


class Allowance(NamedTuple):
    """An `Allowance` adds `slack`, a share of the route, and `end_length` at each of two ends."""

    slack: float = 0.0
    end_length: float = 0.0


NO_ALLOWANCE = Allowance()


@kernel
def ordered_length(allowance: Allowance, route_length: Any) -> Any:
    """Return the length of cable to order for one route length, or for an array of them."""
    return route_length * (1 + allowance.slack) + 2 * allowance.end_length
