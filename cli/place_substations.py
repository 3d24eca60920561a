"""This module defines the command `windcable place-substations`."""

from __future__ import annotations

from typing import Any

import click

from ..options import PlacementOptions
from .parameters import Command, with_documents, with_options


@click.command("place-substations", cls=Command)
@click.argument("turbines", required=False)
@click.argument("cables", required=False)
@click.option("-o", "--output", required=True, metavar="FILE", help="The point layer to write.")
@click.option("--summary", metavar="FILE", help="Also write the costs, as JSON.")
@with_documents("save_settings")
@with_options(PlacementOptions)
def place_substations(output: str, summary: str | None, **arguments: Any) -> None:
    """Propose positions for substations, so that the cables cost least."""
    from ..commands.place_substations import place_substations as place
    from ..gis.results.fields import copied_fields
    from ..gis.writing.outputs import LayerOutput, TextOutput
    from .run import farm_run

    with farm_run(PlacementOptions, arguments) as (arguments, _, staging, documents, control):
        layer_output = LayerOutput(staging, output, "substations", copied_fields(arguments))
        summary_output = TextOutput(staging, summary) if summary else None
        proposal = place(**arguments, control=control)
        layer_output.write(proposal.substations)
        if summary_output:
            summary_output.write_summary(proposal.summary)
        documents.write_contents({})
    click.echo(proposal.headline())
