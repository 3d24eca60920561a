"""This module spreads work over the cores, and gives the results in a fixed order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from typing import NamedTuple, TypeVar

from .control import Control

Task = TypeVar("Task")
Result = TypeVar("Result")


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_order(
    work: Callable[[Task], Result], tasks: Iterable[Task], threads: int
) -> Generator[Result, None, None]:
    """Yield the result of each task in turn, as `map` does. With 0 threads, all cores are used.

    The work runs only a few tasks ahead of the reader, so `tasks` may be endless.
    """
    threads = threads or core_count()
    if threads == 1:
        yield from map(work, tasks)
        return
    pool = ThreadPoolExecutor(threads)
    running: deque[Future[Result]] = deque()
    try:
        for task in tasks:
            running.append(pool.submit(work, task))
            if len(running) > 2 * threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


class Executor(NamedTuple):
    """An `Executor` runs tasks that must be finished even when the time is up. Cancel ends them."""

    control: Control
    threads: int

    def map(self, work: Callable[[Task], Result], tasks: Sequence[Task], text: str) -> list[Result]:
        results: list[Result] = []
        with closing(in_order(work, tasks, self.threads)) as finished:
            for result in finished:
                self.control.raise_if_cancelled()
                results.append(result)
                self.control.progress(len(results) / len(tasks), text)
        return results


ONE_THREAD = Executor(Control.silent(), 1)
