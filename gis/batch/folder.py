"""A batch's output folder: a layer and a record for each finished row, and the summary."""

from __future__ import annotations

import json
import shutil
from pathlib import Path
from typing import Any

import pandas as pd

from ..outputs import LayerOutput, TableOutput, TextOutput, make_folder
from ..sources import split_layer
from ..staging import STAGING_PREFIX, Staging
from .jobs import Outcome
from .manifest import Row

RECORD_FORMAT = 1
FIGURES = ["total_cost", "total_length_m", "turbines", "feeders", "crossings", "solve_seconds"]
FIGURES += ["lower_bound", "gap"]


class Folder:
    def __init__(self, path: Path, manifest: Path, rows: list[Row]) -> None:
        self.path, self._records = path, path / ".finished"
        sources = {manifest, *(source for row in rows for source in row.sources.values())}
        here = path.resolve()
        self._inputs = [s for s in sources if split_layer(s)[0].resolve().parent == here]  # type: ignore[arg-type]
        make_folder(self._records)
        for left_by_a_kill in (
            *path.glob(f"{STAGING_PREFIX}*"),
            *self._records.glob(f"{STAGING_PREFIX}*"),
        ):
            shutil.rmtree(left_by_a_kill, ignore_errors=True)
        with Staging(self._inputs) as staging:  # fail now, not after the last row
            TableOutput(staging, path / "summary.csv", "summary")

    def finished(self, row: Row, fingerprint: str) -> dict[str, Any] | None:
        """The row's summary, if its result is there and is of these very inputs."""
        try:
            record = json.loads((self._records / f"{row.stem}.json").read_text(encoding="utf-8"))
            current = (record["format"], record["fingerprint"]) == (RECORD_FORMAT, fingerprint)
            return (
                record["summary"] if current and (self.path / f"{row.stem}.gpkg").exists() else None
            )
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def store(self, row: Row, fingerprint: str, outcome: Outcome) -> None:
        """In this order, so that a kill at any moment leaves no record of a result that is not."""
        record = self._records / f"{row.stem}.json"
        record.unlink(missing_ok=True)
        with Staging(self._inputs) as staging:
            LayerOutput(staging, self.path / f"{row.stem}.gpkg", "cables").write(outcome.cables)
        with Staging() as staging:
            content = {
                "format": RECORD_FORMAT,
                "fingerprint": fingerprint,
                "summary": outcome.summary,
            }
            TextOutput(staging, record).write_json(content)

    def write_summary(self, lines: list[dict[str, Any]]) -> pd.DataFrame:
        table = pd.DataFrame(
            lines, columns=["name", "status", "file", *FIGURES, "warnings", "error"]
        )
        table = table.astype(dict.fromkeys(["turbines", "feeders", "crossings"], "Int64"))
        with Staging(self._inputs) as staging:
            TableOutput(staging, self.path / "summary.csv", "summary").write(table)
        return table


def summary_line(
    row: Row, status: str, summary: dict[str, Any] | None = None, error: str = ""
) -> dict[str, Any]:
    line = {"name": row.name, "status": status, "error": error}
    if summary:
        line |= {"file": f"{row.stem}.gpkg", "warnings": " ".join(summary["warnings"])}
        line |= {key: summary[key] for key in FIGURES if key in summary}
    return line
