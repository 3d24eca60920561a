"""These decorators mark the inner loops, which numba compiles to machine code."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_unregistered: list[tuple[Callable[..., Any], dict[str, Any]]] = []


def compiled(function: Function) -> Function:
    """Compile a function that Python calls. Its code is cached on disk, and releases the GIL."""
    import numba

    from .code_cache import CodeCache

    _register_kernels()
    dispatcher: Any = numba.njit(nogil=True, error_model="numpy")(function)
    dispatcher._cache = CodeCache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Mark a step of compiled code that allocates nothing. Called from Python, it runs as Python.

    A kernel is copied into each of its callers. It keeps no reference counts (`_nrt`), so passing a
    named tuple of arrays costs nothing.
    """
    return _declare(function, forceinline=True)


def subroutine(function: Function) -> Function:
    """Mark a large kernel. numba copies it only into code that is itself copied."""
    return _declare(function)


def out_of_line(function: Function) -> Function:
    """Mark a kernel that is never forced into a caller, as its copies take minutes to compile."""
    return _declare(function, forceinline=False)


def view(function: Function) -> Function:
    """Mark a kernel that returns a part of an array.

    numba allows that only with reference counts. So its source is put into each caller, whose own
    setting then holds.
    """
    return _declare(function, inline="always", _nrt=True)


def _declare(function: Function, **options: Any) -> Function:
    """Note a kernel, and register it only once numba has been imported.

    So reading and `check` can use the model's kernels without waiting for numba.
    """
    _unregistered.append((function, options))
    if "numba" in sys.modules:
        _register_kernels()
    return function


def _register_kernels() -> None:
    from numba.extending import register_jitable

    while _unregistered:
        function, options = _unregistered.pop()
        register_jitable(**{"_nrt": False, "error_model": "numpy", **options})(function)
