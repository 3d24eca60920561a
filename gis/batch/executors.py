"""Where jobs run: in local processes, or on a Dask cluster."""

from __future__ import annotations

import functools
import os
import runpy
import threading
import time
from concurrent.futures import Future
from pathlib import Path
from typing import Any, Protocol

from ...algorithms.parallel import core_count
from ...errors import InputError
from ...messages import tr
from .jobs import Job, Outcome, run_job

BOOTSTRAP = str(Path(__file__).resolve().parents[2] / "bootstrap.py")
CONNECT_TIMEOUT_S = 10


class Executor(Protocol):
    def slots(self) -> int:
        """How many jobs to keep under way. Memory depends on this, not on the manifest."""

    def submit(self, job: Job) -> Future[Outcome]: ...

    def close(self) -> None: ...


class LocalProcesses:
    def __init__(self, processes: int, rows: int) -> None:
        self.processes = min(processes or core_count(), rows)
        self.threads = max(1, core_count() // self.processes)
        self._pool = self._new_pool()

    def _new_pool(self) -> Any:
        import loky  # unlike multiprocessing, it does not run the user's script again

        return loky.ProcessPoolExecutor(
            self.processes, initializer=runpy.run_path, initargs=(BOOTSTRAP,)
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

    def close(self) -> None:
        self._pool.shutdown(kill_workers=True)


def _run_locally(job: Job, threads: int, owner: int) -> Outcome:
    _end_with(owner)
    return run_job(job, threads)


@functools.cache
def _end_with(owner: int) -> None:
    """A batch that is killed must not leave its processes behind."""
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
    """The scheduler gives a dead worker's jobs to the others."""

    def __init__(self, address: str) -> None:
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
        self._executor = self._client.get_executor(pure=False)

    def slots(self) -> int:
        return 2 * sum(self._client.nthreads().values()) + 1

    def submit(self, job: Job) -> Future[Outcome]:
        return self._executor.submit(run_job, job, 1)

    def close(self) -> None:
        self._executor.shutdown(wait=False)
        self._client.close()
