"""The link between a running solver and whoever waits for it: progress, log and stop."""

from __future__ import annotations

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ...errors import Cancelled
from ...messages import tr

_LOG = logging.getLogger("windcable")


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
        self._deadline = math.inf
        self._subject = ""
        self.cancelled = False
        self.warnings: list[str] = []
        self.stop_flag = np.zeros(1, np.int64)  # compiled loops poll this

    @classmethod
    def silent(cls) -> Control:
        return cls(on_message=lambda level, text: None)

    def cancel(self) -> None:
        self.cancelled = True
        self.stop_flag[0] = 1

    @property
    def should_stop(self) -> bool:
        """Cancelled, or out of time."""
        return bool(self.stop_flag[0])

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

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
    def overtime(self) -> Iterator[None]:
        """Work on although the time is up. Cancel still stops it."""
        self.stop_flag[0] = 0
        if self.cancelled:
            self.stop_flag[0] = 1
        try:
            yield
        finally:
            self.stop_flag[0] = 1

    @contextmanager
    def time_limit(self, seconds: float | None) -> Iterator[None]:
        """Raise the stop flag after `seconds`, until the block ends. Limits may nest."""
        if seconds is None or seconds >= self.seconds_left:
            yield
            return
        outer, self._deadline = self._deadline, time.monotonic() + seconds
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self.stop_flag.fill, [1])
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            self._deadline = outer
            self.stop_flag[0] = 0
            if self.cancelled or not self.seconds_left:
                self.stop_flag[0] = 1
