"""The locks list the packages that the set-up installs, with their versions and checksums.

`make lock` writes the locks, and this module reads them.
"""

from __future__ import annotations

import re
from pathlib import Path

SOLVER, CLUSTER, UV = (
    Path(__file__).resolve().with_name(f"requirements{part}.txt")
    for part in ("", "-cluster", "-uv")
)
# The solver itself imports these modules. The keys are the names of their packages.
IMPORTS = {
    **{
        name: name
        for name in (
            *("numpy", "scipy", "llvmlite", "numba", "pandas", "shapely", "pyproj", "pyogrio"),
            *("geopandas", "highspy", "networkx", "click", "defusedxml", "jinja2", "loky"),
            *("openpyxl", "platformdirs", "psutil", "rasterio", "tomlkit", "tqdm"),
        )
    },
    "scikit-learn": "sklearn.cluster",
    "pyyaml": "yaml",
}
# An earlier release's environment may lack these. A run that needs one asks for the set-up itself.
ADDED_LATER = {"rasterio", "tomlkit"}


def pins_in(lock: Path) -> set[str]:
    """Return each pin as NAME==VERSION. A package may have one for each kind of computer."""
    return set(re.findall(r"^[\w.-]+==[\w.]+", lock.read_text(encoding="utf-8"), re.MULTILINE))


def checksums_in(lock: Path) -> set[str]:
    return set(re.findall(r"sha256:(\w+)", lock.read_text(encoding="utf-8")))


def names_of(pins: set[str]) -> set[str]:
    return {pin.partition("==")[0] for pin in pins}
