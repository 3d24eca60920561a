"""These options say how layers and tables are read."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .description import Kind, option
from .groups import Group
from .settings import SettingsOptions

CAPACITY_UNITS = ("turbines", "MW", "A")


@dataclass(frozen=True)
class ReadingOptions(SettingsOptions):
    GROUP = Group.READING

    crs: Any = option(
        Kind.CRS,
        None,
        "CRS of inputs that name none",
        "For example EPSG:25832, or local for plain metres. An input that names its own CRS "
        "keeps it.",
    )
    id_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with the turbines' ids",
        "If not given: a field called id, name or label; else T1, T2, and so on.",
        of="turbines",
    )
    substation_id_field: str | None = option(
        Kind.FIELD,
        None,
        "Field with the substations' ids",
        "If not given: as for the turbines.",
        of="substations",
    )
    x_column: str | None = option(
        Kind.TEXT,
        None,
        "Column with x or longitude",
        "For points in a CSV file or spreadsheet, if the header is not a usual one.",
        of="turbines",
    )
    y_column: str | None = option(
        Kind.TEXT,
        None,
        "Column with y or latitude",
        "For points in a CSV file or spreadsheet, if the header is not a usual one.",
        of="turbines",
    )
    decimal: str | None = option(
        Kind.CHOICE,
        None,
        "Decimal mark",
        "Needed only where a number in a table, such as 1.234, has two readings.",
        choices=("point", "comma"),
    )
    encoding: str | None = option(
        Kind.TEXT,
        None,
        "Encoding of CSV files",
        "For files that are not Unicode, such as cp1250. If not given: cp1252.",
    )
    name_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the name",
        "Needed only if the header is not a usual one.",
        of="cables",
    )
    capacity_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the capacity",
        "Needed only if the header is not a usual one.",
        of="cables",
    )
    capacity_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Cable table: unit of the capacity",
        "Needed only if the header does not say.",
        choices=(*CAPACITY_UNITS, "MVA", "kW", "kA"),
    )
    cost_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the price",
        "Needed only if the header is not a usual one.",
        of="cables",
    )
    cost_unit: str | None = option(
        Kind.CHOICE,
        None,
        "Cable table: the price is per",
        "Needed only if the header does not say.",
        choices=("m", "km", "ft", "kft", "mi"),
    )
    resistance_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the resistance",
        "In ohms per km, unless its header says otherwise.",
        of="cables",
    )
    reactance_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the reactance",
        "In ohms per km, unless its header says otherwise.",
        of="cables",
    )
    voltage_column: str | None = option(
        Kind.TEXT,
        None,
        "Cable table: column with the rated voltage",
        "Needed only if the header is not a usual one.",
        of="cables",
    )
