"""How the inner loops are compiled and cached."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_unregistered: list[tuple[Callable[..., Any], dict[str, Any]]] = []


def compiled(function: Function) -> Function:
    """A function that Python calls: cached on disk, and free of the GIL."""
    import numba

    from .code_cache import CodeCache

    _register_kernels()
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy")(function)
    dispatcher._cache = CodeCache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """A step of compiled code that allocates nothing. From Python it runs as plain Python.

    Without reference counts (`_nrt`), passing a named tuple of arrays costs nothing.
    """
    return _declare(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """A kernel that is too large, or too rarely run, to be copied into each of its callers."""
    return _declare(function)


def _declare(function: Function, **options: Any) -> Function:
    """Kernels alone do not import numba, so reading and `check` can share the model's."""
    _unregistered.append((function, options))
    if "numba" in sys.modules:
        _register_kernels()
    return function


def _register_kernels() -> None:
    from numba.extending import register_jitable

    while _unregistered:
        function, options = _unregistered.pop()
        register_jitable(_nrt=False, error_model="numpy", **options)(function)
