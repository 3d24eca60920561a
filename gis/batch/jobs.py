"""One row as a parcel that holds its own files, so that a worker needs no shared file system."""

from __future__ import annotations

import glob
import hashlib
import json
import os
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import geopandas as gpd

from ...algorithms.control import Control
from ...errors import InputError, WindcableError
from ...messages import current_language, set_language, tr
from ...version import VERSION
from ..design import design
from ..sources import errors_about, split_layer
from .manifest import Row

SIDECARS = {
    ".shp": (".shx", ".dbf", ".prj", ".cpg"),
    ".tab": (".dat", ".map", ".id"),
    ".gpkg": (".gpkg-wal",),
}


class Parcel(NamedTuple):
    source: str  # the file's name, with its layer
    files: dict[str, bytes]


@dataclass(frozen=True)
class Job:
    parcels: dict[str, Parcel]
    options: dict[str, Any]
    language: str
    version: str = VERSION

    def fingerprint(self) -> str:
        """Of all that the result depends on."""
        content = {
            key: [
                p.source,
                {name: hashlib.sha256(data).hexdigest() for name, data in p.files.items()},
            ]
            for key, p in self.parcels.items()
        }
        text = json.dumps([self.version, self.options, content], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()


class Outcome(NamedTuple):
    cables: gpd.GeoDataFrame | None
    summary: dict[str, Any]
    error: str = ""


def pack(row: Row) -> Job:
    parcels = {}
    for key, source in row.sources.items():
        path, layer = split_layer(source)
        with errors_about(key):
            if not path.is_file():
                raise InputError(tr("there is no file {path}.", path=path))
            endings = SIDECARS.get(path.suffix.lower(), ())
            beside = path.parent.glob(glob.escape(path.stem) + ".*") if endings else ()
            files = [path, *(f for f in beside if f.suffix.lower() in endings and f.stat().st_size)]
            name = path.name if layer is None else f"{path.name}|layername={layer}"
            parcels[key] = Parcel(name, {file.name: file.read_bytes() for file in files})
    return Job(parcels, row.options, current_language())


def run_job(job: Job, threads: int) -> Outcome:
    set_language(job.language)
    if job.version != VERSION:
        return Outcome(None, {}, tr("A worker has windcable {version}, not ours.", version=VERSION))
    with tempfile.TemporaryDirectory(prefix="windcable-") as folder:
        for key, parcel in job.parcels.items():
            Path(folder, key).mkdir()
            for name, data in parcel.files.items():
                Path(folder, key, name).write_bytes(data)
        sources = {key: os.path.join(folder, key, p.source) for key, p in job.parcels.items()}
        try:
            result = design(
                **{"threads": threads, **job.options, **sources}, control=Control.silent()
            )
        except WindcableError as error:
            return Outcome(None, {}, str(error))
    return Outcome(result.cables, result.summary)
