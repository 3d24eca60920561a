"""This module defines the command `windcable check`."""

from __future__ import annotations

import sys
from functools import partial
from typing import Any

import click

from ..options import CheckOptions
from ..options.companions import COMPANIONS
from ..options.description import each_of
from .parameters import Command, with_documents, with_farm_arguments, with_options
from .terminal import EXIT_FAULT


@click.command(cls=Command)
@click.argument("layout")
@with_farm_arguments
@click.option("-o", "--output", metavar="FILE", help="Also write a point layer of the faults.")
@click.option("--priced", metavar="FILE", help="Also write the layout as a full cable layer.")
@click.option("--summary", metavar="FILE", help="Also write the totals, as JSON.")
@with_documents()
@click.option("--trenches", metavar="FILE", help="Also write the shared trenches.")
@click.option("--crossings", metavar="FILE", help="Also write the crossings of barriers.")
@click.option("--export", metavar="FILE", help="Also write the export cables.")
@click.option("--sectors", metavar="FILE", help="Also write the closed sectors.")
@click.option("--built-substations", metavar="FILE", help="Also write the substations in use.")
@with_options(CheckOptions)
def check(output: str | None, priced: str | None, summary: str | None, **arguments: Any) -> None:
    """Judge and price a LAYOUT from its lines alone. Exit status 1 means a fault.

    With --priced, each cable gets the best type for its load again, and the verdict is on that.
    TURBINES, SUBSTATIONS and CABLES may be left out if --settings names them. A layout from
    windcable needs nothing else: its metadata then supplies the inputs and the options.
    """
    from ..commands.check.drawing import own_fields_of
    from ..commands.check.run import check as check_layout
    from ..gis.writing.companions import Companions, wanted_companions
    from ..gis.writing.outputs import LayerOutput, TextOutput
    from .run import farm_run

    further = {name: arguments.pop(name) for name in COMPANIONS}
    paths = {"faults": output, **further}
    with farm_run(CheckOptions, arguments) as (arguments, options, staging, documents, control):
        fields = each_of(options.site_field)
        layers = {
            name: LayerOutput(staging, path, name, fields) for name, path in paths.items() if path
        }
        summary_output = TextOutput(staging, summary) if summary else None
        if priced:
            arguments["types"] = options.types or "best"
            own = own_fields_of(arguments["layout"], options)
            cables = LayerOutput(staging, priced, "cables", fields, own_fields=own)
            wanted = [kind for kind in wanted_companions(arguments) if kind not in layers]
            companions = Companions(staging, cables, wanted)
        verdict = check_layout(**arguments, control=control)
        for name, layer in layers.items():
            layer.write(getattr(verdict, name))
        if priced:
            cables.write_from(partial(getattr, verdict.as_design()), "cables")
            companions.write(partial(getattr, verdict))
        if summary_output:
            summary_output.write_summary(verdict.summary)
        documents.write(verdict.as_design)
    click.echo("\n".join([*verdict.faults["message"], verdict.headline()]))
    sys.exit(0 if verdict.valid else EXIT_FAULT)
