"""Each command that reads a farm prepares its options and its outputs here, before its work."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..algorithms.base.control import Control
from ..commands.hand_over import DOCUMENTS, HandOver
from ..commands.settings import inputs_and_options
from ..gis.writing.staging import Staging
from ..options import FarmOptions
from .terminal import terminal_control


class Run(NamedTuple):
    arguments: dict[str, Any]  # They include those of the settings file.
    options: Any
    staging: Staging
    documents: HandOver
    control: Control


@contextmanager
def farm_run(option_set: type[FarmOptions], given: dict[str, Any]) -> Iterator[Run]:
    """Read the settings and stage the outputs, which appear if the block ends without an error."""
    paths = {name: given.pop(name) for name in DOCUMENTS if name in given}
    with terminal_control() as control:
        inputs, options = inputs_and_options(option_set, given, control)
        arguments = inputs | options.as_keywords()
        with Staging([*arguments.values(), given.get("settings")], control) as staging:
            documents = HandOver(staging, paths, options, inputs, control)
            yield Run(arguments, options, staging, documents, control)
