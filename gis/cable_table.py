"""The table of cable types."""

from __future__ import annotations

import math

from ..algorithms.problem import UNLIMITED, CableType
from ..messages import tr
from .cells import numbers_in, text_of
from .sources import Source, read_input


def read_cable_types(source: Source) -> tuple[CableType, ...]:
    table = read_input(source, tr("Cable table"))
    if not len(table.frame):
        raise table.error(tr("it has no rows."))
    names = table.column("name").map(text_of)
    for row, name in names[(names == "") | names.duplicated()].items():
        text = tr(
            "row {row}: each cable type needs its own name, not {name!r}.", row=row, name=name
        )
        raise table.error(text)
    capacities = numbers_in(table, table.column("capacity"))
    prices = numbers_in(table, table.column("cost_per_m"))
    return tuple(
        CableType(name, min(math.floor(capacity), UNLIMITED), price)
        for name, capacity, price in zip(names, capacities, prices)
    )
