"""This script runs in the solver's Python, and tries to import each module in its arguments.

It prints before each step and after it, so that a crash shows where it happened.
"""

from __future__ import annotations

import importlib
import os
import re
import sys
from collections.abc import Callable

FAILED = "FAILED"


def version_of(name: str) -> str:
    importlib.import_module(name)
    return str(getattr(sys.modules[name.partition(".")[0]], "__version__", "ok"))


def own_libraries() -> str:
    """Raise if GEOS, PROJ or GDAL come from outside the environment.

    QGIS's libraries beside those of the wheels would crash, or give wrong positions.
    """
    pyproj, psutil = map(importlib.import_module, ("pyproj", "psutil"))
    pyproj.CRS("EPSG:25832")
    paths = [pyproj.datadir.get_data_dir()]
    if hasattr(psutil.Process, "memory_maps"):  # macOS lacks it.
        loaded = {region.path for region in psutil.Process().memory_maps()}
        paths += [
            p for p in loaded if re.match(r"(?i)(lib)?(geos|proj|gdal)[\W_\d]", os.path.basename(p))
        ]
    inside = os.path.normcase(os.path.realpath(sys.prefix))
    foreign = [p for p in paths if not os.path.normcase(os.path.realpath(p)).startswith(inside)]
    if foreign:
        raise ImportError(f"from outside the environment: {', '.join(sorted(foreign))}")
    return "ok"


def report(label: str, step: Callable[..., str], *arguments: str) -> bool:
    print(f"{label}: ", end="", flush=True)
    try:
        print(step(*arguments), flush=True)
    except Exception as error:  # A broken package may raise anything.
        print(FAILED, type(error).__name__, *str(error).split(), flush=True)
        return False
    return True


if __name__ == "__main__":
    print("Python:", *sys.version.split())
    results = [report(name, version_of, name) for name in sys.argv[1:]]
    sys.exit(not (report("GEOS, PROJ, GDAL", own_libraries) and all(results)))
