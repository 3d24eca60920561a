"""This module makes a run's outputs arrive together or not at all.

They are written to a staging folder, and then moved into place.
"""

from __future__ import annotations

import contextlib
import errno
import os
import shutil
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

from ...address import Address, is_part_of, sidecars_of
from ...algorithms.base.control import Control
from ...errors import InputError
from ...messages import tr
from ...options.description import each_of
from ..reading.formats.vector_files import layer_names, reason_of
from . import geopackages
from .staging_folder import StagingFolder

NEARLY_FULL_BYTES = 1_000_000
Guard = Callable[[], None]  # A guard raises if its target must not be replaced.


class Staging:
    """`Staging` collects a run's outputs, and publishes them when its block ends without error.

    Reserve each output early, so that a bad path fails before the work is done.
    """

    def __init__(self, inputs: Iterable[object] = (), control: Control | None = None) -> None:
        self.control = control or Control()
        sources = (source for value in inputs for source in each_of(value))
        self._inputs = [Address.of(s) for s in sources if isinstance(s, (str, os.PathLike))]
        self._folders: dict[Path, StagingFolder] = {}  # by the folder of their targets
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
            for staging_folder in self._folders.values():
                staging_folder.close()
            for folder in self._new_folders:
                with contextlib.suppress(OSError):  # It stays if it holds a published file.
                    folder.rmdir()

    def make_folder(self, folder: Path) -> None:
        """Make a folder, which is removed again if the work fails."""
        self._new_folders[:0] = [each for each in (folder, *folder.parents) if not each.exists()]
        with writing(folder):
            folder.mkdir(parents=True, exist_ok=True)

    def claim(self, target: Path, layer: str | None, guard: Guard) -> None:
        """Refuse an output that would destroy something. With `layer`, only that one is claimed."""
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
        """Claim `target`, and return the path to write to instead."""
        with writing(target):
            target = target.resolve()
            if not target.parent.is_dir():
                raise OSError(tr("Its folder does not exist."))
            if target.parent not in self._folders:  # This also restores a killed run's files.
                self._folders[target.parent] = StagingFolder(target.parent)
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise OSError(tr("It is not a file that may be replaced."))
            self.claim(target, layer, guard)
            if target not in self._staged:
                _require_replaceable(target)
                self._staged[target] = self._folders[target.parent].place_for(target)
        return self._staged[target]

    def _publish(self) -> None:
        """Move all outputs into place. Until the commits at the end, closing undoes it all."""
        written = [target for target, staged in self._staged.items() if staged.exists()]
        for target in self._guards:  # They run again, as the work may have taken an hour.
            with writing(target):
                self._check(target)
        moves: dict[Path, Path] = {}
        for target in sorted(written, key=_is_package):  # GeoPackages go last, to lock briefly.
            with writing(target):
                _require_replaceable(target)
                moves |= _moves_of(self._staged[target], target)
        for folder, staging_folder in self._folders.items():
            with writing(next((place for place in written if place.parent == folder), folder)):
                staging_folder.begin(moves)
        if len(moves) > 1:  # Otherwise a kill could leave old files beside new ones.
            for old in (old for target in written for old in _old_files_of(target)):
                with writing(old):
                    self._folders[old.parent].set_aside(old)
        with contextlib.ExitStack() as open_packages:
            commits = {}
            for staged, place in moves.items():
                with writing(place):
                    if not _move_into_place(staged, place):
                        package = open_packages.enter_context(geopackages.opened(place))
                        package.take_layers(staged, partial(self._check, place))
                        commits[place] = package.commit
            for place, commit in commits.items():
                with writing(place):
                    commit()
        for staging_folder in self._folders.values():
            staging_folder.commit()

    def _check(self, target: Path) -> None:
        for guard in self._guards[target]:
            guard()


@contextlib.contextmanager
def writing(target: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, RuntimeError, sqlite3.Error) as error:  # GDAL's are RuntimeErrors.
        reason = reason_of(error).rpartition(") failed: ")[2]  # GDAL quotes its whole SQL.
        if not isinstance(error, OSError) and _is_nearly_full(target.parent):
            reason = os.strerror(errno.ENOSPC)  # GDAL names only what has followed from that.
        raise InputError(tr("Cannot write {path}. {reason}", path=target, reason=reason)) from error


def _is_nearly_full(folder: Path) -> bool:
    return folder.is_dir() and shutil.disk_usage(folder).free < NEARLY_FULL_BYTES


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
    try:  # The other is an input that names no layer.
        return layer.casefold() in map(str.casefold, layer_names(path))
    except RuntimeError:
        return True


def _is_package(path: Path) -> bool:
    """Return whether a path is a GeoPackage, which may hold the user's layers and so must stay."""
    return path.suffix.lower() == ".gpkg"


def _old_files_of(target: Path) -> list[Path]:
    """Return the files that a target replaces. Sidecars go too, as an old index would be wrong."""
    if _is_package(target):
        return []
    sidecars = sidecars_of(target) if target.suffix.lower() in (".shp", ".gml") else []
    return [path for path in (target, *sidecars) if path.exists()]


def _require_replaceable(target: Path) -> None:
    if _is_package(target) and target.exists():
        with geopackages.opened(target) as package:
            package.require_unlocked()
    for path in _old_files_of(target):
        try:  # Windows refuses these while another program has the file open.
            path.open("r+b").close()
            path.rename(path)
        except PermissionError as error:
            text = tr("{name} is open in another program, or is protected.", name=path.name)
            raise OSError(text) from error


def _moves_of(staged: Path, target: Path) -> dict[Path, Path]:
    """Flush the staged files to disk, and return the place of each. The main file comes last."""
    moves = {
        sidecar: target.with_suffix(
            sidecar.suffix.upper() if target.suffix.isupper() else sidecar.suffix
        )
        for sidecar in sorted(set(staged.parent.iterdir()) - {staged})
    } | {staged: target}
    for path in moves:
        with path.open("r+b") as file:  # A network drive may report only here that it is full.
            os.fsync(file.fileno())
    return moves


def _move_into_place(staged: Path, place: Path) -> bool:
    """Move a file into place, or return False if a GeoPackage there has to take its layers."""
    if _is_package(place):
        for orphan in () if place.exists() else geopackages.journals_of(place):
            orphan.unlink(missing_ok=True)
        with contextlib.suppress(OSError):  # The file is there, or the drive knows no links.
            os.link(staged, place)  # Unlike a move, this never replaces another run's new file.
            staged.unlink()
            return True
        if place.exists() and place.stat().st_size:
            return False
    staged.replace(place)
    return True
