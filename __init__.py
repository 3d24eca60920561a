"""windcable designs the cable network of a wind farm.

This folder is both a QGIS plugin and a Python package. QGIS must never load the solver's
packages, so the Python interface is imported on first use.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # A type checker must not see `__getattr__`, or it would accept any name.
    from .algorithms.base.control import Control as Control
    from .commands.batch.run import batch as batch
    from .commands.check.run import check as check
    from .commands.compare.run import compare as compare
    from .commands.design.result import Design as Design
    from .commands.design.run import design as design
    from .commands.diff import diff as diff
    from .commands.generate import generate as generate
    from .commands.place_substations import place_substations as place_substations
    from .commands.windio import from_windio as from_windio
    from .commands.windio import to_windio as to_windio
    from .errors import Cancelled as Cancelled
    from .errors import InfeasibleError as InfeasibleError
    from .errors import InputError as InputError
    from .errors import WindcableError as WindcableError

    __version__: str
else:
    _MODULE_OF = {
        "design": ".commands.design.run",
        "check": ".commands.check.run",
        "diff": ".commands.diff",
        "place_substations": ".commands.place_substations",
        "batch": ".commands.batch.run",
        "compare": ".commands.compare.run",
        "generate": ".commands.generate",
        "from_windio": ".commands.windio",
        "to_windio": ".commands.windio",
        "Design": ".commands.design.result",
        "Control": ".algorithms.base.control",
        "WindcableError": ".errors",
        "InputError": ".errors",
        "InfeasibleError": ".errors",
        "Cancelled": ".errors",
    }
    __all__ = list(_MODULE_OF)

    def __getattr__(name: str) -> Any:
        if name == "__version__":
            return import_module(".version", __name__).VERSION
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULE_OF[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def classFactory(iface: Any) -> Any:
    """Return the plugin. QGIS calls this function when it loads the folder."""
    from .plugin.lifecycle import WindcablePlugin

    return WindcablePlugin(iface)
