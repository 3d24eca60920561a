"""This script measures the set-up's size and time in a clean profile, for each zip given."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

from measure import parser_with, print_table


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
    run(program, "plugins", "enable", "windcable")
    started = time.perf_counter()
    python = json.loads(run(program, "--json", "run", "windcable:setup"))["results"][
        "SOLVER_PYTHON"
    ]
    seconds = time.perf_counter() - started
    pins = run(python, "-m", "pip", "freeze").decode().split()
    run(python, "-m", "pip", "download", "--no-deps", "--dest", folder / "wheels", *pins)
    sizes = megabytes(folder / "wheels"), megabytes(Path(python).parents[1])
    return [archive, len(pins), *sizes, round(seconds)]


def main() -> None:
    parser = parser_with(__doc__)
    parser.add_argument("zips", nargs="+", help="plugin zips, as `make zip` builds them")
    rows = []
    for archive in parser.parse_args().zips:
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measured(archive, Path(folder)))
    print_table(["Zip", "Packages", "Download (MB)", "On disk (MB)", "Seconds"], rows)


if __name__ == "__main__":
    main()
