"""The functions of the Python interface share this wrapper around their work."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

Command = TypeVar("Command", bound=Callable[..., Any])


def one_run(command: Command) -> Command:
    """Wrap a command so that a reused `Control` starts afresh, and Ctrl-C is not disguised."""

    @functools.wraps(command)
    def run(*inputs: Any, **options: Any) -> Any:
        if options.get("control") is not None:
            options["control"].begin_run()
        try:
            return command(*inputs, **options)
        except SystemError as error:  # Python wraps a Ctrl-C that comes as compiled code returns.
            cause: BaseException | None = error
            while isinstance(cause, SystemError):
                cause = cause.__cause__ or cause.__context__
            if isinstance(cause, KeyboardInterrupt):
                raise cause from None
            raise

    return cast(Command, run)
