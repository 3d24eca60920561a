"""The table of cable types, in the units that its headers name."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..algorithms.arrays import Floats
from ..algorithms.control import Control
from ..messages import tr
from ..option_types import flag_of
from ..options import FarmOptions
from . import limits
from .sources import Input, Source, errors_about, read_input
from .tables.headers import METRES_IN, Meaning, cable_meaning, hints_at_a_multiple, may_matter
from .tables.numbers import numbers_in
from .tables.reader import text_of


@dataclass(frozen=True, eq=False)
class CableTable:
    """Thinnest first, whatever the order of the rows."""

    table: Input
    names: list[str]
    rating: Floats
    rating_unit: str  # turbines, A, kA, kW, MW or MVA
    cost_per_m: Floats
    ohms_per_m: np.ndarray | None  # complex
    cross_section: list[str] | None


def read_cable_table(source: Source, options: FarmOptions, control: Control) -> CableTable:
    named = {
        "name": options.name_column,
        "capacity": options.capacity_column,
        "cost": options.cost_column,
        "resistance": options.resistance_column,
    }

    def score(headers: list[str]) -> int:
        known = {meaning.quantity for meaning in map(cable_meaning, headers) if meaning}
        return len(known) + len(
            {h.casefold() for h in headers} & {n.casefold() for n in named.values() if n}
        )

    table = read_input(source, tr("Cable table"), options, control, score)
    if not len(table.frame):
        raise table.error(tr("it has no rows."))
    with errors_about(table.title):
        limits.check(len(table.frame), limits.CABLE_TYPES, tr("cable types"))
    columns = _columns(table, named, options)
    _log(table, columns, control)

    numeric = [
        table.column(h) for q, (h, _) in columns.items() if q not in ("name", "cross section")
    ]

    def numbers(quantity: str) -> Floats:
        header, meaning = columns[quantity]
        unit = meaning.unit if quantity == "capacity" else ""
        values = numbers_in(table, table.column(header), numeric, unit=unit)
        return (
            values if quantity == "capacity" else values * meaning.factor / METRES_IN[meaning.unit]
        )

    names, rating, cost = _names(table, columns), numbers("capacity"), numbers("cost")
    order = np.lexsort((np.array(names), cost, rating))
    ohms = sections = None
    if "resistance" in columns:
        ohms = numbers("resistance") + 1j * (numbers("reactance") if "reactance" in columns else 0)
    if "cross section" in columns:
        sections = table.column(columns["cross section"][0]).map(text_of).iloc[order].tolist()
    return CableTable(
        table,
        [names[index] for index in order],
        rating[order],
        columns["capacity"][1].unit,
        cost[order],
        None if ohms is None else ohms[order],
        sections,
    )


def _columns(
    table: Input, named: dict[str, str | None], options: FarmOptions
) -> dict[str, tuple[str, Meaning]]:
    """For each quantity, its one header."""
    chosen = {str(table.column(header).name) for header in named.values() if header}
    meanings = [(h, cable_meaning(h)) for h in table.headers if h not in chosen]
    columns = {}
    for quantity in (*named, "reactance", "cross section"):
        found = [(h, m) for h, m in meanings if m and m.quantity == quantity]
        found = [(h, m) for h, m in found if m.rank == min(other.rank for _, other in found)]
        if header := named.get(quantity):
            meaning = cable_meaning(header)
            if meaning is None and quantity != "name" and hints_at_a_multiple(header):
                text = tr(
                    "the unit in {header!r} is not understood. Use one such as per km.",
                    header=header,
                )
                raise table.error(text)
            found = [
                (header, meaning if meaning and meaning.quantity == quantity else Meaning(quantity))
            ]
        if len(found) > 1 and quantity in named:
            text = tr(
                "both {first!r} and {second!r} could be meant. Pick one with {option}.",
                first=found[0][0],
                second=found[1][0],
                option=flag_of(f"{quantity}_column"),
            )
            raise table.error(text)
        if len(found) == 1:
            columns[quantity] = found[0][0], _with_unit(table, *found[0], options)
    for quantity, usual in (
        ("capacity", "capacity, capacity_mw, ampacity_a"),
        ("cost", "cost_per_m"),
    ):
        if quantity not in columns:
            text = tr(
                "it needs a column such as {usual}; or name one with {option}. "
                "The columns are: {columns}.",
                usual=usual,
                option=flag_of(f"{quantity}_column"),
                columns=", ".join(table.headers),
            )
            raise table.error(text)
    return columns


def _with_unit(table: Input, header: str, meaning: Meaning, options: FarmOptions) -> Meaning:
    given = {"capacity": options.capacity_unit, "cost": options.cost_unit}.get(meaning.quantity)
    if meaning.quantity == "resistance" and options.resistance_column:
        given = meaning.unit or "km"
    meaning = meaning._replace(unit=given or meaning.unit)
    if meaning.unit or meaning.quantity in ("name", "cross section"):
        return meaning
    texts = {
        "capacity": tr(
            "{header!r} may be in turbines, MW or A. Say which with --capacity-unit.", header=header
        ),
        "cost": tr("{header!r} may be per m or per km. Say which with --cost-unit.", header=header),
    }
    other = tr("{header!r} may be per m or per km. Add the unit to it: (ohm/km).", header=header)
    raise table.error(texts.get(meaning.quantity, other))


def _log(table: Input, columns: dict[str, tuple[str, Meaning]], control: Control) -> None:
    parts = []
    for header, meaning in columns.values():
        unit = (
            meaning.unit
            if meaning.factor == 1
            else f"{meaning.unit}, \N{MULTIPLICATION SIGN} {meaning.factor:g}"
        )
        labels = {
            "name": tr("name"),
            "cross section": tr("cross section"),
            "capacity": tr(
                "capacity in {unit}", unit=tr("turbines") if unit == "turbines" else unit
            ),
            "cost": tr("price per {unit}", unit=unit),
            "resistance": tr("resistance per {unit}", unit=unit),
            "reactance": tr("reactance per {unit}", unit=unit),
        }
        parts.append(f"{header!r} = {labels[meaning.quantity]}")
    used = {str(table.column(header).name) for header, _ in columns.values()}
    parts += [f"{header!r} = " + tr("not used") for header in table.headers if header not in used]
    control.info(f"{table.title}: " + "; ".join(parts))
    for header in table.headers:
        if header not in used and may_matter(header):
            text = tr(
                "{header!r} is not used. Every row is taken to suit the voltage, and to have its "
                "whole price in one column.",
                header=header,
            )
            control.warn(f"{table.title}: {text}")


def _names(table: Input, columns: dict[str, tuple[str, Meaning]]) -> list[str]:
    header, _ = columns.get("name") or columns.get("cross section") or columns["capacity"]
    names = table.column(header).map(text_of)
    for row, name in names[(names == "") | names.duplicated()].items():
        text = tr(
            "row {row}: each cable type needs its own name, not {name!r}.", row=row, name=name
        )
        raise table.error(text)
    return names.tolist()
