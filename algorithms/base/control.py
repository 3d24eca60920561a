"""The link between a running solver and whoever waits for it: progress, log and stop."""

from __future__ import annotations

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass

import numpy as np

from ...errors import Cancelled
from ...messages import tr

_LOG = logging.getLogger("windcable")


@dataclass
class _Limit:
    deadline: float = math.inf
    is_over: bool = False


class Control:
    """Pass one to `design` to follow its progress, or to cancel it from another thread.

    `on_progress(fraction, text)` and `on_message(level, text)` may be called from any thread.
    Levels are those of `logging`; by default messages go to the logger "windcable".
    """

    def __init__(
        self,
        on_progress: Callable[[float, str], None] | None = None,
        on_message: Callable[[int, str], None] = _LOG.log,
    ) -> None:
        self._on_progress = on_progress
        self._on_message = on_message
        self._span = (0.0, 1.0)
        self._limit = _Limit()  # the one in force
        self._whole_time: _Limit | None = None  # the outermost
        self._lock = threading.RLock()
        self._subject = ""
        self._allows_overtime = True
        self._has_served = False
        self.cancelled = False
        self.survives_cancel = False  # the run then gives its best so far
        self.warnings: list[str] = []
        self.stop_flag = np.zeros(1, np.int64)  # compiled loops poll this

    @classmethod
    def silent(cls) -> Control:
        return cls(on_message=lambda level, text: None)

    def begin_run(self) -> None:
        """Forget an earlier run. What was said in preparing the first run belongs to it."""
        if self._has_served:
            self.warnings, self.survives_cancel = [], False
        self._has_served = True

    def cancel(self) -> None:
        self.cancelled = True
        self._set_flag()

    @property
    def should_stop(self) -> bool:
        """Cancelled, or out of time."""
        return bool(self.stop_flag[0])

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._limit.deadline - time.monotonic())

    def raise_if_cancelled(self) -> None:
        if self.cancelled:
            raise Cancelled(tr("Cancelled."))

    def progress(self, fraction: float, text: str) -> None:
        if self._on_progress:
            begin, end = self._span
            self._on_progress(begin + (end - begin) * min(fraction, 1.0), text)

    def info(self, text: str) -> None:
        self._on_message(logging.INFO, self._subject + text)

    def warn(self, text: str) -> None:
        self.warnings.append(self._subject + text)
        self._on_message(logging.WARNING, self.warnings[-1])

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """Let every message inside begin with this."""
        outer, self._subject = self._subject, f"{self._subject}{subject}: "
        try:
            yield
        finally:
            self._subject = outer

    @contextmanager
    def muted(self) -> Iterator[Control]:
        """For trial runs, whose own progress would only confuse."""
        shown, self._on_progress = self._on_progress, None
        try:
            yield self
        finally:
            self._on_progress = shown

    @contextmanager
    def stage(self, begin: float, end: float) -> Iterator[None]:
        """Let the progress reported inside fill only this part of the bar."""
        outer = first, last = self._span
        self._span = (first + (last - first) * begin, first + (last - first) * end)
        try:
            yield
        finally:
            self._span = outer

    @contextmanager
    def time_limit(self, seconds: float | None) -> Iterator[None]:
        """Raise the stop flag after `seconds`, until the block ends. Limits may nest."""
        if seconds is None or seconds >= self.seconds_left:
            yield
            return
        limit, whole_time = _Limit(time.monotonic() + seconds), self._whole_time

        def expire() -> None:
            limit.is_over = True
            self._set_flag()

        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), expire)
        timer.daemon = True
        timer.start()
        self._whole_time = whole_time or limit
        try:
            with self._under(limit):
                yield
        finally:
            timer.cancel()
            self._whole_time = whole_time

    def with_all_the_time(self) -> AbstractContextManager[None]:
        """Only the outermost limit holds. To save time for later is of no use without a layout."""
        return self._under((self._allows_overtime and self._whole_time) or self._limit)

    def overtime(self) -> AbstractContextManager[None]:
        """Work on although the time is up. Cancel still stops it."""
        return self._under(_Limit() if self._allows_overtime else self._limit)

    @contextmanager
    def without_overtime(self) -> Iterator[None]:
        """For a search that may fail, as there is a layout already."""
        outer, self._allows_overtime = self._allows_overtime, False
        try:
            yield
        finally:
            self._allows_overtime = outer

    @contextmanager
    def despite_cancel(self) -> Iterator[None]:
        """For what a cancelled run must still do to give its best so far."""
        if not self.cancelled:
            yield
            return
        self.cancelled = False
        self._set_flag()
        try:
            yield
        finally:
            self.cancel()

    @contextmanager
    def _under(self, limit: _Limit) -> Iterator[None]:
        outer, self._limit = self._limit, limit
        self._set_flag()
        try:
            yield
        finally:
            self._limit = outer
            self._set_flag()

    def _set_flag(self) -> None:
        with self._lock:
            self.stop_flag[0] = self.cancelled or self._limit.is_over or not self.seconds_left
            if self.cancelled:  # Ctrl-C may have come in the line above
                self.stop_flag[0] = 1
