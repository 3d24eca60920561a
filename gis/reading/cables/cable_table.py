"""This module reads the table of cable types, in the units that the table names."""

from __future__ import annotations

import dataclasses
import re
from dataclasses import dataclass

import numpy as np

from ....algorithms.base.arrays import Floats
from ....algorithms.base.control import Control
from ....messages import tr
from ....options import LimitOptions
from ....options.description import flag_of
from ..formats.opening import Source, Wanted, open_table
from ..tables import limits, units
from ..tables.amounts import Amounts, Stated, amounts_in
from ..tables.table import Table, errors_about
from ..tables.units import AMPERES, MONEY, TURBINES, Unit
from ..tables.words import vocabulary, words_of
from .cable_columns import cable_columns, header_score
from .cable_headers import (
    MEASURES,
    Quantity,
    hinted_quantity,
    implied_measure,
    is_inductance,
    may_matter,
    names_capacitance,
)
from .data_sheet import DataSheet, DataSheetReader, factor_text
from .prices import prices_in
from .voltages import rows_for_voltage, voltages_in

# This matches 1 x 240, but not 3 x 1 x 240.
_SINGLE_CORE = re.compile(r"(?i)(?<![\dx\u00d7])(?<![x\u00d7] )1 ?c? ?[x\u00d7] ?\d{2,4}")
_CORES = vocabulary("cores adern aderzahl aderanzahl conductors")
USUAL_PRICE = (0.5, 200_000)  # per metre, in any currency from the pound to the won


@dataclass(frozen=True, eq=False)
class CableTable:
    """A `CableTable` holds the cable types by rising rating, whatever the order of the rows."""

    table: Table
    names: list[str]
    rating: Floats
    rating_unit: str  # turbines, A, MW or MVA
    cost_per_m: Floats
    sheet: DataSheet
    cross_section: list[str] | None
    currency: frozenset[str] | None  # The prices are in one of these, if the table says so.

    @property
    def ohms_per_m(self) -> np.ndarray | None:
        """Return each type's complex impedance, or None without a resistance."""
        resistance, reactance, *_ = self.sheet
        if resistance is None:
            return None
        return resistance + 1j * (0.0 if reactance is None else reactance)


def read_cable_table(
    source: Source, options: LimitOptions, control: Control, role: str = ""
) -> CableTable:
    wanted = Wanted(role or tr("Cable table"), lambda headers: header_score(headers, options))
    table = open_table(source, wanted, options, control)
    if not len(table):
        raise table.error(tr("it has no rows."))
    columns = cable_columns(table, options)
    label = next(filter(None, map(columns.get, (Quantity.NAME, Quantity.CROSS_SECTION))), None)
    label = label or columns[Quantity.CAPACITY]
    voltage = columns.pop(Quantity.VOLTAGE, None)
    if rated := voltages_in(table, voltage, label):
        table = rows_for_voltage(table, rated, table.texts(label), options.voltage_kv, control)
        columns |= {Quantity.VOLTAGE: rated.header} if rated.header not in columns.values() else {}
    with errors_about(table.title):
        limits.check(len(table), limits.CABLE_TYPES, tr("cable types"))

    reader = _Reader(table, columns, options)
    names, (rating, rating_unit) = _names(table, label), reader.rating()
    cost, currency = reader.cost(names, control)
    sheet = DataSheetReader(table, columns, reader.amounts, reader.read_as, options, control).read()
    reader.log(control)
    _warn_of_odd_prices(table, cost, control)
    order = np.lexsort((np.array(names), cost, rating))
    section = columns.get(Quantity.CROSS_SECTION)
    return CableTable(
        table,
        [names[index] for index in order],
        rating[order],
        rating_unit,
        cost[order],
        sheet.pick(order),
        table.texts(section).iloc[order].tolist() if section else None,
        currency,
    )


def require_currency(table: Table, currency: frozenset[str] | None, cables: CableTable) -> None:
    """Refuse another table whose prices are in another currency than those of the cables."""
    if currency and cables.currency and not currency & cables.currency:
        text = tr(
            "its prices are in {own}, and those of the cable table in {other}. Convert all prices "
            "to one currency.",
            own=units.currency_name(currency),
            other=units.currency_name(cables.currency),
        )
        raise table.error(text)


