"""This module reads the rows of a manifest, and gives each a safe file name of its own."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...address import with_path
from ...algorithms.base.control import Control
from ...errors import InputError
from ...gis.reading.formats.opening import Source, Wanted, open_table
from ...gis.reading.settings import KEYS
from ...messages import tr
from ...options import BatchOptions, DesignOptions, ReadingOptions
from ...options.description import FILES, Kind, each_of
from ...options.option_set import split_words
from ...options.settings import INPUTS
from ..settings import is_among, with_settings

WINDOWS_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    """A `Row` is one farm of a manifest.

    Its output files are named after `stem`. `sources` has every layer that it reads, by argument,
    and `options` has the other arguments. A row that cannot be read says why in `error`.
    """

    name: str
    stem: str
    sources: dict[str, tuple[Source, ...]]
    options: dict[str, Any]
    error: str = ""


def read_manifest(path: Path, options: BatchOptions, control: Control) -> list[Row]:
    def score(headers: list[str]) -> int:
        return len({header.casefold() for header in headers} & {"name", *INPUTS})

    common = _arguments(options.options or "", options.settings, Path.cwd(), control)
    table = open_table(path, Wanted(tr("Manifest"), score), ReadingOptions(), control)
    if not len(table):
        raise table.error(tr("it has no rows."))
    for name in filter(table.has_column, filter(KEYS.get, DesignOptions.described())):
        text = tr("the column {name!r} is ignored. Options go into the column options.", name=name)
        control.warn(table.about(text))
    columns = ["name", *INPUTS, *filter(table.has_column, ("options", "settings"))]
    rows: list[Row] = []
    names = set()
    for stem, *values in zip(stems_of(table.texts("name")), *map(table.texts, columns)):
        cells = dict(zip(columns, values))
        name = cells["name"]
        try:
            if not name or name in names:
                raise InputError(tr("Each row needs a name of its own."))
            rows.append(_row(name, stem, cells, common, path.parent, control))
        except InputError as error:
            rows.append(Row(name, stem, {}, {}, str(error)))
        names.add(name)
    return rows


def _row(
    name: str,
    stem: str,
    cells: dict[str, str],
    common: dict[str, Any],
    folder: Path,
    control: Control,
) -> Row:
    named = {key: _paths_from(folder, key, cells[key]) for key in INPUTS if cells[key]}
    with control.about(name):
        own = _arguments(cells.get("options", ""), cells.get("settings"), folder, control, named)
    options = {**common, **own}
    for key in (key for key in own if key in common and KEYS[key].most > 1):
        more = tuple(each for each in own[key] if not is_among(each, common[key]))
        options[key] = common[key] + more  # They all count, as on the command line.
    for key in (key for key in INPUTS if key not in options):
        raise InputError(tr("The column {name} is empty.", name=key))
    sources = {key: options.pop(key) for key in list(options) if _is_layer(key)}
    return Row(name, stem, sources, options)


def _arguments(
    words: str, settings: Any, folder: Path, control: Control, inputs: dict[str, Any] | None = None
) -> dict[str, Any]:
    """Return the arguments that command-line words and a settings file give.

    Paths are taken as relative to `folder`, and each option's layers come as a tuple.
    """
    given = DesignOptions.keywords_from(split_words(words))
    paths = (*given.pop("settings", ()), *each_of(settings or None))
    given = {k: _paths_from(folder, k, v) if _is_layer(k) else v for k, v in given.items()}
    given |= {"settings": [folder / Path(path).expanduser() for path in paths], **(inputs or {})}
    arguments = with_settings(given, [*INPUTS, *DesignOptions.described()], control)
    return {k: each_of(v) if _is_layer(k) else v for k, v in arguments.items()}


def _paths_from(folder: Path, key: str, sources: Any) -> tuple[str, ...]:
    return tuple(with_path(each, is_raster(key), folder.joinpath) for each in each_of(sources))


def _is_layer(option: str) -> bool:
    return KEYS[option].kind in FILES


def is_raster(key: str) -> bool:
    return KEYS[key].kind is Kind.RASTER


def stems_of(names: Iterable[str]) -> Iterator[str]:
    """Yield a safe file name for each row's name, which no earlier row has."""
    taken = set()
    for name in names:
        if (stem := _safe_stem(name)).casefold() in taken:
            stem += "-" + hashlib.sha256(name.encode()).hexdigest()[:8]
        taken.add(stem.casefold())
        yield stem


def _safe_stem(name: str) -> str:
    stem = re.sub(r"[^\w.-]+", "_", name).strip(".-").encode()[:150].decode(errors="ignore") or "_"
    return f"_{stem}" if WINDOWS_DEVICES.match(stem) else stem
