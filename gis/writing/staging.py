"""Outputs appear whole or not at all: they are written aside, then moved into place."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ...address import Address, is_part_of, sidecars_of
from ...errors import InputError
from ...messages import tr
from ...options.description import each_of
from ..reading.formats.vector_files import layer_names, reason_of
from . import geopackages

STAGING_PREFIX = ".windcable-"
Guard = Callable[[], None]  # raises if the target must not be replaced


class Staging:
    """Reserve each output early, so that a bad path fails before the work is done."""

    def __init__(self, inputs: Iterable[object] = ()) -> None:
        sources = (source for value in inputs for source in each_of(value))
        self._inputs = [Address.of(s) for s in sources if isinstance(s, (str, os.PathLike))]
        self._staged: dict[Path, Path] = {}
        self._guards: dict[Path, list[Guard]] = defaultdict(list)
        self._reserved: list[Address] = []
        self._new_folders: list[Path] = []

    def __enter__(self) -> Staging:
        return self

    def __exit__(self, error_type: type | None, *_: object) -> None:
        try:
            if error_type is None:
                self._publish()
        finally:
            for staged in self._staged.values():
                shutil.rmtree(staged.parent, ignore_errors=True)
            for folder in self._new_folders:
                with contextlib.suppress(OSError):  # it holds what has been published
                    folder.rmdir()

    def make_folder(self, folder: Path) -> None:
        """It is gone again if the work fails."""
        self._new_folders[:0] = [each for each in (folder, *folder.parents) if not each.exists()]
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)

    def claim(self, target: Path, layer: str | None, guard: Guard) -> None:
        """Refuse an output that would destroy something. With `layer`, others in the file stay."""
        output = Address(target.resolve(), layer)
        if any(_collide(output, source) for source in self._inputs):
            text = tr(
                "The output {path} would replace an input. Pick another name or folder.",
                path=output.path,
            )
            raise InputError(text)
        if any(_collide(output, other) for other in self._reserved):
            raise InputError(tr("Two outputs would be written to {path}.", path=output.path))
        self._reserved.append(output)
        self._guards[output.path].append(guard)
        with writing(output.path):
            guard()

    def has_claimed(self, target: Path, layer: str) -> bool:
        return any(_collide(Address(target.resolve(), layer), other) for other in self._reserved)

    def reserve(self, target: Path, layer: str | None, guard: Guard) -> Path:
        """Claim `target`, and say where to write instead."""
        with writing(target):
            target = target.resolve()
            if not target.parent.is_dir():
                raise OSError(tr("Its folder does not exist."))
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise OSError(tr("It is not a file that may be replaced."))
            self.claim(target, layer, guard)
            if target not in self._staged:
                # Not `mkdtemp`: on Windows, its files stay private after they have been moved.
                folder = target.parent / f"{STAGING_PREFIX}{secrets.token_hex(4)}"
                folder.mkdir()
                self._staged[target] = folder / (target.stem + target.suffix.lower())
        return self._staged[target]

    def _publish(self) -> None:
        written = [target for target, staged in self._staged.items() if staged.exists()]
        for target in self._guards:  # again: the work may have taken an hour
            with writing(target):
                self._check(target)
        # GeoPackages first, as another program's lock is the likeliest failure.
        for target in sorted(written, key=lambda path: path.suffix.lower() != ".gpkg"):
            with writing(target):
                if target.suffix.lower() == ".gpkg":
                    self._publish_layers(target)
                else:
                    _move(self._staged[target], target)

    def _check(self, target: Path) -> None:
        for guard in self._guards[target]:
            guard()

    def _publish_layers(self, target: Path) -> None:
        staged = self._staged[target]
        journals = geopackages.journals_of(target)
        for orphan in () if target.exists() else journals:
            orphan.unlink(missing_ok=True)
        with contextlib.suppress(OSError):  # the file is there, or the drive knows no links
            os.link(staged, target)  # unlike a move, it never replaces another run's new file
            return
        if not (target.exists() and target.stat().st_size):
            staged.replace(target)
            return
        with geopackages.opened(target) as package:
            package.take_layers(staged, lambda: self._check(target))


@contextlib.contextmanager
def writing(target: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError, sqlite3.Error) as error:  # GDAL's are RuntimeErrors
        text = tr("Cannot write {path}. {reason}", path=target, reason=reason_of(error))
        raise InputError(text) from error


def _collide(output: Address, other: Address) -> bool:
    path, layer = output.path, output.layer
    files = (other.path, *sidecars_of(other.path)) if path.suffix.lower() == ".shp" else ()
    if is_part_of(path, other.path) or any(is_part_of(each, path) for each in files):
        return True
    both_exist = os.path.exists(path) and os.path.exists(other.path)
    if not (path.samefile(other.path) if both_exist else path == other.path):
        return False
    if layer is None:
        return True
    if other.layer is not None:
        return layer.casefold() == other.layer.casefold()
    try:  # an input that names no layer
        return layer.casefold() in map(str.casefold, layer_names(path))
    except RuntimeError:
        return True


def _move(staged: Path, target: Path) -> None:
    if target.suffix.lower() == ".shp":
        if target.exists():  # on Windows, fail now if it is open, and not between two files
            target.rename(target)
        for stale in sidecars_of(target):  # an old index would describe the wrong features
            stale.unlink()
    for sidecar in set(staged.parent.iterdir()) - {staged}:
        suffix = sidecar.suffix.upper() if target.suffix.isupper() else sidecar.suffix
        sidecar.replace(target.with_suffix(suffix))
    staged.replace(target)
