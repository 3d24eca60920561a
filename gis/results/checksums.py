"""This module takes the checksums of a run's inputs before they are read, as files may change."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd

from ...address import Address, RasterName
from ...algorithms.base.control import Control
from ...messages import tr
from ...options import FarmOptions
from ...options.description import FILES, each_of

LARGEST_AWAITED = 20_000_000  # Every run waits for the checksum of a file of up to so many bytes.


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def digest_of(frame: pd.DataFrame) -> str:
    """Return a short hash of a frame's content."""
    cells = frame.to_wkb(hex=True) if isinstance(frame, gpd.GeoDataFrame) else frame
    text = f"{getattr(frame, 'crs', '')}{cells.to_csv(index=False)}"
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def stamp_of(path: Path) -> tuple[int, int] | None:
    """Return a file's size and the time of its last change, or None if there is no file."""
    return (path.stat().st_size, path.stat().st_mtime_ns) if path.is_file() else None


class Checksum:
    """A `Checksum` identifies one input: a file by its SHA-256 or size, a frame by its length."""

    def __init__(self, source: Any) -> None:
        self._path, self._stamp, self._digest = Path(), None, ""
        self._features = len(source) if isinstance(source, pd.DataFrame) else None
        with suppress(OSError, TypeError):  # It is a frame, or the reader will say what is wrong.
            path = Address.of(source).path
            self._path = (path if path.is_file() else RasterName.of(source).path).absolute()
            self._stamp = stamp_of(self._path)
            self.text(LARGEST_AWAITED)

    def text(self, largest: int = 0) -> str:
        """Return the description, and first hash a file of at most `largest` bytes if need be.

        A file that is larger, or has changed before it was hashed, is described by its size.
        """
        if self._features is not None:
            return tr("{count} features", count=self._features)
        if self._stamp is None:
            return ""
        if not self._digest and self._stamp[0] <= largest and not self.has_changed():
            self._digest = sha256_of(self._path)
        size = tr("{count:,} bytes", count=self._stamp[0])
        return f"SHA-256 {self._digest}" if self._digest else size

    def confirm(self, control: Control) -> None:
        """Warn if the file has changed, and forget its hash. Call this once it has been read."""
        if self.has_changed():
            self._digest = ""
            text = tr(
                "{path} has changed while the inputs were read, so the result may be of either "
                "version. Run again.",
                path=self._path,
            )
            control.warn(text)

    def has_changed(self) -> bool:
        return self._stamp is not None and stamp_of(self._path) != self._stamp


Checksums = dict[str, list[Checksum]]  # They are in the order of `sources_of`.


def sources_of(inputs: Mapping[str, Any], options: FarmOptions) -> dict[str, tuple[Any, ...]]:
    """Return every layer, table and raster of a run, by its argument."""
    described = options.described().items()
    layers = {name: getattr(options, name) for name, option in described if option.kind in FILES}
    given = {name: each_of(value) for name, value in {**inputs, **layers}.items()}
    return {name: sources for name, sources in given.items() if sources}


@contextmanager
def reading(
    inputs: Mapping[str, Any], options: FarmOptions, control: Control
) -> Iterator[Checksums]:
    """Yield the inputs' checksums, and warn if a file changes while the block reads it."""
    sources = sources_of(inputs, options)
    checksums = {name: list(map(Checksum, each)) for name, each in sources.items()}
    yield checksums
    for checksum in chain(*checksums.values()):
        checksum.confirm(control)
