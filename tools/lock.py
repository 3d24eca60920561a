"""Write the locks that the set-up installs from, and check that every system has their wheels.

Versions that are locked already stay. Arguments go to `uv pip compile`, as `--upgrade` does.
"""

from __future__ import annotations

import itertools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SOLVER, CLUSTER, UV = (ROOT / f"plugin/requirements{n}.txt" for n in ("", "-cluster", "-uv"))
INTEL_MAC = "x86_64-apple-darwin"
# The last release of numba for Intel Macs has no wheel for Python 3.14.
# Later releases of rasterio have none for `OLDEST_MACOS`.
LIMITS = """
numba<0.63 ; sys_platform == 'darwin' and platform_machine == 'x86_64'
rasterio<1.4.4 ; sys_platform == 'darwin' and platform_machine == 'x86_64'
rasterio>=1.4.4,<1.5 ; sys_platform != 'darwin' or platform_machine != 'x86_64'
"""
SYSTEMS = (
    *("x86_64-pc-windows-msvc", "aarch64-apple-darwin", INTEL_MAC),
    *("x86_64-manylinux_2_28", "aarch64-manylinux_2_28"),
)
OLDEST_MACOS = "14.0"
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
HEADER = "# Written by `make lock`. The set-up installs these files, and the tests run with them.\n"


def resolve(*words: object) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "uv", "pip", "compile", "--no-header", "--no-annotate"]
    command += ["--no-python-downloads", "--only-binary", ":all:", *map(str, words)]
    variables = {**os.environ, "MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    return subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True)


def write(lock: Path, *words: object) -> None:
    everywhere = "--universal", "--generate-hashes", "--python-version", PYTHONS[0]
    done = resolve(*words, *everywhere, "--output-file", lock, *sys.argv[1:])
    if done.returncode:
        sys.exit(done.stderr)
    lock.write_text(HEADER + done.stdout, encoding="utf-8")


def missing_wheels() -> list[str]:
    """Return what uv says of each system and Python for which a locked version has no wheel."""
    pairs = set(itertools.product(SYSTEMS, PYTHONS)) - {(INTEL_MAC, "3.14")}
    results = {
        pair: resolve(
            SOLVER, CLUSTER, UV, "--python-platform", pair[0], "--python-version", pair[1]
        )
        for pair in sorted(pairs)
    }
    return [f"{pair}: {done.stderr}" for pair, done in results.items() if done.returncode]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (limits := Path(folder, "limits.txt")).write_text(LIMITS)
        (uv := Path(folder, "uv.in")).write_text("uv")
        write(SOLVER, "pyproject.toml", "--constraint", limits)
        names = re.findall(r"^([\w.-]+)==", SOLVER.read_text(encoding="utf-8"), re.MULTILINE)
        only_new = [f"--no-emit-package={name}" for name in names]
        write(CLUSTER, "pyproject.toml", "--extra", "cluster", "--constraint", SOLVER, *only_new)
        write(UV, uv)
    sys.exit("\n".join(missing_wheels()) or None)


if __name__ == "__main__":
    main()
