"""The rows of a manifest, each with a file name that is safe and its own."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...address import Address, RasterName
from ...algorithms.base.control import Control
from ...errors import InputError
from ...gis.reading.formats.opening import Wanted, open_table
from ...messages import tr
from ...options import DesignOptions, ReadingOptions
from ...options.description import FILES, Kind, each_of
from ...options.option_set import split_words

INPUTS = ("turbines", "substations", "cables")
WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    name: str
    stem: str  # of its files
    sources: dict[str, tuple[str, ...]]  # every file that it reads, by argument
    options: dict[str, Any]  # the other arguments
    error: str = ""


def read_manifest(path: Path, common_options: str, control: Control) -> list[Row]:
    def score(headers: list[str]) -> int:
        return len({header.casefold() for header in headers} & {"name", *INPUTS})

    common = DesignOptions.keywords_from(split_words(common_options))
    common = {k: _within(Path.cwd(), k, v) if _is_layer(k) else v for k, v in common.items()}
    table = open_table(path, Wanted(tr("Manifest"), score), ReadingOptions(), control)
    if not len(table):
        raise table.error(tr("it has no rows."))
    for name in filter(table.has_column, DesignOptions.described()):
        text = tr("the column {name!r} is ignored. Options go into the column options.", name=name)
        control.warn(table.about(text))
    columns = ["name", *INPUTS, *["options"] * table.has_column("options")]
    rows: list[Row] = []
    names, stems = set(), set()
    for values in zip(*map(table.texts, columns)):
        cells = dict(zip(columns, values))
        name, stem = cells["name"], _safe_stem(cells["name"])
        if stem.casefold() in stems:
            stem += "-" + hashlib.sha256(name.encode()).hexdigest()[:8]
        try:
            if not name or name in names:
                raise InputError(tr("Each row needs a name of its own."))
            rows.append(_row(name, stem, cells, common, path.parent))
        except InputError as error:
            rows.append(Row(name, stem, {}, {}, str(error)))
        names.add(name)
        stems.add(stem.casefold())
    return rows


def _row(name: str, stem: str, cells: dict[str, str], common: dict[str, Any], folder: Path) -> Row:
    own = DesignOptions.keywords_from(split_words(cells.get("options", "")))
    options = {**common, **own}
    for key in (key for key in own if key in common and DesignOptions.described()[key].most > 1):
        options[key] = common[key] + own[key]  # they all count, as on the command line
    layers = {key: options.pop(key) for key in list(options) if _is_layer(key)}
    sources = {**{key: cells[key] for key in INPUTS}, **layers}
    return Row(
        name, stem, {key: _within(folder, key, each) for key, each in sources.items()}, options
    )


def _within(folder: Path, key: str, sources: Any) -> tuple[str, ...]:
    """A filter is no part of the path: on Windows, its slashes would be turned."""
    if is_raster(key):
        names = map(RasterName.of, each_of(sources))
        return tuple(str(name._replace(path=folder / name.path)) for name in names)
    return tuple(f"{folder / a.path}{a.choices}" for a in map(Address.of, each_of(sources)))


def _is_layer(option: str) -> bool:
    return DesignOptions.described()[option].kind in FILES


def is_raster(key: str) -> bool:
    return key not in INPUTS and DesignOptions.described()[key].kind is Kind.RASTER


def _safe_stem(name: str) -> str:
    stem = re.sub(r"[^\w.-]+", "_", name).strip(".-").encode()[:150].decode(errors="ignore") or "_"
    return f"_{stem}" if WINDOWS_DEVICES.match(stem) else stem
