"""This script measures how soon the panel's total follows an edit, in QGIS's own window.

It starts QGIS under Xvfb, which then runs `live_editing_in_qgis.py`.
"""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import ROOT, parser_with, print_table, run_command

SETTINGS = r"""
[PythonPlugins]
windcable=true
[core]
NewsFeed\httpsfeedqgisorg\disabled=true
[app]
news-feed\items\httpsfeedqgisorg\disabled=true
[fonts]
downloadMissingFonts=false
"""


def main() -> None:
    parser = parser_with(__doc__)
    parser.add_argument("qgis", nargs="*", default=["qgis"], help="the command that starts QGIS")
    command = parser.parse_args().qgis
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (profile := folder / "profiles" / "default" / "QGIS").mkdir(parents=True)
        (profile / "QGIS3.ini").write_text(SETTINGS)
        (folder / "plugins").mkdir()
        (folder / "plugins" / "windcable").symlink_to(ROOT)
        run_command("generate", "--turbines", 1000, "-o", folder / "large")
        variables = {
            "PATH": f"/usr/bin:/bin:{os.environ['PATH']}",  # QGIS needs its own Python first.
            "QGIS_PLUGINPATH": str(folder / "plugins"),
            "WINDCABLE_PYTHON": sys.executable,
            "WORK": name,
        }
        screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1000x24"]
        script = str(Path(__file__).with_name("live_editing_in_qgis.py"))
        words = ["--profiles-path", name, "--noversioncheck", "--nologo", "--code", script]
        subprocess.run([*screen, *command, *words], env={**os.environ, **variables}, check=True)
        found = json.loads((folder / "seconds.json").read_text())
    print_table(
        ["Farm", "Edit", "Median (s)", "Longest (s)", "Longest freeze (s)"],
        [
            [farm, edit, *(f"{s:.2f}" for s in (statistics.median(waits), max(waits), freeze))]
            for farm, edit, waits, freeze in found
        ],
    )


if __name__ == "__main__":
    main()
