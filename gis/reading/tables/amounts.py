"""This module reads a column's numbers in the unit that header, cells and option agree on."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from ....algorithms.base.arrays import Flags, Floats
from ....messages import tr
from . import units
from .numbers import Cell, cell_of, numbers_in
from .table import Table, text_of
from .units import Unit

LARGEST = 1e15
_NO_PART_OF_A_UNIT = re.compile(r"[<>~±%?*+\u2013\u2248\u2264\u2265]|-(?![1a-z])")


class Stated(NamedTuple):
    """`Stated` is a unit that an option gives."""

    option: str
    value: str | None
    unit: Unit = Unit()

    def contradicts(self, header: str) -> str:
        return tr(
            "{option} {value} contradicts the header {header!r}. Leave the option out, or mend "
            "the header.",
            option=self.option,
            value=self.value,
            header=header,
        )


class Amounts(NamedTuple):
    values: Floats  # The numbers are as written, and NaN for an empty cell.
    units: list[Unit]  # by value

    def filled(self, default: Unit) -> Amounts:
        """Return the amounts with `default` for whatever the file and the options leave open."""
        return Amounts(self.values, [unit.filled(default) for unit in self.units])

    @property
    def currency(self) -> frozenset[str] | None:
        named = [unit.currency for unit in self.units if unit.currency]
        return frozenset.intersection(*named) if named else None

    def lacks(self, part: str) -> bool:
        given = ~np.isnan(self.values)
        return any(getattr(unit, part) is None for unit, used in zip(self.units, given) if used)

    def in_measure(self) -> Floats:
        """Return the values in their measure's base unit, and per metre if they are per length."""
        scale = np.array([unit.scale or 1 for unit in self.units], float)
        return self.values * scale / [unit.per_m or 1 for unit in self.units]

    def for_the_circuit(self) -> Floats:
        return self.in_measure() * [unit.phases or 1 for unit in self.units]


def amounts_in(
    table: Table,
    column: pd.Series,
    measures: tuple[str, ...],
    stated: Stated | None = None,
    others: Iterable[pd.Series] = (),
    optional: bool = False,
    signed: bool = False,
) -> Amounts:
    """Read a column's numbers and their units.

    The numbers must be positive unless `signed`. An `optional` column may also hold zeros and empty
    cells.
    """
    common = _unit_of_column(table, str(column.name), measures, stated)
    cells = list(map(cell_of, column))
    own = {text: _unit_of_cell(text, measures) for text in {cell.unit for cell in cells}}
    cells = [cell if own[cell.unit] is not None else Cell({}) for cell in cells]
    values = numbers_in(table, column, cells, others)
    empty = np.array([optional and not text_of(value) for value in column], bool)
    _check_range(table, column, values, empty, optional, signed)

    merged = {text: common.merged(unit or Unit()) for text, unit in {**own, "": Unit()}.items()}
    found, currency = [], Unit(currency=common.currency)
    for row, cell in zip(column.index, cells):
        unit = merged[cell.unit]
        so_far = currency.merged(Unit(currency=(own.get(cell.unit) or Unit()).currency))
        if unit is None or so_far is None:
            where = {"row": row, "column": column.name, "unit": cell.unit}
            text = tr(
                "row {row}: the unit {unit!r} contradicts that of the column {column!r}.", **where
            )
            if so_far is None:
                text = tr(
                    "row {row}: {unit!r} is a second currency in {column!r}. Convert all prices "
                    "to one.",
                    **where,
                )
            raise table.error(text)
        found.append(unit)
        currency = so_far
    is_exact = signed or units.MONEY in measures  # No limit hangs on their last digit.
    return Amounts(values if is_exact else _without_float32_noise(values), found)


def _unit_of_column(
    table: Table, header: str, measures: tuple[str, ...], stated: Stated | None
) -> Unit:
    unit = units.parse(header, measures).unit
    if unit is None:
        text = tr(
            "the unit in {header!r} is not understood. Write it as (EUR/km) is.", header=header
        )
        raise table.error(text)
    both = unit.merged(stated.unit) if stated else unit
    if both is None and stated:
        raise table.error(stated.contradicts(header))
    return both or unit


def _unit_of_cell(text: str, measures: tuple[str, ...]) -> Unit | None:
    """Return a cell's unit, or None if the text holds more, as in "about 5" or "5 to 7"."""
    if not text:
        return Unit()
    words, unit = units.parse(text, measures)
    return None if words or unit == Unit() or _NO_PART_OF_A_UNIT.search(text) else unit


def _check_range(
    table: Table, column: pd.Series, values: Floats, empty: Flags, optional: bool, signed: bool
) -> None:
    fits = np.abs(values) <= LARGEST
    if not signed:
        fits &= values >= 0 if optional else values > 0
    for place in np.flatnonzero(~(fits | empty)):
        value = text_of(column.iloc[place])[:60]
        where = {"row": column.index[place], "column": column.name, "value": value}
        if signed:
            raise table.error(tr("row {row}: {column} must be a number, not {value!r}.", **where))
        text = tr("row {row}: {column} must be a positive number, not {value!r}.", **where)
        raise table.error(text)


def _without_float32_noise(values: Floats) -> Floats:
    """Round off a 32-bit field's noise: three times its 3.45000005 overload a cable of 10.35."""
    short = np.array([float(f"{value:.6g}") for value in values])
    return np.where(np.abs(short - values) <= 2.0**-23 * values, short, values)
