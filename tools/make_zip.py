"""Build windcable-VERSION.zip by the rules of the QGIS plugin repository.

This script uses only the standard library, so it needs no environment.
"""

from __future__ import annotations

import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CODE = ("algorithms", "cli", "commands", "gis", "options", "plugin", "processing_provider")
FOLDERS = (*CODE, "docs", "examples", "i18n")
FILES = ("metadata.txt", "LICENSE", "README.md")


def make_zip(target_folder: Path) -> str:
    version = runpy.run_path(str(ROOT / "version.py"))["VERSION"]
    with tempfile.TemporaryDirectory() as staging:
        plugin = Path(staging, "windcable")
        for folder in FOLDERS:
            shutil.copytree(
                ROOT / folder, plugin / folder, ignore=shutil.ignore_patterns("__pycache__", ".*")
            )
        for file in (*ROOT.glob("*.py"), *(ROOT / name for name in FILES)):
            shutil.copyfile(file, plugin / file.name)
        compiler = shutil.which("lrelease", path="/usr/lib/qt5/bin") or "lrelease"
        subprocess.run([compiler, "-silent", *map(str, plugin.glob("i18n/*.ts"))], check=True)
        return shutil.make_archive(str(target_folder / f"windcable-{version}"), "zip", staging)


if __name__ == "__main__":
    print(make_zip(Path(sys.argv[1] if len(sys.argv) > 1 else ROOT)))
