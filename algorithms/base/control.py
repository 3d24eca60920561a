"""A `Control` carries progress, messages and the order to stop between a run and its caller."""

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
    """A `_Limit` is one time limit. Its timer sets `is_over` when the deadline passes."""

    deadline: float = math.inf
    is_over: bool = False


class Control:
    """A `Control` lets you follow a run, and cancel it from another thread.

    Pass one as `control=` to `design`, or to any other function that takes it. It has two
    callbacks, which may be called from any thread. `on_progress(fraction, text)` gets a fraction
    from 0 to 1 and a text on the current step. `on_message(level, text)` gets each message with its
    level from `logging`. By default progress is not shown, and messages go to the logger
    "windcable".

    After a run, `warnings` is the list of its warnings. One `Control` may serve several runs in
    turn, until it is cancelled. `cancel()` stops the run, which then raises `Cancelled` unless it
    can give its best layout so far. The other methods are for the run itself.
    """

    def __init__(
        self,
        on_progress: Callable[[float, str], None] | None = None,
        on_message: Callable[[int, str], None] = _LOG.log,
    ) -> None:
        self._on_progress = on_progress
        self._on_message = on_message
        self._span = (0.0, 1.0)
        self._limit = _Limit()  # This limit is in force.
        self._whole_time: _Limit | None = None  # This is the outermost limit.
        self._lock = threading.RLock()
        self._subject = ""
        self._allows_overtime = True
        self._is_muted = False
        self._has_served = False
        self.cancelled = False
        self.survives_cancel = False  # If set, a cancelled run gives its best layout so far.
        self.warnings: list[str] = []
        self.stop_flag = np.zeros(1, np.int64)  # Compiled loops poll this flag.

    @classmethod
    def silent(cls) -> Control:
        """Return a `Control` that shows nothing. It still collects the `warnings`."""
        return cls(on_message=lambda level, text: None)

    def begin_run(self) -> None:
        """Forget the warnings of an earlier run. Those from before the first run belong to it."""
        if self._has_served:
            self.warnings, self.survives_cancel = [], False
        self._has_served = True

    def cancel(self) -> None:
        """Ask the run to stop, and return at once. Any thread may call this.

        The run raises `Cancelled`. Only a design with the method `exact` or with a `gap` gives its
        best layout so far instead, if it has one. The `Control` stays cancelled, so a further run
        needs a new one.
        """
        self.cancelled = True
        self._set_flag()

    @property
    def should_stop(self) -> bool:
        """Tell whether the run is cancelled or out of time."""
        return bool(self.stop_flag[0])

    @property
    def seconds_left(self) -> float:
        """Return the time until the limit that is in force, which is infinite if there is none."""
        return max(0.0, self._limit.deadline - time.monotonic())

    def raise_if_cancelled(self) -> None:
        """Raise `Cancelled` if the run is cancelled. A time limit raises nothing."""
        if self.cancelled:
            raise Cancelled(tr("Cancelled."))

    def progress(self, fraction: float, text: str) -> None:
        """Report that this fraction of the current `stage` is done."""
        if self._on_progress and not self._is_muted:
            begin, end = self._span
            self._on_progress(begin + (end - begin) * min(fraction, 1.0), text)

    def info(self, text: str) -> None:
        """Send a message with the level INFO."""
        self._on_message(logging.INFO, self._subject + text)

    def warn(self, text: str) -> None:
        """Send a message with the level WARNING, and add it to `warnings`."""
        self.warnings.append(self._subject + text)
        self._on_message(logging.WARNING, self.warnings[-1])

    def alert(self, text: str) -> None:
        """Send a warning that says nothing of the result, and so stays out of `warnings`."""
        self._on_message(logging.WARNING, text)

    @contextmanager
    def about(self, subject: str) -> Iterator[None]:
        """Begin every message inside the block with this subject."""
        outer, self._subject = self._subject, f"{self._subject}{subject}: "
        try:
            yield
        finally:
            self._subject = outer

    @contextmanager
    def muted(self) -> Iterator[Control]:
        """Report no progress inside the block, as that of a trial run would only confuse."""
        was_muted, self._is_muted = self._is_muted, True
        try:
            yield self
        finally:
            self._is_muted = was_muted

    @contextmanager
    def without_messages(self) -> Iterator[None]:
        """Drop the messages and warnings of the block, which works on what may be discarded."""
        on_message, count = self._on_message, len(self.warnings)
        self._on_message = lambda level, text: None
        try:
            yield
        finally:
            self._on_message = on_message
            del self.warnings[count:]

    @property
    def is_muted(self) -> bool:
        """Tell whether this is a trial run, whose findings are of no interest to the user."""
        return self._is_muted

    @contextmanager
    def stage(self, begin: float, end: float) -> Iterator[None]:
        """Let the progress inside the block fill only this part of the current stage."""
        outer = first, last = self._span
        self._span = (first + (last - first) * begin, first + (last - first) * end)
        try:
            yield
        finally:
            self._span = outer

    @contextmanager
    def time_limit(self, seconds: float | None) -> Iterator[None]:
        """Set the stop flag after `seconds`, until the block ends. None sets no limit.

        Limits may nest, and the earlier deadline holds.
        """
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
        """Let only the outermost limit hold: without a layout, time saved for later is no use."""
        return self._under((self._allows_overtime and self._whole_time) or self._limit)

    def overtime(self) -> AbstractContextManager[None]:
        """Lift the time limits inside the block. Cancel still stops the work."""
        return self._under(_Limit() if self._allows_overtime else self._limit)

    @contextmanager
    def without_overtime(self) -> Iterator[None]:
        """Let `overtime` and `with_all_the_time` have no effect inside the block.

        This is for a search that may fail, because there is a layout already.
        """
        outer, self._allows_overtime = self._allows_overtime, False
        try:
            yield
        finally:
            self._allows_overtime = outer

    @contextmanager
    def despite_cancel(self) -> Iterator[None]:
        """Suspend a cancellation, for the work that is needed to give the best layout so far."""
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
            if self.cancelled:  # Ctrl-C may have come during the line above.
                self.stop_flag[0] = 1
