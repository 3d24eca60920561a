"""A batch's output folder holds a layer and a record for each finished row, and the summary."""

from __future__ import annotations

import itertools
import json
import math
import os
import sqlite3
from pathlib import Path
from typing import Any

import pandas as pd

from ...address import Address
from ...algorithms.base.control import Control
from ...gis.results.fields import copied_fields, fields_of
from ...gis.writing import geopackages
from ...gis.writing.companions import Companions, wanted_companions
from ...gis.writing.outputs import LayerOutput, TableOutput, TextOutput, make_folder
from ...gis.writing.staging import Staging, writing
from ...gis.writing.staging_folder import clear_leftovers
from ...options import DesignOptions
from ...options.settings import INPUTS
from ..hand_over import FILE_NAMES, HandOver
from .jobs import Outcome
from .manifest import Row

RECORD_FORMAT = 2
HAND_OVER = "_hand-over"  # A row's folder of documents has this after the row's name.
COLUMNS = fields_of("summary")
FIGURES = [key for key in COLUMNS if key not in ("name", "status", "file", "warnings", "error")]
COUNTS = ["turbines", "feeders", "crossings", "changed_links", "substations"]


class Folder:
    def __init__(self, path: Path, manifest: Path | None, rows: list[Row], hand_over: bool) -> None:
        self.path, self._records, self._hand_over = path, path / ".finished", hand_over
        every = [manifest, *(s for row in rows for each in row.sources.values() for s in each)]
        sources = {os.fspath(each) for each in every if isinstance(each, (str, os.PathLike))}
        here = path.resolve()
        self._inputs = [s for s in sources if Address.of(s).path.resolve().parent == here]
        make_folder(self._records)
        for folder in (self._records, *path.glob(f"*{HAND_OVER}")):  # A row may never run again.
            clear_leftovers(folder)
        with Staging(self._inputs) as staging:  # Fail at once, not after the last row.
            TableOutput(staging, path / "summary.csv", "summary")

    def hands_over(self, row: Row) -> bool:
        """Return whether the row gets documents. Existing ones must not fall behind its layer."""
        return self._hand_over or self._documents_of(row).is_dir()

    def _documents_of(self, row: Row) -> Path:
        return self.path / f"{row.stem}{HAND_OVER}"

    def finished(self, row: Row, fingerprint: str) -> dict[str, Any] | None:
        """Return the row's summary if its result is unchanged and has the same inputs, or None."""
        try:
            record = json.loads((self._records / f"{row.stem}.json").read_text(encoding="utf-8"))
            files = [self._documents_of(row) / name for name in record.get("documents", ())]
            lacks_documents = self._hand_over and not (files and all(map(Path.is_file, files)))
            if record["fingerprint"] != fingerprint or lacks_documents:
                return None
            with geopackages.opened(self.path / f"{row.stem}.gpkg") as package:
                return record["summary"] if _is_recorded(package, record) else None
        except (OSError, ValueError, KeyError, TypeError, AttributeError, sqlite3.Error):
            return None

    def store(self, row: Row, fingerprint: str, outcome: Outcome) -> None:
        """Write a row's result, and then the record of it.

        The old record is deleted before the result arrives, so a kill at any moment leaves no
        record without its result.
        """
        record = self._records / f"{row.stem}.json"
        target, fields = self.path / f"{row.stem}.gpkg", copied_fields(row.options)
        if record.exists():
            _set_aside_if_damaged(target)
        with Staging(self._inputs) as staging:
            # A result that is not as we left it is made again.
            cables = LayerOutput(staging, target, "cables", fields, spares_edits=False)
            cables.write(outcome.layers["cables"])
            Companions(staging, cables, wanted_companions({**row.options, **row.sources})).write(
                outcome.layers.__getitem__
            )
            if outcome.documents:
                self._write_documents(staging, row, outcome.documents)
            record.unlink(missing_ok=True)
        with writing(target), geopackages.opened(target) as package:
            digest = package.digest("cables")
        with Staging() as staging:
            content = {
                "format": RECORD_FORMAT,
                "fingerprint": fingerprint,
                "digest": digest,
                "summary": outcome.summary,
                "documents": [FILE_NAMES[name] for name in outcome.documents or ()],
            }
            TextOutput(staging, record, lambda _: True).write_json(content)

    def _write_documents(self, staging: Staging, row: Row, contents: dict[str, Any]) -> None:
        inputs = {key: row.sources[key][0] for key in INPUTS}
        layers = {key: sources for key, sources in row.sources.items() if key not in INPUTS}
        options = DesignOptions.from_keywords({**row.options, **layers})
        paths = {"hand_over": self._documents_of(row)}
        HandOver(staging, paths, options, inputs, Control.silent()).write_contents(contents)

    def write_summary(self, lines: list[dict[str, Any]]) -> pd.DataFrame:
        table = pd.DataFrame(lines, columns=COLUMNS).astype(dict.fromkeys(COUNTS, "Int64"))
        with Staging(self._inputs) as staging:
            TableOutput(staging, self.path / "summary.csv", "summary").write(table)
        return table


def _is_recorded(package: geopackages.GeoPackage, record: dict[str, Any]) -> bool:
    """Return whether the cable layer is the one that the record describes."""
    if record["format"] != 1:
        return (record["format"], record["digest"]) == (RECORD_FORMAT, package.digest("cables"))
    # Format 1 has no digest, so the totals have to tell.
    totals = package.run("SELECT count(*), total(cost), total(length_m) FROM cables")[0]
    recorded = (record["summary"][key] for key in ("turbines", "investment", "total_length_m"))
    return all(map(math.isclose, totals, recorded))


def _set_aside_if_damaged(path: Path) -> None:
    """Rename a damaged GeoPackage. It can take no layer, but others in it may yet be rescued."""
    if not (path.is_file() and path.stat().st_size):
        return
    with writing(path):
        try:
            with geopackages.opened(path) as package:
                is_whole = package.run("PRAGMA quick_check") == [("ok",)]
        except sqlite3.OperationalError:  # The file is locked, which is no damage.
            raise
        except sqlite3.DatabaseError:
            is_whole = False
        if not is_whole:
            names = (path.with_name(f"{path.name}.damaged{n or ''}") for n in itertools.count())
            aside = next(name for name in names if not name.exists())
            for journal in geopackages.journals_of(path):
                journal.replace(aside.with_name(aside.name + journal.name.removeprefix(path.name)))
            path.rename(aside)


def summary_line(
    row: Row, status: str, summary: dict[str, Any] | None = None, error: str = ""
) -> dict[str, Any]:
    line = {"name": row.name, "status": status, "error": error}
    if summary:
        line |= {"file": f"{row.stem}.gpkg", "warnings": " ".join(summary["warnings"])}
        line |= {key: summary[key] for key in FIGURES if key in summary}
    return line
