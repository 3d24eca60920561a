"""numba's cache of machine code, without the wait for its compiler."""

from __future__ import annotations

from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys


class CodeCache(FunctionCache):
    """Before numba loads anything, it imports all that it could compile, and much of SciPy.

    Our machine code needs only numba's runtime. If a function is not cached yet, the compiler
    imports the rest.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except (AttributeError, TypeError, OSError):  # another numba, or a file in use
            return super().load_overload(sig, target_context)
