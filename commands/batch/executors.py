"""An executor runs a batch's jobs, in local processes or on a Dask cluster."""

from __future__ import annotations

import functools
import math
import os
import runpy
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any, Protocol

from ... import bootstrap
from ...algorithms.base.control import Control
from ...algorithms.base.parallel import core_count
from ...errors import InputError, WindcableError
from ...messages import tr
from .jobs import Job, Outcome, run_job

CONNECT_TIMEOUT_S = 10
ANSWER_TIMEOUT_S = 60
ASK_EVERY_S = 1


class Executor(Protocol):
    def slots(self) -> int:
        """Return how many jobs to keep under way. Memory depends on this, not on the manifest."""

    def submit(self, job: Job) -> Future[Outcome]: ...

    def require_alive(self) -> None:
        """Raise `WindcableError` if no job can end any more."""

    def close(self) -> None: ...


class LocalProcesses:
    def __init__(self, processes: int, rows: int) -> None:
        self.processes = min(processes or core_count(), rows)
        self.threads = max(1, core_count() // self.processes)
        self._pool = self._new_pool()

    def _new_pool(self) -> Any:
        import loky  # Unlike multiprocessing, loky does not run the user's script again.

        return loky.ProcessPoolExecutor(
            self.processes, initializer=runpy.run_path, initargs=(bootstrap.__file__,)
        )

    def slots(self) -> int:
        return self.processes + 1

    def submit(self, job: Job) -> Future[Outcome]:
        from loky import BrokenProcessPool

        try:
            return self._pool.submit(_run_locally, job, self.threads, os.getpid())
        except BrokenProcessPool:
            self._pool = self._new_pool()
            return self.submit(job)

    def require_alive(self) -> None:
        """Do nothing, because `submit` replaces a broken pool."""

    def close(self) -> None:
        self._pool.shutdown(kill_workers=True)


def _run_locally(job: Job, threads: int, owner: int) -> Outcome:
    _exit_with_owner(owner)
    return run_job(job, threads)


@functools.cache
def _exit_with_owner(owner: int) -> None:
    """End this process when `owner` ends, so that a killed batch leaves no processes behind."""
    import psutil

    def watch() -> None:
        try:
            process = psutil.Process(owner)
            while process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class DaskCluster:
    """A `DaskCluster` sends jobs to a scheduler, which gives a dead worker's jobs to the others."""

    def __init__(self, address: str, control: Control) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise InputError(tr("A scheduler needs the extra windcable[cluster].")) from error
        try:
            self._client = Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
        except (OSError, ValueError) as error:
            text = tr(
                "No Dask scheduler answers at {address}. {reason}", address=address, reason=error
            )
            raise InputError(text) from error
        self._address, self._control = address, control
        self._executor = self._client.get_executor(pure=False)
        self._threads: int | None = None
        self._asked = -math.inf

    def slots(self) -> int:
        self.require_alive()
        return 2 * (self._threads or 0) + 1

    def submit(self, job: Job) -> Future[Outcome]:
        with self._connected():
            return self._executor.submit(run_job, job, 1)

    def require_alive(self) -> None:
        with self._connected():
            if time.monotonic() - self._asked < ASK_EVERY_S:
                return
            # This needs a time limit, as a scheduler whose machine is gone closes no connection.
            workers = self._client.sync(
                self._client.scheduler.ncores, callback_timeout=ANSWER_TIMEOUT_S
            )
        self._asked, before, self._threads = time.monotonic(), self._threads, sum(workers.values())
        if not self._threads and before != 0:
            text = tr(
                "The cluster at {address} has no workers. The batch waits for one.",
                address=self._address,
            )
            self._control.warn(text)

    @contextmanager
    def _connected(self) -> Iterator[None]:
        text = tr(
            "The connection to the Dask scheduler at {address} is lost. The finished rows are "
            "kept; run the batch again for the others.",
            address=self._address,
        )
        if self._client.status != "running":
            raise WindcableError(text)
        try:
            yield
        except Exception as error:  # Dask has many classes for a lost connection.
            raise WindcableError(text) from error

    def close(self) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()
