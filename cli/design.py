"""This module defines the command `windcable design`."""

from __future__ import annotations

from functools import partial
from typing import Any

import click

from ..messages import tr
from ..options import DesignOptions
from ..options.companions import COMPANIONS
from .parameters import Command, with_documents, with_farm_arguments, with_options


@click.command(cls=Command)
@with_farm_arguments
@click.option("-o", "--output", required=True, metavar="FILE", help="The cable layer to write.")
@click.option("--summary", metavar="FILE", help="Also write the totals, as JSON.")
@with_documents()
@click.option("--bill-of-materials", metavar="FILE", help="Also write a table by cable type.")
@click.option("--feeders", metavar="FILE", help="Also write a table of the feeders.")
@click.option("--clusters", metavar="FILE", help="Also write the turbines with their feeder.")
@click.option("--trenches", metavar="FILE", help="Write the shared trenches here.")
@click.option("--crossings", metavar="FILE", help="Write the crossings of barriers here.")
@click.option("--export", metavar="FILE", help="Write the export cables here.")
@click.option("--sectors", metavar="FILE", help="Write the closed sectors here.")
@click.option("--built-substations", metavar="FILE", help="Write the chosen substations here.")
@with_options(DesignOptions)
def design(output: str, summary: str | None, **arguments: Any) -> None:
    """Connect every turbine to a substation, as cheaply as possible.

    TURBINES and SUBSTATIONS are point layers, or tables with coordinates; FILE|layername=NAME
    picks a layer or sheet. CABLES is a table with the columns name, cost_per_m, and capacity
    (turbines), capacity_mw or ampacity_a. All three may be left out if --settings names them.

    A GeoPackage gets the trenches, the crossings, the export cables, the closed sectors and the
    chosen substations too, unless they have their own files. A DXF gets the trenches.
    """
    from ..commands.design.run import design as design_cables
    from ..gis.results.fields import copied_fields
    from ..gis.writing.companions import Companions, wanted_companions
    from ..gis.writing.outputs import LayerOutput, TableOutput, TextOutput
    from .run import farm_run

    kinds: dict[str, type[LayerOutput]] = {"bill_of_materials": TableOutput, "feeders": TableOutput}
    kinds |= dict.fromkeys(("clusters", *COMPANIONS), LayerOutput)
    paths = {name: arguments.pop(name) for name in kinds}
    with farm_run(DesignOptions, arguments) as (arguments, _, staging, documents, control):
        fields = copied_fields(arguments)
        layers = {"cables": LayerOutput(staging, output, "cables", fields)}
        layers |= {
            name: kinds[name](staging, path, name, fields) for name, path in paths.items() if path
        }
        wanted = [kind for kind in wanted_companions(arguments) if kind not in layers]
        companions = Companions(staging, layers["cables"], wanted)
        if "export" in wanted and not companions.wanted:
            control.warn(tr("The export cable is priced, but not written. Give --export FILE."))
        summary_output = TextOutput(staging, summary) if summary else None
        result = design_cables(**arguments, control=control)
        for name, layer in layers.items():
            layer.write_from(partial(getattr, result), name)
        companions.write(partial(getattr, result))
        if summary_output:
            summary_output.write_summary(result.summary)
        documents.write(lambda: result)
    click.echo(result.headline())
