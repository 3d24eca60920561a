"""This module adapts numba's cache of machine code, which `jit.py` gives each compiled function.

It decides where the cache lies and when it is stale, and makes it load quickly.
"""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import re
from pathlib import Path
from typing import Any

import platformdirs
from numba.core import caching, config
from numba.core.runtime import rtsys

ALGORITHMS = Path(__file__).parents[1]


@functools.cache
def fingerprint(folder: Path) -> str:
    """Return a hash of this folder's files that hold compiled code, and of all that they import.

    numba checks only a function's own file. But it builds the kernels and the constants of other
    files into the machine code too.
    """
    sources = {path: path.read_bytes() for path in folder.rglob("*.py")}
    needed = [path for path, source in sources.items() if b"jit import" in source]
    for path in needed:  # The list grows while it is read.
        for dots, name in re.findall(rb"from (\.+)([\w.]+) import", sources[path]):
            module = path.parents[len(dots) - 1] / f"{name.decode().replace('.', '/')}.py"
            if module in sources and module not in needed:
                needed.append(module)
    return hashlib.sha256(b"".join(sorted(sources[path] for path in needed))).hexdigest()[:16]


def cache_folder() -> Path:
    root = config.CACHE_DIR  # type: ignore[attr-defined]
    root = root or platformdirs.user_cache_dir("windcable", appauthor=False)
    return Path(root, fingerprint(ALGORITHMS)).absolute()


class _Locator(caching._SourceFileBackedLocatorMixin, caching._CacheLocator):
    """A `_Locator` names the cache's folder after the code's fingerprint.

    numba's own locator goes by a file's path and date, so each copy of the code would compile
    again.
    """

    def __init__(self, function: Any, file: str) -> None:
        self._py_file, self._lineno = file, function.__code__.co_firstlineno
        self._package = function.__module__.rpartition(".")[0].rpartition("algorithms.")[2]

    def get_cache_path(self) -> str:
        return str(cache_folder() / self._package)


class _Storage(caching.CompileResultCacheImpl):
    # numba's own locators serve a user whose cache folder cannot be written.
    _locator_classes = (_Locator, *caching.CacheImpl._locator_classes)  # type: ignore[assignment]


class CodeCache(caching.FunctionCache):
    """A `CodeCache` loads machine code without starting numba's compiler.

    Before numba's own cache loads anything, it imports all that it could compile, and much of
    SciPy. Our machine code needs only numba's runtime. If a function is not cached yet, the
    compiler imports the rest.
    """

    _impl_class = _Storage  # type: ignore[assignment]

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file._source_stamp = fingerprint(ALGORITHMS)  # It replaces the file's date.

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the cached code, or None, which makes numba compile the function again."""
        rtsys.initialize(target_context)
        try:
            return self._load_overload(sig, target_context)
        except PermissionError:  # On Windows, another process is replacing the file.
            return None
        except Exception:  # A damaged pickle can raise anything.
            with contextlib.suppress(OSError):  # Saving would read the damaged index too.
                os.unlink(self._cache_file._index_path)
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):  # The code must still run on a full disk.
            super().save_overload(sig, data)
