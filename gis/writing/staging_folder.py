"""This module keeps the hidden folder in which a run's files wait, and which can undo its moves.

A killed run leaves this folder behind. The next run that writes beside it undoes those moves in the
same way, and deletes it.
"""

from __future__ import annotations

import contextlib
import json
import secrets
import shutil
import sqlite3
from collections.abc import Mapping
from pathlib import Path

from ..results.checksums import stamp_of

PREFIX = ".windcable-"
OLD = "old"  # This folder holds the files that have made way.
JOURNAL = "moves.json"  # This exists from the first move until the last has succeeded.


class StagingFolder:
    def __init__(self, parent: Path) -> None:
        clear_leftovers(parent)
        self.path = parent / f"{PREFIX}{secrets.token_hex(4)}"
        self._is_committed = False
        self._lock = _Lock(self.path)  # Without it, another run could clear the new folder.
        try:
            # `mkdtemp` will not do: on Windows, its files stay private after they are moved.
            self.path.mkdir()
        except OSError:
            self._lock.delete()
            raise

    def place_for(self, target: Path) -> Path:
        """Return a path in a new subfolder, so that all else in there is the target's sidecars."""
        folder = self.path / str(len(list(self.path.iterdir())))
        folder.mkdir()
        return folder / (target.stem + target.suffix.lower())

    def begin(self, moves: Mapping[Path, Path]) -> None:
        """Note the place of each staged file in this folder, before any of them moves."""
        journal = [
            (staged.relative_to(self.path).as_posix(), place.name, stamp_of(staged))
            for staged, place in moves.items()
            if place.parent == self.path.parent
        ]
        (self.path / OLD).mkdir()
        (self.path / JOURNAL).write_text(json.dumps(journal), encoding="utf-8")

    def set_aside(self, path: Path) -> None:
        path.rename(self.path / OLD / path.name)

    def commit(self) -> None:
        self._is_committed = True
        with contextlib.suppress(OSError):  # All has arrived, so the run must not fail.
            (self.path / JOURNAL).unlink()

    def close(self) -> None:
        """Undo the moves, unless they were committed."""
        _clear(self.path, self._lock, undo=not self._is_committed)


class _Lock:
    """A `_Lock` tells a live run from a killed one. SQLite locks a file alike on every system."""

    def __init__(self, folder: Path) -> None:
        self._path, self._database = folder.with_name(f"{folder.name}.lock"), None
        self.is_held = False
        with contextlib.suppress(sqlite3.Error):  # It is taken, or the drive knows no locks.
            self._database = sqlite3.connect(self._path, timeout=0)
            self._database.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            self.is_held = True

    def close(self) -> None:
        if self._database:
            self._database.close()

    def delete(self) -> None:
        self.close()
        with contextlib.suppress(OSError):
            self._path.unlink()


def clear_leftovers(parent: Path) -> None:
    """Clear the staging folders of killed runs. Those of running ones stay."""
    for folder in filter(Path.is_dir, parent.glob(PREFIX + "[0-9a-f]" * 8)):
        lock = _Lock(folder)
        if lock.is_held:
            _clear(folder, lock, undo=True)
        else:
            lock.close()


def _clear(folder: Path, lock: _Lock, undo: bool) -> None:
    # If the old files cannot go back yet, the folder keeps them for the next run.
    with contextlib.suppress(OSError):
        if undo:
            _undo(folder)
        (folder / JOURNAL).unlink(missing_ok=True)  # It must never outlive an old file.
        shutil.rmtree(folder)
    lock.delete()


def _undo(folder: Path) -> None:
    """Put the old files back, except where somebody has changed or added a file since."""
    try:
        journal = json.loads((folder / JOURNAL).read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):  # No file has moved, or all have.
        return
    for staged, name, stamp in journal:
        place = folder.with_name(name)
        if not (folder / staged).exists() and stamp_of(place) == tuple(stamp):
            place.unlink()
    for old in (folder / OLD).iterdir():
        if not folder.with_name(old.name).exists():
            old.rename(folder.with_name(old.name))
