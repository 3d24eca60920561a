"""`windcable generate`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from ..options import GenerateOptions
from .parameters import with_options
from .terminal import terminal_control


@click.command()
@click.option("-o", "--output", required=True, type=Path, metavar="FOLDER", help="Where to write.")
@with_options(GenerateOptions)
def generate(output: Path, **options: Any) -> None:
    """Make a random elliptical farm, as in Wenk's thesis.

    Writes turbines.geojson, substations.geojson (with the field capacity) and cables.csv.
    """
    from ..gis.generate import generate as generate_farm
    from ..gis.outputs import LayerOutput, TableOutput, make_folder
    from ..gis.staging import Staging

    with terminal_control(), Staging() as staging:
        farm = generate_farm(**options)
        make_folder(output)
        for name in ("turbines", "substations"):
            LayerOutput(staging, output / f"{name}.geojson", name).write(getattr(farm, name))
        TableOutput(staging, output / "cables.csv", "cables").write(farm.cables)
    click.echo(
        f"Turbines: {len(farm.turbines)}; substations: {len(farm.substations)}, each with a "
        f"capacity of {farm.substations['capacity'].iloc[0]}. Written to {output}."
    )
