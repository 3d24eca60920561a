"""This module defines the command `windcable compare`."""

from __future__ import annotations

from typing import Any

import click

from ..options import CompareOptions
from .parameters import Command, with_documents, with_farm_arguments, with_options

SIDE_BY_SIDE = (
    "topology method investment loss_cost failure_cost other_cost total_cost ratio "
    "yearly_outage_mwh feeders"
)


@click.command(cls=Command)
@with_farm_arguments
@click.option("-o", "--output", metavar="FILE", help="Also write the table to this file.")
@with_documents("save_settings")
@with_options(CompareOptions)
def compare(output: str | None, **arguments: Any) -> None:
    """Run several methods or topologies on one farm, and print a table of their results."""
    from ..commands.compare import compare as compare_methods
    from ..gis.writing.outputs import TableOutput
    from .run import farm_run

    with farm_run(CompareOptions, arguments) as run:
        table_output = TableOutput(run.staging, output, "comparison") if output else None
        table = compare_methods(**run.arguments, control=run.control)
        if table_output:
            table_output.write(table)
        run.documents.write_contents({})
    failed, names = table["error"] != "", table["method"]
    shown = table[~failed].drop(columns="error")
    if "topology" in table:
        names = table["topology"] + ", " + names
        shown = shown[SIDE_BY_SIDE.split()].dropna(axis="columns", how="all")
    formats = dict.fromkeys(shown.select_dtypes("float").columns, "{:,.0f}".format)
    formats |= {"ratio": "{:.4f}".format, "solve_seconds": "{:.2f}".format}
    click.echo(shown.to_string(index=False, formatters=formats))
    for name, error in zip(names[failed], table["error"][failed]):
        click.echo(f"{name}: {error}")
