"""How the inner loops are compiled and cached."""

from __future__ import annotations

import functools
import hashlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])
ALGORITHMS = Path(__file__).parents[1]

_unregistered: list[tuple[Callable[..., Any], dict[str, Any]]] = []


def compiled(function: Function) -> Function:
    """A function that Python calls: cached on disk, and free of the GIL."""
    import numba

    from .code_cache import CodeCache

    _register_kernels()
    # numba reads the folder when it decorates, so the user's own functions are not affected.
    configured = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    root = Path(configured or platformdirs.user_cache_dir("windcable", appauthor=False))
    folder = root / _fingerprint(ALGORITHMS)
    numba.config.CACHE_DIR = str(folder)  # type: ignore[attr-defined]
    try:
        dispatcher: Any = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
        dispatcher._cache = CodeCache(function)
        return cast(Function, dispatcher)
    finally:
        numba.config.CACHE_DIR = configured  # type: ignore[attr-defined]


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


@functools.cache
def _fingerprint(folder: Path) -> str:
    """A hash of all the compiled code in this folder and below it.

    numba checks only a function's own file, and would run a stale copy of the others.
    """
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        source = path.read_bytes()
        if b"jit import" in source or path.name in ("jit.py", "arrays.py"):
            digest.update(source)
    return digest.hexdigest()[:16]
