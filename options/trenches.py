"""These options describe trenches that several cables share, as they do on land."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .ground import GroundOptions
from .groups import Group

NEEDS = (
    *((name, "trench_price") for name in ("roads", "road_trench_price", "derating")),
    ("roads", "road_trench_price"),
    ("road_trench_price", "roads"),
)


@dataclass(frozen=True)
class TrenchOptions(GroundOptions):
    GROUP = Group.TRENCHES

    trench_price: float | None = option(
        Kind.NUMBER,
        None,
        "Price of a trench (per m)",
        "For a farm on land. Cables then share trenches, and may meet and cross. "
        "The cable table's prices must be without the digging.",
        minimum=0,
    )
    roads: Any = option(
        Kind.LAYER,
        None,
        "Roads",
        "Lines along which a trench has its own price. Several layers may be given.",
        of="lines",
        most=50,
    )
    road_trench_price: float | None = option(
        Kind.NUMBER,
        None,
        "Price of a trench along a road (per m)",
        "In place of the price of a trench.",
        minimum=0,
    )
    derating: tuple[float, ...] | None = option(
        Kind.NUMBERS,
        None,
        "Derating by the circuits in a trench",
        "The factors on a cable's capacity in a trench of 1, 2, 3 ... circuits, such as "
        "1,0.83,0.73. No trench holds more circuits than there are factors.",
        positive=True,
        maximum=1,
    )

    def needs(self) -> tuple[tuple[str, str], ...]:
        return super().needs() + NEEDS
