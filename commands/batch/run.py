"""Run a manifest's rows, record each as it ends, and skip those that are finished."""

from __future__ import annotations

import os
import time
from collections import deque
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from ...algorithms import code_parts
from ...algorithms.base.control import Control
from ...errors import InputError, WindcableError
from ...messages import tr
from ...options import BatchOptions
from ..keywords import BatchKeywords
from ..running import one_run
from .executors import DaskCluster, Executor, LocalProcesses
from .folder import Folder, summary_line
from .jobs import Outcome, pack
from .manifest import Row, read_manifest

POLL_S = 0.2
SUMMARY_EVERY_S = 5


@one_run
def batch(
    manifest: str | os.PathLike,
    output: str | os.PathLike,
    *,
    control: Control | None = None,
    **options: Unpack[BatchKeywords],
) -> pd.DataFrame:
    """Design each farm of a manifest, and write it as NAME.gpkg into the folder `output`.

    `manifest` is the path of a table with the columns name, turbines, substations and cables, and
    optionally options and settings. The options are those of `windcable batch`. A `Control` follows
    the batch, and can cancel it.

    The result is the table that summary.csv in that folder holds. A row's `status` is done, skipped
    (finished earlier) or failed. A row that fails raises nothing: it says why in `error`.

    Raise `InputError` if the manifest, the folder or an option is unusable, `WindcableError` if the
    connection to a Dask scheduler is lost, and `Cancelled` if the batch is cancelled.
    """
    chosen, control = BatchOptions.from_keywords(options), control or Control()
    rows = read_manifest(Path(manifest), chosen, control)
    folder = Folder(Path(output), Path(manifest), rows, chosen.hand_over)
    return Batch(rows, folder, chosen, control).run_and_record()


def batch_headline(table: pd.DataFrame) -> str:
    counts = {
        status: int((table["status"] == status).sum()) for status in ("done", "skipped", "failed")
    }
    return tr("Rows done: {done}; finished earlier: {skipped}; failed: {failed}.", **counts)


class Batch:
    """A `Batch` runs rows. `outcomes` has the summary or the error of each, without its layers."""

    def __init__(
        self, rows: list[Row], folder: Folder, options: BatchOptions, control: Control
    ) -> None:
        self.rows, self.folder, self.options, self.control = rows, folder, options, control
        self.lines = [summary_line(row, "waiting") for row in rows]
        self.outcomes = [Outcome({}, {}) for _ in rows]
        self._resources = ExitStack()
        self._executor: Executor | None = None
        self._waiting = deque(range(len(rows)))
        self._running: dict[Future[Outcome], tuple[int, str]] = {}
        # These rows were under way when a process died. Each of them runs again, alone.
        self._interrupted: set[int] = set()
        self._ended = 0

    def run_and_record(self) -> pd.DataFrame:
        """Run the rows, and return the summary. It is written however the batch ends."""
        try:
            with self._resources:
                self._run()
        finally:
            table = self.folder.write_summary(self.lines)
        return table

    def _run(self) -> None:
        written = time.monotonic()
        while self._waiting or self._running:
            self.control.raise_if_cancelled()
            if self._may_start():
                self._start(self._waiting.popleft())
                continue
            for future in wait(self._running, POLL_S, FIRST_COMPLETED).done:
                self._collect(future, *self._running.pop(future))
            if self._executor and self._running:
                self._executor.require_alive()
            if time.monotonic() - written > SUMMARY_EVERY_S:
                self.folder.write_summary(self.lines)
                written = time.monotonic()

    def _may_start(self) -> bool:
        if not self._waiting or not self._running or self._executor is None:
            return bool(self._waiting)
        involved = {self._waiting[0], *(index for index, _ in self._running.values())}
        return not involved & self._interrupted and len(self._running) < self._executor.slots()

    def _start(self, index: int) -> None:
        row = self.rows[index]
        try:
            if row.error:
                raise InputError(row.error)
            job = pack(row, self.folder.hands_over(row))
        except InputError as error:
            self._end(index, "failed", {}, error)
            return
        fingerprint = job.fingerprint()
        if summary := self.folder.finished(row, fingerprint):
            self._end(index, "skipped", summary)
            return
        if self._executor is None:  # It starts late, as a finished batch needs none.
            scheduler, rows = self.options.scheduler, len(self._waiting) + 1
            if not scheduler:
                code_parts.require(["plain"], self.control)
            executor = (
                DaskCluster(scheduler, self.control)
                if scheduler
                else LocalProcesses(self.options.jobs, rows)
            )
            self._executor = self._resources.enter_context(closing(executor))
        self._running[self._executor.submit(job)] = index, fingerprint

    def _collect(self, future: Future[Outcome], index: int, fingerprint: str) -> None:
        try:
            outcome = future.result()
            if not outcome.error:
                self.folder.store(self.rows[index], fingerprint, outcome)
        except Exception as error:  # Whatever befell one row, the others go on.
            self.control.raise_if_cancelled()
            if self._executor:
                self._executor.require_alive()
            if isinstance(error, BrokenExecutor) and index not in self._interrupted:
                self._interrupted.add(index)
                self._waiting.appendleft(index)
                return
            cause = error if isinstance(error, InputError) else WindcableError(repr(error))
            outcome = Outcome({}, {}, cause)
        self._end(index, "failed" if outcome.error else "done", outcome.summary, outcome.error)

    def _end(
        self, index: int, status: str, summary: dict[str, Any], error: WindcableError | None = None
    ) -> None:
        row = self.rows[index]
        self.lines[index] = summary_line(row, status, summary, str(error or ""))
        self.outcomes[index], self._ended = Outcome({}, summary, error), self._ended + 1
        if error:
            self.control.warn(f"{row.name}: {error}")
        text = tr("{ended} of {rows} rows", ended=self._ended, rows=len(self.rows))
        self.control.progress(self._ended / len(self.rows), text)
