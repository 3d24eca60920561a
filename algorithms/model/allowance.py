"""The cable that is ordered beyond the length of its route."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..base.jit import kernel


class Allowance(NamedTuple):
    slack: float = 0.0  # a share of the route
    end_length: float = 0.0  # at each of the two ends


NO_ALLOWANCE = Allowance()


@kernel
def ordered_length(allowance: Allowance, route_length: Any) -> Any:
    """It takes arrays too."""
    return route_length * (1 + allowance.slack) + 2 * allowance.end_length
