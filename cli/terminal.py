"""While a command runs, the terminal shows a progress bar, the log, and any error in words."""

from __future__ import annotations

import logging
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import Cancelled, WindcableError

if TYPE_CHECKING:
    from ..algorithms.base.control import Control

EXIT_FAULT = 1
EXIT_BAD_INPUT = 2
EXIT_CANCELLED = 130


@contextmanager
def terminal_control() -> Iterator[Control]:
    """Yield a `Control` that prints to the terminal, and turn an error into an exit status.

    The first Ctrl-C asks the solver to stop, and the second ends the process.
    """
    from tqdm import tqdm

    from ..algorithms.base.control import Control
    from .compilers import compile_in_processes

    compile_in_processes()
    layout = "{percentage:3.0f}%|{bar:30}| {elapsed} {desc}"
    bar = tqdm(total=1.0, bar_format=layout, leave=False, disable=None, miniters=0)

    def show_progress(fraction: float, text: str) -> None:
        bar.set_description_str(text, refresh=False)
        bar.update(fraction - bar.n)

    def show_message(level: int, text: str) -> None:
        tqdm.write(f"Warning: {text}" if level >= logging.WARNING else text, file=sys.stderr)

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        control.cancel()

    control = Control(show_progress, show_message)
    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        with bar:
            yield control
    except Cancelled as error:
        print(error, file=sys.stderr)
        sys.exit(EXIT_CANCELLED)
    except WindcableError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(EXIT_BAD_INPUT)
    finally:
        signal.signal(signal.SIGINT, previous)