@dataclass
class _Reader:
    table: Table
    columns: dict[Quantity, str]
    options: LimitOptions
    read_as: dict[str, str] = dataclasses.field(default_factory=dict)  # by header, for the log

    def _headers_with_units(self) -> list[str]:
        return [header for quantity, header in self.columns.items() if quantity in MEASURES]

    def amounts(
        self, quantity: Quantity, stated: Stated | None = None, optional: bool = False
    ) -> Amounts:
        column, others = self.columns[quantity], map(self.table.column, self._headers_with_units())
        return amounts_in(
            self.table, self.table.column(column), MEASURES[quantity], stated, others, optional
        )

    def rating(self) -> tuple[Floats, str]:
        header, given = self.columns[Quantity.CAPACITY], self.options.capacity_unit
        unit = units.parse(given or "", MEASURES[Quantity.CAPACITY]).unit or Unit()
        stated, (implied, certain) = Stated("--capacity-unit", given, unit), implied_measure(header)
        if certain and unit.merged(Unit(implied)) is None:
            raise self.table.error(stated.contradicts(header))
        amounts = self.amounts(Quantity.CAPACITY, stated)
        written = {unit.measure for unit in amounts.units} - {None}
        measure = next(iter(written), implied)
        if measure is None or len(written) > 1 or (written and amounts.lacks("measure")):
            text = tr(
                "{header!r} may be in turbines, MW or A. Say which with --capacity-unit.",
                header=header,
            )
            raise self.table.error(text)
        symbol = (
            tr("turbines") if measure == TURBINES else amounts.filled(Unit(measure)).units[0].symbol
        )
        self.read_as[header] = tr("capacity in {unit}", unit=symbol)
        adds_up = measure not in (TURBINES, AMPERES)  # Each phase carries the whole current.
        return (amounts.for_the_circuit() if adds_up else amounts.in_measure()), measure

    def cost(self, names: list[str], control: Control) -> tuple[Floats, frozenset[str] | None]:
        """Return the prices of a metre, and their currency."""
        header = self.columns[Quantity.COST]
        others = [other for other in self._headers_with_units() if other != header]
        per_m, unit, unit_headers = prices_in(self.table, header, self.options.cost_unit, others)
        self.read_as |= dict.fromkeys(unit_headers, tr("unit of the price"))
        self.read_as[header] = tr("price per {unit}", unit=unit.length) + factor_text(unit.scale)
        if unit.phases == 3:
            self.read_as[header] += ", " + tr("for each of three phases")
        elif unit.phases is None and (single := _single_core_in(self.table, names)):
            text = tr(
                "{name!r} looks like a single core, and its price is taken for all three. If it "
                "is for one, add 'per phase' to the header; if not, 'per circuit'.",
                name=single,
            )
            control.warn(self.table.about(text))
        return per_m, unit.currency

    def log(self, control: Control) -> None:
        labels = {
            Quantity.NAME: tr("name"),
            Quantity.VOLTAGE: tr("voltage"),
            Quantity.CROSS_SECTION: tr("cross section"),
        }
        read_as = {h: labels[q] for q, h in self.columns.items() if q in labels} | self.read_as
        unused = [header for header in self.table.headers if header not in read_as]
        parts = [f"{h!r} = {read_as[h]}" for h in self.table.headers if h in read_as]
        parts += [f"{header!r} = " + tr("not used") for header in unused]
        control.info(self.table.about("; ".join(parts)))
        for header in filter(
            names_capacitance, () if Quantity.CAPACITANCE in self.columns else unused
        ):
            text = tr(
                "{header!r} is not used, so the charging current is left out. If it is the "
                "operating capacitance, call it capacitance_uf_per_km.",
                header=header,
            )
            control.warn(self.table.about(text))
        for header in filter(may_matter, unused):
            if Quantity.REACTANCE in self.columns and is_inductance(header):
                continue  # It says the same as the reactance, or has its own warning.
            text = tr(
                "{header!r} is not used, although it looks as if it matters. An option such as "
                "{option} picks a column. A price must be whole in one column.",
                header=header,
                option=flag_of(f"{hinted_quantity(header).value}_column"),
            )
            control.warn(self.table.about(text))


def _single_core_in(table: Table, names: list[str]) -> str | None:
    """Return the first type whose name, number of cores or description says it is single-core."""
    single = np.array([bool(_SINGLE_CORE.search(name)) for name in names])
    for header in table.single_headers:
        counts_cores = bool(_CORES & set(words_of(header)))
        single |= [
            (counts_cores and text == "1") or units.SINGLE_CORE in units.parse(text, (MONEY,)).words
            for text in table.texts(header)
        ]
    return names[single.argmax()] if single.any() else None


def _warn_of_odd_prices(table: Table, cost: Floats, control: Control) -> None:
    for price in cost[(cost < USUAL_PRICE[0]) | (cost > USUAL_PRICE[1])][:1]:
        text = tr(
            "a price of {price:,.6g} for one metre is unusual. Is its unit right?", price=price
        )
        control.warn(table.about(text))


def _names(table: Table, header: str) -> list[str]:
    names = table.texts(header)
    for row, name in names[(names == "") | names.duplicated()].items():
        text = tr(
            "row {row}: each cable type needs its own name, not {name!r}.", row=row, name=name
        )
        raise table.error(text)
    return names.tolist()
