"""What each function of the Python interface does around its work."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

Command = TypeVar("Command", bound=Callable[..., Any])


def one_run(command: Command) -> Command:
    """A `Control` that has served before starts afresh, and Ctrl-C arrives as what it is."""

    @functools.wraps(command)
    def run(*inputs: Any, **options: Any) -> Any:
        if options.get("control") is not None:
            options["control"].begin_run()
        try:
            return command(*inputs, **options)
        except SystemError as error:  # Python wraps one that strikes as compiled code returns
            cause: BaseException | None = error
            while isinstance(cause, SystemError):
                cause = cause.__cause__ or cause.__context__
            if isinstance(cause, KeyboardInterrupt):
                raise cause from None
            raise

    return cast(Command, run)
