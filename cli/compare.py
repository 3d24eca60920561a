"""This module defines the command `windcable compare`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from ..address import Address
from ..options import CompareOptions
from .parameters import Command, with_documents, with_farm_arguments, with_options

if TYPE_CHECKING:
    import pandas as pd

SIDE_BY_SIDE = (
    "topology method investment loss_cost failure_cost other_cost total_cost ratio "
    "yearly_outage_mwh feeders"
)
TOTALS = "total_cost export_cost cost_with_export ratio built_substations feeders currency"


@click.command(cls=Command)
@with_farm_arguments
@click.option("-o", "--output", metavar="FILE", help="Also write the table to this file.")
@click.option("--chart", metavar="FILE", help="Also draw the parts of each cost, as SVG.")
@click.option("--layouts", metavar="FOLDER", help="Also keep each layout in this folder.")
@with_documents("save_settings")
@with_options(CompareOptions)
def compare(output: str | None, chart: str | None, layouts: str | None, **arguments: Any) -> None:
    """Design one farm in several ways, and print a table of the results.

    --vary gives any option several values, and so do --methods and --topologies. With --vary and
    -o NAME.csv, the chart is NAME.svg and the layouts are in NAME_layouts, unless you name others.
    """
    from ..commands.compare.run import compare as compare_cases
    from ..gis.results.fields import copied_fields
    from ..gis.writing.outputs import TableOutput
    from .run import farm_run

    with farm_run(CompareOptions, arguments) as run:
        fields = copied_fields(run.arguments)
        table_output = TableOutput(run.staging, output, "comparison", fields) if output else None
        if output and run.options.vary:
            path = Address.of(output).path
            chart = chart or str(path.with_suffix(".svg"))
            layouts = layouts or str(path.with_name(f"{path.stem}_layouts"))
        table = compare_cases(**run.arguments, chart=chart, layouts=layouts, control=run.control)
        if table_output:
            table_output.write(table)
        run.documents.write_contents({})
    click.echo(_text_of(table, list(run.options.vary or ())))


def _text_of(table: pd.DataFrame, varied: list[str]) -> str:
    """Return the main columns, and then why each of the other rows has failed."""
    from ..gis.results.totals import COST_PARTS

    failed, names = table["error"] != "", list(dict.fromkeys([*varied, "topology", "method"]))
    shown, names = table[~failed].drop(columns="error"), [n for n in names if n in table]
    if varied:
        names = [name for name in names if name in varied or table[name].nunique() > 1]
        parts = [name for name in COST_PARTS if name not in names and shown[name].any()]
        shown = shown.filter([*names, *parts * (len(parts) > 1), *TOTALS.split()])
    elif "topology" in table:
        shown = shown[SIDE_BY_SIDE.split()].dropna(axis="columns", how="all")
    numbers = shown.select_dtypes("float").columns
    formats = {name: ("{:.12g}" if name in varied else "{:,.0f}").format for name in numbers}
    formats |= {"ratio": "{:.4f}".format, "solve_seconds": "{:.2f}".format}
    labels = table.loc[failed, names].astype(object).where(table[names].notna(), "-").to_numpy()
    errors = map(
        "{}: {}".format, (", ".join(map(str, row)) for row in labels), table["error"][failed]
    )
    return "\n".join([shown.to_string(index=False, formatters=formats, na_rep=""), *errors])
