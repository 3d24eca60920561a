"""This is the `windcable` command. Subcommands import the solver late, so that --help is quick."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys

import click

from ..messages import set_language
from ..version import VERSION
from .batch import batch
from .check import check
from .compare import compare
from .design import design
from .diff import diff
from .generate import generate
from .place_substations import place_substations
from .windio import from_windio, to_windio


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(VERSION, prog_name="windcable")
def main() -> None:
    """Design the cable network of a wind farm.

    Exit status: 0 done; 1 a fault or a failed row; 2 bad input or no feasible layout;
    130 cancelled.
    """
    # Garbage collection, at the libraries' import and at exit, would take a fifth of a short run.
    gc.set_threshold(400_000)
    atexit.register(gc.freeze)
    # Our matrices are small, and OpenBLAS's idle threads would spin on the solver's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):  # On Windows, a file may not take Unicode.
        sys.stdout.reconfigure(errors="backslashreplace")
    set_language(os.environ.get("WINDCABLE_LANGUAGE", "en"))


for command in (
    design,
    check,
    diff,
    place_substations,
    batch,
    compare,
    generate,
    from_windio,
    to_windio,
):
    main.add_command(command)
