"""This module defines the command `windcable diff`."""

from __future__ import annotations

from typing import Any

import click

from ..options import DiffOptions
from .parameters import Command, with_options
from .terminal import terminal_control


@click.command(cls=Command)
@click.argument("old")
@click.argument("new")
@click.option("-o", "--output", metavar="FILE", help="Also write a line layer of the changes.")
@click.option("--summary", metavar="FILE", help="Also write the totals, as JSON.")
@with_options(DiffOptions)
def diff(old: str, new: str, output: str | None, summary: str | None, **options: Any) -> None:
    """Say which links differ between two cable layers, and what that costs.

    The field change says added, removed, retyped or rerouted. Price a layout that you have edited
    first, with check --priced.
    """
    from ..commands.diff import diff as compare_layouts
    from ..gis.writing.outputs import LayerOutput, TextOutput
    from ..gis.writing.staging import Staging

    with terminal_control() as control, Staging([old, new], control) as staging:
        layer_output = LayerOutput(staging, output, "changes") if output else None
        summary_output = TextOutput(staging, summary) if summary else None
        difference = compare_layouts(old, new, control=control, **options)
        if layer_output:
            layer_output.write(difference.changes)
        if summary_output:
            summary_output.write_summary(difference.summary)
    click.echo(difference.headline())
