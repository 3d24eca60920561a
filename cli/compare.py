"""`windcable compare`."""

from __future__ import annotations

from typing import Any

import click

from ..options import CompareOptions
from .parameters import with_farm_arguments, with_options
from .terminal import terminal_control


@click.command()
@with_farm_arguments
@click.option("-o", "--output", metavar="FILE", help="Also write the table to this file.")
@with_options(CompareOptions)
def compare(
    turbines: str, substations: str, cables: str, output: str | None, **options: Any
) -> None:
    """Run several methods on one farm, and print a table of their results."""
    from ..commands.compare import compare as compare_methods
    from ..gis.writing.outputs import TableOutput
    from ..gis.writing.staging import Staging

    inputs = [turbines, substations, cables, *options.values()]
    with terminal_control() as control, Staging(inputs) as staging:
        table_output = TableOutput(staging, output, "comparison") if output else None
        table = compare_methods(turbines, substations, cables, control=control, **options)
        if table_output:
            table_output.write(table)
    whole, fine = "{:,.0f}".format, "{:.4f}".format
    formats = {
        "total_cost": whole,
        "total_length_m": whole,
        "ratio": fine,
        "solve_seconds": "{:.2f}".format,
    }
    failed = table["error"] != ""
    click.echo(table[~failed].drop(columns="error").to_string(index=False, formatters=formats))
    for method, error in zip(table["method"][failed], table["error"][failed]):
        click.echo(f"{method}: {error}")
