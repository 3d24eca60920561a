"""A job is one row with the content of its files, so that a worker needs no shared file system."""

from __future__ import annotations

import hashlib
import json
import os
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import geopandas as gpd
import pandas as pd

from ...address import TABLE_SUFFIXES, Address, RasterName, sidecars_of
from ...algorithms.base.control import Control
from ...errors import InputError, WindcableError
from ...gis.reading.formats.opening import GivenFile, assigned_crs
from ...gis.reading.rasters.raster_file import files_of
from ...gis.reading.tables.table import errors_about
from ...gis.results.checksums import digest_of, stamp_of
from ...messages import current_language, set_language, tr
from ...options.companions import COMPANIONS
from ...options.description import each_of, one_or_several
from ...version import VERSION
from ..design.run import design
from ..hand_over import every_content_of
from .manifest import Row, is_raster

# Only these sidecars hold data. QGIS rewrites the others, such as indexes.
DATA_SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".dat", ".map", ".id", ".mid", ".gpkg-wal")
LARGEST_SENT_RASTER = 100_000_000  # bytes


class Parcel(NamedTuple):
    """A `Parcel` holds the content of one input's files, by their names, to be sent to a worker.

    `source` is the main file's name, with its layer and filter. A raster that is not sent has its
    path in `source`, and the size and time of its files in `stamps`. `crs` is the CRS that a
    settings file has assigned. An input that is no file is sent as a `frame`.
    """

    source: str
    files: dict[str, bytes]
    stamps: tuple[tuple[int, int], ...] = ()
    crs: str = ""
    frame: pd.DataFrame | None = None


@dataclass(frozen=True)
class Job:
    """A `Job` holds all that a worker needs to design one row.

    `parcels` is keyed by argument, and an argument's further inputs are "NAME 2" and so on.
    `origins` has their original paths, for the layer's metadata.
    """

    parcels: dict[str, Parcel]
    options: dict[str, Any]
    language: str
    version: str = VERSION
    origins: dict[str, str] = field(default_factory=dict)
    hand_over: bool = False

    def fingerprint(self) -> str:
        """Return a hash of all that the result depends on."""
        content = {
            key: [
                p.source,
                {name: hashlib.sha256(data).hexdigest() for name, data in p.files.items()},
                *p.stamps,
                *filter(None, [p.crs]),
                *map(digest_of, each_of(p.frame)),
            ]
            for key, p in self.parcels.items()
        }
        text = json.dumps([self.version, self.options, content], sort_keys=True, default=str)
        return hashlib.sha256(text.encode()).hexdigest()


class Outcome(NamedTuple):
    layers: dict[str, gpd.GeoDataFrame]  # The cables come first.
    summary: dict[str, Any]
    error: WindcableError | None = None
    documents: dict[str, Any] | None = None


def pack(row: Row, hand_over: bool = False) -> Job:
    parcels, origins = {}, {}
    for key, sources in row.sources.items():
        for number, source in enumerate(sources, 1):
            name = f"{key} {number}" if number > 1 else key
            if isinstance(source, pd.DataFrame):
                parcels[name] = Parcel("", {}, frame=source)
                continue
            origins[name] = os.fspath(source)
            parcel = (_raster_parcel if is_raster(key) else _layer_parcel)(key, origins[name])
            parcels[name] = parcel._replace(crs=assigned_crs(source))
    return Job(parcels, row.options, current_language(), origins=origins, hand_over=hand_over)


def _layer_parcel(key: str, source: str) -> Parcel:
    address = Address.of(source)
    path = address.path
    with errors_about(key):
        if path.is_dir():  # A geodatabase is not sent, so the worker must see its path.
            stamps = tuple(filter(None, map(stamp_of, sorted(path.iterdir()))))
            return Parcel(str(path.resolve()) + address.choices, {}, stamps)
        if not path.is_file():
            raise InputError(tr("there is no file {path}.", path=path))
        beside = [] if path.suffix.lower() in TABLE_SUFFIXES else sidecars_of(path)
        files = [
            path,
            *(f for f in beside if f.suffix.lower() in DATA_SIDECARS and f.stat().st_size),
        ]
        return Parcel(path.name + address.choices, {file.name: file.read_bytes() for file in files})


def _raster_parcel(key: str, source: str) -> Parcel:
    """Pack a raster with its files, or only its path if it is large or refers to other files.

    A national elevation model or a mosaic is thus not sent, and the worker must see its path.
    """
    name = RasterName.of(source)
    if not name.path.exists():
        raise InputError(f"{key}: " + tr("there is no file {path}.", path=name.path))
    listed, refers_to_others = files_of(source, key)
    files = sorted({name.path, *(path for path in map(Path, listed) if path.is_file())})
    is_whole = not refers_to_others and all(
        f.is_file() and f.parent == name.path.parent for f in files
    )
    if is_whole and sum(file.stat().st_size for file in files) <= LARGEST_SENT_RASTER:
        contents = {file.name: file.read_bytes() for file in files}
        return Parcel(str(name._replace(path=Path(name.path.name))), contents)
    stamps = tuple((file.stat().st_size, file.stat().st_mtime_ns) for file in files)
    return Parcel(str(name._replace(path=name.path.resolve())), {}, stamps)


def _unpacked_path(folder: Path, key: str, parcel: Parcel) -> str:
    if not is_raster(key.partition(" ")[0]):
        return os.path.join(folder, parcel.source)
    name = RasterName.of(parcel.source)
    return str(name._replace(path=folder / name.path))


def run_job(job: Job, threads: int) -> Outcome:
    set_language(job.language)
    if job.version != VERSION:
        text = tr("A worker has windcable {version}, not ours.", version=VERSION)
        return Outcome({}, {}, WindcableError(text))
    with tempfile.TemporaryDirectory(prefix="windcable-") as folder:
        for key, parcel in job.parcels.items():
            Path(folder, key).mkdir()
            for name, data in parcel.files.items():
                Path(folder, key, name).write_bytes(data)
        paths = defaultdict(list)
        for key, parcel in job.parcels.items():
            path = _unpacked_path(Path(folder, key), key, parcel)
            file = GivenFile(path, parcel.crs, job.origins.get(key, ""))
            paths[key.partition(" ")[0]].append(file if parcel.frame is None else parcel.frame)
        sources = {key: one_or_several(each) for key, each in paths.items()}
        turbines, substations = job.parcels["turbines"], job.parcels["substations"]
        if turbines.files and turbines[:-1] == substations[:-1]:  # One table holds both.
            sources["substations"] = sources["turbines"]
        try:
            result = design(
                **{"threads": threads, **job.options, **sources}, control=Control.silent()
            )
        except WindcableError as error:
            return Outcome({}, {}, error)
        documents = every_content_of(result) if job.hand_over else None
    kinds = ("cables", *COMPANIONS)
    return Outcome({kind: getattr(result, kind) for kind in kinds}, result.summary, None, documents)
