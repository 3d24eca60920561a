"""One row as a parcel that holds its own files, so that a worker needs no shared file system."""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import geopandas as gpd

from ...address import TABLE_SUFFIXES, Address, sidecars_of
from ...algorithms.base.control import Control
from ...errors import InputError, WindcableError
from ...gis.reading.tables.table import errors_about
from ...messages import current_language, set_language, tr
from ...version import VERSION
from ..design.run import design
from .manifest import Row

# Of a file's sidecars, those that hold data. QGIS rewrites the others, such as indexes.
DATA_SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".dat", ".map", ".id", ".mid", ".gpkg-wal")


class Parcel(NamedTuple):
    source: str  # the file's name, with its layer and filter
    files: dict[str, bytes]


@dataclass(frozen=True)
class Job:
    parcels: dict[str, Parcel]  # by argument; further ones of an argument are "NAME 2" and so on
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
    parcels = {
        f"{key} {number}" if number > 1 else key: _parcel(key, source)
        for key, sources in row.sources.items()
        for number, source in enumerate(sources, 1)
    }
    return Job(parcels, row.options, current_language())


def _parcel(key: str, source: str) -> Parcel:
    address = Address.of(source)
    path = address.path
    with errors_about(key):
        if not path.is_file():
            raise InputError(tr("there is no file {path}.", path=path))
        beside = [] if path.suffix.lower() in TABLE_SUFFIXES else sidecars_of(path)
        files = [
            path,
            *(f for f in beside if f.suffix.lower() in DATA_SIDECARS and f.stat().st_size),
        ]
        return Parcel(path.name + address.choices, {file.name: file.read_bytes() for file in files})


def run_job(job: Job, threads: int) -> Outcome:
    set_language(job.language)
    if job.version != VERSION:
        return Outcome(None, {}, tr("A worker has windcable {version}, not ours.", version=VERSION))
    with tempfile.TemporaryDirectory(prefix="windcable-") as folder:
        for key, parcel in job.parcels.items():
            Path(folder, key).mkdir()
            for name, data in parcel.files.items():
                Path(folder, key, name).write_bytes(data)
        paths = defaultdict(list)
        for key, parcel in job.parcels.items():
            paths[key.partition(" ")[0]].append(os.path.join(folder, key, parcel.source))
        sources = {key: each if len(each) > 1 else each[0] for key, each in paths.items()}
        if job.parcels["turbines"] == job.parcels["substations"]:  # one table holds both
            sources["substations"] = sources["turbines"]
        try:
            result = design(
                **{"threads": threads, **job.options, **sources}, control=Control.silent()
            )
        except WindcableError as error:
            return Outcome(None, {}, str(error))
    return Outcome(result.cables, result.summary)
