"""This module decides which column of the cable table holds which quantity."""

from __future__ import annotations

import re

from ....messages import tr
from ....options import LimitOptions, ReadingOptions
from ....options.description import flag_of
from ..geometry.axes import ambiguous_columns
from ..tables import units
from ..tables.amounts import Stated
from ..tables.numbers import cell_of, is_number
from ..tables.table import Table, plain
from .cable_headers import MEASURES, Meaning, Quantity, is_inductance, meaning_of, seconds_in
from .voltages import MOST_OVER, MOST_UNDER

_NEEDED = {Quantity.CAPACITY: "capacity, capacity_mw, ampacity_a", Quantity.COST: "cost_per_m"}
_MUST_BE_CLEAR = (*_NEEDED, Quantity.NAME, Quantity.VOLTAGE)
_INDEX = re.compile(r"(Unnamed: |field_)?\d+|index|std_type")  # This is a saved data frame's index.


def _named(options: ReadingOptions) -> dict[Quantity, str]:
    names = {q: getattr(options, f"{q.value}_column", None) for q in Quantity}
    return {quantity: name for quantity, name in names.items() if name}


def header_score(headers: list[str], options: ReadingOptions) -> int:
    if all(map(is_number, filter(None, headers))):  # It is data, even if an option names column 2.
        return 0
    known = {meaning.quantity for meaning in map(meaning_of, headers) if meaning}
    return len(known) + len(set(map(plain, headers)) & set(map(plain, _named(options).values())))


def needs_impedance(options: LimitOptions) -> bool:
    is_named = options.resistance_column or options.reactance_column
    return bool(options.energy_price or options.limits_on_the_flow or is_named)


def cable_columns(table: Table, options: LimitOptions) -> dict[Quantity, str]:
    named = {q: str(table.column(name).name) for q, name in _named(options).items()}
    meanings = [
        (h, m) for h in table.headers if h not in named.values() and (m := _meaning(table, h))
    ]
    columns = {}
    for quantity in Quantity:
        ranks = [(m.rank, h) for h, m in meanings if m.quantity is quantity]
        if quantity in (Quantity.RESISTANCE, Quantity.REACTANCE):
            ranks = [(rank, header) for rank, header in ranks if not rank or _is_per_length(header)]
        ranks = [each for each in ranks if _suits(each[1], options.voltage_kv)] or ranks
        found = [header for rank, header in ranks if rank == min(ranks)[0]]
        found = [named[quantity]] if quantity in named else found
        option = flag_of(f"{quantity.value}_column")
        if found and quantity in _NEEDED and not _suits(found[0], options.voltage_kv):
            stated = Stated("--voltage-kv", f"{options.voltage_kv:g}")
            raise table.error(stated.contradicts(found[0]))
        if len(found) == 1:
            columns[quantity] = found[0]
        elif found and (
            quantity in _MUST_BE_CLEAR
            or (quantity is Quantity.RESISTANCE and needs_impedance(options))
        ):
            raise table.error(ambiguous_columns(found[0], found[1], option))
        elif found and quantity is Quantity.SHORT_CIRCUIT:
            columns[quantity] = min(found, key=lambda header: seconds_in(header) != 1)
        elif quantity in _NEEDED:
            text = tr(
                "it needs a column such as {usual}; or name one with {option}.",
                usual=_NEEDED[quantity],
                option=option,
            )
            raise table.error(f"{text} {table.list_of_columns()}")
    return columns


def _suits(header: str, farm_kv: float | None) -> bool:
    """Return whether the voltage that a header names, if any, suits the farm's.

    A power "at 36 kV" does not suit a farm of 33 kV, where the cable carries less.
    """
    found = re.search(r"(?i)(\d+(?:[.,]\d+)?)[ _]?kV(?![a-z])", header)
    if found is None or farm_kv is None:
        return True
    is_power = (units.parse(header, (units.MEGAWATTS, units.MVA)).unit or units.Unit()).measure
    ratio = float(found[1].replace(",", ".")) / farm_kv
    return 1 / MOST_OVER <= ratio <= (1 if is_power else MOST_UNDER)


def _meaning(table: Table, header: str) -> Meaning | None:
    """Return what a column holds. A header such as R needs a unit, which its cells may give."""
    if table.has_column("max_i_ka") and not table.has_column("name"):  # These are pandapower's.
        if header == "type" and set(table.texts(header)) <= {"cs", "ol"}:
            return None
        if _INDEX.fullmatch(header) and not is_number(table.texts(header).iloc[0]):
            return Meaning(Quantity.NAME)
    if (meaning := meaning_of(header)) or table.headers.count(header) > 1:
        return meaning
    return meaning_of(f"{header} [{cell_of(table.column(header).iloc[0]).unit}]")


def _is_per_length(header: str) -> bool:
    unit = units.parse(header, MEASURES[Quantity.REACTANCE]).unit or units.Unit()
    return bool(unit.per_m) or is_inductance(header)  # Its cells may have the unit.
