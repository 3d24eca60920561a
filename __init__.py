"""windcable designs the cable network of a wind farm.

This folder is both a QGIS plugin and a Python package. QGIS must never load the solver's
packages, so the Python interface is imported on first use.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

_MODULE_OF = {
    "design": ".gis.design",
    "check": ".gis.check",
    "place_substations": ".gis.place_substations",
    "batch": ".gis.batch.run",
    "compare": ".gis.compare",
    "generate": ".gis.generate",
    "from_windio": ".gis.windio.reading",
    "to_windio": ".gis.windio.writing",
    "Design": ".gis.result",
    "Control": ".algorithms.control",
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

    return WindcablePlugin(iface)
