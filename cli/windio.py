"""This module defines the commands `windcable from-windio` and `windcable to-windio`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..options import LayoutOptions, WindioOptions
from .parameters import Command, with_farm_arguments, with_options
from .terminal import terminal_control


@click.command("from-windio", cls=Command)
@click.argument("plant")
@click.option("-o", "--output", required=True, type=Path, metavar="FOLDER", help="Where to write.")
@with_options(WindioOptions)
def from_windio(plant: str, output: Path, **options: Any) -> None:
    """Turn a windIO wind farm, or wind energy system, into layers.

    The folder gets turbines.gpkg and, if the plant has them, substations.gpkg, cables.csv,
    border.gpkg, obstacles.gpkg and layout.gpkg.
    """
    from ..commands.windio import from_windio as read_plant
    from ..gis.writing.own_files import write_own_files

    with terminal_control() as control:
        layers = {
            f"{name}.csv" if name == "cables" else f"{name}.gpkg": layer
            for name, layer in read_plant(plant, control=control, **options)._asdict().items()
            if layer is not None
        }
        write_own_files(output, layers)
    click.echo(f"Written to {output}: {', '.join(layers)}.")


@click.command("to-windio", cls=Command)
@click.argument("layout")
@with_farm_arguments
@click.option("-o", "--output", required=True, metavar="FILE", help="The wind farm, as YAML.")
@click.option(
    "--system",
    metavar="FILE",
    help="Also write a file with the border and obstacles that includes it.",
)
@click.option("--name", default="Wind farm", show_default=True, help="The farm's name.")
@with_options(LayoutOptions)
def to_windio(output: str, system: str | None, name: str, **arguments: Any) -> None:
    """Write a farm and its LAYOUT as a windIO wind farm."""
    from ..commands.windio import to_windio as convert
    from ..gis.writing.outputs import TextOutput
    from ..gis.writing.windio.documents import farm_yaml, system_yaml
    from ..gis.writing.windio.own_documents import is_own_document
    from .run import farm_run

    with farm_run(LayoutOptions, arguments) as (arguments, _, staging, _, control):
        documents = convert(**arguments, name=name, control=control)
        TextOutput(staging, output, is_own_document).write(farm_yaml(documents))
        if system:
            text = system_yaml(documents, Path(output), Path(system))
            TextOutput(staging, system, is_own_document).write(text)
    click.echo(f"Written to {output}.")
