"""`windcable design`."""

from __future__ import annotations

from typing import Any

import click

from ..options import DesignOptions
from .parameters import with_farm_arguments, with_options
from .terminal import terminal_control


@click.command()
@with_farm_arguments
@click.option("-o", "--output", required=True, metavar="FILE", help="The cable layer to write.")
@click.option("--summary", metavar="FILE", help="Also write the totals, as JSON.")
@with_options(DesignOptions)
def design(
    turbines: str, substations: str, cables: str, output: str, summary: str | None, **options: Any
) -> None:
    """Connect every turbine to a substation, as cheaply as possible.

    TURBINES and SUBSTATIONS are point layers; FILE|layername=NAME picks a layer. CABLES is a
    table with the columns name, cost_per_m, and capacity (turbines), capacity_mw or ampacity_a.
    """
    from ..gis.design import design as design_cables
    from ..gis.outputs import LayerOutput, TextOutput
    from ..gis.staging import Staging

    inputs = [turbines, substations, cables, *options.values()]
    with terminal_control() as control, Staging(inputs) as staging:
        layer_output = LayerOutput(staging, output, "cables")
        summary_output = TextOutput(staging, summary) if summary else None
        result = design_cables(turbines, substations, cables, control=control, **options)
        layer_output.write(result.cables)
        if summary_output:
            summary_output.write_json(result.summary)
    click.echo(result.headline())
