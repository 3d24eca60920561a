"""This script measures the set-up and a first design in a clean profile, for each zip given.

The set-up installs from a folder of wheels, which is filled beforehand.
"""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from measure import ROOT, parser_with, print_table

FARM = {
    "TURBINES": "horns-rev-1/turbines.geojson",
    "SUBSTATIONS": "horns-rev-1/substations.geojson",
    "CABLES": "cables.csv",
}


def megabytes(folder: Path) -> int:
    return round(sum(path.lstat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6)


def measured(archive: str, folder: Path) -> list[object]:
    with zipfile.ZipFile(archive) as plugin:
        plugin.extractall(folder / "plugins")
    variables = {
        **os.environ,
        "PATH": "/usr/bin:/bin",
        "QT_QPA_PLATFORM": "offscreen",
        "QGIS_PLUGINPATH": str(folder / "plugins"),
        "QGIS_CUSTOM_CONFIG_PATH": str(folder / "profile"),
        "NUMBA_CACHE_DIR": str(folder / "compiled"),
        "PIP_NO_CACHE_DIR": "1",
    }

    def run(*words: object) -> bytes:
        return subprocess.run(
            list(map(str, words)), env=variables, capture_output=True, check=True
        ).stdout

    program = shutil.which("qgis_process.bin") or "qgis_process"
    lock, wheels = folder / "plugins/windcable/plugin/requirements.txt", folder / "wheels"
    run(sys.executable, "-m", "pip", "download", "--no-deps", "--dest", wheels, "-r", lock)
    run(program, "plugins", "enable", "windcable")
    started = time.perf_counter()
    done = run(program, "--json", "run", "windcable:setup", "--", f"WHEELS={wheels}")
    seconds = [time.perf_counter() - started]
    inputs = (f"{name}={ROOT / 'examples' / path}" for name, path in FARM.items())
    run(program, "run", "windcable:design", "--", *inputs, f"OUTPUT={folder / 'cables.gpkg'}")
    seconds.append(time.perf_counter() - started)
    # What still compiles in the background would slow the next zip.
    subprocess.run(["pkill", "-f", str(folder / "plugins")], check=False)
    environment = Path(json.loads(done)["results"]["SOLVER_PYTHON"]).parents[1]
    sizes = len(list(wheels.iterdir())), megabytes(wheels), megabytes(environment)
    return [Path(archive).name, *sizes, *map(round, seconds)]


def main() -> None:
    parser = parser_with(__doc__)
    parser.add_argument("zips", nargs="+", help="plugin zips, as `make zip` builds them")
    rows = []
    for archive in parser.parse_args().zips:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            rows.append(measured(archive, Path(folder)))
    header = ["Zip", "Packages", "Wheels (MB)", "On disk (MB)", "Set-up (s)", "With a design (s)"]
    print_table(header, rows)


if __name__ == "__main__":
    main()
