"""windcable designs the cable network of a wind farm.

This folder is both a QGIS plugin and a Python package. QGIS must never load the solver's
packages, so the Python interface is imported on first use.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

_MODULE_OF = {
    "design": ".commands.design.run",
    "check": ".commands.check.run",
    "diff": ".commands.diff",
    "place_substations": ".commands.place_substations",
    "batch": ".commands.batch.run",
    "compare": ".commands.compare",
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
    """The entry point that QGIS calls."""
    from .plugin.lifecycle import WindcablePlugin
    from .processing_provider.provider import WindcableProvider

    return WindcablePlugin(iface, WindcableProvider)
