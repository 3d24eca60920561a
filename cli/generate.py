"""This module defines the command `windcable generate`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..options import GenerateOptions
from .parameters import Command, with_options
from .terminal import terminal_control


@click.command(cls=Command)
@click.option("-o", "--output", required=True, type=Path, metavar="FOLDER", help="Where to write.")
@with_options(GenerateOptions)
def generate(output: Path, **options: Any) -> None:
    """Make a random elliptical farm, as in Wenk's thesis.

    The folder gets turbines.geojson, substations.geojson (with the field capacity) and cables.csv.
    """
    from ..commands.generate import generate as generate_farm
    from ..gis.writing.own_files import write_own_files

    with terminal_control():
        farm = generate_farm(**options)
        write_own_files(
            output, dict(zip(("turbines.geojson", "substations.geojson", "cables.csv"), farm))
        )
    click.echo(
        f"Turbines: {len(farm.turbines)}; substations: {len(farm.substations)}, each with a "
        f"capacity of {farm.substations['capacity'].iloc[0]}. Written to {output}."
    )
