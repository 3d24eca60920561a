"""This module fills a folder with files of fixed names, and spares any that the user changed."""

from __future__ import annotations

import json
from pathlib import Path

import pandas as pd

from ...errors import InputError
from ...messages import tr
from ..results.checksums import sha256_of
from .outputs import LayerOutput, TextOutput
from .staging import Staging
from .staging_folder import clear_leftovers

CHECKSUMS = ".windcable.json"  # This file lists the checksums of the files that we wrote.


def write_own_files(folder: Path, layers: dict[str, pd.DataFrame]) -> None:
    """Write each layer under its file name, or raise if the user made or changed such a file."""
    clear_leftovers(folder)
    try:
        ours = dict(json.loads((folder / CHECKSUMS).read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        ours = {}
    for path in (folder / name for name in layers):
        if path.is_file() and ours.get(path.name) != sha256_of(path):
            text = tr(
                "{path} is there already, and is not our own result. Pick another folder.",
                path=path,
            )
            raise InputError(text)
    with Staging() as staging:
        staging.make_folder(folder)
        for name, layer in layers.items():
            stem = Path(name).stem
            layer_name = "cables" if stem == "layout" else stem
            output = LayerOutput(staging, folder / name, layer_name, is_ours=True)
            output.write(layer)
            ours[name] = sha256_of(output.staged)
        TextOutput(staging, folder / CHECKSUMS, lambda _: True).write_json(ours)
