"""The user steers a layout with links that it must have, and links that it must not have."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ..base.arrays import NONE, Flags, Ints, among


def _no_links() -> Ints:
    return np.zeros((0, 2), np.int64)


@dataclass(frozen=True, eq=False)
class Steering:
    """`Steering` holds the kept links with their routes as drawn, and the forbidden links.

    A link is a row of two nodes, the lower first.
    """

    kept: Ints = field(default_factory=_no_links)
    routes: np.ndarray = field(default_factory=lambda: np.zeros(0, object))  # by kept link
    forbidden: Ints = field(default_factory=_no_links)

    def __bool__(self) -> bool:
        return bool(len(self.kept) or len(self.forbidden))

    def keeps(self, pairs: Ints) -> Flags:
        return among(pairs, self.kept) if len(self.kept) else np.zeros(len(pairs), bool)

    def forbids(self, pairs: Ints) -> Flags:
        return among(pairs, self.forbidden) if len(self.forbidden) else np.zeros(len(pairs), bool)

    def renumbered(self, number: Ints) -> Steering:
        """Give each node its new `number`. The links of one that gets NONE are left out."""
        kept, forbidden = number[self.kept], number[self.forbidden]
        stays = (kept != NONE).all(axis=1)
        return Steering(kept[stays], self.routes[stays], forbidden[(forbidden != NONE).all(axis=1)])

    @cached_property
    def bent_routes(self) -> np.ndarray:
        return self.routes[shapely.get_num_coordinates(self.routes) > 2]
