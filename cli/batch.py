"""This module defines the command `windcable batch`."""

from __future__ import annotations

import sys
from typing import Any

import click

from ..options import BatchOptions
from .parameters import Command, with_options
from .terminal import EXIT_FAULT, terminal_control


@click.command(cls=Command)
@click.argument("manifest")
@click.option("-o", "--output", required=True, metavar="FOLDER", help="Where to write.")
@with_options(BatchOptions)
def batch(**arguments: Any) -> None:
    """Design every farm of a MANIFEST. Exit status 1 means that a row failed.

    The manifest is a table with the columns name, turbines, substations, cables, options and
    settings, and paths relative to it. Run again, it skips the finished rows that are unchanged.
    """
    from ..commands.batch.run import batch as run_batch
    from ..commands.batch.run import batch_headline

    with terminal_control() as control:
        table = run_batch(**arguments, control=control)
    click.echo(batch_headline(table))
    sys.exit(EXIT_FAULT if (table["status"] == "failed").any() else 0)
