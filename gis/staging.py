"""Outputs appear whole or not at all: they are written aside, then moved into place."""

from __future__ import annotations

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..errors import InputError
from ..messages import tr
from .sources import split_layer

STAGING_PREFIX = ".windcable-"
# Files of an earlier shapefile that would describe the wrong features.
STALE_SIDECARS = (".qix", ".sbn", ".sbx", ".qpj")


class Staging:
    """Reserve each output early, so that a bad path fails before the work is done."""

    def __init__(self, inputs: Iterable[object] = ()) -> None:
        self._inputs = [split_layer(i) for i in inputs if isinstance(i, (str, os.PathLike))]
        self._staged: dict[Path, Path] = {}
        self._reserved: list[tuple[Path, str | None]] = []

    def __enter__(self) -> Staging:
        return self

    def __exit__(self, error_type: type | None, *_: object) -> None:
        try:
            if error_type is None:
                for target, staged in self._staged.items():
                    with writing(target):
                        _publish(staged, target)
        finally:
            for staged in self._staged.values():
                shutil.rmtree(staged.parent, ignore_errors=True)

    def reserve(self, target: Path, layer: str | None = None) -> Path:
        """Where to write instead of `target`. With `layer`, a GeoPackage keeps its other layers."""
        target = target.resolve()
        if any(_collide(target, layer, *source) for source in self._inputs):
            raise InputError(tr("The output {path} would replace an input.", path=target))
        if any(_collide(target, layer, *output) for output in self._reserved):
            raise InputError(tr("Two outputs would be written to {path}.", path=target))
        self._reserved.append((target, layer))
        if target not in self._staged:
            with writing(target):
                if not target.parent.is_dir():
                    raise OSError(tr("Its folder does not exist."))
                if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                    raise OSError(tr("It is not a file that may be replaced."))
                folder = tempfile.mkdtemp(prefix=STAGING_PREFIX, dir=target.parent)
                self._staged[target] = Path(folder, target.name)
        return self._staged[target]


@contextmanager
def writing(target: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError, sqlite3.Error) as error:  # GDAL's are RuntimeErrors
        reason = getattr(error, "strerror", None) or error
        raise InputError(tr("Cannot write {path}. {reason}", path=target, reason=reason)) from error


def copy_database(source: Path, target: Path) -> None:
    """One transaction, which is safe while QGIS has the GeoPackage open. A file copy is not."""

    def give_up_if_locked(status: int, *_: int) -> None:
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise OSError(tr("Another program has locked it."))

    with closing(sqlite3.connect(source)) as reader, closing(sqlite3.connect(target)) as writer:
        reader.backup(writer, progress=give_up_if_locked)


def _collide(path: Path, layer: str | None, other_path: Path, other_layer: str | None) -> bool:
    both_exist = path.exists() and other_path.exists()
    if not (path.samefile(other_path) if both_exist else path == other_path):
        return False
    if layer is None:
        return True
    if other_layer is None:  # an input that was read as its file's only layer
        import pyogrio

        try:
            return layer.casefold() in [name.casefold() for name, _ in pyogrio.list_layers(path)]
        except RuntimeError:
            return True
    return layer.casefold() == other_layer.casefold()


def _publish(staged: Path, target: Path) -> None:
    if not staged.exists():
        return
    if target.suffix.lower() == ".gpkg" and target.exists():
        copy_database(staged, target)
        return
    for sidecar in set(staged.parent.iterdir()) - {staged}:
        sidecar.replace(target.with_name(sidecar.name))
    if target.suffix.lower() == ".shp":
        for suffix in STALE_SIDECARS:
            target.with_suffix(suffix).unlink(missing_ok=True)
    staged.replace(target)
